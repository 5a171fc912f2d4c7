//! The few lines about a result that go to stderr.

use super::Remarks;
use crate::Solution;
use crate::cli::console::{counted, decimal, say};

pub fn print(solution: &Solution, remarks: Remarks) {
    let mut lines = Vec::new();
    if solution.status.is_verified() {
        say!("verified: {}", solution.describe());
    } else {
        say!("{}", solution.verdict());
        lines.push(("so far", solution.describe()));
    }
    lines.push(("cost", cost(solution)));
    let phases = solution.account.phases.iter().map(|phase| format!("{} {}", phase.name, phase.queries));
    lines.push(("phases", phases.collect::<Vec<_>>().join(", ")));
    lines.extend(solution.accuracy().map(|text| ("accuracy", text)));
    if solution.offset != 0.0 {
        lines.push(("offset", decimal(solution.offset)));
    }
    for (topic, text) in lines.iter().chain(&remarks).filter(|(_, text)| !text.is_empty()) {
        say!("  {topic:<9} {text}");
    }
}

fn cost(Solution { model, ids, status, terms, account, .. }: &Solution) -> String {
    let mut text = format!("{} in {}", counted(account.queries, "query"), counted(account.rounds, "round"));
    if status.is_verified() && !terms.is_empty() {
        text += &format!(", {:.2} an item", account.queries as f64 / terms.len() as f64);
    }
    format!("{text}; asking everything takes {}", model.cost_of_asking_all(ids.len()))
}
