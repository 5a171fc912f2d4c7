//! Planes, and the scale that lets tasks weigh them as if they were halves.

use std::ops::Range;

use evidence::{Estimate, Halt, Margin};
use rand::RngExt;
use rand_pcg::Pcg64;

use crate::cell::{Query, Scale};

/// About half of the positions of a span, which are counted from its start.
pub struct Plane {
    positions: Vec<bool>,
    /// For a plane that depends only on the top bits of the words: for each value of those, whether it holds them.
    words: Vec<bool>,
}

/// Each position has a *word* of as many bits as the span has room for, which it shares with at most one neighbour.
pub fn positions_with(word: usize, length: usize) -> Range<usize> {
    let first = |word: usize| (word * length).div_ceil(1 << length.ilog2());
    first(word)..first(word + 1)
}

impl Plane {
    /// The positions whose words have this bit set, counted from the top.
    pub fn of_bit(length: usize, bit: usize) -> Self {
        Self::of_words(length, (0..2 << bit).map(|word| word % 2 == 1).collect())
    }

    pub fn alternating(length: usize) -> Self {
        Self { positions: (0..length).map(|position| position % 2 == 1).collect(), words: Vec::new() }
    }

    /// A plane that depends on so many top bits, or else on whole positions.
    pub fn random(length: usize, depth: Option<usize>, rng: &mut Pcg64) -> Self {
        let choices = (0..depth.map_or(length, |depth| 1 << depth)).map(|_| rng.random()).collect();
        if depth.is_some() { Self::of_words(length, choices) } else { Self { positions: choices, words: Vec::new() } }
    }

    fn of_words(length: usize, words: Vec<bool>) -> Self {
        Self { positions: (0..length).map(|position| words[position * words.len() / length]).collect(), words }
    }

    /// The top bits that it depends on; `None` if it tells positions of one word apart.
    pub fn depth(&self) -> Option<usize> {
        self.words.len().checked_ilog2().map(|depth| depth as usize)
    }

    pub fn holds(&self, position: u32) -> bool {
        self.positions[position as usize]
    }

    /// Takes as many top bits as its depth.
    pub fn holds_word(&self, word: u32) -> bool {
        self.words[word as usize]
    }

    /// The positions in it and those outside it, for a span that begins at `start`.
    pub fn sides(&self, mut start: usize) -> [Vec<Range<usize>>; 2] {
        let mut sides = [Vec::new(), Vec::new()];
        for run in self.positions.chunk_by(bool::eq) {
            sides[usize::from(!run[0])].push(start..start + run.len());
            start += run.len();
        }
        sides
    }
}

/// Reads a span of two positions as a plane and the rest of its span.
pub struct PlaneScale<'a> {
    pub scale: &'a mut dyn Scale,
    pub planes: Vec<[Vec<Range<usize>>; 2]>,
}

impl PlaneScale<'_> {
    pub fn span_for(plane: usize) -> Range<usize> {
        2 * plane..2 * plane + 2
    }
}

impl Scale for PlaneScale<'_> {
    fn weigh(&mut self, mut round: Vec<Query>) -> Result<Vec<Estimate>, Halt> {
        for query in &mut round {
            let sides = query.spans.drain(..).flatten().map(|side| &self.planes[side / 2][side % 2]);
            query.spans = sides.flatten().cloned().collect();
        }
        self.scale.weigh(round)
    }

    fn margin(&self) -> Margin {
        self.scale.margin()
    }
}
