//! What each column of a table of readings is for.

use std::collections::HashSet;

use super::bits::{self, flag, level};
use super::grid::Grid;
use crate::error::excerpt;
use crate::terms::set_cells::names_sets;
use crate::text::column::counts_rows;
use crate::text::{column_number, is_missing, looks_numeric, names_notes, normalized, only_column, without_unit};
use crate::{Error, ReadOptions};

/// Names are compared as [`normalized`] leaves them, without a unit.
const READING_NAMES: &[&str] =
    &["reading", "readings", "value", "y", "response", "score", "result", "output", "outcome", "target", "fitness"];
const INDEX_NAMES: &[&str] = &["", "unnamed0", "unnamed01", "index", "id", "row", "run", "sample", "query"];
/// These say how or when a reading was taken, or how good it is, and leave the set and the reading as they are.
const HARMLESS_NAMES: &[&str] = &[
    "round",
    "size",
    "replicate",
    "rep",
    "repeat",
    "seed",
    "well",
    "date",
    "timestamp",
    "error",
    "sd",
    "std",
    "se",
    "replaced",
];

pub(super) struct Roles {
    pub reading: usize,
    pub sets: Sets,
}

/// Where the sets stand.
pub(super) enum Sets {
    /// A column for each item.
    Flags(Vec<usize>),
    /// The members in one cell.
    Cells(usize),
    /// The same, as springscale's worksheets spell them.
    Worksheet(usize),
    /// A digit for each item, in one cell.
    BitStrings(usize),
    /// Nowhere: row `k` is for the set of the 1-bits of `k`.
    Counted,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Empty,
    Flags,
    BitStrings,
    Numbers,
    Text,
}

struct Columns<'g, 'a> {
    grid: &'g Grid<'a>,
    kinds: Vec<Kind>,
}

impl Roles {
    /// Unless the `options` choose, each column must have a use or be known to be harmless.
    pub fn of(grid: &Grid, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Self, Error> {
        let columns = Columns { grid, kinds: (0..grid.width).map(|column| Kind::of(grid, column)).collect() };
        let chosen = options.columns.iter().flat_map(|columns| &columns.0).map(|word| columns.chosen(word));
        let chosen: Vec<usize> = chosen.collect::<Result<_, _>>()?;
        let roles = match chosen[..] {
            [] => columns.with_reading(columns.reading()?),
            [reading] => columns.with_reading(reading),
            [sets, reading] if sets != reading => Self { reading, sets: columns.sets_in(sets) },
            _ => {
                return Err(Error::invalid(
                    "for readings --columns takes different columns, as READING or SETS,READING",
                ));
            }
        };
        let unused: Vec<usize> =
            (0..grid.width).filter(|&column| !roles.uses(column) && !columns.is_silent(column)).collect();
        for &column in &unused {
            columns.check_unused(column, &roles, chosen.len())?;
        }
        if !unused.is_empty() {
            const NAMED: usize = 8;
            let titles: Vec<String> = unused.iter().take(NAMED).map(|&column| grid.title(column)).collect();
            notes.push(format!("not used: {}{}", titles.join(", "), if unused.len() > NAMED { ", …" } else { "" }));
        }
        if chosen.is_empty() && grid.width > 1 && !columns.is_named(roles.reading, READING_NAMES) {
            notes.push(format!("the readings are in {}; --columns chooses another", grid.title(roles.reading)));
        }
        Ok(roles)
    }

    /// Whether each row says what its set is, so that rows can be left out.
    pub fn lists_sets(&self) -> bool {
        !matches!(self.sets, Sets::Counted)
    }

    fn uses(&self, column: usize) -> bool {
        column == self.reading
            || match &self.sets {
                Sets::Flags(columns) => columns.binary_search(&column).is_ok(),
                Sets::Cells(sets) | Sets::Worksheet(sets) | Sets::BitStrings(sets) => column == *sets,
                Sets::Counted => false,
            }
    }
}

impl Kind {
    fn of(grid: &Grid, column: usize) -> Self {
        let cells = grid.cells(column).filter(|cell| !is_missing(cell));
        let has_level = |wanted| cells.clone().any(|cell| level(cell) == Some(wanted));
        match cells.clone().count() {
            0 => Self::Empty,
            // With -1, 0 and 1 there are three levels, or these are readings.
            _ if cells.clone().all(|cell| flag(cell).is_some()) && !(has_level(-1) && has_level(0)) => Self::Flags,
            _ if bits::are_strings(cells.clone()) => Self::BitStrings,
            count if cells.filter(|cell| looks_numeric(cell)).count() * 2 > count => Self::Numbers,
            _ => Self::Text,
        }
    }
}

impl Columns<'_, '_> {
    fn all(&self) -> std::ops::Range<usize> {
        0..self.grid.width
    }

