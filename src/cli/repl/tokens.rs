//! A rough division of unfinished text into tokens, which is enough to colour it and to see whether more must follow.

/// The reserved words.
pub const KEYWORDS: &[&str] = &[
    "and", "assert", "break", "continue", "cres", "else", "false", "fn", "for", "if", "import", "in", "keep", "let",
    "not", "on", "or", "res", "return", "true", "var", "while",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Space,
    Comment,
    String,
    /// A string that its line does not close.
    OpenString,
    Number,
    Word,
    Symbol,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

/// Tokens that together are the whole of `text`.
pub fn tokens(mut text: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let run = |belongs: fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
        let (kind, length) = match first {
            '#' => (Kind::Comment, run(|c| c != '\n')),
            '"' | '\'' => string(text, first),
            '0'..='9' => (Kind::Number, run(is_letter)),
            _ if is_letter(first) => (Kind::Word, run(is_letter)),
            _ if first.is_whitespace() => (Kind::Space, run(char::is_whitespace)),
            _ => (Kind::Symbol, first.len_utf8()),
        };
        let token = Token { kind, text: &text[..length] };
        text = &text[length..];
        Some(token)
    })
}

/// The tokens that are neither space nor comment.
pub fn code(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens(text).filter(|token| !matches!(token.kind, Kind::Space | Kind::Comment))
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn string(text: &str, quote: char) -> (Kind, usize) {
    let mut escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        match c {
            '\n' => return (Kind::OpenString, at),
            _ if c == quote && !escaped => return (Kind::String, at + 1),
            _ => escaped = !escaped && c == '\\' && quote == '"',
        }
    }
    (Kind::OpenString, text.len())
}

/// Whether `text` goes on in another line. Text that no further line could mend does not, and an empty line ends all
/// but an open bracket.
pub fn is_unfinished(text: &str) -> bool {
    let (mut closers, mut without_on, mut last) = (Vec::new(), 0i64, "");
    for token in code(text) {
        match token.text {
            _ if token.kind == Kind::OpenString => return false,
            // A field may have any name.
            _ if last == "." && token.kind == Kind::Word => {
                last = "";
                continue;
            }
            "(" => closers.push(")"),
            "[" => closers.push("]"),
            "{" => closers.push("}"),
            ")" | "]" | "}" if closers.pop() != Some(token.text) => return false,
            "cres" | "res" => without_on += 1,
            "on" => without_on -= 1,
            _ => {}
        }
        last = token.text;
    }
    let operator = ["and", "cres", "else", "in", "keep", "not", "on", "or", "res"].contains(&last)
        || last.len() == 1 && "+-*/%^=<>,.".contains(last);
    let empty_line = text.rsplit_once('\n').is_some_and(|(_, line)| line.trim().is_empty());
    !closers.is_empty() || !empty_line && (operator || without_on > 0)
}
