//! Parse errors in words: what was expected, what was found, and advice for habits from other languages.

use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};

use super::{Grammar, Rule};
use crate::lang::error::Error;
use crate::lang::source::{SourceId, Span};

pub fn explain(fault: &pest::error::Error<Rule>, text: &str, source: SourceId) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = fault.location;
    let (before, rest) = (text[..at].trim_end(), &text[at..]);
    let token = first_token(rest);
    let span = match token {
        "" | "\n" => Span::new(source, before.char_indices().last().map_or(0, |last| last.0), before.len()),
        _ => Span::new(source, at, at + token.len()),
    };
    let ErrorVariant::ParsingError { positives, .. } = &fault.variant else {
        return super::too_deep(span);
    };
    if let Some(error) = operator_called(token, rest) {
        return error.at(span);
    }
    // A line that starts with a step is read as going on from the line before, so the fault shows inside its bracket.
    let line_start = before.rfind('\n').map_or(0, |at| at + 1);
    let line = text[line_start..].trim_start();
    if let Some(error) = operator_called(first_token(line), line).filter(|_| token == ",") {
        let start = text.len() - line.len();
        return error.at(Span::new(source, start, start + first_token(line).len()));
    }
    let found = match token {
        "" => "the end of the text".to_owned(),
        "\n" => "the end of the line".to_owned(),
        _ if token.chars().any(char::is_control) => format!("`{}`", token.escape_debug()),
        _ if Grammar::parse(Rule::keyword, token).is_ok() => format!("the keyword `{token}`"),
        _ => format!("`{token}`"),
    };
    let error = Error::new(format!("expected {}, found {found}", expected(positives))).at(span);
    match advice(&text[..at], token) {
        Some(advice) => error.help(advice),
        None => error,
    }
}

fn first_token(text: &str) -> &str {
    let word = text.char_indices().take(40).take_while(|(_, c)| c.is_alphanumeric() || *c == '_').last();
    let end = word.or(text.char_indices().next()).map_or(0, |(at, c)| at + c.len_utf8());
    &text[..end]
}

fn operator_called(token: &str, text: &str) -> Option<Error> {
    let form = match token {
        "cres" => "write `a cres b on e`",
        "res" => "write `p res q on v`, or `resultant(p, q, v)`",
        "keep" => "write `r keep f`",
        _ => return None,
    };
    let called = text[token.len()..].trim_start().starts_with('(');
    called.then(|| Error::new(format!("`{token}` is an operator, not a function")).help(form))
}

fn expected(rules: &[Rule]) -> &'static str {
    let has = |rule| rules.contains(&rule);
    match () {
        _ if has(Rule::block) => "`{`",
        _ if has(Rule::colon) => "`:`",
        _ if has(Rule::within) => "`in`",
        _ if has(Rule::disjunction) && has(Rule::equals) => "an operator or the end of the statement",
        _ if has(Rule::disjunction) => "an operator or the end of the expression",
        _ if has(Rule::equals) => "`=`",
        _ if has(Rule::action) => "a statement",
        _ if has(Rule::expression) || has(Rule::condition) || has(Rule::number) => "a value",
        _ if has(Rule::name) => "a name",
        _ if has(Rule::parameters) => "parameters in round brackets",
        _ if has(Rule::string) => "a file name in quotes",
        _ => "the end of the statement",
    }
}

fn advice(before: &str, token: &str) -> Option<&'static str> {
    let starts_word = token.starts_with(|c: char| c.is_alphabetic());
    Some(match token {
        _ if before.rsplit_once("help(").is_some_and(|(_, word)| word.trim().len() <= 3 && !word.contains(')')) => {
            "an operator or a keyword is given in quotes, as in `help(\"cres\")`"
        }
        "*" if before.ends_with('*') => "a power is written `a^b`",
        "=" => "a comparison is written `a == b`",
        "&" | "|" | "!" => "the logical operators are `and`, `or` and `not`",
        "/" => "a comment starts with `#`",
        ":" => "a block is written in braces, and a slice as `l[a..b]`",
        "." => "a decimal has digits on both sides of its point",
        "+" | "*" if before.trim_end_matches([' ', '\t']).ends_with('\n') => {
            "to go on to the next line, end a line with the operator"
        }
        "if" => "a choice is written `if c { a } else { b }`",
        "−" | "–" | "—" => "a minus is the plain `-`, and an edge is written `1--2`",
        _ if starts_word && before.ends_with(|c: char| c.is_ascii_digit()) => "a product is written `2*y`",
        _ => return None,
    })
}
