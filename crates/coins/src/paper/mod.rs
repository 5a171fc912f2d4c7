//! Section 3 of J. H. Kim, "Finding Weighted Graphs by Combinatorial CoinSearch" (arXiv:1201.3793), step by step.
//!
//! [`find`](crate::find) runs it under [`Method::Kim`](crate::Method::Kim) and
//! [`Method::BinarySearch`](crate::Method::BinarySearch); [`observe`] also shows each step as it happens.
//!
//! | paper | file | phase in the account |
//! |---|---|---|
//! | steps (i) and (iv) | `algorithm.rs` | `partition` |
//! | step (ii) | `level.rs` | `matrix` |
//! | step (iii) | `walk.rs` | `walk` |
//! | the direct checks of Corollary 1.3 | `algorithm.rs` | `confirm` |
//! | the randomized binary search, step (v) | `binary_search.rs` | `binary-search` |
//! | not in the paper | `ending.rs` | `calibrate`, `check`, `repair` |

mod algorithm;
mod binary_search;
mod ending;
mod event;
mod hypotheses;
mod level;
mod pool;
mod run;
mod search;
mod walk;

pub use event::Event;
pub use hypotheses::Hypotheses;
pub use level::Level;
pub use run::observe;
pub(crate) use run::run;

/// What section 4 builds on, for the `graphs` crate. It is not a stable interface.
#[doc(hidden)]
pub mod shared {
    pub use super::algorithm::{Parameters, math_of};
    pub use super::binary_search::{Allowance, ceil_log, halve_down};
    pub use super::ending::{REPAIR, conclude};
    pub use super::pool::Ranges;
    pub use super::search::{CoinSearch, Host, Weighings, in_range};
}
