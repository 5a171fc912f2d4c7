//! The extensions that meet the needs of a beam, for equations with large coefficients.
//!
//! Few of the likeliest extensions would give any one sum. But the distribution of each tail of the sum tells which
//! shares can still lead to it, so those that do are listed without the others.

use std::sync::Arc;

use super::extensions::{Departure, Extensions};
use super::sum::SumPmf;
use super::width::Width;
use crate::forecast::SharePrior;
use crate::stats::moments;

/// A listing that leaves out too much is made again, down to a chance this many times smaller.
const DEEPENING: f64 = 8.0;

struct Lister<'a> {
    priors: &'a [Arc<SharePrior>],
    coefficients: &'a [i16],
    /// For each cell, the sum of it and the later ones; and last, the empty sum.
    tails: Vec<SumPmf>,
}

/// The likeliest extensions that meet the `needs`, each of which comes with its chance, until they fill the width or
/// leave out little. The masses are those of all extensions, listed or not.
pub fn extensions(
    priors: &[Arc<SharePrior>],
    coefficients: &[i16],
    needs: impl Iterator<Item = (i32, f64)> + Clone,
    width: Width,
) -> Extensions {
    let mut tails = vec![SumPmf::zero()];
    for (prior, &coefficient) in priors.iter().zip(coefficients).rev() {
        tails.push(tails[tails.len() - 1].plus(&prior.options, coefficient));
    }
    tails.reverse();
    let lister = Lister { priors, coefficients, tails };
    let whole = &lister.tails[0];
    // For each sum, the chance of the likeliest assignment that needs it, and of all that do.
    let mut wanted = vec![(0.0f64, 0.0); whole.chances.len()];
    for (need, chance) in needs.clone() {
        if let Some((best, all)) = wanted.get_mut(whole.place(need)) {
            (*best, *all) = (best.max(chance), *all + chance);
        }
    }
    let fit: f64 = wanted.iter().zip(&whole.chances).map(|((_, all), mass)| all * mass).sum();
    let mut least = fit / width.most as f64;
    let (departures, by_sum) = loop {
        least /= DEEPENING;
        let mut departures = vec![Departure::default()];
        let list =
            |(sum, &(best, _)): (i32, &(f64, f64))| (lister.giving(sum, least / best, &mut departures), whole.at(sum));
        let by_sum: Vec<(Vec<(f64, u32)>, f64)> = (whole.least..).zip(&wanted).map(list).collect();
        let listed = by_sum
            .iter()
            .zip(&wanted)
            .flat_map(|((members, _), (_, all))| members.iter().map(move |member| member.0 * all));
        let kept: f64 = listed.sum();
        let pairs = |(need, chance): (i32, f64)| {
            by_sum
                .get(whole.place(need))
                .map_or(0, |(members, _)| members.partition_point(|member| member.0 * chance > least))
        };
        let count: usize = needs.clone().map(pairs).sum();
        if kept >= fit * (1.0 - width.loss / 2.0)
            || count >= width.most
            || least <= fit * width.loss / width.most as f64
        {
            break (departures, by_sum);
        }
    };
    let (mean, variance) = moments((whole.least..).map(f64::from).zip(whole.chances.iter().copied()));
    let likeliest = priors.iter().map(|prior| prior.options[0].0).collect();
    Extensions { likeliest, departures, least_sum: whole.least, by_sum, omitted: 0.0, mean, variance }
}

impl Lister<'_> {
    /// The extensions that give `sum` and are likelier than `least`, likeliest first.
    fn giving(&self, sum: i32, least: f64, departures: &mut Vec<Departure>) -> Vec<(f64, u32)> {
        let mut complete = Vec::new();
        let mut open = Vec::from_iter((self.tails[0].at(sum) > least).then_some((0, sum, 1.0, 0)));
        while let Some((cell, left, chance, parent)) = open.pop() {
            let Some(prior) = self.priors.get(cell) else {
                complete.push((chance, parent));
                continue;
            };
            let options = prior.options.iter().map(|&(share, own)| (share, chance * own));
            for (rank, (share, chance)) in options.take_while(|&(_, chance)| chance > least).enumerate() {
                let left = left - i32::from(self.coefficients[cell]) * i32::from(share);
                if chance * self.tails[cell + 1].at(left) > least {
                    departures.extend((rank > 0).then_some(Departure { parent, cell: cell as u16, share }));
                    open.push((cell + 1, left, chance, if rank > 0 { departures.len() as u32 - 1 } else { parent }));
                }
            }
        }
        complete.sort_by(|a, b| b.0.total_cmp(&a.0));
        complete
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::prior;

    #[test]
    fn it_lists_what_the_plain_listing_does_for_the_sums_that_are_needed_and_nothing_else() {
        let priors =
            vec![prior(&[(0, 16.0), (1, 7.0), (-2, 1.0)]), prior(&[(5, 4.0), (0, 1.1)]), prior(&[(1, 1.0), (2, 0.3)])];
        let (coefficients, width) = ([5, -1, 10], Width { most: 100, loss: 1e-9 });
        let all = Extensions::new(&priors, &coefficients, width);
        let met = extensions(&priors, &coefficients, [(10, 0.5), (15, 0.4), (1000, 0.1)].into_iter(), width);
        let shares = |extensions: &Extensions, sum| {
            let mut shares = Vec::new();
            extensions.giving(sum).0.iter().for_each(|&(_, extension)| extensions.write(extension, &mut shares));
            shares
        };
        for sum in [10, 15] {
            assert!(shares(&all, sum).len() > 3 && shares(&met, sum) == shares(&all, sum));
        }
        assert!(shares(&met, 5).is_empty() && (met.giving(5).1 - all.giving(5).1).abs() < 1e-12);
    }
}
