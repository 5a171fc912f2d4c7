//! A solution in words, as a list for other tools, and as a page.

use formats::{Instance, Report};

use super::{Solution, Status};
use crate::wording::{bound, counted, decimal};
use crate::{Error, Model};

impl Solution {
    /// How the search ended, in one line.
    pub fn verdict(&self) -> String {
        match (self.status, &self.cause) {
            (Status::Waiting, _) => {
                let awaited = counted(self.pending.unwrap_or(0), "reading");
                format!("unfinished: round {} awaits {awaited}", self.account.rounds + 1)
            }
            (Status::OutOfBudget, _) => evidence::Status::OutOfBudget.to_string(),
            (Status::Cancelled, _) => evidence::Status::Cancelled.to_string(),
            (status, Some(cause)) => format!("{}: {}", status.name(), cause.message),
            (status, None) => status.name(),
        }
    }

    /// What was found: "3 coins among 100", "5 edges and 1 vertex weight among 8 vertices".
    pub fn describe(&self) -> String {
        let (n, all) = (self.ids.len(), self.terms.len() as u64);
        let singles = self.terms.iter().filter(|term| term.ids.len() == 1).count() as u64;
        let (edges, vertices) = (counted(all - singles, "edge"), counted(n as u64, "vertex"));
        match self.model {
            Model::Coins => format!("{} among {n}", counted(all, "coin")),
            Model::Graph if singles == 0 => format!("{edges} among {vertices}"),
            Model::Graph => format!("{edges} and {} among {vertices}", counted(singles, "vertex weight")),
        }
    }

    /// What a verified result promises, in one line.
    pub fn accuracy(&self) -> Option<String> {
        let resolution = self.resolution?;
        let worst = self.terms.iter().map(|term| term.error).reduce(f64::max);
        let weights = worst.map_or(String::new(), |error| format!("weights within {}; ", bound(error)));
        Some(format!("{weights}nothing above {} is missing; risk {}", bound(resolution), decimal(self.settings.risk)))
    }

    /// The coins or edges, for `formats::save` to write as CSV, GraphML and the like.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a term has more ids than an edge.
    pub fn to_instance(&self) -> Result<Instance, Error> {
        let ends = self.terms.iter().map(|term| match *term.ids {
            [id] => Ok((id, id, term.weight)),
            [u, v] => Ok((u, v, term.weight)),
            _ => Err(Error::Invalid(format!("a term with {} ids is no coin or edge", term.ids.len()))),
        });
        let ends = ends.collect::<Result<Vec<_>, _>>()?;
        let instance = match self.model {
            Model::Coins => Instance::coins(self.ids.clone(), ends.into_iter().map(|(id, _, weight)| (id, weight))),
            _ => Instance::graph(self.ids.clone(), ends),
        };
        Ok(instance?.with_offset(self.offset).with_partial(!self.status.is_verified()))
    }

    /// A self-contained page that draws the result and its cost.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the terms were edited so that they no longer fit the model.
    pub fn to_html(&self) -> Result<String, Error> {
        Ok(self.with_facts(Report::new(&self.to_instance()?)).to_html())
    }

    fn with_facts<'a>(&self, report: Report<'a>) -> Report<'a> {
        let mut report = report.with_status(self.verdict());
        report = report.with_fact("method", self.settings.method.name()).with_fact("seed", self.settings.seed);
        if let Some(accuracy) = self.accuracy() {
            report = report.with_fact("accuracy", accuracy);
        }
        for phase in &self.account.phases {
            report = report.with_phase(&phase.name, phase.queries, phase.rounds);
        }
        report.with_progress(self.account.milestones.iter().map(|step| (step.queries, step.found)))
    }
}
