//! Independent tasks on several threads, with a result that does not depend on how many.

use std::sync::Mutex;
use std::{panic, thread};

/// `work` on each task, in the order of the tasks.
pub(crate) fn map<Task: Send, Done: Send>(tasks: Vec<Task>, work: impl Fn(Task) -> Done + Sync) -> Vec<Done> {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(tasks.len());
    let queue = Mutex::new(tasks.into_iter().enumerate());
    let next = || queue.lock().ok()?.next();
    let drain = || std::iter::from_fn(next).map(|(at, task)| (at, work(task))).collect::<Vec<_>>();
    let mut done = thread::scope(|scope| {
        // Where no thread can be had, this one does all the work.
        let others: Vec<_> = (1..threads).flat_map(|_| thread::Builder::new().spawn_scoped(scope, drain)).collect();
        let mut done = drain();
        for other in others {
            done.extend(other.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        done
    });
    done.sort_by_key(|&(at, _)| at);
    done.into_iter().map(|(_, result)| result).collect()
}
