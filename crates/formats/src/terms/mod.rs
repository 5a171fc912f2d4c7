//! Terms of any order: weighted hypergraphs, tree ensembles and higher-order energies.
//!
//! A term is a set of items with a weight, and a set's reading is the sum of the terms inside it. [`read`] takes a
//! table, HIF, or any file of coins or of a graph. [`save`] and [`write`](fn@write) give the table or HIF, and
//! [`Generator`] makes seeded lists.
//!
//! # Examples
//! ```
//! use formats::ReadOptions;
//! use formats::terms::{self, Output};
//!
//! let list = terms::parse(b"4.5\nsalt 2\nsalt lime chilli -1.5\n", &ReadOptions::default())?.value;
//! assert_eq!((list.n(), list.order(), list.offset()), (3, 3, 4.5));
//!
//! let mut csv = Vec::new();
//! terms::write(&mut csv, &list, Output::Csv)?;
//! assert_eq!(csv, b"id1,id2,id3,weight\n,,,4.5\nsalt,,,2\nsalt,lime,chilli,-1.5\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod doubts;
mod draft;
mod generate;
mod header;
mod hif;
mod json;
mod layout;
mod list;
mod read;
pub(crate) mod roster;
pub(crate) mod set_cells;
mod table;
mod write;

pub(crate) use read::{is_own_table, parse_table};

pub use generate::Generator;
pub use list::{Term, TermList};
pub use read::{parse, read, read_either_basis};
pub use write::{Output, save, write};
