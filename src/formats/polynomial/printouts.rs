//! Two ways in which systems print a polynomial that would parse as another one: Singular's short form, and powers on a
//! line of their own.

use super::System;

/// How many bytes are looked at.
pub const SAMPLE: usize = 4096;

/// Whether a text is in Singular's short form, where `2x2y` is `2*x^2*y`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ShortForm<'a> {
    No,
    Yes,
    /// This word has two readings.
    Perhaps(&'a str),
}

/// Judges a polynomial that no `ring` line comes before. Singular prints it short only if every variable is one letter,
/// and then with no `*`, no `^` and no exponent 1.
pub fn short_form(text: &str, system: System) -> ShortForm<'_> {
    let text = text.split([';', '#']).next().unwrap_or(text).split("//").next().unwrap_or(text).trim();
    let is_terse = text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-/ \n".contains(&byte));
    // Outside Singular, `2e3`, the start of `2e-3`, and `0x1f` are numbers.
    let is_number = |term: &str| {
        term.starts_with("0x")
            || term.starts_with(|c: char| c.is_ascii_digit()) && format!("{term}0").parse::<f64>().is_ok()
    };
    let terms = || text.split(['+', '-', '/', ' ', '\n']).filter(|term| system == System::Singular || !is_number(term));
    let monomial = |term: &'_ str| term.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let long = || terms().filter(|term| monomial(term) > 1);
    let has_index = |term: &str| {
        let exponents = term[term.len() - monomial(term)..].split(|c: char| c.is_ascii_alphabetic());
        exponents.into_iter().any(|digits| digits == "1" || digits.starts_with('0'))
    };
    // The last word may be cut off.
    let whole = if text.len() + 2 >= SAMPLE { long().count().saturating_sub(1) } else { usize::MAX };
    let Some(first) = long().next().filter(|_| is_terse && !long().take(whole).any(has_index)) else {
        return ShortForm::No;
    };
    // Nothing else explains `2x2` or `x2y`.
    let is_sure =
        |term: &str| term.as_bytes().windows(2).any(|pair| pair[0].is_ascii_digit() && pair[1].is_ascii_alphabetic());
    let has_exponent = |term: &&str| term[term.len() - monomial(term)..].contains(|c: char| c.is_ascii_digit());
    match system {
        System::Singular if terms().any(is_sure) => ShortForm::Yes,
        System::Singular => ShortForm::Perhaps(first),
        System::Text if terms().any(is_sure) && !text.contains(' ') => {
            long().find(has_exponent).map_or(ShortForm::No, ShortForm::Perhaps)
        }
        _ => ShortForm::No,
    }
}

/// Where digits stand over the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Above,
    Below,
}

/// The first line of `text`, from 1, that holds only the exponents or the indices of the line next to it, as Macaulay2,
/// Maple and Mathematica show them on the screen.
pub fn line_of_digits(text: &str, level: Level) -> Option<u64> {
    let lines: Vec<&[u8]> = text.lines().map(|line| line.trim_end().as_bytes()).collect();
    let is_raised = |at: usize| {
        let base = lines.get(if level == Level::Above { at + 1 } else { at.checked_sub(1)? })?;
        let digits = lines[at];
        let is_bare = !digits.is_empty() && digits.iter().all(|byte| b"0123456789, ".contains(byte));
        let is_continued = at > 0 && lines[at - 1].last().is_some_and(|last| b"+*/^(,\\=".contains(last));
        let is_operand = |byte: &u8| byte.is_ascii_alphabetic() || *byte == b')';
        let hangs = |column: usize| match digits[column] {
            b' ' => true,
            _ if base.get(column).is_some_and(|&byte| byte != b' ') => false,
            _ => column > 0 && (digits[column - 1] != b' ' || base.get(column - 1).is_some_and(is_operand)),
        };
        // Pasting may have lost the indent, but not the gaps that the exponents leave.
        let has_gaps =
            level == Level::Above && base.windows(3).any(|three| is_operand(&three[0]) && three[1..] == *b"  ");
        Some(is_bare && !is_continued && (has_gaps || (0..digits.len()).all(hangs)))
    };
    (0..lines.len()).find(|&at| is_raised(at) == Some(true)).map(|at| at as u64 + 1)
}
