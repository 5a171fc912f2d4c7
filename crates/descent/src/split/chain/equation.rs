//! What a chain knows about its shares.

/// A weighted sum of the shares of the first few cells.
#[derive(Clone, Debug)]
pub struct Equation {
    pub coefficients: Vec<i16>,
    pub sum: i32,
    /// Whether it comes from a code, and so may have large coefficients.
    pub is_coded: bool,
}

impl Equation {
    pub fn new(row: &[i8], sum: i32) -> Self {
        Self { coefficients: row.iter().map(|&sign| sign.into()).collect(), sum, is_coded: false }
    }

    /// The cells that it covers.
    pub fn cells(&self) -> usize {
        self.coefficients.len()
    }

    pub fn subtract(&mut self, other: &Self) {
        self.coefficients.iter_mut().zip(&other.coefficients).for_each(|(ours, theirs)| *ours -= theirs);
        // Readings that make no sense may be huge; the beam then finds nothing that fits.
        self.sum = self.sum.saturating_sub(other.sum);
    }
}
