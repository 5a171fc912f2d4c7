//! Turning 0.30000000000000004 into 0.3.

use oracle::Monomial;
use revisions::Math;

use crate::digits::FULL_DIGITS;
use crate::tuning::tidy::{DEVIATIONS, MOST_SHARE, SPARE_DIGITS};
use crate::{Outcome, Term};

/// The shortest decimal within `slack` of `weight` that has at most `most_digits` digits, or else `weight`.
fn shortened(weight: f64, slack: f64, most_digits: usize) -> f64 {
    let near = |digits: usize| {
        let decimals = digits.checked_sub(1)?;
        format!("{weight:.decimals$e}").parse::<f64>().ok().filter(|short| (short - weight).abs() <= slack)
    };
    // Most real weights have no short form, which the longest candidate shows at once.
    near(most_digits).and_then(|_| (1..=most_digits).find_map(near)).unwrap_or(weight)
}

/// Shortens a weight that a search will compute with, so only where the short form is all but surely the true one.
pub(crate) fn snapped(term: &Monomial, math: Math) -> Monomial {
    let deviation = term.variance.sqrt();
    let digits = math.log10(term.weight.abs() / deviation).min(f64::from(FULL_DIGITS)) - SPARE_DIGITS;
    let mut term = term.clone();
    term.weight = shortened(term.weight, DEVIATIONS * deviation, digits as usize);
    term
}

impl Outcome<Term> {
    /// The same outcome for people to read: each weight is as short as its error bound allows, within a billionth of
    /// its size. The bounds and the resolution grow by the shifts, so they still hold.
    ///
    /// # Examples
    /// ```
    /// use evidence::{Outcome, Status, Term};
    ///
    /// let found = Outcome::new(vec![Term::new([7], 0.1 + 0.2, 1e-12)], 0.0, Status::OutOfBudget, Default::default());
    /// assert_eq!(found.tidied().items[0].weight, 0.3);
    /// ```
    #[must_use]
    pub fn tidied(mut self) -> Self {
        let mut largest_shift = 0.0f64;
        for term in &mut self.items {
            let short = shortened(term.weight, term.error.min(MOST_SHARE * term.weight.abs()), FULL_DIGITS as usize);
            let shift = (short - term.weight).abs();
            (term.weight, term.error) = (short, term.error + shift);
            largest_shift = largest_shift.max(shift);
        }
        self.resolution = self.resolution.map(|resolution| resolution + largest_shift);
        // A refit can leave rounding dust where the empty set read 0.
        if self.offset.abs() <= MOST_SHARE * self.resolution.unwrap_or(0.0) {
            self.offset = 0.0;
        }
        self
    }
}
