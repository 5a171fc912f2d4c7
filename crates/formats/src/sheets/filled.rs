//! Reading the rows of a filled worksheet.

use super::columns::{Columns, words};
use super::reading::{looks_like_a_reading, number_part};
use super::{Entry, Options, Place, Reading, commas};
use crate::Error;
use crate::error::excerpt;
use crate::text::{Row, Table, normalized};

/// The rows under one header.
struct Section<'a> {
    header: Row<'a>,
    query: usize,
    code: usize,
    rows: Vec<Row<'a>>,
}

/// The entries of a table, or `None` if it has no worksheet's header.
pub(super) fn entries(table: &Table, options: &Options, notes: &mut Vec<String>) -> Result<Option<Vec<Entry>>, Error> {
    let Some(first) = table.rows_and_comments().find_map(Section::headed_by) else { return Ok(None) };
    // Sorting a sheet may move its header, so rows above it count too. Sheets that were joined each keep their own.
    let mut sections = vec![first];
    for row in table.rows_and_comments() {
        let last = sections.len() - 1;
        match Section::headed_by(row) {
            Some(section) if section.header.cells().eq(sections[last].header.cells()) => {}
            Some(section) => sections.push(section),
            None => sections[last].rows.push(row),
        }
    }
    let mut entries = Vec::new();
    for section in &sections {
        entries.extend(section.entries(table, options, notes)?);
    }
    Ok(Some(entries))
}

impl<'a> Section<'a> {
    fn headed_by(header: Row<'a>) -> Option<Self> {
        Some(Self { header, query: header.column("query")?, code: header.column("code")?, rows: Vec::new() })
    }

    fn entries(&self, table: &Table, options: &Options, notes: &mut Vec<String>) -> Result<Vec<Entry>, Error> {
        let (rows, others): (Vec<Row>, Vec<Row>) = self.rows.iter().partition(|row| self.is_a_pool(row));
        if let Some(row) = rows.iter().find(|row| !looks_like_a_code(row.get(self.code))) {
            let cause = format!("{} is not a row's code; restore it, or delete the row", excerpt(row.get(self.code)));
            return Err(Error::invalid(cause).at(row.line()));
        }
        let columns = Columns::of(self.header, &rows);
        let reading = columns.reading(options.reading_column.as_deref())?.ok_or_else(|| {
            let cause =
                "no column is called `reading`; give the name or number of the one to use with --reading-column";
            Error::ambiguous(cause).at(self.header.line())
        })?;
        let measured: Vec<Row> = rows.iter().copied().filter(|row| !row.get(reading).is_empty()).collect();
        // A reading that fell into two cells would have moved a code that stands after it.
        if self.code < reading {
            commas::check(table, &options.text, self.header, &measured, reading)?;
        }
        columns.check_units(&measured)?;
        let unused = columns.unused(Some(reading));
        notes.extend(columns.note_on(&unused, reading));
        self.account_for(&others, reading, measured.len() < rows.len(), notes)?;

        let numbers = table.numbers(measured.iter().map(|row| number_part(row.get(reading))));
        let items: Vec<usize> =
            (0..self.header.width()).filter(|&at| words(self.header.get(at)) == ["items"]).collect();
        let entry = |row: &Row| {
            let (line, query) = (row.line(), row.get(self.query));
            let within = |columns: &'_ [usize]| columns.partition_point(|&column| column < row.width());
            Ok(Entry {
                place: Place { sheet: None, line, well: None },
                query: query_number(query)
                    .ok_or_else(|| Error::invalid(format!("{} is not a query's number", excerpt(query))).at(line))?,
                code: row.get(self.code).to_ascii_lowercase(),
                reading: Reading::parse(row.get(reading), &numbers, line)?,
                has_other_numbers: unused[..within(&unused)].iter().any(|&at| looks_like_a_reading(row.get(at))),
                items: items[..within(&items)].iter().map(|&at| row.get(at)).collect::<Vec<_>>().join(" "),
            })
        };
        rows.iter().map(entry).collect()
    }

    /// Any other row is a title, a comment, or a remark such as a row of units or of totals.
    fn is_a_pool(&self, row: &Row) -> bool {
        let has_code = looks_like_a_code(row.get(self.code));
        if row.comment().is_some() {
            // `#3` or `#N/A` is content in a column that the user fills.
            has_code && !["round", "query"].contains(&normalized(self.header.get(0)).as_str())
        } else if row.line() < self.header.line() {
            has_code
        } else {
            !row.get(self.code).is_empty() || query_number(row.get(self.query)).is_some()
        }
    }

    /// Tells of the readings in rows that are no pools.
    fn account_for(&self, rows: &[Row], reading: usize, has_gaps: bool, notes: &mut Vec<String>) -> Result<(), Error> {
        for row in rows.iter().filter(|row| looks_like_a_reading(row.get(reading))) {
            let (line, value) = (row.line(), excerpt(row.get(reading)));
            let is_alone = row.cells().filter(|cell| !cell.is_empty()).count() == 1;
            if is_alone && has_gaps && line > self.header.line() {
                let cause = format!("{value} belongs to no query; were the readings pasted too low? Move or delete it");
                return Err(Error::invalid(cause).at(line));
            }
            let kind = if row.comment().is_some() { "is a comment" } else { "has no code" };
            notes.push(format!("line {line}: skipped {value}, since its row {kind}"));
        }
        Ok(())
    }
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
