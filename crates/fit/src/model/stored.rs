//! The stored form of a model, which every later release must read.

use serde::{Deserialize, Serialize};

use super::{Model, Process};
use crate::MAX_ITEMS;
use crate::mask::Mask;
use crate::process::{Kernel, Warp};
use crate::rules::Rule;

const VERSION: u32 = 1;

/// The items that must be in a set, those that must not, and the weight.
type StoredRule = (Vec<usize>, Vec<usize>, f64);

/// All but the version may be absent, so that a later version is refused as such.
#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    version: u32,
    items: Option<usize>,
    centre: Option<f64>,
    scale: Option<f64>,
    rules: Option<Vec<StoredRule>>,
    /// Hexadecimal digit `k`, from the left, holds items `4k` to `4k + 3`, the first in its lowest bit.
    sets: Option<Vec<String>>,
    readings: Option<Vec<f64>>,
    /// A list of none or one, so that a lost field is not taken for a model without a process.
    processes: Option<Vec<StoredProcess>>,
}

#[derive(Serialize, Deserialize)]
struct StoredProcess {
    keeps: Vec<f64>,
    growths: Vec<f64>,
    direct: Vec<f64>,
    latent: Vec<f64>,
    latent_mean: f64,
    warp: Warp,
}

impl From<Model> for Stored {
    fn from(Model { n, centre, scale, rules, sets, readings, process }: Model) -> Self {
        let process = process.map(|Process { kernel, direct, latent, latent_mean, warp }| StoredProcess {
            keeps: kernel.keeps,
            growths: kernel.growths,
            direct,
            latent,
            latent_mean,
            warp,
        });
        Self {
            version: VERSION,
            items: Some(n),
            centre: Some(centre),
            scale: Some(scale),
            rules: Some(rules.iter().map(|(rule, weight)| (rule.ids(true), rule.ids(false), *weight)).collect()),
            sets: Some(sets.iter().map(|set| spell(n, set)).collect()),
            readings: Some(readings),
            processes: Some(process.into_iter().collect()),
        }
    }
}

impl TryFrom<Stored> for Model {
    type Error = String;

    fn try_from(stored: Stored) -> Result<Self, String> {
        if stored.version != VERSION {
            return Err(format!("the model has version {}, and this release reads version {VERSION}", stored.version));
        }
        stored.into_model().map_err(|fault| format!("the model is damaged: {fault}"))
    }
}

impl Stored {
    fn into_model(self) -> Result<Model, &'static str> {
        let n = self.items.filter(|&n| n <= MAX_ITEMS).ok_or("`items` is missing or too large")?;
        let (centre, scale) = self.centre.zip(self.scale).ok_or("`centre` or `scale` is missing")?;
        let rules = self.rules.ok_or("`rules` is missing")?.into_iter().map(|rule| read_rule(n, rule));
        let rules: Vec<(Rule, f64)> = rules.collect::<Result<_, _>>()?;
        let sets: Option<Vec<Mask>> =
            self.sets.ok_or("`sets` is missing")?.iter().map(|set| read_set(n, set)).collect();
        let sets = sets.ok_or("one of `sets` is not a set of the items")?;
        require(sets.is_sorted_by(|left, right| left < right), "`sets` is out of order")?;
        let readings = self.readings.filter(|all| all.len() == sets.len()).ok_or("`readings` does not match `sets`")?;
        require(are_finite(&readings) && are_finite(&[centre, scale]), "a number is not finite")?;
        let mut processes = self.processes.filter(|all| all.len() <= 1).ok_or("`processes` is missing or too long")?;
        let process = processes.pop().map(|process| process.into_process(n, sets.len())).transpose()?;
        Ok(Model { n, centre, scale, rules, sets, readings, process })
    }
}

impl StoredProcess {
    fn into_process(self, n: usize, sets: usize) -> Result<Process, &'static str> {
        let Self { keeps, growths, direct, latent, latent_mean, warp } = self;
        require(keeps.len() == n && growths.len() == n, "`keeps` or `growths` does not match `items`")?;
        require(keeps.iter().all(|keep| (0.0..=1.0).contains(keep)), "one of `keeps` is not between 0 and 1")?;
        require(direct.len() == sets && latent.len() == sets, "`direct` or `latent` does not match `sets`")?;
        let rises = warp.latent.is_sorted_by(|left, right| left < right);
        require(
            rises && warp.latent.len() >= 2 && warp.latent.len() == warp.values.len(),
            "`warp` is not a rising map",
        )?;
        let numbers: [&[f64]; 6] =
            [&growths, &direct, &latent, &warp.latent, &warp.values, &[latent_mean, warp.spread]];
        require(numbers.into_iter().all(are_finite), "a number is not finite")?;
        Ok(Process { kernel: Kernel::new(keeps, growths), direct, latent, latent_mean, warp })
    }
}

fn require(holds: bool, fault: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(fault) }
}

fn are_finite(numbers: &[f64]) -> bool {
    numbers.iter().all(|number| number.is_finite())
}

fn read_rule(n: usize, (inside, outside, weight): (Vec<usize>, Vec<usize>, f64)) -> Result<(Rule, f64), &'static str> {
    let mut literals: Vec<_> =
        inside.iter().map(|&id| (id, true)).chain(outside.iter().map(|&id| (id, false))).collect();
    literals.sort_unstable();
    let are_items = literals.iter().all(|&(id, _)| id < n) && literals.is_sorted_by(|left, right| left.0 < right.0);
    require(
        are_items && weight.is_finite(),
        "a rule repeats an id, names one that is no item, or has no finite weight",
    )?;
    Ok((Rule(literals), weight))
}

fn spell(n: usize, set: &Mask) -> String {
    let digit = |at: usize| char::from_digit((set.words()[at / 16] >> (at % 16 * 4) & 15) as u32, 16);
    (0..n.div_ceil(4)).filter_map(digit).collect()
}

fn read_set(n: usize, spelled: &str) -> Option<Mask> {
    let digits: Vec<u32> = spelled.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let ids: Vec<usize> = (0..4 * digits.len()).filter(|id| digits[id / 4] >> (id % 4) & 1 == 1).collect();
    (digits.len() == n.div_ceil(4) && ids.iter().all(|&id| id < n)).then(|| Mask::from_ids(n, ids))
}
