//! A dot plot of queries per item: one line for each row, one mark for each method.

use super::results::{Measurement, Results};
use super::rows::{AUTO, BINARY_SEARCH, HALVING, KIM, PEERS, Row};

const WIDTH: f64 = 860.0;
const LEFT: f64 = 225.0;
const RIGHT: f64 = WIDTH - 25.0;
const TOP: f64 = 84.0;
const LINE: f64 = 21.0;

/// The label and the mark, centred on the origin, of each series in the order of [`figures`]. Shapes differ as well as
/// colours, for readers who cannot tell the colours apart.
const SERIES: [(&str, &str); 6] = [
    ("lower bound", r##"<rect x="-1" y="-7" width="2" height="14" fill="#555"/>"##),
    ("auto", r##"<circle r="5.5" fill="#0072b2"/>"##),
    ("OMP or spgl1", r##"<path d="M0-6L6 0L0 6L-6 0Z" fill="#d55e00"/>"##),
    ("halving", r##"<circle r="4.5" fill="none" stroke="#009e73" stroke-width="2"/>"##),
    ("binary-search", r##"<rect x="-4" y="-4" width="8" height="8" fill="#999"/>"##),
    ("kim", r##"<path d="M0-6L6 5H-6Z" fill="#cc79a7"/>"##),
];

fn figures(row: &Row, results: &Results) -> [Option<f64>; 6] {
    let of = |method| results.get(&row.name, method).map(Measurement::per_item);
    let bound = results.get(&row.name, AUTO).map(Measurement::bound_per_item);
    [bound, of(AUTO), PEERS.into_iter().filter_map(of).reduce(f64::min), of(HALVING), of(BINARY_SEARCH), of(KIM)]
}

pub fn svg(title: &str, rows: &[&Row], results: &Results) -> String {
    let lines: Vec<_> = rows.iter().map(|row| (&row.name, figures(row, results))).collect();
    let all = || lines.iter().flat_map(|(_, figures)| figures).flatten().copied();
    let (low, high) = (all().fold(1.0, f64::min) / 1.2, all().fold(10.0, f64::max) * 1.2);
    let x = |figure: f64| LEFT + (RIGHT - LEFT) * libm::log(figure / low) / libm::log(high / low);
    let bottom = TOP + LINE * (lines.len() as f64 - 0.4);
    let height = bottom + 46.0;
    let text = |x: f64, y: f64, anchor: &str, words: &str| {
        format!(r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}">{words}</text>"#, y + 4.0)
    };
    let mark = |x: f64, y: f64, shape: &str| format!(r#"<g transform="translate({x:.1} {y:.1})">{shape}</g>"#);

    let mut parts = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height:.0}" width="{WIDTH}""#),
        format!(r##"font-family="sans-serif" font-size="12" fill="#222"><title>{title}</title>"##),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        format!(r#"<text x="16" y="26" font-size="16" font-weight="bold">{title}</text>"#),
        text((LEFT + RIGHT) / 2.0, bottom + 30.0, "middle", "queries per item found (log scale; fewer is better)"),
    ];
    let mut legend_x = LEFT;
    for (label, shape) in SERIES {
        parts.extend([mark(legend_x, 52.0, shape), text(legend_x + 11.0, 52.0, "start", label)]);
        legend_x += 36.0 + 6.8 * label.len() as f64;
    }
    let ticks = (-1..5).flat_map(|power| [1.0, 2.0, 5.0].map(|step| step * libm::exp10(f64::from(power))));
    for tick in ticks.filter(|tick| (low..high).contains(tick)) {
        parts.push(format!(r##"<path d="M{:.1} {}V{bottom:.1}" stroke="#ddd"/>"##, x(tick), TOP - 12.0));
        parts.push(text(x(tick), bottom + 11.0, "middle", &tick.to_string()));
    }
    for (at, (name, figures)) in lines.iter().enumerate() {
        let y = TOP + LINE * at as f64;
        parts.push(format!(r##"<path d="M{LEFT} {y}H{RIGHT}" stroke="#eee"/>"##));
        parts.push(text(LEFT - 10.0, y, "end", name));
        let marks = figures.iter().zip(SERIES).rev();
        parts.extend(marks.filter_map(|(figure, (_, shape))| Some(mark(x((*figure)?), y, shape))));
    }
    parts.join("\n") + "\n</svg>\n"
}
