//! Runs one row on several seeds, and holds the means against its targets.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Instant;

use hypergraphs::{Error, Method, Options};

use crate::rows::{Row, Target};
use crate::spy::Spy;

/// Past this many queries, there must be at least so many to a round.
const FEW_QUERIES: f64 = 1000.0;
const QUERIES_A_ROUND: f64 = 5.0;
const MOST_MEGABYTES: u64 = 1024;

/// Means over the seeds.
#[derive(Default)]
pub struct Measured {
    terms: f64,
    queries: f64,
    most_queries: Option<f64>,
    rounds: f64,
    pub seconds: f64,
    /// The queries and rounds of each phase.
    phases: BTreeMap<String, [f64; 2]>,
    runs: usize,
    exact: usize,
    pub misses: Vec<&'static str>,
}

impl Measured {
    pub fn of(row: &Row, method: Method, seeds: Range<u64>) -> Result<Self, Error> {
        let mut measured = Self { runs: seeds.clone().count(), ..Self::default() };
        for seed in seeds {
            measured.run(row, method, seed)?;
        }
        if method == Method::Auto {
            let Self { queries, rounds, .. } = measured;
            let misses = [
                ("exactness", measured.exact < measured.runs),
                ("queries", measured.most_queries.is_some_and(|most| queries > most)),
                ("rounds", queries > FEW_QUERIES && rounds > queries / QUERIES_A_ROUND),
                ("time", measured.seconds > row.most_seconds),
                ("memory", peak_megabytes().is_some_and(|peak| peak > MOST_MEGABYTES)),
            ];
            measured.misses = misses.into_iter().filter_map(|(name, missed)| missed.then_some(name)).collect();
        }
        Ok(measured)
    }

    fn run(&mut self, row: &Row, method: Method, seed: u64) -> Result<(), Error> {
        let (hidden, share) = ((row.hide)(seed), 1.0 / self.runs as f64);
        let mut options = Options::new().method(method).seed(seed);
        if row.follows_graph {
            let mut spy = Spy::new(hidden.oracle());
            graphs::find(hidden.n, &mut spy, &graphs::Options::new().seed(seed))?;
            options = options.known(spy.readings);
        }
        let watch = Stopwatch::start();
        let found = hypergraphs::find(hidden.n, hidden.noisy_oracle(row.noise, seed), &options)?;
        self.seconds += share * watch.seconds();
        if hidden.is_verified_in(&found, 1e-8 + 50.0 * row.noise) {
            self.exact += 1;
        } else {
            let (status, count) = (&found.outcome.status, found.outcome.items.len());
            eprintln!("{}, seed {seed}: {status}, with {count} of {} terms", row.name, hidden.count());
        }
        let account = &found.outcome.account;
        self.terms += share * hidden.count() as f64;
        self.queries += share * account.queries as f64;
        self.rounds += share * account.rounds as f64;
        for phase in &account.phases {
            let [queries, rounds] = self.phases.entry(phase.name.clone()).or_default();
            *queries += share * phase.queries as f64;
            *rounds += share * phase.rounds as f64;
        }
        let most = match row.target.filter(|_| method == Method::Auto) {
            Some(Target::PerTerm(most)) => most * hidden.count() as f64,
            Some(Target::OwnSearch) => 1.25 * hidden.queries_of_own_search(seed)? as f64 + 200.0,
            None => return Ok(()),
        };
        *self.most_queries.get_or_insert_default() += share * most;
        Ok(())
    }

    pub fn print_header() {
        println!("| row | terms | queries | at most | a term | rounds | exact | seconds | peak MB | missed |");
        println!("|---|{}---|", "--:|".repeat(8));
    }

    pub fn print(&self, name: &str, with_phases: bool) {
        let Self { terms, queries, rounds, exact, runs, seconds, .. } = self;
        let most = self.most_queries.map_or(String::new(), |most| format!("{most:.0}"));
        let peak = peak_megabytes().map_or(String::new(), |peak| peak.to_string());
        println!(
            "| {name} | {terms:.0} | {queries:.0} | {most} | {:.2} | {rounds:.0} | {exact}/{runs} | {seconds:.2} | {peak} | {} |",
            queries / terms,
            self.misses.join(", ")
        );
        if with_phases {
            let phases =
                self.phases.iter().map(|(name, [queries, rounds])| format!("{name} {queries:.0} in {rounds:.0}"));
            println!("    {}", phases.collect::<Vec<_>>().join(", "));
        }
    }
}

pub struct Stopwatch(Instant, Option<f64>);

impl Stopwatch {
    pub fn start() -> Self {
        Self(Instant::now(), processor_seconds())
    }

    pub fn seconds(&self) -> f64 {
        processor_seconds().zip(self.1).map_or_else(|| self.0.elapsed().as_secs_f64(), |(now, start)| now - start)
    }
}

/// The time that this thread has run, where the system tells. Unlike the clock, it leaves out other programs' turns.
fn processor_seconds() -> Option<f64> {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    let nanoseconds: f64 = statistics.split_whitespace().next()?.parse().ok()?;
    (nanoseconds > 0.0).then_some(nanoseconds / 1e9)
}

/// The most memory that this process has held so far, where the system tells.
fn peak_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kilobytes.parse::<u64>().ok()? / 1024)
}
