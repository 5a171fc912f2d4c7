//! The names of a list's columns.

use crate::Kind;
use crate::read::words::{self, COIN_NAMES, END_NAMES, END_NOUNS, WEIGHT_NAMES};
use crate::text::column::Column;
use crate::text::{Delimiter, Row, columns_named, looks_numeric, normalized};

/// In a comment, a longer name is part of a sentence.
const MOST_WORDS: usize = 3;

#[derive(Clone)]
pub(super) struct Header<'a> {
    pub names: Vec<&'a str>,
    pub row: Row<'a>,
}

impl<'a> Header<'a> {
    pub fn of(row: Row<'a>) -> Self {
        Self { names: row.cells().collect(), row }
    }

    /// Whether a row that is one cell short names the columns after the row numbers.
    pub fn follows_row_numbers(row: &Row<'a>, below: &[Row], kind: Kind) -> bool {
        let ends_in_weight = Self::of(*row).weight_column() == Some(row.width() - 1) && row.width() > kind.id_columns();
        !row.cells().any(looks_numeric)
            && Column::of(below, 0).counts_rows()
            && (Column::of(below, 1).is_text() && row.width() >= kind.id_columns()
                || row.delimiter() != Delimiter::Comma && ends_in_weight)
    }

    /// A comment with a name for each of `width` columns, as numpy's `savetxt` and SNAP write it.
    pub fn in_comment(row: Row<'a>, width: usize) -> Option<Self> {
        let comment = row.comment()?.trim_start_matches(['#', '%']);
        let split = |separator: char| comment.split(separator).map(|name| name.trim().trim_matches('"')).collect();
        let splits =
            [row.delimiter().as_char(), ',', '\t'].into_iter().filter(|&separator| separator != ' ').map(split);
        let mut splits = splits.chain([comment.split_whitespace().collect::<Vec<_>>()]);
        let names = splits.find(|names| names.len() == width)?;
        let is_phrase = |name: &str| name.split_whitespace().count() > MOST_WORDS;
        (!names.iter().any(|name| looks_numeric(name) || is_phrase(name))).then_some(Self { names, row })
    }

    pub fn name(&self, column: usize) -> &'a str {
        self.names.get(column).copied().unwrap_or_default()
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        columns_named(&self.names, name).first().copied()
    }

    /// The number of columns, with the unnamed ones at the end.
    pub fn padded_width(&self) -> usize {
        self.names.len().max(if self.row.comment().is_some() { 0 } else { self.row.padded_width() })
    }

    pub fn weight_column(&self) -> Option<usize> {
        let with_unit = || self.names.iter().position(|name| name.to_lowercase().starts_with("weight ("));
        WEIGHT_NAMES.iter().find_map(|name| self.column(name)).or_else(with_unit)
    }

    /// The id columns, if they have usual names and stand at `first` or after it.
    pub fn id_columns(&self, kind: Kind, first: usize) -> Option<(usize, usize)> {
        let names: Vec<String> = self.names.iter().map(|name| normalized(name)).collect();
        let find = |name: &str| (first..names.len()).find(|&column| names[column] == name);
        if kind == Kind::Coins {
            return COIN_NAMES.iter().find_map(|name| find(name)).map(|column| (column, column));
        }
        let both = |u: &str, v: &str| find(u).zip(find(v));
        let qualified = |noun: &&str| {
            let before =
                [("from", "to"), ("source", "target")].map(|(u, v)| (format!("{u}{noun}"), format!("{v}{noun}")));
            let after = [("1", "2"), ("a", "b")].map(|(u, v)| (format!("{noun}{u}"), format!("{noun}{v}")));
            before.iter().chain(&after).find_map(|(u, v)| both(u, v))
        };
        END_NAMES.iter().find_map(|(u, v)| both(u, v)).or_else(|| END_NOUNS.iter().find_map(qualified))
    }

    /// Whether every name is a usual one, so that the row is no sentence.
    pub fn is_familiar(&self, kind: Kind) -> bool {
        let ids = self.id_columns(kind, 0);
        let is_usual = |(column, name): (usize, &&str)| {
            ids.is_some_and(|(u, v)| column == u || column == v)
                || kind == Kind::Coins && words::heads_items(name)
                || words::is_quantity(name)
                || words::is_remark(name)
                || words::is_row_number(name)
        };
        self.names.iter().enumerate().all(is_usual)
    }
}
