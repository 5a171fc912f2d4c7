//! What a returned file says about one query.

use std::fmt;

use super::{Reading, Well, items};
use crate::error::excerpt;
use crate::{Error, Ids};

/// A worksheet's row, or a plate's well.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// Where it stands in the file.
    pub place: Place,
    /// The query's number.
    pub query: u64,
    /// The pool's code, in lower case.
    pub code: String,
    /// What was measured, if anything yet.
    pub reading: Option<Reading>,
    /// Whether the row has a number in a column of the user's own.
    pub has_other_numbers: bool,
    pub(super) items: String,
}

/// A place in a file. It displays as `line 3` or ``sheet `day 2`, line 3, well B7``.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The sheet's name, in a workbook that has several.
    pub sheet: Option<String>,
    /// The line or the workbook's row, counted from 1.
    pub line: usize,
    /// The well, in a plate reader's file.
    pub well: Option<Well>,
}

impl Entry {
    /// Checks the row's `items` cell against the pool that its code stands for.
    ///
    /// # Errors
    /// If the cell lists other items. One that is missing or garbled passes.
    pub fn check_items(&self, pool: &[usize], ids: &Ids) -> Result<(), Error> {
        let Some(difference) = items::difference(&self.items, pool, ids) else { return Ok(()) };
        Err(Error::invalid(format!(
            "the items cell {difference}, so it is not the pool of query {}; was it edited, or sorted without the \
             other columns? If the pool was made as asked, empty the cell",
            self.query
        )))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(sheet) = &self.sheet {
            write!(out, "sheet {}, ", excerpt(sheet))?;
        }
        write!(out, "line {}", self.line)?;
        self.well.map_or(Ok(()), |well| write!(out, ", well {well}"))
    }
}
