//! The virtual oracle that a join hands to a descent: the unknown weight between two sets of vertices.
//!
//! It weighs their union, and takes off what lies inside each side. That is mostly computed from the edges found; where
//! those are known too loosely or are distrusted, the side is weighed too.

use std::collections::HashMap;
use std::ops::Range;

use descent::{Query, Scale};
use evidence::{Estimate, Halt, Margin, Session};
use oracle::{Order, Set};

use super::phase::Phase;

/// What single ranges of positions weighed, less the offset. They stand in for sums of many computed weights.
pub(super) type Readings = HashMap<Range<usize>, Estimate>;

/// A mistake inside a range would show in every query that uses it, so one that is used this often is worth a query.
const BUSY: usize = 24;

pub(super) struct Between<'a, 'b> {
    pub session: &'a mut Session<'b>,
    pub order: &'a Order,
    pub readings: &'a mut Readings,
    pub phase: Phase,
}

/// The sets of one round.
#[derive(Default)]
struct Round {
    sets: Vec<Set>,
    /// The sides in one piece that are among the sets, and their places.
    sides: HashMap<Range<usize>, usize>,
    /// How many queries have each range as their only span.
    uses: HashMap<Range<usize>, usize>,
}

impl Round {
    /// The place of a side among the sets. One that is a single range is asked only once.
    fn place_of(&mut self, side: Set, range: Option<Range<usize>>) -> usize {
        let next = self.sets.len();
        let place = range.map_or(next, |range| *self.sides.entry(range).or_insert(next));
        self.sets.extend((place == next).then_some(side));
        place
    }
}

/// How to get one query's answer from the readings of its round.
struct Recipe {
    /// The place of the union of both sides.
    union: usize,
    /// The weight of the edges found in it, but for those inside measured sides.
    computed: Estimate,
    measured: Vec<Source>,
}

/// Where the measured weight of one side of a query comes from.
#[derive(Clone, Copy)]
enum Source {
    Earlier(Estimate),
    ThisRound(usize),
}

impl Recipe {
    fn answer(&self, readings: &[Estimate]) -> Estimate {
        self.measured.iter().fold(readings[self.union] - self.computed, |rest, &source| match source {
            Source::Earlier(reading) => rest - reading,
            Source::ThisRound(at) => rest - readings[at],
        })
    }
}

impl Between<'_, '_> {
    fn recipe(&mut self, Query { spans, fixed, careful }: Query, loose: f64, round: &mut Round) -> Recipe {
        let union = Set::from_positions(self.order, spans.iter().chain(&fixed).cloned());
        let (mut computed, mut measured) = (self.session.known(&union), Vec::new());
        // A side in one piece goes first, as its reading may serve many queries.
        for side in if fixed.len() == 1 { [fixed, spans] } else { [spans, fixed] } {
            let range = side.first().filter(|_| side.len() == 1).cloned();
            let earlier = range.as_ref().and_then(|range| self.readings.get(range)).copied();
            let busy = range.as_ref().and_then(|range| round.uses.get(range)).is_some_and(|&uses| uses >= BUSY);
            let distrusted = busy || (careful && side.iter().map(Range::len).sum::<usize>() > 1);
            if earlier.is_none() && !distrusted && computed.variance <= loose {
                continue;
            }
            let set = Set::from_positions(self.order, side);
            let inside = self.session.known(&set);
            let beats_computing =
                |reading: Estimate| inside.variance >= reading.variance || !self.session.precision.is_noisy();
            measured.push(match earlier {
                Some(reading) if distrusted || beats_computing(reading) => Source::Earlier(reading),
                None if distrusted || inside.variance > loose / 2.0 => Source::ThisRound(round.place_of(set, range)),
                _ => continue,
            });
            // The side's terms leave the sum, and their errors with them.
            computed.value -= inside.value;
            computed.variance = (computed.variance - inside.variance).max(0.0);
        }
        Recipe { union: round.place_of(union, None), computed, measured }
    }
}

impl Scale for Between<'_, '_> {
    /// One query each, and one more for each side that must be measured.
    fn weigh(&mut self, queries: Vec<Query>) -> Result<Vec<Estimate>, Halt> {
        let (mut round, loose) = (Round::default(), self.margin().loose_variance);
        for query in queries.iter().filter(|query| query.spans.len() == 1) {
            *round.uses.entry(query.spans[0].clone()).or_default() += 1;
        }
        let mut recipes = Vec::with_capacity(queries.len());
        for query in queries {
            self.session.cancel().check()?;
            recipes.push(self.recipe(query, loose, &mut round));
        }
        let readings = self.session.ask(self.phase.name(), &round.sets)?;
        self.readings.extend(round.sides.into_iter().map(|(range, at)| (range, readings[at])));
        Ok(recipes.iter().map(|recipe| recipe.answer(&readings)).collect())
    }

    fn margin(&self) -> Margin {
        self.session.margin()
    }
}
