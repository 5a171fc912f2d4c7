//! The search for terms, through its public interface.

mod costs;
mod derived;
mod exactness;
mod handover;
mod hidden;
mod honesty;
mod limits;
mod precision;
mod spy;

use hidden::Hidden;
use hypergraphs::{Found, Options};

/// Runs a search that must end verified with exactly the hidden terms.
#[track_caller]
fn recover(hidden: &Hidden, options: &Options) -> Found {
    let found = hypergraphs::find(hidden.n, hidden.oracle(), options).unwrap();
    let (status, wrong) = (&found.outcome.status, hidden.wrong_order(&found, 1e-8));
    assert!(status.is_verified() && wrong.is_none(), "seed {}: {status}, wrong in order {wrong:?}", options.seed);
    found
}
