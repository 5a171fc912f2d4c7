//! One self-contained HTML page about a search or a fit. It has no scripts and loads nothing.

mod accuracy;
mod charts;
mod fit;
mod heat_map;
mod instance;
mod layout;
mod network;
mod page;
mod shapley;
mod stems;
mod svg;
mod terms;
mod upset;

use std::path::Path;

pub use self::fit::FitSummary;
use self::page::{Page, section};
use self::shapley::{ErrorBars, ShapleyValue};
use self::svg::{count, grouped};
use crate::terms::TermList;
use crate::{Error, Instance, save_with};

/// A page that shows a result and what it cost.
///
/// # Cost
/// `O(m log m)` time for `m` items. Large results are binned, so the page stays under a megabyte whatever `m` is.
///
/// # Examples
/// ```
/// let result = formats::Generator::graph(20, 30).generate()?;
/// let report = formats::Report::new(&result).with_status("verified").with_phase("search", 90, 12);
/// assert!(report.with_progress([(40, 10), (90, 30)]).to_html().contains("30 edges"));
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report<'a> {
    subject: Subject<'a>,
    status: Option<String>,
    facts: Vec<(String, String)>,
    phases: Vec<Phase>,
    progress: Vec<(u64, u64)>,
    shapley: Vec<ShapleyValue>,
}

#[derive(Clone, Copy, Debug)]
enum Subject<'a> {
    Instance(&'a Instance),
    Terms(&'a TermList),
    Fit(&'a FitSummary),
}

#[derive(Clone, Debug)]
struct Phase {
    name: String,
    queries: u64,
    rounds: u64,
}

impl<'a> Report<'a> {
    /// A report on the coins or the graph that a search found.
    pub fn new(result: &'a Instance) -> Self {
        Self::on(Subject::Instance(result))
    }

    /// A report on terms of any order, with an UpSet plot of the heaviest.
    pub fn of_terms(result: &'a TermList) -> Self {
        Self::on(Subject::Terms(result))
    }

    /// A report on a fit: its interactions as a network, its predictions and its learning curve.
    pub fn of_fit(fit: &'a FitSummary) -> Self {
        Self::on(Subject::Fit(fit))
    }

    fn on(subject: Subject<'a>) -> Self {
        Self { subject, status: None, facts: Vec::new(), phases: Vec::new(), progress: Vec::new(), shapley: Vec::new() }
    }

    /// Says how the search ended. It shows as a warning if the result [is partial](Instance::is_partial).
    #[must_use]
    pub fn with_status(self, status: impl ToString) -> Self {
        Self { status: Some(status.to_string()), ..self }
    }

    /// Adds a setting or a finding, such as the seed.
    #[must_use]
    pub fn with_fact(mut self, name: impl ToString, value: impl ToString) -> Self {
        self.facts.push((name.to_string(), value.to_string()));
        self
    }

    /// Adds a phase. The phases together are the search's whole cost.
    #[must_use]
    pub fn with_phase(mut self, name: impl ToString, queries: u64, rounds: u64) -> Self {
        self.phases.push(Phase { name: name.to_string(), queries, rounds });
        self
    }

    /// Sets the `(queries spent, items found)` points, in order.
    #[must_use]
    pub fn with_progress(self, points: impl IntoIterator<Item = (u64, u64)>) -> Self {
        Self { progress: points.into_iter().collect(), ..self }
    }

    /// Sets the `(position, value, error)` of each item's Shapley value. In a fit the error is a standard error, and
    /// otherwise a bound. Those with a position out of range or a value that is not finite are left out.
    #[must_use]
    pub fn with_shapley(self, values: impl IntoIterator<Item = (usize, f64, f64)>) -> Self {
        let values = values.into_iter().map(|(position, value, error)| ShapleyValue { position, value, error });
        Self { shapley: values.collect(), ..self }
    }

    /// Writes the page atomically.
    ///
    /// # Errors
    /// Those of [`save_with`].
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        save_with(path, |out| out.write_all(self.to_html().as_bytes()))
    }

    /// The page.
    pub fn to_html(&self) -> String {
        self.page().document()
    }

    /// The page's content as one element, for a notebook to show inline. Its styles touch nothing outside it.
    pub fn to_html_fragment(&self) -> String {
        self.page().fragment()
    }

    fn page(&self) -> Page {
        let (mut page, ids, error_bars) = match self.subject {
            Subject::Instance(result) => (instance::page(result, self.queries()), result.ids(), ErrorBars::Bounds),
            Subject::Terms(result) => (terms::page(result), result.ids(), ErrorBars::Bounds),
            Subject::Fit(fit) => (fit::page(fit), fit.ids(), ErrorBars::TwoStandardErrors),
        };
        if let Some((picture, table)) = shapley::sections(ids, &self.shapley, error_bars) {
            // A search's own result comes first.
            page.pictures.insert(usize::from(page.found.is_some()), picture);
            page.tables.push(table);
        }
        page.status = self.status.clone().or(page.status);
        page.facts.extend(self.facts.iter().cloned());
        // Readings that the user already had cost nothing, and nor does a list that was only read.
        if !self.phases.is_empty() || matches!(self.subject, Subject::Instance(_)) {
            self.add_cost(&mut page);
        }
        page
    }

    fn queries(&self) -> u64 {
        self.phases.iter().fold(0, |sum, phase| sum.saturating_add(phase.queries))
    }

    fn add_cost(&self, page: &mut Page) {
        let queries = self.queries();
        let rounds = self.phases.iter().fold(0u64, |sum, phase| sum.saturating_add(phase.rounds));
        let mut facts = vec![("queries".to_owned(), grouped(queries)), ("rounds".to_owned(), grouped(rounds))];
        if let Some((found, noun)) = page.found {
            let each =
                (format!("queries per {}", noun.to_lowercase()), format!("{:.2}", queries as f64 / found as f64));
            facts.extend((found > 0).then_some(each));
            let chart = charts::progress(&self.progress, (queries, found as u64), &format!("{noun}s"));
            page.pictures.push(section(&format!("{noun}s found against queries spent"), &chart));
        }
        page.facts.splice(..0, facts);
        let caption =
            |phase: &Phase| format!("{} in {}", grouped(phase.queries), count(phase.rounds as usize, "round"));
        let phases: Vec<_> =
            self.phases.iter().map(|phase| (&phase.name, phase.queries as f64, caption(phase))).collect();
        page.pictures.push(section("Queries by phase", &charts::bars("Queries, as bars", &phases)));
    }
}
