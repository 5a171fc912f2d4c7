//! What to try when a search ends without a verified result.

use std::path::Path;

use crate::cli::console::decimal;
use crate::{CauseKind, Model, Settings, Solution, Status};

/// Enough about a run to spell out the command that goes on from it.
pub struct Origin<'a> {
    /// The black box's command; `None` if readings are taken by hand or come from a file.
    pub command: Option<&'a str>,
    pub hidden: Option<&'a Path>,
    pub labels: Option<&'a Path>,
    pub journal: Option<&'a Path>,
}

pub fn next_step(solution: &Solution, origin: &Origin<'_>) -> Option<String> {
    let journaled = origin.journal.is_some();
    let then = |model| origin.command_for(model, solution);
    let carrying_over = if journaled { " and --carry-over" } else { "" };
    Some(match (solution.status, solution.cause.as_ref().map(|cause| cause.kind), solution.model) {
        (Status::OutOfBudget, _, model) => {
            let how = match journaled {
                true => "raise --max-queries, and the same command goes on from here",
                false => "raise --max-queries; with --journal, a run goes on from where it stopped",
            };
            if model == Model::Terms {
                format!("{how}; or make the most of a budget: {}", then(Model::Fit))
            } else {
                how.to_owned()
            }
        }
        (_, Some(CauseKind::NotAdditive), Model::Coins) => {
            format!(
                "if a pool reads the mean of its members, give --reading mean; \
                 if only pairs interact, use `springscale graph`; this finds terms of any order: {}",
                then(Model::Terms)
            )
        }
        (_, Some(CauseKind::NotPairwise), _) => format!("this finds terms of any order: {}", then(Model::Terms)),
        (_, Some(CauseKind::Unrepeatable), Model::Coins | Model::Graph) if journaled => {
            "with --tolerance and --carry-over, the journal's answers serve again where they fit".to_owned()
        }
        (_, Some(CauseKind::Floor), _) => format!("declare the instrument's range with --floor{carrying_over}"),
        (_, Some(CauseKind::Ceiling), _) => format!("declare the instrument's range with --ceiling{carrying_over}"),
        (_, Some(CauseKind::OutOfReach), _) => {
            "ask for a larger --resolution, or allow more with --max-queries".to_owned()
        }
        (_, Some(CauseKind::NotSparse | CauseKind::Drowned | CauseKind::CheckFailed | CauseKind::Unrepeatable), _) => {
            format!("this gives the best model that a budget buys: {}", then(Model::Fit))
        }
        _ => return None,
    })
}

impl Origin<'_> {
    fn command_for(&self, model: Model, solution: &Solution) -> String {
        let flag = |name: &str, path: &Path| format!("{name} {}", quoted(&path.to_string_lossy()));
        let name = model.name();
        let mut words = vec![match (self.command, self.hidden) {
            (Some(command), _) => format!("springscale {name} --exec {}", quoted(command)),
            (None, Some(hidden)) => format!("springscale {name} {}", flag("--hidden", hidden)),
            (None, None) => format!("springscale ask {name}"),
        }];
        match self.labels {
            Some(labels) => words.push(flag("--labels", labels)),
            None if self.hidden.is_none() || solution.ids == formats::Ids::range(solution.ids.len()) => {
                words.push(format!("-n {}", solution.ids.len()));
            }
            None => {}
        }
        let (settings, usual) = (&solution.settings, Settings::default());
        words.extend((settings.seed != usual.seed).then(|| format!("--seed {}", settings.seed)));
        words.extend((settings.risk != usual.risk).then(|| format!("--risk {}", decimal(settings.risk))));
        if model == Model::Fit {
            words.push(format!("--max-queries {}", (2 * solution.account.queries).clamp(256, 4096)));
        } else {
            words.extend(settings.tolerance.map(|tolerance| format!("--tolerance {}", decimal(tolerance))));
        }
        words.extend(self.journal.map(|journal| format!("{} --carry-over", flag("--journal", journal))));
        words.join(" ")
    }
}

/// One word for a POSIX shell.
fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "./_-+:=,".contains(c));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', "'\\''")) }
}
