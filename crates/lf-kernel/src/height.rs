//! Upper bounds on the height of a derivation, in terms of the heights of a claim's premises.

/// The maximum of a number and of some terms `h_i + offset`, where `h_i` bounds premise `i`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Height {
    constant: i64,
    offsets: Vec<Option<i64>>,
}

impl Height {
    /// The number under the maximum. It is zero unless the derivation has an axiom.
    pub fn constant(&self) -> i64 {
        self.constant
    }

    /// The terms under the maximum, each as a premise and an offset.
    pub fn terms(&self) -> impl Iterator<Item = (usize, i64)> {
        self.offsets.iter().enumerate().filter_map(|(premise, offset)| Some((premise, (*offset)?)))
    }

    pub(crate) fn below(premise: usize, depth: usize) -> Height {
        let mut offsets = vec![None; premise + 1];
        offsets[premise] = Some(-(depth as i64));
        Height { constant: 0, offsets }
    }

    pub(crate) fn max(mut self, other: &Height) -> Height {
        self.constant = self.constant.max(other.constant);
        self.offsets.resize(self.offsets.len().max(other.offsets.len()), None);
        for (own, theirs) in self.offsets.iter_mut().zip(&other.offsets) {
            *own = (*own).max(*theirs);
        }
        self
    }

    /// The height after one more rule. No `h_i + offset` is below 1, so a zero constant can stay.
    pub(crate) fn successor(mut self) -> Height {
        if self.constant > 0 || self.terms().next().is_none() {
            self.constant += 1;
        }
        self.offsets.iter_mut().flatten().for_each(|offset| *offset += 1);
        self
    }

    /// Whether this is at most `h_premise - slack`, given that `h_premise` is at least `least`.
    pub(crate) fn is_within(&self, premise: usize, slack: i64, least: i64) -> bool {
        self.constant <= least - slack
            && self.terms().all(|(own, offset)| own == premise && offset <= -slack)
    }
}
