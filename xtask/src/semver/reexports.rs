//! The released paths that cargo-semver-checks cannot follow, since they lead into another crate.
//!
//! The compiler checks them instead. Nothing here runs, and all of it compiles against the release.

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};

use coins::oracle::{Account, OracleError};
use coins::{Cause, Error, Outcome, Status};

/// The types that have left their crate, which the tool reports as missing. Each has its whole interface below.
pub const MOVED: [&str; 4] = ["struct coins::Outcome", "enum coins::Status", "enum coins::Cause", "enum coins::Error"];

const fn is_plain_data<T: Clone + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
const fn is_displayed<T: Display>() {}
const fn is_error<T: std::error::Error + Send + Sync + Unpin + 'static>() {}

/// A type with no trait but the automatic ones.
enum Bare {}

const _: () = {
    // An item of the caller's own needs no more traits than the outcome is to have.
    #[derive(Clone, Debug, PartialEq)]
    struct Item;
    is_plain_data::<Outcome<Item>>();
    is_plain_data::<Status>();
    is_plain_data::<Cause>();
    is_displayed::<Status>();
    is_displayed::<Cause>();
    is_error::<Error>();
};

const _: fn(Outcome<Bare>) = |Outcome { items, offset, status, resolution, account, .. }| {
    let _: (Vec<Bare>, f64, Status, Option<f64>, Account) = (items, offset, status, resolution, account);
};

const _: fn(&Status) -> bool = Status::is_verified;
const _: [Status; 2] = [Status::Verified, Status::OutOfBudget];
const _: fn(Cause) -> Status = Status::Unverified;

const _: [Cause; 3] = [Cause::NotAdditive, Cause::NotPairwise, Cause::CheckFailed];
const _: fn(String) -> Cause = Cause::Hypothesis;
const _: fn(Cause) -> Option<f64> = |cause| match cause {
    Cause::Unrepeatable { spread: size, .. } | Cause::Drowned { noise: size, .. } => Some(size),
    _ => None,
};

const _: fn(String) -> Error = Error::Invalid;
const _: fn(Error) -> Option<(OracleError, Account)> = |error| match error {
    Error::Oracle { source, account, .. } => Some((source, account)),
    _ => None,
};

// `graphs` offers the same types as `coins`.
const _: fn(graphs::Outcome<Bare>) -> Outcome<Bare> = |same| same;
const _: fn(graphs::Status) -> Status = |same| same;
const _: fn(graphs::Cause) -> Cause = |same| same;
const _: fn(graphs::Error) -> Error = |same| same;
const _: fn(graphs::Hypotheses) -> coins::Hypotheses = |same| same;
const _: fn(graphs::Method) -> coins::Method = |same| same;
const _: fn(graphs::Options) -> coins::Options = |same| same;
const _: fn(graphs::oracle::Account) -> Account = |same| same;
