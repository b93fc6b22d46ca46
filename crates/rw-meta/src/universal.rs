//! The universal theory, and the texts, numbers and lists in it.

use std::collections::HashMap;

use rw_core::{Error, Op, Result, Signature, Syntax, Term, Theory};

/// The sorts that have lists. `Rule` has `RuleList`, and so on.
const LISTED: &str = "Text Number Term Binding Substitution Condition Equation Rule Subsort Typing \
    Swap Attribute Operator Result Step Solution";

/// The operators, each as its name, the sorts of its arguments, and its sort.
const OPERATORS: &str = "
    end Text
    text Byte Text Text
    number Text Number
    nil Nil
    cons Item List List

    var Number Text Variable
    frozen Number Text Term
    app Text TermList Term
    bind Variable Term Binding
    substitution BindingList Substitution

    equal Term Term Condition
    match Term Term Condition
    has-sort Term Text Condition
    rewrite Term Term Condition
    equation Term Term ConditionList Equation
    otherwise Term Term ConditionList Equation
    rule Text Term Term ConditionList Rule

    subsort Text Text Subsort
    typing TextList Text Typing
    operator Text TypingList AttributeList Operator
    reference Text TextList Reference
    swap Reference Reference Swap
    associative Attribute
    commutative Attribute
    unit Reference Attribute
    distributes Reference Attribute
    involution SwapList Attribute
    freezes NumberList Attribute
    precedence Number Attribute
    signature TextList SubsortList OperatorList Signature
    theory Signature EquationList RuleList Number Theory

    any Reach
    one-step Reach
    some-steps Reach
    terminal Reach
    query Term ConditionList Reach Number Number Number Query
    result Term Substitution Result
    step Text Term Step
    solution Term Substitution StepList Solution
    exhausted Stop
    solution-limit Stop
    depth-limit Stop
    state-limit Stop
    outcome SolutionList Stop Outcome

    append List List List
    extend Theory RuleList Theory
    freezing Mapping
    map Mapping Item Item
    map-all Mapping List List";

const VARIABLES: [(&str, &str); 11] = [
    ("I", "Item"),
    ("K L", "List"),
    ("N", "Number"),
    ("T", "Text"),
    ("X Y", "Term"),
    ("V W", "Variable"),
    ("B", "BindingList"),
    ("M", "Mapping"),
    ("S", "Signature"),
    ("E", "EquationList"),
    ("R Q", "RuleList"),
];

const EQUATIONS: &str = "
    append(nil, L) = L
    append(cons(I, K), L) = cons(I, append(K, L))
    extend(theory(S, E, R, N), Q) = theory(S, E, append(R, Q), N)
    map(freezing, var(N, T)) = frozen(N, T)
    map(substitution(nil), V) = V
    map(substitution(cons(bind(V, X), B)), V) = X
    map(M, frozen(N, T)) = frozen(N, T)
    map(M, app(T, L)) = app(T, map-all(M, L))
    map(M, equal(X, Y)) = equal(map(M, X), map(M, Y))
    map(M, match(X, Y)) = match(map(M, X), map(M, Y))
    map(M, has-sort(X, T)) = has-sort(map(M, X), T)
    map(M, rewrite(X, Y)) = rewrite(map(M, X), map(M, Y))
    map(M, rule(T, X, Y, L)) = rule(T, map(M, X), map(M, Y), map-all(M, L))
    map-all(M, nil) = nil
    map-all(M, cons(I, L)) = cons(map(M, I), map-all(M, L))";

const OTHERWISE: &str = "map(substitution(cons(bind(W, X), B)), V) = map(substitution(B), V)";

/// The universal theory, whose ground terms stand for the terms, rules and theories of
/// [`rw_core`]. It is an ordinary theory, so one of its terms stands for itself.
///
/// | Object | Its term |
/// |---|---|
/// | term | `var(number, sort)`, `frozen(number, sort)`, `app(name, [terms])` |
/// | substitution | `substitution([bind(variable, term)])` |
/// | condition | `equal(a, b)`, `match(pattern, a)`, `has-sort(a, sort)`, `rewrite(a, pattern)` |
/// | equation | `equation(left, right, [conditions])`, or `otherwise` with the same arguments |
/// | rule | `rule(label, left, right, [conditions])` |
/// | operator | `operator(name, [typing([sorts], sort)], [attributes])` |
/// | signature | `signature([sorts], [subsort(lower, upper)], [operators])` |
/// | theory | `theory(signature, [equations], [rules], step limit)` |
///
/// Sorts and operators go by name. A name is a chain of bytes, a number is its digits, and a list
/// is made of `cons` and `nil`; [`show`](Self::show) abbreviates all three.
#[derive(Clone, Debug)]
pub struct Meta {
    universal: Theory,
    ops: HashMap<&'static str, Op>,
    /// The first operators of the signature, so that a byte is the index of its constant.
    bytes: Vec<Term>,
}

impl Default for Meta {
    fn default() -> Self {
        Self::new()
    }
}

impl Meta {
    /// Builds the universal theory.
    pub fn new() -> Self {
        Self::build().expect("the universal theory is well formed")
    }

