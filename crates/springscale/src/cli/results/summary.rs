//! The few lines about a result that go to stderr.

use super::Remarks;
use crate::cli::console::{counted, decimal, say};
use crate::{Model, Solution};

/// `solution` is what was `found`, in the basis that was asked for.
pub fn print(found: &Solution, solution: &Solution, remarks: Remarks) {
    let mut lines = Vec::new();
    if solution.status.is_success() {
        say!("{}: {}", solution.status.name(), solution.describe());
    } else {
        say!("{}", solution.verdict());
        lines.push(("so far", solution.describe()));
    }
    lines.extend((found.model != Model::Fit || found.account.queries > 0).then(|| ("cost", cost(found))));
    let phases = solution.account.phases.iter().map(|phase| format!("{} {}", phase.name, phase.queries));
    lines.push(("phases", phases.collect::<Vec<_>>().join(", ")));
    lines.extend(solution.findings());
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
    format!("{text}; asking everything takes {}", everything(*model, ids.len()))
}

/// The cost of asking every set that could be a term.
pub fn everything(model: Model, n: usize) -> String {
    const MOST_SPELLED_OUT: usize = 20;
    if model.is_pairwise() || n <= MOST_SPELLED_OUT {
        model.cost_of_asking_all(n).to_string()
    } else {
        format!("2^{n}")
    }
}
