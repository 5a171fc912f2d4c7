//! Writes docs/benchmarks.md and its plots.

use std::fs;

use anyhow::Result;

use super::plot;
use super::results::{Measurement, Results};
use super::rows::{AUTO, BINARY_SEARCH, Group, HALVING, KINDS, PEERS, Row, Source};
use super::targets::{self, Target};
use crate::workspace::root;

pub fn write(rows: &[Row], results: &Results) -> Result<()> {
    let group = |group| rows.iter().filter(|row| row.group == group).collect::<Vec<_>>();
    let (generated, public, docs) = (group(Group::Generated), group(Group::Public), root().join("docs"));
    fs::create_dir_all(docs.join("plots"))?;
    fs::write(docs.join("plots/headline.svg"), plot::svg("Queries to find every hidden item", &generated, results))?;
    fs::write(docs.join("plots/graphs.svg"), plot::svg("Queries to recover real graphs", &public, results))?;
    let page = format!(
        include_str!("page.md"),
        machine = results.machine,
        peers = beside_peers(rows, results),
        per_item = grid(results),
        others = target_list(&targets::others(rows, results)),
        losses = losses(rows, results),
        generated = details(&generated, results),
        public = details(&public, results),
        credits = credits(rows),
        tiny = beside_everything(&group(Group::Tiny), results),
        tori = details(&group(Group::Torus), results),
        scale = details(&group(Group::Scale), results),
        phases = phases(rows, results),
    );
    Ok(fs::write(docs.join("benchmarks.md"), page)?)
}

/// Three significant digits, and all digits before the point.
pub fn figure(value: f64) -> String {
    let decimals = if value.fract() == 0.0 { 0.0 } else { (2.0 - libm::log10(value.abs()).floor()).clamp(0.0, 3.0) };
    format!("{value:.*}", decimals as usize)
}

/// A Markdown table whose first `text_columns` are aligned left.
fn table(header: &[&str], text_columns: usize, body: impl IntoIterator<Item = Vec<String>>) -> String {
    let rule: String = (0..header.len()).map(|at| if at < text_columns { "---|" } else { "--:|" }).collect();
    let body = body.into_iter().map(|cells| format!("\n| {} |", cells.join(" | ")));
    format!("| {} |\n|{rule}{}", header.join(" | "), body.collect::<String>())
}

/// A row's name, marked if the engine was tuned on it.
fn marked(row: &Row) -> String {
    let is_tuned_on = matches!(row.source, Source::Public(graph) if graph.is_tuned_on);
    format!("{}{}", row.name, if is_tuned_on { " †" } else { "" })
}

fn beside_peers(rows: &[Row], results: &Results) -> String {
    let methods = [AUTO, PEERS[0], PEERS[1], HALVING, BINARY_SEARCH];
    let body = rows.iter().filter(|row| results.get(&row.name, PEERS[0]).is_some()).filter_map(|row| {
        let queries =
            |method| results.get(&row.name, method).map_or(String::new(), |run| format!("{:.0}", run.queries));
        let everything = results.get(&row.name, AUTO)?.everything.to_string();
        Some([marked(row)].into_iter().chain(methods.map(queries)).chain([everything]).collect())
    });
    table(&[&["problem"], &methods[..], &["asking everything"]].concat(), 1, body)
}

fn beside_everything(rows: &[&Row], results: &Results) -> String {
    let body = rows.iter().filter_map(|row| {
        let run = results.get(&row.name, AUTO)?;
        let figures = [run.queries, run.most_queries as f64, run.everything, run.rounds].map(figure);
        Some([std::slice::from_ref(&row.name), &figures[..], &[format!("{}/{}", run.exact, run.runs)]].concat())
    });
    table(&["row", "queries", "most", "asking everything", "rounds", "exact"], 1, body)
}

fn credits(rows: &[Row]) -> String {
    let body = rows.iter().filter_map(|row| match row.source {
        Source::Public(graph) => Some(vec![marked(row), graph.credit.into()]),
        _ => None,
    });
    table(&["graph", "from"], 2, body)
}

fn grid(results: &Results) -> String {
    let targets = targets::per_item(results);
    let cell = |row: String| match targets.iter().find(|target| target.row == row) {
        Some(target) => format!("{} ({}, {})", figure(target.measured), target.limit, target.verdict()),
        None => "not measured".into(),
    };
    let body = targets::PER_ITEM.iter().map(|(size, _)| {
        [size.named("").trim_end().into()].into_iter().chain(KINDS.map(|(kind, _)| cell(size.named(kind)))).collect()
    });
    table(&[&["problem"], &KINDS.map(|(kind, _)| kind)[..]].concat(), 1, body)
}

pub fn target_list(targets: &[Target]) -> String {
    let body = targets.iter().map(|target| {
        let Target { row, what, measured, limit } = target;
        vec![row.clone(), (*what).into(), figure(*measured), limit.to_string(), target.verdict().into()]
    });
    table(&["row", "figure", "measured", "at most", "verdict"], 2, body)
}

fn measured<'a>(row: &'a Row, results: &'a Results) -> impl Iterator<Item = (&'a str, &'a Measurement)> {
    row.runs.iter().filter_map(|&(method, _)| Some((method, results.get(&row.name, method)?)))
}

fn losses(rows: &[Row], results: &Results) -> String {
    let lost = rows.iter().filter_map(|row| {
        let auto = results.get(&row.name, AUTO)?.queries;
        let (method, best) = measured(row, results).min_by(|a, b| a.1.queries.total_cmp(&b.1.queries))?;
        (best.queries < auto).then(|| vec![row.name.clone(), method.into(), figure(best.queries), figure(auto)])
    });
    match lost.collect::<Vec<_>>() {
        lost if lost.is_empty() => "On no row does another measured method take fewer queries than `auto`.".into(),
        lost => table(&["row", "better method", "its queries", "`auto`'s"], 2, lost),
    }
}

fn details(rows: &[&Row], results: &Results) -> String {
    let body = rows.iter().flat_map(|row| {
        measured(row, results).map(|(method, run)| {
            let on_first_line = |cell: String| if method == AUTO { cell } else { String::new() };
            vec![
                on_first_line(marked(row)),
                method.into(),
                format!("{:.0}", run.queries),
                figure(run.per_item()),
                on_first_line(figure(run.bound_per_item())),
                figure(run.rounds),
                format!("{}/{}", run.exact, run.runs),
                format!("{:.3}", run.engine_seconds),
                format!("{:.3}", run.oracle_seconds),
                run.peak_megabytes.map_or(String::new(), |peak| format!("{peak:.0}")),
            ]
        })
    });
    table(&["row", "method", "queries", "per item", "bound", "rounds", "exact", "engine s", "oracle s", "MB"], 2, body)
}

pub fn phase_list(run: &Measurement) -> String {
    let phases: Vec<_> = run.phases.iter().map(|(name, queries)| format!("{name} {queries:.0}")).collect();
    phases.join(", ")
}

fn phases(rows: &[Row], results: &Results) -> String {
    let body = rows.iter().filter_map(|row| Some(vec![row.name.clone(), phase_list(results.get(&row.name, AUTO)?)]));
    table(&["row", "queries by phase"], 2, body)
}
