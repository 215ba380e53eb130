//! Strings as the language spells them, in double quotes and with escapes.

use std::fmt::{self, Write};

/// Writes a string as a literal. It escapes control characters, and any others that `is_escaped` picks.
pub fn write(text: &str, is_escaped: fn(char) -> bool, out: &mut dyn Write) -> fmt::Result {
    out.write_char('"')?;
    for character in text.chars() {
        match character {
            _ if is_escaped(character) => write!(out, "{}", character.escape_unicode())?,
            '"' | '\\' => write!(out, "\\{character}")?,
            _ if character.is_control() => write!(out, "{}", character.escape_default())?,
            _ => out.write_char(character)?,
        }
    }
    out.write_char('"')
}

/// The string that `inside` spells between double quotes, or else the character after an unknown escape's backslash.
pub fn unescaped(inside: &str) -> Result<String, char> {
    let mut text = String::new();
    let mut rest = inside;
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, after) = escaped(escape).ok_or_else(|| escape.chars().next().unwrap_or(' '))?;
        text.push_str(plain);
        text.push(character);
        rest = after;
    }
    Ok(text + rest)
}

/// The character that the text after a backslash stands for, and the text that follows it.
fn escaped(text: &str) -> Option<(char, &str)> {
    let character = match text.chars().next()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        plain @ ('\\' | '"' | '\'') => plain,
        _ => {
            let (code, rest) = text.strip_prefix("u{")?.split_once('}')?;
            return Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rest));
        }
    };
    Some((character, &text[1..]))
}
