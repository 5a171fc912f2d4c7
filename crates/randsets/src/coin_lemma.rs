//! The properties that Lemma 3.2 states of the sets `A_{i,j}`.

use std::ops::Range;

use crate::SplitTree;
use crate::error::{Error, require};

/// Which parts of Lemma 3.2 hold for one tree. The lemma promises all of them with probability `1 − O(1/q)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SplitTreeProperties {
    /// (a) At most `5q/6` counterfeit coins are light or share their set of level 0 with another.
    pub most_are_alone: bool,
    /// (b) At each random level `i ≥ 1`, no set has more than `(i + 2 log q)/i` counterfeit coins.
    pub no_crowded_set: bool,
    /// (c) At each random level `i ≥ 1`, at most `q/2^(i+1) + q^(3/4)` sets have more than one.
    pub few_collisions: bool,
    /// (d) From the last random level on, no set has more than one.
    pub separated: bool,
    /// (e) No set of the last level has more than one coin of any kind.
    pub ends_in_singletons: bool,
}

impl SplitTreeProperties {
    /// Whether (a) to (e) all hold.
    pub fn all(&self) -> bool {
        self.most_are_alone && self.no_crowded_set && self.few_collisions && self.separated && self.ends_in_singletons
    }
}

/// Checks Lemma 3.2, given the positions of the counterfeit coins: `heavy` ones weigh at least `α` and `light` ones
/// less. Part (e) visits every set with two or more coins, so this takes `O(n)` time.
///
/// # Errors
/// If a position lies outside the tree.
///
/// # Examples
/// ```
/// use rand::SeedableRng;
///
/// let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
/// let tree = randsets::SplitTree::new(10_000, 256, &mut rng)?;
/// let heavy = rand::seq::index::sample(&mut rng, 10_000, 256).into_vec();
/// assert!(randsets::check_split_tree(&tree, &heavy, &[])?.all());
/// # Ok::<(), randsets::Error>(())
/// ```
pub fn check_split_tree(tree: &SplitTree, heavy: &[usize], light: &[usize]) -> Result<SplitTreeProperties, Error> {
    let (q, random_levels) = (tree.q() as f64, tree.first_even_level() as usize);
    let mut coins: Vec<_> = heavy.iter().map(|&at| (at, true)).chain(light.iter().map(|&at| (at, false))).collect();
    coins.sort_unstable();
    let mut paths = Vec::new();
    for (position, is_heavy) in coins {
        let path: Vec<_> = tree.path(position).take(random_levels).collect();
        require(!path.is_empty(), "a coin's position", "below n", position)?;
        paths.push((path, is_heavy));
    }
    let sets_at = |i: usize| paths.chunk_by(move |(one, _), (other, _)| one[i] == other[i]);
    let collisions = |i: usize| sets_at(i).filter(|set| set.len() > 1).count() as f64;
    let alone = sets_at(0).filter(|set| matches!(set, [(_, true)])).count();
    Ok(SplitTreeProperties {
        most_are_alone: 6 * (paths.len() - alone) <= 5 * tree.q(),
        no_crowded_set: (1..random_levels)
            .all(|i| sets_at(i).all(|set| set.len() as f64 <= 1.0 + 2.0 * libm::log2(q) / i as f64)),
        few_collisions: (1..random_levels)
            .all(|i| collisions(i) <= q / libm::exp2(i as f64 + 1.0) + libm::pow(q, 0.75)),
        separated: collisions(random_levels - 1) == 0.0,
        ends_in_singletons: tree.roots().all(|root| ends_in_singletons(tree, 0, root)),
    })
}

fn ends_in_singletons(tree: &SplitTree, i: u32, set: Range<usize>) -> bool {
    set.len() <= 1
        || i < tree.last_level() && tree.split(i + 1, set).into_iter().all(|half| ends_in_singletons(tree, i + 1, half))
}
