//! Search matrices that read many small integers from few subset sums.
//!
//! [`SearchMatrix`] is Lemma 2.1 and Corollary 2.2 of J. H. Kim, "Finding Weighted Graphs by Combinatorial Search"
//! (arXiv:1201.3793), who takes it from Bshouty and Mazzawi. This crate knows no oracle: it says which sums to
//! measure, and decodes them.
//!
//! # Examples
//! Thirty-two bits from fifteen sums:
//! ```
//! let bits: Vec<f64> = (0..32).map(|j| f64::from(j % 3 == 0)).collect();
//! let matrix = searchmatrix::SearchMatrix::new(1, 32)?;
//! let readings = matrix.encode(&bits)?;
//! assert_eq!(readings.len(), 15);
//! assert_eq!(matrix.decoder(&readings)?.digits(), bits);
//! # Ok::<(), searchmatrix::Error>(())
//! ```

mod decoder;
#[cfg(feature = "nalgebra")]
mod dense;
mod error;
mod matrix;
mod signed;

pub use decoder::Decoder;
pub use error::Error;
pub use matrix::SearchMatrix;
#[cfg(feature = "nalgebra")]
pub use nalgebra;
pub use signed::{DigitMatrix, Entries};
