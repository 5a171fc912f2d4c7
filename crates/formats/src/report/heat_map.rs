//! A large graph as its adjacency matrix, in blocks.

use std::collections::BTreeMap;

use libm::log;

use super::svg::{SIGNS, Scale, grouped, name, picture, rounded, shortened, sign, text};
use crate::Instance;

const MOST_BLOCKS: usize = 128;
const SIDE: f64 = 640.0;
const LEFT: f64 = 110.0;
const TOP: f64 = 30.0;
const SHADES: usize = 6;

pub(super) fn draw(graph: &Instance) -> String {
    let span = graph.n().div_ceil(MOST_BLOCKS);
    let blocks = graph.n().div_ceil(span);
    // Each block's sum of weights and of their sizes, in units of the largest so that neither overflows.
    let unit = graph.entries().iter().map(|entry| entry.2.abs()).fold(0.0, f64::max);
    let mut totals: BTreeMap<(usize, usize), (f64, f64)> = BTreeMap::new();
    for &(u, v, weight) in graph.entries() {
        let (sum, size) = totals.entry((u / span, v / span)).or_default();
        *sum += weight / unit;
        *size += (weight.abs() / unit).max(f64::MIN_POSITIVE);
    }
    let (least, most) =
        totals.values().fold((f64::MAX, 0.0), |(least, most), total| (total.1.min(least), total.1.max(most)));
    let shade = |size: f64| {
        let share = if most > least { (log(size) - log(least)) / (log(most) - log(least)) } else { 1.0 };
        ((share * SHADES as f64) as usize).min(SHADES - 1)
    };
    let mut paths: BTreeMap<(&str, usize), String> = BTreeMap::new();
    for (&(row, column), &(sum, size)) in &totals {
        let path = paths.entry((sign(sum), shade(size))).or_default();
        *path += &format!("M{column} {row}h1v1h-1z");
        if row != column {
            *path += &format!("M{row} {column}h1v1h-1z");
        }
    }

    let mut content = format!(
        "<g transform=\"translate({LEFT} {TOP}) scale({})\" shape-rendering=\"crispEdges\">\n",
        SIDE / blocks as f64
    );
    for ((sign, shade), path) in &paths {
        content += &format!("<path class=\"{sign} fill\" opacity=\"{:.2}\" d=\"{path}\"/>\n", opacity(*shade));
    }
    content += &format!("</g><rect class=\"rule\" x=\"{LEFT}\" y=\"{TOP}\" width=\"{SIDE}\" height=\"{SIDE}\"/>\n");
    content += &axes(graph, blocks * span);
    content += &legend(least * unit, most * unit);
    let square =
        if span == 1 { "one pair".to_owned() } else { format!("a block of {0} by {0} vertices", grouped(span as u64)) };
    picture(TOP + SIDE + 6.0, "The adjacency matrix", &content)
        + &format!(
            "<p>Each square is {square}, shaded by its total absolute weight on a logarithmic scale and coloured by the sign of its sum. {SIGNS}</p>"
        )
}

fn opacity(shade: usize) -> f64 {
    0.2 + 0.8 * shade as f64 / (SHADES - 1) as f64
}

fn axes(graph: &Instance, covered: usize) -> String {
    let last = (graph.n() - 1) as f64;
    let from = |start: f64| {
        let pitch = SIDE / covered as f64;
        Scale { values: (0.0, last), pixels: (start + pitch / 2.0, start + pitch * (last + 0.5)) }
    };
    let label = |tick: f64| shortened(&name(graph.ids(), tick as usize), 13);
    let rows =
        from(TOP).ticks(1.0).into_iter().map(|tick| text(LEFT - 8.0, from(TOP).at(tick) + 4.0, "end", &label(tick)));
    rows.chain([from(LEFT).names(TOP - 8.0, label)]).collect()
}

fn legend(least: f64, most: f64) -> String {
    const SWATCH: f64 = 18.0;
    let left = LEFT + SIDE + 16.0;
    let top = |shade: usize| TOP + SWATCH * (SHADES - 1 - shade) as f64;
    let swatches = (0..SHADES).flat_map(|shade| {
        [("plus", left), ("minus", left + SWATCH)].map(|(sign, x)| {
            let (y, opacity) = (top(shade), opacity(shade));
            format!("<rect class=\"{sign} fill\" x=\"{x}\" y=\"{y}\" width=\"{SWATCH}\" height=\"{SWATCH}\" opacity=\"{opacity:.2}\"/>\n")
        })
    });
    let ends = [(SHADES - 1, most), (0, least)]
        .map(|(shade, size)| text(left + 2.0 * SWATCH + 6.0, top(shade) + 14.0, "start", &rounded(size)));
    swatches.chain(ends).collect()
}
