//! A user's text in LaTeX, where it stays text and compiles in pdflatex with no package.

use unicode_normalization::UnicodeNormalization;

/// Characters, each followed by its spelling in math mode.
const MATH: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa
    λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi
    ψ\psi ω\omega Α\mathrm{A} Β\mathrm{B} Γ\Gamma Δ\Delta ∆\Delta Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Θ\Theta Ι\mathrm{I}
    Κ\mathrm{K} Λ\Lambda Μ\mathrm{M} Ν\mathrm{N} Ξ\Xi Ο\mathrm{O} Π\Pi Ρ\mathrm{P} Σ\Sigma Τ\mathrm{T} Υ\Upsilon Φ\Phi
    Χ\mathrm{X} Ψ\Psi Ω\Omega −- ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∘\circ •\bullet ≤\leq ≥\geq ≠\neq ≈\approx ≡\equiv
    ≅\cong ∼\sim ∝\propto ∞\infty √\surd ∂\partial ∇\nabla ∑\Sigma ∏\Pi ∫\int ∈\in ∉\notin ⊂\subset ⊆\subseteq ⊃\supset
    ⊇\supseteq ∪\cup ∩\cap ∖\setminus ∅\emptyset ∀\forall ∃\exists ¬\neg ∧\wedge ∨\vee ⊕\oplus ⊗\otimes ⊥\perp ∥\parallel
    ‖\| ∠\angle △\triangle →\rightarrow ←\leftarrow ↔\leftrightarrow ↦\mapsto ⇒\Rightarrow ⇔\Leftrightarrow ⟨\langle
    ⟩\rangle ℓ\ell °{}^\circ ′{}^\prime ″{}^{\prime\prime} ℝ\mathbf{R} ℂ\mathbf{C} ℚ\mathbf{Q} ℤ\mathbf{Z} ℕ\mathbf{N}";
/// What LaTeX's first font encoding has itself.
const NATIVE: &str = "ßæÆœŒøØłŁı¡¿§¶©®£€¥†‡‘’“”—…";
/// Combining accents, each followed by its command.
const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{307}. \u{308}\" \u{30a}r \u{30b}H \u{30c}v \
    \u{323}d \u{326}c \u{327}c \u{328}c";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵀᵈᵏᵐ";

pub fn escape(text: &str) -> String {
    // Only XeTeX and LuaTeX have \Umathchar. They take any character, and pdfTeX shows its number.
    let fallback = |c: char| format!("\\ifdefined\\Umathchar {c}\\else[U+{:04X}]\\fi{{}}", u32::from(c));
    text.nfc().map(|c| spelling(c).unwrap_or_else(|| fallback(c))).collect()
}

/// The first character of `text` that pdflatex cannot show.
pub fn unspelled(text: &str) -> Option<char> {
    text.nfc().find(|&c| spelling(c).is_none())
}

fn look_up(table: &'static str, c: char) -> Option<&'static str> {
    table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(c))
}

fn spelling(c: char) -> Option<String> {
    let plain = || std::iter::once(c).nfkd().map(spelling).collect::<Option<String>>();
    Some(match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '–' => "--{}".into(),
        // These would join their neighbours in ligatures.
        '-' | '`' | '\'' | '"' => format!("{{{c}}}"),
        '⁄' => "/".into(),
        _ if c.is_ascii() || NATIVE.contains(c) => c.into(),
        _ if c.is_whitespace() => " ".into(),
        _ if SUBSCRIPTS.contains(c) => format!("\\textsubscript{{{}}}", plain()?),
        _ if SUPERSCRIPTS.contains(c) => format!("\\textsuperscript{{{}}}", plain()?),
        _ => match (look_up(MATH, c), &Vec::from_iter(std::iter::once(c).nfkd())[..]) {
            (Some(math), _) => format!("\\ensuremath{{{math}}}"),
            (_, [same]) if *same == c => return None,
            (_, [base, accents @ ..]) if accents.first().is_some_and(|&accent| look_up(ACCENTS, accent).is_some()) => {
                let accented = |inner, &accent| Some(format!("\\{}{{{inner}}}", look_up(ACCENTS, accent)?));
                match base {
                    'i' if accents[0] < '\u{320}' => accents.iter().try_fold("\\i".into(), accented)?,
                    'a'..='z' | 'A'..='Z' => accents.iter().try_fold(base.to_string(), accented)?,
                    // Math mode has Greek letters without their accents.
                    _ => format!("\\ensuremath{{{}}}", look_up(MATH, *base)?),
                }
            }
            _ => plain()?,
        },
    })
}
