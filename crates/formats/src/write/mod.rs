//! From an instance to a file.

mod atomic;
mod markup;
mod matrix;
mod table;

use std::io::{self, BufWriter, Write};
use std::path::Path;

pub use atomic::save_with;

use crate::choice::choice;
use crate::{Error, Instance};

choice! {
    /// A format that can be written. [`read`](crate::read) takes all but DOT back.
    Output {
        /// The table for standard output: a line `# n=… m=…`, then tab-separated rows.
        Table = "table" | "txt",
        /// CSV with a header row, safe to open in a spreadsheet.
        Csv = "csv",
        /// The table, safe to open in a spreadsheet.
        Tsv = "tsv",
        /// Matrix Market: a symmetric matrix, or one column for coins.
        MatrixMarket = "mtx" | "mm",
        /// qbsolv's `.qubo`.
        Qubo = "qubo",
        /// GraphML.
        GraphMl = "graphml",
        /// Graphviz DOT.
        Dot = "dot" | "gv",
        /// Node-link JSON, or a list of coins.
        Json = "json",
    }
}

impl Output {
    /// The format that a path's extension stands for.
    ///
    /// # Errors
    /// If it stands for none.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        path.extension().and_then(|extension| extension.to_str()?.parse().ok()).ok_or_else(|| {
            Error::invalid("the extension must be .csv, .tsv, .txt, .mtx, .qubo, .graphml, .dot or .json").in_file(path)
        })
    }
}

/// Writes an instance, through a buffer that it flushes. Weights keep every bit.
///
/// # Errors
/// Those of `out`, such as a closed pipe.
///
/// # Examples
/// ```
/// use formats::{Ids, Instance, Output};
///
/// let mut table = Vec::new();
/// formats::write(&mut table, &Instance::coins(Ids::range(100), [(17, 2.5)])?, Output::Table)?;
/// assert_eq!(table, b"# n=100 m=1 version=1\n# coin\tweight\n17\t2.5\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write(out: impl Write, instance: &Instance, format: Output) -> io::Result<()> {
    let mut buffer = BufWriter::new(out);
    let out: &mut dyn Write = &mut buffer;
    match format {
        Output::Table | Output::Csv | Output::Tsv => table::write(out, instance, format),
        Output::MatrixMarket => matrix::matrix_market(out, instance),
        Output::Qubo => matrix::qubo(out, instance),
        Output::GraphMl => markup::graphml(out, instance),
        Output::Dot => markup::dot(out, instance),
        Output::Json => markup::json(out, instance),
    }?;
    out.flush()
}

/// Writes an instance to a file, atomically, in the format of its extension.
///
/// # Errors
/// Those of [`Output::from_path`] and [`save_with`].
pub fn save(path: impl AsRef<Path>, instance: &Instance) -> Result<(), Error> {
    let format = Output::from_path(&path)?;
    save_with(path, |out| write(out, instance, format))
}
