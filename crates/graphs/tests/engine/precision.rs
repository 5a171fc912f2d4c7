//! Oracles that round, with no tolerance given.

use graphs::Method;
use rstest::rstest;

use crate::hidden::{Hidden, Problem, Weights, options};
use crate::verdict::{every_seed, require};

#[derive(Clone, Copy, Debug)]
enum Rounding {
    Significant(usize),
    Decimals(usize),
    F32Result,
    F32Loop,
    /// An `f32` loop whose result is printed in its shortest form and read as an `f64`.
    F32Printed,
}

impl Rounding {
    fn read(self, hidden: &Hidden, ids: &[usize]) -> f64 {
        let f32_loop = || hidden.terms_inside(ids).map(|weight| weight as f32).sum::<f32>();
        match self {
            Self::Significant(digits) => format!("{:.*e}", digits - 1, hidden.plain_sum(ids)).parse().unwrap(),
            Self::Decimals(places) => format!("{:.places$}", hidden.plain_sum(ids)).parse().unwrap(),
            Self::F32Result => f64::from(hidden.plain_sum(ids) as f32),
            Self::F32Loop => f64::from(f32_loop()),
            Self::F32Printed => f32_loop().to_string().parse().unwrap(),
        }
    }
}

#[rstest]
fn rounded_readings_give_the_right_items(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(
        Rounding::Significant(6),
        Rounding::Significant(8),
        Rounding::Significant(12),
        Rounding::Decimals(2),
        Rounding::Decimals(6),
        Rounding::F32Result,
        Rounding::F32Loop,
        Rounding::F32Printed
    )]
    rounding: Rounding,
) {
    every_seed(30, |seed| {
        let method = [Method::Auto, Method::Halving][seed as usize % 2].clone();
        let size = [(64, 1), (64, 2), (10, 5), (100, 12), (150, 30)][seed as usize % 5];
        let offset = [0.0, 0.0, 17.123_456_789][seed as usize % 3];
        let hidden = Hidden::random(problem, size, Weights::Real, seed).with_offset(offset);
        hidden.find_with(&options(&method, seed), |ids| rounding.read(&hidden, ids)).is_exact(&hidden, 0.05)
    });
}

#[rstest]
fn rounding_is_measured_at_any_scale_and_for_any_kind_of_weight(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Rounding::Significant(6), Rounding::F32Loop, Rounding::F32Printed)] rounding: Rounding,
    #[values(Weights::Powers(-9.0, -8.0), Weights::Powers(4.0, 5.0), Weights::Powers(9.0, 10.0), Weights::Tenths)]
    weights: Weights,
) {
    every_seed(4, |seed| {
        let hidden =
            Hidden::random(problem, (40, if matches!(weights, Weights::Tenths) { 6 } else { 30 }), weights, seed);
        hidden.find_with(&options(&Method::Auto, seed), |ids| rounding.read(&hidden, ids)).is_exact(&hidden, 0.01)
    });
}

#[rstest]
fn rounding_that_hides_light_items_shows_in_the_resolution(
    #[values(Problem::Coins, Problem::Graph)] problem: Problem,
    #[values(Rounding::Significant(6), Rounding::F32Loop)] rounding: Rounding,
) {
    every_seed(20, |seed| {
        let hidden = Hidden::random(problem, (60, 15), Weights::Powers(-3.0, 6.0), seed);
        let found = hidden.find_with(&options(&Method::Auto, seed), |ids| rounding.read(&hidden, ids));
        let blames_rounding = matches!(
            found.status,
            graphs::Status::Verified | graphs::Status::Unverified(graphs::Cause::Drowned { .. })
        );
        require(blames_rounding, || found.summary())?;
        found.is_truthful(&hidden)
    });
}

#[rstest]
fn bounds_cover_a_single_decimal(#[values(Problem::Coins, Problem::Graph)] problem: Problem) {
    every_seed(30, |seed| {
        let hidden = Hidden::random(problem, (64, 1 + seed as usize % 3), Weights::Real, seed);
        let is_whole = |weight: &f64| format!("{weight:.1}").ends_with('0');
        let found = hidden.find_with(&options(&Method::Auto, seed), |ids| Rounding::Decimals(1).read(&hidden, ids));
        // Whole numbers are taken at face value.
        if hidden.items.values().all(is_whole) { Ok(()) } else { found.is_truthful(&hidden) }
    });
}

#[rstest]
fn small_whole_numbers_pay_for_no_probe(#[values(Problem::Coins, Problem::Graph)] problem: Problem) {
    let found = Hidden::random(problem, (100, 10), Weights::Unit, 0).find(&options(&Method::Auto, 0));
    assert_eq!(found.account.queries_in("calibrate"), 1, "only the empty set");
}
