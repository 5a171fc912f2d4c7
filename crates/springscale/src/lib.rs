//! Find what hides inside a black box that scores sets, with as few measurements as possible.
//!
//! A [`Search`] names a problem and a method. [`Search::run`] takes an [oracle](oracle::Oracle) and, if its answers are
//! worth keeping, a [journal](Search::open_journal), and gives a [`Solution`] that serde writes and reads. The command
//! line is a shell over these; `default-features = false` leaves it and its dependencies out.
//!
//! # Examples
//! ```
//! use springscale::{Model, Search, Solution};
//!
//! let energy = springscale::oracle::from_fn(|ids| if ids.contains(&3) && ids.contains(&90) { 2.5 } else { 0.0 });
//! let solution = Search::new(Model::Graph, 100).seed(7).run(energy, None)?;
//! assert!(solution.status.is_verified());
//! assert_eq!((&solution.terms[0].ids[..], solution.terms[0].weight), (&[3, 90][..], 2.5));
//!
//! let saved = serde_json::to_string(&solution)?;
//! assert_eq!(serde_json::from_str::<Solution>(&saved)?, solution);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod engines;
mod error;
mod journals;
mod model;
mod predictor;
mod search;
mod settings;
mod solution;
mod wording;

pub use error::Error;
pub use evidence::{Noise, Outlier, Term};
pub use formats::{Id, Ids};
pub use journals::{Resume, Standing};
pub use model::Model;
pub use oracle::{self, Cancel};
pub use predictor::Predictor;
pub use search::Search;
pub use settings::{Method, Misfit, Reading, Settings};
pub use solution::{Basis, Cause, CauseKind, Effect, Fit, JournalUse, ShapleyValue, Solution, Status};
