//! Telling a list's titles and header from its first entries.

use super::header::Header;
use super::layout::Layout;
use super::{default_names, row_numbers};
use crate::ids::as_number;
use crate::read::network::python;
use crate::read::{ReadOptions, words};
use crate::text::column::{Column, SAMPLED_ROWS, resembles_number, shape};
use crate::text::{Row, looks_numeric};
use crate::{Error, Kind};

/// The most rows that can stand above the entries.
const LONGEST: usize = 20;

/// The rows above the entries.
#[derive(Default)]
pub(super) struct Preamble<'a> {
    pub titles: &'a [Row<'a>],
    pub header: Option<Header<'a>>,
}

impl<'a> Preamble<'a> {
    pub fn of(rows: &'a [Row<'a>], kind: Kind, options: &ReadOptions) -> Result<Self, Error> {
        if options.header == Some(false) || rows.is_empty() {
            return Ok(Self::default());
        }
        let headed = |at: usize| Self { titles: &rows[..at], header: Some(Header::of(rows[at])) };
        let layout = options.columns.as_ref().and_then(|columns| Layout::chosen(columns, kind, None).ok());
        let numbered = |start: usize| row_numbers::count(None, &rows[start.min(rows.len())..], kind);
        let body = Body::of(rows, layout.unwrap_or_else(|| Layout::plain(kind, numbered(0).max(numbered(1)))));
        if let Some(at) = named_header(rows, &body, kind, options) {
            return Ok(headed(at));
        }
        if default_names::head(rows, kind, options)? || heads_numbers(rows, &body) || heads_row_numbers(rows) {
            return Ok(headed(0));
        }
        let mut start = 0;
        while start < LONGEST.min(rows.len() - 1) && !body.holds(start)? {
            start += 1;
        }
        if let Some(last) = start.checked_sub(1).filter(|&last| options.header.is_none() && body.is_mistyped(last)) {
            let cause = format!("{} may be a header, or an entry whose weight is not a number", rows[last].excerpt());
            return Err(Error::ambiguous(format!("{cause}; mend it, or give --header yes")).at(rows[last].line()));
        }
        let heads = |at: usize| {
            let (row, entry) = (rows[at], rows[at + 1]);
            (entry.width()..=entry.padded_width()).contains(&row.width())
        };
        Ok(match start.checked_sub(1) {
            Some(last) if heads(last) => headed(last),
            // A line of counts names no column.
            _ if options.header == Some(true) && rows[start].cells().all(looks_numeric) => {
                Self { titles: &rows[..=start], header: None }
            }
            _ if options.header == Some(true) => headed(start),
            _ => Self { titles: &rows[..start], header: None },
        })
    }

    pub fn rows(&self) -> usize {
        self.titles.len() + usize::from(self.header.is_some())
    }
}

/// Whether the first row is words alone, above a first column of whole numbers.
fn heads_numbers(rows: &[Row], body: &Body) -> bool {
    let (first, below) = (rows[0], &rows[1..]);
    let is_word = |cell: &str| !cell.is_empty() && !resembles_number(cell);
    below.len() > 1
        && first.width() == below[0].width()
        && !first.is_spaced()
        && first.cells().all(is_word)
        && Column::of(below, 0).is_whole()
        && !body.recurs(0)
}

/// Whether the first row names all columns but the first, which numbers the rows.
fn heads_row_numbers(rows: &[Row]) -> bool {
    let (first, numbers) = (rows[0], Column::of(&rows[1..], 0));
    // pandas calls a column with no name `0`.
    let is_name = |cell: &str| cell == "0" || !cell.is_empty() && !resembles_number(cell);
    first.get(0).is_empty()
        && first.width() > 2
        && first.cells().skip(1).all(is_name)
        && numbers.is_whole()
        && numbers.is_distinct()
}

/// The row that has the user's column names, or usual ones.
fn named_header(rows: &[Row], body: &Body, kind: Kind, options: &ReadOptions) -> Option<usize> {
    let top = &rows[..rows.len().min(LONGEST)];
    let chosen = options.columns.iter().flat_map(|columns| &columns.0).filter(|name| name.parse::<usize>().is_err());
    let chosen: Vec<&String> = chosen.collect();
    let has_chosen = |row: &Row| {
        !chosen.is_empty() && !python::has_dictionary(row) && chosen.iter().all(|name| row.column(name).is_some())
    };
    if let Some(at) = top.iter().position(has_chosen) {
        return Some(at);
    }
    let names_columns = |at: usize| {
        let (row, below) = (rows[at], rows.get(at + 1));
        let header = Header::of(row);
        let weighs = header.weight_column().is_some()
            && (row.width() > kind.id_columns() || row.column("weight").is_some() && below.is_some())
            && below.is_none_or(|below| below.cells().any(looks_numeric));
        // `u v` may be an edge of a list without weights, and then its ids come again.
        let identifies = header.id_columns(kind, 0).is_some() && !body.recurs(at);
        (weighs || identifies) && !row.cells().any(|cell| looks_numeric(cell) || cell.starts_with('{'))
    };
    let as_wide = |at: usize, other: usize| rows[other].width() >= rows[at].width();
    // What looks like an entry ends the search: a later header is a fault, and is reported as one.
    let belongs = |above: usize| above >= 2 || body.recurs(above) || as_number(rows[above].get(0)).is_some();
    let follows_entry =
        |at: usize| (0..at).any(|above| as_wide(at, above) && body.is_surely_entry(above) && belongs(above));
    // A title may use a header's words; the header is then the last of them.
    let first = (0..top.len()).find(|&at| names_columns(at) && !follows_entry(at))?;
    (first..top.len()).take_while(|&at| !body.is_surely_entry(at) || at == first).filter(|&at| names_columns(at)).last()
}

