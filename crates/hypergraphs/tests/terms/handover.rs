//! Going on from the readings of a search that met a higher order.

use hypergraphs::Options;

use crate::hidden::{Hidden, Weights};
use crate::spy::Spy;

#[test]
fn no_known_set_is_asked_again() {
    let mut hidden = Hidden::random(80, 40, 2..=2, Weights::Real, 1);
    hidden.terms.insert(vec![3, 30, 70], 2.0);
    let mut first = Spy::new(hidden.oracle());
    assert!(!graphs::find(hidden.n, &mut first, &graphs::Options::new()).unwrap().status.is_verified());
    let mut second = Spy::new(hidden.oracle());
    let found = hypergraphs::find(hidden.n, &mut second, &Options::new().known(first.readings.clone())).unwrap();
    assert!(hidden.is_verified_in(&found, 1e-8));
    let known = first.sets();
    assert!(second.sets().iter().all(|set| !known.contains(set)));
}
