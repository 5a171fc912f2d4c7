//! A search matrix for digits of mixed sizes, with entries 0 and 1 or, where a weighing can subtract, also −1.
//!
//! Queries are numbered, and each number is read as a set of bits. A column belongs to one query `a`, its *home*, and
//! its entry in query `x` depends only on `x & a`. The alternating sum of the readings of the subsets of `a` therefore
//! sees only columns whose home contains `a`, and it sees those at home in `a` with multipliers of our choice.

use std::cmp::Reverse;

/// The values that a matrix's entries may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entries {
    /// 0 and 1. Then 15 queries carry 32 binary digits, and 255 carry 1,024.
    Binary,
    /// −1, 0 and 1, which carries one more binary digit in each query.
    Signed,
}

/// A matrix `A` such that `A·x` determines `x`, when each `x[j]` is a digit in `0..radix[j]`.
///
/// # Cost
/// `c` binary digits take about `2c / log₂ c` queries. Decoding takes `O(queries × c)` time and stores no matrix.
///
/// # Examples
/// ```
/// use searchmatrix::{DigitMatrix, Entries};
///
/// let digits = [1, 0, 4, 1, 1, 0, 0, 1];
/// let matrix = DigitMatrix::pack(&[2, 2, 5, 2, 2, 2, 2, 2], Entries::Signed);
/// assert_eq!(matrix.queries(), 4);
/// let weigh = |query| matrix.row(query).zip(digits).map(|(entry, digit)| i64::from(entry) * digit).sum();
/// let readings: Vec<i64> = (0..matrix.queries()).map(weigh).collect();
/// assert_eq!(matrix.decode(&readings), Some(vec![1, 0, 4, 1, 1, 0, 0, 1]));
/// ```
#[derive(Clone, Debug)]
pub struct DigitMatrix {
    entries: Entries,
    queries: usize,
    columns: Vec<Column>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Column {
    home: usize,
    multiplier: u64,
    radix: u32,
}

impl DigitMatrix {
    /// The smallest matrix that first-fit packing finds for these radices. A radix below 2 counts as 2.
    pub fn pack(radices: &[u32], entries: Entries) -> Self {
        let mut largest_first: Vec<(usize, u32)> = radices.iter().map(|&radix| radix.max(2)).enumerate().collect();
        largest_first.sort_by_key(|&(_, radix)| Reverse(radix));
        let (mut too_few, mut best) = (0, None);
        let mut enough = radices.len() + 1;
        while too_few + 1 < enough {
            let queries = too_few.midpoint(enough);
            match Self::fit(&largest_first, queries, entries) {
                Some(matrix) => (enough, best) = (queries, Some(matrix)),
                None => too_few = queries,
            }
        }
        best.unwrap_or(Self { entries, queries: 0, columns: Vec::new() })
    }

    /// Only multipliers are limited, so each home's top digit may be of any size and the largest go there.
    fn fit(largest_first: &[(usize, u32)], queries: usize, entries: Entries) -> Option<Self> {
        let mut matrix = Self { entries, queries, columns: vec![Column::default(); largest_first.len()] };
        let mut next_multiplier = vec![1u64; queries];
        let (tops, lower) = largest_first.split_at(queries);
        let (mut first_open, mut open_for) = (0, 0);
        for &(column, radix) in lower {
            if radix != open_for {
                (first_open, open_for) = (0, radix);
            }
            let has_room = |&query: &usize| next_multiplier[query] * u64::from(radix) <= matrix.capacity(query);
            first_open = (first_open..queries).find(has_room)?;
            let (home, multiplier) = (matrix.number(first_open), next_multiplier[first_open]);
            matrix.columns[column] = Column { home, multiplier, radix };
            next_multiplier[first_open] *= u64::from(radix);
        }
        for (query, &(column, radix)) in tops.iter().enumerate() {
            matrix.columns[column] = Column { home: matrix.number(query), multiplier: next_multiplier[query], radix };
        }
        Some(matrix)
    }

    /// The number of queries, or rows.
    pub fn queries(&self) -> usize {
        self.queries
    }

    /// The entries of one query, a column at a time.
    pub fn row(&self, query: usize) -> impl Iterator<Item = i8> + '_ {
        self.columns.iter().map(move |column| self.entry(self.number(query), column))
    }

