//! The two martingale inequalities of section 2.

use crate::error::{Error, require, require_probability};

/// Lemma 2.3: `Pr[|f − E f| ≥ λ] ≤ 2·exp(−2λ² / Σ c²)` for a function `f` of independent variables, where changing
/// variable `ℓ` moves `f` by at most `c[ℓ]`. The bound may exceed 1.
///
/// # Errors
/// If `lambda` or an entry of `c` is negative or not finite.
///
/// # Examples
/// ```
/// // 100 fair coins show 30 heads or fewer, or 70 or more, less than once in 1,000 throws.
/// assert!(randsets::azuma_hoeffding(&[1.0; 100], 20.0)? < 1e-3);
/// # Ok::<(), randsets::Error>(())
/// ```
pub fn azuma_hoeffding(c: &[f64], lambda: f64) -> Result<f64, Error> {
    require_sizes(c, lambda)?;
    if lambda == 0.0 {
        return Ok(2.0);
    }
    let spread = c.iter().fold(0.0, |sum, c| sum + (c / lambda) * (c / lambda));
    Ok(2.0 * libm::exp(-2.0 / spread))
}

/// Lemma 2.4: `Pr[|f − E f| ≥ λ] ≤ 2·exp(−ρλ + (ρ²/2)·p(1 − p)·Σ c²·exp(ρc))` for a function `f` of independent bits
/// that are 1 with probability `p`, where flipping bit `i` moves `f` by at most `c[i]`. It holds for every `ρ > 0`, and
/// is much sharper than [`azuma_hoeffding`] for small `p`. The bound may exceed 1.
///
/// # Errors
/// If `p` is no probability, `rho` is not positive and finite, or `lambda` or an entry of `c` is negative or not finite.
///
/// # Examples
/// ```
/// let c = [1.0; 1000];
/// assert!(randsets::bernoulli_martingale(&c, 0.01, 20.0, 0.7)? < 1e-3);
/// assert!(randsets::azuma_hoeffding(&c, 20.0)? > 0.8);
/// # Ok::<(), randsets::Error>(())
/// ```
pub fn bernoulli_martingale(c: &[f64], p: f64, lambda: f64, rho: f64) -> Result<f64, Error> {
    require_sizes(c, lambda)?;
    require_probability(p)?;
    require(rho > 0.0 && rho.is_finite(), "rho", "positive and finite", rho)?;
    let spread: f64 = c.iter().map(|c| (rho * c) * (rho * c) * libm::exp(rho * c)).sum();
    // Constant bits have no spread, even where the sum has overflowed.
    let drift = if p == 0.0 || p == 1.0 { 0.0 } else { p * (1.0 - p) * spread / 2.0 };
    Ok(2.0 * libm::exp(drift - rho * lambda))
}

fn require_sizes(c: &[f64], lambda: f64) -> Result<(), Error> {
    let sized = |name, value: f64| require(value >= 0.0 && value.is_finite(), name, "finite and not negative", value);
    sized("lambda", lambda)?;
    c.iter().try_for_each(|&c| sized("each bounded difference", c))
}
