//! Independent pieces of work, side by side.

use std::sync::Mutex;

use oracle::{Cancel, Cancelled};

/// Applies `work` to each item, on at most so many threads, and returns the results in the order of the items. So the
/// result is the same on any number of threads.
///
/// # Errors
/// [`Cancelled`] once `cancel` is used; no further item is begun then.
///
/// # Examples
/// ```
/// let squares = descent::map_in_parallel(1..=4, 2, &descent::Cancel::new(), |side| side * side);
/// assert_eq!(squares.ok(), Some(vec![1, 4, 9, 16]));
/// ```
pub fn map_in_parallel<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    most_threads: usize,
    cancel: &Cancel,
    work: impl Fn(T) -> R + Sync,
) -> Result<Vec<R>, Cancelled> {
    let mut slots: Vec<(Option<T>, Option<R>)> = items.into_iter().map(|item| (Some(item), None)).collect();
    let threads = match most_threads.min(slots.len()) {
        0 | 1 => 1,
        most => std::thread::available_parallelism().map_or(1, usize::from).min(most),
    };
    let queue = Mutex::new(slots.iter_mut());
    let next = || queue.lock().ok().filter(|_| !cancel.is_cancelled())?.next();
    let drain = || std::iter::from_fn(next).for_each(|(item, result)| *result = item.take().map(&work));
    std::thread::scope(|scope| {
        // A thread that cannot be started just leaves more for this one.
        (1..threads).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, drain)));
        drain();
    });
    cancel.check().map(|()| slots.into_iter().filter_map(|(_, result)| result).collect())
}
