//! Telling the columns that only number a list's rows from its ids.

use super::header::Header;
use crate::Kind;
use crate::read::words;
use crate::text::column::{Column, SAMPLED_COLUMNS};
use crate::text::{Row, normalized};

/// A table that was saved, read and saved again gains one each time.
const MOST: usize = 3;

/// How many columns at the left number the rows.
pub(super) fn count(header: Option<&Header>, rows: &[Row], kind: Kind) -> usize {
    let width = header.map_or(rows.first().map_or(0, Row::width), |header| header.names.len());
    let weight = header.and_then(Header::weight_column);
    let table = Columns { header, rows, kind, weight, width: width.min(SAMPLED_COLUMNS) };
    (0..MOST).take_while(|&at| table.numbers_rows(at)).count()
}

struct Columns<'a> {
    header: Option<&'a Header<'a>>,
    rows: &'a [Row<'a>],
    kind: Kind,
    weight: Option<usize>,
    width: usize,
}

impl<'a> Columns<'a> {
    fn name(&self, at: usize) -> &'a str {
        self.header.map_or("", |header| header.name(at))
    }

    fn column(&self, at: usize) -> Column<'a> {
        Column::of(self.rows, at)
    }

    fn numbers_rows(&self, at: usize) -> bool {
        // A stacked matrix has two columns of row names, which are the ids.
        if self.kind == Kind::Graph && self.header.is_some() && self.width == 3 && self.name(1).is_empty() {
            return false;
        }
        // The columns that would then be the ids.
        let free = (at + 1..self.width).filter(|&column| Some(column) != self.weight);
        let ids: Vec<usize> = free.take(self.kind.id_columns()).collect();
        let may_identify = |&column: &usize| {
            let name = self.name(column);
            let is_other = words::is_quantity(name) || words::is_remark(name) && !words::is_identifier(name);
            !self.column(column).is_fractional()
                && !self.column(column).all(|cell| cell.starts_with('{'))
                && (name.is_empty() || !is_other)
        };
        if ids.len() < self.kind.id_columns() || !ids.iter().all(may_identify) || Some(at) == self.weight {
            return false;
        }
        let (first, last) = (ids[0], ids[ids.len() - 1]);
        let weighs = |column: usize| {
            self.column(column).is_numeric() && (self.name(column).is_empty() || !words::is_remark(self.name(column)))
        };
        let weight = self.weight.or_else(|| (last + 1..self.width).find(|&column| weighs(column)));
        let (own, texts) = (self.column(at), ids.iter().all(|&column| self.column(column).is_text()));

        if self.is_named_so(at) && (own.is_whole() || texts || words::names_the_edge(self.name(at))) {
            // Coins in a column called `index` may be followed by their weights.
            let is_vector = self.name(at).is_empty() && own.counts_rows() && self.column(first).is_distinct();
            return self.kind == Kind::Graph
                || weight.map_or(texts || is_vector && self.name(first) != "0", |weight| weight > first);
        }
        own.counts_rows()
            && match self.kind {
                Kind::Coins => texts && weight.is_some_and(|weight| weight > first) && !self.names_coins(at),
                Kind::Graph => texts || self.are_twins(first, last) || self.are_linked(at, [first, last], weight),
            }
    }

    fn is_named_so(&self, at: usize) -> bool {
        let name = self.name(at);
        let counts_edges = self.kind == Kind::Graph && normalized(name) == "id" && self.column(at).counts_rows();
        // `X` is R's name for the row names, unless `Y` follows.
        self.header.is_some() && (words::is_row_number(name) && self.name(at + 1) != "Y" || counts_edges)
    }

    fn names_coins(&self, at: usize) -> bool {
        words::heads_items(self.name(at))
    }

    /// Such as `a` and `b`, or `team1` and `team2`, after a name of another form.
    fn are_twins(&self, u: usize, v: usize) -> bool {
        let split = |column: usize| {
            let mut stem = normalized(self.name(column));
            stem.pop().map(|last| (stem, u32::from(last)))
        };
        let follows = |a, b| split(a).is_some_and(|(stem, last)| split(b) == Some((stem, last + 1)));
        follows(u, v) && !follows(u - 1, u)
    }

    /// Whether two columns share vertices, and the plain reading of the one before them leaves something unexplained.
    fn are_linked(&self, at: usize, [u, v]: [usize; 2], weight: Option<usize>) -> bool {
        let drops_weights =
            weight.is_some_and(|weight| words::is_quantity(self.name(weight)) || self.column(weight).is_fractional());
        let stands_apart = self.header.is_some() && !self.column(at).overlaps(self.column(u));
        self.column(u).overlaps(self.column(v)) && (drops_weights || stands_apart) || drops_weights && stands_apart
    }
}
