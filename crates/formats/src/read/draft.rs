//! What a format's reader collects, before ids are ordered and repeats are merged.

use std::collections::HashMap;

use super::options::Vartype;
use crate::declaration::Declaration;
use crate::error::counted;
use crate::ids::check_name;
use crate::{Error, Ids, Kind};

/// An entry as the file lists it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Listed {
    pub u: usize,
    pub v: usize,
    pub weight: f64,
    pub line: usize,
}

/// An id as the file spells it, and the line where it first stands.
pub(super) struct Spelled {
    pub text: String,
    pub line: usize,
}

pub(super) struct Draft {
    pub kind: Kind,
    pub notes: Vec<String>,
    pub declared: Declaration,
    /// What the file says its variables are.
    pub vartype: Option<Vartype>,
    /// The ids, where the format numbers its vertices. Entries then hold positions, and otherwise places in `spelled`.
    pub ids: Option<Ids>,
    /// Whether the file lists its vertices apart from its edges.
    pub lists_vertices: bool,
    pub spelled: Vec<Spelled>,
    /// What people call some of the places.
    pub display_names: Vec<(usize, String)>,
    places: HashMap<String, usize>,
    pub entries: Vec<Listed>,
    /// The lines of the entries that give no weight.
    pub unweighted: Vec<usize>,
}

impl Draft {
    pub fn new(kind: Kind, notes: Vec<String>) -> Self {
        Self {
            kind,
            notes,
            declared: Declaration::default(),
            vartype: None,
            ids: None,
            lists_vertices: false,
            spelled: Vec::new(),
            display_names: Vec::new(),
            places: HashMap::new(),
            entries: Vec::new(),
            unweighted: Vec::new(),
        }
    }

    /// The place of an id, which is added if it is new.
    pub fn place(&mut self, id: &str, line: usize) -> Result<usize, Error> {
        if let Some(&place) = self.places.get(id) {
            return Ok(place);
        }
        check_name(id).map_err(|error| error.at(line))?;
        self.places.insert(id.to_owned(), self.spelled.len());
        self.spelled.push(Spelled { text: id.to_owned(), line });
        Ok(self.spelled.len() - 1)
    }

    /// Adds an entry between places or positions. A missing weight is 1.
    pub fn push(&mut self, u: usize, v: usize, weight: Option<f64>, line: usize) {
        if weight.is_none() {
            self.unweighted.push(line);
        }
        self.entries.push(Listed { u, v, weight: weight.unwrap_or(1.0), line });
    }

    /// Adds an entry between ids.
    pub fn link(&mut self, u: &str, v: &str, weight: Option<f64>, line: usize) -> Result<(), Error> {
        let (u, v) = (self.place(u, line)?, self.place(v, line)?);
        self.push(u, v, weight, line);
        Ok(())
    }

    /// Moves every entry and display name to other positions. Only an entry must have one.
    pub fn reposition(&mut self, moved: impl Fn(usize) -> Result<usize, Error>) -> Result<(), Error> {
        for entry in &mut self.entries {
            for end in [&mut entry.u, &mut entry.v] {
                *end = moved(*end).map_err(|error| error.at(entry.line))?;
            }
        }
        self.display_names.retain_mut(|(at, _)| moved(*at).map(|position| *at = position).is_ok());
        Ok(())
    }

    /// Compares the count that a header promises with the entries that came. Fewer mean a file cut short.
    pub fn check_count(&mut self, promised: u64, found: usize, line: usize) -> Result<(), Error> {
        let promise = format!("the header promises {}", counted(promised as usize, "entry"));
        if promised > found as u64 {
            return Err(Error::invalid(format!("{promise}, but the file has only {found}; is it cut short?")).at(line));
        }
        if promised < found as u64 {
            self.notes.push(format!("line {line}: {promise}, but the file has {found}; all were read"));
        }
        Ok(())
    }
}
