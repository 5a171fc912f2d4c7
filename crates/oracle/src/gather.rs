//! The whole-round form of an oracle that answers piece by piece.

use crate::{Oracle, OracleError, Set};

/// Implements [`Oracle::answer`] for an oracle that overrides [`Oracle::answer_each`]. Without that override, the two
/// would call each other for ever.
///
/// # Errors
/// The oracle's own, or one that says that a query got no answer.
pub fn gather_answers(oracle: &mut impl Oracle, round: &[Set]) -> Result<Vec<f64>, OracleError> {
    let mut readings = vec![None; round.len()];
    oracle.answer_each(round, &mut |index, reading| {
        *readings.get_mut(index).ok_or("the oracle answered a query that was not asked")? = Some(reading);
        Ok(())
    })?;
    readings.into_iter().collect::<Option<_>>().ok_or_else(|| "the oracle left a query unanswered".into())
}
