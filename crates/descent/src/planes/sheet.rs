//! The cells that share one span, and the choice of the planes that they are asked about.

use std::rc::Rc;

use revisions::Math;

use super::catalogue::Catalogue;
use super::column::Column;
use super::plane::Plane;
use crate::cell::Cell;
use crate::forecast::SharePrior;
use crate::split::Workshop;
use crate::units::Units;

/// Until a cell's weights are known, each plane that is asked at once pays for learning them again. One more is asked
/// for each time that this share of a plane's bits covers that, which saves rounds. A plane counts as at least so many.
const PAID_TWICE: (f64, f64) = (0.15, 12.0);
/// The first random plane of a step is the best of this many.
const TRIES: usize = 4;
/// A cell is not asked about a plane whose answer is in less doubt than this.
const LEAST_DOUBT: f64 = 1e-5;
/// A cell whose items take too long to place is asked about at least this many planes at once. Those after the first
/// half of a step, or after so many, then depend on the top bits alone.
const WHEN_STUCK: (usize, usize) = (3, 4);
/// Planes give up on a cell after this many random ones: if it is stuck, and in any case.
const MOST_RANDOM: (usize, usize) = (16, 32);

pub struct Sheet {
    /// The open cells.
    pub columns: Vec<(Cell, Column)>,
    /// The planes so far.
    asked: usize,
    length: usize,
    /// The cells that nothing explained in the end, most likely since a task misread one of their weights. They get a
    /// second try once the others are done; `None` during that.
    misread: Option<Vec<(Cell, Column)>>,
}

/// A plane, and the cells to ask about it: their places, and what is expected of each.
pub struct Question {
    pub plane: Rc<Plane>,
    pub priors: Vec<(usize, SharePrior)>,
}

/// What a step has made of the cells that it closed.
#[derive(Default)]
pub struct Closed {
    /// The items, as cells one position wide.
    pub leaves: Vec<Cell>,
    /// The cells that planes have given up on.
    pub given_up: Vec<Cell>,
}

impl Sheet {
    /// Takes cells whose span has this length.
    pub fn new(columns: Vec<(Cell, Column)>, length: usize) -> Self {
        Self { columns, asked: 0, length, misread: Some(Vec::new()) }
    }

    fn bits(&self) -> usize {
        self.length.ilog2() as usize
    }

    /// The planes of the next step.
    pub fn questions(&mut self, workshop: &mut Workshop) -> Vec<Question> {
        let questions =
            if self.asked < self.bits() { self.on_bits(workshop.rules.math) } else { self.at_random(workshop) };
        self.asked += questions.len();
        questions
    }

    fn on_bits(&self, math: Math) -> Vec<Question> {
        let any = Plane::of_bit(self.length, self.asked);
        let priors: Vec<SharePrior> = self.columns.iter().map(|(_, column)| column.prior(&any, math)).collect();
        let bits: f64 = priors.iter().map(|prior| prior.entropy).sum();
        let needed: f64 = self.columns.iter().map(|(_, column)| column.bits_given_account(&any, math)).sum();
        let more = PAID_TWICE.0 * bits.max(PAID_TWICE.1) / (bits - needed).max(f64::MIN_POSITIVE);
        let question = |bit| Question {
            plane: Plane::of_bit(self.length, bit).into(),
            priors: priors.iter().cloned().enumerate().collect(),
        };
        (self.asked..self.bits()).take((more as usize).saturating_add(1)).map(question).collect()
    }

    fn at_random(&self, workshop: &mut Workshop) -> Vec<Question> {
        let (first, math) = (self.telling_plane(workshop), workshop.rules.math);
        let stuck: Vec<Option<usize>> = self.columns.iter().map(|(_, column)| column.stuck_at()).collect();
        let needed = |((_, column), stuck): (&(Cell, Column), &Option<usize>)| {
            column.planes_needed(&first, math).max(stuck.map_or(1, |_| WHEN_STUCK.0))
        };
        let needed: Vec<usize> = self.columns.iter().zip(&stuck).map(needed).collect();
        let (count, shallowest) = (needed.iter().copied().max().unwrap_or(1), stuck.into_iter().flatten().min());
        let later = (1..count).map(|at| {
            let depth = shallowest.filter(|_| at >= (count / 2).min(WHEN_STUCK.1));
            Plane::random(self.length, depth.map(|depth| (depth + at % 2).min(self.bits())), &mut workshop.rng)
        });
        let question = |(at, plane): (usize, Plane)| {
            let asked = (0..needed.len()).filter(|&column| at < needed[column]);
            let priors = asked.map(|column| (column, self.columns[column].1.prior(&plane, math)));
            let priors = priors.filter(|(_, prior)| prior.options[0].1 < 1.0 - LEAST_DOUBT).collect();
            Question { plane: plane.into(), priors }
        };
        std::iter::once(first).chain(later).enumerate().map(question).collect()
    }

    /// The best of a few planes. Alternate positions tell apart those that share a word.
    fn telling_plane(&self, workshop: &mut Workshop) -> Plane {
        let math = workshop.rules.math;
        let scored = |plane: Plane| {
            (self.columns.iter().map(|(_, column)| column.prior(&plane, math).entropy).sum::<f64>(), plane)
        };
        let random = (0..TRIES).map(|_| scored(Plane::random(self.length, None, &mut workshop.rng)));
        random.fold(scored(Plane::alternating(self.length)), |best, next| if next.0 > best.0 { next } else { best }).1
    }

    /// Closes the cells that are solved or hopeless. Adds the expected number of wrong items to `missed[family]`.
    pub fn close(&mut self, catalogue: &mut Catalogue, units: Units, closed: &mut Closed, missed: &mut [f64]) {
        let random = self.asked.checked_sub(self.bits());
        for (cell, mut column) in std::mem::take(&mut self.columns) {
            column.look_further(catalogue);
            if let Some((items, error_chance)) = column.solution() {
                let leaf = |(position, weight): (usize, i32)| {
                    let position = cell.span.start + position;
                    Cell { span: position..position + 1, total: units.value(weight), ..cell.clone() }
                };
                closed.leaves.extend(items.map(leaf));
                // An item in the wrong place is two errors.
                missed[cell.family] += 2.0 * error_chance;
                continue;
            }
            let is_stuck = random >= Some(MOST_RANDOM.0) && column.stuck_at().is_some();
            if !(column.is_crowded() || is_stuck || random >= Some(MOST_RANDOM.1)) {
                self.columns.push((cell, column));
            } else if let Some(misread) = self.misread.as_mut().filter(|_| random.is_some()) {
                misread.push((cell, column.afresh(catalogue)));
            } else {
                closed.given_up.push(cell);
            }
        }
        if let Some(misread) = self.misread.take_if(|_| self.columns.is_empty()) {
            (self.columns, self.asked) = (misread, 0);
        }
    }
}
