//! Shapley values, as bars with their errors.

use super::page::{section, table};
use super::svg::{
    LETTER, SIGNS, Scale, WIDTH, bar, count, full_name, name, picture, rounded, shortened, sign, significant, text,
};
use crate::Ids;

const MOST_BARS: usize = 30;
const LONGEST_NAME: usize = 30;
const ROW: f64 = 22.0;
/// Where the bars end, and the column of numbers begins.
const RIGHT: f64 = WIDTH - 170.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct ShapleyValue {
    pub position: usize,
    pub value: f64,
    pub error: f64,
}

/// What the errors are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ErrorBars {
    Bounds,
    TwoStandardErrors,
}

/// The picture and the table, if there are any values.
pub(super) fn sections(ids: &Ids, values: &[ShapleyValue], bars: ErrorBars) -> Option<(String, String)> {
    let mut values: Vec<_> =
        values.iter().filter(|item| item.position < ids.len() && item.value.is_finite()).copied().collect();
    values.sort_by(|a, b| b.value.abs().total_cmp(&a.value.abs()));
    let (shown, rest) = values.split_at(values.len().min(MOST_BARS));
    let (picture, has_whiskers) = (!shown.is_empty()).then(|| draw(ids, shown, bars))?;
    let mut caption = format!("Each item's share of the difference between the whole set and the empty set. {SIGNS}");
    if has_whiskers {
        caption += match bars {
            ErrorBars::Bounds => " Whiskers and ± bound the error.",
            ErrorBars::TwoStandardErrors => " Whiskers and ± are two standard errors; a pale bar may as well be 0.",
        };
    }
    let sum: f64 = rest.iter().map(|item| item.value).sum();
    if !rest.is_empty() && sum.is_finite() {
        caption += &format!(" Not drawn: {}, with a sum of {}.", count(rest.len(), "smaller value"), rounded(sum));
    }
    let error =
        |item: &ShapleyValue| if item.error.is_finite() { significant(item.error, 2) } else { "unknown".to_owned() };
    let row = |item: &ShapleyValue| vec![full_name(ids, item.position), significant(item.value, 6), error(item)];
    let head = ["item", "Shapley value", if bars == ErrorBars::Bounds { "error" } else { "standard error" }];
    let table = table("largest", "Shapley values", &head, values.iter().map(row));
    Some((section("Shapley values", &format!("{picture}<p>{caption}</p>")), table))
}

/// The picture, and whether any error is large enough to show in it.
fn draw(ids: &Ids, values: &[ShapleyValue], bars: ErrorBars) -> (String, bool) {
    let factor = if bars == ErrorBars::Bounds { 1.0 } else { 2.0 };
    let reach = |item: &ShapleyValue| Some(factor * item.error.abs()).filter(|reach| reach.is_finite()).unwrap_or(0.0);
    let ends =
        |item: &ShapleyValue| [(item.value - reach(item)).max(f64::MIN), (item.value + reach(item)).min(f64::MAX)];
    let names: Vec<String> = values.iter().map(|item| name(ids, item.position)).collect();
    let longest = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).clamp(4, LONGEST_NAME);
    let x = Scale::over(values.iter().flat_map(ends).chain([0.0]), (longest as f64 * LETTER + 24.0, RIGHT));
    let bottom = ROW * values.len() as f64 + 4.0;

    let (mut content, mut has_whiskers) = (x.columns(0.0, bottom), false);
    for (row, (item, name)) in values.iter().zip(&names).enumerate() {
        let (y, [low, high]) = (2.0 + ROW * (row as f64 + 0.5), ends(item).map(|end| x.at(end)));
        let class = format!("fill {}{}", sign(item.value), if reach(item) > item.value.abs() { " pale" } else { "" });
        let mut number = significant(item.value, 3);
        let mut shapes = bar(&class, [x.at(0.0), y - 7.0], [x.at(item.value), y + 7.0]);
        if high - low >= 0.5 {
            has_whiskers = true;
            number = with_margin(item.value, reach(item));
            let top = y - 4.0;
            shapes +=
                &format!("<path class=\"stroke\" stroke-width=\"1.3\" d=\"M{low:.1} {top}v8m0-4H{high:.1}m0-4v8\"/>");
        }
        content += &format!(
            "<g><title>{}: {number}</title><text class=\"name\" x=\"{}\" y=\"{}\" text-anchor=\"end\">{}</text>{shapes}{}</g>\n",
            full_name(ids, item.position),
            x.pixels.0 - 12.0,
            y + 4.5,
            shortened(name, LONGEST_NAME),
            text(RIGHT + 16.0, y + 4.5, "start", &number)
        );
    }
    (picture(bottom + 26.0, "Shapley values, as bars", &content), has_whiskers)
}

/// `0.002 ± 0.040`: the margin to two digits, and the value to the same place.
fn with_margin(value: f64, margin: f64) -> String {
    match 1.0 - libm::log10(margin).floor() {
        decimals @ 0.0..=7.0 => format!("{value:.0$} ± {margin:.0$}", decimals as usize),
        _ => format!("{} ± {}", significant(value, 3), significant(margin, 2)),
    }
}