/// What the later rows have in common.
struct Body<'a> {
    rows: &'a [Row<'a>],
    layout: Layout,
    numbered: bool,
    weighted: bool,
}

impl<'a> Body<'a> {
    fn of(rows: &'a [Row<'a>], layout: Layout) -> Self {
        let rows = &rows[..rows.len().min(SAMPLED_ROWS)];
        let later = &rows[LONGEST.min(rows.len() / 2)..];
        let numbered = later.iter().all(|row| layout.ids(row).iter().all(|id| as_number(id).is_some()));
        let weighted = later.iter().filter(|row| looks_numeric(layout.weight(row))).count() * 2 >= later.len();
        Self { rows, layout, numbered, weighted }
    }

    /// Whether another row uses one of this row's ids.
    fn recurs(&self, at: usize) -> bool {
        let ids = self.layout.ids(&self.rows[at]);
        let shares = |row: &Row| {
            self.layout.ids(row).iter().any(|id| !id.is_empty() && ids.contains(id))
                && !row.cells().eq(self.rows[at].cells())
        };
        self.rows[at + 1..].iter().any(shares)
    }

    fn is_surely_entry(&self, at: usize) -> bool {
        let row = &self.rows[at];
        let numbered = self.layout.ids(row).iter().all(|id| as_number(id).is_some());
        let weighted = looks_numeric(self.layout.weight(row));
        numbered
            || !self.numbered
                && if self.weighted {
                    weighted
                } else {
                    self.layout.weight(row).is_empty() && row.width() > self.layout.v
                }
    }

    /// Whether a row that is no entry has an attempt at a weight, or an id like those below it.
    fn is_mistyped(&self, at: usize) -> bool {
        let (row, below) = (&self.rows[at], &self.rows[at + 1..]);
        let (id, weight) = (row.get(self.layout.u), self.layout.weight(row));
        let pattern = shape(id);
        let is_like_the_ids =
            pattern.contains(&'9') && Column::of(below, self.layout.u).all(|other| shape(other) == pattern);
        let is_row = !weight.is_empty() && row.width() <= below[0].padded_width();
        is_row
            && !words::heads_items(id)
            && !words::is_unnamed(id)
            && (resembles_number(weight) && self.weighted || is_like_the_ids)
    }

    /// Whether a row is an entry, be it a faulty one.
    fn holds(&self, at: usize) -> Result<bool, Error> {
        let row = &self.rows[at];
        let (ids, weight) = (self.layout.ids(row), self.layout.weight(row));
        if ids.iter().any(|id| id.is_empty()) {
            return Ok(row.cells().all(looks_numeric) || looks_numeric(weight));
        }
        if as_number(ids[0]).is_some() && row.cells().skip(1).take(2).filter(|cell| !looks_numeric(cell)).count() < 2 {
            return Ok(true);
        }
        let as_wide = self.rows.last().is_some_and(|last| last.padded_width() == row.padded_width());
        if self.numbered {
            let fits = as_wide && (looks_numeric(weight) || !self.weighted && weight.is_empty());
            let fits = fits && (self.weighted || as_number(ids[1]).is_some());
            if fits && !self.recurs(at) && self.rows.len() > 3 {
                return Err(title_or_entry(row));
            }
            return Ok(self.recurs(at) || fits);
        }
        let set_apart = at == 0
            && self.rows.len() > 2
            && self.rows[1].line() > row.line() + 1
            && self.rows.windows(2).skip(1).all(|pair| pair[1].line() == pair[0].line() + 1);
        if set_apart && as_wide && row.is_spaced() && self.layout.u != self.layout.v && !self.recurs(at) {
            return Err(title_or_entry(row));
        }
        let failed_reading =
            ["nan", "inf", "-inf", "na", "n/a", "#n/a", "null"].contains(&weight.to_lowercase().as_str());
        Ok(looks_numeric(weight)
            || failed_reading
            || self.recurs(at)
            || as_wide && (weight.is_empty() || !self.weighted))
    }
}

fn title_or_entry(row: &Row) -> Error {
    let cause = format!("{} may be a title or an entry; put # before a title, or give --header no", row.excerpt());
    Error::ambiguous(cause).at(row.line())
}
