//! The flags that decide which queries are asked. A journal stores them under their own names.

use clap::Args;

use crate::{Method, Reading, Settings};

const INSTRUMENT: &str = "Real instruments (noise needs no flag)";
const ASSUMPTIONS: &str = "For some methods";

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Search")]
pub struct SearchFlags {
    /// How to search
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    /// The source of every random choice
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The largest accepted chance that a wrong result is called verified
    #[arg(long, value_name = "P", default_value = "1e-6", allow_negative_numbers = true)]
    risk: f64,
    /// A bound on each reading's error [default: measured]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Find any error in terms of up to D ids; each order doubles the check [default: 3]
    #[arg(long, value_name = "D")]
    check_order: Option<u32>,
    /// Add each item's exact Shapley value; a fit spends its queries where those need them
    #[arg(long)]
    shapley: bool,
    /// Stop once the low end of the interval for R² passes X
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    target_r2: Option<f64>,

    /// The lightest weight that matters; spend until the result vouches for it
    #[arg(long, value_name = "W", allow_negative_numbers = true, help_heading = INSTRUMENT)]
    resolution: Option<f64>,
    /// How a reading combines the weights in its pool [default: sum]
    #[arg(long, value_enum, help_heading = INSTRUMENT)]
    reading: Option<Reading>,
    /// A reading of L or less means only "at most L"
    #[arg(long, value_name = "L", allow_negative_numbers = true, help_heading = INSTRUMENT)]
    floor: Option<f64>,
    /// A reading of H or more means only "at least H"
    #[arg(long, value_name = "H", allow_negative_numbers = true, help_heading = INSTRUMENT)]
    ceiling: Option<f64>,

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

impl SearchFlags {
    pub fn settings(&self) -> Settings {
        Settings {
            method: self.method,
            seed: self.seed,
            risk: self.risk,
            tolerance: self.tolerance,
            check_order: self.check_order,
            shapley: self.shapley,
            target_r2: self.target_r2,
            resolution: self.resolution,
            floor: self.floor,
            ceiling: self.ceiling,
            max_items: self.max_items,
            min_weight: self.min_weight,
            max_weight: self.max_weight,
            epsilon: self.epsilon,
            repeats: self.repeats,
            delta: self.delta,
            max_pool_size: self.max_pool_size,
            reading: self.reading.filter(|&reading| reading != Reading::Sum),
        }
    }
}

/// The flag of a field of [`Settings`].
pub fn flag(setting: &str) -> String {
    if setting == "max_items" { "-m".to_owned() } else { format!("--{}", setting.replace('_', "-")) }
}
