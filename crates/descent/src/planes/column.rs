//! What one cell may hold, given its weights in the planes so far.

use std::rc::Rc;

use revisions::Math;

use super::account::Account;
use super::catalogue::Catalogue;
use super::placements::{Placer, Sighting};
use super::plane::Plane;
use crate::forecast::SharePrior;
use crate::stats::bell;

/// A crowd is as large as the total suggests and too large to list, or so many times that; with their shares of its chance.
const CROWDS: [(f64, f64); 2] = [(1.0, 0.9), (4.0, 0.1)];
/// The least chance of more items than are listed. It also stands for weights that are too rare to list.
const LEAST_UNLISTED: f64 = 1e-3;
/// A cell is crowded once its listed accounts have less than this chance between them.
const LEAST_HOPE: f64 = 0.1;
/// Accounts less likely than the first are forgotten, and those less likely than the second are left out of estimates.
const NEGLIGIBLE: (f64, f64) = (1e-11, 1e-4);
/// Weights that are sure are placed once that takes at most so many steps and leaves so many ways; less likely ones
/// wait for longer. More saves a few planes, and takes time and memory.
const MOST_STEPS: f64 = 2e5;
const MOST_WAYS: f64 = 3e4;
/// A search that takes this many times the most steps after all is dropped until there are more planes.
const OVERRUN: f64 = 3.0;
/// Planes at one depth can keep the steps down if the depth before has at most this share of them.
const STUCK_SHARE: f64 = 0.125;
/// An answer is accepted at this chance of error. A wrong one costs a repair of over a hundred queries, and a further
/// plane costs each cell that is all but sure next to nothing.
const ACCEPTED_ERROR: f64 = 4e-4;
/// An account that is in less doubt than this is confirmed by up to so many planes at once.
const TO_CONFIRM: (f64, f64) = (0.1, 2.0);
/// No weight in a plane is forecast further from zero.
const REACH: i16 = 320;

pub struct Column {
    /// Their chances add up to 1, unless nothing explains the cell.
    accounts: Vec<(f64, Account)>,
    seen: Vec<Sighting>,
    prospect: Prospect,
    /// The most items that an account lists.
    longest: usize,
}

/// What is known of a cell before any plane.
#[derive(Clone, Copy)]
pub struct Prospect {
    /// In units.
    pub total: i32,
    /// The chance of each number of items.
    pub counts: [f64; 16],
    /// The positions in its span.
    pub length: usize,
}

impl Column {
    pub fn new(prospect: Prospect, catalogue: &mut Catalogue) -> Self {
        let mut column = Self::listing(prospect, catalogue.longest[0], catalogue);
        column.look_further(catalogue);
        column
    }

    fn listing(prospect: Prospect, longest: usize, catalogue: &mut Catalogue) -> Self {
        let Prospect { total, counts, length } = prospect;
        let listed = catalogue.adding_up_to(total, longest.min(length)).iter().cloned();
        let mut accounts: Vec<(f64, Account)> =
            listed.map(|weights| (counts[weights.values.len()] * weights.chance, Account::Weighed(weights))).collect();
        let ([mean, power], fewest) = (catalogue.moments, (longest + 1) as f64);
        if catalogue.signed || f64::from(total) >= fewest {
            let items = if catalogue.signed { fewest } else { fewest.max(f64::from(total) / mean) };
            let unlisted = (1.0 - counts[..=longest].iter().sum::<f64>()).max(LEAST_UNLISTED);
            let chance = unlisted * bell(f64::from(total) - items * mean, items * power, catalogue.math);
            accounts
                .extend(CROWDS.map(|(times, share)| (share * chance, Account::crowd(total, times * items, catalogue))));
        }
        let mut column = Self { accounts, seen: Vec::new(), prospect, longest };
        column.normalise();
        column
    }

    /// The same cell before any plane.
    pub fn afresh(&self, catalogue: &mut Catalogue) -> Self {
        Self::new(self.prospect, catalogue)
    }

    fn normalise(&mut self) {
        let sum: f64 = self.accounts.iter().map(|(chance, _)| chance).sum();
        self.accounts.retain_mut(|(chance, _)| {
            *chance /= sum;
            *chance > NEGLIGIBLE.0
        });
    }

