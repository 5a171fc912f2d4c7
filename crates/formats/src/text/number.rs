//! Numbers with either decimal mark, and with grouped digits.

use crate::Error;
use crate::choice::choice;
use crate::error::excerpt;

choice! {
    /// The mark between a number's whole part and its fraction.
    Decimal {
        /// `1,234.5`
        Point = "point" | "." | "dot",
        /// `1.234,5`
        Comma = "comma" | ",",
    }
}

/// Reads the numbers of one column, whose cells together settle what `1,234` and `1.234` mean.
#[derive(Clone, Copy, Debug)]
pub struct Numbers {
    /// The mark that was given, or that the first telling cell has.
    decimal: Option<Decimal>,
    /// Whether the other mark is known to group digits.
    grouped: bool,
    /// Whether the file's delimiter is the one that goes with decimal commas.
    semicolons: bool,
}

impl Numbers {
    pub(crate) fn of<'a>(cells: impl IntoIterator<Item = &'a str>, given: Option<Decimal>, semicolons: bool) -> Self {
        let mut numbers = Self { decimal: given, grouped: given.is_some(), semicolons };
        for cell in cells.into_iter().filter(|cell| cell.contains([',', '.'])) {
            if numbers.grouped {
                break;
            }
            let decimal = match readings(cell) {
                (Some(_), None) => Decimal::Point,
                (None, Some(_)) => Decimal::Comma,
                _ => continue,
            };
            numbers.grouped = *numbers.decimal.get_or_insert(decimal) == decimal && cell.contains(decimal.marks().1);
        }
        numbers
    }

    /// The finite number in a cell on the given line.
    ///
    /// # Errors
    /// If the cell holds no such number, or one whose mark the column leaves in doubt.
    pub fn parse(&self, cell: &str, line: usize) -> Result<f64, Error> {
        let doubt = |cause: String| {
            Err(Error::ambiguous(format!("{} {cause}; give --decimal point or --decimal comma", excerpt(cell)))
                .at(line))
        };
        let value = match (readings(cell), self.decimal) {
            ((None, None), _) => return Err(Error::invalid(format!("{} is not a number", excerpt(cell))).at(line)),
            ((Some(point), Some(comma)), _) if point != comma && cell.contains([',', '.']) => {
                let mark = if cell.contains(',') { Decimal::Comma } else { Decimal::Point };
                let usual = if self.semicolons { Decimal::Comma } else { Decimal::Point };
                match self.decimal.unwrap_or(usual) {
                    decimal if decimal != mark && !self.grouped => return doubt(format!("may be {point} or {comma}")),
                    Decimal::Point => point,
                    Decimal::Comma => comma,
                }
            }
            ((Some(_), None), Some(decimal @ Decimal::Comma)) | ((None, Some(_)), Some(decimal @ Decimal::Point)) => {
                return doubt(format!("does not have the decimal {decimal} of its column"));
            }
            ((Some(value), _) | (_, Some(value)), _) => value,
        };
        if !value.is_finite() {
            return Err(Error::invalid(format!("{} is not a finite number", excerpt(cell))).at(line));
        }
        Ok(value)
    }
}

impl Decimal {
    /// The decimal mark and the grouping mark.
    fn marks(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }
}

/// Whether a cell is a number under some convention. Words such as `nan` are not.
pub(crate) fn looks_numeric(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit()) && readings(cell) != (None, None)
}

/// The cell's value with a decimal point, and with a decimal comma.
fn readings(cell: &str) -> (Option<f64>, Option<f64>) {
    let cell = cell.trim();
    if let Ok(value) = cell.parse() {
        let may_group = cell.len() <= 8 && cell.contains('.');
        return (
            Some(value),
            if may_group { reading(cell, Decimal::Comma) } else { (!cell.contains('.')).then_some(value) },
        );
    }
    let cell = plainly_spelled(cell);
    (reading(&cell, Decimal::Point), reading(&cell, Decimal::Comma))
}

/// The number that a program printed: `1.5`, `-2e-3`, Fortran's `1.5D+00` or numpy's `np.float64(1.5)`.
///
/// The decimal mark is a point and digits are not grouped; [`Numbers`] reads what people type. `nan` and `inf` are
/// returned as they are.
///
/// # Examples
/// ```
/// assert_eq!(formats::text::parse_number(" 1.5D+02"), Some(150.0));
/// assert_eq!(formats::text::parse_number("1,250"), None);
/// ```
pub fn parse_number(text: &str) -> Option<f64> {
    let text = text.trim();
    text.parse().or_else(|_| plainly_spelled(text).parse()).ok()
}

/// Undoes numpy's type name, a typeset minus sign and Fortran's exponent.
fn plainly_spelled(text: &str) -> String {
    let text = text.to_ascii_lowercase().replace(['\u{2212}', '\u{2013}'], "-");
    let typed =
        ["np.", "numpy."].iter().find_map(|module| text.strip_prefix(module)?.strip_suffix(')')?.split_once('('));
    let text = match typed {
        Some((name, value)) if ["float", "int", "uint"].iter().any(|kind| name.starts_with(kind)) => value,
        _ => &text,
    };
    match text.split_once('d') {
        // `1D2` is more often a label.
        Some((mantissa, exponent)) if mantissa.contains('.') || exponent.starts_with(['+', '-']) => {
            format!("{mantissa}e{exponent}")
        }
        _ => text.to_owned(),
    }
}

fn reading(cell: &str, decimal: Decimal) -> Option<f64> {
    let (mark, grouping) = decimal.marks();
    let groups_digits = |c: char| c == grouping || matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’');
    let (whole, fraction) = cell.split_at(cell.find(mark).unwrap_or(cell.len()));
    if whole.contains(groups_digits) {
        let mut groups = whole.strip_prefix(['-', '+']).unwrap_or(whole).split(groups_digits);
        let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let leads =
            groups.next().is_some_and(|lead| (1..=3).contains(&lead.len()) && digits(lead) && !lead.starts_with('0'));
        if !leads || !groups.all(|group| group.len() == 3 && digits(group)) {
            return None;
        }
    }
    (whole.replace(groups_digits, "") + &fraction.replacen(mark, ".", 1)).parse().ok()
}
