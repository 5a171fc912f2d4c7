use formats::Weights;
use formats::terms::{Generator, Term, TermList};
use rstest::rstest;

use crate::{assert_has, spelled};

#[test]
fn a_seed_always_gives_the_same_list() {
    let list = Generator::new(100, 4, 3).with_weights(Weights::Int10).with_seed(1).generate().unwrap();
    assert_eq!(spelled(&list), "n=100: 15+83+87 1; 19+49+69 -1; 24+57+88 10; 64+80+89 -10");
}

#[rstest]
#[case(1_000_000_000_000, 500, 4)]
#[case(8, 70, 4)]
#[case(200, 1, 200)]
#[case(0, 0, 3)]
fn there_are_exactly_m_terms_of_the_order(#[case] n: usize, #[case] m: usize, #[case] order: usize) {
    let sets = |list: TermList| list.terms().iter().map(|term| term.positions().to_vec()).collect::<Vec<_>>();
    let real = Generator::new(n, m, order).generate().unwrap();
    assert_eq!((real.n(), real.terms().iter().map(Term::order).collect::<Vec<_>>()), (n, vec![order; m]));
    assert_eq!(sets(real), sets(Generator::new(n, m, order).with_weights(Weights::Unit).generate().unwrap()));
}

#[rstest]
#[case(8, 71, 4, "gives 70 sets")]
#[case(3, 1, 4, "gives 0 sets")]
#[case(3, 1, 0, "at least 1")]
#[case(1 << 30, 1, 1 << 29, "limit")]
fn impossible_sizes_are_refused(#[case] n: usize, #[case] m: usize, #[case] order: usize, #[case] part: &str) {
    assert_has(&Generator::new(n, m, order).generate().unwrap_err().to_string(), &[part]);
}
