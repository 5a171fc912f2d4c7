//! Colouring blocks so that no tile lies between two of one colour. Blocks of one colour can be halved by one query.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::tile::Tile;

/// By the start of a block, a number from 0 up.
pub(super) type Colours = BTreeMap<usize, usize>;

/// Gives each of the `blocks` the first colour that its neighbours lack, those with most neighbours first.
pub(super) fn greedy(tiles: &[Tile], blocks: &BTreeSet<usize>) -> Colours {
    let mut arcs: Vec<[usize; 2]> = tiles.iter().map(Tile::starts).flat_map(|[u, v]| [[u, v], [v, u]]).collect();
    arcs.retain(|[from, _]| blocks.contains(from));
    arcs.sort_unstable();
    let mut stars: Vec<&[[usize; 2]]> = arcs.chunk_by(|a, b| a[0] == b[0]).collect();
    stars.sort_by_key(|star| Reverse(star.len()));
    let mut colours = Colours::new();
    for star in stars {
        let taken: BTreeSet<usize> = star.iter().filter_map(|[_, to]| colours.get(to).copied()).collect();
        let first_free = taken.iter().enumerate().take_while(|&(at, &colour)| at == colour).count();
        colours.insert(star[0][0], first_free);
    }
    colours
}

#[cfg(test)]
mod tests {
    use evidence::Estimate;

    use super::*;

    #[test]
    fn neighbours_differ_and_only_the_blocks_named_are_coloured() {
        let tile = |[u, v]: [usize; 2]| Tile { ends: [u..u + 1, v..v + 1], total: Estimate::ZERO };
        let tiles = [[0, 1], [1, 2], [0, 2], [2, 3], [3, 4]].map(tile);
        assert_eq!(greedy(&tiles, &BTreeSet::from([0, 1, 2, 3])), Colours::from([(2, 0), (0, 1), (1, 2), (3, 1)]));
    }
}
