//! One self-contained HTML page about a search. It has no scripts and loads nothing.

mod charts;
mod heat_map;
mod layout;
mod network;
mod stems;
mod svg;

use std::path::Path;

use self::svg::{escaped, grouped, rounded};
use crate::declaration::VERSION;
use crate::error::counted;
use crate::text::weight_text;
use crate::{Error, Instance, Kind, save_with};

/// Graphs up to this size are drawn with nodes and links, and larger ones as a heat map.
const DRAWN_VERTICES: usize = 150;
const DRAWN_EDGES: usize = 400;
const LISTED_ITEMS: usize = 200;

/// A page that shows a result and what it cost.
///
/// # Cost
/// `O(m log m)` time for `m` items. Large results are binned, so the page stays under a megabyte whatever `m` is.
///
/// # Examples
/// ```
/// let result = formats::Generator::graph(20, 30).generate()?;
/// let report = formats::Report::new(&result).with_status("verified").with_phase("search", 90, 12);
/// assert!(report.with_progress([(40, 10), (90, 30)]).to_html().contains("30 edges"));
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report<'a> {
    result: &'a Instance,
    status: Option<String>,
    facts: Vec<(String, String)>,
    phases: Vec<Phase>,
    progress: Vec<(u64, u64)>,
}

#[derive(Clone, Debug)]
struct Phase {
    name: String,
    queries: u64,
    rounds: u64,
}

impl<'a> Report<'a> {
    /// A report on the items that a search found.
    pub fn new(result: &'a Instance) -> Self {
        Self { result, status: None, facts: Vec::new(), phases: Vec::new(), progress: Vec::new() }
    }

    /// Says how the search ended. It shows as a warning if the result [is partial](Instance::is_partial).
    #[must_use]
    pub fn with_status(self, status: impl ToString) -> Self {
        Self { status: Some(status.to_string()), ..self }
    }

    /// Adds a setting or a finding, such as the seed.
    #[must_use]
    pub fn with_fact(mut self, name: impl ToString, value: impl ToString) -> Self {
        self.facts.push((name.to_string(), value.to_string()));
        self
    }

    /// Adds a phase. The phases together are the search's whole cost.
    #[must_use]
    pub fn with_phase(mut self, name: impl ToString, queries: u64, rounds: u64) -> Self {
        self.phases.push(Phase { name: name.to_string(), queries, rounds });
        self
    }

    /// Sets the `(queries spent, items found)` points, in order.
    #[must_use]
    pub fn with_progress(self, points: impl IntoIterator<Item = (u64, u64)>) -> Self {
        Self { progress: points.into_iter().collect(), ..self }
    }

