//! The predictor that a fit ends with.

mod stored;

use oracle::Set;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::mask::Mask;
use crate::process::{Kernel, Warp};
use crate::rules::{self, Rule};

/// Predicts the reading of any set.
///
/// It is stored with serde, in a form that carries a version. Reading checks it, so a damaged model is an error.
///
/// # Examples
/// ```
/// use oracle::Set;
///
/// let mut scale = oracle::from_fn(|ids| (ids.len() as f64).sqrt());
/// let model = fit::fit(4, &mut scale, &fit::Options::new())?.model;
/// assert_eq!(model.predict(&Set::full(4))?, 2.0);
/// # Ok::<(), fit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "stored::Stored", into = "stored::Stored")]
pub struct Model {
    pub(crate) n: usize,
    /// A prediction is `centre + scale · (rules + process)`.
    pub(crate) centre: f64,
    pub(crate) scale: f64,
    pub(crate) rules: Vec<(Rule, f64)>,
    /// The sets that were read, ascending, and the prediction for each.
    pub(crate) sets: Vec<Mask>,
    pub(crate) readings: Vec<f64>,
    pub(crate) process: Option<Process>,
}

/// Two sums of the kernel over the sets that were read. One counts as it is, and one through the warp.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Process {
    pub kernel: Kernel,
    pub direct: Vec<f64>,
    pub latent: Vec<f64>,
    pub latent_mean: f64,
    pub warp: Warp,
}

impl Model {
    pub(crate) fn of_rules(n: usize, rules: Vec<(Rule, f64)>) -> Self {
        Self { n, centre: 0.0, scale: 1.0, rules, sets: Vec::new(), readings: Vec::new(), process: None }
    }

    /// The number of items.
    pub fn items(&self) -> usize {
        self.n
    }

    /// The expected reading of `set`. For a set that was read, that is its reading, less any noise that was seen.
    ///
    /// # Cost
    /// One step for each rule, and `n/8` for each set that was read.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the set holds an id that is not an item, or the model's numbers overflow.
    pub fn predict(&self, set: &Set) -> Result<f64, Error> {
        let stranger = |id| Error::Invalid(format!("the set holds id {id}, but the model has {} items", self.n));
        let predicted = self.at(&Mask::from_set(self.n, set).map_err(stranger)?);
        if predicted.is_finite() {
            Ok(predicted)
        } else {
            Err(Error::Invalid("the model is damaged: its prediction is not a finite number".to_owned()))
        }
    }

    pub(crate) fn at(&self, set: &Mask) -> f64 {
        self.sets.binary_search(set).map_or_else(|_| self.unread(set), |at| self.readings[at])
    }

    /// The prediction that `set` would get if it had not been read.
    pub(crate) fn unread(&self, set: &Mask) -> f64 {
        let smooth = self.process.as_ref().map_or(0.0, |process| {
            let (direct, latent) = process.sums(&self.sets, set);
            direct + process.warped(latent)
        });
        self.centre + self.scale * (rules::total(&self.rules, set) + smooth)
    }
}

impl Process {
    /// The direct and the latent sum at `set`.
    pub fn sums(&self, read: &[Mask], set: &Mask) -> (f64, f64) {
        let (mut direct, mut latent) = (0.0, 0.0);
        for (other, weights) in read.iter().zip(self.direct.iter().zip(&self.latent)) {
            let correlation = self.kernel.correlation(set, other);
            direct += weights.0 * correlation;
            latent += weights.1 * correlation;
        }
        let amplitude = self.kernel.amplitude(set);
        (amplitude * direct, amplitude * latent)
    }

    /// What a latent sum adds to a prediction.
    pub fn warped(&self, latent: f64) -> f64 {
        self.warp.expected(self.latent_mean + latent)
    }
}
