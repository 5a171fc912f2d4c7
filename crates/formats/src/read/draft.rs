//! What a format's reader collects, before ids are ordered and repeats are merged.

use std::collections::HashMap;

use super::{ReadOptions, duplicates, numbering};
use crate::declaration::Declaration;
use crate::error::{counted, excerpt};
use crate::ids::check_name;
use crate::{Error, Ids, Instance, Kind, Noted};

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
    /// The ids, where the format numbers its vertices. Entries then hold positions, and otherwise places in `spelled`.
    pub ids: Option<Ids>,
    /// Whether the file lists its vertices apart from its edges.
    pub lists_vertices: bool,
    pub spelled: Vec<Spelled>,
    places: HashMap<String, usize>,
    pub entries: Vec<Listed>,
    /// The lines of the entries that give no weight.
    unweighted: Vec<usize>,
}

impl Draft {
    pub fn new(kind: Kind, notes: Vec<String>) -> Self {
        Self {
            kind,
            notes,
            declared: Declaration::default(),
            ids: None,
            lists_vertices: false,
            spelled: Vec::new(),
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

    pub fn knows(&self, id: &str) -> bool {
        self.places.contains_key(id)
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

    pub fn finish(mut self, options: &ReadOptions) -> Result<Noted<Instance>, Error> {
        self.check_weights()?;
        let ids = numbering::settle(&mut self, options.n)?;
        let Self { kind, mut notes, declared, entries, .. } = self;
        if let Some(edge) = entries.iter().find(|entry| kind == Kind::Coins && entry.u != entry.v) {
            let [u, v] = [edge.u, edge.v].map(|end| excerpt(&ids.id(end).to_string()));
            return Err(
                Error::invalid(format!("an edge joins {u} and {v}, so this is a graph, not coins")).at(edge.line)
            );
        }
        let entries = duplicates::merge(entries, kind, &ids, options.duplicates, &mut notes)?;
        if declared.partial {
            notes.push("the file holds a result that was not verified".to_owned());
        }
        let instance = Instance::new(kind, ids, entries)?.with_offset(declared.offset).with_partial(declared.partial);
        Ok(Noted { value: instance, notes })
    }

    fn check_weights(&mut self) -> Result<(), Error> {
        let Some(&line) = self.unweighted.first().filter(|_| self.unweighted.len() < self.entries.len()) else {
            return Ok(());
        };
        if self.kind == Kind::Coins {
            // A blank beside other coins' weights may as well mean 0 as 1.
            return Err(
                Error::ambiguous("this coin has no weight, though others have; write 0 if it has none").at(line)
            );
        }
        let count = counted(self.unweighted.len(), "edge");
        self.notes.push(format!("line {line}: no weight, so it counts as 1 ({count} in all)"));
        Ok(())
    }
}
