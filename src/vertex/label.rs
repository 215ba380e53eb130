//! What a vertex is called, and the order that follows from that.

use std::fmt;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use crate::base::quote;

/// The label of a vertex. A script can spell whole numbers from 0, and names. All others are *foreign*: they come from
/// a program such as Python, in which any value can be a vertex.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    Number(BigRational),
    /// Names are ordered by their code points.
    Name(Box<str>),
    Tuple(Box<[Label]>),
    /// Any other value, by its text. `twin` tells apart different values that have the same text.
    Other {
        text: Box<str>,
        twin: u32,
    },
}

impl Label {
    pub fn is_foreign(&self) -> bool {
        match self {
            Self::Number(number) => !number.is_integer() || number.is_negative(),
            Self::Name(_) => false,
            Self::Tuple(_) | Self::Other { .. } => true,
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // A label with a fraction is nearly always a float.
            Self::Number(number) if !number.is_integer() => write!(f, "{:?}", number.to_f64().unwrap_or(f64::NAN)),
            Self::Number(number) => write!(f, "{number}"),
            Self::Name(name) => quote::write(name, |_| false, f),
            Self::Tuple(parts) => {
                let parts = Vec::from_iter(parts.iter().map(Self::to_string));
                write!(f, "({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" })
            }
            Self::Other { text, .. } => f.write_str(text),
        }
    }
}
