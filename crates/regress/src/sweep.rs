//! The sweep operator: least squares to which an unknown is added, or from which it is dropped, in quadratic time.

/// An unknown whose column the others explain but for this share adds nothing.
const DEPENDENT: f64 = 1e-9;

/// The normal equations of some unknowns, bordered by the readings, and solved for those that are in the fit.
#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    /// The lower triangle, row by row. The last row is the border.
    entries: Vec<f64>,
    norms: Vec<f64>,
    is_in: Vec<bool>,
}

fn place(a: usize, b: usize) -> usize {
    let (row, column) = (a.max(b), a.min(b));
    row * (row + 1) / 2 + column
}

impl Sweep {
    /// Each equation is its `(unknown, coefficient)` terms in ascending order, its value and its weight.
    pub fn new<'a>(size: usize, equations: impl Iterator<Item = (&'a [(usize, f64)], f64, f64)>) -> Self {
        let mut entries = vec![0.0; place(size, size) + 1];
        for (terms, value, weight) in equations {
            for (at, &(unknown, coefficient)) in terms.iter().enumerate() {
                let (row, scaled) = (&mut entries[place(unknown, 0)..], weight * coefficient);
                terms[..=at].iter().for_each(|&(other, theirs)| row[other] += scaled * theirs);
                entries[place(size, unknown)] += scaled * value;
            }
            entries[place(size, size)] += weight * value * value;
        }
        let norms = (0..size).map(|unknown| entries[place(unknown, unknown)]).collect();
        Self { entries, norms, is_in: vec![false; size] }
    }

    fn size(&self) -> usize {
        self.is_in.len()
    }

    pub fn is_in(&self, unknown: usize) -> bool {
        self.is_in[unknown]
    }

    pub fn can_add(&self, unknown: usize) -> bool {
        !self.is_in[unknown] && self.entries[place(unknown, unknown)] > DEPENDENT * self.norms[unknown]
    }

    /// The weighted sum of the squared residuals.
    pub fn squares(&self) -> f64 {
        self.entries[place(self.size(), self.size())].max(0.0)
    }

    /// How far [`toggle`](Self::toggle) would move the squares: down for an unknown that is out, and up for one that is in.
    pub fn effect(&self, unknown: usize) -> f64 {
        let border = self.entries[place(self.size(), unknown)];
        border * border / self.entries[place(unknown, unknown)].abs()
    }

    /// The fitted value; 0 for an unknown that is out.
    pub fn value(&self, unknown: usize) -> f64 {
        if self.is_in[unknown] { self.entries[place(self.size(), unknown)] } else { 0.0 }
    }

    /// The variance of a combination of the fitted values, if an equation of weight 1 has variance 1.
    pub fn variance(&self, terms: &[(usize, f64)]) -> f64 {
        let fitted: Vec<(usize, f64)> = terms.iter().copied().filter(|&(unknown, _)| self.is_in[unknown]).collect();
        let mut sum = 0.0;
        for (at, &(a, ours)) in fitted.iter().enumerate() {
            let cross: f64 = fitted[..at].iter().map(|&(b, theirs)| theirs * self.entries[place(a, b)]).sum();
            sum -= ours * (2.0 * cross + ours * self.entries[place(a, a)]);
        }
        sum.max(0.0)
    }

    /// Adds an unknown that [can be added](Self::can_add), or drops one that is in.
    pub fn toggle(&mut self, unknown: usize) {
        let column: Vec<f64> = (0..=self.size()).map(|other| self.entries[place(unknown, other)]).collect();
        let pivot = column[unknown];
        for (row, &ours) in column.iter().enumerate().filter(|&(_, &ours)| ours != 0.0) {
            let factor = ours / pivot;
            let entries = &mut self.entries[place(row, 0)..=place(row, row)];
            entries.iter_mut().zip(&column).for_each(|(entry, theirs)| *entry -= factor * theirs);
        }
        for (other, ours) in column.into_iter().enumerate() {
            self.entries[place(unknown, other)] = ours / pivot.abs();
        }
        self.entries[place(unknown, unknown)] = -1.0 / pivot;
        self.is_in[unknown] ^= true;
    }

    /// Adds the unknown if it can be added.
    pub fn add(&mut self, unknown: usize) -> bool {
        let can_add = self.can_add(unknown);
        if can_add {
            self.toggle(unknown);
        }
        can_add
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dropping_an_unknown_gives_the_fit_without_it() {
        let terms = [vec![(0, 1.0)], vec![(0, 1.0), (1, 1.0), (2, 2.0)], vec![(0, 1.0), (1, 1.0), (2, 2.0)]];
        let mut sweep = Sweep::new(3, terms.iter().zip([1.0, 3.0, 5.0]).map(|(terms, value)| (&terms[..], value, 1.0)));
        assert!(sweep.add(0) && sweep.add(1) && !sweep.add(2));
        let near = |found: [f64; 4], expected: [f64; 4]| found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12);
        assert!(near(
            [sweep.value(1), sweep.squares(), sweep.effect(1), sweep.variance(&[(1, 1.0)])],
            [3.0, 2.0, 6.0, 1.5]
        ));
        sweep.toggle(1);
        assert!(near([sweep.value(0), sweep.value(1), sweep.squares(), sweep.effect(1)], [3.0, 0.0, 8.0, 6.0]));
    }
}
