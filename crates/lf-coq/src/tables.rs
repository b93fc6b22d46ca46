//! The grammar as the tables that `coq/classes.v` checks and builds on.

use crate::Error;
use crate::language::{Frame, Language, Members, Range, Symbol, Top};
use lf_kernel::{Head, Holds};

fn list(members: impl IntoIterator<Item: ToString>) -> String {
    format!("[{}]", members.into_iter().map(|own| own.to_string()).collect::<Vec<_>>().join("; "))
}

fn meet(language: &Language, first: usize, second: usize) -> Members {
    let rows = &language.rows;
    let classes = rows[first].class.zip(rows[second].class);
    let both = classes.map(|(own, other)| language.grammar().meet(own, other));
    match both {
        // A calculus without connectives has two rows for one class.
        _ if first == second || both.is_some() && both == rows[first].class => Members::Row(first),
        Some(both) => language.members(both),
        None => Members::Nothing,
    }
}

fn dual(language: &Language, row: usize) -> String {
    let dual = language.rows[row].class.map(|own| language.members(language.grammar().dual(own)));
    match dual {
        Some(members @ Members::Row(_)) => Range::one(members).to_string(),
        _ => "Anything".into(),
    }
}

fn common(language: &Language, first: Range, second: Range) -> Range {
    let members = match (first.members, second.members) {
        (Members::Row(first), Members::Row(second)) => meet(language, first, second),
        (_, Members::Nothing) => Members::Nothing,
        (first, _) => first,
    };
    Range { members, ..first }
}

/// Whether one production of a class has all that this one makes.
fn produces(language: &Language, class: Members, symbol: Symbol, parts: &[Range]) -> bool {
    let covers = |(own, ranges): &(Symbol, Vec<Range>)| {
        *own == symbol
            && parts.iter().zip(ranges).all(|(&part, &range)| common(language, part, range) == part)
    };
    parts.contains(&Range::one(Members::Nothing))
        || class.row().is_some_and(|row| language.rows[row].productions.iter().any(covers))
}

/// Checks what `coq/classes.v` will: that inclusions and intersections hold production by production.
pub(crate) fn check(language: &Language) -> Result<(), Error> {
    let rows = || language.rows.iter().enumerate();
    for ((first, own), (second, other)) in
        rows().flat_map(|own| rows().map(move |other| (own, other)))
    {
        let both = meet(language, first, second);
        let is_covered = |(symbol, parts): &(Symbol, Vec<Range>)| {
            let meets = |(_, theirs): &(Symbol, Vec<Range>)| {
                let parts: Vec<Range> =
                    parts.iter().zip(theirs).map(|(&a, &b)| common(language, a, b)).collect();
                produces(language, both, *symbol, &parts)
            };
            (both != Members::Row(first)
                || produces(language, Members::Row(second), *symbol, parts))
                && other.productions.iter().filter(|theirs| theirs.0 == *symbol).all(meets)
        };
        if let (false, Some(own), Some(other)) =
            (own.productions.iter().all(is_covered), own.class, other.class)
        {
            let [own, other] = [own, other].map(|class| language.grammar().name(class));
            return Err(Error::Unsupported(format!(
                "the classes `{own}` and `{other}`, where a member of one is in the other only by cases on its parts,"
            )));
        }
    }
    Ok(())
}

/// A member of each class.
fn samples(language: &Language) -> Vec<String> {
    let mut found: Vec<Option<String>> = vec![None; language.rows.len()];
    for _ in 0..found.len() {
        for (at, row) in language.rows.iter().enumerate() {
            let sample = |range: &Range| match (range.holds, range.members) {
                (Holds::List, _) => Some("Node Row []".into()),
                (Holds::Multiset | Holds::Optional, _) => Some("empty".into()),
                (_, Members::Row(row)) => found[row].clone(),
                (_, Members::Names(stock)) => Some(format!("Name {stock} 0")),
                _ => Some("Node (Number 0) []".into()),
            };
            let mut members = row.productions.iter().filter_map(|(symbol, ranges)| {
                Some(format!(
                    "Node {symbol} {}",
                    list(ranges.iter().map(sample).collect::<Option<Vec<_>>>()?)
                ))
            });
            found[at] = found[at].clone().or_else(|| members.next());
        }
    }
    found.into_iter().flatten().collect()
}

fn path(language: &Language, frames: &[Frame], first: usize) -> String {
    let Some((frame, inner)) = frames.split_first() else { return "Gap".into() };
    let top = match &frame.top {
        Top::Multiset => "InCollection true".into(),
        Top::List => "InCollection false".into(),
        Top::Form(form) => {
            let symbol =
                language.constructor(&Head::Symbol(form.clone())).and_then(|own| own.1.symbol);
            format!("InForm {}", symbol.map_or(1, |own| own.tag()))
        }
    };
    let (middle, end) = (first + frame.before.len(), first + frame.parts().count());
    format!("{top} {} {} ({})", list(first..middle), list(middle..end), path(language, inner, end))
}

pub(crate) fn write(language: &Language) -> String {
    let rows = || 0..language.rows.len();
    let productions = |row: usize| {
        list(
            language.rows[row]
                .productions
                .iter()
                .map(|(symbol, ranges)| format!("({symbol}, {})", list(ranges))),
        )
    };
    let layers = language.holes.iter().flat_map(|hole| &hole.layers);
    let holes = language
        .holes
        .iter()
        .map(|own| format!("({}, {})", own.row, Range::one(language.members(own.class))));
    format!(
        "(** ** The grammar *)\n\n\
         Definition production_table : list (list (symbol * list class)) := {}.\n\
         Definition meet_table : list (list class) := {}.\n\
         Definition dual_table : list class := {}.\n\
         Definition sample_table : list tree := {}.\n\
         Definition layer_table : list path := {}.\n\
         Definition hole_table : list (nat * class) := {}.\n",
        list(rows().map(productions)),
        list(
            rows()
                .map(|first| list(rows().map(|second| Range::one(meet(language, first, second)))))
        ),
        list(rows().map(|row| dual(language, row))),
        list(samples(language)),
        list(layers.map(|layer| path(language, &layer.frames, 0))),
        list(holes),
    )
}
