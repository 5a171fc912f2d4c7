//! Dense linear algebra that gives the same bits on every processor.
//!
//! Tuned libraries choose the order of their sums by the processor's vector width and caches. Here each sum runs in
//! one fixed order with fused multiply-adds, which IEEE 754 defines exactly, and vectors only run across sums.

mod symmetric;

pub(crate) use symmetric::Symmetric;

/// The number of sums that run side by side: enough to keep two 256-bit multipliers busy.
pub(crate) const LANES: usize = 32;

/// One row of a matrix with [`LANES`] columns.
pub(crate) type Lanes = [f64; LANES];

/// Runs `work` with the processor's vector instructions. Only code that is inlined into it gains.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

/// `sum + Σ factors[k] · rows[k]`, to be called inside [`vectorised`].
#[inline(always)]
fn accumulate(mut sum: Lanes, factors: &[f64], rows: &[Lanes]) -> Lanes {
    for (factor, row) in factors.iter().zip(rows) {
        for lane in 0..LANES {
            sum[lane] = factor.mul_add(row[lane], sum[lane]);
        }
    }
    sum
}

/// `Σ factors[k] · rows[k]`.
pub(crate) fn combine(factors: &[f64], rows: &[Lanes]) -> Lanes {
    vectorised(
        #[inline(always)]
        || accumulate([0.0; LANES], factors, rows),
    )
}

/// `sums[i] += Σ factors[i][k] · rows[k]`: the product on which nearly all time is spent.
fn add_product(sums: &mut [Lanes], factors: &[Lanes], rows: &[Lanes]) {
    vectorised(
        #[inline(always)]
        || {
            for (sum, factors) in sums.iter_mut().zip(factors) {
                *sum = accumulate(*sum, factors, rows);
            }
        },
    );
}

/// `sums += factor · values`.
pub(crate) fn add_scaled(sums: &mut [f64], factor: f64, values: &[f64]) {
    vectorised(
        #[inline(always)]
        || {
            for (sum, value) in sums.iter_mut().zip(values) {
                *sum = factor.mul_add(*value, *sum);
            }
        },
    );
}

pub(crate) fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The mean squared distance from the mean.
pub(crate) fn variance(values: &[f64]) -> f64 {
    let level = mean(values);
    values.iter().map(|value| (value - level) * (value - level)).sum::<f64>() / values.len() as f64
}

/// A row whose first lanes are `values`, and the rest zero.
pub(crate) fn lanes(values: impl IntoIterator<Item = f64>) -> Lanes {
    let mut row = [0.0; LANES];
    row.iter_mut().zip(values).for_each(|(lane, value)| *lane = value);
    row
}
