//! The likeliest assignments of the cells that one row brings in, listed without listing the unlikely ones.

use std::collections::BinaryHeap;
use std::sync::Arc;

use super::width::Width;
use crate::forecast::SharePrior;
use crate::stats::moments;

/// An assignment: an earlier one, with one more cell taking a share other than its likeliest.
#[derive(Clone, Copy, Default)]
pub struct Departure {
    pub parent: u32,
    pub cell: u16,
    pub share: i16,
}

struct Extension {
    chance: f64,
    sum: i32,
    departure: Departure,
}

/// Assignments by their part of the row's sum.
pub struct Extensions {
    pub likeliest: Vec<i16>,
    /// An extension is a place in this list. The first gives every cell its likeliest share.
    pub departures: Vec<Departure>,
    pub least_sum: i32,
    /// For each sum from `least_sum` up: its extensions with their chances, likeliest first, and their mass.
    pub by_sum: Vec<(Vec<(f64, u32)>, f64)>,
    /// The chance of the assignments that were not listed.
    pub omitted: f64,
    pub mean: f64,
    pub variance: f64,
}

impl Extensions {
    pub fn new(priors: &[Arc<SharePrior>], signs: &[i16], width: Width) -> Self {
        let likeliest: Vec<i16> = priors.iter().map(|prior| prior.options[0].0).collect();
        let (all, omitted) = listed(priors, signs, &likeliest, width);
        let sum = all[0].sum;
        let (least_sum, most_sum) =
            all.iter().fold((sum, sum), |(least, most), one| (least.min(one.sum), most.max(one.sum)));
        let mut by_sum = vec![(Vec::new(), 0.0); (most_sum - least_sum + 1) as usize];
        for (at, extension) in all.iter().enumerate() {
            let (members, mass) = &mut by_sum[(extension.sum - least_sum) as usize];
            members.push((extension.chance, at as u32));
            *mass += extension.chance;
        }
        let (mean, variance) = moments(all.iter().map(|extension| (f64::from(extension.sum), extension.chance)));
        let departures = all.iter().map(|extension| extension.departure).collect();
        Self { likeliest, departures, least_sum, by_sum, omitted: omitted.max(0.0), mean, variance }
    }

    /// The extensions with this sum, and their mass.
    pub fn giving(&self, sum: i32) -> (&[(f64, u32)], f64) {
        self.by_sum
            .get(sum.wrapping_sub(self.least_sum) as usize)
            .map_or((&[], 0.0), |(members, mass)| (members, *mass))
    }

    /// Appends an extension's shares.
    pub fn write(&self, mut extension: u32, shares: &mut Vec<i16>) {
        let start = shares.len();
        shares.extend_from_slice(&self.likeliest);
        while extension != 0 {
            let Departure { parent, cell, share } = self.departures[extension as usize];
            shares[start + usize::from(cell)] = share;
            extension = parent;
        }
    }
}

/// The extensions, likeliest first, until they fill the width or leave out little; and the chance left out.
fn listed(priors: &[Arc<SharePrior>], signs: &[i16], likeliest: &[i16], width: Width) -> (Vec<Extension>, f64) {
    let sum = likeliest.iter().zip(signs).map(|(&share, &sign)| i32::from(share) * i32::from(sign)).sum();
    let chance = priors.iter().map(|prior| prior.options[0].1).product();
    let mut all = vec![Extension { chance, sum, departure: Departure::default() }];
    let mut omitted = 1.0 - chance;

    // Cells depart in the order of their best odds, so each assignment comes up once, after all likelier ones.
    let odds = |cell: usize, option: usize| Some(priors[cell].options.get(option)?.1 / priors[cell].options[0].1);
    let mut ranked: Vec<usize> = (0..priors.len()).filter(|&cell| odds(cell, 1).is_some()).collect();
    ranked.sort_by(|&a, &b| odds(b, 1).unwrap_or(0.0).total_cmp(&odds(a, 1).unwrap_or(0.0)));
    let candidate = |all: &[Extension], parent: u32, rank: u16, option: u16| {
        let chance = all[parent as usize].chance * odds(*ranked.get(usize::from(rank))?, option.into())?;
        Some((chance.to_bits(), parent, rank, option))
    };
    let mut frontier = BinaryHeap::from_iter(candidate(&all, 0, 0, 1));
    while omitted > width.loss / 2.0 && all.len() < width.most {
        let Some((bits, parent, rank, option)) = frontier.pop() else { break };
        let (chance, cell) = (f64::from_bits(bits), ranked[usize::from(rank)]);
        let share = priors[cell].options[usize::from(option)].0;
        let sum = all[parent as usize].sum + i32::from(signs[cell]) * i32::from(share - likeliest[cell]);
        all.push(Extension { chance, sum, departure: Departure { parent, cell: cell as u16, share } });
        omitted -= chance;
        let one_cell_more = candidate(&all, all.len() as u32 - 1, rank + 1, 1);
        let next_share = candidate(&all, parent, rank, option + 1);
        let next_cell_instead = candidate(&all, parent, rank + 1, 1).filter(|_| option == 1);
        [one_cell_more, next_share, next_cell_instead].into_iter().flatten().for_each(|next| frontier.push(next));
    }
    (all, omitted)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::prior;

    #[test]
    fn each_assignment_comes_once_under_its_sum_and_the_likeliest_first() {
        let priors = [prior(&[(0, 6.0), (1, 3.0), (2, 1.0)]), prior(&[(5, 4.0), (0, 1.0)]), prior(&[(7, 1.0)])];
        let extensions = Extensions::new(&priors, &[1, -1, 0], Width { most: 100, loss: 1e-9 });
        let listed = |sum| {
            let mut shares = Vec::new();
            extensions.giving(sum).0.iter().for_each(|&(_, extension)| extensions.write(extension, &mut shares));
            (shares, (100.0 * extensions.giving(sum).1).round())
        };
        assert_eq!([-4, -1, 2].map(listed), [(vec![1, 5, 7], 24.0), (vec![], 0.0), (vec![2, 0, 7], 2.0)]);
        assert_eq!(extensions.departures.len(), 6);
        let best_two = Extensions::new(&priors, &[1, -1, 0], Width { most: 2, loss: 1e-9 });
        assert!((best_two.omitted - (1.0 - 0.48 - 0.24)).abs() < 1e-12);
    }
}
