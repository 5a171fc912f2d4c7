//! What differs between the revisions of the searches.
//!
//! Resuming from a journal is a replay, so a search that asked other sets than before would waste paid answers. A
//! journal therefore records the [`Revision`] that began it, and a released revision never changes. Code does not ask
//! which revision is running: it reads the value that it needs from that revision's [`Rules`].
//!
//! # Examples
//! ```
//! use revisions::Revision;
//!
//! let math = Revision::LATEST.rules().math;
//! assert_eq!(math.ln(10.0).to_bits(), 0x4002_6bb1_bbb5_5516);
//! ```

mod math;
mod rules;
mod survey;
mod tuning;

pub use math::{Math, powi};
pub use rules::{Revision, Rules};
pub use survey::{SurveyRounds, SurveyTuning};
pub use tuning::Tuning;
