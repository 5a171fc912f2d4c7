//! The one way into a user's file: undoes gzip, and turns a workbook's sheets into text.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::{TextOptions, encoding};
use crate::error::excerpt;
use crate::{Error, Noted, limits};

const GZIP: &[u8] = &[0x1f, 0x8b];
const ZIP: &[u8] = b"PK\x03\x04";
/// The bytes that are enough to tell text from other data.
const OPENING: u64 = 4096;

/// One table of a file: a workbook's sheet, or all of a text file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sheet {
    /// The place of its tab, counted from 1.
    pub number: usize,
    /// The name on its tab. A text file has none.
    pub name: String,
    /// Its content. A workbook's rows are lines that [`Table`](super::Table) splits into the same cells.
    pub text: String,
}

/// Reads and [`decode`]s a file.
///
/// # Errors
/// If the file cannot be read, and those of [`decode`]. They name the file.
pub fn read_text(path: impl AsRef<Path>, options: &TextOptions) -> Result<Noted<String>, Error> {
    let path = path.as_ref();
    read_bytes(path).and_then(|bytes| decode(&bytes, options)).map_err(|error| error.in_file(path))
}

/// Reads a file with [`decode_sheets`].
///
/// # Errors
/// If the file cannot be read, and those of [`decode_sheets`]. They name the file.
pub fn read_sheets(path: impl AsRef<Path>, options: &TextOptions) -> Result<Noted<Vec<Sheet>>, Error> {
    let path = path.as_ref();
    read_bytes(path).and_then(|bytes| decode_sheets(&bytes, options)).map_err(|error| error.in_file(path))
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let mut file = File::open(path)?;
    limits::check_file(file.metadata()?.len())?;
    let mut bytes = Vec::new();
    file.by_ref().take(OPENING).read_to_end(&mut bytes)?;
    refuse_binary(&bytes)?;
    // A pipe has no size to check beforehand.
    file.take(limits::FILE_BYTES as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The text of a plain file, a `.gz` file or an `.xlsx` workbook, with every line ended by a line feed alone.
///
/// The encoding is the first of: a byte-order mark's, the one in `options`, UTF-16 by its zero bytes, UTF-8, an XML
/// declaration's. Failing those, text that reads as a Western European language is windows-1252, with a note.
///
/// # Errors
/// Those of [`decode_sheets`], and if several sheets are filled and `options` chooses none.
pub fn decode(bytes: &[u8], options: &TextOptions) -> Result<Noted<String>, Error> {
    const NAMED_SHEETS: usize = 5;
    let Noted { value: mut sheets, notes } = decode_sheets(bytes, options)?;
    if sheets.len() > 1 {
        let tabs =
            sheets.iter().take(NAMED_SHEETS).map(|sheet| format!("{} for {}", sheet.number, excerpt(&sheet.name)));
        let tabs = tabs.collect::<Vec<_>>().join(", ");
        return Err(Error::ambiguous(format!("{} sheets are filled; give --sheet {tabs}", sheets.len())));
    }
    Ok(Noted { value: sheets.pop().map(|sheet| sheet.text).unwrap_or_default(), notes })
}

/// Like [`decode`], but gives every sheet that is visible and filled, or else the one that `options` chooses.
///
/// # Errors
/// If the bytes are not text, are damaged, are past the [`limits`], or are in a code page that has to be named.
pub fn decode_sheets(bytes: &[u8], options: &TextOptions) -> Result<Noted<Vec<Sheet>>, Error> {
    limits::check_file(bytes.len() as u64)?;
    let bytes = if bytes.starts_with(GZIP) { Cow::Owned(gunzip(bytes)?) } else { Cow::Borrowed(bytes) };
    if bytes.starts_with(GZIP) {
        return Err(Error::invalid("the file is compressed twice; unpack it first"));
    }
    refuse_binary(&bytes)?;
    if bytes.starts_with(ZIP) {
        return workbook(&bytes, options);
    }
    let Noted { value: text, notes } = encoding::decode(&bytes, options.encoding)?;
    Ok(Noted { value: vec![Sheet { number: 1, name: String::new(), text }], notes })
}

fn gunzip(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut unpacked = Vec::new();
    let read = MultiGzDecoder::new(bytes).take(limits::UNPACKED_BYTES as u64 + 1).read_to_end(&mut unpacked);
    read.map_err(|error| Error::invalid(format!("the gzip data is damaged or cut short: {error}")))?;
    limits::check_unpacked(unpacked.len() as u64)?;
    Ok(unpacked)
}

#[cfg(feature = "workbooks")]
fn workbook(bytes: &[u8], options: &TextOptions) -> Result<Noted<Vec<Sheet>>, Error> {
    let mut workbook = super::workbook::Workbook::open(bytes, options.delimiter, options.decimal)?;
    let mut sheets = Vec::new();
    for (number, name) in workbook.tabs(options.sheet)? {
        let text = workbook.text(&name)?;
        sheets.extend((!text.is_empty()).then_some(Sheet { number, name, text }));
    }
    Ok(Noted { value: sheets, notes: workbook.notes })
}

#[cfg(not(feature = "workbooks"))]
fn workbook(_: &[u8], _: &TextOptions) -> Result<Noted<Vec<Sheet>>, Error> {
    Err(Error::invalid("the file is a workbook or a zip archive, and this build lacks the feature `workbooks`"))
}

fn refuse_binary(bytes: &[u8]) -> Result<(), Error> {
    let cause = match bytes {
        [0xfd, b'7', b'z', b'X', b'Z', ..]
        | [0x28, 0xb5, 0x2f, 0xfd, ..]
        | [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => "the file is compressed, but not with gzip; unpack it first",
        _ if bytes.get(257..263).is_some_and(|mark| mark == b"ustar\0")
            || bytes.get(257..265) == Some(b"ustar  \0") =>
        {
            "the file is a tar archive; unpack it first"
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "the file is an .xls workbook, or has a password; save it as .xlsx or CSV",
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => "the file is a numpy array; save it with `savetxt`",
        _ if bytes.starts_with(b"DIMODBQM") => "the file is dimod's binary form; save `to_serializable()` as JSON",
        [0, 0, 0, 0, ..] => "the file is not text",
        _ => return Ok(()),
    };
    Err(Error::invalid(cause))
}
