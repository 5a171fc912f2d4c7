//! A file that comes back from the bench: a filled worksheet, or what a plate reader wrote.

use std::path::Path;

use super::well_list::WellList;
use super::{Entry, Grid, filled, grid};
use crate::error::excerpt;
use crate::text::{Delimiter, Sheet, Table, TextOptions, decode_sheets, read_bytes};
use crate::{Error, Noted};

/// More notes than these would bury the result.
const MOST_NOTES: usize = 12;

/// How to read a returned file. Whatever is not set is detected.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) text: TextOptions,
    pub(super) reading_column: Option<String>,
}

impl Options {
    /// Sets the encoding, the delimiter, the decimal mark and the workbook's sheet.
    #[must_use]
    pub fn with_text(self, text: TextOptions) -> Self {
        Self { text, ..self }
    }

    /// Chooses the column of readings, by its name or its number from 1.
    #[must_use]
    pub fn with_reading_column(self, column: impl Into<Option<String>>) -> Self {
        Self { reading_column: column.into(), ..self }
    }
}

/// What a returned file holds.
#[derive(Clone, Debug)]
pub enum Returned {
    /// The rows of a worksheet.
    Worksheet(Vec<Entry>),
    /// Readings by well, in the order of the file. There is at least one grid.
    Plates(Vec<Grid>),
}

/// Reads and [`parse`]s a file.
///
/// # Errors
/// If the file cannot be read, and those of [`parse`]. They name the file.
pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Noted<Returned>, Error> {
    let path = path.as_ref();
    read_bytes(path).and_then(|bytes| parse(&bytes, options)).map_err(|error| error.in_file(path))
}

/// Reads delimited text or a workbook. Its worksheets count if any has a reading, and otherwise its grids. A note
/// tells of each sheet, column and row whose numbers are left out. See the [module](super) example.
///
/// # Errors
/// If the file is neither, a cell is no reading, or the column or the value of a reading is in doubt.
pub fn parse(bytes: &[u8], options: &Options) -> Result<Noted<Returned>, Error> {
    let Noted { value: sheets, mut notes } = decode_sheets(bytes, &options.text)?;
    let (mut entries, mut grids, mut kinds) = (None::<Vec<Entry>>, Vec::new(), Vec::new());
    for sheet in &sheets {
        let name = (sheets.len() > 1).then(|| sheet.name.clone());
        let prefix = name.as_ref().map_or(String::new(), |name| format!("sheet {}, ", excerpt(name)));
        let mut remarks = Vec::new();
        let found = first_fitting(&sheet.text, &options.text, |table| content(table, options, &mut remarks));
        let found = found.map_err(|error| if name.is_some() { error.with_hint(&tab(sheet)) } else { error })?;
        notes.extend(remarks.into_iter().map(|remark| format!("{prefix}{remark}")));
        kinds.push(found.as_ref().map(std::mem::discriminant));
        match found {
            Some(Returned::Worksheet(mut rows)) => {
                rows.iter_mut().for_each(|entry| entry.place.sheet.clone_from(&name));
                entries.get_or_insert_default().append(&mut rows);
            }
            Some(Returned::Plates(plates)) => grids.extend(plates.into_iter().map(|mut grid| {
                grid.titles.push(sheet.name.clone());
                Grid { sheet: name.clone(), ..grid }
            })),
            None => {}
        }
    }
    let value = match entries {
        Some(entries) if grids.is_empty() || entries.iter().any(|entry| entry.reading.is_some()) => {
            Returned::Worksheet(entries)
        }
        _ if !grids.is_empty() => Returned::Plates(grids),
        _ => {
            return Err(Error::invalid(
                "this is not a worksheet: no row names the columns query, code and reading. Nor is it a plate's grid, \
                 with 1, 2, 3 across and A, B, C down, or a list with a `well` column",
            ));
        }
    };
    let skipped = sheets.iter().zip(kinds).filter(|(_, kind)| *kind != Some(std::mem::discriminant(&value)));
    notes.extend(skipped.map(|(sheet, _)| format!("skipped {}", tab(sheet))));
    if notes.len() > MOST_NOTES {
        let more = notes.split_off(MOST_NOTES - 1).len();
        notes.push(format!("and {more} more such notes"));
    }
    Ok(Noted { value, notes })
}

fn tab(sheet: &Sheet) -> String {
    format!("sheet {}; --sheet {} reads it alone", excerpt(&sheet.name), sheet.number)
}

fn content(table: &Table, options: &Options, notes: &mut Vec<String>) -> Result<Option<Returned>, Error> {
    if let Some(entries) = filled::entries(table, options, notes)? {
        return Ok(Some(Returned::Worksheet(entries)));
    }
    let mut grids = grid::find(table)?;
    if grids.is_empty() {
        grids = WellList::find(table).map_or(Ok(Vec::new()), |list| list.readings(options, notes))?;
    }
    Ok((!grids.is_empty()).then_some(Returned::Plates(grids)))
}

/// What `find` makes of the text under the first delimiter that gives it something. An instrument's preamble or the
/// punctuation of notes can outvote the table's own delimiter, but only that one splits its header.
pub(super) fn first_fitting<T>(
    text: &str,
    options: &TextOptions,
    mut find: impl FnMut(&Table) -> Result<Option<T>, Error>,
) -> Result<Option<T>, Error> {
    let delimiters = options.delimiter.as_ref().map_or(Delimiter::ALL, std::slice::from_ref);
    let likeliest = Delimiter::detect(text).ok().filter(|&it| it != Delimiter::Space && options.delimiter.is_none());
    let mut failure = None;
    for delimiter in likeliest.into_iter().chain(delimiters.iter().copied().filter(|&other| Some(other) != likeliest)) {
        match Table::parse(text, &options.with_delimiter(delimiter)) {
            Ok(table) => {
                if let Some(found) = find(&table)? {
                    return Ok(Some(found));
                }
            }
            Err(error) if delimiter != Delimiter::Space => failure = failure.or(Some(error)),
            Err(_) => {}
        }
    }
    failure.map_or(Ok(None), Err)
}
