//! A reading typed as `1,250` into a comma-separated file is two cells, and would lose its end.

use super::reading::number_part;
use crate::Error;
use crate::error::excerpt;
use crate::text::{Delimiter, Row, Table, TextOptions, looks_numeric, names_notes};

/// Refuses a reading that may go on in the next cell, unless that cell's column is seen to hold numbers of its own.
pub(super) fn check(
    table: &Table,
    options: &TextOptions,
    header: Row,
    rows: &[Row],
    column: usize,
) -> Result<(), Error> {
    if table.delimiter() != Delimiter::Comma {
        return Ok(());
    }
    let measured = || rows.iter().filter(|row| !row.get(column).is_empty());
    let refusal = |row: &Row, cause: &str, otherwise: &str| {
        let typed = excerpt(&format!("{},{}", row.get(column), row.get(column + 1)));
        let typed = typed.trim_matches('`');
        let fix = format!("if the reading is {typed}, write it with a decimal point and no comma{otherwise}");
        Err(Error::ambiguous(format!("{cause}; {fix}")).at(row.line()))
    };
    let is_overlong = |row: &&Row| {
        row.width() > header.width() && row.get(column + 1).starts_with(|c: char| c.is_ascii_digit())
            || row.padded_width() > header.padded_width() && may_be_split(row, column)
    };
    if let Some(row) = measured().find(is_overlong) {
        return refusal(row, "there are more cells than columns", "");
    }

    let suspects: Vec<&Row> = measured().filter(|row| may_be_split(row, column)).collect();
    let name = header.get(column + 1);
    let next = || suspects.iter().map(|row| row.get(column + 1));
    let look_like_endings =
        suspects.len() == measured().count() && (next().any(has_leading_zero) || next().all(is_group));
    let has_own_numbers =
        !names_notes(name) && measured().all(|row| looks_numeric(row.get(column + 1))) && !look_like_endings;
    match suspects.first() {
        Some(row) if !has_own_numbers && options.delimiter.is_none() => {
            let cause = format!("the reading may go on in column {}", excerpt(name));
            refusal(row, &cause, "; if it is not, give --delimiter comma")
        }
        _ => Ok(()),
    }
}

/// Whether a whole number and the start of the next cell make one number.
fn may_be_split(row: &Row, column: usize) -> bool {
    let (whole, next) = (number_part(row.get(column)), row.get(column + 1).split(' ').next().unwrap_or_default());
    !whole.contains(['.', ','])
        && next.starts_with(|c: char| c.is_ascii_digit())
        && looks_numeric(whole)
        && looks_numeric(&format!("{whole},{next}"))
}

fn has_leading_zero(cell: &str) -> bool {
    matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..])
}

/// Three digits, as follow a comma that marks the thousands.
fn is_group(cell: &str) -> bool {
    cell.split('.').next().is_some_and(|digits| digits.len() == 3)
}
