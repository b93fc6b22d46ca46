//! The order of the work: cheap before dear, and the file's own lemmas before the tool's.

use super::Session;
use super::entry::{Entry, Stage};
use super::induct::Plan;
use crate::claims::{self, Role};
use crate::refute;
use crate::search::Effort;
use crate::shape::{Action, Structural};
use lf_kernel::Claim;
use lf_logic::Kind;
use std::collections::BTreeSet;

/// How often the open cases, those of earlier conjectures included, are turned into conjectures.
const CONJECTURE_ROUNDS: usize = 2;

/// What a session is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// A verdict on each requested claim.
    Verdicts,
    /// Lemmas for some other search, so that nothing need be refuted.
    Lemmas,
    /// Those that come cheaply, for a search that can do without the rest and uses no cut.
    CheapLemmas,
}

impl Session<'_> {
    pub(crate) fn run(&mut self, goal: Goal) {
        self.announce();
        let known = self.library.rules.iter().map(|rule| &rule.claim);
        let assumed = self.entries.iter().filter(|entry| entry.lemma().is_some());
        let known: Vec<Claim> =
            known.chain(assumed.map(|entry| &entry.statement.claim)).cloned().collect();
        self.lift(&known);
        if goal == Goal::CheapLemmas {
            self.give_up(|entry| entry.stage == Stage::Cuts);
            self.sweep(Effort::Low);
            return self.exhaust(Effort::Low);
        } else if goal == Goal::Lemmas {
            self.sweep_where(Effort::Low, |entry| entry.stage < Stage::Cuts);
            self.exhaust_where(Effort::Low, |entry| entry.stage != Stage::Cuts);
            // Cuts are the dearest lemmas, and help a search only where contexts are sets.
            if !self.contracts_any_formula() {
                self.give_up(|entry| entry.stage == Stage::Cuts);
            }
        }
        self.sweep(Effort::Low);
        if !self.is_done() {
            self.settle_alone(Plan { effort: Effort::Low, measure: 0 }, |entry| {
                entry.stage >= Stage::AnyHeight
            });
        }
        self.refute(refute::Effort::Quick, |entry| {
            goal == Goal::Verdicts && entry.role == Role::Standard
        });
        self.exhaust(Effort::Low);
        if self.standard.is_none() && !self.is_done() {
            tracing::info!("stating helper lemmas");
            self.standard();
            self.sweep(Effort::Low);
            self.exhaust(Effort::Low);
        }
        if !self.is_done() {
            // False claims would only slow the harder search, and mislead it as hypotheses.
            self.refute(refute::Effort::Quick, |_| true);
            for round in (0..CONJECTURE_ROUNDS).filter(|_| goal == Goal::Verdicts) {
                if self.is_done() || !self.conjecture(round == 0) {
                    break;
                }
                self.refute(refute::Effort::Quick, |_| true);
                self.sweep(Effort::Low);
                self.exhaust(Effort::Low);
            }
            tracing::info!("searching harder for {} claims", self.pending(|_| true).len());
            while !self.is_done() && self.sweep_harder() {
                self.exhaust(Effort::Low);
            }
        }
        if goal == Goal::Verdicts {
            self.refute(refute::Effort::Thorough, |entry| entry.role == Role::Standard);
            self.refute_assumed();
        }
    }

    /// Whether a rule or lemma contracts every formula of a zone that cuts act on.
    fn contracts_any_formula(&self) -> bool {
        let lemmas = self.entries.iter().filter(|entry| entry.lemma().is_some());
        let known = self.library.rules.iter().chain(lemmas.map(|entry| &entry.inference));
        known.filter_map(|inference| inference.structural.as_ref()).any(|shape| {
            shape.action == Action::Contract
                && shape.prefix.is_empty()
                && self.layout.is_cut_at(&shape.place)
        })
    }

    fn is_done(&self) -> bool {
        self.pending(|entry| entry.role == Role::Standard).is_empty()
    }

    /// Goes through the stages once, and says whether anything was proved.
    fn sweep(&mut self, effort: Effort) -> bool {
        self.sweep_where(effort, |_| true)
    }

    /// A conjectured cut is costly to fail on, so every measure is first tried without those.
    fn sweep_harder(&mut self) -> bool {
        self.sweep_where(Effort::High, |entry| !entry.is_long_shot() && !entry.is_conjectured_cut)
            || !self.pending(|entry| entry.is_conjectured_cut).is_empty()
                && self.sweep_where(Effort::High, |entry| entry.stage == Stage::Cuts)
    }

    fn sweep_where(&mut self, effort: Effort, wanted: impl Fn(&Entry) -> bool) -> bool {
        let proved = self.proved_count();
        let stages: BTreeSet<Stage> = self.entries.iter().map(|entry| entry.stage).collect();
        for stage in stages {
            if self.pending(|entry| entry.role != Role::Helper).is_empty() {
                break;
            }
            let in_stage = |entry: &Entry| entry.stage == stage && wanted(entry);
            let measures = if effort == Effort::Low { 1 } else { self.most_measures(in_stage) };
            (0..measures).for_each(|measure| self.settle(Plan { effort, measure }, in_stage));
        }
        self.proved_count() > proved
    }

    /// Tries what is left with each measure and all together, for as long as that helps.
    fn exhaust(&mut self, effort: Effort) {
        self.exhaust_where(effort, |_| true);
    }

    fn exhaust_where(&mut self, effort: Effort, wanted: impl Fn(&Entry) -> bool) {
        loop {
            let proved = self.proved_count();
            for measure in 0..self.most_measures(&wanted) {
                if !self.is_done() {
                    self.settle(Plan { effort, measure }, &wanted);
                }
            }
            if !self.is_done() {
                let has_weight = |entry: &Entry| entry.inductions[0].measure.weighed().is_some();
                self.prove_ranked(self.pending(|entry| wanted(entry) && has_weight(entry)), effort);
            }
            if self.proved_count() == proved {
                return;
            }
        }
    }

    /// Proves what it can of some entries, each by its own induction or else by a mutual one.
    fn settle(&mut self, plan: Plan, wanted: impl Fn(&Entry) -> bool) {
        let applies = |entry: &Entry| wanted(entry) && plan.measure < entry.inductions.len();
        self.settle_alone(plan, applies);
        // An inversion that fails alone is nearly always false.
        self.refute(refute::Effort::Quick, |entry| {
            applies(entry)
                && entry.role == Role::Standard
                && entry.statement.claim.height_preserving
                && matches!(entry.statement.kind, Kind::Invertible { .. })
        });
        loop {
            let proved = self.prove_together(self.pending(applies), plan);
            if proved.is_empty() {
                return;
            }
            self.lift(&proved);
        }
    }

    fn settle_alone(&mut self, plan: Plan, wanted: impl Fn(&Entry) -> bool) {
        loop {
            let proved = self.prove_alone(&self.pending(&wanted), plan);
            if proved.is_empty() {
                return;
            }
            self.lift(&proved);
        }
    }

    /// Extends each new weakening or contraction to whole contexts.
    fn lift(&mut self, known: &[Claim]) {
        let calculus = self.layout.calculus;
        let is_structural = |claim: &&Claim| {
            Structural::recognise(calculus, &claim.premises, &claim.conclusion).is_some()
        };
        let lifted =
            known.iter().filter(is_structural).filter_map(|claim| claims::lift(calculus, claim));
        let mut lifts: Vec<usize> =
            lifted.map(|statement| self.add_helper(statement, None)).collect();
        let pending = self.pending(|entry| entry.stage == Stage::Lift);
        lifts.retain(|at| pending.contains(at));
        lifts.sort_unstable();
        lifts.dedup();
        self.prove_alone(&lifts, Plan { effort: Effort::Low, measure: 0 });
    }

    fn most_measures(&self, wanted: impl Fn(&Entry) -> bool) -> usize {
        self.pending(wanted).iter().map(|&at| self.entries[at].inductions.len()).max().unwrap_or(0)
    }

    fn proved_count(&self) -> usize {
        self.entries.iter().filter_map(Entry::proved).count()
    }
}
