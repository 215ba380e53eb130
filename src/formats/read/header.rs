//! What the names of columns say.

use super::table::Row;

/// What the numbers of a file are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plain,
    Squared,
}

const VERTEX_WORDS: &[&str] = &[
    "i",
    "j",
    "u",
    "v",
    "a",
    "b",
    "p",
    "q",
    "from",
    "to",
    "source",
    "target",
    "src",
    "dst",
    "dest",
    "destination",
    "origin",
    "start",
    "end",
    "tail",
    "head",
    "first",
    "second",
    "vertex",
    "node",
    "point",
    "joint",
    "atom",
    "sensor",
    "endpoint",
];
const LENGTH_WORDS: &[&str] = &["length", "lengths", "len", "distance", "distances", "dist"];
const SQUARE_WORDS: &[&str] = &[
    "squared",
    "square",
    "squares",
    "sq",
    "sqr",
    "sqd",
    "sqdist",
    "distsq",
    "sqlen",
    "lensq",
    "quadrance",
    "squaredlength",
    "squareddistance",
    "lengthsquared",
    "distancesquared",
];
/// Words that leave the meaning of a name as it is.
const FILLERS: &[&str] =
    &["edge", "bar", "the", "of", "in", "d", "l", "ij", "euclidean", "measured", "m", "cm", "mm", "km"];

/// The words of a name in lower case, and its runs of digits. A power of two is the word `squared`.
pub fn words(name: &str) -> Vec<String> {
    let name = ["²", "^2", "**2", "^{2}"].iter().fold(name.to_owned(), |name, power| name.replace(power, " squared "));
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

/// Whether `name` is that of a column of vertices.
pub fn is_vertex(name: &str) -> bool {
    let words = words(name);
    let is_known = |word: &String| VERTEX_WORDS.contains(&&**word);
    words.iter().any(is_known) && words.iter().all(|word| is_known(word) || ["0", "1", "2", "id"].contains(&&**word))
}

/// The position of the row after the header `at`, and after its row of units if it has one. Vertices have no unit.
pub fn end(rows: &[Row], at: usize, ends: [usize; 2]) -> usize {
    let is_blank = |cell: &String| !cell.contains(char::is_alphanumeric);
    let is_units = |row: &Row| row.numbers() == 0 && ends.iter().all(|&end| row.cells.get(end).is_none_or(is_blank));
    at + 1 + usize::from(rows.get(at + 1).is_some_and(is_units))
}

/// The two columns that `row` names as vertices, if it names just two.
pub fn vertex_columns(row: &Row) -> Option<[usize; 2]> {
    (0..row.cells.len()).filter(|&column| is_vertex(&row.cells[column])).collect::<Vec<_>>().try_into().ok()
}

/// What a name says of a column of lengths.
#[derive(Clone, Copy)]
pub struct LengthName {
    pub kind: Option<Kind>,
    /// Whether the name says nothing else, as `length_error` does.
    pub is_exact: bool,
}

pub fn length_name(name: &str) -> Option<LengthName> {
    let all = words(name);
    let has = |list: &[&str]| all.iter().any(|word| list.contains(&&**word));
    let is_d2 = all == ["d", "2"];
    let kind = match (has(SQUARE_WORDS) || is_d2, has(LENGTH_WORDS)) {
        (false, false) => return None,
        (true, _) if has(&["not", "non", "un", "root"]) => None,
        (true, _) => Some(Kind::Squared),
        _ if has(&["2"]) => None,
        _ => Some(Kind::Plain),
    };
    let before_unit = words(name.split(['(', '[']).next().unwrap_or(name));
    let is_known = |word: &String| [LENGTH_WORDS, SQUARE_WORDS, FILLERS].iter().any(|list| list.contains(&&**word));
    Some(LengthName { kind, is_exact: is_d2 || before_unit.iter().all(is_known) })
}