    /// The digits that give these readings; `None` if there are none, or the readings are not one a query.
    pub fn decode(&self, readings: &[i64]) -> Option<Vec<u32>> {
        if readings.len() != self.queries {
            return None;
        }
        let mut rest: Vec<i128> = vec![0; self.number(0)];
        rest.extend(readings.iter().map(|&reading| i128::from(reading)));
        let mut order: Vec<usize> = (0..self.columns.len()).collect();
        order.sort_by_key(|&at| Reverse((self.columns[at].home, self.columns[at].multiplier)));
        let mut digits = vec![0; order.len()];
        for housed in order.chunk_by(|&a, &b| self.columns[a].home == self.columns[b].home) {
            let home = self.columns[housed[0]].home;
            let subsets = std::iter::successors(Some(home), |&subset| subset.checked_sub(1).map(|less| less & home));
            let mut packed: i128 = subsets.map(|subset| i128::from(sign(subset)) * rest[subset]).sum();
            for &at in housed {
                let column = &self.columns[at];
                let digit = packed.div_euclid(column.multiplier.into());
                digits[at] = u32::try_from(digit).ok().filter(|&digit| digit < column.radix)?;
                packed = packed.rem_euclid(column.multiplier.into());
                if digit != 0 {
                    // Later homes are smaller numbers, and so are all their subsets.
                    (0..home).for_each(|number| rest[number] -= digit * i128::from(self.entry(number, column)));
                }
            }
        }
        Some(digits)
    }

    /// A binary matrix has nothing to put in query number 0, so it starts at 1.
    fn number(&self, query: usize) -> usize {
        query + usize::from(self.entries == Entries::Binary)
    }

    /// The largest multiplier at home in `query`: one for each subset whose sign an entry can match.
    fn capacity(&self, query: usize) -> u64 {
        1 << (self.number(query).count_ones() - u32::from(self.entries == Entries::Binary))
    }

    fn entry(&self, number: usize, column: &Column) -> i8 {
        let sign = sign(number & column.home);
        match self.entries {
            Entries::Signed if rank(number, column.home) < column.multiplier => sign,
            Entries::Binary if sign > 0 && rank(number, column.home) / 2 < column.multiplier => 1,
            _ => 0,
        }
    }
}

/// +1 for a set of odd size, −1 for one of even size.
fn sign(bits: usize) -> i8 {
    (bits.count_ones() % 2) as i8 * 2 - 1
}

/// The place of `number & home` among the subsets of `home`.
fn rank(number: usize, mut home: usize) -> u64 {
    let (mut rank, mut place) = (0, 0);
    while home != 0 {
        rank |= u64::from(number >> home.trailing_zeros() & 1 == 1) << place;
        home &= home - 1;
        place += 1;
    }
    rank
}

#[cfg(test)]
mod tests {
    use super::*;

    fn readings(matrix: &DigitMatrix, digits: &[u32]) -> Vec<i64> {
        let weigh = |query| matrix.row(query).zip(digits).map(|(a, &x)| i64::from(a) * i64::from(x)).sum();
        (0..matrix.queries()).map(weigh).collect()
    }

    #[test]
    fn every_small_vector_decodes() {
        for entries in [Entries::Binary, Entries::Signed] {
            for radices in (0..12).map(|count| vec![2; count]).chain([vec![3, 2, 7, 2, 2, 4, 3]]) {
                let matrix = DigitMatrix::pack(&radices, entries);
                for mut code in 0..radices.iter().product::<u32>() {
                    let next_digit = |&radix: &u32| {
                        let digit = code % radix;
                        code /= radix;
                        digit
                    };
                    let digits: Vec<u32> = radices.iter().map(next_digit).collect();
                    assert_eq!(matrix.decode(&readings(&matrix, &digits)), Some(digits));
                }
            }
        }
    }

    #[test]
    fn full_matrices_carry_what_the_docs_say() {
        for (entries, count, queries) in
            [(Entries::Binary, 32, 15), (Entries::Binary, 1024, 255), (Entries::Signed, 1280, 256)]
        {
            let matrix = DigitMatrix::pack(&vec![2; count], entries);
            assert_eq!(matrix.queries(), queries);
            let digits: Vec<u32> = (0..count).map(|at| (at * at / 7 % 2) as u32).collect();
            assert_eq!(matrix.decode(&readings(&matrix, &digits)), Some(digits));
        }
    }

    #[test]
    fn impossible_readings_are_refused() {
        let matrix = DigitMatrix::pack(&[2; 4], Entries::Binary);
        assert_eq!(matrix.decode(&[0, 0, i64::MAX]), None);
        assert_eq!(matrix.decode(&[-1, 0, 0]), None);
        assert_eq!(matrix.decode(&[0]), None);
    }
}
