//! The line `n=… m=…`, which carries what a format has no place of its own for.

use std::fmt;

use crate::error::excerpt;
use crate::ids::as_number;
use crate::text::weight_text;
use crate::{Error, Id, Instance, limits};

/// The version of every format that this crate writes.
pub(crate) const VERSION: u64 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Declaration {
    pub n: Option<usize>,
    pub m: Option<u64>,
    /// The ids are `n` consecutive numbers from this one.
    pub first: Option<i64>,
    /// The ids are names, even those that look like numbers.
    pub names: bool,
    pub offset: f64,
    pub partial: bool,
    /// The weights are Fourier coefficients.
    pub spin: bool,
}

impl Declaration {
    pub fn of(instance: &Instance) -> Self {
        let looks_numbered = |id: &Id| matches!(id, Id::Name(name) if as_number(name).is_some());
        Self {
            n: Some(instance.n()),
            m: Some(instance.entries().len() as u64),
            first: instance.ids().first().filter(|&first| first != 0),
            names: instance.ids().listed().iter().any(looks_numbered),
            offset: instance.offset(),
            partial: instance.is_partial(),
            spin: false,
        }
    }

    /// Reads a comment, without its marker. Prose is `None`.
    pub fn parse(comment: &str) -> Result<Option<Self>, Error> {
        let mut declaration = Self::default();
        Ok(declaration.extend(comment)?.then_some(declaration))
    }

    /// Adds the settings in a comment, and says whether it has any.
    pub fn extend(&mut self, comment: &str) -> Result<bool, Error> {
        // A spreadsheet pads the line with its delimiter.
        let comment = comment.trim_end_matches([',', ';', '\t', ' ', '|']).replace(" = ", "=");
        let words = comment.split_whitespace().map(|word| word.trim_end_matches([',', ';']).split_once('='));
        let Some(pairs) = words.collect::<Option<Vec<_>>>() else { return Ok(false) };
        if !pairs.iter().any(|(key, _)| matches!(*key, "n" | "offset")) {
            return Ok(false);
        }
        for (key, value) in pairs {
            self.set(key, value)?;
        }
        Ok(true)
    }

    /// Takes one setting; unknown keys belong to other tools.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let wrong = |wanted: &str| Error::invalid(format!("{key} is declared as {}, not {wanted}", excerpt(value)));
        let count = || value.parse::<u64>().map_err(|_| wrong("a count"));
        match key {
            "n" => self.n = Some(limits::check_n(count()?)?),
            "m" => self.m = Some(count()?),
            "first" => {
                let leaves_room = |first: &i64| first.checked_add(limits::N as i64).is_some();
                self.first = Some(value.parse().ok().filter(leaves_room).ok_or_else(|| wrong("an id"))?);
            }
            "ids" => self.names = value == "names",
            "offset" => {
                self.offset = value.parse().ok().filter(|x: &f64| x.is_finite()).ok_or_else(|| wrong("a number"))?;
            }
            "basis" => self.spin = value == "spin",
            "status" => self.partial = matches!(value, "unverified" | "out_of_budget"),
            "version" if count().is_ok_and(|version| version > VERSION) => {
                return Err(Error::invalid(format!(
                    "the file has format version {value}, and this release reads version {VERSION}; upgrade springscale"
                )));
            }
            _ => {}
        }
        Ok(())
    }
}

/// Refuses Fourier coefficients where the weights of sets are wanted.
pub(crate) fn check_basis(is_spin: bool) -> Result<(), Error> {
    if is_spin {
        let cause = "the file holds Fourier coefficients, not the weights of sets; write it again without --basis spin";
        return Err(Error::invalid(cause));
    }
    Ok(())
}

impl fmt::Display for Declaration {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = [
            self.n.map(|n| format!("n={n}")),
            self.m.map(|m| format!("m={m}")),
            self.first.map(|first| format!("first={first}")),
            self.names.then(|| "ids=names".to_owned()),
            (self.offset != 0.0).then(|| format!("offset={}", weight_text(self.offset))),
            self.partial.then(|| "status=unverified".to_owned()),
            self.spin.then(|| "basis=spin".to_owned()),
        ];
        settings.iter().flatten().try_for_each(|setting| write!(out, "{setting} "))?;
        write!(out, "version={VERSION}")
    }
}
