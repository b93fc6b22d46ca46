//! Multisets as sorted lists.

use std::cmp::Ordering;

pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items
}

/// Pairs off equal items, and keeps `common` of each pair and the unpaired ones of `right` if asked.
fn merge<T: Ord + Copy>(left: &[T], right: &[T], common: usize, keeps_right: bool) -> Vec<T> {
    let mut merged = Vec::with_capacity(left.len() + if keeps_right { right.len() } else { 0 });
    let (mut l, mut r) = (0, 0);
    while l < left.len() && r < right.len() {
        match left[l].cmp(&right[r]) {
            Ordering::Less => {
                merged.push(left[l]);
                l += 1;
            }
            Ordering::Greater => {
                merged.extend(keeps_right.then_some(right[r]));
                r += 1;
            }
            Ordering::Equal => {
                merged.extend(std::iter::repeat_n(left[l], common));
                (l, r) = (l + 1, r + 1);
            }
        }
    }
    merged.extend(&left[l..]);
    merged.extend(if keeps_right { &right[r..] } else { &[] });
    merged
}

/// Adds the counts.
pub(crate) fn sum<T: Ord + Copy>(left: &[T], right: &[T]) -> Vec<T> {
    merge(left, right, 2, true)
}

/// Takes the greater count.
pub(crate) fn union<T: Ord + Copy>(left: &[T], right: &[T]) -> Vec<T> {
    merge(left, right, 1, true)
}

/// Subtracts the counts, down to zero.
pub(crate) fn minus<T: Ord + Copy>(left: &[T], right: &[T]) -> Vec<T> {
    merge(left, right, 0, false)
}

pub(crate) fn includes<T: Ord>(whole: &[T], part: &[T]) -> bool {
    let mut rest = whole.iter();
    part.len() <= whole.len()
        && part.iter().all(|item| rest.find(|other| *other >= item) == Some(item))
}

/// Takes `part`, a sorted list, out of a list in any order, from its end.
pub(crate) fn without<T: Ord + Copy>(list: &[T], part: &[T]) -> Vec<T> {
    let mut taken = vec![0; part.len()];
    let stays = |item: &T| {
        let first = part.partition_point(|other| other < item);
        let goes = first < part.len() && part.get(first + taken[first]) == Some(item);
        if goes {
            taken[first] += 1;
        }
        !goes
    };
    let mut rest: Vec<T> = list.iter().rev().copied().filter(stays).collect();
    rest.reverse();
    rest
}
