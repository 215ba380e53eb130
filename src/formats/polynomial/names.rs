//! What variables are called in each system.
//!
//! Most systems have thousands of reserved names, so a symbol keeps its name only if that is of a form known to be
//! free. Any other gets a new one, as does the distance of a named vertex, and a comment in the file lets `load`
//! restore it.

use std::collections::HashSet;

use super::System;
use crate::base::quote;
use crate::formats::tex_text;
use crate::poly::Var;
use crate::vertex::Vertex;

/// The words between the new name and the old in such a comment.
pub const STANDS_FOR: &str = " stands for ";
/// What comes before the old name of a symbol.
pub const SYMBOL: &str = "the symbol ";
/// The most letters of a vertex's name that go into an identifier.
const MAX_LETTERS: usize = 20;

const PYTHON_WORDS: &str = "False None True and as assert async await break class continue def del elif else except \
    finally for from global if import in is lambda nonlocal not or pass raise return try while with yield \
    Integer PolynomialRing QQ Rational Symbol";

/// The distance that a name such as `x_1_2` spells.
pub fn distance(name: &str) -> Option<Var> {
    let (i, j) = name.strip_prefix("x_")?.split_once('_')?;
    let (i, j) = (Vertex::of_digits(i)?, Vertex::of_digits(j)?);
    (i != j).then(|| Var::distance(i, j))
}

/// A note on the symbols among `vars` that look meant as distances, as `x12` does, or as products, as `xy` beside `x`
/// and `y` does.
pub fn misleading_name(vars: &[Var]) -> Option<String> {
    let names = || vars.iter().filter_map(|var| if let Var::Symbol(name) = var { Some(&**name) } else { None });
    let digits = |name: &str| {
        let index = name.strip_prefix(['x', 'X', 'd', 'D'])?;
        index.chars().all(|c| c.is_numeric() || c == '_').then(|| index.chars().filter(|c| c.is_numeric()).count())
    };
    // In x1, x2, …, x12 the last is no pair.
    let is_family = names().any(|name| digits(name) == Some(1));
    if let Some(name) = names().find(|name| !is_family && digits(name) >= Some(2)) {
        return Some(format!("`{name}` is read as a plain symbol; a squared distance is written x[1,2] or x_1_2"));
    }
    let letters: HashSet<&str> = names().filter(|name| name.len() == 1).collect();
    let is_product =
        |name: &&str| name.len() > 1 && name.split_inclusive(|_| true).all(|letter| letters.contains(letter));
    names().find(is_product).map(|name| format!("`{name}` is read as one symbol; a product needs `*`"))
}

pub struct Names {
    /// The spelling of each variable.
    pub spellings: Vec<String>,
    /// Each variable with a new name, and a sentence on that.
    pub changes: Vec<(Var, String)>,
    taken: HashSet<String>,
}

impl Names {
    pub fn new(vars: &[Var], system: System) -> Self {
        let taken = vars.iter().map(Var::to_string).collect();
        let mut names = Self { spellings: Vec::new(), changes: Vec::new(), taken };
        let has_distances = matches!(vars.first(), Some(Var::Distance(..)));
        for var in vars {
            let spelling = match (var, system) {
                (&Var::Distance(i, j), System::Latex) => format!("x_{{{},{}}}", latex_vertex(i), latex_vertex(j)),
                (Var::Distance(..), System::Crt | System::Text) => var.to_string(),
                (&Var::Distance(i, j), _) if j.name().is_some() => {
                    let old = format!("x[{},{}]", in_comment(i), in_comment(j));
                    names.change(var, identifier([i, j], system), &old)
                }
                (Var::Distance(i, j), System::Macaulay2) => format!("x_({i},{j})"),
                (Var::Distance(i, j), System::Mathematica) => format!("Subscript[x,{i},{j}]"),
                (Var::Distance(..), System::Maple) => var.to_string(),
                (Var::Distance(i, j), _) => format!("x_{i}_{j}"),
                (Var::Symbol(name), System::Latex) => latex(name),
                (Var::Symbol(name), _) if is_free(name, system, has_distances) => name.to_string(),
                (Var::Symbol(name), _) => names.change(var, None, &format!("{SYMBOL}{name}")),
            };
            names.spellings.push(spelling);
        }
        names
    }

