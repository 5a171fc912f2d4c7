//! The machinery behind [`find`](crate::find), shared with the `graphs` crate. It is not a stable interface.

mod cell;
mod check;
mod descent;
mod estimate;
mod forecast;
mod found;
mod passes;
mod polish;
mod precision;
mod probe;
mod session;
mod split;

pub use cell::{Cell, Query, Scale, halves};
pub use check::Pace;
pub use descent::{Engine, keep_chance};
pub use estimate::{Estimate, Margin};
pub use passes::Attempt;
pub use precision::Precision;
pub use session::{Halt, Model, Passed, Session};
pub use split::subset_sum::SubsetSums;

/// KNOB
pub fn knob(name: &str, default: f64) -> f64 {
    static K: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let k = K.get_or_init(|| {
        std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?))).collect()
    });
    k.iter().find(|k| k.0 == name).map_or(default, |k| k.1)
}
/// KNOB
pub static TRUTH: std::sync::Mutex<Vec<(usize, usize, f64)>> = std::sync::Mutex::new(Vec::new());