    fn is_named(&self, column: usize, names: &[&str]) -> bool {
        let name = self.grid.name(column);
        self.grid.header_line.is_some() && names.contains(&normalized(without_unit(name)).as_str())
    }

    fn named(&self, name: &str) -> Option<usize> {
        self.all().find(|&column| self.is_named(column, &[name]))
    }

    /// A header's name wins over a number counted from 1, since pandas names columns with numbers.
    fn chosen(&self, word: &str) -> Result<usize, Error> {
        let numbered = || column_number(word).filter(|column| self.all().contains(column));
        let column = only_column(&self.grid.names, word)?.or_else(numbered);
        column.ok_or_else(|| Error::invalid(format!("there is no column {}", excerpt(word))))
    }

    fn is_worksheet(&self) -> bool {
        let has_codes = self.named("code").is_some_and(|code| self.kinds[code] == Kind::Text);
        has_codes && ["query", "items"].iter().all(|name| self.named(name).is_some())
    }

    /// Whether a column numbers or names the rows.
    fn is_index(&self, column: usize) -> bool {
        let counts = column == 0 && self.grid.rows.len() > 2 && self.grid.width > 1 && counts_rows(&self.grid.rows);
        let is_unnamed_first = column == 0 && self.grid.name(0).is_empty();
        let is_named = self.is_named(column, INDEX_NAMES)
            && (is_unnamed_first || self.kinds[column] != Kind::Flags && !self.grid.name(column).is_empty());
        is_named || counts && !self.is_named(column, READING_NAMES)
    }

    /// Whether leaving a column out is not worth a note.
    fn is_silent(&self, column: usize) -> bool {
        let is_ours = || self.is_named(column, &["round", "query", "code", "size", "replaced"]) && self.is_worksheet();
        self.kinds[column] == Kind::Empty || self.is_index(column) || is_ours()
    }

    fn is_harmless(&self, column: usize) -> bool {
        self.is_named(column, HARMLESS_NAMES) || names_notes(self.grid.name(column))
    }

    fn is_constant(&self, column: usize) -> bool {
        self.grid.cells(column).all(|cell| cell == self.grid.rows[0].get(column))
    }

    /// The line and the cell that keep a column from being an item's, if nearly all others say yes or no.
    fn odd_flag(&self, column: usize) -> Option<(usize, &str)> {
        let odd: Vec<_> = self.grid.rows.iter().filter(|row| flag(row.get(column)).is_none()).collect();
        let row = odd.first().filter(|_| odd.len() * 4 <= self.grid.rows.len() && !self.is_harmless(column))?;
        Some((row.line(), row.get(column)))
    }

