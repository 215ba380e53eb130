//! What `help` says of the operators and the keywords.
//!
//! An entry of the file is a blank line, a line of spellings, and a text in the form of a function's record.

use super::library::paragraphs;

const ENTRIES: &str = include_str!("../../grammar/glossary.txt");

fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    let split = paragraphs(ENTRIES).filter_map(|entry| entry.split_once('\n'));
    split.map(|(spellings, text)| (spellings.trim_end(), text))
}

/// Every operator and keyword.
pub fn spellings() -> impl Iterator<Item = &'static str> {
    entries().flat_map(|(spellings, _)| spellings.split(", "))
}

/// The help on an operator or a keyword.
pub fn find(spelling: &str) -> Option<String> {
    let (head, text) = entries().find(|(spellings, _)| spellings.split(", ").any(|it| it == spelling))?;
    Some(text.lines().fold(format!("{head}\n"), |page, line| page + "  " + line + "\n"))
}
