//! Text, numbers and axes for the pictures.

use crate::Ids;
use crate::error::counted;
use crate::text::weight_text;

pub(super) const WIDTH: f64 = 880.0;
/// About the width of a letter in a picture.
pub(super) const LETTER: f64 = 7.0;

/// What a picture calls a position: its display name, or else its id.
pub(super) fn name(ids: &Ids, position: usize) -> String {
    match ids.display_name(position) {
        Some(name) => name.replace(char::is_control, " "),
        None => ids.id(position).to_string(),
    }
}

/// The [`name`], and the id where that differs, escaped. Display names may repeat, so tables and hints give both.
pub(super) fn full_name(ids: &Ids, position: usize) -> String {
    const LONGEST: usize = 100;
    let (name, id) = (name(ids, position), ids.id(position).to_string());
    if name == id {
        shortened(&id, LONGEST)
    } else {
        format!("{} ({})", shortened(&name, LONGEST), shortened(&id, LONGEST))
    }
}

/// The [`full_name`]s of a set.
pub(super) fn full_names(ids: &Ids, positions: &[usize]) -> String {
    const NAMED: usize = 12;
    let names: Vec<String> = positions.iter().take(NAMED).map(|&position| full_name(ids, position)).collect();
    let rest = positions.len() - names.len();
    names.join(" · ") + &if rest > 0 { format!(" and {} more", grouped(rest as u64)) } else { String::new() }
}

/// `1,234 terms`
pub(super) fn count(count: usize, noun: &str) -> String {
    counted(count, noun).replacen(&count.to_string(), &grouped(count as u64), 1)
}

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
    significant(value, 4)
}

pub(super) fn significant(value: f64, digits: usize) -> String {
    let short = format!("{value:.*e}", digits - 1).parse().ok().filter(|short: &f64| short.is_finite());
    // Adding zero turns -0 into 0.
    weight_text(short.unwrap_or(value) + 0.0)
}

/// The class that colours a weight by its sign.
pub(super) fn sign(weight: f64) -> &'static str {
    if weight < 0.0 { "minus" } else { "plus" }
}

pub(super) const SIGNS: &str = r#"<b class="plus">Blue</b> is positive and <b class="minus">orange</b> negative."#;

/// A picture, with a description for screen readers.
pub(super) fn picture(height: f64, description: &str, content: &str) -> String {
    let svg =
        format!("<svg viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" aria-label=\"{description}\">\n{content}</svg>");
    format!("<div class=\"picture\">{svg}</div>\n")
}

/// `content` must be escaped.
pub(super) fn text(x: f64, y: f64, anchor: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{content}</text>\n")
}

/// A rectangle between two corners, at least a pixel each way.
pub(super) fn bar(class: &str, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) -> String {
    let (x, y, width, height) = (x1.min(x2), y1.min(y2), (x2 - x1).abs().max(1.0), (y2 - y1).abs().max(1.0));
    format!("<rect class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\"/>")
}

/// A linear map from values to pixels.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub values: (f64, f64),
    pub pixels: (f64, f64),
}

impl Scale {
    /// The scale that just holds the values. If they are all the same, it reaches from there to 0, or else to 1.
    pub fn over(values: impl IntoIterator<Item = f64>, pixels: (f64, f64)) -> Self {
        let (low, high) =
            values.into_iter().fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let values = match (low.max(f64::MIN), high.min(f64::MAX)) {
            (low, high) if low < high => (low, high),
            (low, high) if low == high && low != 0.0 => (low.min(0.0), high.max(0.0)),
            _ => (0.0, 1.0),
        };
        Self { values, pixels }
    }

    /// A tick with enough digits to tell it from the next.
    pub fn number(&self, tick: f64) -> String {
        let digits = libm::log10(self.values.0.abs().max(self.values.1.abs()) / self.half_span());
        significant(tick, (digits as usize + 3).min(16))
    }

    /// Rules from `top` to `bottom`, numbered below. `self` is the horizontal scale.
    pub fn columns(&self, top: f64, bottom: f64) -> String {
        let rule = |tick| {
            let x = self.at(tick);
            format!("<path class=\"rule\" d=\"M{x:.1} {top}V{bottom}\"/>")
                + &text(x, bottom + 18.0, "middle", &self.number(tick))
        };
        self.ticks(0.0).into_iter().map(rule).collect()
    }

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
        let decade = libm::exp10(libm::log10(rough).floor());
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
