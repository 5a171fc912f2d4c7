//! Tables whose cells are weights: an adjacency matrix, and for coins a vector or a plate grid.

use std::collections::{HashMap, HashSet};

use super::header::Header;
use crate::error::counted;
use crate::read::ReadOptions;
use crate::read::draft::Draft;
use crate::read::words;
use crate::text::column::{Column, counts_up, is_fraction};
use crate::text::{Row, Table, looks_numeric, normalized};
use crate::{Error, Ids, Kind};

/// Cells with optional labels above and to the left.
pub(super) struct Matrix<'a> {
    header: Option<Row<'a>>,
    rows: &'a [Row<'a>],
    /// 1 if the rows start with a label, and otherwise 0.
    margin: usize,
    columns: usize,
}

/// How sure it is that a table is a matrix and no list.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Likeness {
    None,
    Faint,
    Doubtful,
    Sure,
}

impl<'a> Matrix<'a> {
    /// Finds the labels, from their text or else from what makes the rest square.
    pub fn of(rows: &'a [Row<'a>], header: Option<bool>) -> Option<Self> {
        let (first, below) = rows.split_first()?;
        let width = rows.iter().map(Row::width).max()?;
        let is_text = |cell: &str| !cell.is_empty() && !looks_numeric(cell);
        let has_corner = !looks_numeric(first.get(0)) && Column::of(below, 0).all(|cell| !cell.is_empty());
        let names_rows = has_corner && first.cells().skip(1).eq(below.iter().map(|row| row.get(0)));
        // Numbers that label only one side show by the diagonal of zeros that they push aside.
        let is_hollow = |rows: &[Row], margin: usize| {
            rows.len() > 3
                && rows.len() + margin == width
                && rows.iter().zip(margin..).all(|(row, at)| row.get(at).parse() == Ok(0.0))
        };
        let counts_columns =
            first.get(0) == "0" && counts_up(first.cells()) && below.len() == width || is_hollow(below, 0);
        let headed = header.unwrap_or(
            first.cells().skip(1).any(is_text)
                || has_corner && first.get(0).is_empty()
                || names_rows
                || counts_columns
                || width == 1
                    && (is_text(first.get(0))
                        || first.get(0) == "0" && Column::of(below, 0).all(|cell| cell.contains('.'))),
        );
        let (header, rows) = if headed { (Some(*first), below) } else { (None, rows) };
        let margin = usize::from(
            rows.iter().any(|row| is_text(row.get(0)))
                || headed && has_corner && width == rows.len() + 1 && width > 2
                || headed && first.get(0).is_empty()
                || !headed && is_hollow(rows, 1) && Column::of(rows, 0).is_distinct(),
        );
        // The last column of a lower triangle with no diagonal has no cell.
        let padded = rows.first()?.padded_width().min(rows.len() + margin);
        Some(Self { header, rows, margin, columns: width.max(padded).checked_sub(margin)? })
    }

    fn column_labels(&self) -> Option<Vec<&'a str>> {
        let header = self.header?;
        Some(header.cells().skip(header.width().saturating_sub(self.columns)).collect())
    }

    /// NumPy's `savetxt` puts the labels in a comment. Between spaces, they could as well be a sentence.
    fn commented_labels(&self, table: &'a Table, draft: &mut Draft) -> Option<Vec<&'a str>> {
        let comment = table.rows_and_comments().take_while(|row| row.comment().is_some()).last()?;
        let labels = comment.unmarked_cells();
        if self.margin > 0
            || self.columns < 2
            || labels.len() != self.columns
            || labels.iter().any(|it| it.contains('='))
        {
            return None;
        }
        let (line, text) = (comment.line(), comment.excerpt());
        draft.notes.push(match comment.is_spaced() {
            true => format!("line {line}: took {text} as a comment; without its marker it labels the columns"),
            false => format!("line {line}: took {text} as the labels of the columns"),
        });
        (!comment.is_spaced()).then_some(labels)
    }

    fn row_labels(&self) -> Option<Vec<&'a str>> {
        (self.margin == 1).then(|| self.rows.iter().map(|row| row.get(0)).collect())
    }

    /// The cells that are not empty, with their row and column.
    fn cells(&self) -> impl Iterator<Item = (usize, usize, &'a str)> {
        let of_row = |(at, row): (usize, &Row<'a>)| {
            row.cells().skip(self.margin).enumerate().map(move |(column, cell)| (at, column, cell))
        };
        self.rows.iter().enumerate().flat_map(of_row).filter(|(_, _, cell)| !cell.is_empty())
    }

    /// Whether the rows and the columns have the same labels, in any order.
    fn has_matching_labels(&self) -> bool {
        let set = |labels: Vec<&'a str>| labels.into_iter().collect::<HashSet<_>>();
        self.row_labels()
            .map(set)
            .is_some_and(|labels| labels.len() == self.columns && Some(labels) == self.column_labels().map(set))
    }

    /// Whether the columns have the rows' labels, as R respells them (`red.oak`, `X7`), or have names that say nothing.
    fn follows_row_labels(&self) -> bool {
        let (across, down) = (self.column_labels().unwrap_or_default(), self.row_labels().unwrap_or_default());
        let respells = |(column, row): (&&str, &&str)| {
            let (column, row) = (normalized(column), normalized(row));
            column == row || column.strip_prefix('x') == Some(&row)
        };
        across.iter().zip(&down).all(respells)
            || across.iter().all(|name| words::made_up_stem(name).is_some())
            || counts_up(across.iter().copied())
    }

    pub fn likeness(&self) -> Likeness {
        let size = self.rows.len();
        if size != self.columns || size < 2 {
            return Likeness::None;
        }
        let labelled = self.has_matching_labels();
        let is_ragged = self.rows.iter().any(|row| row.padded_width() < self.margin + size);
        if is_ragged && !labelled || !self.cells().any(|(_, _, cell)| looks_numeric(cell)) {
            return Likeness::None;
        }
        if labelled && (size > 4 || !Column::of(self.rows, 0).is_numeric()) {
            return Likeness::Sure;
        }
        let names_columns = self.header.map(Header::of).is_some_and(|header| {
            header.id_columns(Kind::Graph, 0).is_some()
                || header.names.iter().any(|name| name.len() > 1 && words::is_quantity(name))
        });
        if names_columns || !self.cells().all(|(_, _, cell)| looks_numeric(cell)) {
            return Likeness::None;
        }
        let non_zero: HashMap<_, _> =
            self.cells().filter(|cell| cell.2.parse() != Ok(0.0)).map(|(u, v, cell)| ((u, v), cell)).collect();
        let same = |a: &str, b: &str| a == b || a.parse::<f64>().is_ok_and(|a| b.parse() == Ok(a));
        let symmetric =
            non_zero.iter().all(|(&(u, v), cell)| non_zero.get(&(v, u)).is_some_and(|other| same(cell, other)));
        let triangular = non_zero.keys().all(|(u, v)| u <= v) || non_zero.keys().all(|(u, v)| u >= v);
        let hollow = non_zero.keys().all(|(u, v)| u != v);
        let binary = non_zero.values().all(|cell| cell.parse() == Ok(1.0));
        // A list of three or four rows is square by chance, but its first columns hold ids.
        let lacks_ids = size > 4 || non_zero.iter().any(|(&(_, column), cell)| column < 2 && is_fraction(cell));
        let patterned = symmetric || triangular || hollow;
        let is_signed = non_zero.iter().any(|(&(_, column), cell)| column < 2 && cell.starts_with('-'));
        let has_two_sides = !labelled && !self.follows_row_labels() && !Column::of(self.rows, 0).counts_rows();
        match () {
            _ if size < 3 && !labelled && !(symmetric && hollow && lacks_ids) => Likeness::None,
            _ if symmetric && hollow
                || patterned && (lacks_ids || is_signed || size > 3)
                || labelled && (lacks_ids || hollow) =>
            {
                if has_two_sides {
                    Likeness::Doubtful
                } else {
                    Likeness::Sure
                }
            }
            _ if lacks_ids || hollow || binary && (size > 3 || labelled) || labelled && patterned => Likeness::Doubtful,
            _ if patterned || labelled || binary => Likeness::Faint,
            _ => Likeness::None,
        }
    }

    pub fn read(&self, table: &'a Table, draft: &mut Draft) -> Result<(), Error> {
        let (size, line) = ((self.rows.len(), self.columns), self.header.unwrap_or(self.rows[0]).line());
        let across = self.column_labels().or_else(|| self.commented_labels(table, draft));
        let down = self.row_labels();
        if across.as_ref().is_some_and(|labels| labels.len() != self.columns) {
            return Err(Error::invalid(format!(
                "the header does not label the matrix's {}",
                counted(self.columns, "column")
            ))
            .at(line));
        }
        let misfit = |wanted: &str| {
            Err(Error::invalid(format!("the matrix is {} by {}, but {wanted}", size.0, size.1)).at(line))
        };
        let (across, down) = match (draft.kind, size) {
            (Kind::Coins, (1, _)) => (across, None),
            (Kind::Coins, (_, 1)) => (None, down),
            (Kind::Coins, _) => {
                return misfit("coins need one row, one column, or a plate grid with its letters and numbers");
            }
            _ if self.has_matching_labels() => (across, down),
            _ if size.0 == size.1 && down.is_some() && self.follows_row_labels() => (down.clone(), down),
            // Row numbers beside labelled columns name nothing.
            _ if size.0 == size.1 && down.as_ref().is_none_or(|labels| counts_up(labels.iter().copied())) => {
                (across.clone(), across)
            }
            _ if across.is_some() && down.is_some() => (across, down),
            _ => return misfit("a graph needs a square one, or labels on both rows and columns"),
        };
        let mut places = |labels: Option<Vec<&str>>, count: usize| -> Result<Vec<usize>, Error> {
            let Some(labels) = labels else { return Ok((0..count).collect()) };
            if labels.iter().collect::<HashSet<_>>().len() < labels.len() {
                return Err(Error::invalid("two rows or two columns of the matrix have the same label").at(line));
            }
            labels.into_iter().map(|label| draft.place(label, line)).collect()
        };
        let (across, down) = (places(across, size.1)?, places(down, size.0)?);
        draft.lists_vertices = true;
        if draft.spelled.is_empty() {
            draft.ids = Some(Ids::range(size.0.max(size.1)));
        }
        let numbers = table.numbers(self.cells().map(|(_, _, cell)| cell));
        for (row, column, cell) in self.cells() {
            let (line, u, v) = (self.rows[row].line(), down[row], across[column]);
            let weight = numbers.parse(cell, line)?;
            let coin = if size.0 == 1 { v } else { u };
            let (u, v) = if draft.kind == Kind::Coins { (coin, coin) } else { (u, v) };
            if weight != 0.0 {
                draft.push(u, v, Some(weight), line);
            }
        }
        Ok(())
    }
}

/// Whether a lone row of numbers is too long, or too odd, for a coin with its weight and a remark.
pub(super) fn is_vector(rows: &[Row], options: &ReadOptions) -> bool {
    let [row] = rows else { return false };
    let is_odd = is_fraction(row.get(0)) || row.get(1).parse() == Ok(0.0) || row.get(0).starts_with('-');
    options.header.is_none() && row.cells().all(looks_numeric) && (row.width() > 3 || row.width() == 3 && is_odd)
}
