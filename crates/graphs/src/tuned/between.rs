//! The virtual oracle that a join hands to the coin engine: the unknown weight between two sets of vertices.

use std::collections::HashMap;
use std::ops::Range;

use descent::{Query, Scale};
use evidence::{Estimate, Halt, Margin, Session};
use oracle::{Order, Set};

/// What single ranges of positions weighed, less the offset. They stand in for sums of many computed weights.
pub(super) type Readings = HashMap<Range<usize>, Estimate>;

/// A mistake inside a range would show in every query that uses it, so one that is used this often is measured.
const BUSY: usize = 24;

pub(super) struct Between<'a, 'b> {
    pub session: &'a mut Session<'b>,
    pub order: &'a Order,
    pub readings: &'a mut Readings,
    pub phase: &'static str,
}

/// Where the measured weight of one side of a query comes from.
#[derive(Clone, Copy)]
enum Source {
    Earlier(Estimate),
    ThisRound(usize),
}

impl Scale for Between<'_, '_> {
    /// One query each, and one more for a side whose inside is known too loosely to be taken off by arithmetic.
    fn weigh(&mut self, round: Vec<Query>) -> Result<Vec<Estimate>, Halt> {
        let loose = self.margin().loose_variance;
        let exact = !self.session.precision.is_noisy();
        let mut sets = Vec::with_capacity(round.len());
        let mut asked: HashMap<Range<usize>, usize> = HashMap::new();
        let mut plans = Vec::with_capacity(round.len());
        let mut uses: HashMap<Range<usize>, usize> = HashMap::new();
        round
            .iter()
            .filter(|query| query.spans.len() == 1)
            .for_each(|query| *uses.entry(query.spans[0].clone()).or_default() += 1);
        for Query { spans, fixed, careful } in round {
            let union = Set::from_positions(self.order, spans.iter().chain(&fixed).cloned());
            let mut known = self.session.known(&union);
            let mut sources = Vec::new();
            // A side in one piece goes first, as its reading may serve many queries.
            for side in if fixed.len() == 1 { [fixed, spans] } else { [spans, fixed] } {
                let single = side.first().filter(|_| side.len() == 1).cloned();
                let earlier = single.as_ref().and_then(|range| self.readings.get(range)).copied();
                let busy = single.as_ref().and_then(|range| uses.get(range)).is_some_and(|&uses| uses >= BUSY);
                let distrusted = busy || (careful && side.iter().map(Range::len).sum::<usize>() > 1);
                if earlier.is_none() && !distrusted && known.variance <= loose {
                    continue;
                }
                let set = Set::from_positions(self.order, side);
                let inside = self.session.known(&set);
                match earlier {
                    Some(reading) if exact || distrusted || inside.variance >= reading.variance => {
                        sources.push(Source::Earlier(reading))
                    }
                    None if distrusted || inside.variance > loose / 2.0 => {
                        let at = single.map_or(sets.len(), |range| *asked.entry(range).or_insert(sets.len()));
                        sets.extend((at == sets.len()).then_some(set));
                        sources.push(Source::ThisRound(at));
                    }
                    _ => continue,
                }
                // The side's terms leave the sum, and their errors with them.
                known = Estimate {
                    value: known.value - inside.value,
                    variance: (known.variance - inside.variance).max(0.0),
                };
            }
            plans.push((sets.len(), known, sources));
            sets.push(union);
        }
        let readings = self.session.ask(self.phase, &sets)?;
        self.readings.extend(asked.into_iter().map(|(range, at)| (range, readings[at])));
        let less_side = |rest: Estimate, source: Source| match source {
            Source::Earlier(reading) => rest - reading,
            Source::ThisRound(at) => rest - readings[at],
        };
        Ok(plans
            .into_iter()
            .map(|(at, known, sources)| sources.into_iter().fold(readings[at] - known, less_side))
            .collect())
    }

    fn margin(&self) -> Margin {
        self.session.margin()
    }
}
