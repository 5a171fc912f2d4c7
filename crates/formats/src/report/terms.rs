//! The page on terms of any order.

use super::page::{Page, section, table};
use super::svg::{count, full_names, grouped, significant};
use super::{charts, upset};
use crate::terms::{Term, TermList};
use crate::text::weight_text;

/// Terms of this order and above share a bar.
const LAST_ORDER: usize = 12;

pub(super) fn page(result: &TermList) -> Page {
    let mut terms: Vec<&Term> = result.terms().iter().collect();
    terms.sort_by(|a, b| b.weight().abs().total_cmp(&a.weight().abs()));
    let pictures = match terms.len() {
        0 => vec![section("The result", "<p>No non-zero term was found.</p>")],
        _ => {
            vec![section("The terms", &upset::draw(result.ids(), &terms)), section("Terms by order", &by_order(result))]
        }
    };
    let has_errors = result.has_errors();
    let row = |term: &&Term| {
        let error = has_errors.then(|| term.error().map(|error| significant(error, 2)).unwrap_or_default());
        [full_names(result.ids(), term.positions()), weight_text(term.weight())].into_iter().chain(error).collect()
    };
    let head = &["items", "weight", "error"][..2 + usize::from(has_errors)];
    Page {
        pictures,
        tables: vec![table("heaviest", "terms", head, terms.iter().map(row))],
        ..Page::of_search(headline(result), (terms.len(), "Term"), result.offset(), result.is_partial())
    }
}

fn headline(result: &TermList) -> String {
    let terms = count(result.terms().len(), if result.is_spin() { "Fourier coefficient" } else { "term" });
    let orders = match (result.terms().first().map(Term::order), result.order()) {
        (None, _) => String::new(),
        (Some(lowest), highest) if lowest == highest => format!(" of order {highest}"),
        (Some(lowest), highest) => format!(" of order {lowest} to {highest}"),
    };
    format!("{terms}{orders} on {}", count(result.n(), "item"))
}

fn by_order(result: &TermList) -> String {
    // In units of the largest weight, so that no sum overflows.
    let unit = result.terms().iter().map(|term| term.weight().abs()).fold(0.0, f64::max);
    let weight = |terms: &[Term]| terms.iter().map(|term| term.weight().abs() / unit).sum::<f64>();
    let whole = weight(result.terms());
    let bar = |terms: &[Term]| {
        let order = terms[0].order().min(LAST_ORDER);
        let share = match 100.0 * weight(terms) / whole {
            ..0.1 => "under 0.1".to_owned(),
            share => significant(share, 2 + usize::from(share > 99.0)),
        };
        let name = format!("order {order}{}", if order == LAST_ORDER { " and above" } else { "" });
        (name, terms.len() as f64, format!("{} ({share}% of the weight)", grouped(terms.len() as u64)))
    };
    let orders = result.terms().chunk_by(|a, b| a.order().min(LAST_ORDER) == b.order().min(LAST_ORDER));
    charts::bars("The number of terms of each order", &orders.map(bar).collect::<Vec<_>>())
}
