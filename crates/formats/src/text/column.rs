//! What the cells of one column have in common.

use std::collections::HashSet;

use super::{Row, looks_numeric, normalized};
use crate::ids::as_number;

/// The rows that show what a column holds.
pub(crate) const SAMPLED_ROWS: usize = 1000;
/// The columns among which ids and weights are looked for, unless a name or a flag points further.
pub(crate) const SAMPLED_COLUMNS: usize = 100;

#[derive(Clone, Copy)]
pub(crate) struct Column<'a> {
    rows: &'a [Row<'a>],
    at: usize,
}

impl<'a> Column<'a> {
    pub fn of(rows: &'a [Row<'a>], at: usize) -> Self {
        Self { rows: &rows[..rows.len().min(SAMPLED_ROWS)], at }
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(move |row| row.get(self.at))
    }

    /// Whether there are cells, and all pass.
    pub fn all(self, test: impl Fn(&str) -> bool) -> bool {
        !self.rows.is_empty() && self.cells().all(test)
    }

    pub fn is_numeric(self) -> bool {
        self.all(looks_numeric)
    }

    pub fn is_whole(self) -> bool {
        self.all(|cell| as_number(cell).is_some())
    }

    /// Numbers that are unlikely to be ids.
    pub fn is_fractional(self) -> bool {
        self.is_numeric() && self.cells().any(is_fraction)
    }

    pub fn is_text(self) -> bool {
        self.all(|cell| !cell.is_empty() && !looks_numeric(cell) && !cell.starts_with('{'))
    }

    pub fn is_distinct(self) -> bool {
        let mut seen = HashSet::new();
        self.cells().all(|cell| seen.insert(cell))
    }

    /// Row numbers, of which a filter may have dropped some.
    pub fn ascends(self) -> bool {
        self.is_whole() && self.cells().map(as_number).is_sorted_by(|a, b| a < b)
    }

    pub fn counts_rows(self) -> bool {
        self.rows.len() > 1 && counts_up(self.cells())
    }

    pub fn overlaps(self, other: Self) -> bool {
        let cells: HashSet<&str> = self.cells().collect();
        other.cells().any(|cell| cells.contains(cell))
    }
}

/// Whether the first cells of all the rows count them.
pub(crate) fn counts_rows(rows: &[Row]) -> bool {
    counts_up(rows.iter().map(|row| row.get(0)))
}

/// Whether the cells are 0, 1, 2, … or 1, 2, 3, …
pub(crate) fn counts_up<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let mut numbers = cells.map(as_number);
    let Some(Some(first @ (0 | 1))) = numbers.next() else { return false };
    numbers.zip(first + 1..).all(|(number, wanted)| number == Some(wanted))
}

pub(crate) fn is_fraction(cell: &str) -> bool {
    cell.contains(['.', ',']) && looks_numeric(cell) && as_number(cell).is_none()
}

/// Whether a cell is a number, or an attempt at one: `~2.5`, `O.5`, `2.5 g`, `ca. 2.5`, `n/a` or `?`.
pub(crate) fn resembles_number(cell: &str) -> bool {
    const FAILED_READINGS: &[&str] = &["nan", "inf", "na", "nd", "null", "none", "missing", "tbd", "div0", ""];
    let is_digit = |c: char| c.is_ascii_digit();
    let after_symbols = cell.trim_start_matches(|c: char| !c.is_alphanumeric());
    let ends_in_number = is_fraction(cell.trim_start_matches(|c: char| !is_digit(c)));
    after_symbols.starts_with(is_digit)
        || ends_in_number
        || looks_numeric(&cell.replace(['O', 'o'], "0").replace(['l', 'I'], "1")) && cell.len() > 1
        || !cell.is_empty() && FAILED_READINGS.contains(&normalized(cell).as_str()) && !"%#".contains(cell)
}

/// A label with each run of digits as one `9`, and each run of letters as one `a`: `S-04` is `a-9`.
pub(crate) fn shape(label: &str) -> Vec<char> {
    let class = |c: char| match c {
        _ if c.is_numeric() => '9',
        _ if c.is_alphabetic() => 'a',
        _ => c,
    };
    let mut shape: Vec<char> = label.chars().map(class).collect();
    shape.dedup();
    shape
}
