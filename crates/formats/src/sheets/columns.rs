//! Which column of a returned table holds the readings, and what becomes of the others.

use super::reading::looks_like_a_reading;
use crate::Error;
use crate::error::excerpt;
use crate::text::{Row, column_number, columns_named, names_notes, normalized, without_unit};

/// Words in the name of a column that tells about a reading, and is none.
const ANNOTATIONS: &[&str] =
    &["date", "time", "timestamp", "by", "unit", "units", "operator", "initials", "temperature", "temp", "day"];
/// The worksheet's own columns, and those that number rows.
const KNOWN: &[&str] = &[
    "round", "query", "code", "size", "items", "plate", "well", "replaced", "row", "column", "col", "index", "no",
    "unnamed", "x",
];
/// The most columns that a message lists.
const NAMED: usize = 4;

/// A header, and what the rows under it hold.
pub(super) struct Columns<'a> {
    header: Row<'a>,
    /// For each column, whether some row has anything in it, and whether some row has a number there.
    content: Vec<(bool, bool)>,
}

impl<'a> Columns<'a> {
    pub fn of(header: Row<'a>, rows: &[Row<'a>]) -> Self {
        let mut content = vec![(false, false); header.width()];
        for (column, cell) in rows.iter().flat_map(|row| row.cells().enumerate()) {
            content.resize(content.len().max(column + 1), (false, false));
            let (filled, numeric) = &mut content[column];
            (*filled, *numeric) = (*filled || !cell.is_empty(), *numeric || looks_like_a_reading(cell));
        }
        Self { header, content }
    }

    /// The column that `chosen` names or numbers, or else the one that is called `reading`, with or without a unit.
    pub fn reading(&self, chosen: Option<&str>) -> Result<Option<usize>, Error> {
        if let Some(chosen) = chosen {
            return self.chosen(chosen).map(Some);
        }
        let mut called = self.named(|words| matches!(words, [word] if is_reading(word)));
        if called.is_empty() {
            called = self.named(|words| words.iter().any(|word| is_reading(word)) && !is_about_a_reading(words));
        }
        let filled: Vec<usize> = called.iter().copied().filter(|&column| self.content[column].0).collect();
        match filled[..] {
            [] | [_] => Ok(filled.first().or(called.first()).copied()),
            _ => Err(self.doubt(&filled)),
        }
    }

    /// The columns with numbers that are neither `used` nor known to be harmless.
    pub fn unused(&self, used: Option<usize>) -> Vec<usize> {
        let is_harmless = |column: usize| match &words(self.header.get(column))[..] {
            // pandas and R write row numbers first, under no name.
            [] => column == 0,
            [word] if KNOWN.contains(&word.as_str()) => true,
            words => is_about_a_reading(words),
        };
        let numeric = (0..self.content.len()).filter(|&column| self.content[column].1);
        numeric.filter(|&column| Some(column) != used && !is_harmless(column)).collect()
    }

    pub fn note_on(&self, unused: &[usize], used: usize) -> Option<String> {
        let (used, others) = (self.listed(&[used]), self.listed(unused));
        (!unused.is_empty()).then(|| {
            format!("the readings are in column {used}; the numbers in column {others} are not used (--reading-column)")
        })
    }

    pub fn doubt(&self, candidates: &[usize]) -> Error {
        let listed = self.listed(candidates);
        Error::ambiguous(format!("the readings may be in column {listed}; give --reading-column with a number"))
            .at(self.header.line())
    }

    /// Readings are summed, so they must share one unit.
    pub fn check_units(&self, measured: &[Row]) -> Result<(), Error> {
        let Some(column) = ["unit", "units"].iter().find_map(|name| self.header.column(name)) else { return Ok(()) };
        let unit = |row: &Row| row.get(column).to_lowercase().replace(['µ', 'μ'], "u").replace(' ', "");
        let mut stated = measured.iter().filter(|row| !row.get(column).is_empty());
        let Some(first) = stated.next() else { return Ok(()) };
        let usual = unit(first);
        stated.find(|row| unit(row) != usual).map_or(Ok(()), |row| {
            let (unit, usual) = (excerpt(row.get(column)), excerpt(first.get(column)));
            let cause = format!("the unit is {unit}, but {usual} on line {}; convert them to one", first.line());
            Err(Error::invalid(cause).at(row.line()))
        })
    }

    fn chosen(&self, chosen: &str) -> Result<usize, Error> {
        let named = columns_named(&self.header.cells().collect::<Vec<_>>(), chosen);
        let numbered = column_number(chosen).filter(|&column| column < self.content.len());
        let column = match (numbered, &named[..]) {
            (Some(column), _) => column,
            (None, [column]) => *column,
            (None, []) => {
                let cause = format!("there is no column {} in {}", excerpt(chosen), self.header.excerpt());
                return Err(Error::invalid(cause).at(self.header.line()));
            }
            (None, _) => return Err(self.doubt(&named)),
        };
        if ["round", "query", "size", "items"].contains(&normalized(self.header.get(column)).as_str()) {
            let cause = format!("--reading-column gives column {}, which holds no readings", self.listed(&[column]));
            return Err(Error::invalid(cause).at(self.header.line()));
        }
        Ok(column)
    }

    fn named(&self, fits: impl Fn(&[String]) -> bool) -> Vec<usize> {
        (0..self.header.width()).filter(|&column| fits(&words(self.header.get(column)))).collect()
    }

    fn listed(&self, columns: &[usize]) -> String {
        let name = |&column: &usize| match self.header.get(column) {
            "" => format!("{}", column + 1),
            name => format!("{} ({})", column + 1, excerpt(name)),
        };
        let more = (columns.len() > NAMED).then(|| "others".to_owned());
        columns.iter().take(NAMED).map(name).chain(more).collect::<Vec<_>>().join(" or ")
    }
}

/// The words of a column's name, without its numbers and whatever follows a bracket: `Reading 2 (ng/ul)` has one.
pub(super) fn words(name: &str) -> Vec<String> {
    without_unit(name)
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

fn is_reading(word: &str) -> bool {
    matches!(word, "reading" | "readings")
}

fn is_about_a_reading(words: &[String]) -> bool {
    words.iter().any(|word| names_notes(word) || ANNOTATIONS.contains(&word.as_str()))
}
