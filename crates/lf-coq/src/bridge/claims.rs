//! That each rule and claim, as the checker has it, means what the reader sees.

use super::trees::pattern;
use super::{all_of, nested};
use crate::Error;
use crate::binding::arity;
use crate::language::{Base, Range, Slot};
use crate::schemas::Encoder;
use crate::syntax::{Syntax, applied, bracketed, numbered};
use crate::trusted::relation;
use crate::writer::{LONGEST_FORMULA, Parameter, Writer, bound_variables};
use lf_kernel::{Category, Claim, Formula, Item, Sort, Variable, View};
use std::collections::BTreeSet;

/// A rule or claim whose two forms have been tied together.
#[derive(Clone)]
pub(crate) struct Statement {
    number: usize,
    /// Its name as data.
    pub schema: String,
    has_height: bool,
    parameters: Vec<Bound>,
}

/// A parameter of a statement. Proofs call the first `x1`, that it is in its class `H1`, and that it
/// is fresh `F1`.
#[derive(Clone)]
struct Bound {
    /// Its name as data.
    unknown: String,
    range: Range,
    has_class: bool,
    is_fresh: bool,
}

/// The lemmas on the statements of a file.
#[derive(Default)]
pub(crate) struct Bridge {
    statements: Vec<((Claim, String), Statement)>,
    /// The rows that they speak of.
    pub classes: BTreeSet<usize>,
    pub text: String,
}

/// Whether both forms of a claim compute to the same trees, with no law needed.
fn is_evident(claim: &Claim, parameters: &[Parameter], has_binders: bool) -> bool {
    let is_plain = |own: &Variable| {
        own.sort <= Sort::Formula && own.category() != Category::Hole && !has_binders
    };
    let mut pending: Vec<&Formula> =
        claim.sequents().flat_map(|own| own.items().filter_map(Item::term)).collect();
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(term) = pending.pop() {
        match term.view() {
            View::Leaf(_, true) if !parameters.is_empty() => return false,
            _ if seen.insert(term) => pending.extend(term.parts()),
            _ => {}
        }
    }
    parameters.iter().all(|own| is_plain(&own.variable))
}

impl Bridge {
    pub(crate) fn statement(
        &mut self,
        encoder: &mut Encoder,
        claim: &Claim,
        eigenvariables: &[Variable],
    ) -> Result<Statement, Error> {
        // Equal claims may have their multisets in different orders.
        let key = (claim.clone(), encoder.syntax.claim(claim, eigenvariables, ""));
        if let Some(known) = self.statements.iter().find(|own| own.0 == key) {
            return Ok(known.1.clone());
        }
        let (syntax, number) = (encoder.syntax, self.statements.len() + 1);
        let mut writer =
            Writer::new(syntax, bound_variables(claim.sequents()), eigenvariables, LONGEST_FORMULA);
        let sequents: Vec<String> = claim
            .sequents()
            .map(|own| applied("Zones", writer.zones(own).into_iter().map(bracketed)))
            .collect();
        let schema = encoder.claim(claim)?;
        let schema = encoder.data.name(schema, format!("claim{number}"));
        let bound = |own: &Parameter| {
            let unknown = encoder.variable(&own.variable);
            Bound {
                unknown: encoder.data.name(unknown, String::new()),
                range: syntax.language.range(&own.variable),
                has_class: writer.membership(own).is_some(),
                is_fresh: own.fresh_among.is_some(),
            }
        };
        let parameters: Vec<Bound> = writer.parameters.iter().map(bound).collect();
        self.classes.extend(parameters.iter().filter_map(|own| own.range.members.row()));
        let statement =
            Statement { number, schema, has_height: claim.height_preserving, parameters };
        let (conclusion, premises) =
            (&sequents[claim.premises.len()], &sequents[..claim.premises.len()]);
        self.text += &format!(
            "\nDefinition inference{number}{} :=\n  {}({conclusion}, [{}] : list zones).\n",
            writer.binders(),
            writer.definitions.iter().map(|own| format!("{own}\n  ")).collect::<String>(),
            premises.join("; "),
        );
        let is_evident = is_evident(claim, &writer.parameters, syntax.language.has_terms());
        self.text += &statement.lemmas(syntax, &writer, is_evident);
        self.statements.push((key, statement.clone()));
        Ok(statement)
    }

