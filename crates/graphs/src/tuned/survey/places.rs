//! Numbers for the places where a weight can be: the pairs `u ≤ v`, a vertex's own weight included.

use std::ops::Range;

use descent::halves;

/// Each vertex `v`, and the places of the pairs `(0, v)` to `(v, v)`.
pub fn rows(n: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
    (0..n).map(|v| (v, place(0, v) as usize..place(0, v + 1) as usize))
}

pub fn place(u: usize, v: usize) -> u32 {
    (v * (v + 1) / 2 + u) as u32
}

/// The places inside a set of ascending vertices, in ascending order.
pub fn within(vertices: &[usize]) -> impl Iterator<Item = u32> {
    vertices.iter().enumerate().flat_map(|(at, &v)| vertices[..=at].iter().map(move |&u| place(u, v)))
}

/// The places inside `block` but not inside its left half, nor inside its right unless `with_right`.
pub fn across(block: &Range<usize>, with_right: bool) -> impl Iterator<Item = u32> + use<> {
    let [left, right] = halves(block);
    right.flat_map(move |v| (left.start..if with_right { v + 1 } else { left.end }).map(move |u| place(u, v)))
}

/// How often `0..n` can be halved without parting `u` and `v`, which differ.
pub fn depth(n: usize, (u, v): (usize, usize)) -> usize {
    let holding_both =
        |block: &Range<usize>| halves(block).into_iter().find(|half| half.contains(&u) && half.contains(&v));
    std::iter::successors(holding_both(&(0..n)), holding_both).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_are_numbered_as_pairs_are_listed() {
        assert!(rows(7).flat_map(|(_, row)| row).eq(0..28));
        assert!(rows(7).all(|(v, row)| row.eq((0..=v).map(|u| place(u, v) as usize))));
        assert!(within(&[0, 1, 2, 3, 4, 5, 6]).eq(0..28));
    }

    #[test]
    fn a_block_is_its_halves_and_what_lies_across() {
        let sorted = |mut places: Vec<u32>| {
            places.sort_unstable();
            places
        };
        let whole: Vec<u32> = within(&[2, 3, 4, 5, 6]).collect();
        assert_eq!(sorted(within(&[2, 3, 4]).chain(across(&(2..7), true)).collect()), whole);
        assert_eq!(sorted(within(&[2, 3, 4]).chain(within(&[5, 6])).chain(across(&(2..7), false)).collect()), whole);
        assert_eq!([(0, 7), (0, 3), (6, 7)].map(|pair| depth(8, pair)), [0, 1, 2]);
    }
}
