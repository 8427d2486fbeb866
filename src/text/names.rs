//! What each name in a text stands for.

use super::letters::{COORDINATE_LETTERS, is_coordinate_letter};
use super::source::Source;
use super::tree::Tree;
use crate::error::{Error, ErrorKind};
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
}

impl Generator {
    fn given_name(&self) -> Option<&str> {
        if let Self::Named(name) | Self::Sage(name) = self { Some(name) } else { None }
    }

    pub(crate) fn name(&self) -> &str {
        self.given_name().unwrap_or("t")
    }
}

/// Where a name was given makes no difference.
impl PartialEq for Generator {
    fn eq(&self, other: &Self) -> bool {
        self.given_name() == other.given_name() && matches!(self, Self::Free) == matches!(other, Self::Free)
    }
}

/// Whether a name is Magma's for a generator, as `F.1` and `$.1` are.
pub(super) fn is_magma_name(name: &str) -> bool {
    name.ends_with(".1")
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Generator,
    Variable(usize),
}

/// The meaning of the names of a tree.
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

/// The place of a coordinate in the order. Two spellings with one rank look like one coordinate.
fn rank(name: &str) -> Option<(Option<usize>, usize, &str)> {
    shape(name).map(|(letter, index)| (COORDINATE_LETTERS.find(letter.to_ascii_lowercase()), index.len(), index))
}

/// Whether a name such as `x1` has a digit attached, as a power has that lost its superscript.
pub(super) fn has_attached_index(name: &str) -> bool {
    shape(name).is_some_and(|(_, index)| !index.is_empty() && !name.contains('_'))
}

fn is_coordinate(name: &str, tree: &Tree) -> bool {
    let is_sibling = |other: &str| other != name && has_attached_index(other) && other[..1] == name[..1];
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
            Generator::Named(_) | Generator::Sage(_) => false,
            _ if shape(name).is_some() => *name == sage && !is_coordinate(name, tree),
            Generator::Default => *name == "t" || is_magma_name(name),
            // These stand for polynomials and sizes too often to be taken for a generator.
            Generator::Free => !["f", "h", "n", "p", "q"].contains(name),
        };
        let chosen = others.find(may_name_generator).unwrap_or(generator.name());
        if parameters.contains(&chosen) {
            let cause = format!("{chosen} cannot be both the parameter and the generator of the field");
            return Err(Error::new(ErrorKind::Syntax, cause));
        }
        let mut variables: Vec<String> = Vec::new();
        for (name, at) in tree.names.iter().filter(|(name, _)| name != chosen && !parameters.contains(&&**name)) {
            if !is_coordinate(name, tree) {
                return Err(source.syntax(*at, unknown(name, chosen, generator)));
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
    pub(super) fn roles(&self, tree: &Tree) -> Vec<Role> {
        let role = |name| self.variables.iter().position(|other| other == name).map_or(Role::Generator, Role::Variable);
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

fn unknown(name: &str, chosen: &str, generator: &Generator) -> String {
    if let Some((letter, index)) = shape(name) {
        return format!(
            "{name} is ambiguous: write {letter}^{index} for a power, or {letter}_{index} for a coordinate"
        );
    }
    let cause = format!("{name} is neither a coordinate (x, y, z, w, u, v) nor the generator {chosen}");
    if *generator == Generator::Default {
        format!("{cause}; to call the generator {name}, give the modulus in {name} or the field as GF(q,'{name}')")
    } else {
        cause
    }
}
