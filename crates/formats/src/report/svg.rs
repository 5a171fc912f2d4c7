//! Text, numbers and axes for the pictures.

pub(super) const WIDTH: f64 = 880.0;

/// Text that is safe in an element or an attribute.
pub(super) fn escaped(text: &str) -> String {
    quick_xml::escape::escape(text).into_owned()
}

/// [`escaped`], and cut to `most` characters.
pub(super) fn shortened(text: &str, most: usize) -> String {
    match text.chars().nth(most) {
        Some(_) => escaped(&text.chars().take(most - 1).chain(['…']).collect::<String>()),
        None => escaped(text),
    }
}

/// `1,234,567`
pub(super) fn grouped(count: impl Into<u128>) -> String {
    match count.into() {
        count @ ..1000 => count.to_string(),
        count => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// Four significant digits.
pub(super) fn rounded(value: f64) -> String {
    crate::text::weight_text(
        format!("{value:.3e}").parse().ok().filter(|short: &f64| short.is_finite()).unwrap_or(value),
    )
}

/// The class that colours a weight by its sign.
pub(super) fn sign(weight: f64) -> &'static str {
    if weight < 0.0 { "minus" } else { "plus" }
}

pub(super) const SIGNS: &str = r#"<b class="plus">Blue</b> is positive and <b class="minus">orange</b> negative."#;

/// A picture, with a description for screen readers.
pub(super) fn picture(height: f64, description: &str, content: &str) -> String {
    format!("<svg viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" aria-label=\"{description}\">\n{content}</svg>\n")
}

/// `content` must be escaped.
pub(super) fn text(x: f64, y: f64, anchor: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{content}</text>\n")
}

/// A linear map from values to pixels.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub values: (f64, f64),
    pub pixels: (f64, f64),
}

impl Scale {
    /// Halved first, so that the span of the largest weights does not overflow.
    fn half_span(&self) -> f64 {
        (self.values.1 / 2.0 - self.values.0 / 2.0).max(f64::MIN_POSITIVE)
    }

    pub fn at(&self, value: f64) -> f64 {
        self.pixels.0 + (value / 2.0 - self.values.0 / 2.0) / self.half_span() * (self.pixels.1 - self.pixels.0)
    }

    /// Up to seven round values, no closer than `finest`.
    pub fn ticks(&self, finest: f64) -> Vec<f64> {
        let rough = (self.half_span() / 3.0).max(finest);
        let decade = 10f64.powf(rough.log10().floor());
        let step =
            [1.0, 2.0, 5.0, 10.0].map(|lead| lead * decade).into_iter().find(|&step| step >= rough).unwrap_or(rough);
        let first = (self.values.0 / step).ceil();
        (0..7).map(|at| (first + f64::from(at)) * step).take_while(|&tick| tick <= self.values.1).collect()
    }

    /// Rules across `other`, named at its start. `self` is the vertical scale.
    pub fn rules(&self, other: &Self, finest: f64, name: impl Fn(f64) -> String) -> String {
        let (left, right) = other.pixels;
        let rule = |tick| {
            let y = self.at(tick);
            format!("<path class=\"rule\" d=\"M{left} {y:.1}H{right}\"/>")
                + &text(left - 10.0, y + 4.0, "end", &name(tick))
        };
        self.ticks(finest).into_iter().map(rule).collect()
    }

    /// The names of whole values, along the line `y`. `self` is the horizontal scale.
    pub fn names(&self, y: f64, name: impl Fn(f64) -> String) -> String {
        self.ticks(1.0).into_iter().map(|tick| text(self.at(tick), y, "middle", &name(tick))).collect()
    }
}
