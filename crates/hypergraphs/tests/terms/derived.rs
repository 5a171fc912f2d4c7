//! Spins and Shapley values, against their definitions.

use hypergraphs::Term;

use crate::hidden::Hidden;

const N: usize = 7;

fn function() -> (Vec<Term>, impl Fn(usize) -> f64) {
    let hidden = Hidden::ensemble(N, 12, 4, 3);
    let terms: Vec<Term> =
        hidden.terms.into_iter().filter(|term| !term.0.is_empty()).map(|(ids, w)| Term::new(ids, w, 0.0)).collect();
    let inside = |set: usize, term: &Term| term.ids.iter().all(|id| set >> id & 1 == 1);
    (terms.clone(), move |set| terms.iter().filter(|term| inside(set, term)).map(|term| term.weight).sum())
}

#[test]
fn spins_give_the_same_function() {
    let (terms, value) = function();
    let spin = hypergraphs::to_spin(2.0, &terms).unwrap();
    for set in 0..1 << N {
        let sign = |term: &Term| term.ids.iter().map(|id| if set >> id & 1 == 1 { 1.0 } else { -1.0 }).product::<f64>();
        let sum: f64 = spin.terms.iter().map(|term| term.weight * sign(term)).sum();
        assert!((spin.offset + sum - 2.0 - value(set)).abs() < 1e-12);
    }
}

#[test]
fn a_wide_bound_drops_no_coefficient() {
    let terms = [Term::new([0], -0.5, 0.2), Term::new([1], -0.75, 0.2), Term::new([0, 1], 1.5, 0.2)];
    let spin = hypergraphs::to_spin(0.0, &terms).unwrap();
    let found: Vec<_> = spin.terms.iter().map(|term| (&term.ids[..], term.weight)).collect();
    assert_eq!(found, [(&[0][..], 0.125), (&[0, 1], 0.375)]);
}

#[test]
fn a_long_term_is_not_expanded() {
    let refusal = hypergraphs::to_spin(0.0, &[Term::new(Vec::from_iter(0..30), 1.0, 0.0)]).unwrap_err();
    assert_eq!(refusal.order, 30);
}

#[test]
fn shapley_values_are_mean_marginal_gains() {
    let (terms, value) = function();
    let factorial = |k: usize| (1..=k).product::<usize>() as f64;
    let values = hypergraphs::shapley(&terms);
    assert!(values.len() > 3);
    for found in values {
        let gain = |set: usize| {
            let size = set.count_ones() as usize;
            factorial(size) * factorial(N - 1 - size) / factorial(N) * (value(set | 1 << found.id) - value(set))
        };
        let mean: f64 = (0..1 << N).filter(|set| set >> found.id & 1 == 0).map(gain).sum();
        assert!((mean - found.value).abs() < 1e-12);
    }
}
