//! The figures that the project holds itself to.

use super::results::{Measurement, Results};
use super::rows::{
    AUTO, Group, HALVING, HUGE, KINDS, LARGE_COINS, LARGE_GRAPH, MEDIUM_COINS, POOLED, Row, SMALL_COINS, SMALL_GRAPH,
    Size, TINY, TORI,
};

/// Queries per item with `auto`, for each of [`KINDS`].
pub const PER_ITEM: [(Size, [f64; 4]); 5] = [
    (SMALL_COINS, [2.6, 3.5, 5.0, 3.7]),
    (MEDIUM_COINS, [3.0, 4.0, 6.8, 6.4]),
    (LARGE_COINS, [1.7, 2.9, 3.6, 3.2]),
    (SMALL_GRAPH, [3.0, 4.8, 6.9, 5.4]),
    (LARGE_GRAPH, [2.2, 3.9, 4.6, 4.0]),
];
/// Queries for each of [`TINY`], and queries per edge for each of [`TORI`].
const TINY_QUERIES: [f64; 6] = [12.0, 16.0, 119.0, 29.0, 63.0, 120.0];
const TORUS_PER_EDGE: [f64; 3] = [2.0, 2.5, 2.5];
const PUBLIC_PER_EDGE: [(&str, f64); 5] =
    [("power_grid", 6.0), ("bitcoin_alpha", 7.9), ("G11", 10.5), ("bqp250_1", 5.0), ("les_miserables", 4.0)];
const MOST_MEGABYTES: f64 = 1000.0;

/// A measured figure and the most that it may be.
pub struct Target {
    pub row: String,
    pub what: &'static str,
    pub measured: f64,
    pub limit: f64,
}

impl Target {
    pub fn is_met(&self) -> bool {
        self.measured <= self.limit
    }

    pub fn verdict(&self) -> &'static str {
        if self.is_met() { "met" } else { "**missed**" }
    }
}

/// The cells of [`PER_ITEM`] that have been measured, a row at a time.
pub fn per_item(results: &Results) -> Vec<Target> {
    let cells = PER_ITEM.iter().flat_map(|(size, limits)| KINDS.iter().zip(limits).map(move |cell| (size, cell)));
    let measured = cells.filter_map(|(size, ((kind, _), &limit))| {
        let row = size.named(kind);
        Some(Target { measured: results.get(&row, AUTO)?.per_item(), row, what: "queries per item", limit })
    });
    measured.collect()
}

/// Every target outside that table that has been measured.
pub fn others(rows: &[Row], results: &Results) -> Vec<Target> {
    let mut targets = Vec::new();
    let mut require = |row: &str, method, what, limit, figure: &dyn Fn(&Measurement) -> Option<f64>| {
        let measured = results.get(row, method).and_then(figure);
        targets.extend(measured.map(|measured| Target { row: row.into(), what, measured, limit }));
    };
    for (size, limit) in TINY.into_iter().zip(TINY_QUERIES) {
        require(&size.named("real"), AUTO, "queries", limit, &|auto| Some(auto.queries));
    }
    for (torus, limit) in TORI.into_iter().zip(TORUS_PER_EDGE) {
        require(&torus.name(), AUTO, "queries per edge", limit, &|auto| Some(auto.per_item()));
    }
    for (row, limit) in PUBLIC_PER_EDGE {
        require(row, AUTO, "queries per edge", limit, &|auto| Some(auto.per_item()));
    }
    require("les_miserables", AUTO, "queries", 690.0, &|auto| Some(auto.queries));

    let small = SMALL_COINS.named("real");
    require(&small, POOLED, "`pooled`: most queries", 520.0, &|pooled| Some(pooled.most_queries as f64));
    require(&small, POOLED, "`pooled`: most rounds", 3.0, &|pooled| Some(pooled.most_rounds as f64));
    require(&small, POOLED, "`pooled`: failures in 100", 1.0, &|pooled| Some((pooled.runs - pooled.exact) as f64));
    require(&small, AUTO, "most rounds", 60.0, &|auto| Some(auto.most_rounds as f64));
    for (kind, _) in KINDS {
        require(&LARGE_GRAPH.named(kind), AUTO, "most rounds", 600.0, &|auto| Some(auto.most_rounds as f64));
    }
    for (kind, limit) in [("real", 120.0), ("int10", 200.0)] {
        require(&LARGE_GRAPH.named(kind), AUTO, "rounds", limit, &|auto| Some(auto.rounds));
    }
    require(&LARGE_GRAPH.named("pm1"), AUTO, "seconds", 7.5, &|auto| Some(auto.seconds()));

    for (size, seconds) in HUGE.into_iter().zip([30.0, 120.0]) {
        let row = size.named("real");
        let tenth = results.get(&Size { m: size.m / 10, ..size }.named("real"), AUTO);
        require(&row, AUTO, "seconds", seconds, &|auto| Some(auto.seconds()));
        require(&row, AUTO, "peak MB", MOST_MEGABYTES, &|auto| auto.peak_megabytes);
        require(&row, AUTO, "time ÷ that for m/10", 15.0, &|auto| Some(auto.seconds() / tenth?.seconds()));
        require(&row, AUTO, "memory ÷ that for m/10", 12.0, &|auto| {
            Some(auto.peak_megabytes? / tenth?.peak_megabytes?)
        });
    }

    let public = rows.iter().filter(|row| row.group == Group::Public);
    let public: Option<Vec<f64>> = public.map(|row| Some(results.get(&row.name, AUTO)?.per_item())).collect();
    targets.extend(public.map(|each| Target {
        row: "mean of the real graphs".into(),
        what: "queries per edge",
        measured: each.iter().sum::<f64>() / each.len() as f64,
        limit: 3.0,
    }));

    let mut worst = |public_only: bool, what, limit, figure: &dyn Fn(&Row, &Measurement) -> Option<f64>| {
        let rows = rows.iter().filter(|row| !public_only || row.group == Group::Public);
        let measured = rows.filter_map(|row| figure(row, results.get(&row.name, AUTO)?)).reduce(f64::max);
        let row = if public_only { "worst real graph" } else { "worst of all rows" };
        targets.extend(measured.map(|measured| Target { row: row.into(), what, measured, limit }));
    };
    worst(true, "queries ÷ `halving`'s", 1.05, &|row, auto| {
        Some(auto.queries / results.get(&row.name, HALVING)?.queries)
    });
    worst(true, "seconds", 60.0, &|_, auto| Some(auto.seconds()));
    worst(true, "peak MB", MOST_MEGABYTES, &|_, auto| auto.peak_megabytes);
    worst(false, "(most queries − 8) ÷ asking everything", 1.15, &|_, auto| {
        Some((auto.most_queries as f64 - 8.0) / auto.everything)
    });
    worst(false, "runs not exact", 0.0, &|_, auto| Some((auto.runs - auto.exact) as f64));
    targets
}