    fn build() -> Result<Self> {
        let mut builder = Signature::builder();
        let [item, list, nil, byte] =
            ["Item", "List", "Nil", "Byte"].map(|name| builder.sort(name));
        let bytes: Vec<_> =
            (0..=u8::MAX).map(|b| builder.op(&format!("x{b:02x}"), &[], byte)).collect();
        let mut ops = HashMap::new();
        for line in OPERATORS.lines() {
            let words: Vec<_> = line.split_whitespace().collect();
            if let [name, domain @ .., range] = &words[..] {
                let domain: Vec<_> = domain.iter().map(|sort| builder.sort(sort)).collect();
                let range = builder.sort(range);
                ops.insert(*name, builder.op(name, &domain, range));
            }
        }
        for name in LISTED.split_whitespace() {
            let (one, many) = (builder.sort(name), builder.sort(&format!("{name}List")));
            builder.subsort(one, item);
            builder.subsort(nil, many);
            builder.subsort(many, list);
            builder.overload(ops["cons"], &[one, many], many);
        }
        for pair in [["Variable", "Term"], ["Substitution", "Mapping"]] {
            let [lower, upper] = pair.map(|name| builder.sort(name));
            builder.subsort(lower, upper);
        }
        let sorts = VARIABLES.map(|(names, sort)| (names, builder.sort(sort)));

        let mut syntax = Syntax::new(builder.build()?);
        sorts.into_iter().try_for_each(|(names, sort)| syntax.declare(names, sort))?;
        let mut universal = Theory::new(syntax.signature().clone());
        for text in EQUATIONS.trim().lines() {
            universal.add_equation(syntax.equation(text)?)?;
        }
        universal.add_equation(syntax.equation(OTHERWISE)?.otherwise())?;
        let bytes =
            bytes.into_iter().map(|op| syntax.signature().constant(op)).collect::<Result<_>>()?;
        Ok(Self { universal, ops, bytes })
    }

    /// The universal theory as a theory like any other.
    pub fn universal(&self) -> &Theory {
        &self.universal
    }

    /// The items of a list term, such as the answers of [`unify`](Self::unify).
    ///
    /// # Errors
    /// [`Error::Term`] if it is not a list.
    pub fn items<'t>(&self, mut list: &'t Term) -> Result<Vec<&'t Term>> {
        let mut items = Vec::new();
        loop {
            match self.open(list) {
                ("nil", []) => return Ok(items),
                ("cons", [first, rest]) => {
                    items.push(first);
                    list = rest;
                }
                _ => return Err(self.expected("a list", list)),
            }
        }
    }

    pub(crate) fn try_app<const N: usize>(&self, name: &str, args: [Term; N]) -> Result<Term> {
        self.universal.signature().app(self.ops[name], args)
    }

    /// For arguments that this crate built.
    pub(crate) fn app<const N: usize>(&self, name: &str, args: [Term; N]) -> Term {
        self.try_app(name, args).expect("the arguments have the declared kinds")
    }

    /// The name of the top operator, which is empty if there is none, and the arguments.
    pub(crate) fn open<'t>(&self, term: &'t Term) -> (&str, &'t [Term]) {
        let signature = self.universal.signature();
        let op = term.op().filter(|op| op.index() < signature.ops().len());
        (op.map_or("", |op| signature.op_name(op)), term.args())
    }

    pub(crate) fn expected(&self, what: &str, found: &Term) -> Error {
        Error::Term(match self.open(found).0 {
            "" => format!("expected the term of {what}, found a variable or a foreign term"),
            name => format!("expected the term of {what}, found one that starts with `{name}`"),
        })
    }

    pub(crate) fn list<T>(
        &self,
        items: impl IntoIterator<Item = T>,
        up: impl FnMut(T) -> Term,
    ) -> Term {
        let items: Vec<_> = items.into_iter().map(up).collect();
        items.into_iter().rfold(self.app("nil", []), |rest, first| self.app("cons", [first, rest]))
    }

    pub(crate) fn read_list<T>(
        &self,
        list: &Term,
        down: impl FnMut(&Term) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.items(list)?.into_iter().map(down).collect()
    }

    pub(crate) fn text(&self, text: &str) -> Term {
        let prepend =
            |rest, byte: u8| self.app("text", [self.bytes[usize::from(byte)].clone(), rest]);
        text.bytes().rfold(self.app("end", []), prepend)
    }

    pub(crate) fn read_text(&self, text: &Term) -> Result<String> {
        let fault = || self.expected("a text", text);
        let (mut bytes, mut rest) = (Vec::new(), text);
        while let ("text", [byte, tail]) = self.open(rest) {
            bytes.push(byte.op().and_then(|op| u8::try_from(op.index()).ok()).ok_or_else(fault)?);
            rest = tail;
        }
        String::from_utf8(bytes).ok().filter(|_| self.open(rest).0 == "end").ok_or_else(fault)
    }

    pub(crate) fn number(&self, number: impl ToString) -> Term {
        self.app("number", [self.text(&number.to_string())])
    }

    pub(crate) fn read_number<T: std::str::FromStr>(&self, number: &Term) -> Result<T> {
        let ("number", [digits]) = self.open(number) else {
            return Err(self.expected("a number", number));
        };
        let digits = self.read_text(digits)?;
        digits.parse().map_err(|_| Error::Term(format!("`{digits}` is not a number in range")))
    }
}
