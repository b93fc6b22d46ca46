//! The partial order of sorts, completed with a kind on top of each connected family.

use super::Sort;
use crate::term::SORT_COUNT;
use crate::{Error, Result};

/// Each sort may bring a kind of its own.
const MAX_SORTS: usize = SORT_COUNT / 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct SortOrder {
    /// How many of the names are sorts; the rest are kinds.
    pub declared: usize,
    pub names: Vec<String>,
    pub pairs: Vec<(Sort, Sort)>,
    pub kinds: Vec<Sort>,
    below: Vec<bool>,
}

impl SortOrder {
    pub fn new(mut names: Vec<String>, pairs: Vec<(Sort, Sort)>) -> Result<Self> {
        let declared = names.len();
        if declared > MAX_SORTS {
            return Err(Error::Unsupported(format!("more than {MAX_SORTS} sorts")));
        }
        let mut family: Vec<usize> = (0..declared).collect();
        for &(lower, upper) in &pairs {
            let (from, to) = (family[lower.index()], family[upper.index()]);
            family.iter_mut().filter(|member| **member == from).for_each(|member| *member = to);
        }
        let mut kinds = vec![Sort(0); declared];
        let mut kind_of_family = vec![None; declared];
        let is_top = |&sort: &usize| pairs.iter().all(|(lower, _)| lower.index() != sort);
        // A family is named after its first top sort; only a cycle leaves it without one.
        for sort in (0..declared).filter(is_top).chain(0..declared) {
            kinds[sort] = *kind_of_family[family[sort]].get_or_insert_with(|| {
                names.push(format!("[{}]", names[sort]));
                Sort(names.len() as u16 - 1)
            });
        }
        let count = names.len();
        kinds.extend((declared..count).map(|kind| Sort(kind as u16)));

        let mut below = vec![false; count * count];
        for (sort, row) in below.chunks_mut(count.max(1)).enumerate() {
            let mut pending = vec![sort];
            while let Some(reached) = pending.pop() {
                for (_, upper) in pairs.iter().filter(|(lower, _)| lower.index() == reached) {
                    if !std::mem::replace(&mut row[upper.index()], true) {
                        pending.push(upper.index());
                    }
                }
            }
            if row[sort] {
                return Err(Error::Signature(format!("`{}` is its own subsort", names[sort])));
            }
            row[sort] = true;
            row[kinds[sort].index()] = true;
        }
        Ok(Self { declared, names, pairs, kinds, below })
    }

    #[inline]
    pub fn leq(&self, lower: Sort, upper: Sort) -> bool {
        lower == upper || self.below[lower.index() * self.kinds.len() + upper.index()]
    }

    /// Every sort and kind.
    pub fn all(&self) -> impl Iterator<Item = Sort> + Clone + use<> {
        (0..self.kinds.len() as u16).map(Sort)
    }

    /// `upper` and all its subsorts.
    pub fn under(&self, upper: Sort) -> impl Iterator<Item = Sort> + Clone {
        self.all().filter(move |&sort| self.leq(sort, upper))
    }

    pub fn meets(&self, a: Sort, b: Sort) -> Vec<Sort> {
        let common = self.under(a).filter(|&sort| self.leq(sort, b));
        let is_greatest =
            |&sort: &Sort| !common.clone().any(|other| other != sort && self.leq(sort, other));
        common.clone().filter(is_greatest).collect()
    }
}
