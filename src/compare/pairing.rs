//! Which item of the old revision has become which of the new.

use std::cmp::Reverse;

/// Pairs of indices, each index in at most one.
pub struct Pairs {
    successors: Vec<Option<usize>>,
    predecessors: Vec<Option<usize>>,
}

impl Pairs {
    /// The likest go together first, and among equals the earliest, so that repeated rows keep their order.
    /// `likeness` is `None` for two that cannot be the same.
    pub fn of<T>(old: &[T], new: &[T], likeness: impl Fn(&T, &T) -> Option<u32>) -> Self {
        let mut candidates = Vec::new();
        for (from, was) in old.iter().enumerate() {
            candidates
                .extend(new.iter().enumerate().filter_map(|(to, is)| Some((Reverse(likeness(was, is)?), from, to))));
        }
        candidates.sort_unstable();
        let mut pairs = Self { successors: vec![None; old.len()], predecessors: vec![None; new.len()] };
        for (_, from, to) in candidates {
            if pairs.successors[from].is_none() && pairs.predecessors[to].is_none() {
                (pairs.successors[from], pairs.predecessors[to]) = (Some(to), Some(from));
            }
        }
        pairs
    }

    pub fn successor(&self, old: usize) -> Option<usize> {
        self.successors[old]
    }

    pub fn predecessor(&self, new: usize) -> Option<usize> {
        self.predecessors[new]
    }
}

/// The sum of the weights of what holds.
pub fn weigh<const N: usize>(evidence: [(bool, u32); N]) -> u32 {
    evidence.into_iter().filter(|(holds, _)| *holds).map(|(_, weight)| weight).sum()
}
