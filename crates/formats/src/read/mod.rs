//! From a file to an instance: decode, detect the format, collect a draft, then settle its ids and repeats.

mod columns;
mod detect;
mod dimacs;
mod doubts;
mod draft;
mod duplicates;
mod finish;
mod gml;
mod graphml;
mod json;
mod labelling;
mod labels;
mod list;
mod matrix_market;
mod numbered;
mod numbering;
mod options;
mod preamble;
mod vertices;

use std::path::Path;

pub(crate) use detect::format as detect_format;
pub use labels::{parse_labels, read_labels};
#[allow(unused_imports)]
pub(crate) use numbering::number_ids;
pub use options::{Columns, Duplicates, Format, ReadOptions};

use crate::text::{decode, read_bytes};
use crate::{Error, Instance, Kind, Noted};

/// Reads a coin list or a graph from a file in any [`Format`].
///
/// # Errors
/// If the file cannot be read, and those of [`parse`]. They name the file.
pub fn read(path: impl AsRef<Path>, kind: Kind, options: &ReadOptions) -> Result<Noted<Instance>, Error> {
    let path = path.as_ref();
    read_bytes(path).and_then(|bytes| parse(&bytes, kind, options)).map_err(|error| error.in_file(path))
}

/// Reads a coin list or a graph from a file's bytes.
///
/// Positions follow the ids' numeric order, or for names the order in which the file first gives them.
///
/// # Cost
/// Memory in proportion to the bytes, whatever the headers claim, and one sort of the entries.
///
/// # Errors
/// If the content is malformed, ambiguous or past the [`limits`](crate::limits).
///
/// # Examples
/// ```
/// use formats::{Kind, ReadOptions};
///
/// let coins = formats::parse(b"17 2.5\n4 -1\n", Kind::Coins, &ReadOptions::default().with_n(100))?.value;
/// assert_eq!((coins.n(), coins.entries()), (100, &[(4, 4, -1.0), (17, 17, 2.5)][..]));
/// # Ok::<(), formats::Error>(())
/// ```
pub fn parse(bytes: &[u8], kind: Kind, options: &ReadOptions) -> Result<Noted<Instance>, Error> {
    let Noted { value: text, notes } = decode(bytes, &options.text)?;
    let mut draft = draft::Draft::new(kind, notes);
    let reader = match options.format.unwrap_or_else(|| detect_format(&text, kind, options)) {
        Format::List => list::read,
        Format::MatrixMarket => matrix_market::read,
        Format::Gset => dimacs::read_gset,
        Format::Dimacs => dimacs::read,
        Format::Qubo => dimacs::read_qubo,
        Format::GraphMl => graphml::read,
        Format::Gml => gml::read,
        Format::Json => json::read,
    };
    reader(&text, options, &mut draft)?;
    finish::instance(draft, options)
}
