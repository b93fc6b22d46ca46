//! The members of a pattern that can take any number of subjects.

use smallvec::SmallVec;

use super::bag::{Bag, Role};
use super::{CONTINUE, Flow, Matcher, Todo};
use crate::term::Args;
use crate::{Term, Var};

/// What is left of `subject` under the distributing operators that `collector` has on its variable.
#[inline]
fn peel<'t>(mut collector: &Term, mut subject: &'t Term) -> Option<&'t Term> {
    while collector.as_var().is_none() {
        if collector.head_key() != subject.head_key() {
            return None;
        }
        (collector, subject) = (&collector.args()[0], &subject.args()[0]);
    }
    Some(subject)
}

/// A run of equal subjects, of which a collector takes between `least` and `most`.
struct Run<'t> {
    start: usize,
    member: &'t Term,
    least: usize,
    most: usize,
    chosen: usize,
}

impl Matcher<'_> {
    /// Removes the members of a collector whose variable has a value already.
    pub(super) fn cancel_bound(
        &mut self,
        bag: &Bag<'_>,
        index: usize,
        var: Var,
        bags: Option<&Bag<'_>>,
    ) -> Flow {
        let pattern = &bag.patterns[index];
        let value = self.value(var).expect("the caller saw the binding");
        let members = self.signature.members(bag.sum.op, value);
        if members.len() > bag.left.get() {
            return CONTINUE;
        }
        let mut taken = SmallVec::<[usize; 8]>::new();
        for member in members {
            let found = match pattern.as_var() {
                Some(_) => bag.find_equal(member),
                None => (0..bag.subjects.len()).find(|&at| {
                    !bag.taken.has(at) && peel(pattern, &bag.subjects[at]) == Some(member)
                }),
            };
            let Some(at) = found else { break };
            bag.take(at);
            taken.push(at);
        }
        if taken.len() == members.len() {
            bag.done.flip(index);
            self.solve_bags(bags)?;
            bag.done.flip(index);
        }
        taken.into_iter().for_each(|at| bag.release(at));
        CONTINUE
    }

    /// Gives all the remaining subjects to the last open pattern of a bag.
    pub(super) fn collect_rest(
        &mut self,
        bag: &Bag<'_>,
        index: usize,
        bags: Option<&Bag<'_>>,
    ) -> Flow {
        let left = bag.left.get();
        let free = || (0..bag.subjects.len()).filter(|&at| !bag.taken.has(at));
        let value = if left == bag.subjects.len() && bag.patterns[index].as_var().is_some() {
            bag.whole.clone()
        } else {
            let share = |at: usize| self.share(bag, index, &bag.subjects[at]);
            if left == 0 && bag.sum.unit.is_none() || free().any(|at| share(at).is_none()) {
                return CONTINUE;
            }
            let mut members = Args::with_capacity(left);
            free().filter_map(share).for_each(|member| members.push(member.clone()));
            self.gather(bag, index, members)
        };
        // No pattern of this bag is left to look at the marks, so the count is enough.
        bag.left.set(0);
        bag.done.flip(index);
        self.assign(bag, index, value, bags)?;
        bag.done.flip(index);
        bag.left.set(left);
        CONTINUE
    }

    /// Tries each sub-multiset for a collector, together with its repetitions in the bag.
    pub(super) fn split(&mut self, bag: &Bag<'_>, index: usize, bags: Option<&Bag<'_>>) -> Flow {
        let pattern = &bag.patterns[index];
        let copies = bag.patterns[index..].iter().take_while(|other| *other == pattern).count();
        let toggle = || (index..index + copies).for_each(|copy| bag.done.flip(copy));
        toggle();
        if let Some(mut runs) = self.runs(bag, index, copies) {
            let (may_be_empty, most) = match bag.roles[index] {
                Role::Collector(_, capacity) => {
                    (capacity.none, if capacity.many { usize::MAX } else { 1 })
                }
                _ => (bag.sum.unit.is_some(), usize::MAX),
            };
            let mut size: usize = runs.iter().map(|run| run.chosen).sum();
            while size <= most {
                if size > 0 || may_be_empty {
                    self.try_choice(bag, index, copies, &runs, size, bags)?;
                }
                if !advance(&mut runs, &mut size, most) {
                    break;
                }
            }
        }
        toggle();
        CONTINUE
    }

    /// What the collector may take of each subject; `None` if some subject can go nowhere.
    fn runs<'t>(
        &self,
        bag: &Bag<'t>,
        index: usize,
        copies: usize,
    ) -> Option<SmallVec<[Run<'t>; 8]>> {
        let mut runs = SmallVec::new();
        let mut start = 0;
        while let Some(subject) = bag.subjects.get(start) {
            if bag.taken.has(start) {
                start += 1;
                continue;
            }
            let count = bag.subjects[start..].iter().take_while(|other| *other == subject).count();
            let wanted_elsewhere = bag.partial
                || (0..bag.patterns.len())
                    .any(|other| !bag.done.has(other) && self.share(bag, other, subject).is_some());
            match self.share(bag, index, subject) {
                Some(member) if wanted_elsewhere || count % copies == 0 => {
                    let most = count / copies;
                    let least = if wanted_elsewhere { 0 } else { most };
                    runs.push(Run { start, member, least, most, chosen: least });
                }
                _ if wanted_elsewhere => {}
                _ => return None,
            }
            start += count;
        }
        Some(runs)
    }

    fn try_choice(
        &mut self,
        bag: &Bag<'_>,
        index: usize,
        copies: usize,
        runs: &[Run<'_>],
        size: usize,
        bags: Option<&Bag<'_>>,
    ) -> Flow {
        let positions = || runs.iter().flat_map(|run| run.start..run.start + run.chosen * copies);
        let mut members = Args::with_capacity(size);
        for run in runs {
            (0..run.chosen).for_each(|_| members.push(run.member.clone()));
        }
        positions().for_each(|at| bag.take(at));
        self.assign(bag, index, self.gather(bag, index, members), bags)?;
        positions().for_each(|at| bag.release(at));
        CONTINUE
    }

    /// What `subject` would add to the value of the pattern at `index`, if that can take it.
    #[inline]
    fn share<'t>(&self, bag: &Bag<'_>, index: usize, subject: &'t Term) -> Option<&'t Term> {
        let Role::Collector(var, capacity) = bag.roles[index] else { return Some(subject) };
        peel(&bag.patterns[index], subject)
            .filter(|member| !capacity.hereditary || self.signature.leq(member.sort(), var.sort))
    }

    fn gather(&self, bag: &Bag<'_>, index: usize, mut members: Args) -> Term {
        // Peeling does not keep the order.
        if bag.patterns[index].as_var().is_none() {
            members.sort_unstable();
        }
        self.signature.sorted_sum(bag.sum, members)
    }

    fn assign(&mut self, bag: &Bag<'_>, index: usize, value: Term, bags: Option<&Bag<'_>>) -> Flow {
        let mark = self.mark();
        match bag.roles[index] {
            Role::Collector(var, _) => {
                if self.signature.leq(value.sort(), var.sort) && self.bind(var, value) {
                    self.solve_bags(bags)?;
                }
            }
            _ => self.solve(Some(&Todo::one(&bag.patterns[index], &value)), bags)?,
        }
        self.undo(mark);
        CONTINUE
    }
}

/// Steps to the next choice of at most `most` members, like an odometer.
fn advance(runs: &mut [Run<'_>], size: &mut usize, most: usize) -> bool {
    for run in runs {
        if run.chosen < run.most && *size < most {
            run.chosen += 1;
            *size += 1;
            return true;
        }
        *size -= run.chosen - run.least;
        run.chosen = run.least;
    }
    false
}
