//! Rewrite rules, from conclusion to premises, as inference rules.

use crate::language::{Language, Role};
use crate::module::{Module, Sentence};
use crate::report::{Report, quoted};
use crate::sorts::Class;
use crate::term::Term;
use lf_logic::Error;
use std::collections::BTreeSet;

/// A member of a zone. Variables are numbered within their rule and their kind.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Schema {
    /// `signed` if the module says which of an atom and its dual it is.
    Atom {
        number: usize,
        dual: bool,
        signed: bool,
    },
    Formula(usize),
    Context(usize),
    Apply(usize, Vec<Schema>),
    Dual(Box<Schema>),
}

impl Schema {
    pub fn is_context(&self) -> bool {
        match self {
            Schema::Context(_) => true,
            Schema::Apply(_, parts) => parts.iter().any(Schema::is_context),
            _ => false,
        }
    }

    /// The schema with one signed atom and its dual exchanged.
    fn mirrored(&self, atom: usize) -> Schema {
        match self {
            &Schema::Atom { number, dual, signed: true } if number == atom => {
                Schema::Atom { number, dual: !dual, signed: true }
            }
            Schema::Apply(op, parts) => {
                Schema::Apply(*op, parts.iter().map(|part| part.mirrored(atom)).collect())
            }
            Schema::Dual(inner) => Schema::Dual(Box::new(inner.mirrored(atom))),
            other => other.clone(),
        }
    }
}

pub(crate) type Zones = Vec<Vec<Schema>>;

pub(crate) struct Rule<'a> {
    pub name: String,
    pub label: Option<&'a str>,
    pub at: usize,
    /// The conclusion, then the premises.
    pub sequents: Vec<Zones>,
    atoms: usize,
}

pub(crate) struct Rules<'a> {
    pub rules: Vec<Rule<'a>>,
    /// The operator that builds their sequents.
    pub constructor: usize,
    /// The operators that the module's rules mention.
    pub mentioned: BTreeSet<usize>,
}

pub(crate) fn translate<'a>(
    module: &Module<'a>,
    language: &Language<'_, 'a>,
    report: &mut Report,
) -> Result<Rules<'a>, Error> {
    let parsed: Vec<_> = module.rules.iter().map(|sentence| parse(language, sentence)).collect();
    let mut mentioned = Vec::new();
    parsed.iter().flatten().flatten().for_each(|sequent| sequent.ops(&mut mentioned));
    let constructors =
        (0..module.ops.len()).rev().filter(|&op| language.roles[op] == Role::Sequent);
    let constructor = constructors
        .max_by_key(|op| mentioned.iter().filter(|used| *used == op).count())
        .unwrap_or(0);
    let (mut rules, mut names, mut first_failure) = (Vec::new(), BTreeSet::new(), None);
    for (position, (sentence, sequents)) in module.rules.iter().zip(parsed).enumerate() {
        let (at, label) = (sentence.keyword.at, sentence.label);
        let wanted =
            label.map_or_else(|| format!("R{}", position + 1), |label| label.replace('`', ""));
        let mut scope = Scope::new(language);
        let translated = sequents.and_then(|sequents| {
            sequents.iter().map(|term| scope.sequent(term, constructor)).collect()
        });
        match translated {
            Ok(sequents) => {
                let mut name = wanted.clone();
                while !names.insert(name.clone()) {
                    name = format!("{name}-{}", position + 1);
                }
                if label != Some(&name) {
                    report.note(
                        at,
                        format!(
                            "the label of this rule is missing or taken, so it is named {}",
                            quoted(&name)
                        ),
                    );
                }
                rules.push(Rule { name, label, at, sequents, atoms: scope.atoms.len() });
            }
            Err(reason) => {
                let what = format!("the rule {}", quoted(&wanted));
                report.untranslated(at, &what, &reason);
                first_failure.get_or_insert((sentence.keyword, format!("{what}: {reason}")));
            }
        }
    }
    if let Some((place, reason)) = first_failure.filter(|_| rules.is_empty()) {
        return Err(report
            .error(Some(&place), format!("no rule can be translated, starting with {reason}")));
    }
    report_polarised(&rules, report);
    Ok(Rules { rules, constructor, mentioned: mentioned.into_iter().collect() })
}

/// The conclusion, then the premises.
fn parse<'a>(
    language: &Language<'_, 'a>,
    sentence: &Sentence<'a>,
) -> Result<Vec<Term<'a>>, String> {
    if sentence.keyword.text == "crl" {
        return Err("it has a side condition".to_owned());
    }
    let (conclusions, premises) = language.reader(sentence.body).whole(|reader| {
        let conclusions = reader.goal()?;
        reader.eat("=>")?;
        Some((conclusions, reader.goal()?))
    })?;
    match conclusions.len() {
        1 => Ok([conclusions, premises].concat()),
        _ => Err("its left side is not one sequent".to_owned()),
    }
}

