//! One Coq file: the calculus, the checker, the certificates in order of use, and the theorems.

use crate::bridge::{self, Bridge, Statement};
use crate::certificates::{depth, derivable};
use crate::names::{Scope, Stems, remark};
use crate::schemas::Encoder;
use crate::steps::Available;
use crate::syntax::{Syntax, applied};
use crate::{Error, checker, tables, toolkit, trusted};
use lf_kernel::{Claim, Group, Head, Lemma, Measure, Proof, Proved, Refuted, Theorem};
use rustc_hash::FxHashMap;

/// The checker compares each blocked sequent with all others, so its time is quadratic.
const MOST_BLOCKED: usize = 3_000;

const TRUE_BY_COMPUTATION: &str = "Proof. vm_cast_no_check (eq_refl true). Qed.";

/// A claim, what it assumes, and the lemma that it is valid.
struct Checked {
    claim: Claim,
    assumes: Vec<Claim>,
    valid: String,
}

pub(crate) struct Document<'a> {
    syntax: &'a Syntax<'a>,
    encoder: Encoder<'a>,
    bridge: Bridge,
    stems: Stems,
    top_level: Scope,
    /// The number of each group that has been written, by its address.
    groups: FxHashMap<*const Group, usize>,
    group_count: usize,
    /// The claims that have been taken as hypotheses.
    assumed: Vec<Claim>,
    /// The claims that have a `thm_`.
    stated: Vec<Claim>,
    /// All that has been checked. What was not asked for is stated last.
    checked: Vec<Checked>,
    /// The rules as data, and the lemma that ties them to `derivable_in`.
    rules: [String; 2],
    lemmas: String,
    theorems: String,
    proof_count: usize,
    has_refutations: bool,
    needs_members: bool,
}

