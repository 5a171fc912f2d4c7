//! The readings as a design, over every possible item or only over those that a descent has named.

use evidence::{Halt, Model, Session};
use oracle::{Monomial, Polynomial};
use regress::Design;

use crate::readings::Readings;
use crate::theory::Theory;

pub(crate) struct Decoder {
    design: Design,
    /// The id of each of the design's items, ascending, and the same as coins. `None` if every id is one.
    named: Option<(Vec<usize>, Polynomial)>,
}

impl Decoder {
    pub fn of_everything(n: usize, model: Model) -> Self {
        let pairs = (0..n).flat_map(|u| (u + 1..n).map(move |v| [u, v])).take_while(|_| model == Model::Graph);
        Self { design: Design::new(n, pairs.collect()), named: None }
    }

    /// Over the `terms`, and the ids in them.
    pub fn of_terms(terms: &[Monomial]) -> Self {
        let mut ids: Vec<usize> = terms.iter().flat_map(Monomial::ids).copied().collect();
        ids.sort_unstable();
        ids.dedup();
        let item = |id: usize| ids.partition_point(|&other| other < id);
        let pairs = terms.iter().filter_map(|term| <[usize; 2]>::try_from(term.ids()).ok()).map(|ends| ends.map(item));
        let design = Design::new(ids.len(), pairs.collect());
        let coins = Polynomial::new(ids.iter().map(|&id| Monomial::new([id], 1.0)).collect());
        Self { design, named: Some((ids, coins)) }
    }

    /// The best fit to all readings, starting from the items that the session holds and, if `afresh`, from message
    /// passing too.
    pub fn decode(&mut self, session: &Session, readings: &Readings, afresh: bool) -> Result<Theory, Halt> {
        for reading in &readings.all[self.design.rows().len()..] {
            session.cancel().check()?;
            let members = match &mut self.named {
                Some((_, coins)) => coins.inside(&reading.set),
                None => reading.set.to_vec(),
            };
            self.design.push(&members, reading.row);
        }
        let should_stop = || session.cancel().check().is_err();
        let mut held: Vec<(usize, f64)> =
            session.found().iter().filter_map(|term| Some((self.unknown(term.ids())?, term.weight))).collect();
        held.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        let select = |start: &[(usize, f64)]| self.design.select(start, readings.least_sd(session), &should_stop);
        let beliefs = (afresh && self.named.is_none()).then(|| self.design.propagate(&should_stop));
        let fit = match beliefs.as_ref().map(|beliefs| select(&beliefs.likely)) {
            Some(fresh) if held.is_empty() => fresh,
            Some(fresh) => std::cmp::max_by(fresh, select(&held), |a, b| a.evidence.total_cmp(&b.evidence)),
            None => select(&held),
        };
        session.cancel().check()?;
        let term = |weight: &regress::Weight| {
            let [u, v] = self.design.ends(weight.unknown).map(|item| self.named.as_ref().map_or(item, |of| of.0[item]));
            Monomial::new([u, v], weight.value).with_variance(weight.sd * weight.sd)
        };
        let terms = Polynomial::new(fit.weights.iter().map(term).collect());
        Ok(Theory { terms, fit, unexplained: beliefs.map_or(0.0, |beliefs| beliefs.unexplained) })
    }

    fn unknown(&self, ids: &[usize]) -> Option<usize> {
        let item = |id: &usize| self.named.as_ref().map_or(Some(*id), |(ids, _)| ids.binary_search(id).ok());
        self.design.unknown([item(ids.first()?)?, item(ids.last()?)?])
    }
}
