//! Lazy sets, additive oracles and the counting of queries.
//!
//! A *query* is one [`Set`] of ids handed to an [`Oracle`], which answers with a number. A *round* is a batch of
//! queries that need no answer from each other. Searches reach an oracle only through a [`Meter`], which counts
//! both by phase and enforces the budget.
//!
//! # Examples
//! ```
//! use oracle::{Meter, Set};
//!
//! let weights = [0.0, 2.5, 0.0, -1.0];
//! let mut scale = oracle::from_fn(|ids| ids.iter().map(|&id| weights[id]).sum());
//! let mut meter = Meter::new(&mut scale, None);
//! let readings = meter.ask("halves", &[Set::from_ids(4, [0, 1]), Set::from_ids(4, [2, 3])])?;
//! assert_eq!(readings, [2.5, -1.0]);
//! assert_eq!((meter.account().queries, meter.account().rounds), (2, 1));
//! # Ok::<(), oracle::Stop>(())
//! ```

mod account;
mod answer;
mod ask_tell;
mod control;
mod gather;
pub mod journal;
mod masks;
mod meter;
mod monomial;
mod order;
mod pairs;
mod polynomial;
mod set;
mod simulated;
mod sum;

pub use account::{Account, Milestone, Phase};
pub use answer::{Deliver, Oracle, OracleError, from_fn, try_from_fn};
pub use ask_tell::{AskTell, TellError};
pub use control::{Cancel, Cancelled, Control, Controlled};
pub use gather::gather_answers;
pub use masks::Masks;
pub use meter::{Meter, Stop};
pub use monomial::Monomial;
pub use order::Order;
pub use pairs::{Term, Terms};
pub use polynomial::Polynomial;
pub use revisions::Revision;
pub use set::Set;
pub use simulated::Simulated;
pub use sum::Sum;