impl<'a> Document<'a> {
    /// The names of `claims` have the first choice of identifiers.
    pub(crate) fn new<'c>(
        syntax: &'a Syntax<'a>,
        claims: impl IntoIterator<Item = &'c Claim>,
    ) -> Result<Document<'a>, Error> {
        tables::check(&syntax.language)?;
        let (mut encoder, mut bridge) = (Encoder::new(syntax), Bridge::default());
        let mut rules = syntax.calculus().rules().iter();
        Ok(Document {
            rules: bridge.rules(&mut encoder)?,
            bridge,
            needs_members: rules.any(|rule| trusted::needs_members(syntax, &rule.as_claim())),
            stems: Stems::new(claims.into_iter().map(|claim| &*claim.name)),
            syntax,
            encoder,
            top_level: Scope::default(),
            groups: FxHashMap::default(),
            group_count: 0,
            assumed: Vec::new(),
            stated: Vec::new(),
            checked: Vec::new(),
            lemmas: String::new(),
            theorems: String::new(),
            proof_count: 0,
            has_refutations: false,
        })
    }

    pub(crate) fn proved(&mut self, proved: &Proved) -> Result<(), Error> {
        let valid = self.valid(proved)?;
        self.state(&proved.theorem().claim, proved.assumes(), &valid)
    }

    pub(crate) fn omitted(&mut self, name: &str, why: &str) {
        self.theorems += &format!("\n(* {} {why}, so it has no theorem. *)\n", remark(name));
    }

    /// The premises of the counterexample are derivable, and the claim is false.
    pub(crate) fn refuted(&mut self, refuted: &Refuted) -> Result<(), Error> {
        let refutation = refuted.refutation();
        let claim = &refutation.claim;
        let stem = self.stems.of(&claim.name);
        for (at, (premise, steps)) in
            (1..).zip(refuted.premises().iter().zip(&refutation.derivations))
        {
            let claim = derivable(claim, premise);
            let theorem =
                Theorem { claim, measure: Measure::Heights, proof: Proof::Steps(steps.clone()) };
            let group = Group { weights: Default::default(), theorems: vec![theorem] };
            let valid = format!("valid{}_1", self.group(&group, &[], &[])?);
            let name = format!("counterexample_{stem}_premise_{at}");
            self.theorem(name, &group.theorems[0].claim, &[], &valid)?;
        }
        if refutation.blocked.len() > MOST_BLOCKED {
            self.omitted(&claim.name, "has a refutation that is too large for Coq");
            return Ok(());
        }
        self.has_refutations = true;
        let statement = format!("~ ({})", self.statement(claim, "    ")?);
        let evidence = self.encoder.counterexample(refuted)?;
        let number = self.proof_count + 1;
        let evidence = self.encoder.data.name(evidence, format!("evidence{number}"));
        let schema = self.schema(claim)?;
        self.lemmas += &format!(
            "\nLemma countered{number} : check_counterexample {schema} {evidence} = true.\n\
             {TRUE_BY_COMPUTATION}\n"
        );
        let proof = format!(
            "intros Readable. apply (check_counterexample_sound _ _ countered{number}).\n  {}",
            self.bridged(claim)?.by_readable(self.syntax)
        );
        self.publish("Theorem", format!("refuted_{stem}"), &statement, &proof);
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<String, Error> {
        for Checked { claim, assumes, valid } in std::mem::take(&mut self.checked) {
            self.state(&claim, &assumes, &valid)?;
        }
        self.toolkit()?;
        let (syntax, classes, [rules, same_derivability]) =
            (self.syntax, &self.bridge.classes, self.rules);
        let mut parts =
            vec![trusted::write(syntax, classes, self.needs_members), checker::OPENING.into()];
        parts.extend((!self.needs_members).then(|| trusted::MEMBERS.into()));
        parts.extend((!trusted::needs_order(syntax)).then(|| trusted::UP_TO_ORDER.into()));
        parts.extend(checker::TREES.map(String::from));
        parts.push(tables::write(&syntax.language));
        parts.extend(checker::SCHEMAS.map(String::from));
        parts.push(format!(
            "(** ** Rules and certificates *)\n\n{}\n{rules}",
            self.encoder.data.definitions()
        ));
        parts.extend(checker::PROOFS.map(String::from));
        parts.extend(
            checker::REFUTATIONS.map(String::from).into_iter().filter(|_| self.has_refutations),
        );
        parts.extend(checker::BRIDGE.map(String::from));
        parts.extend([bridge::translation(syntax, classes), self.bridge.text, same_derivability]);
        parts.push(format!("(** ** The checker accepts the certificates *)\n{}", self.lemmas));
        parts.push(format!("End Checked.\n{}", self.theorems));
        Ok(parts.join("\n"))
    }

    /// What holds of every calculus, and a development on top of the file will want.
    fn toolkit(&mut self) -> Result<(), Error> {
        self.theorems += "\n(** ** For building on the calculus *)\n";
        for [name, statement, proof] in toolkit::lemmas(self.syntax) {
            self.publish("Lemma", name, &statement, &proof);
        }
        let calculus = self.syntax.calculus();
        for (rule, name) in calculus.rules().iter().zip(&self.syntax.rules) {
            let (claim, fresh) = (rule.as_claim(), calculus.eigenvariables(&rule.name));
            let proof =
                self.bridge.statement(&mut self.encoder, &claim, fresh)?.by_constructor(name);
            self.publish(
                "Lemma",
                format!("derive_{name}"),
                &self.syntax.claim(&claim, fresh, "  "),
                &proof,
            );
        }
        self.theorems += toolkit::exchange(self.syntax);
        Ok(())
    }

    fn bridged(&mut self, claim: &Claim) -> Result<Statement, Error> {
        let checked = self.syntax.calculus().check_claim(claim);
        checked.map_err(|_| {
            Error::Unsupported(format!("`{}`, a claim of another logic,", claim.name))
        })?;
        self.needs_members |= trusted::needs_members(self.syntax, claim);
        self.bridge.statement(&mut self.encoder, claim, &[])
    }

    /// The name of the claim as data.
    fn schema(&mut self, claim: &Claim) -> Result<String, Error> {
        Ok(self.bridged(claim)?.schema)
    }

    fn statement(&mut self, claim: &Claim, indent: &str) -> Result<String, Error> {
        self.bridged(claim)?;
        Ok(self.syntax.claim(claim, &[], indent))
    }

    /// The number of an assumed claim. `assume1` turns the readable form of the first into `valid`.
    fn assumption(&mut self, claim: &Claim) -> Result<usize, Error> {
        if let Some(at) = self.assumed.iter().position(|known| known == claim) {
            return Ok(at + 1);
        }
        self.assumed.push(claim.clone());
        let (number, statement) = (self.assumed.len(), self.statement(claim, "    ")?);
        let schema = self.schema(claim)?;
        let proof = self.bridged(claim)?.by_readable(self.syntax);
        self.lemmas += &format!(
            "\nLemma assume{number} :\n  ({statement}) ->\n  valid {schema}.\n\
             Proof. intros Readable. {proof} Qed.\n"
        );
        Ok(number)
    }

    /// The hypotheses `A1`, `A2` and so on that stand for some assumed claims.
    fn hypotheses(&mut self, assumes: &[Claim]) -> Result<Vec<String>, Error> {
        assumes.iter().map(|claim| Ok(format!("A{}", self.assumption(claim)?))).collect()
    }

    /// The lemma that the claim is `valid`, once its group and all before it have been written.
    fn valid(&mut self, proved: &Proved) -> Result<String, Error> {
        let group = proved.group();
        let number = match self.groups.get(&std::ptr::from_ref(group)) {
            Some(&number) => number,
            None => {
                let number = self.group(group, proved.lemmas(), proved.assumes())?;
                self.groups.insert(group, number);
                for (at, theorem) in (1..).zip(&group.theorems) {
                    let valid = format!("valid{number}_{at}");
                    let (claim, assumes) = (theorem.claim.clone(), proved.assumes().to_vec());
                    self.checked.push(Checked { claim, assumes, valid });
                }
                number
            }
        };
        let before = group.theorems.iter().take_while(|t| !std::ptr::eq(*t, proved.theorem()));
        Ok(format!("valid{number}_{}", before.count() + 1))
    }

    /// Writes the check of one mutual induction, and returns its number.
    fn group(
        &mut self,
        group: &Group,
        lemmas: &[Lemma],
        assumes: &[Claim],
    ) -> Result<usize, Error> {
        let mut all_valid = String::from("(Forall_nil valid)");
        let mut schemas = Vec::new();
        for lemma in lemmas.iter().rev() {
            let valid = match lemma {
                Lemma::Proved(proved) => {
                    applied(&self.valid(proved)?, self.hypotheses(proved.assumes())?)
                }
                Lemma::Assumed(claim) => format!("A{}", self.assumption(claim)?),
            };
            all_valid = format!("(Forall_cons _ ({valid}) {all_valid})");
            schemas.insert(0, self.schema(lemma.claim())?);
        }
        let mut binders = String::new();
        for claim in assumes {
            binders += &format!(" (A{} : valid {})", self.assumption(claim)?, self.schema(claim)?);
        }
        group.theorems.iter().try_for_each(|own| self.bridged(&own.claim).map(drop))?;
        self.group_count += 1;
        let number = self.group_count;
        let available = Available {
            lemmas: lemmas.iter().map(Lemma::claim).collect(),
            hypotheses: group.theorems.iter().map(|theorem| &theorem.claim).collect(),
        };
        let width = group.theorems.iter().map(|t| t.measure.components().len()).max().unwrap_or(0);
        let theorems = (self.encoder)
            .list("theorem", &group.theorems, |e, t| e.theorem(t, width, &available))?;
        let theorems = self.encoder.data.name(theorems, format!("group{number}"));
        let weight = |(symbol, weight): (&lf_kernel::Name, &u16)| {
            let tag = self.encoder.symbol(&Head::Symbol(symbol.clone())).ok()?.tag();
            Some(format!("({tag}%positive, {}%N)", weight.saturating_sub(1)))
        };
        let weights: Vec<String> = group.weights.iter().filter_map(weight).collect();
        let names: Vec<&str> = group.theorems.iter().map(|theorem| &*theorem.claim.name).collect();
        self.lemmas += &format!(
            "\n(* {} *)\nLemma checked{number} : check_group (weighing [{}]) [{}] {theorems} {} = true.\n\
             {TRUE_BY_COMPUTATION}\n",
            remark(&names.join(", ")),
            weights.join("; "),
            schemas.join("; "),
            group.theorems.iter().map(|theorem| depth(&theorem.proof)).max().unwrap_or(0),
        );
        for (at, theorem) in group.theorems.iter().enumerate() {
            let schema = self.schema(&theorem.claim)?;
            self.lemmas += &format!(
                "Lemma valid{number}_{}{binders} : valid {schema}.\n\
                 Proof. exact (check_group_sound _ _ _ _ checked{number} {all_valid} {at}). Qed.\n",
                at + 1,
            );
        }
        Ok(number)
    }

    fn state(&mut self, claim: &Claim, assumes: &[Claim], valid: &str) -> Result<(), Error> {
        if self.stated.contains(claim) {
            return Ok(());
        }
        self.stated.push(claim.clone());
        let name = format!("thm_{}", self.stems.of(&claim.name));
        self.theorem(name, claim, assumes, valid)
    }

    fn theorem(
        &mut self,
        name: String,
        claim: &Claim,
        assumes: &[Claim],
        valid: &str,
    ) -> Result<(), Error> {
        let (mut statement, mut instance) = (String::new(), valid.to_owned());
        for assumed in assumes {
            let (stem, number) = (self.stems.of(&assumed.name), self.assumption(assumed)?);
            let hypothesis = self.statement(assumed, "    ")?;
            statement += &format!("forall (assumed_{stem} :\n    {hypothesis}),\n  ");
            instance += &format!(" (assume{number} A{number})");
        }
        statement += &self.statement(claim, "  ")?;
        let hypotheses = self.hypotheses(assumes)?;
        let intros = if hypotheses.is_empty() {
            String::new()
        } else {
            applied("intros", hypotheses) + ". "
        };
        let proof = intros + &self.bridged(claim)?.by_valid(&instance);
        self.publish("Theorem", name, &statement, &proof);
        Ok(())
    }

    /// Proves a statement inside the module, and states it again outside.
    fn publish(&mut self, keyword: &str, name: String, statement: &str, proof: &str) {
        self.proof_count += 1;
        let (name, number) = (self.top_level.fresh(name), self.proof_count);
        self.lemmas += &format!("\nLemma proof{number} :\n  {statement}.\nProof. {proof} Qed.\n");
        self.theorems += &format!(
            "\n{keyword} {name} :\n  {statement}.\nProof. exact Checked.proof{number}. Qed.\n"
        );
    }
}
