//! That the members of each class of the checker are the translations of its members in the calculus.

use super::{all_of, arguments, cases, nested};
use crate::language::{Base, Constructor, Members, Range, Slot};
use crate::syntax::{Syntax, applied, bracketed};
use lf_kernel::Holds;
use std::collections::BTreeSet;

impl Syntax<'_> {
    fn predicate_or_all(&self, range: Range) -> String {
        bracketed(self.language.predicate(range).unwrap_or("whatever".into()))
    }

    /// The lemma that `reads` a class, or what stands for it while `family` is still being described.
    pub(super) fn reading(&self, range: Range, family: &[usize]) -> String {
        let one = Range::one(range.members);
        let (base, kind) = match range.members {
            _ if range == Range::COUNT => return "reads_count".into(),
            Members::Row(row) if family.contains(&row) => {
                let tree = self.translation(self.language.slot(one));
                (format!("(own_image (f := {tree}) {})", self.predicate_or_all(one)), "image")
            }
            Members::Row(row) => (format!("reads_{row}"), "reads"),
            Members::Names(0) => ("reads_term".into(), "reads"),
            Members::Names(stock) => (format!("(reads_name {})", stock - 1), "reads"),
            Members::Numbers => ("reads_number".into(), "reads"),
            Members::Nothing => ("reads_nothing".into(), "reads"),
        };
        let any = if self.language.predicate(one).is_none() { "any_" } else { "" };
        match range.holds {
            Holds::Multiset | Holds::List => {
                format!("({kind}_{any}list {} {base})", range.holds == Holds::Multiset)
            }
            Holds::Optional => format!("(reads_option {base})"),
            _ => base,
        }
    }

    /// That the tree of a value is in a class. `hypothesis` is used if the class has a predicate.
    pub(super) fn is_member(
        &self,
        range: Range,
        family: &[usize],
        value: &str,
        hypothesis: &str,
    ) -> String {
        let proof = if self.language.predicate(range).is_some() { hypothesis } else { "Logic.I" };
        format!("(into {} {value} {proof})", self.reading(range, family))
    }
}

/// The proof of `is_described` for one row of a family.
struct Description<'a> {
    syntax: &'a Syntax<'a>,
    family: &'a [usize],
    row: usize,
}

