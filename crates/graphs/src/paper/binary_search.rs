//! The randomized binary search for graphs (Lemma 4.1).

use std::ops::Range;

use coins::paper::shared::{Allowance, Ranges, ceil_log, halve_down, in_range};
use evidence::{Estimate, Halt};
use oracle::Order;
use rand::Rng;

use super::cover::{Cover, total};

/// Random halves show a remaining edge with probability at least 1/4, so this many zeros in a row miss one about once
/// in 10⁹ times. The paper goes on weighing until its budget is spent.
const QUIET_TRIALS: u32 = 72;

/// The vertices of `Y` that a search may use: the first `len` of `order`.
pub(super) struct Side {
    pub order: Order,
    pub len: usize,
}

/// The random halves `X'` and `Y'` of one trial, as positions in one order.
struct Trial {
    order: Order,
    x: [Range<usize>; 2],
    y: Range<usize>,
    /// The edges found between them, which are taken off each weight: a position in `X'`, one in `Y'`, and a weight.
    known: Vec<(usize, usize, Estimate)>,
}

impl Cover<'_, '_> {
    pub fn whole_side(&self) -> Side {
        Side { order: Order::natural(self.session.n), len: self.session.n }
    }

    /// Finds edges into `side` one by one, with `2⌈log n⌉ + 5` queries of the cover for each of the `expected`, until
    /// `most` edges of the graph are held.
    pub fn binary_search(&mut self, phase: &str, side: &Side, expected: f64, most: usize) -> Result<(), Halt> {
        let mut allowance = Allowance::new(2 * ceil_log(self.session.n) + 5, expected);
        let (mut quiet, mut held) = (0, self.session.found().len());
        while quiet < QUIET_TRIALS && held < most && allowance.spend() {
            let trial = self.draw(side)?;
            // Weighing the edge alone keeps the errors of the subtracted weights out of its own.
            if let Some(edge) = self.locate(phase, &trial, &mut allowance)?
                && allowance.spend()
            {
                self.weigh_edges(phase, &[edge])?;
            }
            quiet = if self.session.found().len() > held { 0 } else { quiet + 1 };
            held = held.max(self.session.found().len());
        }
        Ok(())
    }

    fn draw(&mut self, side: &Side) -> Result<Trial, Halt> {
        let n = self.session.n;
        let order = side.order.shuffled_within([0..side.len, side.len..n], self.rng.next_u64());
        let mut half = |len| in_range(randsets::sample(len, 0.5, &mut self.rng)).map(|half| half.len());
        // X' takes a random half of each of Y', the rest of the side, and the vertices outside the side.
        let y = 0..half(side.len)?;
        let x = [y.end - half(y.end)?..y.end + half(side.len - y.end)?, side.len..side.len + half(n - side.len)?];
        let known = self.known().filter_map(|((from, to), weight)| {
            let to = Some(order.position_of(to)).filter(|to| y.contains(to))?;
            let from = order.position_of(from);
            x.iter().any(|part| part.contains(&from)).then_some((from, to, weight))
        });
        let known = known.collect();
        Ok(Trial { order, x, y, known })
    }

    /// Weighs `X'` against `Y'`, and if that is not 0, halves first one and then the other.
    fn locate(
        &mut self,
        phase: &str,
        trial: &Trial,
        allowance: &mut Allowance,
    ) -> Result<Option<(usize, usize)>, Halt> {
        let mut weigh = |x: Range<usize>, y: Range<usize>| {
            let (from, to) = (trial.x_positions(x), Vec::from_iter((!y.is_empty()).then_some(y.clone())));
            let inside =
                trial.known.iter().filter(|(u, v, _)| y.contains(v) && from.iter().any(|part| part.contains(u)));
            let known = total(inside.map(|&(_, _, weight)| weight));
            let weight = self.weigh(phase, &trial.order, [(&from, &to)])?[0];
            Ok(self.session.margin().cleared(weight - known))
        };
        let ranks = 0..trial.x[0].len() + trial.x[1].len();
        let weight: Estimate = weigh(ranks.clone(), trial.y.clone())?;
        if weight.is_zero() {
            return Ok(None);
        }
        let Some((x, weight)) = halve_down((ranks, weight), allowance, |x| weigh(x, trial.y.clone()))? else {
            return Ok(None);
        };
        let y = halve_down((trial.y.clone(), weight), allowance, |y| weigh(x..x + 1, y))?;
        Ok(y.map(|(y, _)| (trial.order.id_at(trial.x_positions(x..x + 1)[0].start), trial.order.id_at(y))))
    }
}

impl Trial {
    /// The positions of the members of `X'` with these ranks.
    fn x_positions(&self, ranks: Range<usize>) -> Ranges {
        let parts = self.x.iter().zip([0, self.x[0].len()]).map(|(part, before)| {
            let position = |rank: usize| part.start + rank.saturating_sub(before).min(part.len());
            position(ranks.start)..position(ranks.end)
        });
        parts.filter(|part| !part.is_empty()).collect()
    }
}
