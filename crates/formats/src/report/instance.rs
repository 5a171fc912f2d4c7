//! The page on coins or a graph.

use super::page::{Page, section, table};
use super::svg::{SIGNS, count, full_name, grouped};
use super::{charts, heat_map, network, stems};
use crate::terms::TermList;
use crate::text::weight_text;
use crate::{Instance, Kind};

/// Graphs with more edges are drawn as a heat map.
const DRAWN_EDGES: usize = 400;

pub(super) fn page(result: &Instance, queries: u64) -> Page {
    Page {
        pictures: vec![picture(result)],
        tables: vec![cost(result, queries), items(result)],
        ..Page::of_search(headline(result), (result.entries().len(), "Item"), result.offset(), result.is_partial())
    }
}

fn headline(result: &Instance) -> String {
    let (n, entries) = (result.n(), result.entries());
    let diagonal = entries.iter().filter(|(u, v, _)| u == v).count();
    let edges = count(entries.len() - diagonal, "edge");
    match (result.kind(), diagonal) {
        (Kind::Coins, _) => format!("{} among {}", count(diagonal, "non-zero coin"), grouped(n as u64)),
        (Kind::Graph, 0) => format!("{edges} on {}", count(n, "vertex")),
        (Kind::Graph, _) => format!("{edges} and {} on {}", count(diagonal, "vertex weight"), count(n, "vertex")),
    }
}

fn picture(result: &Instance) -> String {
    let touched = result.touched().len();
    match result.kind() {
        _ if touched == 0 => section("The result", "<p>No non-zero item was found.</p>"),
        Kind::Coins => section("The coins", &stems::draw(result)),
        Kind::Graph if touched <= network::MOST_NODES && result.entries().len() <= DRAWN_EDGES => {
            section("The graph", &nodes_and_links(result, touched))
        }
        Kind::Graph => section("The graph, as a heat map", &heat_map::draw(result)),
    }
}

fn nodes_and_links(graph: &Instance, touched: usize) -> String {
    let mut caption = format!("{SIGNS} Thicker edges are heavier. Point at a vertex or an edge for details.");
    if graph.entries().iter().any(|(u, v, _)| u == v) {
        caption += " A large, coloured vertex has a weight of its own.";
    }
    if touched < graph.n() {
        caption += &format!(" Isolated vertices, not drawn: {}.", grouped((graph.n() - touched) as u64));
    }
    let picture = network::draw(graph.ids(), TermList::from(graph).terms(), "The graph, as nodes and links");
    format!("{picture}<p>{caption}</p>")
}

fn cost(result: &Instance, queries: u64) -> String {
    let n = result.n() as u128;
    // The empty set is asked too, for the offset.
    let (everything, name) = match result.kind() {
        Kind::Coins => (1 + n, "every coin"),
        Kind::Graph => (1 + n * (n + 1) / 2, "every vertex and pair"),
    };
    let bars = [("this search", queries as f64, grouped(queries)), (name, everything as f64, grouped(everything))];
    let ratio = everything as f64 / queries.max(1) as f64;
    let ratio = if ratio < 100.0 { format!("{ratio:.2}") } else { grouped(ratio.round() as u128) };
    let verdict = format!("<p>Asking about {name} takes {ratio} times as many queries as this search spent.</p>");
    let chart = charts::bars("Queries, as bars", &bars);
    section("Cost beside asking everything", &(chart + if queries > 0 { &verdict } else { "" }))
}

fn items(result: &Instance) -> String {
    let mut entries = result.entries().to_vec();
    entries.sort_by(|a, b| b.2.abs().total_cmp(&a.2.abs()));
    let head: &[&str] = if result.kind() == Kind::Coins { &["coin", "weight"] } else { &["u", "v", "weight"] };
    let row = |(u, v, weight)| {
        let ends = [u, v].into_iter().take(result.kind().id_columns());
        ends.map(|end| full_name(result.ids(), end)).chain([weight_text(weight)]).collect()
    };
    table("heaviest", "items", head, entries.into_iter().map(row))
}