    /// The rules as data, and the lemma `same_derivability`: that `derivable_in` is the checker's `within`.
    pub(crate) fn rules(&mut self, encoder: &mut Encoder) -> Result<[String; 2], Error> {
        let (syntax, calculus) = (encoder.syntax, encoder.syntax.calculus());
        let (mut data, mut patterns, mut into, mut back) =
            (Vec::new(), Vec::new(), String::new(), String::new());
        for (at, (rule, name)) in calculus.rules().iter().zip(&syntax.rules).enumerate() {
            let eigenvariables = calculus.eigenvariables(&rule.name);
            let own = self.statement(encoder, &rule.as_claim(), eigenvariables)?;
            let unknowns: Vec<&str> =
                own.parameters.iter().map(|own| own.unknown.as_str()).collect();
            // The position of each eigenvariable among the parameters, from 1.
            let (mut fresh, mut pairs) = (Vec::new(), Vec::new());
            for name in eigenvariables {
                let (stock, serial) = (encoder.stock(name).unwrap_or(0), encoder.serial(name));
                fresh.extend(
                    unknowns
                        .iter()
                        .position(|own| *own == format!("unknown{serial}"))
                        .map(|at| at + 1),
                );
                pairs.push(format!("({stock}, {serial}%positive)"));
            }
            data.push(format!(
                "Rule {} [{}] [{}]",
                own.schema,
                pairs.join("; "),
                unknowns.join("; ")
            ));
            let below = numbered("IH", rule.premises.len());
            patterns.push(applied(
                "h",
                own.names().into_iter().chain(below.iter().map(|own| format!("_ {own}"))),
            ));
            let same = all_of(own.parameters.iter().map(|_| "eq_refl".into()));
            let is_fresh = all_of(fresh.iter().map(|at| {
                format!(
                    "(ex_intro _ x{at} (conj eq_refl (not_among x{at} ({} {same}) F{at})))",
                    own.beside(*at, &own.valuation())
                )
            }));
            let proof = format!(
                "by_rule tree_of_zones {at} {} {} {} {is_fresh} {} h",
                own.valuation(),
                own.of("inference"),
                own.typed(),
                own.of("shown")
            );
            into += &format!("    + exact ({}).\n", applied(&proof, below));
            back += &format!("    + intros v V Fresh. {}\n", own.by_rule(syntax, name, &fresh));
        }
        let zones = syntax.zone_names();
        let has_exchange = relation(syntax, Slot::one(Base::Type(syntax.language.zones))).is_some();
        let mut exchange = "now intros <-";
        if has_exchange {
            patterns.push(String::new());
            into += "    + eapply within_equivalent; [|eassumption]. apply faithful_zones. now constructor.\n";
            exchange = "intros []; simpl; eauto using exchange";
        }
        let lemma = format!(
            "Definition derivable_zones h a := let ({}) := a : zones in {}.\n\n\
             Lemma same_derivability h a : derivable_zones h a <-> within h (tree_of_zones a).\nProof.\n  split.\n  \
             - destruct a. unfold derivable_zones. induction 1 as\n      [{}].\n{into}  \
             - revert h a. apply within_derivable; [intros h a b E%faithful_zones; revert E; {exchange}|].\n    \
             refine {}.\n{back}Qed.\n",
            zones.join(", "),
            applied("derivable_in h", &zones),
            patterns.join("\n      |"),
            nested(data.iter().map(|_| "conj _".into()), "Logic.I"),
        );
        Ok([format!("Definition written_rules : list rule := [{}].\n", data.join(";\n  ")), lemma])
    }
}

impl Statement {
    fn values(&self) -> Vec<String> {
        numbered("x", self.parameters.len())
    }

    /// `H1`, `H3` and so on, for the parameters that pass a test.
    fn facts(&self, stem: &str, test: impl Fn(&Bound) -> bool) -> Vec<String> {
        (1..)
            .zip(&self.parameters)
            .filter(|own| test(own.1))
            .map(|(at, _)| format!("{stem}{at}"))
            .collect()
    }

    /// The parameters and the conditions on them, in the order of the readable form.
    fn names(&self) -> Vec<String> {
        [self.values(), self.facts("H", |own| own.has_class), self.facts("F", |own| own.is_fresh)]
            .concat()
    }

    /// A definition or lemma of this statement, for the parameters `x1`, `x2` and so on.
    fn of(&self, stem: &str) -> String {
        bracketed(applied(&format!("{stem}{}", self.number), self.values()))
    }

    fn valuation(&self) -> String {
        format!("(valued {})", self.of("values"))
    }

    fn typed(&self) -> String {
        format!("({})", applied(&self.of("typed"), self.facts("H", |own| own.has_class)))
    }

    fn beside(&self, at: usize, valuation: &str) -> String {
        applied(&self.of(&format!("beside{at}_")), [valuation])
    }

