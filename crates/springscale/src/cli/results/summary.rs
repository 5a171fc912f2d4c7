//! The few lines about a result that go to stderr.

use coins::{Cause, Status};

use super::Run;
use crate::cli::console::{bound, counted, decimal, say};
use crate::cli::search::{Found, Model};

pub fn print(run: &Run) {
    let Run { model, found, .. } = run;
    let items = model.describe(&found.items, run.ids.len());
    let mut lines = Vec::new();
    if found.status.is_verified() {
        say!("verified: {items}");
    } else {
        say!("{}", verdict(run));
        lines.push(("so far", items));
    }
    lines.push(("cost", cost(run)));
    let phases = found.account.phases.iter().map(|phase| format!("{} {}", phase.name, phase.queries));
    lines.push(("phases", phases.collect::<Vec<_>>().join(", ")));
    lines.extend(accuracy(found, run.settings.risk).map(|text| ("accuracy", text)));
    if found.offset != 0.0 {
        lines.push(("offset", decimal(found.offset)));
    }
    lines.extend(run.remarks.iter().cloned());
    lines.extend(run.comparison.map(|comparison| ("hidden", comparison.to_string())));
    lines.extend(next_step(run).map(|text| ("next", text.to_owned())));
    for (topic, text) in lines.iter().filter(|(_, text)| !text.is_empty()) {
        say!("  {topic:<9} {text}");
    }
}

pub fn verdict(Run { found, pending, .. }: &Run) -> String {
    match *pending {
        0 => found.status.to_string(),
        _ => format!("unfinished: round {} awaits {}", found.account.rounds + 1, counted(*pending, "reading")),
    }
}

fn cost(Run { model, found, ids, .. }: &Run) -> String {
    let account = &found.account;
    let mut text = format!("{} in {}", counted(account.queries, "query"), counted(account.rounds, "round"));
    if found.status.is_verified() && !found.items.is_empty() {
        text += &format!(", {:.2} an item", account.queries as f64 / found.items.len() as f64);
    }
    format!("{text}; asking everything takes {}", model.cost_of_asking_all(ids.len()))
}

pub fn accuracy(found: &Found, risk: f64) -> Option<String> {
    let resolution = found.resolution.filter(|_| found.status.is_verified())?;
    let worst = found.items.iter().map(|item| item.error).reduce(f64::max);
    let weights = worst.map_or(String::new(), |error| format!("weights within {}; ", bound(error)));
    Some(format!("{weights}nothing above {} is missing; risk {}", bound(resolution), decimal(risk)))
}

fn next_step(run: &Run) -> Option<&'static str> {
    Some(match (&run.found.status, run.model) {
        _ if run.pending > 0 => return None,
        (Status::OutOfBudget, _) if run.journaled => "raise --max-queries, and the same command goes on from here",
        (Status::OutOfBudget, _) => "raise --max-queries; with --journal, a run goes on from where it stopped",
        (Status::Unverified(Cause::NotAdditive), Model::Coins) => {
            "if pairs of items interact, use `springscale graph`; if the readings are noisy, give --tolerance"
        }
        (Status::Unverified(Cause::Unrepeatable { .. }), _) if run.journaled => {
            "with --tolerance and --carry-over, the journal's answers serve again where they fit"
        }
        _ => return None,
    })
}
