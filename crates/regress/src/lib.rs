//! Weights from a design and its readings. This crate knows no oracle, and gives the same bits on every processor.
//!
//! # Examples
//! ```
//! use regress::{Equation, LeastSquares};
//!
//! let weighings = [Equation::sum([0], 2.1), Equation::sum([1], 3.1), Equation::sum([0, 1], 4.9)];
//! let fit = LeastSquares::new(2).solve(&weighings).expect("both weights are determined");
//! assert!((fit.values()[0] - 2.0).abs() < 1e-12 && (fit.values()[1] - 3.0).abs() < 1e-12);
//! ```

mod least_squares;

pub use least_squares::{Equation, LeastSquares, Solution};
