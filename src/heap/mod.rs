//! The kernel on the heap: sizes chosen at run time, threads, progress and saved state.

mod context;
mod crew;
mod deformation;
mod filter;
mod graph;
mod norm;
mod ramified;
mod run;
mod series;
#[cfg(test)]
pub(crate) mod tests;
mod threads;
mod time;
mod value;
mod words;
mod zq;

pub(crate) use context::{Context, Cost, Monitor, Snapshot};
pub(crate) use crew::{map_on_threads, pool_size, with_workers};
pub(crate) use deformation::{Deformation, Table, faster, if_applicable, with_margins};
pub(crate) use graph::Graph;
pub(crate) use norm::{norm_cost, power_sums, ramified_power_sums, signed_integers};
pub(crate) use ramified::uniformiser_power;
pub(crate) use run::{Resumable, fingerprint, run};
pub(crate) use series::{Connection, Coupling, Equation, Series};
pub(crate) use threads::Threads;
pub(crate) use value::{Poles, require_tail, value_at, value_at_one, value_at_one_with};
pub(crate) use words::Words;
pub(crate) use zq::{Number, Zq};
