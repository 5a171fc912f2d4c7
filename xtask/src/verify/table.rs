//! The rows of the table, and the rules that give their verdicts.

/// A row that would pass with more than this share of its trials failing proves too little to be a pass.
const MOST_EXCUSED: f64 = 0.125;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Pass,
    Mismatch,
    /// The claim says nothing at sizes that can be run, so the row is no pass.
    BeyondReach,
}

pub struct Row {
    statement: &'static str,
    claim: String,
    bound: String,
    measured: String,
    verdict: Verdict,
}

/// How often something happened.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub hits: u64,
    pub trials: u64,
}

impl Tally {
    pub fn add(&mut self, hit: bool) {
        self.hits += u64::from(hit);
        self.trials += 1;
    }
}

impl FromIterator<bool> for Tally {
    fn from_iter<Trials: IntoIterator<Item = bool>>(trials: Trials) -> Self {
        let mut tally = Self::default();
        trials.into_iter().for_each(|hit| tally.add(hit));
        tally
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} of {}", self.hits, self.trials)
    }
}

/// A claim that awaits its measurement. One that was never put to the test is a mismatch.
pub struct Claim(&'static str, String);

pub fn claim(statement: &'static str, text: impl Into<String>) -> Claim {
    Claim(statement, text.into())
}

impl Claim {
    /// Something that must not happen at all.
    pub fn never(self, tally: Tally) -> Row {
        self.judged("never".to_owned(), tally.to_string(), tally.trials > 0 && tally.hits == 0)
    }

    /// A failure whose bound in the paper is too weak to show a fault, so that none is allowed here.
    pub fn held_to_none(self, formula: &str, tally: Tally) -> Row {
        Row { bound: format!("{formula}; here none allowed"), ..self.never(tally) }
    }

    /// Something that happens with probability at most `bound`. Some bounds are tight, hence the allowance for chance.
    /// A bound that excuses more than [`MOST_EXCUSED`] of the trials is a mismatch: take another size or another rule.
    pub fn chance(self, formula: &str, bound: f64, tally: Tally) -> Row {
        let (hits, trials) = (tally.hits as f64, tally.trials as f64);
        let allowed = trials * bound + 3.0 * (trials * bound * (1.0 - bound)).sqrt();
        let measured = format!("{} ({tally})", figure(hits / trials));
        let bites = allowed < MOST_EXCUSED * trials;
        self.judged(format!("{formula} = {}", figure(bound)), measured, bites && hits <= allowed)
    }

    /// A quantity whose every value is at most `bound`.
    pub fn at_most(self, formula: &str, bound: f64, values: &[f64]) -> Row {
        Row { bound: format!("{formula} = {}", figure(bound)), ..self.share(bound, values) }
    }

    /// Like [`at_most`](Self::at_most), for values that the claim has already divided by their formula.
    pub fn share(self, bound: f64, values: &[f64]) -> Row {
        let worst = values.iter().copied().max_by(f64::total_cmp).unwrap_or(f64::NAN);
        self.judged(bound.to_string(), format!("{} (worst of {})", figure(worst), values.len()), worst <= bound)
    }

    /// A ratio that is `O(1)` in `m`: no later value may exceed the first.
    pub fn bounded(self, ratios: &[(usize, f64)]) -> Row {
        let holds = ratios.len() > 1 && ratios.iter().all(|&(_, ratio)| ratio <= ratios[0].1);
        self.judged("O(1): no growth".to_owned(), series(ratios), holds)
    }

    pub fn beyond_reach(self, bound: &str, measured: String) -> Row {
        Row { verdict: Verdict::BeyondReach, ..self.judged(bound.to_owned(), measured, false) }
    }

    fn judged(self, bound: String, measured: String, holds: bool) -> Row {
        let verdict = if holds { Verdict::Pass } else { Verdict::Mismatch };
        Row { statement: self.0, claim: self.1, bound, measured, verdict }
    }
}

impl Row {
    /// The statement's number in the paper, such as `3.6`.
    pub fn number(&self) -> &'static str {
        self.statement.split(' ').nth(1).unwrap_or_default()
    }

    /// Makes a row on cost a mismatch if any of its runs failed, since a run that finds less may well ask less.
    pub fn unless_any(self, failures: Tally) -> Self {
        if failures.trials > 0 && failures.hits == 0 {
            return self;
        }
        Self { measured: format!("{}; {failures} runs failed", self.measured), verdict: Verdict::Mismatch, ..self }
    }

    fn cells(&self) -> [&str; 5] {
        let verdict = match self.verdict {
            Verdict::Pass => "pass",
            Verdict::Mismatch => "MISMATCH",
            Verdict::BeyondReach => "beyond reach",
        };
        [self.statement, &self.claim, &self.bound, &self.measured, verdict]
    }
}

