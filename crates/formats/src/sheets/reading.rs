//! What an instrument shows: a number, or that the sample is outside its range.

use std::fmt;

use crate::Error;
use crate::error::excerpt;
use crate::text::{Numbers, looks_numeric, normalized, parse_number, weight_text};

/// SCPI's infinity, which meters and counters give for an overload.
const SCPI_INFINITY: f64 = 9.9e37;
/// SCPI's not-a-number.
const SCPI_NAN: f64 = 9.91e37;
const OVERLOADS: [f64; 4] = [SCPI_INFINITY, 9.999_999e37, f32::MAX as f64, f64::MAX];
/// These values come rounded to as few as six digits.
const OVERLOAD_TOLERANCE: f64 = 2e-6;

const ABOVE: &[&str] =
    &["over", "overflow", "ovrflw", "overload", "ovld", "ol", "overrange", "sat", "saturated", "toohigh", "alq"];
const BELOW: &[&str] = &["under", "underflow", "underrange", "toolow", "bdl", "blq", "bloq", "blod"];
/// What may follow `<` or `>` in place of a number.
const LIMITS: &[&str] = &["min", "max", "lod", "loq", "lloq", "uloq", "dl", "mdl", "limit", "range"];

/// One measurement.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reading {
    /// A number.
    Value(f64),
    /// Under the instrument's range: `<0.5`, or with no number, `UNDER` or `<LOD`.
    Below(Option<f64>),
    /// Over its range: `>8`, or with no number, `OVER` or `9.9E37`.
    Above(Option<f64>),
}

/// The limits at which a search takes a reading as a bound.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Range {
    floor: Option<f64>,
    ceiling: Option<f64>,
}

impl Reading {
    /// The reading that a program printed: a [number](parse_number) or a bound. `None` for any other text, for a number
    /// that is not finite, and for `9.91E37`, which instruments print when a measurement fails.
    ///
    /// # Examples
    /// ```
    /// use formats::sheets::Reading;
    ///
    /// assert_eq!(Reading::printed("1.5D+00"), Some(Reading::Value(1.5)));
    /// assert_eq!(Reading::printed("+9.90000000E+37"), Some(Reading::Above(None)));
    /// ```
    pub fn printed(line: &str) -> Option<Self> {
        let (bound, number) = split_bound(line.trim());
        match (bound, parse_number(number)) {
            (None, Some(value)) => Self::of_number(value),
            (Some(bound), Some(value)) => value.is_finite().then(|| bound(Some(value))),
            (_, None) => Self::of_word(line.trim()),
        }
    }

    /// Recognises the numbers that instruments give for an overload. `None` if it stands for no measurement at all.
    pub(crate) fn of_number(value: f64) -> Option<Self> {
        let is = |mark: f64| (value.abs() / mark - 1.0).abs() < OVERLOAD_TOLERANCE;
        match OVERLOADS.into_iter().any(is) {
            true if value > 0.0 => Some(Self::Above(None)),
            true => Some(Self::Below(None)),
            false => (value.is_finite() && !is(SCPI_NAN)).then_some(Self::Value(value)),
        }
    }

    /// Recognises the words that instruments give outside their range, such as `OVER` and `<LOD`.
    fn of_word(text: &str) -> Option<Self> {
        let (bound, rest) = split_bound(text);
        let word = normalized(rest);
        match bound {
            Some(bound) => LIMITS.contains(&word.as_str()).then(|| bound(None)),
            None if ABOVE.contains(&word.as_str()) => {
                Some(if rest.starts_with('-') { Self::Below(None) } else { Self::Above(None) })
            }
            None => BELOW.contains(&word.as_str()).then_some(Self::Below(None)),
        }
    }

    /// The reading in a cell, or `None` if it is empty.
    pub(super) fn parse(cell: &str, numbers: &Numbers, line: usize) -> Result<Option<Self>, Error> {
        let cell = cell.trim();
        if cell.is_empty() {
            return Ok(None);
        }
        if let Some(reading) = Self::of_word(cell) {
            return Ok(Some(reading));
        }
        let refuse = |cause: &str| {
            Error::invalid(format!("{} {cause}; leave the cell empty until there is a reading", excerpt(cell))).at(line)
        };
        match split_bound(cell) {
            (_, number) if !looks_numeric(number) => Err(refuse("is not a number, or a bound such as <0.5 or OVER")),
            (Some(bound), number) => Ok(Some(bound(Some(numbers.parse(number, line)?)))),
            (None, number) => Self::of_number(numbers.parse(number, line)?)
                .map(Some)
                .ok_or_else(|| refuse("is an instrument's mark of a failed measurement")),
        }
    }
}

impl Range {
    /// A range with either limit, both or none.
    pub fn new(floor: Option<f64>, ceiling: Option<f64>) -> Self {
        Self { floor, ceiling }
    }

    /// The number to record: a value as it is, and a bound as the floor or the ceiling itself.
    ///
    /// # Errors
    /// For a bound on a side with no limit, or one that does not put the reading beyond the limit.
    ///
    /// # Examples
    /// ```
    /// use formats::sheets::{Range, Reading};
    ///
    /// let range = Range::new(None, Some(8.0));
    /// assert_eq!(range.record(Reading::Above(None))?, 8.0);
    /// assert!(range.record(Reading::Below(Some(0.5))).unwrap_err().to_string().contains("--floor 0.5"));
    /// # Ok::<(), formats::Error>(())
    /// ```
    pub fn record(&self, reading: Reading) -> Result<f64, Error> {
        let (stated, limit, side, name, outward) = match reading {
            Reading::Value(value) => return Ok(value),
            Reading::Below(stated) => (stated, self.floor, "lowest", "floor", -1.0),
            Reading::Above(stated) => (stated, self.ceiling, "highest", "ceiling", 1.0),
        };
        let has = match limit {
            Some(limit) if stated.is_none_or(|stated| outward * stated >= outward * limit) => return Ok(limit),
            Some(limit) => format!("the search's {name} is {}", weight_text(limit)),
            None => format!("the search has no {name}"),
        };
        let value = stated.map_or_else(|| format!("with the instrument's {side} reading"), weight_text);
        Err(Error::invalid(format!("the reading is {reading}, but {has}; it needs --{name} {value}")))
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Value(value) => out.write_str(&weight_text(value)),
            Self::Below(Some(bound)) => write!(out, "<{}", weight_text(bound)),
            Self::Above(Some(bound)) => write!(out, ">{}", weight_text(bound)),
            Self::Below(None) => out.write_str("under the range"),
            Self::Above(None) => out.write_str("an overload"),
        }
    }
}

type Bound = fn(Option<f64>) -> Reading;

fn split_bound(cell: &str) -> (Option<Bound>, &str) {
    let after = |signs: [char; 3]| cell.strip_prefix(signs).map(|rest| rest.strip_prefix('=').unwrap_or(rest).trim());
    match (after(['<', '≤', '＜']), after(['>', '≥', '＞'])) {
        (Some(rest), _) => (Some(Reading::Below), rest),
        (_, Some(rest)) => (Some(Reading::Above), rest),
        _ => (None, cell),
    }
}

/// A cell without its `<` or `>`.
pub(super) fn number_part(cell: &str) -> &str {
    split_bound(cell.trim()).1
}

pub(super) fn looks_like_a_reading(cell: &str) -> bool {
    looks_numeric(number_part(cell)) || Reading::of_word(cell.trim()).is_some()
}
