//! Section 2: the search matrix and the two martingale inequalities.

use anyhow::{Context, Result};
use libm::{exp2, log2};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use searchmatrix::SearchMatrix;

use super::Effort;
use super::table::{Row, Tally, claim, series};

pub fn search_matrix(effort: Effort) -> Result<Vec<Row>> {
    let (mut pattern, mut identity, mut too_many) = (Tally::default(), Tally::default(), Tally::default());
    let mut rng = Pcg64::seed_from_u64(0);
    let largest = if effort.full { 200 } else { 64 };
    for (gamma, m) in (1..=6).flat_map(|gamma| (1..=largest).map(move |m| (gamma, m))) {
        let matrix = SearchMatrix::new(gamma, m)?;
        try_pattern(&matrix, &mut pattern)?;
        try_identity(&matrix, &mut rng, &mut identity)?;
        too_many.add(matrix.query_count() > 1 << matrix.t());
    }
    let factor = |m: usize| Ok((m, SearchMatrix::new(1, m)?.query_count() as f64 * log2(m as f64) / m as f64));
    let factors = [1 << 8, 1 << 14, 1 << 20].into_iter().map(factor).collect::<Result<Vec<_>>>()?;
    Ok(vec![
        claim("Lemma 2.1", format!("row i_j of TS breaks the pattern (in integers, γ ≤ 6, m ≤ {largest})"))
            .never(pattern),
        claim("Corollary 2.2", "the identity for w(A_j) is not exact").never(identity),
        claim("Corollary 2.2", "more than 2^t queries").never(too_many),
        claim("Corollary 2.2", "queries ÷ (γm / log γm), γ = 1").beyond_reach("2 in the limit", series(&factors)),
    ])
}

pub fn tails(effort: Effort) -> Result<Vec<Row>> {
    let mut rng = Pcg64::seed_from_u64(0);
    // Both tails are those of a count of ones, whose mean is known exactly.
    let mut tail = |bits: usize, p: f64, lambda: f64| -> Result<Tally> {
        let strays = |ones: usize| (ones as f64 - p * bits as f64).abs() >= lambda;
        effort.seeds(20_000).map(|_| Ok(strays(randsets::sample(bits, p, &mut rng)?.len()))).collect()
    };
    Ok(vec![
        claim("Lemma 2.3", "100 fair bits stray by 13").chance(
            "2exp(−2λ²/Σc²)",
            randsets::azuma_hoeffding(&[1.0; 100], 13.0)?,
            tail(100, 0.5, 13.0)?,
        ),
        claim("Lemma 2.4", "5000 bits with p = 0.04 stray by 40").chance(
            "the lemma (ρ = 0.18)",
            randsets::bernoulli_martingale(&[1.0; 5000], 0.04, 40.0, 0.18)?,
            tail(5000, 0.04, 40.0)?,
        ),
    ])
}

fn try_pattern(matrix: &SearchMatrix, broken: &mut Tally) -> Result<()> {
    let (gamma, product) = (matrix.gamma() as usize, matrix.dense_t()? * matrix.dense_s()?);
    for j in 0..matrix.m() {
        let (row, tail) = matrix.pivot(j).context("a column has no pivot")?;
        let follows = |k: usize| match k - j {
            step if step <= tail => product[(row, k)] << (step * gamma) == product[(row, j)],
            _ => product[(row, k)] == 0,
        };
        let fits = row < product.nrows() && tail < (matrix.t() as usize).div_ceil(gamma);
        broken.add(!(fits && product[(row, j)] != 0 && (j + 1..matrix.m()).all(follows)));
    }
    Ok(())
}

/// Whole weights and ratios that are powers of two keep every `f64` operation exact.
fn try_identity(matrix: &SearchMatrix, rng: &mut Pcg64, broken: &mut Tally) -> Result<()> {
    let weights: Vec<f64> = (0..matrix.m()).map(|_| f64::from(rng.random_range(-999..=999))).collect();
    let decoder = matrix.decoder(&matrix.encode(&weights)?)?;
    for (j, &weight) in weights.iter().enumerate() {
        let (x, (_, tail)) = decoder.x(j).zip(matrix.pivot(j)).context("a column has no x_j")?;
        let earlier: f64 = (0..j).filter_map(|k| Some(matrix.a(j, k)? * weights[k])).sum();
        broken.add(weight != x - earlier - later_share(matrix, &weights[j + 1..=j + tail]));
    }
    Ok(())
}

/// `Σ w_k / 2^(kγ)` over the weights that follow a column in its row.
pub fn later_share(matrix: &SearchMatrix, later: &[f64]) -> f64 {
    later.iter().rfold(0.0, |share, weight| (share + weight) / exp2(matrix.gamma().into()))
}
