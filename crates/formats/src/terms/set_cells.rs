//! Sets that stand in one cell each, as worksheets, Python, R and people spell them.

use std::collections::HashSet;

use crate::error::excerpt;
use crate::text::{Delimiter, Row, Table, TextOptions, looks_numeric, normalized};
use crate::{Error, ReadOptions};

/// Headers of a column of sets, as [`normalized`] leaves them.
const SET_NAMES: &[&str] = &[
    "ids",
    "items",
    "set",
    "sets",
    "subset",
    "members",
    "coalition",
    "term",
    "terms",
    "nodes",
    "vertices",
    "hyperedge",
    "features",
    "variables",
    "players",
    "mutations",
    "pool",
    "interaction",
    "combination",
];
const CONSTRUCTORS: &[&str] = &["frozenset", "set", "c", "list", "tuple", "array", "character", "integer", "numeric"];
/// Whole cells that stand for the set with no item.
const EMPTY: &[&str] = &["", "-", "∅", "(Intercept)", "character(0)", "integer(0)", "numeric(0)", "NULL"];
/// The first of these that a column holds separates its members.
const SURE_SEPARATORS: [char; 3] = [',', ';', '|'];
/// These stand inside names too.
pub(super) const LIKELY_SEPARATORS: [char; 5] = ['+', ':', '*', '&', ' '];

pub(crate) fn names_sets(header: &str) -> bool {
    SET_NAMES.contains(&normalized(header).as_str())
}

/// Splits a table whose cells may hold sets. `is_header` is that of [`Table::with_corner`].
pub(crate) fn split_table(
    text: &str,
    options: &ReadOptions,
    is_header: impl Fn(&Row, &[Row]) -> bool,
) -> Result<Table, Error> {
    let table = evenly_split(text, &options.text)?;
    if options.header == Some(false) { Ok(table) } else { table.with_corner(is_header) }
}

/// The separator of a set's members can pass for the delimiter. So where spaces split the rows, or they come out
/// uneven, a delimiter that gives them all the same columns is preferred.
fn evenly_split(text: &str, options: &TextOptions) -> Result<Table, Error> {
    /// Titles and headers stand among this many rows.
    const OPENING: usize = 20;
    let is_even = |table: &Table| {
        let rows: Vec<Row> = table.rows().collect();
        let body = &rows[OPENING.min(rows.len() / 2)..];
        let width = body.first().map_or(0, Row::padded_width);
        width > 1 && body.iter().all(|row| row.padded_width() == width)
    };
    let detected = Table::parse(text, options)?;
    let (delimiter, fits) = (detected.delimiter(), is_even(&detected));
    if options.delimiter.is_some() || fits && delimiter != Delimiter::Space || delimiter == Delimiter::Tab {
        return Ok(detected);
    }
    let others = [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Comma].into_iter();
    let tables = others.filter(|other| *other != delimiter && text.contains(other.as_char()));
    let mut tables = tables.filter_map(|other| Table::parse(text, &options.with_delimiter(other)).ok());
    // Without a header, the commas of an even table may all be decimal marks.
    let is_headed = |table: &Table| {
        let is_word = |cell: &str| !cell.split(' ').any(looks_numeric);
        table.rows().take(OPENING).any(|row| row.width() > 1 && row.cells().all(is_word))
    };
    let even =
        tables.find(|table| is_even(table) && (!fits && table.delimiter() != Delimiter::Comma || is_headed(table)));
    Ok(even.unwrap_or(detected))
}

/// Splits the cells of one column, which together settle what separates the members.
#[derive(Clone, Copy)]
pub(crate) struct SetCells {
    separator: char,
    /// In a worksheet, brackets and single quotes belong to the labels.
    is_worksheet: bool,
}

impl SetCells {
    pub const WORKSHEET: Self = Self { separator: ' ', is_worksheet: true };

