//! How much is left to learn, and so how to size the next round.

use revisions::{Math, SurveyRounds, SurveyTuning};

use super::belief::Belief;

/// The uncertain edges that a query holds. More tell more, but beliefs then take longer to settle than that saves.
const LOAD: f64 = 2.0;
/// However many readings there are, a round has no more than this many queries for each uncertain edge.
const MOST_AN_EDGE: f64 = 2.0;
/// Smaller rounds would save next to no queries.
const FEWEST_IN_ROUND: usize = 4;
/// Early rounds stay small, since the census may be far off: this many queries, and one for every so many asked.
const EARLY_ROUND: (usize, usize) = (16, 4);
/// Halving takes about this many queries an edge, besides one for each doubling of the places an edge. It is taken to
/// face at least so many edges.
const HALVING: (f64, f64) = (3.0, 16.0);

/// Sums over all places.
#[derive(Default)]
pub struct Outlook {
    edges: f64,
    spread: f64,
    /// The places whose likeliest weight is expected to be wrong.
    pub errors: f64,
}

impl Outlook {
    pub fn of(beliefs: &[Belief]) -> Self {
        beliefs.iter().fold(Self::default(), |sums, belief| Self {
            edges: sums.edges + f64::from(belief.filled),
            spread: sums.spread + f64::from(belief.spread),
            errors: sums.errors + f64::from(belief.error_chance),
        })
    }

    /// The queries of the next round, after `asked` of them.
    pub fn round_size(&self, asked: usize, rounds: SurveyRounds) -> usize {
        let late = (rounds.late_growth * asked as f64).min(MOST_AN_EDGE * self.spread);
        ((rounds.queries_an_edge * self.spread).max(late) as usize)
            .clamp(FEWEST_IN_ROUND, EARLY_ROUND.0 + asked / EARLY_ROUND.1)
    }

    /// The uncertain edges that one query should hold.
    pub fn load(&self, tuning: &SurveyTuning) -> f32 {
        LOAD.min(tuning.most_of_spread * self.spread) as f32
    }

    /// About the queries that halving would take.
    pub fn patience(&self, places: usize, math: Math) -> usize {
        let edges = self.edges.max(HALVING.1);
        (edges * (HALVING.0 + math.log2(places as f64 / edges))) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_start_small_follow_the_uncertainty_and_never_vanish() {
        let tuning = revisions::Revision::LATEST.rules().tuning.survey;
        let outlook = |spread| Outlook::of(&[Belief { spread, ..Belief::default() }; 1000]);
        assert_eq!([0, 2000].map(|asked| outlook(1.0).round_size(asked, tuning.narrow_rounds)), [16, 70]);
        assert_eq!([0.01, 0.0].map(|spread| outlook(spread).round_size(2000, tuning.narrow_rounds)), [12, 4]);
        assert_eq!([1.0, 0.005].map(|spread| outlook(spread).load(&tuning)), [2.0, 1.5]);
    }
}
