//! The one polynomial among a file's statements. Those that set up a ring or declare names are passed over.

use super::parse::Parser;
use super::printouts::{self, Level, SAMPLE, ShortForm};
use super::scanner::{MAX_VARIABLES, Scanner, is_letter};
use super::{FileError, Result};
use crate::poly::Poly;

/// How much of a statement's first line is looked at to tell its kind.
const HEAD: usize = 1024;
/// Words that begin a statement with no polynomial.
const COMMANDS: &str =
    "ring qring var from import use with LIB setring needsPackage loadPackage default option print Clear";
/// Words that are such a statement by themselves.
const LONE_COMMANDS: &str = "restart quit exit";
/// Words that begin the right side of a declaration.
const DECLARERS: &str = "QQ ZZ GF PolynomialRing Symbol symbols var ring";
/// What shows a finite field or a quotient on the right side of a declaration.
const RELATIONS: [&str; 9] =
    ["ZZ/", "]/", "GF(", "FF(", "FiniteField(", "Zmod(", "IntegerModRing(", ".quotient(", ".quo("];

enum Statement {
    Declaration {
        is_ring: bool,
    },
    /// The polynomial starts after `prefix` bytes.
    Assignment {
        name: String,
        prefix: usize,
    },
    Expression,
}

pub fn read(text: Scanner) -> Result<Poly> {
    let mut parser = Parser::new(text);
    let start = String::from_utf8_lossy(parser.text.ahead(SAMPLE)).into_owned();
    let refusal = |level| {
        let fault = "the exponents or indices stand on a line of their own, as in Macaulay2's two-line printing; write the \
            polynomial with `toString` there, `lprint` in Maple, or `InputForm` in Mathematica";
        printouts::line_of_digits(&start, level).map(|line| FileError::Syntax { line, fault: fault.into() })
    };
    // Exponents above the line could pass for a term. Indices below it cannot, and only need the better message.
    let outcome = match refusal(Level::Above) {
        Some(fault) => Err(fault),
        None => statements(&mut parser).map_err(|fault| refusal(Level::Below).unwrap_or(fault)),
    };
    parser.text.conclude(outcome)
}

fn statements(parser: &mut Parser) -> Result<Poly> {
    let (mut found, mut own_name, mut is_braced) = (None, None, false);
    loop {
        match parser.text.next()? {
            0 if is_braced => return parser.text.expected("`}`"),
            0 => return found.map_or_else(|| parser.text.expected("a polynomial"), |(poly, _)| Ok(poly)),
            b';' | b':' => parser.text.skip(1),
            // PARI/GP needs braces around a statement of several lines.
            brace @ (b'{' | b'}') if is_braced == (brace == b'}') => {
                is_braced = !is_braced;
                parser.text.skip(1);
            }
            _ if parser.text.comment(true)? => {}
            _ => {
                let head = String::from_utf8_lossy(parser.text.ahead(HEAD)).into_owned();
                match (classify(head.lines().next().unwrap_or(""), own_name.as_deref()), &found) {
                    (Statement::Declaration { .. }, _) if has_relations(&head) => {
                        let advice = "only polynomials over the rationals are read, so lift this one first";
                        return parser.text.fail(format!("this is a finite field or a quotient ring; {advice}"));
                    }
                    (Statement::Declaration { is_ring }, _) => pass_declaration(parser, is_ring)?,
                    (_, Some((_, line))) => {
                        return parser
                            .text
                            .fail(format!("a file holds one polynomial, and line {line} has one already"));
                    }
                    (statement, None) => {
                        if let Statement::Assignment { name, prefix } = statement {
                            parser.text.skip(prefix);
                            own_name = Some(name);
                        }
                        settle_short_form(parser)?;
                        let line = parser.text.line;
                        found = Some((parser.polynomial()?, line));
                        if !(matches!(parser.text.next()?, 0 | b';' | b':' | b'}') || parser.is_on_new_line()) {
                            return parser.text.expected("an operator or the end of the polynomial");
                        }
                    }
                }
            }
        }
    }
}

/// Lets any letter be a variable of the short form, if the polynomial ahead is in that form and no ring names them.
fn settle_short_form(parser: &mut Parser) -> Result<()> {
    let start = String::from_utf8_lossy(parser.text.ahead(SAMPLE)).into_owned();
    match printouts::short_form(&start, parser.text.system) {
        ShortForm::Yes if parser.ring.is_empty() => {
            parser.ring.extend((b'A'..=b'z').filter(u8::is_ascii_alphabetic).map(|it| vec![it]))
        }
        ShortForm::Perhaps(word) if parser.ring.is_empty() => {
            let advice = "put a line such as `ring r = 0, (x,y), dp;` above it, or give the format \"crt\" for names";
            let word: String = word.chars().take(20).collect();
            return parser.text.fail(format!("`{word}` may hold a name, or powers in Singular's short form; {advice}"));
        }
        _ => {}
    }
    Ok(())
}

