//! Keeping the best few of a list.

use std::cmp::Ordering;

use revisions::Rules;

/// Keeps the `most` first items under `order`, which must have no ties, and returns the first that it drops.
///
/// `select_nth_unstable` promises no order among those that it keeps, and sums over them depend on it in the last bit.
/// So under [`Rules::sorts_selections`] it only finds the cut, and they stay sorted as they came.
pub fn keep_best<T: Copy>(items: &mut Vec<T>, most: usize, order: impl Fn(&T, &T) -> Ordering, rules: &Rules) -> T {
    if rules.sorts_selections {
        let cut = *items.clone().select_nth_unstable_by(most, &order).1;
        items.retain(|item| order(item, &cut).is_lt());
        return cut;
    }
    let cut = *items.select_nth_unstable_by(most, order).1;
    items.truncate(most);
    cut
}

#[cfg(test)]
mod tests {
    use revisions::Revision;

    use super::*;

    #[test]
    fn the_best_stay_in_their_order() {
        let all = (0..1000).map(|at| at * 389 % 1000);
        let mut items: Vec<i32> = all.clone().collect();
        assert_eq!(keep_best(&mut items, 300, i32::cmp, &Revision::LATEST.rules()), 300);
        assert_eq!(items, Vec::from_iter(all.filter(|&item| item < 300)));
    }
}
