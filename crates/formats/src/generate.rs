//! Seeded instances.

use std::collections::{BTreeSet, HashMap, HashSet};

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::choice::choice;
use crate::{Error, Ids, Instance, Kind, limits};

choice! {
    /// How generated weights are drawn.
    #[derive(Default)]
    Weights {
        /// Uniform in `[1, 4]`, with a random sign.
        #[default]
        Real = "real",
        /// Always 1.
        Unit = "unit",
        /// 1 or -1.
        Pm1 = "pm1",
        /// A non-zero integer from -10 to 10.
        Int10 = "int10",
    }
}

choice! {
    /// Where the edges of a generated graph lie.
    #[derive(Default)]
    Shape {
        /// On uniformly random pairs.
        #[default]
        Random = "random",
        /// Between a random hub and random others. When a hub is full, the next one starts.
        Star = "star",
        /// On random links of a square lattice that is numbered row by row.
        Grid = "grid",
        /// Between vertices drawn so that degrees follow a power law of exponent 2.5 (the Chung-Lu model).
        PowerLaw = "power-law" | "powerlaw" | "power_law",
    }
}

/// Makes an instance with exactly `m` non-zero coins or edges. The same settings always give the same instance.
///
/// # Cost
/// `O(m)` memory and about `O(m log m)` time, whatever `n` is.
///
/// # Examples
/// ```
/// use formats::{Generator, Shape, Weights};
///
/// let star = Generator::graph(1_000_000, 50).with_shape(Shape::Star).with_weights(Weights::Pm1).generate()?;
/// assert_eq!((star.n(), star.entries().len()), (1_000_000, 50));
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generator {
    kind: Kind,
    n: usize,
    m: usize,
    shape: Shape,
    weights: Weights,
    seed: u64,
}

/// Keeps an instance independent of a search that is given the same seed.
pub(crate) const STREAM: u64 = u64::from_be_bytes(*b"instance");

type Pair = (usize, usize);

impl Generator {
    /// `m` non-zero coins at random among `n`, with real weights and seed 0.
    pub fn coins(n: usize, m: usize) -> Self {
        Self { kind: Kind::Coins, n, m, shape: Shape::Random, weights: Weights::Real, seed: 0 }
    }

    /// `m` random edges on `n` vertices, with real weights and seed 0.
    pub fn graph(n: usize, m: usize) -> Self {
        Self { kind: Kind::Graph, ..Self::coins(n, m) }
    }

