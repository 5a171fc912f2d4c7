//! The frame that all reports share.

use super::svg::{escaped, rounded};
use crate::declaration::VERSION;

/// The most rows of a table.
pub(super) const LISTED: usize = 200;

#[derive(Default)]
pub(super) struct Page {
    pub headline: String,
    pub status: Option<String>,
    /// The class that colours the status. Without one it is green, which is kept for what was verified.
    pub tone: &'static str,
    pub facts: Vec<(String, String)>,
    /// How many things a search found, and what one is called in a title.
    pub found: Option<(usize, &'static str)>,
    pub pictures: Vec<String>,
    /// What follows the pictures and the cost.
    pub tables: Vec<String>,
}

impl Page {
    /// The start of a page on what a search found.
    pub fn of_search(headline: String, found: (usize, &'static str), offset: f64, is_partial: bool) -> Self {
        Self {
            headline,
            status: is_partial.then(|| "unverified".to_owned()),
            tone: if is_partial { " warning" } else { "" },
            facts: (offset != 0.0).then(|| ("offset".to_owned(), rounded(offset))).into_iter().collect(),
            found: Some(found),
            ..Self::default()
        }
    }

    pub fn document(&self) -> String {
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="springscale report, version {VERSION}">
<title>springscale: {}</title>
<style>
{}body {{ margin: 1rem 0; }}
</style>
</head>
<body class="springscale-colours">
{}</body>
</html>
"#,
            self.headline,
            include_str!("style.css"),
            self.content()
        )
    }

    pub fn fragment(&self) -> String {
        format!("<div><style>\n{}</style>\n{}</div>\n", include_str!("style.css"), self.content())
    }

    fn content(&self) -> String {
        let status =
            self.status.as_ref().map(|status| format!("<p class=\"status{}\">{}</p>\n", self.tone, escaped(status)));
        let fact = |(name, value): &(String, String)| {
            format!("<div><dt>{}</dt><dd>{}</dd></div>", escaped(name), escaped(value))
        };
        format!(
            "<div class=\"springscale springscale-colours\">\n<h1>{}</h1>\n{}<dl>{}</dl>\n{}{}</div>\n",
            self.headline,
            status.unwrap_or_default(),
            self.facts.iter().map(fact).collect::<String>(),
            self.pictures.concat(),
            self.tables.concat()
        )
    }
}

pub(super) fn section(title: &str, content: &str) -> String {
    format!("<section><h2>{title}</h2>\n{content}</section>\n")
}

/// A folded table of the first [`LISTED`] rows, which come `ranked`, such as "heaviest". Cells must be escaped.
pub(super) fn table(
    ranked: &str,
    plural: &str,
    head: &[&str],
    rows: impl ExactSizeIterator<Item = Vec<String>>,
) -> String {
    let title = match rows.len() {
        0 => return String::new(),
        1..=LISTED => format!("All {plural}, {ranked} first"),
        _ => format!("The {LISTED} {ranked} {plural}"),
    };
    let rows: String =
        rows.take(LISTED).map(|cells| format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"))).collect();
    let head = head.join("</th><th>");
    format!("<details><summary>{title}</summary>\n<table><tr><th>{head}</th></tr>\n{rows}</table></details>\n")
}
