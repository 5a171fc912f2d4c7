//! A solution as a list for other tools, and as a page.

use formats::terms::{Term, TermList};
use formats::{FitSummary, Instance, Report};

use super::{Basis, Solution};
use crate::{Error, Model};

impl Solution {
    /// The coins or edges, for `formats::save` to write as CSV, GraphML and the like.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a term has more ids than an edge, or the basis is not binary.
    pub fn to_instance(&self) -> Result<Instance, Error> {
        if self.basis != Basis::Binary {
            return Err(Error::Invalid("a list of coins or edges cannot say that its weights are of spins".to_owned()));
        }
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

    /// The terms, for `formats::terms::save` to write as a table or as HIF.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the terms were edited so that they repeat, or lie outside the ids.
    pub fn to_term_list(&self) -> Result<TermList, Error> {
        self.term_list(|_| None)
    }

    /// `shown` gives the error to list with a term, from its bound.
    pub(crate) fn term_list(&self, shown: impl Fn(f64) -> Option<f64>) -> Result<TermList, Error> {
        let terms =
            self.terms.iter().map(|term| Term::new(term.ids.clone(), term.weight).with_error(shown(term.error)));
        let list = TermList::new(self.ids.clone(), terms)?.with_offset(self.offset);
        Ok(list.with_partial(!self.status.is_verified()).with_spin(self.basis == Basis::Spin))
    }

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
        } else if self.model.is_pairwise() && self.basis == Basis::Binary {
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