    /// Sets the shape of a graph.
    #[must_use]
    pub fn with_shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    /// Sets the kind of weights. The positions do not depend on it.
    #[must_use]
    pub fn with_weights(self, weights: Weights) -> Self {
        Self { weights, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Draws the instance. Its ids are `0..n`.
    ///
    /// # Errors
    /// If `m` items do not fit, a size is past the [`limits`], or coins are given a shape.
    pub fn generate(&self) -> Result<Instance, Error> {
        self.check()?;
        let Self { kind, n, m, shape, weights, seed } = *self;
        let rng = &mut Pcg64::seed_from_u64(seed ^ STREAM);
        let pairs = match (kind, shape) {
            (Kind::Coins, _) => sample(rng, n, m).into_iter().map(|coin| (coin, coin)).collect(),
            (_, Shape::Random) => fill_at_random(rng, n, m, BTreeSet::new()),
            (_, Shape::Star) => stars(rng, n, m),
            (_, Shape::Grid) => {
                let lattice = Lattice::on(n);
                sample(rng, lattice.links(), m).into_iter().map(|link| lattice.ends(link)).collect()
            }
            (_, Shape::PowerLaw) => power_law(rng, n, m),
        };
        Instance::new(kind, Ids::range(n), pairs.into_iter().map(|(u, v)| (u, v, weights.draw(rng))))
    }

    fn check(&self) -> Result<(), Error> {
        let Self { n, m, .. } = *self;
        limits::check_n(n as u64)?;
        let (room, places) = match (self.kind, self.shape) {
            (Kind::Coins, Shape::Random) => (n as u128, "coins"),
            (Kind::Coins, shape) => return Err(Error::invalid(format!("the shape {shape} is for graphs, not coins"))),
            (_, Shape::Grid) => (Lattice::on(n).links() as u128, "grid edges"),
            _ => (n as u128 * n.saturating_sub(1) as u128 / 2, "pairs"),
        };
        if m as u128 > room {
            return Err(Error::invalid(format!("m = {m} is too many: n = {n} gives {room} {places}")));
        }
        if m > limits::GENERATED {
            return Err(limits::exceeded(format!("m = {m} is past the limit of {}", limits::GENERATED)));
        }
        Ok(())
    }
}

impl Weights {
    pub(crate) fn draw(self, rng: &mut Pcg64) -> f64 {
        let sign = if rng.random() { 1.0 } else { -1.0 };
        match self {
            Self::Real => sign * (1.0 + 3.0 * rng.random::<f64>()),
            Self::Unit => 1.0,
            Self::Pm1 => sign,
            Self::Int10 => sign * (1 + below(rng, 10)) as f64,
        }
    }
}

fn below(rng: &mut Pcg64, bound: usize) -> usize {
    rng.random_range(0..bound as u64) as usize
}

/// `count` distinct numbers below `bound` in random order: the start of a shuffle that stores only what it moved.
pub(crate) fn sample(rng: &mut Pcg64, bound: usize, count: usize) -> Vec<usize> {
    let mut moved = HashMap::new();
    let draw = |at| {
        let picked = at + below(rng, bound - at);
        let displaced = moved.get(&at).copied().unwrap_or(at);
        moved.insert(picked, displaced).unwrap_or(picked)
    };
    (0..count).map(draw).collect()
}

fn link(pairs: &mut BTreeSet<Pair>, u: usize, v: usize) {
    if u != v {
        pairs.insert((u.min(v), u.max(v)));
    }
}

fn fill_at_random(rng: &mut Pcg64, n: usize, m: usize, mut pairs: BTreeSet<Pair>) -> BTreeSet<Pair> {
    while pairs.len() < m {
        link(&mut pairs, below(rng, n), below(rng, n));
    }
    pairs
}

fn stars(rng: &mut Pcg64, n: usize, m: usize) -> BTreeSet<Pair> {
    let vertices = &sample(rng, n, n.min(m + 1));
    let spokes = |hub| vertices[hub + 1..].iter().map(move |&leaf: &usize| (vertices[hub], leaf));
    (0..vertices.len()).flat_map(spokes).take(m).collect()
}

fn power_law(rng: &mut Pcg64, n: usize, m: usize) -> BTreeSet<Pair> {
    // Near a complete graph the last pairs would hardly ever be drawn, so they are filled in uniformly.
    const DRAWS_PER_EDGE: usize = 20;
    let (mut vertex_of_rank, mut taken) = (HashMap::new(), HashSet::new());
    let mut draw = || {
        // The cube gives rank r a chance proportional to r^(-2/3), and so degrees the exponent 1 + 3/2.
        let uniform: f64 = rng.random();
        let rank = ((uniform * uniform * uniform * n as f64) as usize).min(n - 1);
        *vertex_of_rank.entry(rank).or_insert_with(|| {
            loop {
                let vertex = below(rng, n);
                if taken.insert(vertex) {
                    break vertex;
                }
            }
        })
    };
    let mut pairs = BTreeSet::new();
    for _ in 0..DRAWS_PER_EDGE * m {
        if pairs.len() == m {
            break;
        }
        link(&mut pairs, draw(), draw());
    }
    fill_at_random(rng, n, m, pairs)
}

/// The narrowest square lattice that holds `n` vertices; its last row may be short.
struct Lattice {
    width: usize,
    across: usize,
    down: usize,
}

impl Lattice {
    fn on(n: usize) -> Self {
        let width = n.saturating_sub(1).isqrt() + 1;
        Self { width, across: n - n.div_ceil(width), down: n.saturating_sub(width) }
    }

    fn links(&self) -> usize {
        self.across + self.down
    }

    fn ends(&self, link: usize) -> Pair {
        match link.checked_sub(self.across) {
            Some(upper) => (upper, upper + self.width),
            None => {
                let left = link + link / (self.width - 1);
                (left, left + 1)
            }
        }
    }
}
