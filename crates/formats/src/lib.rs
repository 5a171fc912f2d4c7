//! Read and write graphs and coin lists in the formats people have.
//!
//! [`read`] turns a file into an [`Instance`]: weighted entries over the positions `0..n`, with the [`Ids`] that the
//! file gave those positions. [`save`] and [`write`](fn@write) go the other way, [`Generator`] makes seeded instances
//! and [`Report`] draws one. [`text`] holds the decoding that all tables share.
//!
//! # Examples
//! ```
//! use formats::{Kind, Output, ReadOptions};
//!
//! let sheet = "Friendships\r\n\r\nfrom;to;weight\r\nAda;Bo;1,5\r\nBo;Cy;-2\r\n";
//! let graph = formats::parse(sheet.as_bytes(), Kind::Graph, &ReadOptions::default())?.value;
//! assert_eq!((graph.n(), graph.entries()), (3, &[(0, 1, 1.5), (1, 2, -2.0)][..]));
//!
//! let mut csv = Vec::new();
//! formats::write(&mut csv, &graph, Output::Csv)?;
//! assert_eq!(csv, b"u,v,weight\nAda,Bo,1.5\nBo,Cy,-2\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod choice;
mod declaration;
mod error;
mod generate;
mod ids;
mod instance;
pub mod limits;
mod read;
pub mod readings;
mod report;
pub mod sheets;
pub mod terms;
pub mod text;
mod write;

pub use error::{Error, ErrorKind, Noted};
pub use generate::{Generator, Shape, Weights};
pub use ids::{Id, Ids};
pub use instance::{Instance, Kind};
pub use read::{Columns, Duplicates, Format, ReadOptions, Vartype, parse, parse_labels, read, read_labels};
pub use report::*;
pub use write::{Output, save, save_with, write};
