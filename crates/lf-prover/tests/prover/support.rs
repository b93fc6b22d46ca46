use fastrand::Rng;
use lf_kernel::{Formula, Item, Lemma, Proof, Sequent, Sort, Step, Variable, Zone};
use lf_logic::Logic;
use lf_prover::Limits;
use lf_report::GoalVerdict;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

/// A logic with the lemmas that are proved about it.
#[derive(Clone)]
pub struct Prover {
    pub logic: Logic,
    pub lemmas: Vec<Lemma>,
}

impl Prover {
    pub fn new(logic: Logic) -> Prover {
        Prover { lemmas: lf_analysis::search_lemmas(&logic, &Default::default()).unwrap(), logic }
    }

    pub fn built_in(name: &str) -> Prover {
        Prover::once(name, || Logic::built_in(name).unwrap())
    }

    /// A calculus of `tests/calculi/structures`.
    pub fn structured(name: &str) -> Prover {
        let root = option_env!("LFRAME_CHECKOUT").unwrap_or(env!("CARGO_MANIFEST_DIR"));
        let path = format!("{root}/tests/calculi/structures/{name}.ron");
        Prover::once(name, || Logic::load(path).unwrap())
    }

    fn once(name: &str, load: impl FnOnce() -> Logic) -> Prover {
        static KNOWN: Mutex<BTreeMap<String, Arc<OnceLock<Prover>>>> = Mutex::new(BTreeMap::new());
        let cell = KNOWN.lock().unwrap().entry(name.into()).or_default().clone();
        cell.get_or_init(|| Prover::new(load())).clone()
    }

    pub fn without_lemmas(&self) -> Prover {
        Prover { logic: self.logic.clone(), lemmas: Vec::new() }
    }

    pub fn parse(&self, goal: &str) -> Sequent {
        self.logic.parse_goal(goal).unwrap().sequent
    }

    pub fn within(&self, goal: &Sequent, limits: &Limits) -> GoalVerdict {
        lf_prover::prove(self.logic.calculus(), &self.lemmas, goal, limits).verdict
    }

    /// Memory bounds the search, so that no test depends on the clock.
    pub fn verdict(&self, goal: &str) -> GoalVerdict {
        self.within(&self.parse(goal), &Limits::default().with_memory(256 << 20))
    }

    pub fn decide(&self, goal: &str) -> bool {
        let verdict = self.verdict(goal);
        decision(&verdict).unwrap_or_else(|| panic!("{} on {goal}: {verdict:?}", self.logic.name()))
    }

    pub fn steps(&self, goal: &str) -> Vec<Step> {
        match self.verdict(goal) {
            GoalVerdict::Proved(proved) => match &proved.theorem().proof {
                Proof::Steps(steps) => steps.clone(),
                other => panic!("{goal} has the proof {other:?}"),
            },
            other => panic!("{} on {goal}: {other:?}", self.logic.name()),
        }
    }

    /// A small sequent over two atoms and all the connectives.
    pub fn random_goal(&self, rng: &mut Rng) -> Sequent {
        let zone = |zone: &Zone| {
            let count = match zone {
                Zone::Multiset => {
                    rng.usize(0..=2) + usize::from(self.logic.calculus().zones().len() == 1)
                }
                Zone::One => 1,
                Zone::AtMostOne => rng.usize(0..=1),
            };
            (0..count).map(|_| Item::Formula(self.random_formula(rng, 2))).collect()
        };
        Sequent(self.logic.calculus().zones().iter().map(zone).collect())
    }

    fn random_formula(&self, rng: &mut Rng, depth: u32) -> Formula {
        let calculus = self.logic.calculus();
        let chosen = rng.choice(calculus.connectives()).filter(|_| depth > 0 && rng.u8(0..5) > 1);
        let Some(connective) = chosen else {
            let letter = Variable::new(Sort::Letter, ["p", "p", "q"][rng.usize(0..3)]);
            return Formula::leaf(letter, calculus.has_duals() && rng.bool());
        };
        let arguments = (0..connective.arity).map(|_| self.random_formula(rng, depth - 1));
        Formula::apply(connective.symbol.clone(), arguments.collect())
    }
}

pub fn decision(verdict: &GoalVerdict) -> Option<bool> {
    match verdict {
        GoalVerdict::Proved(_) => Some(true),
        GoalVerdict::Open(stop @ lf_report::Stop::Internal(_)) => panic!("{stop:?}"),
        GoalVerdict::Open(_) => None,
        _ => Some(false),
    }
}

/// A formula of the tests' own, which can be written for several calculi.
#[derive(Clone, Debug)]
pub enum Tree {
    Atom(u32),
    Not(Box<Tree>),
    And(Box<Tree>, Box<Tree>),
    Or(Box<Tree>, Box<Tree>),
    Implies(Box<Tree>, Box<Tree>),
}

pub const ATOMS: u32 = 3;

impl Tree {
    pub fn random(rng: &mut Rng, size: usize) -> Tree {
        if size <= 1 {
            return Tree::Atom(rng.u32(0..ATOMS));
        }
        let (kind, left) = (rng.u8(0..7), rng.usize(1..size));
        let mut part = |size| Box::new(Tree::random(rng, size));
        match kind {
            0 => Tree::Not(part(size - 1)),
            1 => Tree::And(part(left), part(size - left)),
            2 | 3 => Tree::Or(part(left), part(size - left)),
            _ => Tree::Implies(part(left), part(size - left)),
        }
    }

    pub fn is_tautology(&self) -> bool {
        (0..1 << ATOMS).all(|row| self.holds(row))
    }

    fn holds(&self, row: u32) -> bool {
        match self {
            Tree::Atom(atom) => row >> atom & 1 == 1,
            Tree::Not(a) => !a.holds(row),
            Tree::And(a, b) => a.holds(row) && b.holds(row),
            Tree::Or(a, b) => a.holds(row) || b.holds(row),
            Tree::Implies(a, b) => !a.holds(row) || b.holds(row),
        }
    }

    /// Written with a template each for an atom, `~`, `&`, `|` and `->`, where `#` is a part.
    pub fn write(&self, templates: &[&str; 5]) -> String {
        let (template, parts) = match self {
            Tree::Atom(atom) => return templates[0].replace('#', &format!("p{atom}")),
            Tree::Not(a) => (templates[1], vec![a]),
            Tree::And(a, b) => (templates[2], vec![a, b]),
            Tree::Or(a, b) => (templates[3], vec![a, b]),
            Tree::Implies(a, b) => (templates[4], vec![a, b]),
        };
        let fill = |text: String, part: &Tree| text.replacen('#', &part.write(templates), 1);
        parts.into_iter().fold(format!("({template})"), |text, part| fill(text, part))
    }
}

pub const USUAL: [&str; 5] = ["#", "~#", "# & #", "# | #", "# -> #"];

/// Seeded formulas of many sizes.
pub fn trees(seed: u64, count: usize, largest: usize) -> impl Iterator<Item = Tree> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |at| Tree::random(&mut rng, 2 + at % (largest - 1)))
}
