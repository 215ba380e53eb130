//! What the names of columns say.

use super::unit::{Kind, Unit};

/// Words, with a blank between each two.
#[derive(Clone, Copy)]
pub struct Words(pub &'static str);

impl Words {
    pub fn has(self, word: &str) -> bool {
        self.0.split(' ').any(|known| known == word)
    }

    pub fn has_any(self, words: &[String]) -> bool {
        words.iter().any(|word| self.has(word))
    }
}

const VERTEX: Words = Words(
    "i j u v a b p q from to source target src dst dest destination origin start end tail head first second vertex \
     node point pt joint atom sensor endpoint station anchor tag beacon receiver transmitter tx rx von nach",
);
const NUMBERING: Words = Words("0 1 2 id no name label index");
const EDGE: Words = Words("edge edges pair bar link side segment line bond member rod");
const LENGTH: Words = Words("length lengths len distance distances dist");
/// These name a length too, but yield to the words above and to the user.
const WEAK_LENGTH: Words =
    Words("range ranges separation länge laenge abstand distanz strecke longueur distancia distanza lunghezza afstand");
const SQUARE: Words = Words(
    "squared square squares sq sqr sqd sqdist distsq sqlen lensq quadrance squaredlength squareddistance \
     lengthsquared distancesquared sqeuclidean",
);
/// Words that leave the meaning of a name as it is.
const FILLER: Words = Words("edge bar the of in d l ij euclidean measured matrix table pairwise");
/// Words that say which length it is, and leave it a length.
const QUALIFIERS: Words = Words(
    "slope slant horizontal horiz hz ground grid spatial straight true actual real exact known given nominal target \
     rest initial final observed obs meas raw corrected reduced adjusted estimated est computed calculated mean \
     average avg median total tape taped laser uwb cable wire rope strut beam rod bond between value bound limit px \
     pixel pixels unit units gemessen gemessene metern 3 gps road air interatomic atomic geodesic chord arc diagonal",
);
/// The beginnings of words that make another quantity of a length, whatever its unit.
const CHANGES: Words = Words("log ln lg inv recip exp sq root half not non 2");
/// Words that make a name that of a doubt about a length.
const UNCERTAINTY: Words = Words(
    "error errors err sigma σ std stdev stddev sd se stderr var variance tol tolerance uncertainty unc residual resid \
     accuracy precision dev deviation delta δ diff difference noise rms rmse bias correction ratio fehler",
);
const ASIDE: Words = Words(
    "id index idx no nr number row key count qty quantity angle bearing azimuth heading direction deg degree degrees \
     time timestamp date year temperature temp mass force load stress strain area width height diameter thickness  \
     price rssi quality type class group color colour material realizations x y z winkel",
);
/// The words with which a heading such as `Graph 2` begins.
const HEADINGS: Words = Words("graph circuit example figure fig framework network case instance g");
const REMARK: Words = Words("note notes comment comments remark remarks description");
const LOWER: Words = Words("lower lb lo low min minimum");
const UPPER: Words = Words("upper ub hi up high max maximum");

/// What a column holds, to go by its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    End,
    /// Both ends in one cell, or only a number for the edge.
    Edge,
    Length(Certainty),
    Lower,
    Upper,
    Unit,
    Remark,
    /// Something known that is none of these.
    Aside,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// The name says nothing else, as `edge length (m)`.
    Exact,
    /// It is some sort of length, as `slope distance` or `range`.
    Qualified,
    /// It may be something about a length, as `length_class` or `s^2`.
    Doubtful,
}

impl Role {
    pub fn of(name: &str) -> Self {
        let (all, words) = (words(name), words_before_unit(name));
        let are_all = |lists: &[Words]| words.iter().all(|word| lists.iter().any(|list| list.has(word)));
        let has = |list: Words| list.has_any(&words);
        let is_d2 = words == ["d", "2"];
        if VERTEX.has_any(&all) && all.iter().all(|word| VERTEX.has(word) || NUMBERING.has(word)) {
            Self::End
        } else if UNCERTAINTY.has_any(&all) || name.contains('±') || name.contains("+/-") {
            Self::Aside
        } else if has(Words("unit units uom einheit")) {
            Self::Unit
        } else if has(LOWER) != has(UPPER) && are_all(&[LOWER, UPPER, LENGTH, SQUARE, FILLER, Words("bound limit")]) {
            if has(LOWER) { Self::Lower } else { Self::Upper }
        } else if is_d2 || (has(LENGTH) || has(SQUARE)) && are_all(&[LENGTH, SQUARE, FILLER]) {
            Self::Length(Certainty::Exact)
        } else if words.iter().rfind(|word| !SQUARE.has(word)).is_some_and(|it| LENGTH.has(it) || WEAK_LENGTH.has(it)) {
            Self::Length(Certainty::Qualified)
        } else if has(EDGE) && are_all(&[EDGE, NUMBERING]) {
            Self::Edge
        } else if has(REMARK) {
            Self::Remark
        } else if has(ASIDE) {
            Self::Aside
        } else if has(LENGTH) || has(WEAK_LENGTH) || has(SQUARE) {
            Self::Length(Certainty::Doubtful)
        } else {
            Self::Unknown
        }
    }

    /// Whether the name speaks of a length.
    pub fn is_length(self) -> bool {
        matches!(self, Self::Length(_) | Self::Lower | Self::Upper)
    }
}

