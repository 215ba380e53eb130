//! The formats, by name and by extension.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Crp,
    Json,
    Wdx,
    Source(System),
}

/// A system whose source text can spell a polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Crt,
    /// A bare expression, spelled as in crt.
    Text,
    Latex,
    Macaulay2,
    Maple,
    Mathematica,
    Pari,
    Sage,
    Singular,
    Sympy,
}

/// Each format's name, and its extensions, which serve as names too.
const FORMATS: &[(Format, &str, &[&str])] = &[
    (Format::Crp, "crp", &[]),
    (Format::Json, "json", &[]),
    (Format::Wdx, "wdx", &[]),
    (Format::Source(System::Crt), "crt", &[]),
    (Format::Source(System::Text), "text", &["txt"]),
    (Format::Source(System::Latex), "latex", &["tex"]),
    (Format::Source(System::Macaulay2), "macaulay2", &["m2"]),
    (Format::Source(System::Maple), "maple", &["mpl"]),
    (Format::Source(System::Mathematica), "mathematica", &["m", "wl"]),
    (Format::Source(System::Pari), "pari", &["gp"]),
    (Format::Source(System::Sage), "sage", &[]),
    (Format::Source(System::Singular), "singular", &["sing"]),
    (Format::Source(System::Sympy), "sympy", &["py"]),
];

impl Format {
    /// The format with this name or extension, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        FORMATS.iter().find(|(_, own, others)| *own == name || others.contains(&&*name)).map(|row| row.0)
    }

    /// The format that a file's extension stands for.
    pub fn of_path(path: &Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        FORMATS.iter().map(|row| row.1)
    }
}

impl System {
    /// What goes before and after a comment of one line.
    pub(super) fn comment(self) -> [&'static str; 2] {
        match self {
            Self::Latex => ["%", ""],
            Self::Macaulay2 => ["--", ""],
            Self::Mathematica => ["(*", " *)"],
            Self::Pari => ["\\\\", ""],
            Self::Singular => ["//", ""],
            Self::Crt | Self::Text | Self::Maple | Self::Sage | Self::Sympy => ["#", ""],
        }
    }
}
