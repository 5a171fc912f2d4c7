//! Matrix Market. A graph is a square matrix; coins are one row, one column or a diagonal.

use super::ReadOptions;
use super::draft::Draft;
use super::numbered::{Line, Source, starts_with_digit};
use crate::error::excerpt;
use crate::{Error, Kind};

#[derive(Default)]
struct Banner {
    array: bool,
    pattern: bool,
    symmetric: bool,
}

/// What follows `%%MatrixMarket`, if the line is a banner.
pub(super) fn banner(line: &str) -> Option<&str> {
    let (name, rest) = line.trim_start().strip_prefix('%')?.trim_start_matches(['%', ' ']).split_at_checked(12)?;
    name.eq_ignore_ascii_case("matrixmarket").then_some(rest)
}

impl Banner {
    fn of(text: &str) -> Result<Self, Error> {
        let mut found = Self::default();
        let Some((words, line)) = text.lines().zip(1..).find_map(|(text, line)| Some((banner(text)?, line))) else {
            return Ok(found);
        };
        for word in words.to_lowercase().split_whitespace() {
            let refuse = |cause: &str| Err(Error::invalid(format!("{} {cause}", excerpt(word))).at(line));
            match word {
                "array" => found.array = true,
                "pattern" => found.pattern = true,
                "symmetric" => found.symmetric = true,
                "matrix" | "coordinate" | "real" | "double" | "integer" | "unsigned-integer" | "general" => {}
                "complex" | "hermitian" => return refuse("matrices are not read: weights are real numbers"),
                "skew-symmetric" => return refuse("matrices are not read: each pair's two entries cancel"),
                _ => return refuse("is not a word of a Matrix Market banner"),
            }
        }
        Ok(found)
    }
}

pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Result<(), Error> {
    let source = Source::of(text, &[], options)?;
    let banner = Banner::of(text)?;
    let form = if banner.array { "rows columns" } else { "rows columns entries" };
    let (header, body) = source.header(form, draft, starts_with_digit)?;
    let (rows, columns, promised) = match (banner.array, &header.words()[..]) {
        (true, [rows, columns]) => (header.size(rows)?, header.size(columns)?, None),
        (false, [rows, columns, entries]) => (header.size(rows)?, header.size(columns)?, Some(header.count(entries)?)),
        _ => return Err(header.expected(form)),
    };
    let vector = draft.kind == Kind::Coins && (rows == 1 || columns == 1) && !banner.symmetric;
    if rows != columns && !vector {
        let wanted =
            if draft.kind == Kind::Coins { "coins need one row or one column" } else { "a graph needs a square one" };
        return Err(header.error(format!("the matrix is {rows} by {columns}, but {wanted}")));
    }
    source.declare_ids(1, if vector { rows * columns } else { rows }, draft)?;
    let push = |draft: &mut Draft, (row, column): (usize, usize), weight, line: &Line| {
        let (u, v) = if vector { (row + column, row + column) } else { (row, column) };
        draft.push(u, v, Some(weight), line.number);
    };

    if let Some(promised) = promised {
        for line in body {
            let (row, column, weight) = match (banner.pattern, &line.words()[..]) {
                (true, &[row, column]) => (row, column, 1.0),
                (false, &[row, column, weight]) => (row, column, source.weight(line, weight)?),
                _ => return Err(line.expected(if banner.pattern { "row column" } else { "row column value" })),
            };
            push(draft, (line.position(row, 1, rows)?, line.position(column, 1, columns)?), weight, line);
        }
        return draft.check_count(promised, body.len(), header.number);
    }

    let filled_columns = if rows == 0 { 0 } else { columns };
    let first_row = |column| if banner.symmetric { column } else { 0 };
    let mut cells = (0..filled_columns).flat_map(|column| (first_row(column)..rows).map(move |row| (row, column)));
    for line in body {
        let [word] = line.words()[..] else { return Err(line.expected("value")) };
        let cell =
            cells.next().ok_or_else(|| line.error(format!("more values than a {rows} by {columns} array holds")))?;
        let weight = source.weight(line, word)?;
        if weight != 0.0 {
            push(draft, cell, weight, line);
        }
    }
    let (rows, columns) = (rows as u64, columns as u64);
    let promised = if banner.symmetric { rows.saturating_mul(rows + 1) / 2 } else { rows.saturating_mul(columns) };
    draft.check_count(promised, body.len(), header.number)
}
