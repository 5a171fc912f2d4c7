//! Telling a header from the first label. A wrong guess would shift every name by one.

use super::lines::Label;
use crate::Error;
use crate::error::excerpt;
use crate::read::{ReadOptions, words};
use crate::text::column::{SAMPLED_ROWS, shape};
use crate::text::{looks_numeric, normalized};

pub(super) const LONGEST_PREAMBLE: usize = 10;
pub(super) const LABEL_NAMES: &[&str] = &["label", "labels", "name", "names"];

/// What the first of a column's cells is.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum First {
    Label,
    LikelyLabel,
    Doubtful,
    Header,
}

impl First {
    pub fn of<'a>(first: &str, rest: impl Iterator<Item = &'a str>) -> Self {
        /// Fewer labels share a form by chance.
        const TELLING: usize = 3;
        let rest: Vec<&str> = rest.take(SAMPLED_ROWS).collect();
        let all = |test: &dyn Fn(&str) -> bool| rest.iter().all(|label| test(label));
        let Some(second) = rest.first() else { return Self::Label };
        let has_digit = |label: &str| label.contains(char::is_numeric);
        let has_lower = |label: &str| label.contains(char::is_lowercase);
        let has_upper = |label: &str| label.contains(char::is_uppercase);
        let lacks_digits = !has_digit(first) && all(&has_digit);
        let differs_in_case = has_lower(first) && all(&|label| has_upper(label) && !has_lower(label))
            || has_upper(first) && all(&|label| has_lower(label) && !has_upper(label));
        let is_coded = lacks_digits && all(&|label| shape(label) == shape(second))
            || differs_in_case && all(&|label| !has_lower(label) && label.len() == second.len());

        // The names that pandas and R give to a lone column.
        let is_default = match first {
            "0" => Some(all(&|label| !looks_numeric(label)) || rest.contains(&"0")).filter(|_| *second != "1"),
            "x" => Some(all(&|label| label.chars().count() > 1) || rest.contains(&"x")).filter(|_| *second != "y"),
            _ => words::made_up_stem(first)
                .filter(|stem| all(&|label| words::made_up_stem(label).as_ref() != Some(stem)))
                .map(|_| first.starts_with(['V', 'C', '_', 'c'])),
        };
        match is_default {
            Some(true) => Self::Header,
            Some(false) => Self::LikelyLabel,
            None if first.starts_with("Unnamed: ") => Self::Header,
            None if words::may_head_items(first) && (lacks_digits || differs_in_case) && !words::is_control(first) => {
                Self::Header
            }
            // `customer_id` is the first of many a list of variables, and `species` of some.
            None if words::is_identifier(first)
                && !words::heads_entries(first)
                && (!has_upper(first) || first.eq_ignore_ascii_case("id")) =>
            {
                Self::LikelyLabel
            }
            None if words::heads_items(first) && (has_upper(first) || words::heads_entries(first)) => Self::Header,
            None if words::heads_items(first) => Self::Doubtful,
            None if is_coded && has_upper(first) && rest.len() >= TELLING && !words::is_control(first) => {
                Self::Doubtful
            }
            None if words::may_head_items(first) && all(&|label| !words::may_head_items(label)) => Self::LikelyLabel,
            None if lacks_digits || differs_in_case => Self::LikelyLabel,
            None => Self::Label,
        }
    }
}

/// The labels below the titles and the header.
pub(super) fn remove(
    mut labels: Vec<Label>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Vec<Label>, Error> {
    let surplus = options.n.map(|n| labels.len().saturating_sub(n));
    let verdict = |at: usize| First::of(&labels[at].0, labels[at + 1..].iter().map(|(label, _)| label.as_str()));
    // Further down, a header needs a gap that sets a title apart from it, or n must say so.
    let heads = |&at: &usize| {
        let (name, line) = &labels[at];
        let is_apart = at == 0 || surplus == Some(at + 1) || *line > labels[at - 1].1 + 1 && at < 3;
        let is_usual = LABEL_NAMES.contains(&name.to_lowercase().as_str());
        let is_sure = if surplus == Some(at + 1) { First::LikelyLabel } else { First::Header };
        is_usual && (is_apart || *line > at + 1 || normalized(name).starts_with("label"))
            || is_apart && verdict(at) >= is_sure
    };
    let header = match (options.header, surplus) {
        (Some(false), _) | (None, Some(0)) => None,
        (header, _) => {
            let named = (0..labels.len().min(LONGEST_PREAMBLE)).find(heads);
            named.or(header.filter(|_| !labels.is_empty()).map(|_| 0))
        }
    };
    if let Some(at) = header {
        let (name, line) = &labels[at];
        notes.push(format!("line {line}: took {} as the header; --label-header no keeps it as a label", excerpt(name)));
        labels.drain(..=at);
    } else if let ([(first, line), (_, next), rest @ ..], None) = (&labels[..], options.header) {
        let gapless = !rest.is_empty() && rest.iter().zip(next + 1..).all(|((_, line), wanted)| *line == wanted);
        let doubt = |cause: &str| Err(Error::ambiguous(format!("{} may be {cause}", excerpt(first))).at(*line));
        match verdict(0) {
            _ if options.n.is_none() && *next > line + 1 && gapless && first.contains(' ') => {
                return doubt("a title or a label; put `# ` before a title, or give -n");
            }
            First::Doubtful if options.n.is_none() => {
                return doubt(
                    "a header or a label; give --label-header yes or no (without --hidden, --header does too)",
                );
            }
            First::Label => {}
            _ => notes.push(format!("line {line}: took {} as a label; --label-header yes skips it", excerpt(first))),
        }
    }
    Ok(labels)
}
