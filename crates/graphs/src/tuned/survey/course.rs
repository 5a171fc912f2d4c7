//! What a survey does next: ask, mend beliefs that contradict the readings, or end.

/// A wrong edge costs a later pass some hundred queries, so below this many expected errors another round does not pay.
const ACCEPTED_ERRORS: f64 = 0.15;
/// More contradictions than this for each expected error show that wrong beliefs are holding each other up.
const CONTRADICTIONS_AN_ERROR: f64 = 0.1;
/// Most contradictions come from edges that went dormant, so waking is tried this often before anything dearer.
const MOST_WAKINGS: u32 = 3;
/// Refitting the priors and decoding afresh take long, so each waits for this share of new readings.
const NEW_READINGS: f64 = 0.04;
/// Decoding afresh also waits for this many, or it would end in the same beliefs.
const FEWEST_TO_RETHINK: usize = 16;
/// Beliefs that contradict a reading and yet leave nothing uncertain suggest nothing to ask. They are decoded afresh this many
/// times, and then left to a later pass.
const MOST_DEAD_ENDS: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Ask another round, after refitting the priors if `learn`.
    Ask {
        learn: bool,
    },
    /// Let the readings reach the dormant places again.
    Wake,
    /// Decode all readings afresh.
    Rethink,
    End,
}

#[derive(Default)]
pub struct Course {
    wakings: u32,
    dead_ends: u32,
    next_lesson: usize,
    next_rethink: usize,
}

impl Course {
    /// The step after `asked` queries, with so many errors expected and readings contradicted.
    pub fn next(&mut self, asked: usize, errors: f64, contradictions: usize) -> Step {
        let is_contradicted = contradictions as f64 > CONTRADICTIONS_AN_ERROR * errors;
        if is_contradicted && self.wakings < MOST_WAKINGS {
            self.wakings += 1;
            return Step::Wake;
        }
        self.wakings = 0;
        let is_settled = errors < ACCEPTED_ERRORS;
        if is_settled && (!is_contradicted || self.dead_ends == MOST_DEAD_ENDS) {
            return Step::End;
        }
        self.dead_ends += u32::from(is_settled);
        let later = asked + (NEW_READINGS * asked as f64) as usize;
        if is_settled || (is_contradicted && asked >= self.next_rethink) {
            self.next_rethink = later + FEWEST_TO_RETHINK;
            return Step::Rethink;
        }
        let learn = asked >= self.next_lesson;
        if learn {
            self.next_lesson = later;
        }
        Step::Ask { learn }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn steps(errors: f64, contradictions: usize) -> impl Iterator<Item = Step> {
        let mut course = Course::default();
        std::iter::repeat_with(move || course.next(1000, errors, contradictions))
    }

    #[test]
    fn a_contradiction_that_leaves_nothing_uncertain_ends_the_survey_without_a_query() {
        let remedies: Vec<Step> = steps(0.0, 1).take(100).take_while(|&step| step != Step::End).collect();
        assert!(remedies.len() < 100 && remedies.contains(&Step::Rethink));
        assert!(remedies.iter().all(|step| matches!(step, Step::Wake | Step::Rethink)), "{remedies:?}");
    }

    #[test]
    fn cheap_remedies_come_first_and_queries_last() {
        let mut taken: Vec<Step> = steps(5.0, 3).take(2 * MOST_WAKINGS as usize + 2).collect();
        taken.dedup();
        assert_eq!(taken, [Step::Wake, Step::Rethink, Step::Wake, Step::Ask { learn: true }]);
    }
}
