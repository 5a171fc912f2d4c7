//! The heaviest terms as an UpSet plot: a bar for each weight, above a column of dots for its items.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::svg::{
    LETTER, SIGNS, Scale, WIDTH, bar, count, full_names, grouped, name, picture, rounded, shortened, sign, text,
};
use crate::Ids;
use crate::terms::Term;

const MOST_TERMS: usize = 40;
const MOST_ITEMS: usize = 40;
const LONGEST_NAME: usize = 22;
/// The top and the bottom of the weights' bars.
const WEIGHTS: (f64, f64) = (28.0, 188.0);
const MATRIX_TOP: f64 = 206.0;
const ROW: f64 = 17.0;
const WIDEST_COLUMN: f64 = 44.0;
/// The left and the right of the bars that count each item's terms.
const COUNTS: (f64, f64) = (44.0, 110.0);

/// `terms` are all of them, heaviest first, and at least one.
pub(super) fn draw(ids: &Ids, terms: &[&Term]) -> String {
    let (shown, items) = choose(terms);
    let names: Vec<String> = items.iter().map(|&(item, _)| name(ids, item)).collect();
    let longest = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(LONGEST_NAME);
    let left = COUNTS.1 + 24.0 + longest.max(4) as f64 * LETTER;
    let pitch = ((WIDTH - 4.0 - left) / shown.len() as f64).min(WIDEST_COLUMN);
    let across = Scale { values: (0.0, 1.0), pixels: (left, left + pitch * shown.len() as f64) };
    let weights = Scale::over(shown.iter().map(|term| term.weight()).chain([0.0]), (WEIGHTS.1, WEIGHTS.0));
    let counts = Scale::over(items.iter().map(|&(_, count)| count as f64).chain([0.0]), (COUNTS.1, COUNTS.0));
    let (middle, bottom) = (|row: usize| MATRIX_TOP + ROW * (row as f64 + 0.5), MATRIX_TOP + ROW * items.len() as f64);

    let mut content = weights.rules(&across, 0.0, rounded) + &text(left - 10.0, 12.0, "end", "weight");
    content += &text(COUNTS.1, bottom + 18.0, "end", "terms with it");
    content += &text(left - 8.0, bottom + 18.0, "end", "item");
    for (row, (&(_, count), name)) in items.iter().zip(&names).enumerate() {
        let (y, tip) = (middle(row), counts.at(count as f64));
        if row % 2 == 0 {
            content += &bar("band", [COUNTS.1 + 6.0, y - ROW / 2.0], [across.pixels.1, y + ROW / 2.0]);
        }
        content += &bar("faint fill", [tip, y - 5.0], [COUNTS.1, y + 5.0]);
        content += &text(tip - 5.0, y + 4.5, "end", &grouped(count as u64));
        content += &format!(
            "<text class=\"name\" x=\"{:.1}\" y=\"{:.1}\" text-anchor=\"end\">{}</text>\n",
            left - 8.0,
            y + 4.5,
            shortened(name, LONGEST_NAME)
        );
    }
    for (column, term) in shown.iter().enumerate() {
        let x = left + pitch * (column as f64 + 0.5);
        let holds = |row: &usize| term.positions().binary_search(&items[*row].0).is_ok();
        let (held, others): (Vec<usize>, Vec<usize>) = (0..items.len()).partition(holds);
        let dots = |rows: &[usize]| rows.iter().map(|&row| format!("M{x:.1} {}h0", middle(row))).collect::<String>();
        let (first, last) = (middle(held[0]), middle(held[held.len() - 1]));
        content += &format!(
            "<g class=\"column {}\"><title>{}: {}</title>{}{}<path class=\"rule dots\" stroke-width=\"5\" d=\"{}\"/>\
             <path class=\"stroke\" stroke-width=\"2\" d=\"M{x:.1} {first}V{last}\"/><path class=\"stroke\" stroke-width=\"10\" d=\"{}\"/></g>\n",
            sign(term.weight()),
            full_names(ids, term.positions()),
            rounded(term.weight()),
            bar("target", [x - pitch / 2.0, WEIGHTS.0], [x + pitch / 2.0, bottom]),
            bar("fill", [x - pitch * 0.35, weights.at(0.0)], [x + pitch * 0.35, weights.at(term.weight())]),
            dots(&others),
            dots(&held)
        );
    }

    let mut caption = format!("Each column is a term: its dots are its items, and its bar is its weight. {SIGNS}");
    if shown.len() < terms.len() {
        caption += &format!(" The plot has the heaviest {} of {}.", shown.len(), count(terms.len(), "term"));
    }
    if shown[0].order() > items.len() {
        caption += &format!(" Of the first term's {}, {} are drawn.", count(shown[0].order(), "item"), items.len());
    }
    picture(bottom + 26.0, "The heaviest terms, as an UpSet plot", &content)
        + &format!("<p>{caption} Point at a column for details.</p>")
}

/// As many of the heaviest terms as fit, and their items, each with the number of all the terms that hold it.
fn choose<'t>(terms: &'t [&'t Term]) -> (&'t [&'t Term], Vec<(usize, usize)>) {
    let mut counts: BTreeMap<usize, usize> =
        terms[0].positions().iter().take(MOST_ITEMS).map(|&item| (item, 0)).collect();
    let fits = |term: &&&Term| {
        let new: Vec<usize> = term.positions().iter().copied().filter(|item| !counts.contains_key(item)).collect();
        let fits = counts.len() + new.len() <= MOST_ITEMS;
        counts.extend(new.into_iter().filter(|_| fits).map(|item| (item, 0)));
        fits
    };
    let shown = 1 + terms[1..].iter().take(MOST_TERMS - 1).take_while(fits).count();
    for item in terms.iter().flat_map(|term| term.positions()) {
        if let Some(count) = counts.get_mut(item) {
            *count += 1;
        }
    }
    let mut items: Vec<(usize, usize)> = counts.into_iter().collect();
    items.sort_by_key(|&(_, count)| Reverse(count));
    (&terms[..shown], items)
}
