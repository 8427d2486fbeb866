//! What each name in a text stands for.

use std::sync::Arc;

use super::letters::{COORDINATE_LETTERS, is_coordinate_letter};
use super::source::Source;
use super::tree::Tree;
use crate::algebra::FqElement;
use crate::error::{Error, ErrorKind, Setting};
use crate::limits;

/// What an equation may call the generator of its field.
#[derive(Clone, Debug, Eq)]
pub(crate) enum Generator {
    /// `t`, or the name that Sage or Magma gives it: `z` followed by the degree, `F.1` or `$.1`.
    Default,
    /// The name in a modulus.
    Named(String),
    /// The name in `GF(9,'a')`, which came without a modulus.
    Sage(String),
    /// Any one name that is not a coordinate: the modulus was written in x or y, or in no variable.
    Free,
    /// None. The text may use the names of these elements instead, which are the roots of a tower of extensions.
    /// An equation over the rationals is read at each prime with an empty tower.
    Tower(Arc<[(String, FqElement)]>),
}

impl Generator {
    pub(super) fn given_name(&self) -> Option<&str> {
        if let Self::Named(name) | Self::Sage(name) = self { Some(name) } else { None }
    }

    pub(crate) fn name(&self) -> &str {
        self.given_name().unwrap_or_else(|| self.unused_name(&[]))
    }

    /// Its name, or another if one of these variables has that.
    pub(super) fn name_beside(&self, variables: &[String]) -> String {
        let own = Some(self.name()).filter(|own| !variables.iter().any(|name| name == own));
        own.unwrap_or_else(|| self.unused_name(variables)).into()
    }

    fn unused_name(&self, variables: &[String]) -> &'static str {
        // There are more of these than a tower and an equation can take together.
        const NAMES: &str = "t a b c d e g i j k l m o r s A B C D E G H I J K L M N O R S T";
        let is_unused = |name: &&str| self.constant(name).is_none() && !variables.iter().any(|other| other == name);
        NAMES.split(' ').find(is_unused).unwrap_or("theta")
    }

    /// Whether the field stands in for the rationals, so that no element has a name.
    pub(crate) fn is_rational(&self) -> bool {
        matches!(self, Self::Tower(elements) if elements.is_empty())
    }

    /// The element of a tower that has this name.
    pub(super) fn constant(&self, name: &str) -> Option<&FqElement> {
        let Self::Tower(elements) = self else { return None };
        elements.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    /// The names that must stay whole when letters run together.
    pub(super) fn known_names(&self) -> Vec<&str> {
        match self {
            Self::Free => Vec::new(),
            Self::Tower(elements) => elements.iter().map(|(name, _)| name.as_str()).collect(),
            _ => vec![self.name()],
        }
    }
}

/// Where a name was given makes no difference.
impl PartialEq for Generator {
    fn eq(&self, other: &Self) -> bool {
        if let (Self::Tower(own), Self::Tower(others)) = (self, other) {
            return own == others;
        }
        let are_towers = matches!(self, Self::Tower(_)) || matches!(other, Self::Tower(_));
        !are_towers
            && self.given_name() == other.given_name()
            && matches!(self, Self::Free) == matches!(other, Self::Free)
    }
}

/// Whether a name is Magma's for a generator, as `F.1` and `$.1` are.
pub(super) fn is_magma_name(name: &str) -> bool {
    name.ends_with(".1")
}

#[derive(Clone, PartialEq)]
pub(super) enum Role {
    Generator,
    /// A root of a tower.
    Element(FqElement),
    Variable(usize),
}

/// The meaning of the names of a tree.
#[derive(Clone)]
pub(super) struct Names {
    pub(super) generator: String,
    /// The coordinates in their order, then the parameters.
    pub(super) variables: Vec<String>,
}

/// The letter and the index of a name that has the shape of a coordinate.
fn shape(name: &str) -> Option<(char, &str)> {
    let letter = name.chars().next().filter(|&c| is_coordinate_letter(c))?;
    let index = name[1..].trim_start_matches('_');
    index.bytes().all(|digit| digit.is_ascii_digit()).then_some((letter, index))
}

/// Whether a name is x, y, z, w, u or v, in either case and with any index.
pub(super) fn is_standard(name: &str) -> bool {
    shape(name).is_some()
}

/// Whether a text in these coordinates gives them, in this order, without a list of variables.
pub fn are_found_unaided(coordinates: &[String]) -> bool {
    let has_sibling = |name: &String| {
        coordinates.iter().any(|other| other != name && has_attached_index(other) && other[..1] == name[..1])
    };
    coordinates.iter().all(|name| is_standard(name))
        && coordinates.iter().all(|name| !has_attached_index(name) || has_sibling(name))
        && coordinates.is_sorted_by(|a, b| rank(a) < rank(b))
}

/// The place of a coordinate in the order. Two spellings with one rank look like one coordinate.
fn rank(name: &str) -> Option<(Option<usize>, usize, &str)> {
    shape(name).map(|(letter, index)| (COORDINATE_LETTERS.find(letter.to_ascii_lowercase()), index.len(), index))
}

/// Whether a name such as `x1` has a digit attached, as a power has that lost its superscript.
pub(super) fn has_attached_index(name: &str) -> bool {
    name.ends_with(|c: char| c.is_ascii_digit()) && !name.contains(['_', '.'])
}

