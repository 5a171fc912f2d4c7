//! A solution as a page.

use formats::{FitSummary, Report};

use super::Solution;
use crate::Error;

impl Solution {
    /// A self-contained page that draws the result and its cost.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the terms were edited so that they no longer fit the model.
    pub fn to_html(&self) -> Result<String, Error> {
        self.draw(|report| report.to_html())
    }

    /// The content of [that page](Self::to_html) as one element, for a notebook to show inline.
    ///
    /// # Errors
    /// As [`to_html`](Self::to_html).
    pub fn to_html_fragment(&self) -> Result<String, Error> {
        self.draw(|report| report.to_html_fragment())
    }

    fn draw(&self, render: impl Fn(Report<'_>) -> String) -> Result<String, Error> {
        Ok(if let Some(fit) = &self.fit {
            let summary = FitSummary::new(self.ids.clone())
                .with_r2(fit.r2, fit.r2_interval)
                .with_effects(fit.effects.iter().map(|of| (of.ids.clone(), of.effect)))
                .with_held_out(fit.held_out.iter().map(|pair| (pair.predicted, pair.reading)))
                .with_learning_curve(fit.learning_curve.iter().map(|point| (point.queries, point.r2)))
                .with_forecast(fit.r2_at_twice_the_budget);
            render(self.with_facts(Report::of_fit(&summary)))
        } else if self.model.lists_pairs(self.basis) {
            render(self.with_facts(Report::new(&self.to_instance()?)))
        } else {
            render(self.with_facts(Report::of_terms(&self.to_term_list()?)))
        })
    }

    fn with_facts<'a>(&self, report: Report<'a>) -> Report<'a> {
        let mut report = report.with_status(self.verdict());
        report = report.with_fact("method", self.settings.method.name()).with_fact("seed", self.settings.seed);
        for (topic, text) in self.findings() {
            report = report.with_fact(topic, text);
        }
        report = report.with_shapley(self.shapley.iter().flatten().map(|of| (of.id, of.value, of.error)));
        for phase in &self.account.phases {
            report = report.with_phase(&phase.name, phase.queries, phase.rounds);
        }
        report.with_progress(self.account.milestones.iter().map(|step| (step.queries, step.found)))
    }
}
