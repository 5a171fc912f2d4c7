//! One table, written as CSV or as a workbook.

use std::io::{self, Write};
use std::path::Path;

use crate::text::{spreadsheet_cell, weight_text};
use crate::{Error, Id, Ids};

/// The kind of file that a table is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Medium {
    /// Comma-separated UTF-8.
    Csv,
    /// An `.xlsx` workbook of one sheet, with text cells and a frozen header. It needs the feature `workbooks`.
    Workbook,
}

pub(super) enum Cell {
    Text(String),
    Number(f64),
    /// For the user to fill in.
    Open,
}

/// A column's name, and its width in characters.
pub(super) type Column = (String, u8);

impl Medium {
    /// A workbook for a name that ends in `.xlsx`, and CSV otherwise.
    ///
    /// # Errors
    /// If the name promises another kind of workbook.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "xlsx" => Ok(Self::Workbook),
            ending @ ("xls" | "xlsm" | "xlsb" | "ods" | "numbers") => {
                Err(Error::invalid(format!("an .{ending} file is not written; name it .xlsx or .csv")).in_file(path))
            }
            _ => Ok(Self::Csv),
        }
    }

    pub(super) fn write(
        self,
        out: &mut dyn Write,
        title: &str,
        ids: &Ids,
        columns: &[Column],
        rows: &mut dyn Iterator<Item = io::Result<Vec<Cell>>>,
    ) -> io::Result<()> {
        if self == Self::Workbook {
            return write_workbook(out, title, columns, rows);
        }
        // Without the mark, Excel reads UTF-8 in a legacy code page.
        let is_marked = ids.listed().iter().any(|id| matches!(id, Id::Name(name) if !name.is_ascii()));
        let names: Vec<&str> = columns.iter().map(|(name, _)| name.as_str()).collect();
        writeln!(out, "{}{}", if is_marked { "\u{feff}" } else { "" }, names.join(","))?;
        let spelled = |cell| match cell {
            Cell::Text(text) => spreadsheet_cell(&text),
            Cell::Number(number) => weight_text(number),
            Cell::Open => String::new(),
        };
        for row in rows {
            writeln!(out, "{}", row?.into_iter().map(spelled).collect::<Vec<_>>().join(","))?;
        }
        Ok(())
    }
}

#[cfg(feature = "workbooks")]
fn write_workbook(
    out: &mut dyn Write,
    title: &str,
    columns: &[Column],
    rows: &mut dyn Iterator<Item = io::Result<Vec<Cell>>>,
) -> io::Result<()> {
    use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, XlsxError};

    const TEXT: &str = "@";
    const A4: u8 = 9;
    let failed = |error: XlsxError| io::Error::other(format!("it does not fit in a workbook ({error}); write CSV"));
    let number = Format::new().set_align(FormatAlign::Top).set_align(FormatAlign::Left);
    let text = number.clone().set_num_format(TEXT).set_text_wrap();
    let heading = text.clone().set_bold().set_border_bottom(FormatBorder::Medium);
    let open = number.clone().set_border(FormatBorder::Thin).set_background_color(0x00FF_F9DB);

    let mut book = Workbook::new();
    // With a fixed date, the same table is the same file.
    let date = ExcelDateTime::from_ymd(2000, 1, 1).map_err(failed)?;
    book.set_properties(&DocProperties::new().set_creation_datetime(&date));
    let sheet = book.add_worksheet().set_name(title).map_err(failed)?;
    sheet.set_freeze_panes(1, 0).and_then(|sheet| sheet.set_repeat_rows(0, 0)).map_err(failed)?;
    sheet.set_landscape().set_paper_size(A4).set_print_fit_to_pages(1, 0);
    for (column, (name, width)) in (0..=u16::MAX).zip(columns) {
        sheet.set_column_width(column, *width).map_err(failed)?;
        sheet.write_string_with_format(0, column, name, &heading).map_err(failed)?;
    }
    for (row, cells) in (1..).zip(rows) {
        for (column, cell) in (0..=u16::MAX).zip(cells?) {
            match cell {
                Cell::Text(content) => sheet.write_string_with_format(row, column, content, &text),
                Cell::Number(value) => sheet.write_number_with_format(row, column, value, &number),
                Cell::Open => sheet.write_blank(row, column, &open),
            }
            .map_err(failed)?;
        }
    }
    out.write_all(&book.save_to_buffer().map_err(failed)?)
}

#[cfg(not(feature = "workbooks"))]
fn write_workbook(
    _: &mut dyn Write,
    _: &str,
    _: &[Column],
    _: &mut dyn Iterator<Item = io::Result<Vec<Cell>>>,
) -> io::Result<()> {
    Err(io::Error::other("this build lacks the feature `workbooks`; write CSV"))
}
