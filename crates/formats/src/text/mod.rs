//! Text and tables as people save them: any common encoding, delimiter and decimal mark, in a plain file, a `.gz` file
//! or an `.xlsx` workbook.
//!
//! # Examples
//! ```
//! use formats::text::{Table, TextOptions, decode};
//!
//! let options = TextOptions::default();
//! let text = decode(b"\xef\xbb\xbfPlate 1;\r\n;\r\nquery;reading\r\n1;2,5\r\n", &options)?.value;
//! let table = Table::parse(&text, &options)?;
//! let rows: Vec<_> = table.rows().skip_while(|row| row.column("reading").is_none()).skip(1).collect();
//! let numbers = table.numbers(rows.iter().map(|row| row.get(1)));
//! assert_eq!(numbers.parse(rows[0].get(1), rows[0].line())?, 2.5);
//! # Ok::<(), formats::Error>(())
//! ```

mod cell;
pub(crate) mod column;
mod corner;
mod delimiter;
mod encoding;
mod names;
mod number;
mod open;
mod plate;
mod splitter;
mod table;
#[cfg(feature = "workbooks")]
mod workbook;

pub(crate) use cell::{is_missing, quoted, unguarded};
pub use cell::{spreadsheet_cell, weight_text};
pub use delimiter::Delimiter;
pub use encoding::Encoding;
pub(crate) use encoding::Lines;
pub(crate) use names::{
    chosen_column, column_number, columns_named, names_notes, normalized, only_column, without_unit,
};
pub(crate) use number::looks_numeric;
pub use number::{Decimal, Numbers, parse_number};
pub(crate) use open::read_bytes;
pub use open::{Sheet, decode, decode_sheets, read_sheets, read_text};
pub(crate) use plate::{Plate, are_lettered};
pub use table::{Row, Table};
pub(crate) use table::{comment_text, content_lines};

/// What to assume about a text file. Whatever is `None` is detected from the content.
#[derive(Clone, Copy, Debug, Default)]
pub struct TextOptions {
    encoding: Option<Encoding>,
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) decimal: Option<Decimal>,
    #[cfg_attr(not(feature = "workbooks"), expect(dead_code, reason = "only workbooks have sheets"))]
    sheet: Option<usize>,
}

impl TextOptions {
    /// Sets the encoding of a file that has no byte-order mark.
    #[must_use]
    pub fn with_encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Self { encoding: encoding.into(), ..self }
    }

    /// Sets what separates the fields of a table.
    #[must_use]
    pub fn with_delimiter(self, delimiter: impl Into<Option<Delimiter>>) -> Self {
        Self { delimiter: delimiter.into(), ..self }
    }

    /// Sets the decimal mark.
    #[must_use]
    pub fn with_decimal(self, decimal: impl Into<Option<Decimal>>) -> Self {
        Self { decimal: decimal.into(), ..self }
    }

    /// Chooses a workbook's sheet by its tab, counted from 1.
    #[must_use]
    pub fn with_sheet(self, sheet: impl Into<Option<usize>>) -> Self {
        Self { sheet: sheet.into(), ..self }
    }
}
