//! Work on many threads whose results come back in order.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;

use super::Result;

/// How far each thread may run ahead of a slow item. It bounds the results held in memory.
const LOOKAHEAD_PER_JOB: usize = 64;
/// As much as the main thread has, so that a file fares the same alone and among others.
pub const STACK_BYTES: usize = 8 << 20;

/// Gives `deliver` the result of `work` on each item, in the items' order and as soon as that allows.
pub fn in_order<T: Send, R: Send>(
    mut items: impl Iterator<Item = T>,
    jobs: Option<NonZeroUsize>,
    work: impl Fn(T) -> R + Sync,
    mut deliver: impl FnMut(R) -> Result<()>,
) -> Result<()> {
    let first_two: Vec<T> = items.by_ref().take(2).collect();
    let needs_threads = first_two.len() > 1 && jobs != Some(NonZeroUsize::MIN);
    let mut items = first_two.into_iter().chain(items).fuse();
    if !needs_threads {
        return items.try_for_each(|item| deliver(work(item)));
    }

    let threads = jobs.map_or(0, NonZeroUsize::get);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build()?;
    let lookahead = pool.current_num_threads() * LOOKAHEAD_PER_JOB;
    let (work, abandoned) = (&work, &AtomicBool::new(false));
    pool.in_place_scope_fifo(|scope| {
        let mut pending = VecDeque::new();
        loop {
            for item in items.by_ref().take(lookahead - pending.len()) {
                let (sender, receiver) = mpsc::sync_channel(1);
                pending.push_back(receiver);
                scope.spawn_fifo(move |_| {
                    if !abandoned.load(Ordering::Relaxed) {
                        _ = sender.send(work(item));
                    }
                });
            }
            let Some(next) = pending.pop_front() else { return Ok(()) };
            deliver(next.recv()?).inspect_err(|_| abandoned.store(true, Ordering::Relaxed))?;
        }
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;
    use std::thread;

    use super::*;

    #[test]
    fn results_keep_their_order_when_the_first_finishes_late() {
        let (second_done, wait_for_second) = mpsc::sync_channel(1);
        let wait_for_second = Mutex::new(wait_for_second);
        let work = |item: usize| {
            match item {
                0 => wait_for_second.lock().unwrap().recv().unwrap(),
                1 => second_done.send(()).unwrap(),
                _ => {}
            }
            item
        };
        let mut seen = Vec::new();
        let keep = |item| {
            seen.push(item);
            Ok(())
        };
        in_order(0..1000, NonZeroUsize::new(2), work, keep).unwrap();
        assert_eq!(seen, Vec::from_iter(0..1000));
    }

    #[test]
    fn a_single_item_stays_on_the_calling_thread() {
        let same_thread = |id| if id == thread::current().id() { Ok(()) } else { Err("another thread".into()) };
        in_order(0..1, None, |_| thread::current().id(), same_thread).unwrap();
    }

    #[test]
    fn a_failed_delivery_ends_even_an_endless_run() {
        let error = in_order(0u64.., NonZeroUsize::new(2), |item| item, |_| Err("closed".into())).unwrap_err();
        assert_eq!(error.to_string(), "closed");
    }
}
