//! Follows 100 marked items out of a billion down a split tree, until no two share a set.

use std::collections::BTreeSet;

use rand::SeedableRng;
use rand_pcg::Pcg64;
use randsets::{Error, SplitTree};

fn main() -> Result<(), Error> {
    let (n, q) = (1_000_000_000, 100);
    let mut rng = Pcg64::seed_from_u64(1);
    let tree = SplitTree::new(n, q, &mut rng)?;
    // In a random order of all items, the marked ones stand at random positions.
    let marked = rand::seq::index::sample(&mut rng, n, q);

    for level in 0..=tree.last_level() as usize {
        let sets: BTreeSet<usize> =
            marked.iter().filter_map(|at| tree.path(at).nth(level)).map(|set| set.start).collect();
        println!("level {level}: the {q} marked items lie in {} sets", sets.len());
        if sets.len() == q {
            break;
        }
    }
    Ok(())
}
