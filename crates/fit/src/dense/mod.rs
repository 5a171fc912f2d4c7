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

/// `sums[i] += Σ factors[i][k] · rows[k]`: the product on which most time is spent.
fn add_product(sums: &mut [Lanes], factors: &[Lanes], rows: &[Lanes]) {
    pulp::Arch::new().dispatch(Product { sums, factors, rows });
}

struct Product<'a> {
    sums: &'a mut [Lanes],
    factors: &'a [Lanes],
    rows: &'a [Lanes],
}

impl pulp::WithSimd for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<Vectors: pulp::Simd>(self, _: Vectors) {
        // With 512-bit registers, two sums fit at once and share each load.
        let paired = if Vectors::F64_LANES >= 8 { self.sums.len() / 2 * 2 } else { 0 };
        let (pairs, singles) = self.sums.split_at_mut(paired);
        for (sums, factors) in pairs.as_chunks_mut::<2>().0.iter_mut().zip(self.factors.as_chunks::<2>().0) {
            let [mut first, mut second] = *sums;
            for ((left, right), row) in factors[0].iter().zip(&factors[1]).zip(self.rows) {
                for lane in 0..LANES {
                    first[lane] = left.mul_add(row[lane], first[lane]);
                }
                for lane in 0..LANES {
                    second[lane] = right.mul_add(row[lane], second[lane]);
                }
            }
            *sums = [first, second];
        }
        for (sum, factors) in singles.iter_mut().zip(&self.factors[paired..]) {
            *sum = accumulate(*sum, factors, self.rows);
        }
    }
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
