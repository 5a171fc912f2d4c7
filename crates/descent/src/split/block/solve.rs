//! The shares of the cells that no match explains, from the rows that hold them.

use evidence::Estimate;
use nalgebra::{DMatrix, DVector};

/// No row counts for more than this many times the loosest, which keeps the normal equations well conditioned.
const MOST_WEIGHT: f64 = 1e3;

/// Solves `matrix × shares = sums`, which has independent columns. `None` if rounding says otherwise.
///
/// Rows beyond one for each share are used by weighted least squares. A square matrix of zeros and ones is often nearly
/// singular, so a single spare row takes most of the error out.
pub fn shares(matrix: &DMatrix<f64>, sums: &[Estimate]) -> Option<Vec<Estimate>> {
    let values = DVector::from_fn(sums.len(), |row, _| sums[row].value);
    let variances = DVector::from_fn(sums.len(), |row, _| sums[row].variance.abs());
    let gains = if matrix.is_square() { matrix.clone().try_inverse()? } else { pseudoinverse(matrix, &variances)? };
    // Unlike a product of two matrices, one with a vector takes the same path on every processor.
    let mut shares = &gains * &values;
    if !matrix.is_square() {
        // Normal equations lose digits, which a second solve on the residuals wins back.
        shares += &gains * (values - matrix * &shares);
    }
    let variances = gains.map(|gain| gain * gain) * variances;
    Some(shares.iter().zip(&variances).map(|(&value, &variance)| Estimate { value, variance }).collect())
}

fn pseudoinverse(matrix: &DMatrix<f64>, variances: &DVector<f64>) -> Option<DMatrix<f64>> {
    let loosest = variances.max().max(f64::MIN_POSITIVE);
    let weight = |row: usize| (loosest / variances[row]).min(MOST_WEIGHT);
    let weighted = DMatrix::from_fn(matrix.ncols(), matrix.nrows(), |share, row| weight(row) * matrix[(row, share)]);
    let times = |left: &DMatrix<f64>, right: &DMatrix<f64>| {
        DMatrix::from_columns(&Vec::from_iter(right.column_iter().map(|column| left * column)))
    };
    Some(times(&times(&weighted, matrix).try_inverse()?, &weighted))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spare_row_leaves_the_shares_and_shrinks_their_error() {
        let rows = [[1.0, 1.0], [1.0, 0.0], [0.0, 1.0]];
        let [square, tall] = [2, 3].map(|count| {
            let sums = rows.map(|[first, second]| Estimate { value: 1.5 * first - 4.0 * second, variance: 3.0 });
            shares(&DMatrix::from_fn(count, 2, |row, share| rows[row][share]), &sums[..count]).unwrap()
        });
        assert_eq!(square, [Estimate { value: 1.5, variance: 3.0 }, Estimate { value: -4.0, variance: 6.0 }]);
        let is_near = |share: &Estimate, value: f64| (share.value - value).abs() + (share.variance - 2.0).abs() < 1e-12;
        assert!(is_near(&tall[0], 1.5) && is_near(&tall[1], -4.0), "{tall:?}");
    }
}
