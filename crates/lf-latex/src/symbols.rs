//! The LaTeX for characters, in amssymb and stmaryrd.

use std::collections::HashMap;
use std::sync::LazyLock;

/// Characters and their commands in mathematics.
const MATHEMATICS: &str = r"
    ⊤ \top  ⊥ \bot  ⟂ \bot  ¬ \lnot  ∧ \land  ∨ \lor  ⊻ \veebar  ⊼ \barwedge  ⋀ \bigwedge  ⋁ \bigvee
    → \to  ← \leftarrow  ↔ \leftrightarrow  ⇒ \Rightarrow  ⇐ \Leftarrow  ⇔ \Leftrightarrow
    ⟶ \longrightarrow  ⟵ \longleftarrow  ⟷ \longleftrightarrow  ⟹ \Longrightarrow
    ⟸ \Longleftarrow  ⟺ \Longleftrightarrow  ↦ \mapsto  ↠ \twoheadrightarrow  ↣ \rightarrowtail
    ↑ \uparrow  ↓ \downarrow  ⇑ \Uparrow  ⇓ \Downarrow  ↕ \updownarrow  ⇝ \rightsquigarrow
    ↝ \leadsto  ↪ \hookrightarrow  ↩ \hookleftarrow  ⇀ \rightharpoonup  ↼ \leftharpoonup
    ↛ \nrightarrow  ↚ \nleftarrow  ⇛ \Rrightarrow  ↗ \nearrow  ↘ \searrow  ↙ \swarrow  ↖ \nwarrow
    ⊸ \multimap  ⟜ \lfrevlolli  ⅋ \lfpar  ⊗ \otimes  ⊕ \oplus  ⊙ \odot  ⊖ \ominus  ⊘ \oslash
    ⊛ \circledast  ⊚ \circledcirc  ⨂ \bigotimes  ⨁ \bigoplus  ⊠ \boxtimes  ⊞ \boxplus  ⊟ \boxminus
    ⊡ \boxdot  □ \Box  ◻ \Box  ☐ \Box  ■ \blacksquare  ◼ \blacksquare  ◇ \Diamond  ◊ \lozenge
    ♢ \Diamond  ⋄ \diamond  ◆ \blacklozenge  ♦ \blacklozenge  ⧫ \blacklozenge  ○ \bigcirc  ◯ \bigcirc
    ∘ \circ  ◦ \circ  ● \bullet  • \bullet  ∙ \bullet  · \cdot  ⋅ \cdot  ⋆ \star  ★ \bigstar  ∗ \ast
    △ \triangle  ▽ \triangledown  ▲ \blacktriangle  ▼ \blacktriangledown  ▷ \rhd  ◁ \lhd  ⊳ \rhd
    ⊲ \lhd  ▶ \blacktriangleright  ◀ \blacktriangleleft  ⋈ \bowtie  ⋉ \ltimes  ⋊ \rtimes  ∇ \nabla
    × \times  ÷ \div  ± \pm  ∓ \mp  − -  ∖ \setminus  † \dagger  ‡ \ddagger  ≀ \wr  ⨟ \fatsemi
    ∩ \cap  ∪ \cup  ⊓ \sqcap  ⊔ \sqcup  ⊎ \uplus  ⋏ \curlywedge  ⋎ \curlyvee  ⊃ \supset  ⊂ \subset
    ⊇ \supseteq  ⊆ \subseteq  ⊐ \sqsupset  ⊏ \sqsubset  ⊒ \sqsupseteq  ⊑ \sqsubseteq  ∈ \in  ∋ \ni
    ∉ \notin  ∅ \emptyset  ≡ \equiv  ≠ \neq  ≈ \approx  ≃ \simeq  ≅ \cong  ∼ \sim  ≤ \leq  ≥ \geq
    ≺ \prec  ≻ \succ  ≼ \preceq  ≽ \succeq  ≪ \ll  ≫ \gg  ∥ \parallel  ‖ \parallel  ∣ \mid  ⊢ \vdash
    ⊣ \dashv  ⊨ \vDash  ⊩ \Vdash  ⊬ \nvdash  ∀ \forall  ∃ \exists  ∞ \infty  ∂ \partial  √ \surd
    ∑ \Sigma  ∏ \Pi  ⟨ \langle  ⟩ \rangle  ⟦ \llbracket  ⟧ \rrbracket  ⌈ \lceil  ⌉ \rceil  ⌊ \lfloor
    ⌋ \rfloor  ♯ \sharp  ♭ \flat  ♮ \natural  ♠ \spadesuit  ♣ \clubsuit  ♡ \heartsuit  ✓ \checkmark
    ✗ \times  ℓ \ell  ℘ \wp  ℵ \aleph  ′ {}'  ° {}^\circ  … \ldots  ⋯ \cdots  ⋮ \vdots
    𝟘 \mathbf{0}  𝟙 \mathbf{1}  𝟎 \mathbf{0}  𝟏 \mathbf{1}  ℕ \mathbb{N}  ℤ \mathbb{Z}  ℝ \mathbb{R}
    α \alpha  β \beta  γ \gamma  δ \delta  ε \varepsilon  ϵ \epsilon  ζ \zeta  η \eta  θ \theta
    ι \iota  κ \kappa  λ \lambda  μ \mu  µ \mu  ν \nu  ξ \xi  ο o  π \pi  ρ \rho  σ \sigma
    ς \varsigma  τ \tau  υ \upsilon  φ \varphi  ϕ \phi  χ \chi  ψ \psi  ω \omega  Γ \Gamma  Δ \Delta
    Θ \Theta  Λ \Lambda  Ξ \Xi  Π \Pi  Σ \Sigma  Υ \Upsilon  Φ \Phi  Ψ \Psi  Ω \Omega
    ₀ {}_0  ₁ {}_1  ₂ {}_2  ₃ {}_3  ₄ {}_4  ₅ {}_5  ₆ {}_6  ₇ {}_7  ₈ {}_8  ₉ {}_9
    ⁰ {}^0  ¹ {}^1  ² {}^2  ³ {}^3  ⁴ {}^4  ⁵ {}^5  ⁶ {}^6  ⁷ {}^7  ⁸ {}^8  ⁹ {}^9  ⁺ {}^+  ⁻ {}^-
    & \&  # \#  % \%  _ \_  { \{  } \}  \ \backslash  ~ \sim  < <  > >  | |
