//! A symmetric matrix, its products and its inverse.

use oracle::{Cancel, Cancelled};

use super::{LANES, Lanes, add_product};

type Block = [Lanes; LANES];

const ZERO: Block = [[0.0; LANES]; LANES];

/// The lower triangle in strips of [`LANES`] columns, padded with the identity to whole blocks.
#[derive(Clone)]
pub(crate) struct Symmetric {
    size: usize,
    /// Strip `s` starts with the whole diagonal block `s`, and runs down to the last row.
    strips: Vec<Vec<Lanes>>,
}

impl Symmetric {
    /// `fill(row, first_column, entries)` writes neighbouring entries of one row.
    pub fn new(size: usize, cancel: &Cancel, fill: &dyn Fn(usize, usize, &mut [f64])) -> Result<Self, Cancelled> {
        let padded = size.next_multiple_of(LANES);
        let strip = |first: usize| {
            cancel.check()?;
            let mut strip = vec![[0.0; LANES]; padded - first];
            for (row, entries) in (first..).zip(&mut strip) {
                if row < size {
                    fill(row, first, &mut entries[..LANES.min(size - first)]);
                } else if row < first + LANES {
                    entries[row - first] = 1.0;
                }
            }
            Ok(strip)
        };
        Ok(Self { size, strips: (0..size).step_by(LANES).map(strip).collect::<Result<_, _>>()? })
    }

    pub fn diagonal(&self) -> Vec<f64> {
        (0..self.size).map(|at| self.strips[at / LANES][at % LANES][at % LANES]).collect()
    }

    /// Multiplies each entry by that of `other − vector · vectorᵀ`.
    pub fn weigh_by(&mut self, other: &Self, vector: &[f64]) {
        for ((own, other), first) in self.strips.iter_mut().zip(&other.strips).zip((0..).step_by(LANES)) {
            let across = super::lanes(vector[first..].iter().copied());
            for ((own, other), down) in own.iter_mut().zip(other).zip(&vector[first..]) {
                for lane in 0..LANES {
                    own[lane] *= other[lane] - down * across[lane];
                }
            }
        }
    }

    /// The product with a matrix of [`LANES`] columns.
    pub fn times(&self, mut rows: Vec<Lanes>) -> Vec<Lanes> {
        rows.resize(self.strips.len() * LANES, [0.0; LANES]);
        let mut product = vec![[0.0; LANES]; rows.len()];
        for (strip, first) in self.strips.iter().zip((0..).step_by(LANES)) {
            add_product(&mut product[first..], strip, &rows[first..first + LANES]);
            for (block, rows) in strip.chunks(LANES).zip(rows[first..].chunks(LANES)).skip(1) {
                add_product(&mut product[first..first + LANES], &transposed(block, 1.0), rows);
            }
        }
        product.truncate(self.size);
        product
    }

    /// Inverts a positive definite matrix in place by the blocked sweep operator, in `size³` operations, and returns
    /// the logarithm of its determinant. For any other matrix that is not a number.
    pub fn invert(&mut self, cancel: &Cancel) -> Result<f64, Cancelled> {
        let mut log_determinant = 0.0;
        for pivot in 0..self.strips.len() {
            cancel.check()?;
            log_determinant += self.sweep(pivot);
        }
        self.strips.iter_mut().flatten().flatten().for_each(|entry| *entry = -*entry);
        Ok(log_determinant)
    }

    fn sweep(&mut self, pivot: usize) -> f64 {
        let (root, log_determinant) = inverse_root(&self.strips[pivot][..LANES]);
        let panel: Vec<Block> = (0..self.strips.len())
            .map(|at| if at == pivot { ZERO } else { product(&root, &self.block(pivot, at)) })
            .collect();
        let factors: Vec<Block> = panel.iter().map(|block| transposed(block, -1.0)).collect();
        for (at, strip) in self.strips.iter_mut().enumerate().filter(|&(at, _)| at != pivot) {
            add_product(strip, factors[at..].as_flattened(), &panel[at]);
        }
        let root_transposed = transposed(&root, 1.0);
        for (at, block) in panel.iter().enumerate() {
            let swept = match at.cmp(&pivot) {
                std::cmp::Ordering::Less => product(&root_transposed, block),
                std::cmp::Ordering::Equal => product(&transposed(&root, -1.0), &root),
                std::cmp::Ordering::Greater => transposed(&product(&root_transposed, block), 1.0),
            };
            self.strips[at.min(pivot)][at.abs_diff(pivot) * LANES..][..LANES].copy_from_slice(&swept);
        }
        log_determinant
    }

    fn block(&self, row: usize, column: usize) -> Block {
        let stored = &self.strips[row.min(column)][row.abs_diff(column) * LANES..][..LANES];
        if row >= column { std::array::from_fn(|at| stored[at]) } else { transposed(stored, 1.0) }
    }
}

fn transposed(block: &[Lanes], sign: f64) -> Block {
    let mut turned = ZERO;
    for (row, entries) in block[..LANES].iter().enumerate() {
        for column in 0..LANES {
            turned[column][row] = sign * entries[column];
        }
    }
    turned
}

fn product(left: &Block, right: &Block) -> Block {
    let mut product = ZERO;
    add_product(&mut product, left, right);
    product
}

/// The inverse of the Cholesky factor of `block`, and the logarithm of the block's determinant.
fn inverse_root(block: &[Lanes]) -> (Block, f64) {
    let (mut rest, mut root, mut log_determinant) = (transposed(block, 1.0), ZERO, 0.0);
    for pivot in 0..LANES {
        root[pivot][pivot] = 1.0;
        log_determinant += libm::log(rest[pivot][pivot]);
        let scale = 1.0 / rest[pivot][pivot].sqrt();
        let (factor_row, root_row) = (rest[pivot].map(|entry| entry * scale), root[pivot].map(|entry| entry * scale));
        root[pivot] = root_row;
        for row in pivot + 1..LANES {
            for lane in 0..LANES {
                rest[row][lane] -= factor_row[row] * factor_row[lane];
                root[row][lane] -= factor_row[row] * root_row[lane];
            }
        }
    }
    (root, log_determinant)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dense::lanes;

    #[test]
    fn inverts_a_matrix_of_several_blocks_with_a_known_determinant() {
        let (size, cancel) = (75, Cancel::new());
        let entry = |row: usize, column: usize| libm::pow(0.8, row.abs_diff(column) as f64);
        let fill = |row, first, entries: &mut [f64]| (first..).zip(entries).for_each(|(at, to)| *to = entry(row, at));
        let mut matrix = Symmetric::new(size, &cancel, &fill).unwrap();
        let columns: Vec<Lanes> = (0..size).map(|row| lanes((0..LANES).map(|lane| (row * lane % 7) as f64))).collect();
        let image = matrix.times(columns.clone());
        assert!((image[70][1] - (0..size).map(|at| entry(70, at) * columns[at][1]).sum::<f64>()).abs() < 1e-12);
        assert!((matrix.invert(&cancel).unwrap() - 74.0 * libm::log(0.36)).abs() < 1e-10);
        let back = matrix.times(image);
        assert!(back.as_flattened().iter().zip(columns.as_flattened()).all(|(got, want)| (got - want).abs() < 1e-10));
    }
}
