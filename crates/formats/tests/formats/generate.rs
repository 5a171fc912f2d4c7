use std::collections::{BTreeSet, HashMap};

use formats::{Generator, Instance, Shape, Weights};

use crate::spelled;

fn shaped(shape: Shape, n: usize, m: usize) -> Instance {
    Generator::graph(n, m).with_shape(shape).generate().unwrap()
}

fn largest_degree(graph: &Instance) -> usize {
    let mut degrees = HashMap::new();
    for end in graph.entries().iter().flat_map(|&(u, v, _)| [u, v]) {
        *degrees.entry(end).or_insert(0) += 1;
    }
    degrees.into_values().max().unwrap()
}

#[test]
fn a_seed_always_gives_the_same_instance() {
    let graphs = Shape::ALL
        .iter()
        .zip(Weights::ALL)
        .map(|(&shape, &weights)| Generator::graph(9, 4).with_shape(shape).with_weights(weights));
    let generators = graphs.chain([Generator::coins(1000, 3), Generator::coins(1000, 3).with_seed(1)]);
    insta::assert_snapshot!(
        generators.map(|generator| spelled(&generator.generate().unwrap()) + "\n").collect::<String>()
    );
}

#[test]
fn every_small_size_is_filled_or_refused() {
    for n in 0..12usize {
        let width = (1..).find(|width| width * width >= n).unwrap();
        let neighbours = |u: usize, v: usize| v == u + width || v == u + 1 && !v.is_multiple_of(width);
        for &shape in Shape::ALL {
            let pairs = (0..n).flat_map(|u| (u + 1..n).map(move |v| (u, v)));
            let room: BTreeSet<_> = pairs.filter(|&(u, v)| shape != Shape::Grid || neighbours(u, v)).collect();
            for m in 0..=room.len() {
                let graph = shaped(shape, n, m);
                assert_eq!(graph.entries().iter().filter(|&&(u, v, _)| room.contains(&(u, v))).count(), m);
            }
            assert!(Generator::graph(n, room.len() + 1).with_shape(shape).generate().is_err());
        }
        assert_eq!(Generator::coins(n, n).generate().unwrap().entries().len(), n);
        assert!(Generator::coins(n, n + 1).generate().is_err());
    }
}

#[test]
fn weights_are_of_their_kind() {
    let drawn = |weights| {
        let coins = Generator::coins(1_000_000_000, 2000).with_weights(weights).generate().unwrap();
        coins.entries().iter().map(|coin| coin.2).collect::<Vec<_>>()
    };
    let values =
        |weights| drawn(weights).iter().map(|weight| weight.to_string().parse().unwrap()).collect::<BTreeSet<i32>>();
    assert_eq!(values(Weights::Unit), [1].into());
    assert_eq!(values(Weights::Pm1), [-1, 1].into());
    assert_eq!(values(Weights::Int10), (-10..=10).filter(|&weight| weight != 0).collect());
    let real = drawn(Weights::Real);
    assert!(real.iter().all(|weight| (1.0..=4.0).contains(&weight.abs())));
    assert!(real.iter().any(|&weight| weight < -3.9) && real.iter().any(|&weight| weight > 3.9));
}

#[test]
fn shapes_have_their_degrees() {
    let largest = |shape| largest_degree(&shaped(shape, 1_000_000, 10_000));
    assert_eq!(largest(Shape::Star), 10_000);
    assert!(largest(Shape::Random) < 6 && largest(Shape::Grid) <= 4);
    // The first rank draws n^(-1/3) of the 2m ends.
    assert!((150..250).contains(&largest(Shape::PowerLaw)));
}
