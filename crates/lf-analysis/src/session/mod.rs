//! The claims about one logic, and the work on them. Which lemmas a proof needs is found here.

mod commit;
mod conjectures;
mod counter;
mod entry;
mod induct;
mod missing;
mod open_cases;
mod polish;
mod report;
mod schedule;

use crate::claims::{self, Candidate, Layout, Role};
use crate::conjecture;
use crate::options::{Error, Options};
use crate::refute::Refuter;
use crate::search::{Inference, Library};
use entry::{Entry, Induction, Stage, Status};
use lf_kernel::Name;
use lf_logic::{Encoding, Kind, Logic, Statement};
use lf_report::Origin;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub(crate) use commit::internal_error;
pub(crate) use schedule::Goal;

pub(crate) struct Session<'a> {
    options: &'a Options,
    notation: &'a lf_logic::Notation,
    pub(crate) layout: Layout<'a>,
    pub(crate) library: Library<'a>,
    pub(crate) refuter: Refuter<'a>,
    /// What else the cuts of this calculus might be measured by, after their weight.
    further: Vec<Vec<lf_kernel::Component>>,
    entries: Vec<Entry>,
    by_name: FxHashMap<Name, usize>,
    /// The entries to report, in order.
    requested: Vec<usize>,
    /// Those of them that the observer knows to be decided.
    announced: Option<Vec<usize>>,
    /// The entry and the role of each standard claim, once they are stated.
    standard: Option<Vec<(usize, Role)>>,
    /// The mutual inductions that have failed, with the version of the library at the time.
    failed_groups: FxHashSet<(Vec<usize>, induct::Plan, usize)>,
    failed_rankings: FxHashSet<(Vec<usize>, crate::search::Effort, usize)>,
}

impl<'a> Session<'a> {
    /// A session that knows the claims of the file, and has been asked for none yet.
    pub(crate) fn new(
        logic: &'a Logic,
        encoding: &'a Encoding,
        options: &'a Options,
    ) -> Result<Self, Error> {
        let library = Library::new(encoding);
        let mut session = Session {
            further: conjecture::further_components(logic.calculus(), &library),
            options,
            notation: logic.notation(),
            layout: Layout::new(logic),
            library,
            refuter: Refuter::new(encoding),
            entries: Vec::new(),
            by_name: FxHashMap::default(),
            requested: Vec::new(),
            announced: None,
            standard: None,
            failed_groups: FxHashSet::default(),
            failed_rankings: FxHashSet::default(),
        };
        for statement in logic.theorems() {
            session.add(statement.clone(), Origin::File);
        }
        session.apply_options()?;
        Ok(session)
    }

    fn apply_options(&mut self) -> Result<(), Error> {
        let Options { without, assume, .. } = self.options;
        if let Some(both) = without.iter().find(|name| assume.contains(name)) {
            return Err(Error::Conflict(both.clone()));
        }
        for name in without {
            let at = self.lemma_named(name)?;
            self.entries[at].is_usable = false;
        }
        for at in 0..self.entries.len() {
            if self.entries[at].origin == Origin::Tool
                && self.is_excluded(&self.entries[at].inference)
            {
                self.entries[at].is_usable = false;
            }
        }
        for name in assume {
            let at = self.lemma_named(name)?;
            self.entries[at].status = Status::Assumed;
        }
        let assumed = self.entries.iter().filter(|entry| matches!(entry.status, Status::Assumed));
        self.library.add(assumed.map(|entry| entry.inference.clone()).collect());
        Ok(())
    }

    /// A claim of the file, or else one that the tool could state.
    fn lemma_named(&mut self, name: &str) -> Result<usize, Error> {
        self.find(name).ok_or_else(|| Error::Unknown {
            what: "lemma",
            name: name.to_owned(),
            known: self.entries.iter().map(|entry| entry.name().to_string()).collect(),
        })
    }

    pub(crate) fn find(&mut self, name: &str) -> Option<usize> {
        if !self.by_name.contains_key(name) {
            self.standard();
        }
        if !self.by_name.contains_key(name) {
            let base = name.strip_suffix("Context")?;
            let base = match self.by_name.get(base) {
                Some(&at) => self.entries[at].statement.claim.clone(),
                None => self.layout.calculus.rule(base).ok()?.as_claim(),
            };
            return Some(self.add_helper(claims::lift(self.layout.calculus, &base)?, None));
        }
        self.by_name.get(name).copied()
    }

    /// States the standard claims, once, and returns their entries and roles.
    pub(crate) fn standard(&mut self) -> Vec<(usize, Role)> {
        if self.standard.is_none() {
            let mut stated: Vec<(usize, Role)> = Vec::new();
            for Candidate { statement, role, stronger } in claims::catalogue(&self.layout) {
                let stronger = stronger.map(|candidate| stated[candidate].0);
                stated.push((self.add_helper(statement, stronger), role));
            }
            self.standard = Some(stated);
        }
        self.standard.clone().unwrap_or_default()
    }

