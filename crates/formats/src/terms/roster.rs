//! The ids that a file of sets spells, and the positions that they end up at.

use std::collections::HashMap;

use crate::declaration::Declaration;
use crate::error::excerpt;
use crate::ids::{as_number, check_name};
use crate::read::number_ids;
use crate::text::{Row, Table, looks_numeric};
use crate::{Error, Ids, ReadOptions};

/// Each id has a place, in the order in which the file first gives it.
#[derive(Default)]
pub(crate) struct Roster {
    /// Each id with the line where it first stands.
    spelled: Vec<(String, usize)>,
    places: HashMap<String, usize>,
    pub declared: Declaration,
    /// Whether the file lists all its items, apart from its sets.
    pub is_complete: bool,
}

impl Roster {
    /// Takes a line such as `n=30 m=76`, and says whether it was one.
    pub fn declare(&mut self, line: &str) -> Result<bool, Error> {
        let Some(declared) = Declaration::parse(line)? else { return Ok(false) };
        self.declared = declared;
        Ok(true)
    }

    /// Takes a table's declaration. Gives the rows that are not comments, and the declaration's line.
    pub fn rows_and_declaration<'a>(
        &mut self,
        table: &'a Table,
        options: &ReadOptions,
    ) -> Result<(Vec<Row<'a>>, Option<usize>), Error> {
        let (mut rows, mut declared_at) = (Vec::new(), None);
        for row in table.rows_and_comments() {
            // A spreadsheet may put quotes round a comment.
            let Some(comment) = row.comment().or(row.get(0).strip_prefix("# ").filter(|_| row.width() == 1)) else {
                rows.push(row);
                continue;
            };
            if declared_at.is_none() && self.declare(comment).map_err(|error| error.at(row.line()))? {
                declared_at = Some(row.line());
            } else if options.comments == Some(false) && is_tagged(&row) {
                rows.push(row);
            }
        }
        Ok((rows, declared_at))
    }

    /// The place of an id, which is added if it is new.
    pub fn place(&mut self, id: &str, line: usize) -> Result<usize, Error> {
        if let Some(&place) = self.places.get(id) {
            return Ok(place);
        }
        check_name(id).map_err(|error| error.at(line))?;
        self.places.insert(id.to_owned(), self.spelled.len());
        self.spelled.push((id.to_owned(), line));
        Ok(self.spelled.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.spelled.len()
    }

    pub fn id(&self, place: usize) -> &str {
        &self.spelled[place].0
    }

    /// The ids, and the position of each place.
    pub fn settle(&self, options: &ReadOptions, notes: &mut Vec<String>) -> Result<(Ids, Vec<usize>), Error> {
        if options.labels.is_none() {
            self.check_no_stray()?;
        }
        number_ids(&self.spelled, &self.declared, self.is_complete, options, notes)
    }

    /// How many of the ids are among the labels.
    pub fn count_among(&self, labels: &Ids) -> usize {
        labels.listed().iter().filter(|label| self.places.contains_key(&label.to_string())).count()
    }

    /// A fraction among ids is a misplaced weight, and a few names among numbers are typos, a title or a total.
    fn check_no_stray(&self) -> Result<(), Error> {
        if self.declared.names || self.is_complete {
            return Ok(());
        }
        let is_torn =
            |(id, _): &&(String, usize)| id.matches(['(', '[', '{']).count() != id.matches([')', ']', '}']).count();
        if let Some((id, line)) = self.spelled.iter().find(is_torn).filter(|_| self.declared.n.is_none()) {
            let advice = "write the ids without brackets, put quotes round each set, or give --labels if it is a name";
            return Err(
                Error::ambiguous(format!("{} looks like a piece of a printed tuple; {advice}", excerpt(id))).at(*line)
            );
        }
        let is_name = |(id, _): &&(String, usize)| as_number(id).is_none() && !id.bytes().all(|c| c.is_ascii_digit());
        let names: Vec<_> = self.spelled.iter().filter(is_name).collect();
        let fraction = names.iter().find(|(id, _)| id.contains(['.', ',']) && looks_numeric(id));
        let few = names.len() * 3 <= self.spelled.len() && self.declared.n.is_none();
        let Some((id, line)) = fraction.or(names.first().filter(|_| few)) else { return Ok(()) };
        Err(Error::ambiguous(format!(
            "{} stands where an id should, but is not a whole number; mend it, say with --columns what the columns \
             hold, or give --labels if it is a name",
            excerpt(id)
        ))
        .at(*line))
    }
}

/// Whether a comment may be a row whose first label starts with the marker.
pub(crate) fn is_tagged(row: &Row) -> bool {
    row.width() > 1 && row.comment().is_some_and(|comment| comment.starts_with(char::is_alphanumeric))
}
