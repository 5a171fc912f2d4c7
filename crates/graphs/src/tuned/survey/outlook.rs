//! How much is left to learn, and so how to size the next round.

use super::belief::Belief;

/// The edges in doubt that a query holds. More tell more, but beliefs then take longer to settle than that saves.
const LOAD: f64 = 2.0;
/// No query holds more than this share of all doubt, or the last ones would all be alike.
const MOST_OF_DOUBT: f64 = 0.1;
/// The queries in a round for each edge in doubt. Twice as many cost about 5% more in all.
const QUERIES_A_DOUBT: f64 = 0.07;
/// The least share by which a round adds to the readings, while there is doubt enough.
const LATE_GROWTH: f64 = 0.006;
const FEWEST_IN_ROUND: usize = 4;
const FIRST_ROUND: usize = 16;

/// Sums over all places.
pub struct Outlook {
    edges: f64,
    spread: f64,
    /// The places whose likeliest weight is expected to be wrong.
    pub doubt: f64,
}

impl Outlook {
    pub fn of(beliefs: &[Belief]) -> Self {
        let sum = |part: fn(&Belief) -> f32| beliefs.iter().map(|belief| f64::from(part(belief))).sum();
        Self {
            edges: sum(|belief| belief.filled),
            spread: sum(|belief| belief.spread),
            doubt: sum(|belief| belief.doubt),
        }
    }

    /// The queries of the next round, after `asked` of them.
    pub fn round_size(&self, asked: usize) -> usize {
        // Late rounds take as long to decode as the whole survey so far, so they should not be tiny.
        let late = (LATE_GROWTH * asked as f64).min(2.0 * self.spread);
        // Early ones stay small, since the census may be far off.
        ((QUERIES_A_DOUBT * self.spread).max(late) as usize).clamp(FEWEST_IN_ROUND, FIRST_ROUND + asked / 4)
    }

    /// The edges in doubt that one query should hold.
    pub fn load(&self) -> f32 {
        LOAD.min(MOST_OF_DOUBT * self.spread) as f32
    }

    /// About the queries that halving would take.
    pub fn patience(&self, places: usize) -> usize {
        let edges = self.edges.max(FIRST_ROUND as f64);
        (edges * (3.0 + (places as f64 / edges).log2())) as usize
    }
}
