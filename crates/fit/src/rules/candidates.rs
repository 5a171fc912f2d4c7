//! Which rules are worth an exact trial: those one step from a held rule that line up with the residuals.

use std::collections::BTreeSet;

use oracle::{Cancel, Cancelled};

use super::Rule;
use crate::dense::vectorised;
use crate::mask::Mask;
use crate::sample::Sample;

/// The most literals in a rule. A fair set meets a rule of 10 once in 1,024 times.
const MOST_LITERALS: usize = 10;
/// The extensions of one rule that may enter a shortlist, so that it stays varied.
const EXTENSIONS: usize = 4;
/// The items whose sums run side by side.
const WIDTH: usize = 64;

/// The sample by item, for counting and summing over the rows that meet a rule.
pub(crate) struct Columns {
    /// For each item, the rows without it and the rows with it.
    literals: Vec<[Mask; 2]>,
    /// For each [`WIDTH`] items, each row as zeros and ones.
    indicators: Vec<Vec<[f32; WIDTH]>>,
}

impl Columns {
    pub fn new(sample: &Sample) -> Self {
        let Sample { n, sets, .. } = sample;
        let rows =
            |id, inside| Mask::from_ids(sets.len(), (0..sets.len()).filter(|&row| sets[row].contains(id) == inside));
        let indicators = |word: usize| {
            sets.iter().map(|set| std::array::from_fn(|bit| (set.words()[word] >> bit & 1) as f32)).collect()
        };
        Self {
            literals: (0..*n).map(|id| [rows(id, false), rows(id, true)]).collect(),
            indicators: (0..n.div_ceil(WIDTH)).map(indicators).collect(),
        }
    }

    /// Those of `rows` that meet `rule`.
    pub fn meeting(&self, rule: &Rule, rows: &Mask) -> Mask {
        let mut rows = rows.clone();
        rule.0.iter().for_each(|&(id, inside)| rows.intersect(&self.literals[id][usize::from(inside)]));
        rows
    }

    /// About `length` rules that are not held, the most promising first.
    pub fn shortlist(
        &self,
        held: &[Rule],
        rows: &Mask,
        residuals: &[f64],
        length: usize,
        cancel: &Cancel,
    ) -> Result<Vec<Rule>, Cancelled> {
        let mut known: BTreeSet<Rule> = held.iter().cloned().collect();
        let mut parents = known.clone();
        parents.extend(held.iter().flat_map(Rule::faces));
        if self.literals.len() <= 2 * WIDTH {
            // A pair can matter although neither of its items does alone.
            parents.extend((0..self.literals.len()).map(|id| Rule(vec![(id, true)])));
        }
        let mut scored: Vec<(f64, &Rule, Option<usize>)> = Vec::new();
        for parent in &parents {
            cancel.check()?;
            let (own, mut splits) = self.gains(&self.meeting(parent, rows), residuals);
            scored.push((own, parent, None));
            let kept =
                if parent.0.is_empty() { length } else { EXTENSIONS * usize::from(parent.0.len() < MOST_LITERALS) };
            if kept < splits.len() {
                splits
                    .select_nth_unstable_by(kept, |left, right| right.0.total_cmp(&left.0).then(left.1.cmp(&right.1)));
            }
            scored.extend(splits.iter().take(kept).map(|&(gain, id)| (gain, parent, Some(id))));
        }
        scored
            .sort_by(|left, right| right.0.total_cmp(&left.0).then_with(|| (left.1, left.2).cmp(&(right.1, right.2))));
        let mut shortlist = Vec::new();
        for (_, parent, id) in scored {
            let rules = match id {
                None => vec![parent.clone()],
                Some(id) if parent.0.is_empty() => vec![parent.and((id, true))],
                Some(id) => vec![parent.and((id, true)), parent.and((id, false))],
            };
            shortlist.extend(rules.into_iter().filter(|rule| known.insert(rule.clone())));
            if shortlist.len() >= length {
                break;
            }
        }
        Ok(shortlist)
    }

    /// The squared error that a constant on `rows` would remove, and that splitting them by each item would add to it.
    fn gains(&self, rows: &Mask, residuals: &[f64]) -> (f64, Vec<(f64, usize)>) {
        let members: Vec<(usize, f32)> = rows.ids().map(|row| (row, residuals[row] as f32)).collect();
        let (count, sum) = (members.len() as f64, members.iter().map(|member| f64::from(member.1)).sum::<f64>());
        let mut splits = Vec::with_capacity(self.literals.len());
        vectorised(
            #[inline(always)]
            || {
                for (word, (indicators, literals)) in
                    self.indicators.iter().zip(self.literals.chunks(WIDTH)).enumerate()
                {
                    let mut sums = [0.0f32; WIDTH];
                    for &(row, residual) in &members {
                        let indicators = &indicators[row];
                        for bit in 0..WIDTH {
                            sums[bit] = residual.mul_add(indicators[bit], sums[bit]);
                        }
                    }
                    for (bit, (literal, part)) in literals.iter().zip(sums).enumerate() {
                        let inside = f64::from(rows.overlap(&literal[1]));
                        if inside > 0.0 && inside < count {
                            let excess = f64::from(part) - sum * inside / count;
                            splits.push((excess * excess / (inside * (1.0 - inside / count)), WIDTH * word + bit));
                        }
                    }
                }
            },
        );
        (2.0 * sum * sum / count.max(1.0), splits)
    }
}
