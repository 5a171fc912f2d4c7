//! Shapley values by regression on pairs of complementary sets, as in KernelSHAP.
//!
//! The difference within a pair is free of all effects of even order. So this is exact where items interact only two
//! at a time, long before a model could learn those interactions.

use std::collections::BTreeMap;

use oracle::{Cancel, Cancelled};

use crate::ShapleyValue;
use crate::dense::{LANES, Lanes, Symmetric, add_scaled, combine, dot, lanes};
use crate::mask::Mask;
use crate::sample::Sample;

/// With fewer pairs than this beyond the number of items, the standard errors are themselves too uncertain.
const SPARE_PAIRS: usize = 12;
/// A pair that the others leave this little room to miss is the only witness of some item.
const LEAST_ROOM: f64 = 1e-6;
/// The error of the arithmetic, as a share of the readings' range.
const ROUNDING: f64 = 1e-11;

struct Pair<'a> {
    /// The smaller set, and its share of the items.
    set: &'a Mask,
    share: f64,
    /// Half of the difference of the two values, less what it would be if all items were worth the same.
    excess: f64,
    weight: f64,
}

impl Pair<'_> {
    fn centred(&self, id: usize) -> f64 {
        f64::from(u8::from(self.set.contains(id))) - self.share
    }
}

/// The values with jackknife errors. `None` if the pairs do not determine them.
pub(crate) fn regress(sample: &Sample, cancel: &Cancel) -> Result<Option<Vec<ShapleyValue>>, Cancelled> {
    let n = sample.n;
    let Some((whole, pairs)) = pairs(sample).filter(|(_, pairs)| pairs.len() >= n + SPARE_PAIRS) else {
        return Ok(None);
    };
    let mut inverse = gram(n, &pairs, cancel)?;
    if !inverse.invert(cancel)?.is_finite() {
        return Ok(None);
    }
    let pull = |id| lanes([pairs.iter().map(|pair| pair.weight * pair.excess * pair.centred(id)).sum()]);
    let excesses: Vec<f64> = inverse.times((0..n).map(pull).collect()).iter().map(|row| row[0]).collect();
    let mut variances = vec![ROUNDING * ROUNDING + 2.0 * sample.noise / (n * n) as f64; n];
    for pairs in pairs.chunks(LANES) {
        cancel.check()?;
        let solved = inverse.times((0..n).map(|id| lanes(pairs.iter().map(|pair| pair.centred(id)))).collect());
        for (lane, pair) in pairs.iter().enumerate() {
            let row: Vec<f64> = (0..n).map(|id| pair.centred(id)).collect();
            let influences: Vec<f64> = solved.iter().map(|solved| pair.weight * solved[lane]).collect();
            let room = 1.0 - dot(&row, &influences);
            if room < LEAST_ROOM {
                return Ok(None);
            }
            let miss = (pair.excess - dot(&row, &excesses)) / room;
            add_scaled(&mut variances, miss * miss, &influences.iter().map(|by| by * by).collect::<Vec<_>>());
        }
    }
    let value = |id: usize| ShapleyValue {
        id,
        value: sample.scale * (whole / n as f64 + excesses[id]),
        error: sample.scale * variances[id].sqrt(),
    };
    Ok(Some((0..n).map(value).collect()))
}

/// The full set's value less the empty set's, and the other pairs. Those of one size share its Shapley kernel weight.
fn pairs(sample: &Sample) -> Option<(f64, Vec<Pair<'_>>)> {
    let n = sample.n;
    let values: BTreeMap<&Mask, f64> = sample.sets.iter().zip(sample.values.iter().copied()).collect();
    let whole = values.get(&Mask::from_ids(n, 0..n))? - values.get(&Mask::from_ids(n, []))?;
    let (mut pairs, mut sets_by_size) = (Vec::new(), vec![0.0; n + 1]);
    for (&set, value) in &values {
        let (size, other) = (set.size(), set.complement(n));
        if let Some(other_value) = values.get(&other).filter(|_| size > 0 && (size, set) < (n - size, &other)) {
            let share = size as f64 / n as f64;
            let excess = (value - other_value) / 2.0 - (share - 0.5) * whole;
            pairs.push(Pair { set, share, excess, weight: 1.0 / (share * (1.0 - share)) });
            sets_by_size[size] += 1.0;
            sets_by_size[n - size] += 1.0;
        }
    }
    pairs.iter_mut().for_each(|pair| pair.weight /= sets_by_size[pair.set.size()]);
    Some((whole, pairs))
}

/// The normal equations, plus a constant that holds the sum of the unknowns at zero.
fn gram(n: usize, pairs: &[Pair], cancel: &Cancel) -> Result<Symmetric, Cancelled> {
    let weighted: Vec<Vec<f64>> =
        (0..n).map(|id| pairs.iter().map(|pair| pair.weight * pair.centred(id)).collect()).collect();
    let strip = |first: usize| pairs.iter().map(|pair| lanes((first..n).map(|id| pair.centred(id)))).collect();
    let strips: Vec<Vec<Lanes>> = (0..n).step_by(LANES).map(strip).collect();
    Symmetric::new(n, cancel, &|id, first, entries| {
        entries.iter_mut().zip(combine(&weighted[id], &strips[first / LANES])).for_each(|(to, sum)| *to = sum + 1.0);
    })
}
