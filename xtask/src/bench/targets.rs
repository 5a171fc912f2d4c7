//! The figures that the project holds itself to.

use super::results::{Measurement, Results};
use super::rows::{
    AUTO, Group, HALVING, HUGE, KINDS, LARGE_COINS, LARGE_GRAPH, MEDIUM_COINS, POOLED, Row, SMALL_COINS, SMALL_GRAPH,
    Size,
};

/// Queries per item with `auto`, for each of [`KINDS`].
pub type Table = [(Size, [f64; 4])];

pub const CEILINGS: &Table =
    &[(MEDIUM_COINS, [3.0, 4.0, 6.8, 6.4]), (LARGE_COINS, [3.0, 3.7, 6.1, 6.3]), (LARGE_GRAPH, [3.7, 6.2, 11.0, 8.9])];

pub const GOALS: &Table = &[
    (SMALL_COINS, [2.6, 3.5, 5.0, 3.7]),
    (LARGE_COINS, [2.2, 2.9, 4.6, 4.6]),
    (SMALL_GRAPH, [3.0, 4.8, 6.9, 5.4]),
    (LARGE_GRAPH, [2.7, 4.7, 8.0, 6.6]),
];

const SHARED_CEILINGS: [(&str, f64); 5] =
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

/// The cells of a table that have been measured, a row at a time.
pub fn of_table(table: &Table, results: &Results) -> Vec<Target> {
    let cells = table.iter().flat_map(|(size, limits)| KINDS.iter().zip(limits).map(move |cell| (size, cell)));
    let measured = cells.filter_map(|(size, ((kind, _), &limit))| {
        let row = size.named(kind);
        Some(Target { measured: results.get(&row, AUTO)?.per_item(), row, what: "queries per item", limit })
    });
    measured.collect()
}

/// Every target outside the two tables that has been measured.
pub fn others(rows: &[Row], results: &Results) -> Vec<Target> {
    let mut targets = Vec::new();
    let mut require = |row: &str, method, what, limit, figure: &dyn Fn(&Measurement) -> Option<f64>| {
        let measured = results.get(row, method).and_then(figure);
        targets.extend(measured.map(|measured| Target { row: row.into(), what, measured, limit }));
    };
    for (row, limit) in SHARED_CEILINGS {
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

    let mut worst = |shared_only: bool, what, limit, figure: &dyn Fn(&Row, &Measurement) -> Option<f64>| {
        let rows = rows.iter().filter(|row| !shared_only || row.group == Group::Shared);
        let measured = rows.filter_map(|row| figure(row, results.get(&row.name, AUTO)?)).reduce(f64::max);
        let row = if shared_only { "worst real graph" } else { "worst of all rows" };
        targets.extend(measured.map(|measured| Target { row: row.into(), what, measured, limit }));
    };
    worst(true, "queries ÷ `halving`'s", 1.05, &|row, auto| {
        Some(auto.queries / results.get(&row.name, HALVING)?.queries)
    });
    worst(true, "seconds", 60.0, &|_, auto| Some(auto.seconds()));
    worst(true, "peak MB", MOST_MEGABYTES, &|_, auto| auto.peak_megabytes);
    worst(false, "runs not exact", 0.0, &|_, auto| Some((auto.runs - auto.exact) as f64));
    targets
}
