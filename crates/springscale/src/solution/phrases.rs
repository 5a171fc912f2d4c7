//! A solution in words.

use super::{Basis, Solution, Status};
use crate::Model;
use crate::wording::{bound, counted, decimal, rounded};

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
            Model::Fit if !self.status.is_verified() => {
                let readings = self.fit.as_ref().map_or(self.account.queries, |fit| fit.readings);
                format!("{} from {}", counted(n as u64, "item"), counted(readings, "reading"))
            }
            Model::Terms | Model::Fit => match self.terms.iter().map(|term| term.ids.len()).max() {
                Some(order) => {
                    format!("{} of order up to {order} among {}", counted(all, "term"), counted(n as u64, "item"))
                }
                None => format!("0 terms among {}", counted(n as u64, "item")),
            },
        }
    }

    /// What else there is to say about the result: a topic and a line each.
    pub fn findings(&self) -> Vec<(&'static str, String)> {
        let spins = (self.basis == Basis::Spin).then(|| "spins, +1 inside a set and -1 outside".to_owned());
        let lines = [
            ("R²", self.explained()),
            ("budget", self.outlook()),
            ("accuracy", self.accuracy()),
            ("checked", self.checked()),
            ("noise", self.measured_noise()),
            ("outliers", self.bad_readings()),
            ("basis", spins),
        ];
        lines.into_iter().filter_map(|(topic, text)| Some((topic, text?))).collect()
    }

    fn accuracy(&self) -> Option<String> {
        let resolution = self.resolution?;
        let worst = self.terms.iter().map(|term| term.error).reduce(f64::max);
        let weights = worst.map_or(String::new(), |error| format!("weights within {}; ", bound(error)));
        Some(format!("{weights}nothing above {} is missing; risk {}", bound(resolution), decimal(self.settings.risk)))
    }

    fn explained(&self) -> Option<String> {
        let fit = self.fit.as_ref().filter(|_| !self.status.is_verified())?;
        let sets = if fit.r2_is_for_fair_sets { "fresh random sets" } else { "sets like those given" };
        Some(format!(
            "{} on {sets}; 90% interval {} to {}",
            share(fit.r2),
            share(fit.r2_interval[0]),
            share(fit.r2_interval[1])
        ))
    }

    fn outlook(&self) -> Option<String> {
        let r2 = self.fit.as_ref().filter(|_| !self.status.is_verified())?.r2_at_twice_the_budget?;
        Some(format!("twice the budget would give an R² of about {}", share(r2)))
    }

    fn checked(&self) -> Option<String> {
        let (order, share) = self.checked_order.zip(self.unchecked_share)?;
        Some(if share == 0.0 {
            "on every set".to_owned()
        } else {
            format!(
                "that holds up to order {order}; above it, the result is right on all but {}% of sets",
                bound(100.0 * share)
            )
        })
    }

    fn measured_noise(&self) -> Option<String> {
        let noise = self.noise?;
        let mut text = format!("standard deviation {}", rounded(noise.sd, 2));
        if noise.relative > 0.0 {
            text += &format!(", and {}% of the reading", rounded(100.0 * noise.relative, 2));
        }
        if noise.drift != 0.0 {
            text += &format!("; the blank drifted by {}", rounded(noise.drift, 2));
        }
        Some(text)
    }

    fn bad_readings(&self) -> Option<String> {
        const NAMED: usize = 5;
        let named = self.outliers.iter().take(NAMED).map(|outlier| {
            format!("query {} read {} for {}", outlier.query, rounded(outlier.reading, 4), rounded(outlier.expected, 4))
        });
        let more = (self.outliers.len() > NAMED).then(|| format!("{} more", self.outliers.len() - NAMED));
        Some(named.chain(more).collect::<Vec<_>>().join("; ")).filter(|text| !text.is_empty())
    }
}

/// With enough places to show what is left unexplained.
fn share(r2: f64) -> String {
    let places = (3..9).find(|&places| (1.0 - r2) * libm::exp10(places as f64) >= 10.0).unwrap_or(9);
    format!("{r2:.places$}")
}