pub fn figure(value: f64) -> String {
    match value.abs() {
        size if size >= 100.0 || value.fract() == 0.0 => format!("{value:.0}"),
        10.0.. => format!("{value:.1}"),
        1.0.. => format!("{value:.2}"),
        0.001.. => format!("{value:.4}"),
        _ => format!("{value:.1e}"),
    }
}

pub fn series(values: &[(usize, f64)]) -> String {
    let sizes: Vec<String> = values.iter().map(|(m, _)| m.to_string()).collect();
    let values: Vec<String> = values.iter().map(|&(_, value)| figure(value)).collect();
    format!("{} at m = {}", values.join(", "), sizes.join(", "))
}

pub fn count(rows: &[Row], verdict: Verdict) -> usize {
    rows.iter().filter(|row| row.verdict == verdict).count()
}

/// A Markdown table and its totals.
pub fn render(rows: &[Row]) -> String {
    let mut lines = vec![["statement", "claim", "the paper's bound", "measured", "verdict"], ["---"; 5]];
    lines.extend(rows.iter().map(Row::cells));
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
    let widths = [0, 1, 2, 3, 4].map(width);
    let mut text = String::new();
    for line in &lines {
        text.extend(line.iter().zip(widths).map(|(cell, width)| format!("| {cell:width$} ")));
        text.push_str("|\n");
    }
    let [passes, mismatches, beyond] =
        [Verdict::Pass, Verdict::Mismatch, Verdict::BeyondReach].map(|kind| count(rows, kind));
    text + &format!(
        "\n{passes} pass, {mismatches} mismatch, {beyond} beyond reach (not counted as passes).\n\
         A frequency passes within three standard deviations of its bound. O(x) is read as x unless a factor is shown.\n\
         The bounds of Lemmas 4.1, 4.4 and 4.6 take m as the edges of the double cover, twice those of the graph.\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_fails_when_it_is_contradicted_or_could_not_have_been() {
        let subject = || claim("Lemma 0.0", "");
        let rows = [
            subject().never(Tally { hits: 1, trials: 9 }),
            subject().never(Tally::default()),
            subject().chance("p", 0.05, Tally { hits: 12, trials: 100 }),
            subject().chance("p", 0.2, Tally { hits: 0, trials: 1000 }),
            subject().chance("p", 0.05, Tally { hits: 0, trials: 10 }),
            subject().at_most("b", 1.0, &[0.5]).unless_any(Tally { hits: 1, trials: 9 }),
            subject().beyond_reach("b", String::new()).unless_any(Tally { hits: 1, trials: 9 }),
            subject().at_most("b", 1.0, &[0.5, 1.5]),
            subject().at_most("b", 1.0, &[]),
            subject().bounded(&[(2, 1.0), (4, 1.1)]),
        ];
        assert_eq!(count(&rows, Verdict::Mismatch), rows.len());
        assert_eq!(subject().chance("p", 0.05, Tally { hits: 11, trials: 100 }).verdict, Verdict::Pass);
    }
}
