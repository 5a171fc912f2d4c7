//! How alike the readings of two sets are expected to be.

use oracle::{Cancel, Cancelled};

use crate::dense::Symmetric;
use crate::mask::Mask;

/// The covariance of sets `x` and `y` is `amplitude(x) · amplitude(y) · correlation(x, y)`: a product over items.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Kernel {
    /// The factor by which the correlation falls when two sets differ in each item.
    pub keeps: Vec<f64>,
    /// The logarithm of the amplitude is the sum of these for the members, less that for the other items.
    pub growths: Vec<f64>,
    /// For each 8 items, the product of `keeps` over each of their subsets.
    tables: Vec<[f64; 256]>,
}

impl Kernel {
    pub fn new(keeps: Vec<f64>, growths: Vec<f64>) -> Self {
        let table = |keeps: &[f64]| {
            let mut table = [1.0; 256];
            for byte in 1..1usize << keeps.len() {
                table[byte] = table[byte & (byte - 1)] * keeps[byte.trailing_zeros() as usize];
            }
            table
        };
        Self { tables: keeps.chunks(8).map(table).collect(), keeps, growths }
    }

    pub fn amplitude(&self, set: &Mask) -> f64 {
        libm::exp(self.growths.iter().enumerate().map(|(id, growth)| growth * set.sign(id)).sum())
    }

    #[inline]
    pub fn correlation(&self, left: &Mask, right: &Mask) -> f64 {
        let mut product = 1.0;
        for ((left, right), tables) in left.words().iter().zip(right.words()).zip(self.tables.chunks(8)) {
            for (table, byte) in tables.iter().zip((left ^ right).to_le_bytes()) {
                product *= table[usize::from(byte)];
            }
        }
        product
    }

    /// The correlations of all pairs of `sets`, plus `nugget` on the diagonal.
    pub fn matrix(&self, sets: &[Mask], nugget: f64, cancel: &Cancel) -> Result<Symmetric, Cancelled> {
        Symmetric::new(sets.len(), cancel, &|row, first, entries| {
            for (entry, other) in entries.iter_mut().zip(&sets[first..]) {
                *entry = self.correlation(&sets[row], other);
            }
            if let Some(diagonal) = entries.get_mut(row - first) {
                *diagonal += nugget;
            }
        })
    }
}
