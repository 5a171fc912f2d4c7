//! The lines of a labels file.

use crate::Error;
use crate::error::excerpt;
use crate::read::ReadOptions;
use crate::text::unguarded;

/// A label and its line.
pub(super) type Label = (String, usize);

/// Whether a line that starts with `# ` is a comment. One below the first label gets a note, since it shifts the rest.
pub(super) fn is_comment(
    text: &str,
    line: usize,
    is_inside: bool,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<bool, Error> {
    const NOTED: usize = 5;
    if !text.starts_with("# ") || options.comments.is_some() {
        return Ok(text.starts_with("# ") && options.comments == Some(true));
    }
    let advice = "put quotes round a label that starts that way";
    if text.starts_with("# of ") {
        return Err(Error::ambiguous(format!(
            "{} may be a comment or a label; {advice}, or give --comments yes or no",
            excerpt(text)
        ))
        .at(line));
    }
    if is_inside && notes.len() < NOTED {
        notes.push(format!("line {line}: skipped {} as a comment; {advice}, or give --comments no", excerpt(text)));
    }
    Ok(true)
}

pub(super) fn labels(text: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Vec<Label>, Error> {
    let mut labels = Vec::new();
    for (text, line) in text.lines().map(str::trim).zip(1..).filter(|(text, _)| !text.starts_with("sep=")) {
        // A spreadsheet pads rows with its delimiter.
        let label = text.trim_end_matches([',', ';', '\t', ' ']);
        if !label.is_empty() && !is_comment(text, line, !labels.is_empty(), options, notes)? {
            labels.push((unquoted(label), line));
        }
    }
    Ok(labels)
}

fn unquoted(line: &str) -> String {
    let inner = line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    match inner.filter(|inner| !inner.replace("\"\"", "").contains('"')) {
        Some(inner) => unguarded(&inner.replace("\"\"", "\"")).to_owned(),
        None => unguarded(line).to_owned(),
    }
}
