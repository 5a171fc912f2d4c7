//! The page on a fit.

use std::collections::BTreeSet;

use super::page::{Page, section, table};
use super::svg::{SIGNS, count, full_names, significant};
use super::{accuracy, network};
use crate::Ids;
use crate::terms::Term;

/// With more links than this, the network is a tangle.
const MOST_LINKS: usize = 45;

/// What a report shows of a fit. Whatever is not set is left off the page, and so are numbers that are not finite.
///
/// # Examples
/// ```
/// use formats::{FitSummary, Ids, Report};
///
/// let fit = FitSummary::new(Ids::from_names(["not", "very", "good"])?)
///     .with_r2(0.93, [0.9, 0.95])
///     .with_effects([(vec![2], 0.8), (vec![0, 2], -1.1)])
///     .with_held_out([(0.7, 0.8), (-0.2, -0.3)])
///     .with_learning_curve([(4, 0.5), (8, 0.93)]);
/// let report = Report::of_fit(&fit).with_shapley([(0, -0.55, 0.02), (1, 0.0, 0.02), (2, 0.25, 0.02)]);
/// assert!(report.to_html().contains("not · good"));
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FitSummary {
    ids: Ids,
    r2: Option<(f64, [f64; 2])>,
    /// Strongest first.
    effects: Vec<Term>,
    held_out: Vec<(f64, f64)>,
    learning_curve: Vec<(u64, f64)>,
    forecast: Option<f64>,
}

impl FitSummary {
    /// A fit over these items.
    pub fn new(ids: Ids) -> Self {
        Self { ids, r2: None, effects: Vec::new(), held_out: Vec::new(), learning_curve: Vec::new(), forecast: None }
    }

    /// Sets the share of the variance that the model explains on fresh sets, and its 90% interval.
    #[must_use]
    pub fn with_r2(self, r2: f64, interval: [f64; 2]) -> Self {
        Self { r2: [r2, interval[0], interval[1]].iter().all(|r2| r2.is_finite()).then_some((r2, interval)), ..self }
    }

    /// Sets the `(positions, effect)` of single items and of interactions. Those out of range are left out.
    #[must_use]
    pub fn with_effects(self, effects: impl IntoIterator<Item = (Vec<usize>, f64)>) -> Self {
        let is_sound = |term: &Term| {
            term.weight().is_finite() && term.positions().last().is_some_and(|&last| last < self.ids.len())
        };
        let mut effects: Vec<Term> =
            effects.into_iter().map(|(set, effect)| Term::new(set, effect)).filter(is_sound).collect();
        effects.sort_by(|a, b| b.weight().abs().total_cmp(&a.weight().abs()));
        Self { effects, ..self }
    }

    /// Sets the `(predicted, reading)` of sets whose reading the prediction did not see.
    #[must_use]
    pub fn with_held_out(self, pairs: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { held_out: pairs.into_iter().filter(|pair| pair.0.is_finite() && pair.1.is_finite()).collect(), ..self }
    }

    /// Sets the `(readings, R²)` points.
    #[must_use]
    pub fn with_learning_curve(self, points: impl IntoIterator<Item = (u64, f64)>) -> Self {
        let mut learning_curve: Vec<_> =
            points.into_iter().filter(|(readings, r2)| *readings > 0 && r2.is_finite()).collect();
        learning_curve.sort_by_key(|&(readings, _)| readings);
        Self { learning_curve, ..self }
    }

    /// Sets the R² that twice the readings of the learning curve's last point are expected to give.
    #[must_use]
    pub fn with_forecast(self, r2: impl Into<Option<f64>>) -> Self {
        Self { forecast: r2.into().filter(|r2| r2.is_finite()), ..self }
    }

    pub(super) fn ids(&self) -> &Ids {
        &self.ids
    }
}

pub(super) fn page(fit: &FitSummary) -> Page {
    let mut page =
        Page { headline: format!("A fit of {}", count(fit.ids.len(), "item")), tone: " neutral", ..Page::default() };
    if let Some((r2, interval)) = fit.r2 {
        let [low, high] = interval.map(accuracy::r2_text);
        page.headline += &format!(", with R² = {}", accuracy::r2_text(r2));
        page.facts.extend((low != high).then(|| ("90% interval of R²".to_owned(), format!("{low} to {high}"))));
    }
    page.pictures.extend(interactions(fit).map(|picture| section("Interactions", &picture)));
    if !fit.held_out.is_empty() {
        page.pictures.push(section("Predicted against held-out readings", &accuracy::scatter(&fit.held_out)));
    }
    if !fit.learning_curve.is_empty() {
        let curve = accuracy::learning_curve(&fit.learning_curve, fit.r2.map(|(_, interval)| interval), fit.forecast);
        page.pictures.push(section("The learning curve", &curve));
    }
    let row = |term: &Term| vec![full_names(&fit.ids, term.positions()), significant(term.weight(), 6)];
    page.tables.push(table("strongest", "effects", &["items", "effect"], fit.effects.iter().map(row)));
    page
}

fn interactions(fit: &FitSummary) -> Option<String> {
    let all: Vec<&Term> = fit.effects.iter().filter(|term| term.order() > 1 && term.weight() != 0.0).collect();
    if all.is_empty() {
        return (!fit.effects.is_empty()).then(|| "<p>None of the strongest effects joins two items.</p>".to_owned());
    }
    let mut links = 0;
    let fits = |term: &&&Term| {
        links += if term.order() == 2 { 1 } else { term.order() };
        links <= MOST_LINKS
    };
    let drawable = all.iter().filter(|term| term.order() <= MOST_LINKS);
    let mut drawn: Vec<Term> = drawable.take_while(fits).map(|&term| term.clone()).collect();
    let mut caption =
        format!("A link joins items whose effects do not simply add up. {SIGNS} Thicker links are stronger.");
    if drawn.iter().any(|term| term.order() > 2) {
        caption += " A square joins three or more.";
    }
    if drawn.len() < all.len() {
        caption +=
            &format!(" The picture has the strongest {} of {}.", drawn.len(), count(all.len(), "listed interaction"));
    }
    let items: BTreeSet<usize> = drawn.iter().flat_map(|term| term.positions().iter().copied()).collect();
    let own = fit.effects.iter().filter(|term| matches!(term.positions(), [item] if items.contains(item)));
    if own.clone().next().is_some() {
        caption += " A large item is coloured by its own effect.";
    }
    drawn.extend(own.cloned());
    let picture = network::draw(&fit.ids, &drawn, "The strongest interactions, as a network");
    Some(format!("{picture}<p>{caption} Point at a link for details.</p>"))
}