    fn lemmas(&self, syntax: &Syntax, writer: &Writer, is_evident: bool) -> String {
        let (number, binders) = (self.number, writer.binders());
        let pairs = || self.parameters.iter().zip(&writer.parameters);
        let slot = |bound: &Bound| syntax.language.slot(bound.range);
        let row = |(bound, own): (&Bound, &Parameter)| {
            format!("({}, {})", bound.unknown, syntax.tree(slot(bound), &writer.value(own)))
        };
        let own = |stem: &str| {
            applied(&format!("{stem}{number}"), writer.parameters.iter().map(|own| &own.name))
        };
        let hypothesis = |own: &Parameter| format!("in_{}", own.name);
        let classes = writer.parameters.iter().filter_map(|own| {
            Some(format!(" ({} : {})", hypothesis(own), writer.membership(own)?))
        });
        let members = pairs().map(|(bound, own)| {
            syntax.is_member(bound.range, &[], &writer.value(own), &hypothesis(own))
        });
        let mut out = format!(
            "Definition values{number}{binders} : list (variable * tree) := [{}].\n\
             Lemma shown{number}{binders} : shows tree_of_zones (valued ({values})) {} ({}).\nProof. {}. Qed.\n\
             Lemma typed{number}{binders}{} : typed (valued ({values})).\nProof. exact (valued_typed ({values}) {}). Qed.\n",
            pairs().map(row).collect::<Vec<_>>().join("; "),
            self.schema,
            own("inference"),
            if is_evident { "reflexivity" } else { "translated" },
            classes.collect::<String>(),
            all_of(members),
            values = own("values"),
        );
        let unknowns: Vec<&str> = self.parameters.iter().map(|own| own.unknown.as_str()).collect();
        for (at, (bound, fresh)) in (1..).zip(pairs()) {
            let Some(stock) = fresh.fresh_among else { continue };
            let others =
                (1..).zip(pairs()).filter(|other| other.0 != at).collect::<Vec<_>>().into_iter();
            let others = others.map(|(at, (bound, own))| {
                let depth = arity(&own.variable).to_string();
                let names = syntax.has_same_names(stock, slot(bound), &depth, &writer.value(own));
                format!(
                    "in_turn (eq_trans (f_equal (free_names {stock} {depth}) same_{at}) {names})"
                )
            });
            out += &format!(
                "Lemma beside{at}_{number}{binders} own_values : all_of (fun row => own_values (fst row) = snd row) ({}) ->\n  \
                 names_beside {} {stock} own_values [{}] = {}.\nProof. intros {}. same_names {}. Qed.\n",
                own("values"),
                bound.unknown,
                unknowns.join("; "),
                writer.names_beside(fresh, stock),
                pattern(&numbered("same_", unknowns.len())),
                nested(others, "(eq_refl (@nil nat))"),
            );
        }
        out
    }

    /// Finds the parameters that a typed valuation `v` stands for, but for the eigenvariables, and
    /// leaves the readable form for them.
    fn read_back(&self, syntax: &Syntax) -> String {
        let part = |(at, own): (usize, &Bound)| match own.is_fresh {
            true => String::new(),
            false => format!(
                "destruct (out_of {} _ (V {})) as (x{at} & E{at} & H{at}). ",
                syntax.reading(own.range, &[]),
                own.unknown
            ),
        };
        format!(
            "{}exists {}. split; [exact (shows_agree _ v {} {} _ {} eq_refl {})|].",
            (1..).zip(&self.parameters).map(part).collect::<String>(),
            self.of("inference"),
            self.schema,
            self.of("values"),
            self.of("shown"),
            self.equations(),
        )
    }

    fn equations(&self) -> String {
        all_of(numbered("E", self.parameters.len()).into_iter())
    }

    fn by_rule(&self, syntax: &Syntax, rule: &str, fresh: &[usize]) -> String {
        let patterns: Vec<String> =
            fresh.iter().map(|at| format!("(x{at} & E{at} & N{at})")).collect();
        let opening = if fresh.is_empty() {
            String::new()
        } else {
            format!("destruct Fresh as {}. ", pattern(&patterns))
        };
        let is_fresh = |at: &usize| {
            format!(
                "pose proof (not_among x{at} (eq_sym ({} {})) N{at}) as F{at}. ",
                self.beside(*at, "v"),
                self.equations()
            )
        };
        let conditions: String = fresh.iter().map(is_fresh).collect();
        format!(
            "{opening}{} {conditions}exact (fun h => {}).",
            self.read_back(syntax),
            applied(&format!("rule_{rule} h"), self.names())
        )
    }

    /// Proves that the claim is `valid` from the hypothesis `Readable`, which is its readable form.
    pub(crate) fn by_readable(&self, syntax: &Syntax) -> String {
        let head = if self.has_height { "fun h => Readable h" } else { "Readable" };
        format!(
            "apply (states_valid _ _ same_derivability). intros v V. {} exact ({}).",
            self.read_back(syntax),
            applied(head, self.names())
        )
    }

    fn introduced(&self, proof: &str) -> String {
        let height = Vec::from_iter(self.has_height.then(|| "h".to_owned()));
        let names = [height.clone(), self.names()].concat();
        let intros = if names.is_empty() { String::new() } else { applied("intros", names) + ". " };
        format!("{intros}exact ({}).", applied(proof, height))
    }

    /// Proves the readable form from a proof that the claim is `valid`.
    pub(crate) fn by_valid(&self, valid: &str) -> String {
        let parts = [
            self.schema.clone(),
            self.valuation(),
            self.of("inference"),
            format!("({valid})"),
            self.typed(),
            self.of("shown"),
        ];
        self.introduced(&applied("valid_states _ _ same_derivability", parts))
    }

    /// Proves a rule without its heights.
    pub(crate) fn by_constructor(&self, rule: &str) -> String {
        let constructor = applied(&format!("rule_{rule} h"), self.names());
        self.introduced(&format!(
            "without_heights _ _ same_derivability {} (fun h => {constructor})",
            self.of("inference")
        ))
    }
}
