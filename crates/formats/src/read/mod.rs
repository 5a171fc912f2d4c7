//! From a file to an instance: decode, detect the format, collect a draft, then settle its ids and repeats.
//!
//! One rule holds for every reader. Each column, attribute and row is used, or is known to be harmless; otherwise the
//! file is refused, with the cause and the flag that settles it. Where the documented reading could still be the one
//! meant, it stands, and a note names the flag that gives the other.

mod adjacency;
mod detect;
mod dimacs;
mod draft;
pub(crate) mod duplicates;
mod finish;
mod foreign;
mod labelling;
mod labels;
mod list;
mod matrix_market;
mod network;
mod numbered;
mod numbering;
mod options;
pub(crate) mod spin;
pub(crate) mod words;

use std::path::Path;

pub(crate) use detect::format as detect_format;
pub(crate) use foreign::refuse as refuse_foreign;
pub use labels::{parse_labels, read_labels};
pub(crate) use list::is_adjacency_matrix;
pub(crate) use numbering::number_ids;
pub use options::{Columns, Duplicates, Format, ReadOptions, Vartype};

use crate::text::{decode, read_bytes};
use crate::{Error, Instance, Kind, Noted, terms};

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
    let format = options.format.unwrap_or_else(|| detect_format(&text, kind, options));
    if options.format.is_none() && matches!(format, Format::List | Format::Gset) {
        refuse_foreign(&text)?;
    }
    if format == Format::List && options.columns.is_none() && terms::is_own_table(&text) {
        let Noted { value: list, notes } = terms::parse_table(&text, options, draft.notes)?;
        let instance = list.to_instance(kind).map_err(|error| error.with_hint("`springscale terms` reads it"))?;
        return Ok(Noted { value: instance, notes });
    }
    if options.vartype.is_none() {
        draft.vartype = spin::in_comments(&text, &mut draft.notes)?;
    }
    options.check_attributes(format)?;
    let reader = match format {
        Format::List => list::read,
        Format::Matrix => list::read_matrix,
        Format::AdjacencyList => adjacency::read,
        Format::Metis => adjacency::read_metis,
        Format::MatrixMarket => matrix_market::read,
        Format::Gset => dimacs::read_gset,
        Format::Dimacs => dimacs::read,
        Format::Qubo => dimacs::read_qubo,
        Format::GraphMl => network::graphml::read,
        Format::Gml => network::gml::read,
        Format::Json => network::json::read,
    };
    reader(&text, options, &mut draft)?;
    finish::instance(draft, options)
}
