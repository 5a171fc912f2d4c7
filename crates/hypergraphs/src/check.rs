//! The closing check: the only way to a verified result.
//!
//! Take the difference between the oracle and the result, and a term of it, of weight `c` and order `d`, that lies in no
//! other. Wherever the other ids are, the `2^d` ways to place its ids give differences whose alternating sum is `c`.
//! So a fair random set shows at least `c/2^d` with a chance of at least `2^-d`.

use evidence::Halt;
use rand::Rng;

use crate::Options;
use crate::ledger::{Ledger, Reading};
use crate::model::Model;
use crate::subset::Subset;

const PHASE: &str = "check";
/// Fair sets that a result must explain beside the fresh ones. Searches use them too, so they cost less than they seem.
const FAIR_SETS: usize = 40;
/// Large sets show terms in many ids, which fair sets seldom hold. Each density is in 64ths.
const LARGE_SETS: [(u32, usize); 3] = [(48, 6), (56, 12), (60, 6)];
/// Terms just under the searches' floor add up, so the check allows this many floors.
const FLOORS_ALLOWED: f64 = 16.0;
/// After a failure, the next check starts with so few sets that it fails cheaply.
const FIRST_STAGE: usize = 16;

/// What a check that was passed vouches for.
pub(crate) struct Verdict {
    pub order: u32,
    pub unchecked_share: f64,
    /// The largest difference seen, which the resolution is a multiple of.
    pub worst: f64,
    /// That multiple.
    pub leverage: f64,
}

pub(crate) struct Check {
    order: u32,
    risk: f64,
    attempts: u32,
    fair: Vec<Subset>,
    large: Vec<Subset>,
}

impl Check {
    pub fn new(ledger: &mut Ledger, options: &Options) -> Self {
        let fair = (0..FAIR_SETS).map(|_| ledger.fair_set()).collect();
        let densities = LARGE_SETS.iter().flat_map(|&(density, count)| std::iter::repeat_n(density, count));
        let large = densities.map(|density| Subset::dealt(ledger.n, ledger.rng.next_u64(), (1 << density) - 1));
        Self { order: options.check_order, risk: options.risk, attempts: 0, fair, large: large.collect() }
    }

    /// The fair sets that are not fresh.
    pub fn fair_readings(&self, ledger: &mut Ledger) -> Result<Vec<Reading>, Halt> {
        ledger.readings("sample", self.fair.clone())
    }

    /// The large sets and the whole one.
    pub fn large_readings(&self, ledger: &mut Ledger) -> Result<Vec<Reading>, Halt> {
        ledger.readings("sample", self.large.iter().cloned().chain([Subset::full(ledger.n)]).collect())
    }

    /// Compares fresh readings with `model`, and returns those that disagree if there are any.
    ///
    /// Attempt `k` spends `risk/(k(k+1))`, so all attempts together stay within the risk.
    pub fn run(&mut self, ledger: &mut Ledger, model: &Model) -> Result<Result<Verdict, Vec<Reading>>, Halt> {
        self.attempts += 1;
        let (n, attempt) = (ledger.n, f64::from(self.attempts));
        let log_risk = libm::log(self.risk) - libm::log(attempt * (attempt + 1.0));
        let order = self.order.min(n.min(64) as u32);
        let size = (log_risk / libm::log1p(-libm::exp2(-f64::from(self.order)))).ceil() as usize;
        let exhaustive = n <= size.ilog2() as usize;
        let count = if exhaustive { 1 << n } else { size };
        let mut worst = 0.0f64;
        let mut asked = 0;
        while asked < count {
            let stage = if self.attempts > 1 && asked == 0 { FIRST_STAGE } else { 4096 };
            let stage = asked..count.min(asked + stage);
            asked = stage.end;
            let numbered = |bits: usize| Subset::from_ids((0..n).filter(|id| bits >> id & 1 == 1));
            let sets: Vec<_> = stage.map(|at| if exhaustive { numbered(at) } else { ledger.fair_set() }).collect();
            let values = ledger.ask_past_limit(PHASE, &sets)?;
            let mut witnesses = Vec::new();
            for (set, value) in sets.into_iter().zip(values) {
                ledger.poll()?;
                let (rest, margin) = (ledger.net(value) - model.sum(&set), ledger.margin());
                worst = worst.max(rest.value.abs());
                if rest.value.abs() > ledger.margin_of_rest(rest) + FLOORS_ALLOWED * margin.floor {
                    witnesses.push(Reading { set, value });
                }
            }
            if !witnesses.is_empty() {
                return Ok(Err(witnesses));
            }
        }
        let (checked, unchecked_share) =
            if exhaustive { (n as u32, 0.0) } else { (order, -libm::expm1(log_risk / size as f64)) };
        let leverage = libm::exp2(f64::from(checked));
        Ok(Ok(Verdict { order: checked.max(self.order), unchecked_share, worst, leverage }))
    }
}