    pub fn of(cells: &[&str]) -> Self {
        let with = |separator| Self { separator, is_worksheet: false };
        let splits = |reader: &Self| {
            let several = |cell: &&str| reader.members(cell).is_ok_and(|members| members.len() > 1);
            cells.iter().filter(|cell| cell.contains(reader.separator)).any(several)
        };
        // A wrong separator glues parts of members together, and so finds more different ones.
        let different = |reader: &Self| {
            let members: Result<Vec<_>, _> = cells.iter().map(|cell| reader.members(cell)).collect();
            members.map_or(usize::MAX, |members| members.iter().flatten().collect::<HashSet<_>>().len())
        };
        let likely = || LIKELY_SEPARATORS.map(with).into_iter().filter(splits).min_by_key(different);
        SURE_SEPARATORS.map(with).into_iter().find(splits).or_else(likely).unwrap_or(with(','))
    }

    /// The members of one cell, without their quotes.
    pub fn members(&self, cell: &str) -> Result<Vec<String>, Error> {
        let fault = |cause: &str| Error::invalid(format!("the set {} {cause}", excerpt(cell)));
        let mut rest = if self.is_worksheet { cell } else { unwrapped(cell) };
        let separates = |c: char| c == self.separator || self.separator == ' ' && c.is_whitespace();
        let mut members = Vec::new();
        while !rest.is_empty() {
            let quote = rest.chars().next().filter(|&c| c == '"' || c == '\'' && !self.is_worksheet);
            let (member, after) = match quote {
                Some(quote) => quoted_member(rest, quote).ok_or_else(|| fault("has a quote that is never closed"))?,
                None => {
                    let (member, after) = rest.split_at(rest.find(separates).unwrap_or(rest.len()));
                    (without_numpy_type(member.trim_end()).to_owned(), after)
                }
            };
            if member.is_empty() {
                return Err(fault("has an empty member"));
            }
            if !self.is_worksheet && quote.is_none() && matches!(member.as_str(), "..." | "…") {
                return Err(fault("was cut short when it was printed"));
            }
            members.push(member);
            rest = after.trim_start();
            rest = rest.strip_prefix(self.separator).unwrap_or(rest).trim_start();
        }
        Ok(members)
    }
}

/// Whether a cell is spelled as Python or R prints a collection.
pub(crate) fn is_bracketed(cell: &str) -> bool {
    inside_brackets(cell).is_some()
}

fn inside_brackets(cell: &str) -> Option<&str> {
    let called = CONSTRUCTORS.iter().find_map(|name| cell.strip_prefix(name).filter(|rest| rest.starts_with('(')));
    let inside = |(open, close): (char, char)| called.unwrap_or(cell).strip_prefix(open)?.strip_suffix(close);
    [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find_map(inside).map(str::trim)
}

/// What stands inside `frozenset({…})`, `[…]` and the like.
fn unwrapped(cell: &str) -> &str {
    if EMPTY.contains(&cell) {
        return "";
    }
    let inner = inside_brackets(cell);
    let is_call = cell.starts_with(char::is_alphabetic);
    inner.filter(|_| is_call).and_then(inside_brackets).or(inner).unwrap_or(cell)
}

/// The text between the quote that `text` starts with and its match, and what follows. A doubled quote is one.
fn quoted_member(text: &str, quote: char) -> Option<(String, &str)> {
    let (mut member, mut rest) = (String::new(), &text[1..]);
    loop {
        let (part, after) = rest.split_once(quote)?;
        member += part;
        let Some(more) = after.strip_prefix(quote) else { return Some((member, after)) };
        member.push(quote);
        rest = more;
    }
}

/// `3` from `np.int64(3)`, which is how a list prints NumPy's scalars.
fn without_numpy_type(member: &str) -> &str {
    let Some(typed) = member.strip_prefix("np.") else { return member };
    let called = typed.split_once('(').and_then(|(_, rest)| rest.strip_suffix(')'));
    called.map(|value| value.trim_matches('\'')).or(typed.strip_suffix('_')).unwrap_or(member)
}
