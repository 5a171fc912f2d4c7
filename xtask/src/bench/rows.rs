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

/// A graph that others have published.
#[derive(Clone, Copy)]
pub struct Public {
    pub name: &'static str,
    pub credit: &'static str,
    /// Whether constants of the engine were chosen mainly on it.
    pub is_tuned_on: bool,
}

const fn public(name: &'static str, credit: &'static str) -> Public {
    Public { name, credit, is_tuned_on: false }
}

const PUBLIC_GRAPHS: [Public; 10] = [
    Public { is_tuned_on: true, ..public("les_miserables", "Knuth, The Stanford GraphBase (1993)") },
    public("1138_bus", "Tylavsky (1985); Harwell-Boeing, in the SuiteSparse Matrix Collection"),
    Public { is_tuned_on: true, ..public("G11", "Helmberg and Rendl; Gset") },
    Public { is_tuned_on: true, ..public("torusg3-8", "Jünger and Liers; 7th DIMACS Implementation Challenge") },
    public("netscience", "Newman (2006)"),
    public("bqp250_1", "Beasley; OR-Library, in the form that D-Wave's qbsolv has"),
    public("power_grid", "Watts and Strogatz (1998)"),
    public("bitcoin_alpha", "Kumar, Spezzano, Subrahmanian and Faloutsos (2016); SNAP"),
    Public { is_tuned_on: true, ..public("ca_grqc", "Leskovec, Kleinberg and Faloutsos (2007); SNAP") },
    public("bio_ce_gn", "Cho and others (2014), WormNet v3; Network Repository (Rossi and Ahmed)"),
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
pub const TINY: [Size; 6] = [
    Size::coins(8, 2),
    Size::coins(12, 3),
    Size::coins(96, 96),
    Size::graph(6, 5),
    Size::graph(10, 12),
    Size::graph(14, 30),
];
pub const HUGE: [Size; 2] = [Size::coins(1_000_000_000, 100_000), Size::graph(1_000_000, 100_000)];

/// A grid that wraps around, numbered row by row, with weights of ±1.
#[derive(Clone, Copy)]
pub struct Torus {
    pub rows: usize,
    pub columns: usize,
}

impl Torus {
    /// The name of its row.
    pub fn name(self) -> String {
        format!("torus {}x{} pm1", self.rows, self.columns)
    }
}

pub const TORI: [Torus; 3] =
    [Torus { rows: 100, columns: 8 }, Torus { rows: 100, columns: 20 }, Torus { rows: 50, columns: 60 }];

/// The part of the page that a row belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Generated,
    Tiny,
    Torus,
    Public,
    Scale,
}

pub enum Source {
    Generated(Size, Weights),
    Torus(Torus),
    Public(Public),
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
    rows.extend(TINY.map(|size| generated(Group::Tiny, size, KINDS[0], vec![(AUTO, 20)])));
    rows.extend(TORI.map(|torus| Row {
        name: torus.name(),
        group: Group::Torus,
        source: Source::Torus(torus),
        runs: vec![(AUTO, 2), (HALVING, 2)],
    }));
    for graph in PUBLIC_GRAPHS {
        let runs = match graph.name {
            "les_miserables" => [&[(AUTO, 5), (HALVING, 5), (BINARY_SEARCH, 5), (KIM, 1)], &peers[..]].concat(),
            _ => vec![(AUTO, 1), (HALVING, 1)],
        };
        rows.push(Row { name: graph.name.into(), group: Group::Public, source: Source::Public(graph), runs });
    }
    for size in HUGE.into_iter().flat_map(|size| [Size { m: size.m / 10, ..size }, size]) {
        rows.push(generated(Group::Scale, size, KINDS[0], vec![(AUTO, 1)]));
    }
    rows
}
