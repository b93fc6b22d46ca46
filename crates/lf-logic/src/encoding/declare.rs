//! Builds the signature and the theory of a calculus.

use super::{Encoding, Ops, Sorts, Variables};
use lf_kernel::{Calculus, Name};
use rw_core::Attribute::{Associative, Commutative, Distributes, Frozen, Involution, Unit};
use rw_core::{Equation, Op, Signature, SignatureBuilder, Sort, Term, Theory, Var};
use std::collections::BTreeMap;
use std::sync::Arc;

impl Encoding {
    /// Encodes a calculus.
    pub fn new(calculus: &Calculus) -> rw_core::Result<Encoding> {
        let mut builder = Signature::builder();
        let sorts = declare_sorts(&mut builder);
        let ops = declare_ops(&mut builder, &sorts, calculus);
        let goals = builder.sort("Goals");
        let mut theory = Theory::new(builder.build()?);
        let bare = Arc::new(theory.clone());
        let mut encoding = Encoding { calculus: calculus.clone(), theory: bare, sorts, ops };
        for rule in calculus.rules() {
            let (name, variables) = (rule.name.clone(), &mut Variables::default());
            theory.add_rule(encoding.rule(name, &rule.premises, &rule.conclusion, variables))?;
        }
        theory.add_equation(encoding.next_goal(goals))?;
        encoding.theory = Arc::new(theory);
        Ok(encoding)
    }

    /// `proved then G = G`. The tail of a list is frozen, so its turn comes only by this equation.
    fn next_goal(&self, goals: Sort) -> Equation {
        let rest = Term::var(Var::new(0, goals));
        Equation::new(self.make(self.ops.then, [self.goals_of(Vec::new()), rest.clone()]), rest)
    }
}

fn declare_sorts(builder: &mut SignatureBuilder) -> Sorts {
    let [atom, formula, optional, context, count] =
        ["Atom", "Formula", "Optional", "Context", "Count"].map(|name| builder.sort(name));
    builder.subsort(atom, formula);
    builder.subsort(formula, optional);
    builder.subsort(optional, context);
    Sorts { atom, formula, optional, context, count }
}

/// The theory's own names mix punctuation and letters, so that they differ from every connective.
fn declare_ops(builder: &mut SignatureBuilder, sorts: &Sorts, calculus: &Calculus) -> Ops {
    let &Sorts { atom, formula, optional, context, count } = sorts;
    let mut connectives: BTreeMap<Name, Op> = BTreeMap::new();
    for connective in calculus.connectives() {
        // An underscore would mark the place of an argument.
        let name = connective.symbol.replace('_', "\u{203f}");
        let op = builder.op(&name, &vec![formula; connective.arity], formula);
        connectives.insert(connective.symbol.clone(), op);
    }
    let mut multiset = |name: &str, unit: &str, unit_sort, sort| {
        let unit = builder.op(unit, &[], unit_sort);
        builder.op_with(name, &[sort, sort], sort, [Associative, Commutative, Unit(unit)])
    };
    let comma = multiset("_,_", "$empty", optional, context);
    let plus = multiset("_$plus_", "$zero", count, count);
    for connective in calculus.connectives().iter().filter(|connective| connective.arity == 1) {
        let op = connectives[&connective.symbol];
        builder.overload(op, &[optional], optional);
        builder.overload(op, &[context], context);
        builder.attribute(op, Distributes(comma));
    }
    let dual = calculus.has_duals().then(|| {
        let pairs = calculus.connectives().iter().filter_map(|connective| {
            let pair = (connectives[&connective.symbol], connectives[connective.dual.as_ref()?]);
            (pair.0 <= pair.1).then_some(pair)
        });
        let dual = builder.op_with("$dual", &[formula], formula, [Involution(pairs.collect())]);
        builder.overload(dual, &[atom], atom);
        dual
    });
    let (sequent, goals) = (builder.sort("Sequent"), builder.sort("Goals"));
    builder.subsort(sequent, goals);
    Ops {
        connectives,
        comma,
        dual,
        plus,
        one: builder.op("$one", &[], count),
        copies: builder.op("$copies", &[formula, count], context),
        sequent: builder.op("$sequent", &vec![context; calculus.zones().len()], sequent),
        proved: builder.op("$proved", &[], goals),
        then: builder.op_with("_$then_", &[goals, goals], goals, [Frozen(vec![1])]),
    }
}
