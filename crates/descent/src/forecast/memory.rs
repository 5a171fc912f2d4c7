//! What an engine keeps from level to level, and the forecast that it makes of that.

use evidence::{Estimate, Margin};
use oracle::Monomial;
use revisions::Math;

use super::densities::Densities;
use super::lattice::{Lattice, Observed};
use super::shape::Shapes;
use super::sizes::Sizes;
use super::splits::{DensityPrior, Split};
use super::{Forecast, grain};

/// Older splits lose a factor e of their weight with every so many true splits seen since. A longer memory is steadier,
/// but slower to follow a density that changes with depth.
const MEMORY_IN_SPLITS: f64 = 32.0;
/// They also fade by this factor on each level, so that levels with no true split count as news.
const FADING: f64 = 0.9;
/// Samples of this size forecast as well as everything would, and bound the time that a fit takes.
const SPLITS_KEPT_A_LEVEL: usize = 4096;
const WEIGHTS_KEPT: usize = 1024;
const LEAST_SPLIT_WEIGHT: f64 = 0.05;
/// Whole numbers may cancel even if the first few had one sign. That chance starts here, halves with every two values
/// seen, and is forgotten below the second figure. Higher pays for zero cells in searches where nothing cancels.
const UNSEEN_CANCELLING: (f64, f64) = (0.25, 1e-6);
/// Fewer values share a unit by accident, unless the unit is a whole number of thousandths.
const FEWEST_TO_SHOW_A_UNIT: usize = 3;

/// What an [`Engine`](crate::Engine) knew of a search that another has interrupted.
#[derive(Debug)]
pub struct Suspended(Vec<Split>, DensityPrior);

#[derive(Default)]
pub struct Memory {
    /// Whether the items are known not to lie at random, so that forecasts deserve less trust.
    pub clustered: bool,
    splits: Vec<Split>,
    /// A sample of the weights found, and the number of them all.
    weights: Vec<Estimate>,
    found: usize,
    density: DensityPrior,
    shapes: Shapes,
    math: Math,
}

impl Memory {
    pub fn new(math: Math) -> Self {
        Self { math, ..Self::default() }
    }

    pub fn begin(&mut self, area: f64, expected: Option<f64>) -> Suspended {
        let density = DensityPrior::new(area, expected, self.math);
        Suspended(std::mem::take(&mut self.splits), std::mem::replace(&mut self.density, density))
    }

    pub fn resume(&mut self, earlier: Suspended) {
        Suspended(self.splits, self.density) = earlier;
    }

    pub fn learn_weights(&mut self, found: &[Monomial]) {
        self.found = found.len();
        self.weights = found.iter().step_by(found.len() / WEIGHTS_KEPT + 1).map(Estimate::from).collect();
    }

    pub fn record(&mut self, level: &[Split]) {
        let sample = level.iter().step_by(level.len() / SPLITS_KEPT_A_LEVEL + 1);
        let true_splits = sample.clone().filter(|split| split.is_true()).count() as f64;
        let kept = FADING * self.math.exp(-true_splits / MEMORY_IN_SPLITS);
        self.splits.retain_mut(|split| {
            split.weight *= kept;
            split.weight > LEAST_SPLIT_WEIGHT
        });
        self.splits.extend(sample);
    }

    /// The forecast for cells with these totals.
    pub fn forecast(&mut self, totals: &[Estimate], margin: &Margin) -> Forecast {
        let mut values: Vec<Estimate> = totals.iter().copied().filter(|total| !total.is_zero()).collect();
        let live = values.len();
        values.extend(&self.weights);
        let unit = grain::common_unit(&values, margin);
        let (tie_chance, cancel_chance) = grain::tie_chances(&values, margin);
        let unseen = UNSEEN_CANCELLING.0 * self.math.exp2(-(values.len() as f64 / 2.0));
        let may_be_unseen = unit.is_some() && unseen > UNSEEN_CANCELLING.1;
        // Fitting a lattice takes time, and two non-zero cells or fewer have no use for one.
        let needs_lattice = live > 2 || live < totals.len();
        Forecast {
            unit,
            lattice: unit.filter(|_| needs_lattice).and_then(|unit| self.lattice(unit, &values, live)),
            sizes: None,
            tie_chance,
            items: self.found + live,
            clustered: self.clustered,
            cancel_chance: if may_be_unseen { cancel_chance.max(unseen) } else { cancel_chance },
            densities: Densities::fit(&self.splits, &self.density, self.math),
        }
    }

    /// Adds to a forecast for precise totals what their sizes foretell.
    pub fn heed_sizes(&self, forecast: &mut Forecast) {
        if forecast.lattice.is_none() {
            forecast.sizes = Sizes::fit(&self.splits, &forecast.densities);
        }
    }

    /// The first `live` of the `values` are totals, and the rest weights found.
    fn lattice(&mut self, unit: f64, values: &[Estimate], live: usize) -> Option<Lattice> {
        if values.len() < FEWEST_TO_SHOW_A_UNIT && (unit * 1000.0).fract() != 0.0 {
            return None;
        }
        let values: Vec<f64> = values.iter().map(|value| value.value).collect();
        let (totals, weights) = values.split_at(live);
        let Self { splits, density, clustered, shapes, math, .. } = self;
        Lattice::fit(unit, &Observed { totals, weights, splits, density, clustered: *clustered }, shapes, *math)
    }
}