    /// Adds a claim of the tool's, unless one with the same statement is there.
    fn add_helper(&mut self, mut statement: Statement, stronger: Option<usize>) -> usize {
        let name = statement.claim.name.clone();
        // The file may have taken a name such as `W` for the form that does not keep height.
        let is_clash = self.by_name.contains_key(&name) && statement.claim.height_preserving;
        let wanted = if is_clash { format!("{name}-hp").into() } else { name.clone() };
        statement.claim.name = self.unused_name(&wanted);
        let inference = self.compile(&statement);
        let is_same = |entry: &Entry| {
            let is_other_kind = match (&statement.kind, &entry.statement.kind) {
                // An inversion is reported under its rule even if another rule has the same one.
                (own @ Kind::Invertible { .. }, theirs) => own != theirs,
                (Kind::Cut { .. } | Kind::Identity { .. }, theirs) => *theirs == Kind::Admissible,
                _ => false,
            };
            entry.statement.claim.height_preserving == statement.claim.height_preserving
                && !is_other_kind
                && entry.inference.has_same_schema(&inference, self.library.encoding)
        };
        if let Some(at) = self.entries.iter().position(is_same) {
            self.by_name.entry(name).or_insert(at);
            return at;
        }
        let is_usable = !self.is_excluded(&inference);
        let at = self.insert(statement, inference, Origin::Tool);
        (self.entries[at].stronger, self.entries[at].is_usable) = (stronger, is_usable);
        at
    }

    pub(crate) fn add(&mut self, mut statement: Statement, origin: Origin) -> usize {
        statement.claim.name = self.unused_name(&statement.claim.name);
        let inference = self.compile(&statement);
        self.insert(statement, inference, origin)
    }

    fn compile(&self, statement: &Statement) -> Inference {
        Inference::of_claim(self.library.encoding, &self.library.weights, statement.claim.clone())
    }

    fn insert(&mut self, statement: Statement, inference: Inference, origin: Origin) -> usize {
        let mut measures = claims::measures(&self.layout, &statement);
        if let (Kind::Cut { .. }, Some(formula)) = (&statement.kind, measures[0].weighed()) {
            measures = conjecture::cut_measures(&self.further, formula);
        }
        let stage = Stage::of(&self.layout, &statement, &inference, &measures[0]);
        let induction = |measure| Induction { measure, tree: None, tried: None };
        self.by_name.insert(statement.claim.name.clone(), self.entries.len());
        self.entries.push(Entry {
            statement,
            origin,
            role: Role::Helper,
            stronger: None,
            is_usable: true,
            is_conjectured_cut: false,
            inference: Arc::new(inference),
            stage,
            inductions: measures.into_iter().map(induction).collect(),
            status: Status::Pending,
            searched: None,
            spent: std::time::Duration::ZERO,
        });
        self.entries.len() - 1
    }

    fn unused_name(&self, wanted: &Name) -> Name {
        let numbered = (2..).map(|number: usize| Name::from(format!("{wanted}-{number}")));
        let mut names = [wanted.clone()].into_iter().chain(numbered);
        names.find(|name| !self.by_name.contains_key(name)).unwrap_or_default()
    }

    /// Whether the user has left out a lemma with this statement.
    fn is_excluded(&self, inference: &Inference) -> bool {
        let mut excluded = self.entries.iter().filter(|entry| !entry.is_usable);
        excluded.any(|entry| entry.inference.has_same_schema(inference, self.library.encoding))
    }

    /// Asks for the verdict on an entry.
    pub(crate) fn request(&mut self, at: usize, role: Role) {
        if role != Role::Helper && !self.requested.contains(&at) {
            self.requested.push(at);
        }
        self.entries[at].role = self.entries[at].role.max(role);
    }

    /// Asks for an entry whatever becomes of any stronger one.
    pub(crate) fn demand(&mut self, at: usize) {
        self.entries[at].stronger = None;
        self.request(at, Role::Standard);
    }

    /// Asks for the standard claims that another search can use, and gives up on the others.
    pub(crate) fn request_lemmas(&mut self, wanted: impl Fn(&Statement) -> bool) {
        self.standard().into_iter().for_each(|(at, role)| self.request(at, role));
        self.give_up(|entry| entry.stage == Stage::OtherCuts || !wanted(&entry.statement));
    }

    fn give_up(&mut self, unwanted: impl Fn(&Entry) -> bool) {
        for at in self.pending(unwanted) {
            self.entries[at].status = Status::Stopped(lf_report::Stop::Bounds);
        }
    }

    pub(crate) fn statement(&self, at: usize) -> &Statement {
        &self.entries[at].statement
    }

    /// Whether the verdict on a stronger claim settles an entry: a proof does, and so does a
    /// counterexample that holds at any height to the very same schema.
    fn is_settled(&self, at: usize) -> bool {
        let entry = &self.entries[at];
        let mut stronger = std::iter::successors(entry.stronger, |&up| self.entries[up].stronger);
        stronger.any(|up| match &self.entries[up].status {
            Status::Proved(_) | Status::Assumed => true,
            Status::Refuted(refuted, _) => {
                let (own, theirs) = (&entry.statement.claim, &refuted.refutation().claim);
                refuted.height().is_none() && own.sequents().eq(theirs.sequents())
            }
            _ => false,
        })
    }

    /// The entries that are still worth working on.
    fn pending(&self, wanted: impl Fn(&Entry) -> bool) -> Vec<usize> {
        let is_pending = |&at: &usize| {
            let entry = &self.entries[at];
            matches!(entry.status, Status::Pending)
                && (entry.is_usable || entry.role != Role::Helper)
                && wanted(entry)
                && !self.is_settled(at)
        };
        (0..self.entries.len()).filter(is_pending).collect()
    }
}
