//! The instruments that are measured, and their targets.

use crate::lab::Case;

pub struct Row {
    pub name: String,
    pub case: Case,
    pub is_pooled: bool,
    pub most_queries: Option<f64>,
    pub most_seconds: f64,
    pub most_seeds: u64,
}

fn row(flaws: &str, case: Case, most_queries: Option<f64>) -> Row {
    let (items, ids) = if case.is_graph { ("edges on", " vertices") } else { ("coins in", "") };
    let name = format!("{} {items} {}{ids}, sd {}{flaws}", case.m, case.n, case.sd);
    Row { name, case, is_pooled: false, most_queries, most_seconds: f64::INFINITY, most_seeds: u64::MAX }
}

fn plates() -> [Row; 6] {
    let plate = |sd| Case::coins(384, 8, sd);
    let positive = |sd| Case { is_positive: true, ..plate(sd) };
    [
        row("", plate(0.01), Some(85.0)),
        row("", plate(0.2), Some(130.0)),
        row(", 2% bad", Case { outliers: 0.02, ..plate(0.01) }, Some(130.0)),
        row(" and 5%, positive", Case { relative: 0.05, ..positive(0.02) }, Some(220.0)),
        row(", means, positive", Case { is_mean: true, ..positive(0.0005) }, Some(130.0)),
        row(", ceiling 8, positive", Case { ceiling: Some(8.0), ..positive(0.01) }, Some(160.0)),
    ]
}

pub fn all() -> Vec<Row> {
    let pooled = plates().map(|row| Row {
        name: format!("{}, pooled", row.name),
        is_pooled: true,
        most_queries: row.most_queries.map(|most| 1.5 * most),
        ..row
    });
    let dead_zone = |case| Case { is_positive: true, dead_zone: Some(3.0), ..case };
    let larger = [
        row("", Case::coins(4096, 64, 0.01), Some(400.0)),
        row("", Case::coins(4096, 64, 0.2), Some(520.0)),
        row("", Case::graph(60, 80, 0.01), Some(420.0)),
        row("", Case::graph(60, 80, 0.2), Some(900.0)),
        row(", 1% bad", Case { outliers: 0.01, ..Case::coins(4096, 64, 0.0) }, None),
        row(", floor 3, positive", dead_zone(Case::coins(4096, 64, 0.0)), None),
        row(", floor 3, positive", dead_zone(Case::graph(60, 80, 0.0)), None),
        row(", drift 0.002 a query", Case { drift: 0.002, ..Case::coins(384, 8, 0.01) }, None),
        row("", Case::coins(384, 8, 0.5), None),
        row("", Case::coins(96, 96, 0.05), None),
    ];
    let at_scale =
        |case, most, most_seconds| Row { most_seconds, most_seeds: 3, ..row(", at scale", case, Some(most)) };
    let huge = [
        at_scale(Case::coins(1_000_000, 1000, 0.01), 12_000.0, 60.0),
        at_scale(Case::graph(1024, 1024, 0.01), 10_240.0, 120.0),
    ];
    plates().into_iter().chain(pooled).chain(larger).chain(huge).collect()
}
