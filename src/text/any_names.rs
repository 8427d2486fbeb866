//! Coordinates with other names than x, y, z, w, u and v: those that the caller lists, or those that leave no doubt.
//!
//! A name is only guessed to be a coordinate where the text has no ordinary reading, and where a slip of the finger in an
//! ordinary equation could not have produced it.

use super::letters::{GREEK, is_coordinate_letter};
use super::names::{Generator, Names, has_attached_index, is_magma_name, is_standard};
use super::source::Source;
use super::tree::Tree;
use crate::error::{Error, ErrorKind, Message, Setting};
use crate::limits;

/// The names of a tree, and what is known of them.
pub(super) struct Naming<'a> {
    pub(super) tree: &'a Tree,
    pub(super) source: &'a Source<'a>,
    pub(super) generator: &'a Generator,
    /// That of the field.
    pub(super) degree: usize,
    pub(super) parameters: &'a [&'a str],
    /// Whether one coordinate is enough, because a y is added.
    pub(super) takes_one: bool,
    /// Whether two or more can be meant.
    pub(super) takes_more: bool,
}

impl Naming<'_> {
    /// The names that are neither parameters nor generators of a tower.
    fn open_names(&self) -> Vec<&str> {
        let names = self.tree.names.iter().map(|(name, _)| name.as_str());
        names.filter(|name| !self.parameters.contains(name) && self.generator.constant(name).is_none()).collect()
    }

    /// Whether the field has fixed the name of its generator. That of a prime field is hardly ever meant.
    fn announced(&self) -> Option<&str> {
        self.generator.given_name().filter(|_| self.degree > 1)
    }

    /// Whether the name means the generator even if the field has not announced it.
    fn is_default_generator(&self, name: &str) -> bool {
        name == "t" || name == format!("z{}", self.degree) || is_magma_name(name)
    }

    fn names(&self, coordinates: &[&str], generator: Option<&str>) -> Names {
        let variables: Vec<String> = coordinates.iter().chain(self.parameters).map(|name| name.to_string()).collect();
        let generator = generator.map_or_else(|| self.generator.name_beside(&variables), String::from);
        Names { generator, variables }
    }

    /// With the coordinates that the caller has listed.
    pub(super) fn listed(&self, listed: &[&str]) -> Result<Names, Error> {
        let refuse = |cause: String| Err(Error::new(ErrorKind::Syntax, cause));
        if listed.len() > limits::COORDINATES {
            let cause = format!("there are more coordinates than the limit of {}", limits::COORDINATES);
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        for (index, name) in listed.iter().enumerate() {
            if listed[..index].contains(name) {
                return refuse(format!("{name} is listed twice among the variables"));
            } else if self.parameters.contains(name) {
                return refuse(format!("{name} cannot be both a coordinate and the parameter"));
            } else if self.announced() == Some(name) || self.generator.constant(name).is_some() {
                return refuse(format!("{name} cannot be both a coordinate and a generator of the field"));
            }
        }
        let may_be_generator = |name: &str| match self.generator {
            Generator::Named(given) | Generator::Sage(given) => name == given,
            Generator::Default => self.is_default_generator(name),
            Generator::Free => true,
            Generator::Tower(_) => false,
        };
        let mut generator = None;
        for name in self.open_names().into_iter().filter(|name| !listed.contains(name)) {
            if generator.replace(name).is_some() || !may_be_generator(name) {
                let cause = format!("{name} is neither one of the variables {} nor the generator", listed.join(", "));
                return Err(self.source.syntax(self.tree.place_of(name), cause));
            }
        }
        Ok(self.names(listed, generator))
    }

    /// With the coordinates that the text leaves no doubt about, if it does, and a notice where a generator might be meant.
    pub(super) fn guessed(&self) -> Result<Option<(Names, Option<Message>)>, Error> {
        let mut all = self.open_names();
        all.sort_by_key(|name| (is_standard(name), name.len(), *name));
        let without = |generator: &str| Vec::from_iter(all.iter().copied().filter(|name| *name != generator));
        if let Some(generator) = self.announced() {
            let coordinates = without(generator);
            return Ok(self.fits(&coordinates).then(|| (self.names(&coordinates, Some(generator)), None)));
        }
        let has_generator = self.degree > 1 && !matches!(self.generator, Generator::Tower(_));
        let generator = all.iter().copied().find(|name| has_generator && self.is_default_generator(name));
        let with_generator = generator.filter(|generator| self.fits(&without(generator)));
        let notice = |coordinates: &[&str]| {
            let text = format!(
                "{} taken as {}: if a generator of the field is among them, name it in the field, as in GF(q,'a'), \
                 and list the coordinates",
                coordinates.join(", ") + if coordinates.len() == 1 { " is" } else { " are" },
                if coordinates.len() == 1 { "the variable" } else { "the coordinates" },
            );
            has_generator.then_some(Message { text, setting: Some(Setting::Variables) })
        };
        match (self.fits(&all), with_generator) {
            (true, Some(generator)) if generator == "t" => {
                let cause = format!(
                    "it is ambiguous whether the coordinates are {}, or {} with t as the generator of the field: list them",
                    all.join(", "),
                    without(generator).join(", "),
                );
                Err(Error::new(ErrorKind::Syntax, cause).with_setting(Setting::Variables))
            }
            (_, Some(generator)) => {
                Ok(Some((self.names(&without(generator), Some(generator)), notice(&without(generator)))))
            }
            (true, None) => Ok(Some((self.names(&all, None), notice(&all)))),
            (false, None) => Ok(None),
        }
    }

    /// Whether these names, with the standard ones last, make the text a variety that somebody would ask for.
    fn fits(&self, coordinates: &[&str]) -> bool {
        let (tree, degree) = (self.tree, |name: &str| self.tree.degrees_in(&[name]).1);
        // `ab` may be a product, and `a3` a power that has lost its superscript.
        let is_clear = |name: &&str| {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_' || c == '.');
            let has_sibling =
                || coordinates.iter().any(|other| other != name && other.starts_with(stem) && *other != stem);
            (stem.len() == 1 || GREEK.iter().any(|(greek, _)| *greek == stem))
                && (!has_attached_index(name) || has_sibling())
        };
        coordinates.iter().all(is_clear)
            && match *coordinates {
                [] => false,
                [only] => self.takes_one && !tree.is_equation && !is_standard(only) && degree(only) >= 3,
                _ if !self.takes_more => false,
                [first, second] if !is_standard(second) => degree(first) >= 2 && degree(second) >= 2,
                [other, standard] => {
                    let is_abscissa = standard.eq_ignore_ascii_case("x");
                    let has_genus = if is_abscissa { tree.is_subject(other, &[standard]) } else { degree(other) >= 3 };
                    tree.is_equation && !is_standard(other) && has_genus && degree(other).min(degree(standard)) >= 2
                }
                _ => {
                    let starts_like_standard = |name: &&str| name.starts_with(is_coordinate_letter);
                    !coordinates.iter().any(starts_like_standard) && tree.is_homogeneous_in(coordinates)
                }
            }
    }
}
