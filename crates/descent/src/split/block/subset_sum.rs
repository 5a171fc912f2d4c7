//! Subset sums by meeting in the middle.

/// The most values that [`SubsetSums::matches`] takes.
pub const MOST_VALUES: usize = 2 * MASK_BITS as usize;

/// Each sum is one integer: a fixed-point value above, and the subset that made it in these low bits.
const MASK_BITS: u32 = 14;
const FULL_SCALE: f64 = (1u64 << (60 - MASK_BITS)) as f64;
const PAST_THE_END: i64 = i64::MAX / 2;

/// Buffers for [`matches`](Self::matches), which is called millions of times.
#[derive(Default)]
pub struct SubsetSums {
    halves: [Vec<i64>; 2],
    spare: Vec<i64>,
}

impl SubsetSums {
    /// Calls `visit` with the bit mask of each subset whose sum is within `slack` of `target`, and perhaps of a few
    /// that are just outside, until it returns false. Takes `O(2^(len/2))` besides the visits.
    pub fn matches(&mut self, values: &[f64], target: f64, slack: f64, mut visit: impl FnMut(u32) -> bool) {
        let (least, most) =
            values.iter().fold((0.0, 0.0), |(least, most), value| (least + value.min(0.0), most + value.max(0.0)));
        if target < least - slack || target > most + slack {
            return;
        }
        let per_unit = FULL_SCALE / (most - least + slack).max(1e-280);
        let fixed = |value: f64| ((value * per_unit) as i64) << MASK_BITS;
        let (low, high) = values.split_at(values.len() / 2);
        for (sums, part) in self.halves.iter_mut().zip([low, high]) {
            sorted_sums(part.iter().enumerate().map(|(bit, &value)| fixed(value) + (1 << bit)), sums, &mut self.spare);
        }
        // Each value was truncated by up to one step, and the masks add up to two more.
        let slack = fixed(slack) + ((values.len() as i64 + 4) << MASK_BITS);
        let (floor, ceiling) = (fixed(target) - slack, fixed(target) + slack);
        let [lows, highs] = &self.halves;
        let mask = |sum: i64| (sum & ((1 << MASK_BITS) - 1)) as u32;
        let (mut up, mut down) = (0, highs.len() - 1);
        while up < lows.len() && down < highs.len() {
            let sum = lows[up] + highs[down];
            if (sum - floor) as u64 <= (ceiling - floor) as u64 {
                for &high in highs[..=down].iter().rev().take_while(|&&high| lows[up] + high >= floor) {
                    if !visit(mask(lows[up]) | mask(high) << low.len()) {
                        return;
                    }
                }
            }
            up += usize::from(sum <= ceiling);
            down = down.wrapping_sub(usize::from(sum > ceiling));
        }
    }
}

/// All subset sums in ascending order, by merging the list with a shifted copy of itself for each value.
fn sorted_sums(values: impl Iterator<Item = i64>, sums: &mut Vec<i64>, spare: &mut Vec<i64>) {
    sums.clear();
    sums.push(0);
    let mut total = 0;
    for value in values {
        let count = sums.len();
        total += value;
        sums.push(PAST_THE_END);
        spare.resize(2 * count, 0);
        // Complements mirror the list, so merging its lower half gives the upper half too.
        let (lower, upper) = spare.split_at_mut(count);
        let (mut without, mut with) = (0, 0);
        for (low, high) in lower.iter_mut().zip(upper.iter_mut().rev()) {
            let (plain, shifted) = (sums[without], sums[with] + value);
            *low = plain.min(shifted);
            *high = total - *low;
            without += usize::from(plain <= shifted);
            with += usize::from(plain > shifted);
        }
        std::mem::swap(sums, spare);
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn finds_exactly_what_brute_force_finds() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let mut solver = SubsetSums::default();
        for trial in 0..300 {
            let tenths: Vec<i32> = (0..trial % 11).map(|_| rng.random_range(-20..=20)).collect();
            let target = rng.random_range(-10..=10);
            let sum =
                |mask: &u32| (0..tenths.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| tenths[bit]).sum::<i32>();
            let expected: Vec<u32> = (0..1 << tenths.len()).filter(|mask| sum(mask) == target).collect();
            let values: Vec<f64> = tenths.iter().map(|&value| f64::from(value) / 10.0).collect();
            let mut found = Vec::new();
            solver.matches(&values, f64::from(target) / 10.0, 1e-12, |mask| {
                found.push(mask);
                true
            });
            found.sort_unstable();
            assert_eq!(found, expected, "{tenths:?} to {target}");
        }
    }
}
