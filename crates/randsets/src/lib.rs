//! Seeded random partitions, lazy split trees and martingale tail bounds.
//!
//! These are the random sets of J. H. Kim, "Finding Weighted Graphs by Combinatorial Search" (arXiv:1201.3793). The
//! paper lets each item choose its set independently. The same distribution comes from putting the items in a uniformly
//! random order and cutting that order at binomially distributed places. This crate draws the cuts, so **every set is
//! a range of positions, and the caller supplies the order**: a shuffled list, or a lazy permutation. No set takes
//! memory in the number of items.
//!
//! | paper | here |
//! |---|---|
//! | Lemmas 2.3 and 2.4 | [`azuma_hoeffding`], [`bernoulli_martingale`] |
//! | the sets `A_{i,j}`, Lemma 3.2 | [`SplitTree`], [`check_split_tree`] |
//! | the partitions `X_i` and `Y_j`, Lemma 4.3 | [`Partition`], [`check_partitions`] |
//! | the sampled vertices, Lemma 4.5 | [`sample`], [`check_sample`] |
//!
//! # Examples
//! ```
//! use rand::{SeedableRng, seq::SliceRandom};
//!
//! let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
//! let mut items: Vec<char> = ('a'..='z').collect();
//! items.shuffle(&mut rng);
//! let partition = randsets::Partition::new(items.len(), 4, &mut rng)?;
//! let groups: Vec<&[char]> = partition.parts().map(|part| &items[part]).collect();
//! assert_eq!(groups.concat(), items);
//! # Ok::<(), randsets::Error>(())
//! ```

mod coin_lemma;
mod error;
mod graph_lemmas;
mod martingale;
mod partition;
mod split_tree;

pub use coin_lemma::{SplitTreeProperties, check_split_tree};
pub use error::Error;
pub use graph_lemmas::{PartitionProperties, SampleProperties, check_partitions, check_sample};
pub use martingale::{azuma_hoeffding, bernoulli_martingale};
pub use partition::{Partition, sample};
pub use split_tree::SplitTree;