/// The words of a name in lower case, and its runs of digits. A power of two is the word `squared`.
pub fn words(name: &str) -> Vec<String> {
    let name: String = name.chars().take(200).collect();
    let name = ["²", "^2", "**2", "^{2}"].iter().fold(name, |name, power| name.replace(power, " squared "));
    let (mut spaced, mut last) = (String::new(), ' ');
    for c in name.chars() {
        if last.is_lowercase() && c.is_uppercase() || last.is_numeric() != c.is_numeric() {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() { c } else { ' ' });
        last = c;
    }
    spaced.to_lowercase().split_whitespace().map(String::from).collect()
}

/// A name without the unit with which it ends.
pub fn before_unit(name: &str) -> &str {
    let parts = Unit::of_column(name).and_then(|unit| name.rsplit_once(unit.name));
    parts.map_or(name, |parts| parts.0.trim_end_matches([' ', '_', '(', '[', '/']))
}

pub fn words_before_unit(name: &str) -> Vec<String> {
    let name = before_unit(name);
    let mut words = words(name.split(['(', '[']).next().unwrap_or(name));
    words.pop_if(|last| last == "in");
    words
}

/// Whether the `words` of a name leave a length what it is. One that is not known may change it, as `log` does, so it
/// needs a unit beside it.
fn are_harmless(name: &str, words: &[String]) -> bool {
    let is_change = |word: &String| CHANGES.0.split(' ').any(|start| word.starts_with(start));
    if Unit::of_column(name).is_some() && !words.iter().any(is_change) {
        return true;
    }
    let lists = [LENGTH, WEAK_LENGTH, SQUARE, FILLER, QUALIFIERS, VERTEX, EDGE, LOWER, UPPER];
    words.iter().all(|word| lists.iter().any(|list| list.has(word)) || Unit::known(word).is_some())
}

/// The kind of lengths that a name speaks of beyond doubt.
pub fn kind(name: &str) -> Option<Kind> {
    match words(name) {
        all if all == ["d", "2"] => Some(Kind::Squared),
        all if !are_harmless(name, &all) => None,
        all if SQUARE.has_any(&all) => Some(Kind::Squared),
        all => LENGTH.has_any(&all).then_some(Kind::Plain),
    }
}

/// Whether a name suggests plain lengths, though the user may say otherwise.
pub fn suggests_plain(name: &str) -> bool {
    let all = words(name);
    WEAK_LENGTH.has_any(&all) && are_harmless(name, &all)
}

/// Whether a name that mostly means something else may be that of an end or a length, if the others leave no choice.
pub fn is_vague(name: &str) -> bool {
    let words = words(name);
    words != ["id"] && words.iter().all(|word| Words("x y row id idx index 0 1 2").has(word))
}

/// Whether two names differ only in a number or a letter, as `P1` and `P2`, or `Knoten A` and `Knoten B` do.
pub fn are_twins(a: &str, b: &str) -> bool {
    let (a, b) = (words(a), words(b));
    let differences = || a.iter().zip(&b).filter(|(a, b)| a != b);
    a.len() == b.len()
        && a.len() > 1
        && differences().count() == 1
        && differences().all(|(a, b)| a.len() == 1 && b.len() == 1 || VERTEX.has(a) && VERTEX.has(b))
}

/// Whether two names differ only in a number, as `d1` and `d2` do. R calls any columns `V1`, `V2`, ….
pub fn are_numbered_alike(a: &str, b: &str) -> bool {
    let stem = |name: &str| before_unit(name).replace(|c: char| c.is_ascii_digit(), "");
    are_twins(a, b) && stem(a) == stem(b) && stem(a) != "V"
}

/// Whether two names are of one series, as `d1` and `d2`, or `A` and `B` are.
pub fn are_in_series(a: &str, b: &str) -> bool {
    let (a, b) = (before_unit(a), before_unit(b));
    match (a.as_bytes(), b.as_bytes()) {
        (&[a], &[b]) => a.is_ascii_alphabetic() && a + 1 == b,
        _ => are_twins(a, b),
    }
}

/// Whether `word` goes on with the name that `before` begins, in a header whose separator is blanks.
pub fn continues(before: &str, word: &str) -> bool {
    let (last, next) = (before.rsplit(' ').next().unwrap_or(before).to_lowercase(), word.to_lowercase());
    let is_unit = word.starts_with(['(', '[']) || Unit::known(word).is_some();
    let is_qualifier = EDGE.has(&last) || SQUARE.has(&last) || Words("measured slope horizontal").has(&last);
    let is_bound = (LOWER.has(&last) || UPPER.has(&last)) && next == "bound";
    is_unit || is_bound || is_qualifier && LENGTH.has(&next) || LENGTH.has(&last) && SQUARE.has(&next)
}

/// Whether `text` announces one of several graphs, as `Graph 2` and `circuit B:` do.
pub fn is_heading(text: &str) -> bool {
    let is_count = |word: &str| word.len() == 1 || word.bytes().all(|byte| byte.is_ascii_digit());
    let words = if text.starts_with(|c: char| c.is_ascii_digit()) { Vec::new() } else { words(text) };
    match &words[..] {
        [first, count] => HEADINGS.has(first) && is_count(count),
        [first, count, ..] => HEADINGS.has(first) && is_count(count) && first != "g",
        _ => false,
    }
}
