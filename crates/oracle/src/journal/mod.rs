//! Keeps every answer on disk, so that a search resumes without asking anything twice.
//!
//! A search is deterministic, so resuming it means running it again while a [`Journal`] answers what it already knows.
//! Answers are found by their *set*, which the file spells out, so they outlive the engine that asked for them.
//! A journal also tells the search which [revision](crate::Revision) began it, so that it asks the same sets again.
//!
//! # Examples
//! ```
//! use oracle::journal::{Journal, Problem};
//! use oracle::{Oracle, Set};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("run.jsonl");
//! let problem = Problem::new("coins", 8).oracle("the kitchen scale");
//! let mut paid = 0;
//! for _run in 0..2 {
//!     let mut journal = Journal::open(&path, &problem)?;
//!     let scale = oracle::from_fn(|ids| {
//!         paid += 1;
//!         ids.len() as f64
//!     });
//!     assert_eq!(journal.wrap(scale).answer(&[Set::full(8)])?, [8.0]);
//! }
//! assert_eq!(paid, 1);
//! # Ok::<(), oracle::OracleError>(())
//! ```

mod error;
mod history;
mod journaled;
mod line;
mod members;
mod problem;
mod reader;
mod replay;
mod store;
mod writer;

pub use error::Error;
pub use history::History;
pub use journaled::Journaled;
pub use line::{Query, Record};
pub use problem::Problem;
pub use reader::Reader;
pub use replay::Replay;
pub use writer::Journal;