    /// Writes the page atomically.
    ///
    /// # Errors
    /// Those of [`save_with`].
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        save_with(path, |out| out.write_all(self.to_html().as_bytes()))
    }

    /// The page.
    pub fn to_html(&self) -> String {
        let (headline, style) = (self.headline(), include_str!("style.css"));
        let found = self.result.entries().len() as u64;
        let phases: Vec<_> = self
            .phases
            .iter()
            .map(|phase| {
                (
                    phase.name.as_str(),
                    phase.queries as f64,
                    format!("{} in {}", grouped(phase.queries), counted(phase.rounds as usize, "round")),
                )
            })
            .collect();
        let sections = [
            self.summary(),
            self.picture(),
            section("Items found against queries spent", &charts::progress(&self.progress, (self.queries(), found))),
            section("Queries by phase", &charts::bars(&phases)),
            self.cost(),
            self.items(),
        ];
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="springscale report, version {VERSION}">
<title>springscale: {headline}</title>
<style>
{style}</style>
</head>
<body>
<h1>{headline}</h1>
{}</body>
</html>
"#,
            sections.concat()
        )
    }

    fn queries(&self) -> u64 {
        self.phases.iter().fold(0, |sum, phase| sum.saturating_add(phase.queries))
    }

    fn headline(&self) -> String {
        let count = |count: usize, noun| counted(count, noun).replacen(&count.to_string(), &grouped(count as u64), 1);
        let (n, entries) = (self.result.n(), self.result.entries());
        let diagonal = entries.iter().filter(|(u, v, _)| u == v).count();
        let edges = count(entries.len() - diagonal, "edge");
        match (self.result.kind(), diagonal) {
            (Kind::Coins, _) => format!("{} among {}", count(diagonal, "non-zero coin"), grouped(n as u64)),
            (Kind::Graph, 0) => format!("{edges} on {}", count(n, "vertex")),
            (Kind::Graph, _) => format!("{edges} and {} on {}", count(diagonal, "vertex weight"), count(n, "vertex")),
        }
    }

    fn summary(&self) -> String {
        let (partial, found) = (self.result.is_partial(), self.result.entries().len());
        let status = self.status.as_deref().or(partial.then_some("unverified")).map(|status| {
            format!("<p class=\"status{}\">{}</p>\n", if partial { " warning" } else { "" }, escaped(status))
        });
        let rounds = self.phases.iter().fold(0u64, |sum, phase| sum.saturating_add(phase.rounds));
        let mut facts = vec![("queries", grouped(self.queries())), ("rounds", grouped(rounds))];
        if found > 0 {
            facts.push(("queries per item", format!("{:.2}", self.queries() as f64 / found as f64)));
        }
        if self.result.offset() != 0.0 {
            facts.push(("offset", rounded(self.result.offset())));
        }
        facts.extend(self.facts.iter().map(|(name, value)| (name.as_str(), value.clone())));
        let fact = |(name, value): &(&str, String)| {
            format!("<div><dt>{}</dt><dd>{}</dd></div>", escaped(name), escaped(value))
        };
        format!("{}<dl>{}</dl>\n", status.unwrap_or_default(), facts.iter().map(fact).collect::<String>())
    }

    fn picture(&self) -> String {
        let (result, touched) = (self.result, self.result.touched());
        match result.kind() {
            _ if touched.is_empty() => section("The result", "<p>No non-zero item was found.</p>"),
            Kind::Coins => section("The coins", &stems::draw(result)),
            Kind::Graph if touched.len() <= DRAWN_VERTICES && result.entries().len() <= DRAWN_EDGES => {
                section("The graph", &network::draw(result, &touched))
            }
            Kind::Graph => section("The graph, as a heat map", &heat_map::draw(result)),
        }
    }

    fn cost(&self) -> String {
        let n = self.result.n() as u128;
        // The empty set is asked too, for the offset.
        let (everything, name) = match self.result.kind() {
            Kind::Coins => (1 + n, "every coin"),
            Kind::Graph => (1 + n * (n + 1) / 2, "every vertex and pair"),
        };
        let queries = self.queries();
        let bars = [("this search", queries as f64, grouped(queries)), (name, everything as f64, grouped(everything))];
        let ratio = everything as f64 / queries.max(1) as f64;
        let ratio = if ratio < 100.0 { format!("{ratio:.2}") } else { grouped(ratio.round() as u128) };
        let verdict = format!("<p>Asking about {name} takes {ratio} times as many queries as this search spent.</p>");
        section("Cost beside asking everything", &(charts::bars(&bars) + if queries > 0 { &verdict } else { "" }))
    }

    fn items(&self) -> String {
        let mut entries = self.result.entries().to_vec();
        if entries.is_empty() {
            return String::new();
        }
        entries.sort_by(|a, b| b.2.abs().total_cmp(&a.2.abs()));
        let coins = self.result.kind() == Kind::Coins;
        let cell = |at| format!("<td>{}</td>", escaped(&self.result.ids().id(at).to_string()));
        let row = |&(u, v, weight): &(usize, usize, f64)| {
            format!(
                "<tr>{}{}<td>{}</td></tr>\n",
                if coins { String::new() } else { cell(u) },
                cell(v),
                weight_text(weight)
            )
        };
        let rows: String = entries.iter().take(LISTED_ITEMS).map(row).collect();
        let title = if entries.len() > LISTED_ITEMS {
            format!("The {LISTED_ITEMS} heaviest items")
        } else {
            "All items, heaviest first".to_owned()
        };
        let head = if coins { "<th>coin</th>" } else { "<th>u</th><th>v</th>" };
        format!(
            "<details><summary>{title}</summary>\n<table><tr>{head}<th>weight</th></tr>\n{rows}</table></details>\n"
        )
    }
}

fn section(title: &str, content: &str) -> String {
    format!("<section><h2>{title}</h2>\n{content}</section>\n")
}
