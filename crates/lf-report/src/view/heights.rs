//! Heights as a textbook writes them: the top sequents of a case have the heights `n` and `m`.

use lf_kernel::{Claim, Fact, Height, Sequent, Situation};
use std::collections::BTreeMap;

/// A letter for the height of each premise, other than those that the claim uses for itself.
pub(crate) fn height_letters(claim: &Claim) -> Vec<String> {
    let variables = Sequent::variables(claim.sequents());
    let plain = ["n", "m", "k", "l", "i", "j"].into_iter().map(String::from);
    let letters = plain.chain((1..).map(|number| format!("h{number}")));
    let free = letters.filter(|letter| variables.iter().all(|taken| *taken.name != **letter));
    free.take(claim.premises.len()).collect()
}

/// The maximum of a number and, for some premises, of their letter plus an offset.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Level {
    constant: i64,
    offsets: BTreeMap<usize, i64>,
}

impl Level {
    pub(crate) fn max(mut self, other: &Level) -> Level {
        self.constant = self.constant.max(other.constant);
        for (&premise, &offset) in &other.offsets {
            let own = self.offsets.entry(premise).or_insert(offset);
            *own = offset.max(*own);
        }
        // Each letter is at least 1.
        if self.offsets.values().any(|offset| self.constant <= offset + 1) {
            self.constant = 0;
        }
        self
    }
}

/// Translates the kernel's heights, which count down from the premises, for one case.
pub(crate) struct Scale<'a> {
    letters: &'a [String],
    /// How far above each premise its highest known sequent stands.
    depths: Vec<i64>,
}

impl<'a> Scale<'a> {
    pub(crate) fn new(letters: &'a [String], situation: &Situation) -> Scale<'a> {
        let mut depths = vec![0; letters.len()];
        for fact in &situation.facts {
            depths[fact.premise] = depths[fact.premise].max(fact.depth as i64);
        }
        Scale { letters, depths }
    }

    pub(crate) fn of_fact(&self, fact: &Fact) -> Level {
        let offset = self.depths[fact.premise] - fact.depth as i64;
        Level { constant: 0, offsets: [(fact.premise, offset)].into() }
    }

    pub(crate) fn of_step(&self, height: &Height) -> Level {
        let offsets = height.terms().map(|(at, offset)| (at, offset + self.depths[at])).collect();
        Level::default().max(&Level { constant: height.constant(), offsets })
    }

    /// The height of the highest premise.
    pub(crate) fn highest(&self) -> Level {
        Level { constant: 0, offsets: self.depths.iter().copied().enumerate().collect() }
    }

    pub(crate) fn write(&self, level: &Level) -> String {
        let term = |(&premise, &offset): (&usize, &i64)| match offset {
            0 => self.letters[premise].clone(),
            _ => format!("{}{offset:+}", self.letters[premise]),
        };
        let constant = (level.constant > 0).then(|| level.constant.to_string());
        let terms: Vec<String> = level.offsets.iter().map(term).chain(constant).collect();
        if terms.len() > 1 { format!("max({})", terms.join(",")) } else { terms.concat() }
    }
}
