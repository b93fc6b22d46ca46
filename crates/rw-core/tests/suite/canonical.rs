//! Terms are equal exactly when a naive model of the axioms says so.

use fastrand::Rng;
use rw_core::{Signature, Term};

use crate::fixtures;
use crate::random::{Generator, cases};

/// A bag of the `prefixed` fixture, built in step with its model: a sorted list of members that
/// are spelled out together with their images under the involution.
fn bag(signature: &Signature, rng: &mut Rng, depth: u32, single: bool) -> (Term, Vec<[String; 2]>) {
    let app = |name: &str, args: Vec<Term>| {
        signature.app(signature.op_named(name).unwrap(), args).unwrap()
    };
    let leaf =
        |name: &str, image: &str| (app(name, vec![]), vec![[name, image].map(str::to_owned)]);
    let choice = if depth == 0 { rng.u8(..2) } else { rng.u8(..if single { 6 } else { 10 }) };
    let mut smaller = |single| bag(signature, rng, depth.saturating_sub(1), single);
    match choice {
        0 => leaf("p", "~p"),
        1 => leaf("top", "bot"),
        2 => {
            let (term, model) = smaller(true);
            (app("i", vec![term]), vec![[model[0][1].clone(), model[0][0].clone()]])
        }
        3 | 4 => {
            let [name, image] = if choice == 3 { ["h", "g"] } else { ["g", "h"] };
            let (term, model) = smaller(single);
            let wrap = |[a, b]: [String; 2]| [format!("{name}({a})"), format!("{image}({b})")];
            (app(name, vec![term]), model.into_iter().map(wrap).collect())
        }
        5 => {
            let ((a, x), (b, y)) = (smaller(true), smaller(true));
            let model =
                [format!("({}&{})", x[0][0], y[0][0]), format!("({}|{})", x[0][1], y[0][1])];
            (app("_&_", vec![a, b]), vec![model])
        }
        6 => (app("none", vec![]), vec![]),
        _ => {
            let ((a, x), (b, y)) = (smaller(false), smaller(false));
            (app("_,_", vec![a, b]), [x, y].concat())
        }
    }
}

#[test]
fn equality_is_equality_modulo_the_axioms() {
    let syntax = fixtures::prefixed();
    let mut rng = Rng::with_seed(1);
    let mut samples: Vec<_> =
        (0..600).map(|_| bag(syntax.signature(), &mut rng, 3, false)).collect();
    samples.iter_mut().for_each(|(_, model)| model.sort());
    let mut equal_sums = 0;
    for (index, (a, x)) in samples.iter().enumerate() {
        for (b, y) in &samples[..index] {
            assert_eq!(a == b, x == y, "{} and {}", syntax.show(a), syntax.show(b));
            assert_eq!(a.cmp(b).is_eq(), x == y);
            assert_eq!(a.cmp(b), b.cmp(a).reverse());
            equal_sums += usize::from(x == y && x.len() > 1);
        }
    }
    assert!(equal_sums > 20);
}

#[test]
fn shown_terms_are_read_back() {
    for (name, syntax) in fixtures::all() {
        for seed in cases(300) {
            let mut generator = Generator::new(&syntax, seed, 4);
            let sort = generator.top_sort();
            let term = generator.term(sort, 4);
            let text = syntax.show(&term).to_string();
            assert_eq!(syntax.term(&text), Ok(term.clone()), "{name}: {text}");
            let frozen = syntax
                .signature()
                .map_vars(&term, |var| (var.id % 2 == 0).then(|| Term::frozen(var)));
            let text = syntax.signature().show(&frozen).to_string();
            assert_eq!(syntax.term(&text), Ok(frozen), "{name}: {text}");
        }
    }
}

#[test]
fn least_sorts_follow_the_overloading() {
    let syntax = fixtures::prefixed();
    for (text, sort) in [
        ("i(p)", "Atom"),
        ("h(p)", "Item"),
        ("h(none)", "Maybe"),
        ("h(M), none", "Maybe"),
        ("h(p, p)", "Bag"),
        ("X & p", "[Bag]"),
    ] {
        assert_eq!(syntax.signature().sort_name(syntax.term(text).unwrap().sort()), sort, "{text}");
    }
}
