//! Reports for scripts: one JSON object on one line. `docs/reports.md` describes the fields.

mod elimination;

pub use elimination::elimination;

use crate::standing::expectation;
use crate::view::{self, Argument, Case, CaseState, Inference, Limits, Mark, Saved, Status, Tree};
use crate::{GoalReport, GoalVerdict, Origin, Outcome, Pair, PairVerdict, PermutationReport};
use crate::{Report, Stop, Verdict};
use lf_kernel::{Claim, Error, Findings, Lemma, Name, Reason, Refuted, Sequent, Step};
use lf_logic::{Ascii, Fixity, Logic, Printer, describe};
use serde_json::{Value, json};

/// The version of the objects. A new field does not change it.
const FORMAT: u32 = 1;

/// The fields of both objects, in order.
fn merged(mut first: Value, second: Value) -> Value {
    if let (Some(fields), Value::Object(more)) = (first.as_object_mut(), second) {
        fields.extend(more);
    }
    first
}

fn line(logic: &Logic, fields: Value) -> String {
    let warnings: Value = logic.warnings().iter().map(warning).collect();
    let head = json!({"format": FORMAT, "logic": logic.name(), "warnings": warnings});
    format!("{}\n", merged(head, fields))
}

fn warning(warning: &lf_logic::Error) -> Value {
    json!({
        "message": warning.message(), "help": warning.help(),
        "origin": warning.origin(), "line": warning.line(), "column": warning.column(),
    })
}

fn names(claims: &[Claim]) -> Vec<&Name> {
    claims.iter().map(|claim| &claim.name).collect()
}

fn stop(stop: &Stop) -> Value {
    let cause = match stop {
        Stop::Bounds => "bounds",
        Stop::Timeout => "timeout",
        Stop::Memory => "memory",
        Stop::Assumed => "assumed",
        Stop::Unsupported(_) => "unsupported",
        Stop::Internal(_) => "internal",
    };
    json!({"cause": cause, "message": view::stop_reason(stop)})
}

struct Writer<'a> {
    logic: &'a Logic,
    printer: Printer<'a, Ascii>,
}

