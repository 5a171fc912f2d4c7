//! Spelling one cell of a table.

use std::borrow::Cow;

/// The shortest decimal that reads back as the same number, with an exponent only where it is very large or small.
pub fn weight_text(weight: f64) -> String {
    if weight == 0.0 || (1e-5..1e16).contains(&weight.abs()) { format!("{weight}") } else { format!("{weight:e}") }
}

/// Text as a CSV or TSV cell that a spreadsheet will not run: quoted where needed, and with an apostrophe before a
/// leading `=`, `+`, `-` or `@`. [`Table`](super::Table) undoes both.
///
/// # Examples
/// ```
/// assert_eq!(formats::text::spreadsheet_cell("=SUM(A1,B1)"), "\"'=SUM(A1,B1)\"");
/// ```
pub fn spreadsheet_cell(text: &str) -> String {
    if is_formula(text) { quoted(&format!("'{text}")).into_owned() } else { quoted(text).into_owned() }
}

/// Also true of a formula behind apostrophes, so that guarding can always be undone.
fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@'])
}

pub(crate) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}

/// Quotes text that a reader could take for several cells, a comment or padding.
pub(crate) fn quoted(text: &str) -> Cow<'_, str> {
    let misleads = text.contains(['"', ',', ';', '|', '\t', '\n', '\r'])
        || text.starts_with(['#', '%', '\u{feff}'])
        || text.starts_with("//")
        || text.trim() != text
        || text.contains(' ') && text.split_whitespace().all(super::looks_numeric);
    if misleads { format!("\"{}\"", text.replace('"', "\"\"")).into() } else { text.into() }
}

/// Whether a cell is how R, NumPy, pandas or a spreadsheet writes that it has no value.
pub(crate) fn is_missing(cell: &str) -> bool {
    matches!(cell, "" | "NA" | "nan" | "NaN" | "<NA>" | "N/A" | "n/a" | "#N/A")
}