impl Description<'_> {
    fn known(&self) -> Range {
        Range::one(
            self.syntax.language.rows[self.row].embedded.map_or(Members::Nothing, Members::Row),
        )
    }

    fn entry(&self) -> String {
        let own = Range::one(Members::Row(self.row));
        let tree = self.syntax.translation(self.syntax.language.slot(own));
        format!(
            "({}, {}, image_of {tree} {})",
            self.row,
            self.known(),
            self.syntax.predicate_or_all(own)
        )
    }

    /// The arguments of a constructor of the predicate: the parts, and then their classes.
    fn evidence(&self, ranges: &[Range]) -> Vec<String> {
        let classes =
            (1..).zip(ranges).filter(|own| self.syntax.language.predicate(*own.1).is_some());
        (1..=ranges.len())
            .map(|at| format!("x{at}"))
            .chain(classes.map(|(at, _)| format!("H{at}")))
            .collect()
    }

    /// A member of the class with the parts `x1`, `x2` and so on is made by the production at `at`.
    fn is_produced(&self, at: usize, ranges: &[Range]) -> String {
        let (syntax, parts) = (self.syntax, || (1..).zip(ranges).collect::<Vec<_>>().into_iter());
        let trees: Vec<String> = parts()
            .map(|(at, &own)| syntax.tree(syntax.language.slot(own), &format!("x{at}")))
            .collect();
        let members = parts().map(|(at, &own)| {
            format!("{}|", syntax.is_member(own, self.family, &format!("x{at}"), &format!("H{at}")))
        });
        let members: String = members.map(|own| format!("constructor; [exact {own}]. ")).collect();
        format!(
            "refine (by_production family{} {} {} {at} _ [{}] _ _); [|translated]. {members}constructor.",
            self.family[0],
            self.row,
            self.known(),
            trees.join("; "),
        )
    }

    /// Each member of the class in the calculus is produced.
    fn downwards(&self) -> String {
        let language = &self.syntax.language;
        let (row, productions) = (&language.rows[self.row], language.own_productions(self.row));
        let embedded =
            || format!("left. exact {}.", self.syntax.is_member(self.known(), &[], "x1", "H1"));
        let (split, proofs): (String, Vec<String>) = match row.predicate {
            None => {
                let proof = |own: &Constructor| match productions
                    .iter()
                    .position(|other| other.0.symbol == own.symbol)
                {
                    Some(at) => self.is_produced(at, productions[at].1),
                    None => embedded(),
                };
                let within = &language.types[row.within];
                (cases("a", within, "x"), within.constructors.iter().map(proof).collect())
            }
            Some(_) => {
                let known =
                    row.embedded.map(|_| (self.evidence(&[self.known()]).join(" "), embedded()));
                let own = productions
                    .iter()
                    .enumerate()
                    .map(|(at, own)| (self.evidence(own.1).join(" "), self.is_produced(at, own.1)));
                let (patterns, proofs): (Vec<String>, Vec<String>) =
                    known.into_iter().chain(own).unzip();
                (format!("destruct A as [{}]", patterns.join(" | ")), proofs)
            }
        };
        format!(
            "intros t (a & -> & A). {split}.{}",
            proofs.iter().map(|own| format!("\n    + {own}")).collect::<String>()
        )
    }

    /// What is made of trees in these classes is the translation of a member. `at` counts the
    /// constructors of the predicate.
    fn is_translation(
        &self,
        at: usize,
        ranges: &[Range],
        build: impl Fn(&[Slot]) -> String,
    ) -> String {
        let (syntax, language) = (self.syntax, &self.syntax.language);
        let part = |(at, &own): (usize, &Range)| {
            format!(
                "intros t{at} T{at}. destruct (out_of {} t{at} T{at}) as (x{at} & -> & H{at}). ",
                syntax.reading(own, self.family)
            )
        };
        let slots: Vec<Slot> = ranges.iter().map(|&own| language.slot(own)).collect();
        let proof = language.rows[self.row]
            .predicate
            .as_ref()
            .map(|own| applied(&format!("{own}_{at}"), self.evidence(ranges)));
        format!(
            "{}exists ({}). split; [translated|exact ({})].",
            (1..).zip(ranges).map(part).collect::<String>(),
            build(&slots),
            proof.unwrap_or("Logic.I".into()),
        )
    }

    fn proof(&self) -> String {
        let (syntax, row) = (self.syntax, &self.syntax.language.rows[self.row]);
        let embedded = match row.embedded {
            Some(_) => self.is_translation(1, &[self.known()], |slots| {
                syntax.embedded("x1".into(), slots[0].base, Base::Type(row.within))
            }),
            None => "now intros t []%has_nothing.".into(),
        };
        let productions = syntax.language.own_productions(self.row);
        let first = 1 + usize::from(row.embedded.is_some());
        let own = (first..).zip(&productions).map(|(at, (constructor, ranges))| {
            let proof = self.is_translation(at, ranges, |slots| {
                let parts =
                    arguments("x", constructor).into_iter().zip(slots).zip(&constructor.arguments);
                applied(
                    &constructor.name,
                    parts.map(|((x, &from), to)| bracketed(syntax.all_embedded(x, from, to.base))),
                )
            });
            format!("  - {proof}\n")
        });
        format!(
            "Lemma described{} : is_described family{} {}.\n\
             Proof.\n  refine (conj eq_refl (conj _ (conj _ {}))).\n  - {}\n  - {embedded}\n{}Qed.\n",
            self.row,
            self.family[0],
            self.entry(),
            nested(productions.iter().map(|_| "conj _".into()), "Logic.I"),
            self.downwards(),
            own.collect::<String>(),
        )
    }
}

pub(super) fn lemmas(syntax: &Syntax, wanted: &BTreeSet<usize>) -> String {
    let mut out = String::new();
    for family in &syntax.language.families(wanted) {
        let descriptions: Vec<Description> =
            family.iter().map(|&row| Description { syntax, family, row }).collect();
        let entries: Vec<String> = descriptions.iter().map(Description::entry).collect();
        out += &format!("Definition family{} := [{}].\n", family[0], entries.join("; "));
        out.extend(descriptions.iter().map(Description::proof));
        let described = all_of(family.iter().map(|row| format!("described{row}")));
        for &row in family {
            let own = Range::one(Members::Row(row));
            out += &format!(
                "Lemma reads_{row} : reads {own} {} {}.\nProof. exact (described family{} {described} {own}). Qed.\n",
                syntax.translation(syntax.language.slot(own)),
                syntax.predicate_or_all(own),
                family[0],
            );
        }
    }
    out
}
