//! Every reading of a search, and what the repeats among them say about the noise.

use evidence::{Halt, Reading as Combination, Session, Settings};
use oracle::Set;
use regress::{Bound, Row};

/// The median distance between two readings of one set, in standard deviations of normal noise.
const MEDIAN_GAP: f64 = 0.954;
/// The least noise, as a share of the largest reading. Least squares resolves no less.
const LEAST_NOISE: f64 = 2e-6;

pub(crate) struct Reading {
    pub set: Set,
    /// As the oracle gave it.
    pub value: f64,
    /// As the decoder takes it. Its time is the number of queries before it.
    pub row: Row,
    /// The place of the first reading of the same set.
    pub first: usize,
}

/// A set to be read.
pub(crate) enum Query {
    /// With the chance of each id to be in it, if it was drawn afresh.
    New(Set, Option<f64>),
    /// That of the reading at this place, which may be one of the same round.
    Again(usize),
}

pub(crate) struct Readings {
    pub all: Vec<Reading>,
    settings: Settings,
}

impl Readings {
    /// What the session has read so far. `density` is that of its sets, if they were random.
    pub fn of(session: &Session, density: Option<f64>) -> Self {
        let mut readings = Self { all: Vec::new(), settings: session.settings().clone() };
        let near = |set: &Set, density: f64| (set.len() as f64 - density * session.n as f64).abs() <= 1.0;
        for (time, (set, value)) in session.first_readings().iter().enumerate() {
            let density = density.filter(|&density| !set.is_empty() && near(set, density));
            readings.record(Query::New(set.clone(), density), *value, time as u64);
        }
        readings
    }

    pub fn ask(&mut self, session: &mut Session, phase: &str, round: Vec<Query>) -> Result<(), Halt> {
        let mut sets: Vec<Set> = Vec::new();
        for query in &round {
            sets.push(match *query {
                Query::New(ref set, _) => set.clone(),
                Query::Again(at) => self.all.get(at).map_or_else(|| &sets[at - self.all.len()], |old| &old.set).clone(),
            });
        }
        let times = session.account().queries..;
        for ((query, value), time) in round.into_iter().zip(session.ask_raw(phase, &sets)?).zip(times) {
            self.record(query, value, time);
        }
        Ok(())
    }

    pub fn record(&mut self, query: Query, value: f64, time: u64) {
        let (set, density, first) = match query {
            Query::New(set, density) => (set, density, self.all.len()),
            Query::Again(at) => (self.all[at].set.clone(), None, self.all[at].first),
        };
        let (bound, shown) = self.clip(value);
        let mut row = Row::new(shown);
        (row.bound, row.gain, row.time, row.density) = (bound, self.gain(&set), time as f64, density);
        self.all.push(Reading { set, value, row, first });
    }

    /// What a reading says, and about which value.
    pub fn clip(&self, value: f64) -> (Bound, f64) {
        match (self.settings.floor, self.settings.ceiling) {
            (Some(floor), _) if value <= floor => (Bound::AtMost, floor),
            (_, Some(ceiling)) if value >= ceiling => (Bound::AtLeast, ceiling),
            _ => (Bound::Equal, value),
        }
    }

    /// How much of a weight inside `set` its reading shows.
    pub fn gain(&self, set: &Set) -> f64 {
        if self.settings.reading == Combination::Mean { 1.0 / set.len().max(1) as f64 } else { 1.0 }
    }

    pub fn drawn(&self) -> impl DoubleEndedIterator<Item = &Reading> {
        self.all.iter().filter(|reading| reading.row.density.is_some())
    }

    /// For each repeat inside the range, its place and its distance from the first reading of its set.
    pub fn gaps(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.all.iter().enumerate().filter_map(|(at, again)| {
            let first = &self.all[again.first];
            let are_measured = [first, again].iter().all(|reading| reading.row.bound == Bound::Equal);
            (again.first != at && are_measured).then(|| (at, (again.value - first.value).abs()))
        })
    }

    /// Whether no set has yet given two different readings.
    pub fn repeat_exactly(&self) -> bool {
        self.gaps().all(|(_, gap)| gap == 0.0)
    }

    /// The standard deviation of the noise as the repeats show it, whatever is hidden.
    pub fn repeat_sd(&self, session: &Session) -> f64 {
        (median(self.gaps().map(|(_, gap)| gap)) / MEDIAN_GAP).max(self.least_sd(session))
    }

    /// How far the repeats typically differ, as a share of what noise of the standard deviation `sd_at` each would give.
    pub fn gap_share(&self, session: &Session, sd_at: impl Fn(usize) -> f64) -> f64 {
        let least = self.least_sd(session);
        median(self.gaps().map(|(at, gap)| (gap / MEDIAN_GAP).max(least) / sd_at(at)))
    }

    /// The noise that arithmetic, the last digit shown or a declared tolerance leaves, even if repeats do not differ.
    pub fn least_sd(&self, session: &Session) -> f64 {
        let sizes = self.all.iter().map(|reading| (reading.row.value - self.all[0].row.value).abs());
        // Whole numbers are taken for exact, until one set has given two.
        let is_counted = !self.repeat_exactly() && self.all.iter().all(|reading| reading.value.fract() == 0.0);
        let is_noisy = is_counted && self.gaps().filter(|&(_, gap)| gap == 1.0).count() > 0;
        let rounding = if is_noisy { 0.5 } else { session.precision.shown_rounding() };
        let bound = rounding.max(self.settings.tolerance.unwrap_or(0.0));
        (bound / 3f64.sqrt()).max(LEAST_NOISE * median(sizes.filter(|&size| size > 0.0))).max(1e-120)
    }

    /// About the standard deviation of the random sets' readings. A few bad ones do not move it.
    pub fn spread(&self) -> f64 {
        let values: Vec<f64> = self.drawn().map(|reading| reading.row.value).collect();
        let mut gaps: Vec<f64> = values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
        gaps.sort_by(f64::total_cmp);
        // Three gaps in four are within 1.63 standard deviations. Half of them may be zero, where there is one item.
        gaps.get(gaps.len() * 3 / 4).map_or(0.0, |gap| gap / 1.63)
    }
}

/// 0 for no values.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}
