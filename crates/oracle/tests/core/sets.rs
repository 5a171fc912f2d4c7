use oracle::{Order, Set};
use rstest::rstest;

fn ids(order: &Order) -> Vec<usize> {
    (0..order.universe()).map(|position| order.id_at(position)).collect()
}

#[test]
fn a_shuffle_is_a_permutation_with_its_inverse() {
    for n in 0..130 {
        let order = Order::natural(n).shuffled(n as u64).shuffled_within([1..5, 3..9, 40..999], 7);
        assert!(ids(&order).iter().enumerate().all(|(position, &id)| id < n && order.position_of(id) == position));
    }
}

#[rstest]
fn huge_orders_are_inverted(#[values(1_000_000_000_000, usize::MAX)] n: usize) {
    let order = Order::natural(n).shuffled(1);
    for position in [0, 1, n / 2, n - 1] {
        assert_ne!(order.id_at(position), position);
        assert_eq!(order.position_of(order.id_at(position)), position);
    }
}

#[test]
fn a_shuffle_stays_inside_its_blocks() {
    let shuffled = ids(&Order::natural(60).shuffled_within([10..30, 30..50], 3));
    for (position, &id) in shuffled.iter().enumerate() {
        let inside = (10..50).contains(&position);
        assert!(if inside { (10..50).contains(&id) && (id < 30) == (position < 30) } else { id == position });
    }
    assert!(!shuffled[10..30].is_sorted() && !shuffled[30..50].is_sorted());
}

#[test]
fn seeds_send_a_position_everywhere_about_equally() {
    let mut counts = [0; 7];
    (0..7000).for_each(|seed| counts[Order::natural(7).shuffled(seed).id_at(2)] += 1);
    assert!(counts.iter().all(|count| (850..1150).contains(count)), "{counts:?}");
}

#[test]
fn repeats_and_strangers_are_dropped() {
    assert_eq!(Set::from_ids(5, [4, 1, 4, 5, usize::MAX]).to_vec(), [1, 4]);
    assert!(Set::full(0).is_empty() && Set::empty(9).is_empty());
    assert_eq!(Set::full(usize::MAX).len(), usize::MAX);
}

#[test]
fn every_view_of_a_set_agrees() {
    for seed in 0..50 {
        let order = Order::natural(40).shuffled(seed);
        let whole = Set::from_positions(&order, [30..99, 2..6, 4..11, 20..20]);
        assert_eq!(whole.len(), 19);
        for set in [whole.clone(), whole.sampled(seed)] {
            let members: Vec<usize> = (0..50).filter(|&id| set.contains(id)).collect();
            assert_eq!((set.len(), set.iter().count(), set.to_vec()), (members.len(), members.len(), members));
        }
    }
}

#[test]
fn disjoint_tickets_partition_a_set() {
    let [some, rest] = [0xFFFF, !0xFFFF].map(|tickets| Set::full(4000).dealt(5, tickets));
    assert!((0..4000).all(|id| some.contains(id) != rest.contains(id)));
    assert!((900..1100).contains(&some.len()));
}

/// The closing check's risk rests on this.
#[test]
fn sampling_keeps_ids_independently() {
    let mut counts = [0; 8];
    for set in (0..8000).map(|seed| Set::full(100).sampled(seed)) {
        counts[[0, 1, 64].iter().fold(0, |bits, &id| 2 * bits + usize::from(set.contains(id)))] += 1;
    }
    assert!(counts.iter().all(|count| (880..1120).contains(count)), "{counts:?}");
}