    fn likeliest(&self) -> Option<&(f64, Account)> {
        self.accounts.iter().max_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Whether it probably holds more items than its accounts list.
    pub fn is_crowded(&self) -> bool {
        let listed = self.accounts.iter().filter(|(_, account)| !matches!(account, Account::Crowd(_)));
        listed.map(|(chance, _)| chance).sum::<f64>() < LEAST_HOPE
    }

    /// The distribution of its weight in a plane.
    pub fn prior(&self, plane: &Plane, math: Math) -> SharePrior {
        distribution(self.accounts.iter().map(|(chance, account)| (*chance, account)), plane, math)
    }

    /// The bits that a plane would tell if it were known which account is true.
    pub fn bits_given_account(&self, plane: &Plane, math: Math) -> f64 {
        let likely = self.accounts.iter().filter(|(chance, _)| *chance > NEGLIGIBLE.1);
        likely.map(|(chance, account)| chance * distribution([(1.0, account)], plane, math).entropy).sum()
    }

    /// Once each bit has had its plane: the planes like this one that it can be asked about at once.
    pub fn planes_needed(&self, plane: &Plane, math: Math) -> usize {
        let ways = |account: &Account| match account {
            Account::Weighed(weights) => Placer::new(weights, &self.seen, self.prospect.length).ways().max(1.0),
            _ => account.placements() as f64,
        };
        let entropy: f64 =
            self.accounts.iter().map(|(chance, account)| -chance * math.log2(chance / ways(account))).sum();
        let to_place = entropy / self.prior(plane, math).entropy.max(1.0);
        let doubt = 1.0 - self.likeliest().map_or(0.0, |(chance, _)| *chance);
        let to_confirm = if doubt < TO_CONFIRM.0 { math.log2(doubt / ACCEPTED_ERROR).min(TO_CONFIRM.1) } else { 0.0 };
        (to_place.max(to_confirm) as usize).max(1)
    }

    /// Takes its weight in the next plane; `None` if that is not whole.
    pub fn observe(&mut self, plane: &Rc<Plane>, weight: Option<i32>) {
        let Some(weight) = weight else {
            // No list of whole weights explains that, however long.
            self.longest = usize::MAX;
            return self.accounts.clear();
        };
        self.seen.push((plane.clone(), weight));
        self.accounts.iter_mut().for_each(|(chance, account)| *chance *= account.narrow(plane, weight));
        self.normalise();
    }

    /// Draws the conclusions from the planes so far.
    pub fn look_further(&mut self, catalogue: &mut Catalogue) {
        self.place_items();
        while self.is_crowded() && self.longest < catalogue.longest[1] {
            let shorter = std::mem::replace(self, Self::listing(self.prospect, self.longest + 1, catalogue));
            shorter.seen.iter().for_each(|(plane, weight)| self.observe(plane, Some(*weight)));
            self.place_items();
        }
    }

    /// Once each bit has had its plane, lists where the items can be, for all weights that leave few enough ways.
    fn place_items(&mut self) {
        if self.seen.len() < self.prospect.length.ilog2() as usize {
            return;
        }
        for (chance, account) in &mut self.accounts {
            let Account::Weighed(weights) = account else { continue };
            let placer = Placer::new(weights, &self.seen, self.prospect.length);
            let (ways, steps) = (placer.ways(), placer.steps().iter().sum::<f64>());
            let is_due = ways <= MOST_WAYS * chance.sqrt() && steps <= MOST_STEPS * chance.sqrt();
            if let Some(positions) = is_due.then(|| placer.placements((OVERRUN * MOST_STEPS) as usize)).flatten() {
                *account = Account::Placed(weights.clone(), positions);
                // The chance so far took each way to fit as often as a random subset would.
                *chance *= account.placements() as f64 / ways;
            }
        }
        self.normalise();
    }

    /// If its likeliest weights would take too many steps to place: the depth at which planes would save most of them.
    pub fn stuck_at(&self) -> Option<usize> {
        let (_, Account::Weighed(weights)) = self.likeliest()? else { return None };
        let steps = Placer::new(weights, &self.seen, self.prospect.length).steps();
        steps.iter().position(|&steps| steps > STUCK_SHARE * MOST_STEPS).map(|depth| depth.max(1))
    }

    /// The position and weight of each item, and the chance of an error, once that is small.
    pub fn solution(&self) -> Option<(impl Iterator<Item = (usize, i32)>, f64)> {
        let (chance, account) = self.likeliest().filter(|(chance, _)| *chance > 1.0 - ACCEPTED_ERROR)?;
        let Account::Placed(weights, positions) = account else { return None };
        let items = positions.iter().map(|&position| position as usize).zip(weights.values.iter().copied());
        (account.placements() == 1).then_some((items, 1.0 - chance))
    }
}

/// The weight in a plane, under a mixture of accounts.
fn distribution<'a>(accounts: impl IntoIterator<Item = (f64, &'a Account)>, plane: &Plane, math: Math) -> SharePrior {
    let mut odds = [0.0; 2 * REACH as usize + 1];
    for (chance, account) in accounts {
        account.for_each_weight(plane, |weight, own| {
            odds[(weight.clamp(-i32::from(REACH), REACH.into()) + i32::from(REACH)) as usize] += chance * own
        });
    }
    SharePrior::new((-REACH..).zip(odds).filter(|&(_, odds)| odds > 0.0).collect(), math)
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_pcg::Pcg64;

    use super::*;
    use crate::testing::MATH;

    const LENGTH: usize = 100;

    /// A column of signed weights up to `heaviest`, after the planes of the bits and so many random ones.
    fn column(items: &[(usize, i32)], heaviest: i32, random: usize) -> Column {
        let alphabet = (-heaviest..0).chain(1..=heaviest).map(|weight| (weight, 0.5 / f64::from(heaviest)));
        let (mut catalogue, mut rng) = (Catalogue::new(alphabet.collect(), true, MATH), Pcg64::seed_from_u64(1));
        let counts = std::array::from_fn(|count| revisions::powi(0.5, count as i32 + 1));
        let total = items.iter().map(|item| item.1).sum();
        let mut column = Column::new(Prospect { total, counts, length: LENGTH }, &mut catalogue);
        let bits = (0..6).map(|bit| Plane::of_bit(LENGTH, bit));
        for plane in bits.chain((0..random).map(|_| Plane::random(LENGTH, None, &mut rng))) {
            let weight = items.iter().filter(|item| plane.holds(item.0 as u32)).map(|item| item.1).sum();
            column.observe(&plane.into(), Some(weight));
            column.look_further(&mut catalogue);
        }
        column
    }

    fn solution(column: &Column) -> Option<Vec<(usize, i32)>> {
        column.solution().map(|(items, _)| items.collect())
    }

    #[test]
    fn items_that_cancel_or_could_be_swapped_are_placed_once_random_planes_tell_them_apart() {
        let items = [(20, -1), (77, -1), (21, 1), (98, 1)];
        assert_eq!(solution(&column(&items, 1, 0)), None);
        assert_eq!(solution(&column(&items, 1, 24)), Some(items.to_vec()));
    }

    #[test]
    fn a_weight_that_is_not_whole_rules_out_longer_lists_too() {
        let mut catalogue = Catalogue::new((-10..0).chain(1..=10).map(|weight| (weight, 0.05)).collect(), true, MATH);
        let mut column = Column::new(Prospect { total: 0, counts: [1.0 / 16.0; 16], length: LENGTH }, &mut catalogue);
        column.observe(&Plane::of_bit(LENGTH, 0).into(), None);
        column.look_further(&mut catalogue);
        assert!(column.is_crowded() && column.stuck_at().is_none());
    }

    #[test]
    fn longer_lists_are_tried_before_a_cell_counts_as_crowded() {
        let items = [(3, -9), (41, -4), (90, 1), (17, 2), (66, 7), (52, 10)];
        let listed = column(&items, 10, 12);
        assert!(listed.longest == 6 && solution(&listed) == Some(items.to_vec()));
        assert!(
            column(&Vec::from_iter((0..40).map(|at| (at * 7 % LENGTH, at as i32 % 10 * 2 - 9))), 10, 12).is_crowded()
        );
    }
}
