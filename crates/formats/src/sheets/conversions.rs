//! Which text a spreadsheet turns into a number, a date or a truth value when it opens a CSV file.

/// Longer numbers are shown, and then saved, with an exponent.
const SHOWN_DIGITS: usize = 11;
/// A day, a month, a year, a time and its half of the day.
const MOST_WORDS: usize = 5;
/// A spreadsheet knows them in its own language, whole or cut to three letters or more.
const MONTHS: &str = "january february march april may june july august september october november december \
    januar februar märz mrz mai juni juli oktober dezember janvier février mars avril juin juillet août décembre \
    enero marzo abril mayo agosto septiembre diciembre gennaio maggio giugno luglio settembre ottobre \
    fevereiro outubro maart mrt mei maj";
const WORDS: &[&str] = &["true", "false", "wahr", "falsch", "vrai", "faux", "verdadero", "vero", "falso"];

/// A whole number that every spreadsheet shows as it was written.
pub(super) fn is_plain_number(word: &str) -> bool {
    let digits = (1..=SHOWN_DIGITS).contains(&word.len()) && word.bytes().all(|byte| byte.is_ascii_digit());
    digits && (word == "0" || !word.starts_with('0'))
}

/// Whether some spreadsheet changes a cell that holds these words. Only a whole cell is ever converted.
pub(super) fn is_converted(words: &[impl AsRef<str>]) -> bool {
    if words.len() > MOST_WORDS || words.iter().all(|word| is_plain_number(word.as_ref())) {
        return false;
    }
    let cell = words.iter().map(|word| word.as_ref().to_lowercase()).collect::<Vec<_>>().join(" ");
    let separates = |c: char| c.is_ascii_digit() || " .,:/-+%$€£¥()'".contains(c);
    let letters: Vec<&str> = cell.split(separates).filter(|run| !run.is_empty()).collect();
    if !cell.contains(|c: char| c.is_ascii_digit()) {
        return WORDS.contains(&cell.as_str());
    }
    let leads_with_a_number = cell.trim_start_matches(['-', '+', '.', ',', '(', '$']).starts_with(char::is_numeric);
    let is_month = |run: &str| run.len() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(run));
    match letters[..] {
        [] => true,
        // An exponent, the `T` of an ISO date, or the half of a day.
        ["e" | "t"] => leads_with_a_number && cell.ends_with(char::is_numeric),
        ["am" | "pm"] => leads_with_a_number,
        ["a" | "p"] => leads_with_a_number && cell.ends_with(char::is_alphabetic) && words.len() > 1,
        [month] | [month, "am" | "pm"] => is_month(month),
        _ => false,
    }
}