fn is_coordinate(name: &str, tree: &Tree) -> bool {
    let is_sibling =
        |other: &str| other != name && is_standard(other) && has_attached_index(other) && other[..1] == name[..1];
    shape(name).is_some() && (!has_attached_index(name) || tree.names.iter().any(|(other, _)| is_sibling(other)))
}

impl Names {
    /// `degree` is that of the field.
    pub(super) fn resolve(
        tree: &Tree,
        source: &Source,
        generator: &Generator,
        degree: usize,
        parameters: &[&str],
    ) -> Result<Self, Error> {
        let mut others = tree.names.iter().map(|(name, _)| name.as_str()).filter(|name| !parameters.contains(name));
        let sage = format!("z{degree}");
        let may_name_generator = |name: &&str| match generator {
            Generator::Named(_) | Generator::Sage(_) | Generator::Tower(_) => false,
            _ if shape(name).is_some() => *name == sage && !is_coordinate(name, tree),
            Generator::Default => *name == "t" || is_magma_name(name),
            // These stand for polynomials and sizes too often to be taken for a generator.
            Generator::Free => !["f", "h", "n", "p", "q"].contains(name),
        };
        let chosen = match generator {
            Generator::Tower(_) => {
                let written = tree.names.iter().map(|(name, _)| name.as_str()).chain(parameters.iter().copied());
                generator.unused_name(&written.map(String::from).collect::<Vec<_>>())
            }
            _ => others.find(may_name_generator).unwrap_or(generator.name()),
        };
        if parameters.contains(&chosen) {
            let cause = format!("{chosen} cannot be both the parameter and the generator of the field");
            return Err(Error::new(ErrorKind::Syntax, cause));
        }
        let mut variables: Vec<String> = Vec::new();
        let is_open = |name: &str| name != chosen && !parameters.contains(&name) && generator.constant(name).is_none();
        for (name, at) in tree.names.iter().filter(|(name, _)| is_open(name)) {
            if !is_coordinate(name, tree) {
                let error = source.syntax(*at, unknown(name, chosen, generator, degree));
                return Err(if name.len() == 1 { error.with_setting(Setting::Variables) } else { error });
            }
            if let Some(twin) = variables.iter().find(|other| rank(other) == rank(name)) {
                return Err(source.syntax(*at, format!("it is ambiguous whether {name} and {twin} are the same")));
            }
            if variables.len() == limits::COORDINATES {
                let cause = format!("there are more coordinates than the limit of {}", limits::COORDINATES);
                return Err(source.error(ErrorKind::Limit, *at, cause));
            }
            variables.push(name.clone());
        }
        variables.sort_by(|a, b| rank(a).cmp(&rank(b)));
        variables.extend(parameters.iter().map(|name| name.to_string()));
        Ok(Self { generator: chosen.into(), variables })
    }

    /// Adds the y of y² = f to the only coordinate, and returns its index.
    pub(super) fn add_ordinate(&mut self) -> usize {
        let taken =
            |name: &str| self.generator == name || self.variables.iter().any(|other| other.eq_ignore_ascii_case(name));
        let name = ["y", "z", "w", "v"].into_iter().find(|name| !taken(name)).unwrap_or("y_0");
        let index = usize::from(rank(&self.variables[0]) < rank(name));
        self.variables.insert(index, name.into());
        index
    }

    /// The role of each name of the tree.
    pub(super) fn roles(&self, tree: &Tree, generator: &Generator) -> Vec<Role> {
        let role = |name: &String| match self.variables.iter().position(|other| other == name) {
            Some(index) => Role::Variable(index),
            None => generator.constant(name).cloned().map_or(Role::Generator, Role::Element),
        };
        tree.names.iter().map(|(name, _)| role(name)).collect()
    }
}

/// Names for variables that were given none. They avoid the generator, and are in the order that a text gives them.
pub(super) fn standard_variables(coordinates: usize, has_parameter: bool, generator: &str) -> Vec<String> {
    let is_free = |letter: &char| shape(generator).is_none_or(|(taken, _)| !taken.eq_ignore_ascii_case(letter));
    let letters: Vec<char> = COORDINATE_LETTERS.chars().filter(is_free).collect();
    let name = |i: usize| if coordinates <= letters.len() { letters[i].into() } else { format!("{}_{i}", letters[0]) };
    let parameter = has_parameter.then(|| if generator == "s" { "r" } else { "s" }.into());
    (0..coordinates).map(name).chain(parameter).collect()
}

fn unknown(name: &str, chosen: &str, generator: &Generator, degree: usize) -> String {
    if let Some((letter, index)) = shape(name) {
        return format!(
            "{name} is ambiguous: write {letter}^{index} for a power, or {letter}_{index} for a coordinate"
        );
    }
    let cause = match generator {
        _ if generator.is_rational() => {
            format!("{name} is not a coordinate (x, y, z, w, u, v), and the coefficients are rational")
        }
        Generator::Tower(_) => {
            format!("{name} is neither a coordinate nor one of {}", generator.known_names().join(", "))
        }
        _ => format!("{name} is neither a coordinate (x, y, z, w, u, v) nor the generator {chosen}"),
    };
    let as_generator = match generator {
        Generator::Default if degree > 1 => {
            format!("; to call the generator {name}, give the modulus in {name} or the field as GF(q,'{name}')")
        }
        _ => String::new(),
    };
    let as_coordinate = if name.len() == 1 { "; to make it a coordinate, list the variables" } else { "" };
    format!("{cause}{as_generator}{as_coordinate}")
}
