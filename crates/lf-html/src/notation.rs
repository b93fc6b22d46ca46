//! Sequents, sentences and proof trees as markup.

use lf_kernel::{Name, Sequent, Sort, Variable};
use lf_latex::Snippets;
use lf_logic::{Fixity, Logic, NameParts, Operator, Printer, Separator, Style, Unicode};
use lf_report::view::{Abridger, Figure, Inference, Span, Text, Tree, has_several_turnstiles};
use maud::{Markup, PreEscaped, html};
use std::collections::HashMap;

/// Stands after the turnstile until the height is known. No escaped text contains it.
const HEIGHT: &str = "<sub></sub>";

/// Everything that it returns is markup, so it escapes whatever the user wrote.
pub(crate) struct Html;

impl Style for Html {
    fn variable(&self, variable: &Variable) -> String {
        let parts = NameParts::of(&variable.name);
        let name = html! {
            @if parts.base() == parts.stem { (Unicode.variable(variable)) } @else {
                (Unicode.variable(&variable.renamed(parts.base())))
                sub { (parts.subscript()) } ("′".repeat(parts.primes))
            }
        };
        let is_context = matches!(variable.sort, Sort::Context | Sort::Optional);
        let is_upright = is_context && parts.greek().is_some();
        html! { @if is_upright { (name) } @else { i { (name) } } }.into_string()
    }

    fn operator(&self, operator: &Operator) -> String {
        let is_word = operator.display.ends_with(char::is_alphanumeric);
        let space = if is_word && operator.fixity == Fixity::Prefix { "\u{2009}" } else { "" };
        html! { (operator.display) (space) }.into_string()
    }

    fn separator(&self, separator: Separator) -> String {
        Unicode.separator(separator) + if separator == Separator::Turnstile { HEIGHT } else { "" }
    }

    fn dual(&self, inner: &str) -> String {
        format!("{inner}<sup>⊥</sup>")
    }

    fn copies(&self, formula: &str, count: &str) -> String {
        let (open, close) = if formula.ends_with("</sup>") { self.brackets() } else { ("", "") };
        format!("{open}{formula}{close}<sup>{count}</sup>")
    }

    fn empty_zone(&self) -> &str {
        Unicode.empty_zone()
    }

    fn literal(&self, literal: &Operator) -> String {
        let display = &literal.display;
        let is_letter = matches!(display.as_bytes(), [b'A'..=b'Z']);
        let sign = html! { @if is_letter { i { (display) } } @else { (display) } }.into_string();
        sign + if &*literal.symbol == "|-" { HEIGHT } else { "" }
    }

    fn binder(&self, binder: &str, name: &str) -> String {
        format!("{binder}{name}.\u{2009}")
    }
}

/// Writes the mathematics of one logic.
pub(crate) struct Typesetter<'a> {
    pub(crate) logic: &'a Logic,
    pub(crate) printer: Printer<'a, Html>,
    snippets: Snippets<'a>,
    has_several_turnstiles: bool,
    /// The ids of the claims that have a section.
    pub(crate) targets: HashMap<Name, String>,
    figures: usize,
    /// Keeps ids apart on a page with several logics.
    pub(crate) prefix: String,
    /// Shortens the arguments, if the page is brief.
    pub(crate) abridger: Option<Abridger>,
}

/// The class that draws the line, and its label.
fn label(inference: &Inference) -> Option<(&'static str, String)> {
    Some(match inference {
        Inference::Rule(name) => ("rule", name.to_string()),
        Inference::Lemma(name) => ("lemma", name.to_string()),
        Inference::Hypothesis(name) => ("lemma", format!("IH({name})")),
        Inference::Lift => ("lemma", "H".into()),
        Inference::Claim(name) => ("claimed", name.to_string()),
        Inference::Fails(name) => ("claimed fails", format!("{name} fails")),
        Inference::Given | Inference::Open | Inference::Part(_) | Inference::Omitted => {
            return None;
        }
    })
}

/// Labels hang outside their tree. This is the room for them on its right, in characters.
fn overhang(tree: &Tree) -> usize {
    let own = label(&tree.inference).map_or(0, |(_, label)| label.chars().count());
    let condition = tree.condition.iter().flat_map(|own| &own.0).map(|span| match span {
        Span::Words(words) => words.len(),
        _ => 3,
    });
    (own + condition.sum::<usize>()).max(tree.premises.last().map_or(0, overhang))
}

/// A line is as wide as the tree above it, which is too wide below a fork. There an invisible copy
/// of the premise gives the line its width.
fn lone_premise_below_fork(tree: &Tree) -> Option<&Tree> {
    let [premise] = &tree.premises[..] else { return None };
    (premise.premises.len() > 1 || lone_premise_below_fork(premise).is_some()).then_some(premise)
}

