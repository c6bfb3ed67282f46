//! Splitting a manifest by estimated cost, the same way on every node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt;
use std::str::FromStr;

use super::Task;

const MAX_SHARDS: usize = 100_000;

/// Part `index` of `count`, from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    /// This shard's tasks. The split reads no database, so it holds while shards make progress.
    pub fn select(self, tasks: Vec<Task>) -> Vec<Task> {
        // Whole microseconds keep the sums exact.
        let cost = |task: &Task| (task.target.cost(&task.wants).seconds * 1e6) as u64;
        let mut order: Vec<_> =
            tasks.iter().map(|t| (Reverse(cost(t)), t.target.id())).zip(0..).collect();
        order.sort();
        let mut is_ours = vec![false; tasks.len()];
        let mut loads: BinaryHeap<_> = (1..=self.count).map(|i| Reverse((0u128, i))).collect();
        for ((Reverse(cost), _), position) in order {
            let Reverse((load, index)) = loads.pop().expect("there is a shard");
            loads.push(Reverse((load + u128::from(cost) + 1, index)));
            is_ours[position] = index == self.index;
        }
        tasks.into_iter().zip(is_ours).filter_map(|(task, ours)| ours.then_some(task)).collect()
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parsed = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        match parsed {
            Some((index, count)) if (1..=count).contains(&index) && count <= MAX_SHARDS => {
                Ok(Self { index, count })
            }
            _ => Err(format!("write I/N, as in 2/8, with 1 <= I <= N <= {MAX_SHARDS}")),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}
