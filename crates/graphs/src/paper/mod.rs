//! Section 4 of J. H. Kim, "Finding Weighted Graphs by Combinatorial Search" (arXiv:1201.3793), step by step.
//!
//! [`find`](crate::find) runs it under [`Method::Kim`](crate::Method::Kim) and
//! [`Method::BinarySearch`](crate::Method::BinarySearch). [`algorithm_a`] and [`algorithm_b`] run one algorithm alone,
//! and say what its steps found.
//!
//! All of them search the bipartite double cover, in which `X` and `Y` are both copies of the vertices. The cover has
//! `2m` edges, so `2m` stands wherever the paper's formulas have `m`.
//!
//! | paper | file | phases in the account |
//! |---|---|---|
//! | the four-query reduction, equation (6) | `cover.rs` | |
//! | the randomized binary search | `binary_search.rs` | `binary-search` |
//! | vertices of `Y` as coins | `neighbours.rs` | |
//! | Algorithm A | `low_degree.rs` | `a-neighbours`, `a-pairs`, `a-binary-search` |
//! | Algorithm B | `high_degree.rs` | `b-sample`, `b-neighbours` |
//! | their concatenation | `run.rs` | |

mod binary_search;
mod cover;
mod high_degree;
mod low_degree;
mod neighbours;
mod plan;
mod run;

pub use high_degree::TraceB;
pub use low_degree::TraceA;
pub use run::{algorithm_a, algorithm_b};
pub(crate) use run::{binary_search, kim};
