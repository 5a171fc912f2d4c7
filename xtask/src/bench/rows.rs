//! What is measured: the instances, and the methods that run on each.

use formats::Weights;

pub const AUTO: &str = "auto";
pub const HALVING: &str = "halving";
pub const BINARY_SEARCH: &str = "binary-search";
pub const KIM: &str = "kim";
pub const POOLED: &str = "pooled";
pub const PEERS: [&str; 2] = ["omp", "spgl1"];

pub const KINDS: [(&str, Weights); 4] =
    [("real", Weights::Real), ("unit", Weights::Unit), ("pm1", Weights::Pm1), ("int10", Weights::Int10)];

const SHARED_GRAPHS: [&str; 10] = [
    "les_miserables",
    "1138_bus",
    "G11",
    "torusg3-8",
    "netscience",
    "bqp250_1",
    "power_grid",
    "bitcoin_alpha",
    "ca_grqc",
    "bio_ce_gn",
];

/// A problem with `n` coins or vertices and `m` non-zero coins or edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub is_graph: bool,
    pub n: usize,
    pub m: usize,
}

impl Size {
    pub const fn coins(n: usize, m: usize) -> Self {
        Self { is_graph: false, n, m }
    }

    pub const fn graph(n: usize, m: usize) -> Self {
        Self { is_graph: true, n, m }
    }

    /// The name of the row of this size with this kind of weights.
    pub fn named(self, kind: &str) -> String {
        format!("{} n={} m={} {kind}", if self.is_graph { "graph" } else { "coins" }, self.n, self.m)
    }
}

pub const SMALL_COINS: Size = Size::coins(4096, 64);
pub const MEDIUM_COINS: Size = Size::coins(65536, 256);
pub const LARGE_COINS: Size = Size::coins(1 << 20, 1024);
pub const SMALL_GRAPH: Size = Size::graph(256, 256);
pub const LARGE_GRAPH: Size = Size::graph(1024, 1024);
pub const HUGE: [Size; 2] = [Size::coins(1_000_000_000, 100_000), Size::graph(1_000_000, 100_000)];

/// The part of the page that a row belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Generated,
    Shared,
    Scale,
}

pub enum Source {
    Generated(Size, Weights),
    Shared(&'static str),
}

pub struct Row {
    pub name: String,
    pub group: Group,
    pub source: Source,
    /// Each method, and the number of seeds that it runs on.
    pub runs: Vec<(&'static str, u64)>,
}

pub fn all() -> Vec<Row> {
    let generated = |group, size: Size, (kind, weights), runs| Row {
        name: size.named(kind),
        group,
        source: Source::Generated(size, weights),
        runs,
    };
    let peers = PEERS.map(|peer| (peer, 3));
    let mut rows = Vec::new();
    for size in [SMALL_COINS, MEDIUM_COINS, LARGE_COINS, SMALL_GRAPH, LARGE_GRAPH] {
        // `kim` asks up to two million queries on these graphs.
        let kim_seeds = if size.is_graph { 1 } else { 5 };
        let mut runs = vec![(AUTO, 5), (HALVING, 5), (BINARY_SEARCH, 5), (KIM, kim_seeds)];
        runs.extend(peers.iter().filter(|_| size == SMALL_COINS || size == SMALL_GRAPH));
        rows.extend(KINDS.map(|kind| {
            let pooled = (size == SMALL_COINS).then_some((POOLED, if kind.1 == Weights::Real { 100 } else { 20 }));
            generated(Group::Generated, size, kind, runs.iter().copied().chain(pooled).collect())
        }));
    }
    for name in SHARED_GRAPHS {
        let runs = match name {
            "les_miserables" => [&[(AUTO, 5), (HALVING, 5), (BINARY_SEARCH, 5), (KIM, 1)], &peers[..]].concat(),
            _ => vec![(AUTO, 1), (HALVING, 1)],
        };
        rows.push(Row { name: name.into(), group: Group::Shared, source: Source::Shared(name), runs });
    }
    for size in HUGE.into_iter().flat_map(|size| [Size { m: size.m / 10, ..size }, size]) {
        rows.push(generated(Group::Scale, size, KINDS[0], vec![(AUTO, 1)]));
    }
    rows
}