impl<'a> Typesetter<'a> {
    pub(crate) fn new(logic: &'a Logic, prefix: String) -> Typesetter<'a> {
        let (printer, snippets) = (logic.notation().printer(Html), Snippets::new(logic));
        let (has_several_turnstiles, targets) =
            (has_several_turnstiles(logic.calculus()), HashMap::new());
        Typesetter {
            logic,
            printer,
            snippets,
            has_several_turnstiles,
            targets,
            figures: 0,
            prefix,
            abridger: None,
        }
    }

    pub(crate) fn sequent(&mut self, sequent: &Sequent, height: Option<&str>) -> Markup {
        let printed = self.printer.sequent(sequent);
        let height = html! { @if let Some(height) = height { sub { (height) } } }.into_string();
        PreEscaped(match printed.split_once(HEIGHT) {
            // The height is that of the whole, so it does not go on one turnstile of several.
            _ if self.has_several_turnstiles && !height.is_empty() => {
                format!("⊩{height} {}", printed.replace(HEIGHT, ""))
            }
            Some((left, right)) => [left, &height, &right.replace(HEIGHT, "")].concat(),
            None => printed + &height,
        })
    }

    pub(crate) fn text(&mut self, text: &Text) -> Markup {
        html! { @for span in &text.0 { (self.span(span)) } }
    }

    fn span(&mut self, span: &Span) -> Markup {
        html! {
            @match span {
                Span::Words(words) => (words),
                Span::Rule(name) => span.name { (name) },
                Span::Claim(name) => @match self.targets.get(name) {
                    Some(target) => a.name href={ "#" (target) } { (name) },
                    None => span.name { (name) },
                },
                Span::Connective(symbol) => span.math {
                    @if let Some(operator) = self.logic.notation().operator(symbol) { (operator.display) }
                },
                Span::Items(items) => span.math {
                    @for (at, item) in items.iter().enumerate() {
                        @if at > 0 { ", " }
                        (PreEscaped(self.printer.item(item)))
                    }
                },
                Span::Sequent(sequent) => span.math.whole { (self.sequent(sequent, None)) },
                Span::Height(term) => span.math { i { (term) } },
                Span::Implies => span.implies { " ⟹ " },
            }
        }
    }

    /// A figure that scrolls when it is wide, with a button that copies it as LaTeX.
    pub(crate) fn figure(&mut self, figure: &Figure) -> Markup {
        self.figures += 1;
        let id = format!("{}figure{}-", self.prefix, self.figures);
        html! {
            figure {
                .scroll {
                    .trees {
                        @for (at, tree) in figure.trees.iter().enumerate() {
                            .beside { @if at > 0 { span.becomes title="becomes" { "⇝" } } (self.tree(tree, &id, true)) }
                        }
                    }
                }
                @for (part, number) in figure.parts.iter().zip(1..) {
                    .scroll id={ (id) (number) } {
                        .trees { .beside {
                            span.becomes { "𝒟" sub { (number) } " =" } (self.tree(part, &id, true))
                        } }
                    }
                }
                @if !figure.definitions.is_empty() {
                    p { "where" }
                    ul.lines { @for definition in &figure.definitions { li { (self.text(definition)) } } }
                }
                @if let Some(omission) = &figure.omission { p.note { (self.text(omission)) } }
                button.copy type="button" data-latex=(self.snippets.figure(figure)) { "Copy as LaTeX" }
            }
        }
    }

    fn tree(&mut self, tree: &Tree, id: &str, needs_room: bool) -> Markup {
        let room = Some(overhang(tree)).filter(|&room| needs_room && room > 0);
        let room = room.map(|room| format!("--label:{room}"));
        let sequent = self.sequent(&tree.sequent, tree.height.as_deref());
        html! {
            .tree style=[room] {
                @match (label(&tree.inference), &tree.inference) {
                    (Some((class, label)), _) => {
                        .above {
                            @for (at, premise) in tree.premises.iter().enumerate() {
                                (self.tree(premise, id, at + 1 < tree.premises.len()))
                            }
                        }
                        @let label = html! { (label) @if let Some(own) = &tree.condition { " " (self.text(own)) } };
                        @let strut = lone_premise_below_fork(tree);
                        div class={ "step " (class) @if strut.is_some() { " snug" } } {
                            @if let Some(top) = strut { .strut { (self.sequent(&top.sequent, top.height.as_deref())) } }
                            (sequent)
                            @if tree.premises.iter().all(|top| top.inference == Inference::Given) {
                                span.label { (label) }
                            } @else {
                                button.label type="button" aria-expanded="true" { (label) }
                            }
                        }
                    }
                    (_, Inference::Open) => .remains { "?" br; (sequent) },
                    (_, Inference::Part(number)) => {
                        div { a href={ "#" (id) (number) } { "𝒟" sub { (number) } } br; (sequent) }
                    }
                    (_, Inference::Omitted) => div { "⋮" br; (sequent) },
                    _ => (sequent),
                }
            }
        }
    }
}
