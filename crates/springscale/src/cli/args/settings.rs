//! The flags that decide which queries are asked. A journal stores them under their own names.

use anyhow::{Context, Result, bail};
use clap::{Args, Parser, ValueEnum};
use coins::{Hypotheses, Method, Options, Pooled};
use formats::Instance;
use oracle::journal::Problem;

use crate::cli::console::decimal;
use crate::cli::search::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum MethodName {
    /// The tuned engine; it needs to know nothing
    Auto,
    /// The baseline: the same search with one query a cell
    Halving,
    /// Coins in at most three rounds; needs -m
    Pooled,
    /// The paper's randomized binary search; needs -m
    BinarySearch,
    /// The paper's algorithm; needs -m and the weight range
    Kim,
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Search")]
pub struct Settings {
    /// How to search
    #[arg(long, value_enum, default_value = "auto")]
    pub method: MethodName,
    /// The source of every random choice
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// The largest accepted chance that a wrong result is called verified
    #[arg(long, value_name = "P", default_value = "1e-6", allow_negative_numbers = true)]
    pub risk: f64,
    /// A bound on each reading's error [default: measured]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    pub tolerance: Option<f64>,

    /// At most this many items are non-zero (pooled, binary-search, kim)
    #[arg(short, long, value_name = "M", help_heading = ASSUMPTIONS)]
    max_items: Option<usize>,
    /// No non-zero weight is smaller in size (binary-search, kim)
    #[arg(long, value_name = "A", allow_negative_numbers = true, help_heading = ASSUMPTIONS)]
    min_weight: Option<f64>,
    /// No weight is larger in size (binary-search, kim)
    #[arg(long, value_name = "B", allow_negative_numbers = true, help_heading = ASSUMPTIONS)]
    max_weight: Option<f64>,
    /// The share of the M coins that may be lighter than A (kim) [default: 0]
    #[arg(long, value_name = "E", allow_negative_numbers = true, help_heading = ASSUMPTIONS)]
    epsilon: Option<f64>,
    /// How often each coin search runs, with direct checks (kim)
    #[arg(long, value_name = "R", help_heading = ASSUMPTIONS)]
    repeats: Option<u32>,
    /// The exponent that parts high degrees from low ones (kim, on graphs) [default: 0.05]
    #[arg(long, value_name = "D", allow_negative_numbers = true, help_heading = ASSUMPTIONS)]
    delta: Option<f64>,
    /// No query holds more items (pooled)
    #[arg(long, value_name = "K", help_heading = ASSUMPTIONS)]
    max_pool_size: Option<usize>,
}

/// Parses the settings with no command around them.
#[derive(Parser)]
#[command(no_binary_name = true)]
struct Alone {
    #[command(flatten)]
    settings: Settings,
}

const ASSUMPTIONS: &str = "For some methods";
const PAPER: &[MethodName] = &[MethodName::BinarySearch, MethodName::Kim];
const COUNTING: &[MethodName] = &[MethodName::Pooled, MethodName::BinarySearch, MethodName::Kim];

impl MethodName {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

impl Settings {
    /// The settings that [`describe`](Self::describe) stored.
    pub fn of_journal(problem: &Problem) -> Result<Self> {
        let flags: Vec<String> = problem.settings.iter().map(|(name, value)| format!("--{name}={value}")).collect();
        Alone::try_parse_from(&flags).ok().map(|alone| alone.settings).with_context(|| {
            format!("this release does not know the journal's settings ({}); `export` still reads it", flags.join(" "))
        })
    }

    /// `method` with every default.
    pub fn of_method(method: MethodName) -> Self {
        Alone::parse_from(["--method", &method.name()]).settings
    }

    /// The problem that a journal of this search is bound to.
    pub fn describe(&self, model: Model, n: usize) -> Problem {
        let common = [
            ("method", Some(self.method.name())),
            ("seed", Some(self.seed.to_string())),
            ("risk", Some(decimal(self.risk))),
            ("tolerance", self.tolerance.map(decimal)),
        ];
        let all = common.into_iter().chain(self.assumptions().map(|(name, value, _)| (name, value)));
        let given = all.filter_map(|(name, value)| Some((name, value?)));
        given.fold(Problem::new(model.name(), n), |problem, (name, value)| problem.setting(name, value))
    }

    /// Fills what the method needs and was not told from the hidden items, and returns those flags.
    pub fn complete_from(&mut self, hidden: &Instance) -> Vec<String> {
        let sizes = || hidden.entries().iter().map(|(_, _, weight)| weight.abs());
        let mut taken = Vec::new();
        if COUNTING.contains(&self.method) && self.max_items.is_none() {
            taken.push(format!("-m {}", self.max_items.insert(sizes().len().max(1))));
        }
        if PAPER.contains(&self.method) {
            if self.min_weight.is_none() {
                let least = sizes().chain(self.max_weight).reduce(f64::min).unwrap_or(1.0);
                taken.push(format!("--min-weight {}", decimal(*self.min_weight.insert(least))));
            }
            if self.max_weight.is_none() {
                let most = sizes().chain(self.min_weight).fold(0.0, f64::max);
                taken.push(format!("--max-weight {}", decimal(*self.max_weight.insert(most))));
            }
        }
        taken
    }

    pub fn options(&self) -> Result<Options> {
        for (name, value, methods) in self.assumptions() {
            if value.is_some() && !methods.contains(&self.method) {
                let methods: Vec<String> = methods.iter().map(|method| method.name()).collect();
                let flag = if name == "max-items" { "-m".to_owned() } else { format!("--{name}") };
                bail!("{flag} is for --method {}; {} does not use it", methods.join(" or "), self.method.name());
            }
        }
        let mut options = Options::new().method(self.build_method()?).seed(self.seed).risk(self.risk);
        options.tolerance = self.tolerance;
        options.validate()?;
        Ok(options)
    }

    fn build_method(&self) -> Result<Method> {
        Ok(match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Halving => Method::Halving,
            MethodName::Pooled => {
                let mut pooled = Pooled::new(self.needed_max_items()?);
                pooled.max_pool_size = self.max_pool_size;
                Method::Pooled(pooled)
            }
            MethodName::BinarySearch => Method::BinarySearch(self.hypotheses()?),
            MethodName::Kim => Method::Kim(self.hypotheses()?),
        })
    }

    fn needed_max_items(&self) -> Result<usize> {
        self.max_items.with_context(|| format!("--method {} needs -m, the most non-zero items", self.method.name()))
    }

    fn hypotheses(&self) -> Result<Hypotheses> {
        let mut hypotheses = Hypotheses::new(self.needed_max_items()?);
        hypotheses.weights = self.min_weight.zip(self.max_weight);
        let wants_range = self.method == MethodName::Kim || self.min_weight.or(self.max_weight).is_some();
        if wants_range && hypotheses.weights.is_none() {
            bail!("--method {} needs both --min-weight and --max-weight", self.method.name());
        }
        hypotheses.epsilon = self.epsilon.unwrap_or(hypotheses.epsilon);
        hypotheses.repeats = self.repeats;
        hypotheses.delta = self.delta.unwrap_or(hypotheses.delta);
        hypotheses.validate()?;
        Ok(hypotheses)
    }

    /// Each flag that only some methods use, its value, and those methods.
    fn assumptions(&self) -> [(&'static str, Option<String>, &'static [MethodName]); 7] {
        let whole = |value: Option<usize>| value.map(|value| value.to_string());
        [
            ("max-items", whole(self.max_items), COUNTING),
            ("min-weight", self.min_weight.map(decimal), PAPER),
            ("max-weight", self.max_weight.map(decimal), PAPER),
            ("epsilon", self.epsilon.map(decimal), &[MethodName::Kim]),
            ("repeats", self.repeats.map(|repeats| repeats.to_string()), &[MethodName::Kim]),
            ("delta", self.delta.map(decimal), &[MethodName::Kim]),
            ("max-pool-size", whole(self.max_pool_size), &[MethodName::Pooled]),
        ]
    }
}