/// An atom variable ranges over duals too, so a rule about `p(i)` needs its twin about the dual.
fn report_polarised(rules: &[Rule], report: &mut Report) {
    let form = |rule: &Rule, atom: usize| -> Vec<Vec<Schema>> {
        let sorted = |zone: &Vec<Schema>| {
            let mut members: Vec<Schema> =
                zone.iter().map(|member| member.mirrored(atom)).collect();
            members.sort();
            members
        };
        rule.sequents.iter().flatten().map(sorted).collect()
    };
    let forms: BTreeSet<_> = rules.iter().map(|rule| form(rule, rule.atoms)).collect();
    for rule in
        rules.iter().filter(|rule| (0..rule.atoms).any(|atom| !forms.contains(&form(rule, atom))))
    {
        let what = format!("the polarity of the atoms in the rule {}", quoted(&rule.name));
        report.untranslated(
            rule.at,
            &what,
            "here it also applies with an atom and its dual exchanged",
        );
    }
}

/// The variables of one rule or abbreviation, in the order in which they are met.
pub(crate) struct Scope<'l, 'm, 'a> {
    language: &'l Language<'m, 'a>,
    atoms: Vec<Vec<Term<'a>>>,
    formulas: Vec<Vec<Term<'a>>>,
    contexts: Vec<Vec<Term<'a>>>,
}

fn number<'a>(known: &mut Vec<Vec<Term<'a>>>, key: &[Term<'a>]) -> usize {
    known.iter().position(|other| other == key).unwrap_or_else(|| {
        known.push(key.to_vec());
        known.len() - 1
    })
}

impl<'l, 'm, 'a> Scope<'l, 'm, 'a> {
    pub fn new(language: &'l Language<'m, 'a>) -> Self {
        Scope { language, atoms: Vec::new(), formulas: Vec::new(), contexts: Vec::new() }
    }

    fn sequent(&mut self, term: &Term<'a>, constructor: usize) -> Result<Zones, String> {
        match term {
            Term::Apply(op, zones) if *op == constructor => {
                zones.iter().map(|zone| self.zone(zone)).collect()
            }
            Term::Apply(op, _) if self.language.roles[*op] == Role::Sequent => {
                let name = |op: usize| quoted(&self.language.module.ops[op].name);
                Err(format!(
                    "it has a sequent {}, but a logic has one shape, here {}",
                    name(*op),
                    name(constructor)
                ))
            }
            other => {
                self.formula(other).and(Err("it has a formula in place of a sequent".to_owned()))
            }
        }
    }

    fn zone(&mut self, term: &Term<'a>) -> Result<Vec<Schema>, String> {
        let mut members = Vec::new();
        for member in term.members() {
            match member {
                Term::Variable { sort, .. }
                    if self.language.sorts.class(sort) == Class::Multiset =>
                {
                    let context = Schema::Context(number(&mut self.contexts, member.members()));
                    members.push(self.under_prefix(sort, context)?);
                }
                Term::Apply(op, inner) if matches!(self.language.roles[*op], Role::Strip(_)) => {
                    for prefixed in self.zone(&inner[0])? {
                        match prefixed {
                            Schema::Apply(prefix, parts)
                                if self.language.roles[*op] == Role::Strip(prefix) =>
                            {
                                members.extend(parts)
                            }
                            _ => {
                                return Err(format!(
                                    "{} is applied to what lacks its prefix",
                                    quoted(&self.language.module.ops[*op].name)
                                ));
                            }
                        }
                    }
                }
                _ => members.push(self.formula(member)?),
            }
        }
        Ok(members)
    }

    fn under_prefix(&self, sort: &str, inner: Schema) -> Result<Schema, String> {
        Ok(match self.language.prefix(sort)? {
            Some(prefix) => Schema::Apply(prefix, vec![inner]),
            None => inner,
        })
    }

    pub fn formula(&mut self, term: &Term<'a>) -> Result<Schema, String> {
        let language = self.language;
        let (op, parts) = match term {
            Term::Variable { sort: "Prop", .. } => {
                return Ok(Schema::Atom {
                    number: number(&mut self.atoms, term.members()),
                    dual: false,
                    signed: false,
                });
            }
            Term::Variable { sort, .. } if language.sorts.class(sort) == Class::Formula => {
                let formula = Schema::Formula(number(&mut self.formulas, term.members()));
                return self.under_prefix(sort, formula);
            }
            Term::Variable { name, sort } => {
                return Err(format!(
                    "{} has the sort {}, where a formula is needed",
                    quoted(name),
                    quoted(sort)
                ));
            }
            Term::Multiset(_) => {
                return Err("it has a multiset where a formula is needed".to_owned());
            }
            Term::Number(digits) => return Err(format!("{} is not declared", quoted(digits))),
            Term::Apply(op, parts) => (*op, parts),
        };
        let name = quoted(&language.module.ops[op].name);
        match language.roles[op] {
            Role::Connective | Role::Abbreviation(..) => Ok(Schema::Apply(
                op,
                parts.iter().map(|part| self.formula(part)).collect::<Result<_, _>>()?,
            )),
            Role::Dual => Ok(Schema::Dual(Box::new(self.formula(&parts[0])?))),
            Role::Atom { dual } if matches!(parts[..], [Term::Variable { .. }]) => {
                Ok(Schema::Atom {
                    number: number(&mut self.atoms, parts),
                    dual,
                    signed: !language.duals.is_empty(),
                })
            }
            Role::Atom { .. } => Err(format!("it is about particular atoms of {name}")),
            Role::Foreign(reason) => Err(format!("it uses {name}, and {reason}")),
            Role::Strip(_) | Role::Sequent | Role::Multiset => {
                Err(format!("it has {name} where a formula is needed"))
            }
        }
    }
}