";

/// Characters that running text cannot hold as they are, in the default font encoding.
const TEXT: &str = r#"
    & \&  # \#  % \%  _ \_  $ \textup{\char36}  " \texttt{"}  ` \texttt{\char18}  [ {[}  ] {]}
    ß \ss{}  æ \ae{}  Æ \AE{}  œ \oe{}  Œ \OE{}  ø \o{}  Ø \O{}  ł \l{}  Ł \L{}  ı \i{}
    – \textendash{}  — \textemdash{}  ‘ {`}  ’ {'}  “ {``}  ” {''}  ‐ {-}  ‑ {-}  ^ \^{}
    ¡ \textexclamdown{}  ¿ \textquestiondown{}  § $\mathsection$
"#;

/// Combining accents and their commands.
const ACCENTS: &str = "\u{300} \\` \u{301} \\' \u{302} \\^ \u{303} \\~ \u{304} \\= \u{306} \\u \
    \u{307} \\. \u{308} \\\" \u{30A} \\r \u{30B} \\H \u{30C} \\v \u{323} \\d \u{327} \\c";

type Table = LazyLock<HashMap<char, &'static str>>;

fn read(table: &'static str) -> HashMap<char, &'static str> {
    let mut words = table.split_ascii_whitespace();
    std::iter::from_fn(|| Some((words.next()?.chars().next()?, words.next()?))).collect()
}

pub(crate) fn in_mathematics(character: char) -> Option<&'static str> {
    static TABLE: Table = Table::new(|| read(MATHEMATICS));
    TABLE.get(&character).copied()
}

pub(crate) fn in_text(character: char) -> Option<&'static str> {
    static TABLE: Table = Table::new(|| read(TEXT));
    TABLE.get(&character).copied()
}

pub(crate) fn accent(character: char) -> Option<&'static str> {
    static TABLE: Table = Table::new(|| read(ACCENTS));
    TABLE.get(&character).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_table_pairs_single_characters_with_ascii_commands() {
        for table in [MATHEMATICS, TEXT, ACCENTS] {
            let words: Vec<&str> = table.split_ascii_whitespace().collect();
            for pair in words.chunks(2) {
                let is_entry = matches!(pair, [key, command] if key.chars().count() == 1 && command.is_ascii());
                assert!(is_entry, "{pair:?}");
            }
        }
    }
}