    fn reading(&self) -> Result<usize, Error> {
        let free = || self.all().filter(|&column| !self.is_index(column) && !names_sets(self.grid.name(column)));
        let numeric = || free().filter(|&column| self.kinds[column] == Kind::Numbers);
        let is_named = |column: &usize| self.is_named(*column, READING_NAMES);
        let candidates: [Vec<usize>; 5] = [
            numeric().filter(is_named).collect(),
            free().filter(is_named).collect(),
            numeric().filter(|&column| !self.is_harmless(column) && self.odd_flag(column).is_none()).collect(),
            numeric().filter(|&column| self.odd_flag(column).is_none()).collect(),
            self.all().filter(|_| self.grid.width == 1).collect(),
        ];
        let cause = match candidates.iter().find(|columns| !columns.is_empty()).map(Vec::as_slice) {
            Some(&[only]) => return Ok(only),
            Some(&[one, other, ..]) => {
                format!("both {} and {} may hold the readings", self.grid.title(one), self.grid.title(other))
            }
            _ => "no column stands out as the readings".to_owned(),
        };
        let line = self.grid.header_line.unwrap_or(self.grid.rows[0].line());
        Err(Error::ambiguous(format!("{cause}; give --columns READING or --columns SETS,READING, by name or number"))
            .at(line))
    }

    fn with_reading(&self, reading: usize) -> Roles {
        let others = || self.all().filter(|&column| column != reading);
        let free = || others().filter(|&column| !self.is_index(column));
        let is_item = |&column: &usize| {
            self.kinds[column] == Kind::Flags && !(self.is_harmless(column) && self.is_constant(column))
        };
        let items: Vec<usize> = free().filter(is_item).collect();
        let is_spelled = |&column: &usize| matches!(self.kinds[column], Kind::Text | Kind::BitStrings);
        let sets = match self.named("items").filter(|_| self.is_worksheet()) {
            None if items.iter().any(|&column| !self.is_harmless(column)) => {
                return Roles { reading, sets: Sets::Flags(items) };
            }
            ours => ours
                .or_else(|| free().find(|&column| names_sets(self.grid.name(column))))
                .or_else(|| free().find(|&column| self.kinds[column] == Kind::BitStrings))
                .or_else(|| free().find(|&column| self.kinds[column] != Kind::Empty && !self.is_harmless(column)))
                .or_else(|| others().filter(|&column| self.is_index(column)).find(is_spelled)),
        };
        Roles { reading, sets: sets.map_or(Sets::Counted, |column| self.sets_in(column)) }
    }

    fn sets_in(&self, column: usize) -> Sets {
        match self.kinds[column] {
            _ if self.is_worksheet() => Sets::Worksheet(column),
            Kind::BitStrings => Sets::BitStrings(column),
            _ => Sets::Cells(column),
        }
    }

    /// `chosen` is the number of columns that the user named.
    fn check_unused(&self, column: usize, roles: &Roles, chosen: usize) -> Result<(), Error> {
        let (title, beside_items) = (self.grid.title(column), matches!(roles.sets, Sets::Flags(_)));
        if let Some((line, cell)) = self.odd_flag(column).filter(|_| beside_items) {
            return Err(not_a_flag(cell, &title).at(line));
        }
        let are_row_names = || {
            let is_text = self.kinds[column] == Kind::Text && !names_sets(self.grid.name(column));
            beside_items && is_text && self.grid.cells(column).collect::<HashSet<_>>().len() == self.grid.rows.len()
        };
        let is_settled = chosen > usize::from(!beside_items && !matches!(roles.sets, Sets::Worksheet(_)));
        if is_settled
            || self.is_harmless(column)
            || self.is_constant(column) && self.grid.rows.len() > 1
            || are_row_names()
        {
            return Ok(());
        }
        let cause = format!(
            "{title} is neither an item's 0s and 1s nor the readings in {}; to leave it out give --columns {}",
            self.grid.title(roles.reading),
            if beside_items { "READING" } else { "SETS,READING" }
        );
        Err(Error::ambiguous(cause).at(self.grid.header_line.unwrap_or(self.grid.rows[0].line())))
    }
}

pub(super) fn not_a_flag(cell: &str, title: &str) -> Error {
    let cell = if cell.is_empty() { "an empty cell".to_owned() } else { excerpt(cell) };
    Error::invalid(format!("{cell} in {title} does not say whether the item is in the set; write 0 or 1"))
}
