//! Weights from a design and its readings. This crate knows no oracle, and gives the same bits on every processor.
//!
//! [`LeastSquares`] fits weights that are all there. A [`Design`] finds the few that are not zero, from fewer readings
//! than it has unknowns, and although some of those are bad or only bounds.
//!
//! # Examples
//! ```
//! use regress::{Equation, LeastSquares};
//!
//! let weighings = [Equation::sum([0], 2.1), Equation::sum([1], 3.1), Equation::sum([0, 1], 4.9)];
//! let fit = LeastSquares::new(2).solve(&weighings).expect("both weights are determined");
//! assert!((fit.values()[0] - 2.0).abs() < 1e-12 && (fit.values()[1] - 3.0).abs() < 1e-12);
//! ```
//! Two weights among 64 from 30 readings, of which one is bad:
//! ```
//! use regress::{Design, Row};
//!
//! let (mut design, mut bits) = (Design::new(64, Vec::new()), 0x9E37_79B9_7F4A_7C15u64);
//! for row in 0..30 {
//!     bits = (bits ^ bits >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9);
//!     let members: Vec<usize> = (0..64).filter(|item| bits >> item & 1 == 1).collect();
//!     let sum = 2.0 * f64::from(members.contains(&17)) - f64::from(members.contains(&40));
//!     let error = if row == 9 { 5.0 } else { 0.01 * f64::from(row % 3 - 1) };
//!     design.push(&members, Row::new(sum + error).drawn(0.5));
//! }
//! let fit = design.select(&design.propagate(&|| false).likely, 0.0, &|| false);
//! assert_eq!(fit.weights.iter().map(|weight| weight.unknown).collect::<Vec<_>>(), [17, 40]);
//! assert_eq!(fit.outliers, [9]);
//! ```

mod design;
mod least_squares;
mod propagate;
mod select;
mod stats;
mod sweep;
mod tuning;

pub use design::{Bound, Design, Row};
pub use least_squares::{Equation, LeastSquares, Solution};
pub use propagate::Beliefs;
pub use select::{Fit, Noise, Weight};
