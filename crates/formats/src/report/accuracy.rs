//! The charts of how well a fit predicts.

use libm::log2;

use super::svg::{Scale, WIDTH, count, grouped, picture, text};

const MOST_POINTS: usize = 3000;
/// An R² may be far below 0, which would flatten the rest of the curve.
const LOWEST_R2: f64 = -0.25;

/// Three decimals, or as many more as tell it from 1.
pub(super) fn r2_text(r2: f64) -> String {
    let mut texts = (3..=9).map(|decimals| format!("{r2:.decimals$}"));
    texts.find(|text| !text.starts_with("1.0")).unwrap_or_else(|| "1".to_owned())
}

/// A square plot of `(predicted, reading)` pairs, of which there is at least one.
pub(super) fn scatter(pairs: &[(f64, f64)]) -> String {
    const SIDE: f64 = 440.0;
    const TOP: f64 = 30.0;
    const LEFT: f64 = (WIDTH - SIDE) / 2.0;
    let (right, bottom) = (LEFT + SIDE, TOP + SIDE);
    let x = Scale::over(pairs.iter().flat_map(|&(predicted, reading)| [predicted, reading]), (LEFT, right));
    let y = Scale { pixels: (bottom, TOP), ..x };
    let mut content = y.rules(&x, 0.0, |tick| y.number(tick)) + &x.columns(TOP, bottom);
    content +=
        &format!("<path class=\"faint stroke\" stroke-dasharray=\"5 5\" d=\"M{LEFT} {bottom}L{right} {TOP}\"/>\n");
    content += &(text(LEFT - 10.0, 14.0, "end", "predicted") + &text(WIDTH / 2.0, bottom + 40.0, "middle", "reading"));

    let drawn = pairs.iter().step_by(pairs.len().div_ceil(MOST_POINTS));
    let (radius, opacity) = if drawn.len() > 500 { (2.0, 0.3) } else { (3.0, 0.55) };
    let mut caption =
        "Each point is a set, predicted without its own reading. A perfect fit lies on the diagonal.".to_owned();
    if drawn.len() < pairs.len() {
        caption +=
            &format!(" The plot has {} of {}, evenly picked.", grouped(drawn.len() as u64), count(pairs.len(), "set"));
    }
    let point = |&(predicted, reading): &(f64, f64)| {
        format!("<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"{radius}\"/>", x.at(reading), y.at(predicted))
    };
    content +=
        &format!("<g class=\"plus fill\" fill-opacity=\"{opacity}\">{}</g>\n", drawn.map(point).collect::<String>());
    picture(bottom + 48.0, "Predicted against held-out readings", &content) + &format!("<p>{caption}</p>")
}

/// `points` are `(readings, R²)`, ascending and at least one. The `interval` belongs to the last.
pub(super) fn learning_curve(points: &[(u64, f64)], interval: Option<[f64; 2]>, forecast: Option<f64>) -> String {
    const BOTTOM: f64 = 250.0;
    /// The least distance between two numbers below the axis.
    const ROOM: f64 = 56.0;
    let last = points[points.len() - 1];
    let forecast = forecast.map(|r2| (last.0.saturating_mul(2), r2));
    let all = || points.iter().copied().chain(forecast);
    let frame = Scale { values: (0.0, 1.0), pixels: (80.0, WIDTH - 40.0) };
    let x =
        Scale::over(all().map(|(readings, _)| log2(readings as f64)), (frame.pixels.0 + 30.0, frame.pixels.1 - 30.0));
    let clipped = |r2: f64| r2.clamp(LOWEST_R2, 1.0);
    let lowest = all().map(|(_, r2)| r2).chain(interval.map(|[low, _]| low)).map(clipped).fold(1.0, f64::min);
    let y = Scale::over([lowest - 0.1 * (1.0 - lowest), 1.0], (BOTTOM, 40.0));
    let at = |(readings, r2): (u64, f64)| (x.at(log2(readings as f64)), y.at(clipped(r2)));
    let line = |points: &[(u64, f64)]| {
        points.iter().map(|&point| at(point)).map(|(x, y)| format!(" {x:.1} {y:.1}")).collect::<String>()
    };

    let mut content = y.rules(&frame, 0.0, |tick| y.number(tick)) + &text(frame.pixels.0 - 10.0, 14.0, "end", "R²");
    content += &text(WIDTH / 2.0, BOTTOM + 44.0, "middle", "readings, on a logarithmic scale");
    content += &format!("<path class=\"plus stroke\" stroke-width=\"2\" d=\"M{}\"/>\n", line(points));
    let mut caption = "The share of the variance that the model explains on sets that it has not seen.".to_owned();
    if let Some([low, high]) = interval.filter(|[low, high]| low < high) {
        let ((x, low), (_, high)) = (at((last.0, low)), at((last.0, high)));
        content += &format!(
            "<path class=\"stroke\" stroke-width=\"1.3\" d=\"M{:.1} {low:.1}h8m-4 0V{high:.1}m-4 0h8\"/>\n",
            x - 4.0
        );
        caption += " The whisker is the 90% interval.";
    }
    if let Some(forecast) = forecast {
        content += &format!(
            "<path class=\"plus stroke\" stroke-width=\"2\" stroke-dasharray=\"3 6\" d=\"M{}\"/>\n",
            line(&[last, forecast])
        );
        caption +=
            &format!(" Twice the readings would give about {}; the open point is that forecast.", r2_text(forecast.1));
    }
    if all().any(|(_, r2)| r2 < LOWEST_R2) {
        caption += &format!(" Values below {LOWEST_R2} are drawn at that.");
    }
    let mut free_until = f64::MAX;
    for point in all().rev() {
        let ((x, y), class) = (at(point), if Some(point) == forecast { "open" } else { "fill" });
        let (readings, r2) = (grouped(point.0), r2_text(point.1));
        content += &format!(
            "<circle class=\"plus {class}\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4\"><title>{readings}: {r2}</title></circle>\n"
        );
        if x <= free_until {
            content += &text(x, BOTTOM + 22.0, "middle", &readings);
            free_until = x - ROOM;
        }
    }
    picture(BOTTOM + 52.0, "R² against the number of readings", &content) + &format!("<p>{caption}</p>")
}
