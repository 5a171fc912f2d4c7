//! Taking cells off delimited text.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::Delimiter;
use crate::Error;

/// Takes one cell at a time, since trimming and comments depend on whether it was quoted.
pub(super) struct Splitter {
    reader: Reader,
    delimiter: char,
}

impl Splitter {
    pub fn new(delimiter: Delimiter) -> Self {
        let delimiter = delimiter.as_char();
        Self { reader: ReaderBuilder::new().delimiter(delimiter as u8).build(), delimiter }
    }

    /// The first cell of `text`, the text after its delimiter, and whether it ends the row.
    pub fn cell<'t>(&mut self, text: &'t str) -> Result<(Cow<'t, str>, &'t str, bool), Error> {
        if text.starts_with('"') {
            return self.quoted_cell(text);
        }
        Ok(match text.find([self.delimiter, '\n']) {
            Some(end) => (text[..end].trim().into(), &text[end + 1..], text[end..].starts_with('\n')),
            None => (text.trim().into(), "", true),
        })
    }

    fn quoted_cell<'t>(&mut self, text: &'t str) -> Result<(Cow<'t, str>, &'t str, bool), Error> {
        self.reader.reset();
        let (mut cell, mut chunk, mut taken) = (Vec::new(), [0; 256], 0);
        let (end, ends_row) = loop {
            let (result, read, written) = self.reader.read_field(&text.as_bytes()[taken..], &mut chunk);
            taken += read;
            cell.extend_from_slice(&chunk[..written]);
            match result {
                ReadFieldResult::Field { record_end } => break (taken - 1, record_end),
                _ if taken == text.len() => break (taken, true),
                _ => {}
            }
        };
        let (raw, cell) = (&text[..end], String::from_utf8_lossy(&cell));
        let closed = raw.trim_end().ends_with('"') && raw.matches('"').count() % 2 == 0;
        if closed {
            let padding = raw.len() - raw.trim_end().len();
            Ok((cell[..cell.len() - padding].to_owned().into(), &text[taken..], ends_row))
        } else if raw.matches('"').count() > 1 && !raw.contains('\n') {
            // The quotes are part of the text, as in `"Red" Adair`.
            Ok((raw.trim().into(), &text[taken..], ends_row))
        } else {
            Err(Error::invalid("a quote opens here and is never closed"))
        }
    }
}
