//! What the readings of a black box establish: terms, their error bounds, and whether they are verified.
//!
//! A search runs inside a [`Session`], which asks the oracle, measures how exact its readings are and holds the terms
//! found. The search may guess freely: only the closing [check](Session::check) makes an [`Outcome`] verified.
//!
//! # Examples
//! A search that weighs every coin alone:
//! ```
//! use evidence::oracle::{Set, Simulated};
//! use evidence::{Cause, Halt, Model, Pace, Session, Settings};
//!
//! let mut scale = Simulated::coins([(3, 2.0)]);
//! let outcome = Session::run((10, Model::Coins), &mut scale, Settings::default(), |session| {
//!     session.calibrate()?;
//!     let singles: Vec<Set> = (0..10).map(|id| Set::from_ids(10, [id])).collect();
//!     let weights = session.ask("singles", &singles)?;
//!     session.add_found(weights.into_iter().enumerate().map(|(id, weight)| weight.term([id])));
//!     session.check(Pace::AtOnce)?.ok_or(Halt::GiveUp(Cause::CheckFailed))
//! })?;
//! assert!(outcome.status.is_verified() && outcome.items[0].ids == [3]);
//! assert_eq!(outcome.account.queries_in("singles"), 10);
//! # Ok::<(), evidence::Error>(())
//! ```

mod basis;
mod blame;
mod check;
mod complete;
mod confirm;
mod digits;
mod estimate;
mod found;
mod measured;
mod outcome;
mod passes;
mod pile_up;
mod polish;
mod precision;
mod probe;
mod session;
mod settings;
mod status;
mod tidy;
mod tuning;
mod wager;

pub use blame::Spread;
pub use check::Pace;
pub use estimate::{Estimate, Margin};
pub use oracle;
pub use outcome::{Error, Noise, Outcome, Outlier, Term};
pub use passes::Attempt;
pub use precision::Precision;
pub use session::{Halt, Model, Passed, Session};
pub use settings::{Reading, Settings};
pub use status::{Cause, Limit, Status};
pub use wager::{Bet, Vouched, Wager};
