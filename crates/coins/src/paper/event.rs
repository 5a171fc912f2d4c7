//! What an observer sees of a search.

use oracle::Set;

use super::Level;

/// A moment in the algorithm of section 3. See [`observe`](super::observe).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Step (i) has weighed the sets `A_{0,j}`.
    #[non_exhaustive]
    Partitioned {
        /// The bound on the counterfeit coins that remain.
        q: usize,
        /// The sets.
        sets: &'a [Set],
    },
    /// Step (ii) has made its guesses.
    Guessed(&'a Level<'a>),
    /// Step (iii) has run a random test, and is about to move or to correct `u_s`.
    #[non_exhaustive]
    Tested {
        /// The level, with the guesses that were tested.
        level: &'a Level<'a>,
        /// The walk's position.
        s: i64,
        /// Whether every weighing gave 0.
        passed: bool,
    },
    /// The guesses of a level have become its weights `w_{i,j}`.
    Settled(&'a Level<'a>),
    /// Step (iv) has declared these `(id, weight)` coins counterfeit, which ends the round for one `q`.
    Declared(&'a [(usize, f64)]),
    /// Step (v) begins, with these `(id, weight)` coins held.
    Finishing(&'a [(usize, f64)]),
}
