//! The best model of a black box that a budget of queries buys, and how good it is.
//!
//! The black box may be any function of a set of `n` items: a neural model with some words masked, or a protein with
//! some mutations. It need not be sparse, and its readings may be noisy. A [`Fit`] holds a predictor, its R² with an
//! interval, Shapley values with standard errors, and the strongest effects.
//!
//! # Examples
//! ```
//! let mut scale = oracle::from_fn(|ids| {
//!     let dose: f64 = ids.iter().map(|&id| 1.0 / (1 + id) as f64).sum();
//!     dose / (1.0 + dose)
//! });
//! let fit = fit::fit(12, &mut scale, &fit::Options::new().max_queries(128))?;
//! assert_eq!((fit.status, fit.account.queries), (fit::Status::Fitted, 128));
//! assert!(fit.r2_interval[0] > 0.9);
//! assert_eq!(fit.effects[0].ids, [0]);
//! # Ok::<(), fit::Error>(())
//! ```

mod accuracy;
mod blend;
mod conclude;
mod curve;
mod dense;
mod design;
mod exact;
mod explain;
mod mask;
mod model;
mod options;
mod parallel;
mod process;
mod readings;
mod result;
mod rounds;
mod rules;
mod sample;

use oracle::{Account, Meter, Oracle, Set};

pub use model::Model;
pub use options::{MAX_ITEMS, Options, max_readings};
pub use result::{CurvePoint, Effect, Error, Exact, Fit, HeldOut, ShapleyValue, Status, Term};

/// Fits the black box `oracle` on `n` items. See the [crate] example.
///
/// The fit is [verified](Status::Verified) if the budget covers all 2ⁿ sets, or if few terms explain the readings
/// exactly and pass a closing check. The same seed gives the same queries and the same result on every platform.
///
/// # Cost
/// At most [`Options::max_queries`] queries, in 5 rounds for 1,024 and at most 8 for any budget, plus one for each
/// closing check. A target R² adds two rounds for each doubling. Time grows with the cube of the queries up to 8,192,
/// and then in proportion.
///
/// # Errors
/// [`Error::Invalid`] before the first query if an option is out of range, or the size passes [`MAX_ITEMS`] or
/// [`max_readings`]; [`Error::Oracle`] if a query fails; [`Error::Cancelled`].
pub fn fit(n: usize, oracle: &mut dyn Oracle, options: &Options) -> Result<Fit, Error> {
    options.validate(n)?;
    rounds::Rounds::new(n, Meter::new(oracle, Some(options.max_queries)), options)?.run()
}

/// Fits readings that the caller already has. Sets may be repeated or missing, and their order makes no difference.
///
/// The fit is verified only if every set has a reading and no two readings of one set disagree. Of the options, the
/// seed, the known readings and the cancel switch apply.
///
/// # Errors
/// [`Error::Invalid`] if a set holds an id that is not below `n`, a reading is not finite, there are fewer than 4
/// different sets, or the size passes [`MAX_ITEMS`] or [`max_readings`]; [`Error::Cancelled`].
///
/// # Examples
/// ```
/// use oracle::Set;
///
/// let readings = [(vec![], 1.0), (vec![0], 3.0), (vec![1], 1.0), (vec![0, 1], 5.0)];
/// let readings = readings.map(|(ids, reading)| (Set::from_ids(2, ids), reading));
/// let fit = fit::from_readings(2, &readings, &fit::Options::new())?;
/// assert_eq!((fit.shapley[0].value, fit.shapley[1].value), (3.0, 1.0));
/// # Ok::<(), fit::Error>(())
/// ```
pub fn from_readings(n: usize, readings: &[(Set, f64)], options: &Options) -> Result<Fit, Error> {
    options.validate(n)?;
    let readings = readings::Readings::given(n, &[readings, &options.known].concat(), options.seed)?;
    conclude::check_size(n, readings.rows.len() as u64)?;
    let (account, cancel) = (Account::default(), options.cancel.clone().unwrap_or_default());
    conclude::Conclusion { readings: &readings, options, account: &account, cancel: &cancel }.best()
}
