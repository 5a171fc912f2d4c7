//! Numbers as people read them.

pub use formats::text::weight_text as decimal;

/// "1 query", "2 queries".
pub fn counted(count: u64, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "query") => format!("{count} queries"),
        (_, "vertex") => format!("{count} vertices"),
        _ => format!("{count} {noun}s"),
    }
}

/// `value` to this many significant digits.
pub fn rounded(value: f64, digits: usize) -> String {
    decimal(format!("{value:.*e}", digits - 1).parse().unwrap_or(value))
}

/// A bound rounded up to two significant digits, so that it stays a bound.
pub fn bound(value: f64) -> String {
    let rounded = |value: f64| format!("{value:.1e}").parse().unwrap_or(value);
    let nearest = rounded(value);
    decimal(if nearest >= value { nearest } else { rounded(nearest + libm::exp10(libm::log10(value).floor() - 1.0)) })
}

#[cfg(test)]
mod tests {
    #[rstest::rstest]
    #[case(0.0, "0")]
    #[case(0.012, "0.012")]
    #[case(0.012_01, "0.013")]
    #[case(9.91e-13, "1e-12")]
    #[case(f64::INFINITY, "inf")]
    fn bounds_round_up(#[case] value: f64, #[case] shown: &str) {
        assert_eq!(super::bound(value), shown);
    }
}
