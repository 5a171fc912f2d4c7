//! Worksheets: CSV files with a row for each query.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};
use formats::text::{Row, Table, TextOptions, read_text, spreadsheet_cell};
use formats::{Id, Ids};
use oracle::journal::Query;

use crate::cli::console::{noting, to_stdout};
use crate::cli::journals::digest;

const HEADER: &str = "round,query,code,size,items,reading";

/// Makes the codes of one journal's rows. A code is the sheet's version, a mark of the journal and a mark of the query,
/// all in consonants, which no spreadsheet takes for a number or a date.
pub struct Codes {
    prefix: String,
}

/// What a returned sheet says about one query.
pub struct Entry {
    pub line: usize,
    pub number: u64,
    pub code: String,
    pub reading: Option<f64>,
}

impl Codes {
    const VERSION: char = 'b';

    pub fn of_journal(id: &str) -> Self {
        Self { prefix: format!("{}{}-", Self::VERSION, letters(digest(id.bytes().map(u64::from)), 6)) }
    }

    pub fn code(&self, query: &Query) -> String {
        let ids = query.set.to_vec().into_iter().map(|id| id as u64);
        format!("{}{}", self.prefix, letters(digest([query.number].into_iter().chain(ids)), 10))
    }

    pub fn is_ours(&self, code: &str) -> bool {
        code.starts_with(&self.prefix)
    }
}

fn letters(mut value: u64, count: usize) -> String {
    const ALPHABET: &[u8; 16] = b"bcdfghjkmnpqrstz";
    let next = || {
        value = value.rotate_left(4);
        char::from(ALPHABET[(value & 15) as usize])
    };
    std::iter::repeat_with(next).take(count).collect()
}

/// Runs `write` on the file, which it replaces atomically, or else on stdout.
pub fn deliver(path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    match path {
        Some(path) => Ok(formats::save_with(path, |out| write(out).map_err(io::Error::other))?),
        None => to_stdout(write),
    }
}

/// Writes the header but for its line break, so that columns can follow.
pub fn write_header(out: &mut dyn Write, ids: &Ids) -> io::Result<()> {
    let mut names = (0..ids.len()).map_while(|id| if let Id::Name(name) = ids.id(id) { Some(name) } else { None });
    // Without the mark, Excel reads UTF-8 in a legacy code page.
    write!(out, "{}{HEADER}", if names.all(|name| name.is_ascii()) { "" } else { "\u{feff}" })
}

/// Writes a row as far as the place of its reading.
pub fn write_query(out: &mut dyn Write, query: &Query, code: &str, ids: &Ids) -> io::Result<()> {
    let word = |id| match ids.id(id).to_string() {
        name if name.contains(|c: char| c.is_whitespace() || c == '"') => format!("\"{}\"", name.replace('"', "\"\"")),
        name => name,
    };
    let items: Vec<String> = query.set.to_vec().into_iter().map(word).collect();
    write!(out, "{},{},{code},{},{},", query.round, query.number, items.len(), spreadsheet_cell(&items.join(" ")))
}

pub fn read(path: &Path, options: &TextOptions) -> Result<Vec<Entry>> {
    let text = noting(path, read_text(path, options)?);
    parse(&text, options).with_context(|| path.display().to_string())
}

fn parse(text: &str, options: &TextOptions) -> Result<Vec<Entry>> {
    let table = Table::parse(text, options)?;
    let columns = |row: &Row| Some([row.column("query")?, row.column("code")?, row.column("reading")?]);
    // Sorting a sheet may move its header, so rows above it count too.
    let Some((header, [query, code, reading])) = table.rows().find_map(|row| Some((row, columns(&row)?))) else {
        bail!("this is not a worksheet: no row names the columns query, code and reading");
    };
    let is_title = |row: &Row| row.line() < header.line() && !looks_like_a_code(row.get(code));
    // Such as a row of units or of totals.
    let is_remark = |row: &Row| row.get(code).is_empty() && query_number(row.get(query)).is_none();
    let rows: Vec<Row> =
        table.rows().filter(|row| columns(row).is_none() && !is_title(row) && !is_remark(row)).collect();
    let readings = table.numbers(rows.iter().map(|row| row.get(reading)));
    let entry = |row: &Row| {
        let line = row.line();
        if !looks_like_a_code(row.get(code)) {
            bail!("line {line}: {:?} is not a row's code; restore it, or delete the row", row.get(code));
        }
        // A decimal comma typed into a comma-separated file would silently lose its fraction.
        if row.cells().count() > header.cells().count() && row.get(reading + 1).starts_with(|c: char| c.is_numeric()) {
            let typed = format!("{},{}", row.get(reading), row.get(reading + 1));
            bail!("line {line}: there are more cells than columns; if the reading is {typed}, write it with a point");
        }
        let number = query_number(row.get(query));
        Ok(Entry {
            line,
            number: number.with_context(|| format!("line {line}: {:?} is not a query's number", row.get(query)))?,
            code: row.get(code).to_ascii_lowercase(),
            reading: Some(row.get(reading))
                .filter(|cell| !cell.is_empty())
                .map(|cell| readings.parse(cell, line))
                .transpose()?,
        })
    };
    rows.iter().map(entry).collect()
}

fn looks_like_a_code(cell: &str) -> bool {
    let is_word = |part: &str| part.len() >= 6 && part.bytes().all(|byte| byte.is_ascii_alphabetic());
    cell.split_once('-').is_some_and(|(journal, query)| is_word(journal) && is_word(query))
}

/// Takes `1234`, `1,234` and `1234.00`. The code confirms the value.
fn query_number(cell: &str) -> Option<u64> {
    let whole = match cell.rsplit_once(['.', ',']) {
        Some((whole, zeros)) if zeros.len() != 3 && zeros.bytes().all(|digit| digit == b'0') => whole,
        _ => cell,
    };
    whole.replace(|c: char| c.is_whitespace() || ".,'".contains(c), "").parse().ok()
}
