//! Section 3 of J. H. Kim, "Finding Weighted Graphs by Combinatorial Search", step by step.

mod hypotheses;

pub use hypotheses::Hypotheses;
