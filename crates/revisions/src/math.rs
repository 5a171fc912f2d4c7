//! The functions whose last bit differs between C libraries. A shift of that size changes the sets that a search asks.

/// A source of logarithms and powers. Square roots and the four operations are exact everywhere, and need none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Math {
    /// The platform's C library, which revision 1 used.
    Platform,
    /// The `libm` crate, which gives the same bits everywhere.
    #[default]
    Portable,
}

macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident($($argument:ident),+) = $portable:ident;)+) => {
        #[expect(clippy::disallowed_methods, reason = "the one place that may call the platform's functions")]
        impl Math {
            $($(#[$doc])*
            #[inline]
            pub fn $name(self, $($argument: f64),+) -> f64 {
                match self {
                    Self::Platform => f64::$name($($argument),+),
                    Self::Portable => libm::$portable($($argument),+),
                }
            })+
        }
    };
}

functions! {
    /// The natural logarithm.
    ln(x) = log;
    /// `ln(1 + x)`, accurate near 0.
    ln_1p(x) = log1p;
    /// The logarithm to base 2.
    log2(x) = log2;
    /// The logarithm to base 10.
    log10(x) = log10;
    /// `e` to the power `x`.
    exp(x) = exp;
    /// `exp(x) − 1`, accurate near 0.
    exp_m1(x) = expm1;
    /// 2 to the power `x`.
    exp2(x) = exp2;
    /// `base` to the power `exponent`.
    powf(base, exponent) = pow;
}

/// `base` to a whole power, by repeated squaring. It serves every revision: `f64::powi` promises no particular rounding,
/// but works this way on Linux and macOS.
#[inline]
pub fn powi(base: f64, exponent: i32) -> f64 {
    let (mut square, mut rest, mut product) = (base, exponent.unsigned_abs(), 1.0);
    while rest > 0 {
        if rest & 1 == 1 {
            product *= square;
        }
        square *= square;
        rest >>= 1;
    }
    if exponent < 0 { 1.0 / product } else { product }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inputs() -> impl Iterator<Item = f64> {
        (1..2000).map(|step| f64::from(step) / 97.0)
    }

    fn values(math: Math) -> impl Iterator<Item = f64> {
        let power = |math: Math, x| math.powf(x, 0.75);
        let functions = [Math::ln, Math::ln_1p, Math::log2, Math::log10, Math::exp, Math::exp_m1, Math::exp2, power];
        inputs().flat_map(move |x| functions.map(|function| function(math, x)))
    }

    #[test]
    fn both_sources_compute_the_same_functions() {
        for (ours, theirs) in values(Math::Portable).zip(values(Math::Platform)) {
            assert!((ours - theirs).abs() <= 1e-15 * theirs.abs(), "{ours} and {theirs}");
        }
    }

    /// If a new `libm` moves a bit, journals of revision 2 would ask other sets: pin the old one.
    #[test]
    fn portable_bits_never_change() {
        let digest = values(Math::Portable).fold(0u64, |digest, value| digest.rotate_left(7) ^ value.to_bits());
        assert_eq!(digest, 0x5e2c_4a30_869b_eab4);
    }

    #[test]
    #[cfg(unix)]
    #[expect(clippy::disallowed_methods, reason = "compares with the platform")]
    fn whole_powers_are_those_of_revision_1() {
        for (base, exponent) in inputs().zip((-40..40).cycle()) {
            assert_eq!(powi(base, exponent), base.powi(std::hint::black_box(exponent)));
        }
    }
}
