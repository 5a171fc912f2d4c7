//! Which coins go into which pools.
//!
//! A design is a stack of *layers*, and each layer deals all coins at random into pools of equal size. So no coin is
//! left out, and the readings of every layer add up to the same total, which tests the oracle at no further cost.

use oracle::{Order, Set};
use revisions::Math;

use super::Pooled;
use super::tuning::design::{
    AMPLE_WIDTH, EXTRA_WIDTH, FEWEST_SPARE, POOLS_FOR_LUCK, SPARE_SHARE, TWIN_CHANCE, USUAL_LAYERS,
};
use crate::Error;

const MOST_BYTES: f64 = (1u64 << 30) as f64;
/// The bytes of one coin's query when it is weighed alone.
const SINGLE_BYTES: f64 = 256.0;
/// Two moments and a pool number for each coin and layer.
const MESSAGE_BYTES: f64 = 20.0;
const COIN_BYTES: f64 = 48.0;
const POOL_BYTES: f64 = 128.0;
/// Three square matrices for the fit.
const MATRIX_ENTRY_BYTES: f64 = 24.0;

/// The sizes of a search, fixed before its first query.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Plan {
    /// Pools would save nothing, so every coin is weighed alone.
    Singly,
    /// `first` layers of `width` pools, and `spare` more if those do not decode.
    Layered { width: usize, first: usize, spare: usize },
}

impl Plan {
    pub fn new(n: usize, settings: &Pooled, math: Math) -> Result<Self, Error> {
        if settings.m == 0 || settings.max_pool_size == Some(0) {
            return Err(Error::Invalid("the pooled method needs an m and a largest pool size of at least 1".into()));
        }
        let (coins, m) = (n.max(1) as f64, settings.m.min(n).max(1) as f64);
        let rarity = math.ln(coins / m);
        let pools = (m * (1.0 + rarity) + POOLS_FOR_LUCK * m.sqrt()).ceil() as usize;
        let spare_pools = (SPARE_SHARE * rarity * pools as f64 + FEWEST_SPARE) as usize;
        let narrowest = settings.m.saturating_add(EXTRA_WIDTH).min(AMPLE_WIDTH);
        let width = pools.div_ceil(USUAL_LAYERS).max(narrowest).max(settings.fewest_pools(n));
        let against_twins = (math.ln(m * coins / TWIN_CHANCE) / math.ln(width as f64)).ceil() as usize;
        let first = pools.div_ceil(width).max(against_twins);
        let spare = (spare_pools / width).max(1);
        let (plan, bytes) = if width.saturating_mul(first) >= n {
            (Self::Singly, SINGLE_BYTES * coins)
        } else {
            let layers = (first + spare) as f64;
            let bytes = coins * (MESSAGE_BYTES * layers + COIN_BYTES)
                + POOL_BYTES * layers * width as f64
                + MATRIX_ENTRY_BYTES * (2.0 * m) * (2.0 * m);
            (Self::Layered { width, first, spare }, bytes)
        };
        if bytes > MOST_BYTES {
            return Err(Error::Invalid(format!(
                "the pooled method would need {:.1} GiB of memory for n = {n} and m = {}, and its limit is 1 GiB; \
                 the default method has no such limit",
                bytes / MOST_BYTES,
                settings.m
            )));
        }
        Ok(plan)
    }
}

/// Deals `0..n` into `width` pools whose sizes differ by at most one.
pub(super) fn layer(n: usize, width: usize, seed: u64) -> Vec<Set> {
    let order = Order::natural(n).shuffled(seed);
    let start = |pool: usize| pool * (n / width) + pool.min(n % width);
    (0..width).map(|pool| Set::from_positions(&order, std::iter::once(start(pool)..start(pool + 1)))).collect()
}

/// The pools asked so far, as a sparse 0/1 matrix with a column for each coin, and their readings.
pub(super) struct Equations {
    pub coins: usize,
    /// The reading of each pool, less that of the empty set.
    pub readings: Vec<f64>,
    layers: usize,
    /// For each coin in turn, its pool in each layer.
    rows: Vec<u32>,
}

impl Equations {
    /// `pools` holds whole layers of `width` pools.
    pub fn new(coins: usize, pools: &[Set], width: usize, readings: Vec<f64>) -> Self {
        let layers = pools.len() / width;
        let mut rows = vec![0; coins * layers];
        for (row, pool) in pools.iter().enumerate() {
            pool.iter().for_each(|coin| rows[coin * layers + row / width] = row as u32);
        }
        Self { coins, readings, layers, rows }
    }

    pub fn layers(&self) -> usize {
        self.layers
    }

    /// The rows that hold `coin`, one for each layer.
    pub fn pools_of(&self, coin: usize) -> impl Iterator<Item = usize> + '_ {
        self.rows[coin * self.layers..][..self.layers].iter().map(|&row| row as usize)
    }
}