    /// A new name for `var`, which was `old`: the one `wanted`, or else one that no system reserves.
    fn change(&mut self, var: &Var, wanted: Option<String>, old: &str) -> String {
        let letters = match var {
            Var::Symbol(name) => letters(name),
            Var::Distance(..) => var.ends().map(|end| format!("{:.MAX_LETTERS$}", letters(&end.text()))).collect(),
        };
        let new = self.fresh(&wanted.unwrap_or_else(|| format!("v{}{letters}", self.changes.len() + 1)));
        self.changes.push((var.clone(), format!("{new}{STANDS_FOR}{old}")));
        new
    }

    /// The identifiers in the spellings, each once: `x` for all of `x[1,2]`, `x_(1,2)` and so on. With no variable it
    /// is `x`, which a ring then takes.
    pub fn stems(&self) -> impl Iterator<Item = &str> {
        let stems = self.spellings.iter().map(|name| if name.contains(',') { "x" } else { name });
        stems.chain(self.spellings.is_empty().then_some("x")).collect::<indexmap::IndexSet<_>>().into_iter()
    }

    /// `wanted`, with digits after it if a variable has that name.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.taken.insert(name.clone()) {
            name.push('0');
        }
        name
    }
}

fn letters(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphanumeric).collect()
}

/// `x_gate_well`, if the system allows underscores and the names need no other change.
fn identifier([i, j]: [Vertex; 2], system: System) -> Option<String> {
    let is_word =
        |name: &str| name.starts_with(char::is_alphabetic) && name.len() <= MAX_LETTERS && letters(name) == name;
    let has_underscores = !matches!(system, System::Macaulay2 | System::Mathematica);
    (has_underscores && [i, j].iter().all(|end| end.name().is_none_or(is_word)))
        .then(|| format!("x_{}_{}", i.text(), j.text()))
}

/// A vertex with no character that could end a comment, or mean something in one.
fn in_comment(vertex: Vertex) -> String {
    let Some(name) = vertex.name() else { return vertex.to_string() };
    let mut text = String::new();
    _ = quote::write(name, |c| !c.is_ascii_alphanumeric() && !" _.".contains(c), &mut text);
    text
}

fn latex_vertex(vertex: Vertex) -> String {
    vertex.name().map_or_else(
        || vertex.to_string(),
        |name| format!("\\textrm{{{}}}", tex_text::escape(&name.replace(char::is_control, " "))),
    )
}

fn is_free(name: &str, system: System, has_distances: bool) -> bool {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic()) && name[1..].bytes().all(|b| b.is_ascii_digit());
    match system {
        _ if distance(name).is_some() => false,
        System::Crt | System::Text | System::Latex => true,
        System::Sage | System::Sympy => {
            name.is_ascii() && !name.starts_with('_') && !PYTHON_WORDS.split(' ').any(|word| word == name)
        }
        // Here a distance is `x` with an index.
        System::Macaulay2 | System::Maple | System::Mathematica if name == "x" => !has_distances,
        System::Mathematica => {
            let is_lower = name.starts_with(|c: char| c.is_ascii_lowercase());
            (is_lower && name.bytes().all(|b| b.is_ascii_alphanumeric())) || (is_plain && !"CDEIKNO".contains(name))
        }
        System::Maple => is_plain && !"DIO".contains(name),
        System::Pari => is_plain && !"IO".contains(name),
        System::Macaulay2 | System::Singular => is_plain,
    }
}

/// A symbol in LaTeX's math mode, with its final digits as a subscript.
fn latex(name: &str) -> String {
    const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi \
        chi psi omega";
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = if stem == name { String::new() } else { format!("_{{{}}}", &name[stem.len()..]) };
    match stem {
        _ if GREEK.split(' ').any(|letter| letter == stem) => format!("\\{stem}{index}"),
        _ if stem.chars().count() == 1 && stem != "_" => format!("{stem}{index}"),
        _ => format!("\\mathit{{{}}}{index}", stem.replace('_', "\\_")),
    }
}
