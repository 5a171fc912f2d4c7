//! Which readings tell something new, and how every weight follows from them.

use oracle::Sum;

use crate::Estimate;

/// Entries are ratios of small whole numbers, so anything below this is a rounded zero.
const ZERO: f64 = 1e-9;

/// Independent sums of some unknowns, in reduced row echelon form.
#[derive(Clone)]
pub(crate) struct Basis {
    unknowns: usize,
    /// Each row has a coefficient for each unknown, and then the share in it of each sum taken.
    rows: Vec<Vec<f64>>,
    /// For each row, the unknown that it alone has.
    pivots: Vec<usize>,
    /// The unknowns in each sum taken.
    taken: Vec<Vec<usize>>,
}

impl Basis {
    pub fn new(unknowns: usize) -> Self {
        Self { unknowns, rows: Vec::new(), pivots: Vec::new(), taken: Vec::new() }
    }

    pub fn unknowns(&self) -> usize {
        self.unknowns
    }

    /// The further sums that it takes to determine every unknown.
    pub fn lacking(&self) -> usize {
        self.unknowns - self.rows.len()
    }

    /// Takes the sum of these unknowns, unless it follows from those taken. Takes `O(unknowns²)`.
    pub fn take(&mut self, members: impl IntoIterator<Item = usize>) -> bool {
        if self.lacking() == 0 {
            return false;
        }
        let mut row = vec![0.0; 2 * self.unknowns];
        let members = Vec::from_iter(members);
        members.iter().chain([&(self.unknowns + self.rows.len())]).for_each(|&at| row[at] = 1.0);
        self.rows.iter().zip(&self.pivots).for_each(|(earlier, &pivot)| eliminate(&mut row, earlier, pivot));
        let largest = (0..self.unknowns).max_by(|&a, &b| row[a].abs().total_cmp(&row[b].abs()));
        let Some(pivot) = largest.filter(|&pivot| row[pivot].abs() > ZERO) else { return false };
        let lead = row[pivot];
        row.iter_mut().for_each(|entry| *entry /= lead);
        self.rows.iter_mut().for_each(|earlier| eliminate(earlier, &row, pivot));
        self.rows.push(row);
        self.pivots.push(pivot);
        self.taken.push(members);
        true
    }

    /// Every unknown, from the values of the sums taken, in their order. None may be [`lacking`](Self::lacking).
    pub fn solve(&self, sums: &[Estimate]) -> Vec<Estimate> {
        let mut unknowns = self.solve_roughly(sums);
        // Elimination rounds by more than the sums' own errors allow for, which a second solve on the residuals undoes.
        let residual = |(members, sum): (&Vec<usize>, &Estimate)| {
            let mut rest = Sum::default();
            members.iter().map(|&at| -unknowns[at].value).chain([sum.value]).for_each(|part| rest.add(part, 0.0));
            Estimate::from(rest)
        };
        let corrections = self.solve_roughly(&Vec::from_iter(self.taken.iter().zip(sums).map(residual)));
        unknowns.iter_mut().zip(corrections).for_each(|(unknown, correction)| unknown.value += correction.value);
        unknowns
    }

    fn solve_roughly(&self, sums: &[Estimate]) -> Vec<Estimate> {
        let mut unknowns = vec![Estimate::ZERO; self.unknowns];
        for (row, &pivot) in self.rows.iter().zip(&self.pivots) {
            let part = |(share, sum): (&f64, &Estimate)| Estimate {
                value: share * sum.value,
                variance: share * share * sum.variance,
            };
            unknowns[pivot] =
                row[self.unknowns..].iter().zip(sums).map(part).fold(Estimate::ZERO, |all, part| all + part);
        }
        unknowns
    }
}

/// Clears `row[pivot]` with a multiple of `by`, which has a 1 there.
fn eliminate(row: &mut [f64], by: &[f64], pivot: usize) {
    let factor = row[pivot];
    if factor != 0.0 {
        row.iter_mut().zip(by).for_each(|(entry, by)| *entry -= factor * by);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_refuses_what_follows_and_solves_from_the_rest() {
        let mut basis = Basis::new(3);
        let taken = [&[0, 1][..], &[1, 2], &[1, 0], &[0, 2], &[1]].map(|members| basis.take(members.iter().copied()));
        assert_eq!((taken, basis.lacking()), ([true, true, false, true, false], 0));
        let solved = basis.solve(&[3.0, 6.0, 5.0].map(|value| Estimate { value, variance: 4.0 }));
        assert_eq!(solved, [1.0, 2.0, 4.0].map(|value| Estimate { value, variance: 3.0 }));
    }
}