/// The name at the start of `text`, and what follows it after any spaces.
fn word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.bytes().take_while(|&byte| is_letter(byte)).count());
    (word, rest.trim_start())
}

fn classify(line: &str, own_name: Option<&str>) -> Statement {
    let is_among = |words: &str, word: &str| words.split(' ').any(|known| known == word);
    let (first, rest) = word(line);
    let takes_operand = rest.starts_with(|c: char| c.is_alphanumeric() || "_(\"[".contains(c));
    let is_lone = is_among(LONE_COMMANDS, first) && rest.starts_with([';', ':']);
    let is_echo = Some(first) == own_name && rest.chars().all(|c| "; ".contains(c));
    if (is_among(COMMANDS, first) && takes_operand) || is_lone || is_echo || rest.starts_with(".<") {
        return Statement::Declaration { is_ring: first == "ring" };
    }
    let (name, rest) = if is_among("let poly", first) && takes_operand { word(rest) } else { (first, rest) };
    // Names may be declared several at a time.
    let after_names = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_, ".contains(c));
    let Some(right) = after_names.strip_prefix('=').or_else(|| after_names.strip_prefix(":=")) else {
        return Statement::Expression;
    };
    let (mut callee, mut arguments) = word(right.trim_start());
    if let Some(member) = arguments.strip_prefix('.') {
        (callee, arguments) = word(member);
    }
    // `x = symbol x` and `x = 'x` take a value away from a name.
    let freed = if callee == "symbol" { Some(arguments) } else { right.trim_start().strip_prefix('\'') };
    let is_freed = freed.is_some_and(|text| word(text).0 == name);
    if is_freed || is_among(DECLARERS, callee) && arguments.starts_with(['(', '[', '/']) {
        Statement::Declaration { is_ring: false }
    } else if after_names == rest && !name.is_empty() && !name.starts_with(|c: char| c.is_ascii_digit()) {
        Statement::Assignment { name: name.to_owned(), prefix: line.len() - right.len() }
    } else {
        Statement::Expression
    }
}

/// Whether the declaration with which `text` begins is that of a ring in which the rationals or the variables are not
/// free.
fn has_relations(text: &str) -> bool {
    // A line that ends in `=` or a comma goes on.
    let mut lines = text.split(';').next().unwrap_or(text).lines().map(|line| line.split('#').next().unwrap_or(line));
    let mut statement = String::new();
    while let Some(line) = lines.next().filter(|_| statement.is_empty() || statement.ends_with(['=', ',', '('])) {
        let code = line.split("--").next().and_then(|code| code.split("//").next()).unwrap_or(line);
        statement.extend(code.split_whitespace());
    }
    let right = statement.split_once('=').map_or("", |sides| sides.1);
    let has_characteristic = right.trim_start_matches('(').starts_with(|c: char| matches!(c, '1'..='9'));
    let has_modulus = right.split_once("integer,").is_some_and(|it| it.1.starts_with(|c: char| c.is_ascii_digit()));
    let is_singulars = word(text).0 == "qring" || word(text).0 == "ring" && (has_characteristic || has_modulus);
    let is_modular = right.split_once("Integers(").is_some_and(|it| !it.1.starts_with(')'));
    is_singulars || is_modular || RELATIONS.iter().any(|mark| right.contains(mark))
}

/// Passes a statement, up to its `;` or to a line end that does not leave it open.
fn pass_declaration(parser: &mut Parser, is_ring: bool) -> Result<()> {
    let (mut depth, mut last, mut name, mut commas) = (0u64, b' ', Vec::new(), 0u64);
    loop {
        let byte = parser.text.peek();
        match byte {
            0 => return Ok(()),
            b';' | b':' if depth == 0 && !parser.text.ahead(2).starts_with(b":=") => return Ok(()),
            b'\n' if depth == 0 && !matches!(last, b',' | b'=') => return Ok(()),
            b',' if depth == 0 => commas += 1,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if is_letter(byte) && parser.text.raised().is_none() {
            parser.text.name(&mut name)?;
            // A lone variable needs no brackets, as in `ring r = 0, x, dp`.
            if is_ring && (depth > 0 || commas == 1) && parser.ring.len() < MAX_VARIABLES {
                parser.ring.insert(name.clone());
            }
        } else if matches!(byte, b'#' | b'/') && parser.text.comment(true)? {
            continue;
        } else {
            parser.text.skip(1);
        }
        last = if byte.is_ascii_whitespace() { last } else { byte };
    }
}