impl<'a> Writer<'a> {
    fn new(logic: &'a Logic) -> Writer<'a> {
        Writer { logic, printer: logic.notation().printer(Ascii) }
    }

    fn schema(&mut self, premises: &[Sequent], conclusion: &Sequent) -> Value {
        let premises: Vec<String> = premises.iter().map(|p| self.printer.sequent(p)).collect();
        json!({"premises": premises, "conclusion": self.printer.sequent(conclusion)})
    }

    fn claim(&mut self, claim: &Claim, kind: Option<&str>) -> Value {
        let kind = kind.map_or(json!({}), |kind| json!({"kind": kind}));
        let head = merged(json!({"name": claim.name}), kind);
        let head = merged(head, json!({"height_preserving": claim.height_preserving}));
        merged(head, self.schema(&claim.premises, &claim.conclusion))
    }

    fn saved_claim(&mut self, claim: &Claim) -> Value {
        let saved = Saved::new(self.logic, claim, None);
        merged(self.claim(&saved.claim, None), json!({"caution": self.caution(&saved)}))
    }

    fn caution(&self, saved: &Saved) -> Option<String> {
        saved.caution.as_ref().map(|caution| crate::text::plain(self.logic, caution))
    }

    fn saved_refutation(&mut self, refuted: &Refuted) -> Value {
        let saved = Saved::new(self.logic, &refuted.refutation().claim, Some(refuted));
        let caution = self.caution(&saved);
        let found =
            saved.counterexample.map(|(given, conclusion)| self.schema(&given, &conclusion));
        let own = json!({
            "caution": caution, "verdict": "refuted", "uses": [], "assumes": [],
            "counterexample": found, "counterexample_height": refuted.height(),
        });
        merged(self.claim(&saved.claim, None), own)
    }

    fn counterexample(&mut self, refuted: &Refuted) -> Value {
        self.schema(refuted.premises(), refuted.conclusion())
    }

    fn steps(&mut self, steps: &[Step]) -> Value {
        let step = |step: &Step| {
            let rule = match &step.reason {
                Reason::Rule(name) | Reason::Lemma(name) => Some(name),
                Reason::Fact(_) => None,
            };
            let sequent = self.printer.sequent(&step.sequent);
            json!({"sequent": sequent, "rule": rule, "premises": step.premises})
        };
        steps.iter().map(step).collect()
    }

    fn tree(&mut self, tree: &Tree, parts: &[Tree]) -> Value {
        let rule = match &tree.inference {
            Inference::Part(number) => return self.tree(&parts[number - 1], parts),
            Inference::Rule(name) | Inference::Lemma(name) | Inference::Claim(name) => Some(name),
            _ => None,
        };
        let premises: Vec<Value> = tree.premises.iter().map(|own| self.tree(own, parts)).collect();
        json!({"sequent": self.printer.sequent(&tree.sequent), "rule": rule, "premises": premises})
    }

    fn case(&mut self, case: &Case) -> Value {
        let (trees, parts) = (&case.figure.trees, &case.figure.parts);
        let (new, given) = (trees.last(), trees.iter().rev().nth(1));
        json!({
            "title": crate::text::plain(self.logic, &case.title),
            "given": given.map(|tree| self.tree(tree, parts)),
            "goal": new.map(|tree| self.printer.sequent(&tree.sequent)),
            "new": new.filter(|_| case.state == CaseState::Closed).map(|tree| self.tree(tree, parts)),
            "broken": case.state == CaseState::Broken,
        })
    }

    fn open_cases(&mut self, argument: &Argument) -> Value {
        argument.failing_cases().iter().map(|case| self.case(case)).collect()
    }

    fn outcome(&mut self, outcome: &Outcome) -> Value {
        let (claim, kind) = (&outcome.statement.claim, view::kind_name(&outcome.statement.kind));
        let origin = match outcome.origin {
            Origin::File => "file",
            Origin::Typed => "typed",
            Origin::Tool => "tool",
        };
        let any_height = claim.height_preserving.then(|| {
            let (status, witness) = view::at_any_height(outcome);
            let witness = witness.map(|other| &other.statement.claim.name);
            json!({"verdict": status.word(), "claim": witness})
        });
        let shapes = view::cut_shapes(self.logic.calculus(), &outcome.statement);
        let only_on: Vec<String> = shapes.iter().map(|own| self.printer.formula(own)).collect();
        let variables = view::ranges::variables(claim).into_iter();
        let variables =
            variables.map(|own| json!({"name": own.name, "sort": view::ranges::sort_name(&own)}));
        let missing_lemma = outcome.missing_lemma.as_ref().map(|lemma| {
            let source = view::missing::source(self.logic, &lemma.statement);
            merged(self.outcome(lemma), json!({"source": source}))
        });
        let common = json!({
            "variables": variables.collect::<Value>(),
            "verdict": "open",
            "expected": expectation(self.logic, outcome).map(Status::word),
            "uses": [], "assumes": [], "counterexample": null, "counterexample_height": null,
            "origin": origin, "requested": outcome.requested,
            "together_with": [], "stop": null, "open_cases": [],
            "any_height": any_height, "only_on": only_on, "missing_lemma": missing_lemma,
        });
        let mut open_cases = || {
            let argument = view::claim(self.logic.calculus(), outcome, &Limits::NONE);
            self.open_cases(&argument)
        };
        let own = match &outcome.verdict {
            Verdict::Proved(proved) => json!({
                "verdict": "proved",
                "uses": proved.uses(),
                "assumes": names(proved.assumes()),
                "together_with": view::partners(proved),
            }),
            Verdict::Refuted { refuted, .. } => json!({
                "verdict": "refuted",
                "open_cases": open_cases(),
                "counterexample": self.counterexample(refuted),
                "counterexample_height": refuted.height(),
            }),
            Verdict::Open { stop: why, .. } => {
                json!({"stop": stop(why), "open_cases": open_cases()})
            }
        };
        merged(merged(self.claim(claim, Some(kind)), common), own)
    }

    fn results(&mut self, report: &Report) -> Value {
        report.results.iter().map(|outcome| self.outcome(outcome)).collect()
    }

    fn pair(&mut self, report: &PermutationReport, pair: &Pair) -> Value {
        let argument = view::pair(self.logic.calculus(), report, pair, &Limits::NONE);
        let common = json!({
            "lower": pair.lower, "upper": pair.upper, "verdict": "open",
            "vacuous": Mark::of(pair) == Mark::NeverMeet,
            "uses": [], "assumes": [], "counterexample": null, "stop": null,
            "cases": argument.cases.iter().map(|case| self.case(case)).collect::<Value>(),
        });
        let own = match &pair.verdict {
            PairVerdict::Permutes(permuted) => {
                let lemmas = permuted.lemmas().iter().map(Lemma::claim);
                let uses: Vec<&Name> = lemmas.map(|claim| &claim.name).collect();
                json!({"verdict": "proved", "uses": uses, "assumes": names(permuted.assumes())})
            }
            PairVerdict::Obstructed { obstructed, .. } => {
                let steps = self.steps(&obstructed.obstruction().derivation);
                json!({"verdict": "refuted", "counterexample": {"steps": steps}})
            }
            PairVerdict::Open { stop: why, .. } => json!({"stop": stop(why)}),
        };
        merged(common, own)
    }
}

/// The verdicts on claims.
pub fn report(logic: &Logic, report: &Report) -> String {
    let mut writer = Writer::new(logic);
    let properties = report.properties.as_ref().map(|properties| {
        let underivable = properties.consistency.as_ref().map(Refuted::conclusion);
        json!({
            "subformula_property": properties.not_analytic.is_empty(),
            "not_analytic": properties.not_analytic,
            "consistent": underivable.map(|_| true),
            "underivable": underivable.map(|sequent| writer.printer.sequent(sequent)),
        })
    });
    let unstated =
        report.unstated.iter().map(|own| json!({"kind": own.kind, "reason": own.reason}));
    let (results, unstated) = (writer.results(report), unstated.collect::<Value>());
    line(logic, json!({"results": results, "properties": properties, "unstated": unstated}))
}

/// Which rules permute with which.
pub fn permutations(logic: &Logic, report: &PermutationReport) -> String {
    let mut writer = Writer::new(logic);
    let pairs: Value = report.pairs.iter().map(|pair| writer.pair(report, pair)).collect();
    let results = writer.results(&report.lemmas);
    line(logic, with(with(json!({"rules": report.rules}), "pairs", pairs), "results", results))
}

/// Sets a field without copying its value, as `json!` would.
fn with(mut object: Value, field: &str, value: Value) -> Value {
    object[field] = value;
    object
}

/// The verdict on a goal, with its derivation as shared steps.
pub fn goal(logic: &Logic, report: &GoalReport) -> String {
    let mut writer = Writer::new(logic);
    let cut = report.cut.map(|cut| match cut {
        crate::CutStatus::Proved => "proved",
        crate::CutStatus::Refuted => "refuted",
        crate::CutStatus::Open => "open",
    });
    let common = json!({
        "goal": writer.printer.sequent(&report.goal), "verdict": "open", "steps": [],
        "kernel_checked": false, "uses": [], "assumes": report.assumes, "stop": null, "cut": cut,
    });
    let own = match &report.verdict {
        GoalVerdict::Proved(proved) => {
            let (uses, assumes) = (proved.uses(), names(proved.assumes()));
            let own = json!({"verdict": "proved", "kernel_checked": true, "uses": uses, "assumes": assumes});
            with(own, "steps", writer.steps(view::steps(proved)))
        }
        GoalVerdict::Refuted(_) => json!({"verdict": "refuted", "kernel_checked": true}),
        GoalVerdict::Exhausted(lemmas) => json!({"verdict": "refuted", "uses": lemmas}),
        GoalVerdict::Open(why) => json!({"stop": stop(why)}),
    };
    line(logic, merged(common, own))
}

/// The language of a logic, its rules, and the claims of its file.
pub fn rules(logic: &Logic) -> String {
    let mut writer = Writer::new(logic);
    let syntax = logic.calculus().grammar().syntax();
    let letters = syntax.letters.iter().map(|letter| {
        let (sort, range) = (view::ranges::sort_name(letter), describe(logic, letter));
        json!({"name": letter.name, "sort": sort, "range": range})
    });
    let connectives = logic.notation().operators().iter().map(|operator| {
        let fixity = match operator.fixity {
            _ if syntax.binders.contains(&operator.symbol) => "binder",
            Fixity::Constant => "constant",
            Fixity::Prefix => "prefix",
            Fixity::Infix { .. } => "infix",
            Fixity::Function { .. } => "function",
        };
        let dual = logic.calculus().connective(&operator.symbol).and_then(|own| own.dual.as_ref());
        json!({
            "symbol": operator.symbol, "display": operator.display, "fixity": fixity,
            "arity": operator.fixity.arity(), "dual": dual,
        })
    });
    let rules = logic.calculus().rules().iter().map(|rule| {
        let fresh = logic.calculus().eigenvariables(&rule.name).iter().map(|own| &*own.name);
        let schema = writer.schema(&rule.premises, &rule.conclusion);
        with(merged(json!({"name": rule.name}), schema), "fresh", fresh.collect())
    });
    let rules: Value = rules.collect();
    let theorems = logic
        .theorems()
        .iter()
        .map(|statement| writer.claim(&statement.claim, Some(view::kind_name(&statement.kind))));
    let fields = json!({
        "about": logic.about(), "source": logic.citation(), "sequent": logic.notation().shape(),
        "connectives": connectives.collect::<Value>(), "letters": letters.collect::<Value>(),
        "rules": rules,
        "theorems": theorems.collect::<Value>(),
    });
    line(logic, fields)
}

/// A line for each logic, with the name to type as its `key`.
pub fn list(logics: &[(&str, &Logic)]) -> String {
    let entry = |(key, logic): &(&str, &Logic)| {
        line(logic, json!({"key": key, "about": logic.about(), "source": logic.citation()}))
    };
    logics.iter().map(entry).collect()
}

/// What a certificate establishes, once the kernel has accepted it.
pub fn findings(logic: &Logic, findings: &Findings) -> String {
    let mut writer = Writer::new(logic);
    let assumed: Value = findings.assumed.iter().map(|claim| writer.saved_claim(claim)).collect();
    let mut results = Vec::new();
    for proved in &findings.proved {
        let (uses, assumes) = (proved.uses(), names(proved.assumes()));
        let own = json!({
            "verdict": "proved", "uses": uses, "assumes": assumes,
            "counterexample": null, "counterexample_height": null,
        });
        results.push(merged(writer.saved_claim(&proved.theorem().claim), own));
    }
    results.extend(findings.refuted.iter().map(|refuted| writer.saved_refutation(refuted)));
    let pair = |lower: &Name, upper: &Name, verdict: &str, assumes: &[Claim]| json!({"lower": lower, "upper": upper, "verdict": verdict, "assumes": names(assumes)});
    let permuted = findings.permuted.iter().map(|permuted| {
        let found = permuted.permutation();
        pair(&found.lower, &found.upper, "proved", permuted.assumes())
    });
    let obstructed = findings.obstructed.iter().map(|obstructed| obstructed.obstruction());
    let obstructed = obstructed.map(|found| pair(&found.lower, &found.upper, "refuted", &[]));
    let pairs: Value = permuted.chain(obstructed).collect();
    line(logic, json!({"accepted": true, "assumed": assumed, "results": results, "pairs": pairs}))
}

/// Why the kernel rejected a certificate.
pub fn rejection(logic: &Logic, error: &Error) -> String {
    line(logic, json!({"accepted": false, "error": error.to_string()}))
}
