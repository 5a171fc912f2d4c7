//! The charts of what a search spent.

use super::svg::{Scale, WIDTH, grouped, picture, shortened, text};

/// A step chart of `(queries, found)` points, which ends at `last`.
pub(super) fn progress(points: &[(u64, u64)], last: (u64, u64), noun: &str) -> String {
    let points = || points.iter().copied().chain([last]);
    let (queries, found) = points().fold((1, 1), |most, point| (most.0.max(point.0), most.1.max(point.1)));
    let x = Scale { values: (0.0, queries as f64), pixels: (80.0, WIDTH - 40.0) };
    let y = Scale { values: (0.0, found as f64), pixels: (230.0, 30.0) };
    let mut steps: Vec<_> =
        points().map(|(queries, found)| (x.at(queries as f64).round(), y.at(found as f64).round())).collect();
    steps.dedup();
    let steps: String = steps.iter().map(|(x, y)| format!("H{x}V{y}")).collect();
    let count = |tick: f64| grouped(tick as u64);
    let parts = [
        y.rules(&x, 1.0, count),
        x.names(250.0, count),
        text(x.pixels.0, 14.0, "middle", &format!("{noun} found").to_lowercase()),
        text(WIDTH / 2.0, 272.0, "middle", "queries spent"),
        format!("<path class=\"plus stroke\" stroke-width=\"2\" d=\"M{} {}{steps}\"/>\n", x.pixels.0, y.pixels.0),
    ];
    picture(280.0, &format!("{noun} found against queries spent"), &parts.concat())
}

/// One bar for each `(name, length, caption)`.
pub(super) fn bars(description: &str, bars: &[(impl AsRef<str>, f64, String)]) -> String {
    const PITCH: f64 = 28.0;
    let longest = bars.iter().map(|bar| bar.1).fold(1.0, f64::max);
    let x = Scale { values: (0.0, longest), pixels: (170.0, WIDTH - 220.0) };
    let bar = |(at, (name, length, caption)): (usize, &(_, f64, String))| {
        let (left, top) = (x.pixels.0, at as f64 * PITCH + 4.0);
        let width = (x.at(*length) - left).max(1.0);
        text(left - 10.0, top + 14.0, "end", &shortened(AsRef::<str>::as_ref(name), 22))
            + &format!("<rect class=\"plus fill\" x=\"{left}\" y=\"{top}\" width=\"{width:.1}\" height=\"20\"/>")
            + &text(left + width + 8.0, top + 14.0, "start", caption)
    };
    picture(bars.len() as f64 * PITCH, description, &bars.iter().enumerate().map(bar).collect::<String>())
}
