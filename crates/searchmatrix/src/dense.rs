//! `S` and `T` written out in full.

use nalgebra::DMatrix;

use crate::SearchMatrix;
use crate::error::{Error, expect_at_most};

const MOST_ENTRIES: u128 = 1 << 26;

impl SearchMatrix {
    /// `S`, with `2^t` rows and `m` columns.
    ///
    /// # Errors
    /// [`Error::TooLarge`] above 2²⁶ entries.
    ///
    /// # Examples
    /// ```
    /// let matrix = searchmatrix::SearchMatrix::new(1, 4)?;
    /// let product = matrix.dense_t()? * matrix.dense_s()?;
    /// assert_eq!((product[(3, 0)], product[(3, 1)], product[(3, 2)]), (2, 1, 0));
    /// # Ok::<(), searchmatrix::Error>(())
    /// ```
    pub fn dense_s(&self) -> Result<DMatrix<i64>, Error> {
        expect_at_most("entries", (self.m() as u128) << self.t(), MOST_ENTRIES)?;
        Ok(DMatrix::from_fn(1 << self.t(), self.m(), |row, j| i64::from(self.s(row, j))))
    }

    /// `T`, with `2^t` rows and columns.
    ///
    /// # Errors
    /// [`Error::TooLarge`] above 2²⁶ entries.
    pub fn dense_t(&self) -> Result<DMatrix<i64>, Error> {
        expect_at_most("entries", 1u128.checked_shl(2 * self.t()).unwrap_or(u128::MAX), MOST_ENTRIES)?;
        Ok(DMatrix::from_fn(1 << self.t(), 1 << self.t(), |row, subset| {
            let counts = row <= self.query_count() && subset != 0 && subset & !row == 0;
            let sign = if subset.count_ones() % 2 == 1 { 1 } else { -1 };
            sign * i64::from(counts)
        }))
    }
}
