//! The names of a list's columns.

use crate::Kind;
use crate::read::column::Column;
use crate::read::words::{self, COIN_NAMES, END_NAMES, END_NOUNS, WEIGHT_NAMES};
use crate::text::{Delimiter, Row, find_column, looks_numeric, normalized};

#[derive(Clone)]
pub(super) struct Header<'a> {
    pub names: Vec<&'a str>,
    pub row: Row<'a>,
}

impl<'a> Header<'a> {
    pub fn of(row: Row<'a>) -> Self {
        Self { names: row.cells().collect(), row }
    }

    /// R's `write.table` gives no name to its first column, that of the row names.
    pub fn above_row_names(row: Row<'a>, below: &[Row], kind: Kind) -> Option<Self> {
        let header = Self { names: [""].into_iter().chain(row.cells()).collect(), row };
        let (first, second) = (Column::of(below, 0), Column::of(below, 1));
        let fits =
            !row.cells().any(looks_numeric) && below.iter().all(|it| it.padded_width() == row.padded_width() + 1);
        // Otherwise the last column may be the one without a name, or a decimal comma may have split a weight.
        let is_sure =
            below.first()?.starts_quoted() && row.starts_quoted() && (first.is_whole() || kind == Kind::Coins)
                || first.counts_rows() && second.is_text() && row.width() >= kind.id_columns()
                || row.delimiter() != Delimiter::Comma
                    && first.counts_rows()
                    && header.weight_column() == Some(row.width())
                    && row.width() > kind.id_columns();
        (fits && first.is_distinct() && is_sure).then_some(header)
    }

    /// A comment with a name for each of `width` columns, as numpy's `savetxt` and SNAP write it.
    pub fn in_comment(row: Row<'a>, width: usize) -> Option<Self> {
        let comment = row.comment()?.trim_start_matches(['#', '%']);
        let split = |separator: char| comment.split(separator).map(|name| name.trim().trim_matches('"')).collect();
        let splits =
            [row.delimiter().as_char(), ',', '\t'].into_iter().filter(|&separator| separator != ' ').map(split);
        let mut splits = splits.chain([comment.split_whitespace().collect::<Vec<_>>()]);
        let names = splits.find(|names| names.len() == width)?;
        (!names.iter().any(|name| looks_numeric(name))).then_some(Self { names, row })
    }

    pub fn name(&self, column: usize) -> &'a str {
        self.names.get(column).copied().unwrap_or_default()
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        find_column(&self.names, name)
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
