//! The TeX names of a module. Its macros are not ours, so they become standard LaTeX or nothing.

use crate::module::{Module, Sentence};
use std::collections::BTreeMap;

pub(crate) const CONNECTIVE_TABLE: &str = "TEXReplacement";
pub(crate) const RULE_TABLE: &str = "TEXReplacementSeq";

/// Standard commands, each followed by the character that it prints.
const STANDARD: &str = "\
    wedge ∧ land ∧ vee ∨ lor ∨ to → rightarrow → leftarrow ← leftrightarrow ↔ Rightarrow ⇒ \
    Leftrightarrow ⇔ supset ⊃ subset ⊂ equiv ≡ neg ¬ lnot ¬ sim ∼ top ⊤ bot ⊥ perp ⊥ Box □ square □ \
    Diamond ◇ lozenge ◊ diamond ⋄ blacksquare ■ blacklozenge ◆ bigcirc ○ circ ∘ bullet • cdot · \
    star ⋆ ast ∗ times × otimes ⊗ oplus ⊕ odot ⊙ ominus ⊖ multimap ⊸ sqcap ⊓ sqcup ⊔ cap ∩ cup ∪ \
    uparrow ↑ downarrow ↓ triangle △ triangleright ▷ triangleleft ◁ nabla ∇ setminus ∖ mid ∣ \
    dagger † sharp ♯ flat ♭ heartsuit ♡ spadesuit ♠ clubsuit ♣ leadsto ⇝ veebar ⊻ barwedge ⊼";

/// Macros that are common in linear logic and in L-Framework: character, and standard LaTeX.
const MACROS: [(&str, &str, &str); 14] = [
    ("iimp", "→", "\\to"),
    ("limp", "⊸", "\\multimap"),
    ("lolli", "⊸", "\\multimap"),
    ("tensor", "⊗", "\\otimes"),
    ("lpar", "⅋", "\\bindnasrepma"),
    ("parr", "⅋", "\\bindnasrepma"),
    ("with", "&", "\\&"),
    ("plus", "⊕", "\\oplus"),
    ("one", "1", "1"),
    ("zero", "0", "0"),
    ("bang", "!", "!"),
    ("oc", "!", "!"),
    ("quest", "?", "?"),
    ("wn", "?", "?"),
];

const FONTS: [&str; 8] =
    ["mathsf", "mathrm", "mathbf", "mathit", "mathcal", "mathbb", "texttt", "text"];

/// What a symbol is taken for when the module has no TeX for it.
const CUSTOMARY: &str =
    "/\\ ∧ \\/ ∨ --> → -> → <-> ↔ ~ ¬ [] □ <> ◇ -o ⊸ True ⊤ False ⊥ top ⊤ bot ⊥";

fn look_up(table: &'static str, key: &str) -> Option<&'static str> {
    let mut words = table.split_whitespace();
    std::iter::from_fn(|| words.next().zip(words.next()))
        .find(|pair| pair.0 == key)
        .map(|pair| pair.1)
}

pub(crate) fn is_table(sentence: &Sentence) -> bool {
    sentence.body.first().is_some_and(|first| [CONNECTIVE_TABLE, RULE_TABLE].contains(&first.text))
}

/// The entries `'name |-> 'tex` of one table.
pub(crate) fn table(module: &Module, name: &str) -> BTreeMap<String, String> {
    let unquoted = |qid: &str| Some(qid.strip_prefix('\'')?.replace('`', ""));
    let bodies = module.equations.iter().map(|sentence| sentence.body);
    let entries = bodies
        .filter(|body| body.first().is_some_and(|first| first.text == name))
        .flat_map(|body| body.windows(3));
    entries
        .filter(|entry| entry[1].text == "|->")
        .filter_map(|entry| unquoted(entry[0].text).zip(unquoted(entry[2].text)))
        .collect()
}

/// The character that a single command prints.
pub(crate) fn display(tex: &str) -> Option<&'static str> {
    let command = tex.strip_prefix('\\')?;
    look_up(STANDARD, command)
        .or_else(|| MACROS.iter().find(|known| known.0 == command).map(|known| known.1))
}

pub(crate) fn customary_display(symbol: &str) -> Option<&'static str> {
    look_up(CUSTOMARY, symbol)
}

/// The same in standard LaTeX, or `None` if it has an unknown command or would not compile.
pub(crate) fn standard(tex: &str) -> Option<String> {
    let (mut out, mut rest, mut depth) = (String::new(), tex, 0_usize);
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        match first {
            '\\' => {
                let (name, after) = rest
                    .split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()));
                rest = after;
                out += &command(name)?;
                continue;
            }
            '{' => depth += 1,
            '}' => depth = depth.checked_sub(1)?,
            '_' | '^' if !rest.is_empty() => {}
            _ if first.is_ascii_alphanumeric() || "!?*+-=<>|/'.,:;()[]".contains(first) => {}
            _ => return None,
        }
        out.push(first);
    }
    (depth == 0 && !out.is_empty()).then_some(out)
}

/// A known command, or one such as `\tensorL` that names a rule after a known one.
fn command(name: &str) -> Option<String> {
    let known = |name: &str| match MACROS.iter().find(|known| known.0 == name) {
        Some(known) => Some(known.2.to_owned()),
        None => (look_up(STANDARD, name).is_some() || FONTS.contains(&name))
            .then(|| format!("\\{name}")),
    };
    let (stem, side) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_uppercase()).len());
    known(name).or_else(|| Some(format!("{}_{{{side}}}", known(stem)?)))
}
