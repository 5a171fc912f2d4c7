//! Queries, rounds and time of the search for terms, and how often a verified result is wrong.
//!
//! `cargo bench -p springscale-hypergraphs -- [--data FOLDER] [--seeds N] [--first-seed S] [--phases] [WORD...]` runs
//! the rows whose names have all the words; `a,b` stands for either. The folder holds the real functions, and is
//! `../shared/data/terms` by default. The exit status is 1 if a target is missed.

mod dense;
#[path = "../../tests/terms/hidden.rs"]
mod hidden;
mod honesty;
mod measure;
mod rows;
#[path = "../../tests/terms/spy.rs"]
mod spy;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::process::ExitCode;

use hypergraphs::Method;
use measure::Measured;

/// Ten times the terms may take this many times as long.
const MOST_SLOWDOWN: f64 = 15.0;

struct Arguments {
    data: PathBuf,
    first_seed: u64,
    seeds: u64,
    phases: bool,
    words: Vec<String>,
}

impl Arguments {
    fn parse() -> Result<Self, String> {
        let data = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/terms");
        let mut parsed = Self { data, first_seed: 1001, seeds: 5, phases: false, words: Vec::new() };
        let mut arguments = std::env::args().skip(1);
        while let Some(argument) = arguments.next() {
            let mut count = || {
                let count = arguments.next().and_then(|count| count.parse().ok());
                count.filter(|&count| count > 0).ok_or(format!("{argument} needs a positive number"))
            };
            match argument.as_str() {
                "--seeds" => parsed.seeds = count()?,
                "--first-seed" => parsed.first_seed = count()?,
                "--data" => parsed.data = arguments.next().ok_or("--data needs a folder")?.into(),
                "--phases" => parsed.phases = true,
                "--bench" => {}
                _ => parsed.words.push(argument),
            }
        }
        Ok(parsed)
    }

    fn selects(&self, name: &str) -> bool {
        self.words.iter().all(|words| words.split(',').any(|word| name.contains(word)))
    }

    fn seeds(&self, times: u64) -> Range<u64> {
        self.first_seed * times..(self.first_seed + self.seeds) * times
    }
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let arguments = Arguments::parse()?;
    let mut all_met = true;
    let mut seconds = BTreeMap::new();
    Measured::print_header();
    for row in rows::all(&arguments.data)? {
        for (method, label) in [(Method::Auto, "auto"), (Method::Halving, "halving")] {
            let name = format!("{} {label}", row.name);
            if arguments.selects(&name) && (method == Method::Auto || row.has_baseline) {
                let measured = Measured::of(&row, method, arguments.seeds(1))?;
                measured.print(&name, arguments.phases);
                all_met &= measured.misses.is_empty();
                seconds.insert(name, measured.seconds);
            }
        }
    }
    for (name, small) in seconds.iter().filter(|(name, _)| name.contains("m=1000 ")) {
        if let Some(large) = seconds.get(&name.replace("m=1000 ", "m=10000 ")) {
            println!("\n{name}: ten times the terms take {:.1} times as long", large / small);
            all_met &= large / small <= MOST_SLOWDOWN;
        }
    }
    for row in dense::all(&arguments.data.join("../tables"))?.iter().filter(|row| arguments.selects(&row.name)) {
        all_met &= row.measure(arguments.first_seed)?;
    }
    for check_order in [3, 8] {
        if arguments.selects(&format!("honesty check={check_order}")) {
            all_met &= honesty::measure(check_order, arguments.seeds(2000))?;
        }
    }
    Ok(if all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
