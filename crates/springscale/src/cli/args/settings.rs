//! The flags that decide which queries are asked. A journal stores them under their own names.

use clap::Args;

use crate::{Method, Settings};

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
        let &Self {
            method,
            seed,
            risk,
            tolerance,
            max_items,
            min_weight,
            max_weight,
            epsilon,
            repeats,
            delta,
            max_pool_size,
        } = self;
        Settings {
            method,
            seed,
            risk,
            tolerance,
            max_items,
            min_weight,
            max_weight,
            epsilon,
            repeats,
            delta,
            max_pool_size,
        }
    }
}

/// The flag of a field of [`Settings`].
pub fn flag(setting: &str) -> String {
    if setting == "max_items" { "-m".to_owned() } else { format!("--{}", setting.replace('_', "-")) }
}
