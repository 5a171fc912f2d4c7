//! Labels that a program printed as one value.

use super::lines::Label;
use crate::error::excerpt;
use crate::{Error, Id};

/// The labels of a JSON list. Any other printed collection is refused, since its lines would pass for labels.
pub(super) fn labels(text: &str) -> Result<Option<Vec<Label>>, Error> {
    let whole = text.trim();
    if let Ok(ids) = serde_json::from_str::<Vec<Id>>(whole) {
        return Ok(Some(ids.iter().map(|id| (id.to_string(), 1)).collect()));
    }
    let (first, last) = (whole.lines().next().unwrap_or_default(), whole.lines().last().unwrap_or_default());
    let opened = ["Index(", "array(", "c(", ""].iter().find_map(|call| first.strip_prefix(call)).unwrap_or(first);
    let is_unclosed = first.matches(['[', '{']).count() > first.matches([']', '}']).count();
    // Each line may be a label in brackets, such as `[Ca2+]` or `('a', 1)`.
    let is_collection = opened.starts_with(['[', '{'])
        && whole.ends_with([']', '}', ')'])
        && (is_unclosed || first == whole && first.contains([',', ' ']));
    if is_collection
        || last.starts_with("dtype: ")
        || last.contains(", dtype: ")
        || first.starts_with("[1] ") && first.contains('"')
    {
        let advice = "write one label on each line, or a JSON list (--label-column line takes the lines as they stand)";
        return Err(Error::ambiguous(format!("{} looks like a printed list; {advice}", excerpt(first))).at(1));
    }
    Ok(None)
}
