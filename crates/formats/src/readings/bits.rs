//! Cells that say yes or no: one for an item, or a string of them for a set.

use crate::Error;
use crate::error::excerpt;

const YES: &[&str] = &["true", "t", "yes", "y", "on", "+", "x", "wahr", "vrai", "verdadero", "vero", "waar", "ja"];
const NO: &[&str] = &["false", "f", "no", "n", "off", "-", "falsch", "faux", "falso", "onwaar", "nein"];
/// A spreadsheet keeps this many digits of a number, and turns the rest into zeros.
const SPREADSHEET_DIGITS: usize = 15;

/// Whether a cell puts its item in the set: `1`, `TRUE` or `yes`, and not `0`, `-1`, `FALSE` or `no`.
pub(super) fn flag(cell: &str) -> Option<bool> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    match cell {
        "1" => Some(true),
        "0" => Some(false),
        _ if is_among(YES) => Some(true),
        _ if is_among(NO) => Some(false),
        _ => level(cell).map(|level| level == 1),
    }
}

/// -1, 0 or 1, also as `1.0`, `1,00` or `1.000e+00`, but not as `01`, which is a bit string.
pub(super) fn level(cell: &str) -> Option<i8> {
    let cell = cell.strip_suffix("e+00").or(cell.strip_suffix("E+00")).unwrap_or(cell);
    let (whole, fraction) = cell.split_once(['.', ',']).unwrap_or((cell, ""));
    let level = match whole {
        "1" | "+1" => 1,
        "0" | "-0" => 0,
        "-1" | "\u{2212}1" => -1,
        _ => return None,
    };
    fraction.bytes().all(|digit| digit == b'0').then_some(level)
}

/// The digits of `0110`, of `'0110'`, or of `110.0`, which is what a reader of numbers leaves of it.
pub(super) fn digits(cell: &str) -> Option<&str> {
    let bare = cell.trim_matches('\'');
    let digits = bare.strip_suffix(".0").unwrap_or(bare);
    (!digits.is_empty() && digits.bytes().all(|digit| matches!(digit, b'0' | b'1'))).then_some(digits)
}

/// Whether a cell is a bit string that was rounded as a number: `1.01101E+17`.
fn is_rounded(cell: &str) -> bool {
    cell.split_once(['e', 'E']).is_some_and(|(mantissa, exponent)| {
        mantissa.starts_with('1')
            && mantissa.chars().all(|c| "01.,".contains(c))
            && exponent.parse::<u32>().is_ok_and(|exponent| exponent > 3)
    })
}

/// Whether a column holds bit strings, be some of them faulty.
pub(super) fn are_strings<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let (mut all, mut long, mut others) = (0, 0, 0);
    for cell in cells {
        all += 1;
        long += usize::from(digits(cell).is_some_and(|digits| digits.len() > 1) || is_rounded(cell));
        others += usize::from(digits(cell).is_none());
    }
    long > 0 && others == 0 || long * 2 > all
}

/// The digits of each `(cell, line)`, and whether they have lost their leading zeros.
pub(super) fn strings<'a>(cells: &[(&'a str, usize)]) -> Result<(Vec<&'a str>, bool), Error> {
    const ADVICE: &str = "save the column as text";
    let string = |&(cell, line): &(&'a str, usize)| {
        digits(cell).ok_or_else(|| match is_rounded(cell) {
            true => Error::invalid(format!("{} is a bit string that was rounded as a number; {ADVICE}", excerpt(cell)))
                .at(line),
            false => Error::invalid(format!("{} is not a string of 0s and 1s", excerpt(cell))).at(line),
        })
    };
    let strings: Vec<&str> = cells.iter().map(string).collect::<Result<_, _>>()?;
    if let Some(whole) = strings.iter().find(|string| string.len() > 1 && string.starts_with('0')) {
        return match strings.iter().position(|string| string.len() != whole.len()) {
            Some(at) => {
                let cause = format!("{} and {} differ in length", excerpt(strings[at]), excerpt(whole));
                Err(Error::invalid(cause).at(cells[at].1))
            }
            None => Ok((strings, false)),
        };
    }
    let mut tails =
        strings.iter().filter_map(|string| string.get(SPREADSHEET_DIGITS..)).filter(|tail| !tail.is_empty());
    if let Some(at) = strings.iter().position(|string| string.len() > SPREADSHEET_DIGITS)
        && !tails.any(|tail| tail.contains('1'))
    {
        let cause =
            format!("only zeros follow the first {SPREADSHEET_DIGITS} digits, as after a spreadsheet; {ADVICE}");
        return Err(Error::ambiguous(cause).at(cells[at].1));
    }
    Ok((strings, true))
}
