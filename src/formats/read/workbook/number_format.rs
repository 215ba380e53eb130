//! What a number format of Excel's, such as `0.00 "cm"` or `[>=1000]0.0,"km";0"m"`, says about a cell's unit.

use super::Shown;
use crate::formats::read::unit::Unit;

/// The sections of a format that are for numbers.
pub struct NumberFormat(Vec<Section>);

#[derive(Default)]
struct Section {
    /// A comparison such as `>=`, and its bound.
    condition: Option<(String, f64)>,
    /// The words before the digits, among them and after them.
    words: [String; 2],
    has_digits: bool,
    /// Whether it has words among its digits, or shows a percentage.
    is_odd: bool,
    /// The commas after the digits, each of which divides by 1,000.
    thousands: u32,
}

impl NumberFormat {
    pub fn of(code: &str) -> Self {
        let (mut sections, mut section) = (Vec::new(), Section::default());
        let code = code.replace("General", "0");
        let mut characters = code.chars();
        while let Some(character) = characters.next() {
            let mut until = |end: char| String::from_iter(characters.by_ref().take_while(|&c| c != end));
            match character {
                ';' => sections.push(std::mem::take(&mut section)),
                '"' => section.add_words(&until('"')),
                '[' => section.add_bracket(&until(']')),
                '\\' => section.add_words(&String::from_iter(characters.next())),
                // These pad the cell with the next character or its width.
                '_' | '*' => _ = characters.next(),
                'E' | 'e' if characters.as_str().starts_with(['+', '-']) => _ = characters.next(),
                '0' | '#' | '?' => section.add_digit(),
                ',' => section.thousands += u32::from(section.has_digits),
                '%' => section.is_odd = true,
                '.' | '/' | '@' => {}
                other => section.add_words(&other.to_string()),
            }
        }
        sections.push(section);
        sections.truncate(3);
        Self(sections)
    }

    pub fn shown(&self, value: f64) -> Shown {
        let sections = &self.0;
        let section = if sections.iter().any(|section| section.condition.is_some()) {
            sections.iter().find(|section| section.admits(value))
        } else {
            // A zero is often shown as a dash, and then has the unit of the others.
            sections.get(usize::from(value < 0.0)).or(sections.first())
        };
        section.map_or(Shown::Unknown, Section::shown)
    }
}

impl Section {
    fn add_words(&mut self, text: &str) {
        self.words[usize::from(self.has_digits)] += text;
    }

    fn add_digit(&mut self) {
        self.is_odd |= !bare(&self.words[1]).is_empty();
        (self.has_digits, self.thousands) = (true, 0);
    }

    /// A condition, or else a colour or a locale.
    fn add_bracket(&mut self, inside: &str) {
        let bound = inside.trim_start_matches(['<', '=', '>']);
        if bound.len() < inside.len() {
            self.condition = Some((inside[..inside.len() - bound.len()].into(), bound.parse().unwrap_or(f64::NAN)));
        }
    }

    fn admits(&self, value: f64) -> bool {
        self.condition.as_ref().is_none_or(|(comparison, bound)| {
            [('<', value < *bound), ('=', value == *bound), ('>', value > *bound)]
                .iter()
                .any(|&(sign, holds)| holds && comparison.contains(sign))
        })
    }

    fn shown(&self) -> Shown {
        match [bare(&self.words[0]), bare(&self.words[1])] {
            ["", ""] => Shown::Bare,
            ["", word] | [word, ""] if !self.is_odd => Unit::known(word)
                .map_or(Shown::Unknown, |unit| Shown::Measure { unit: unit.name.into(), thousands: self.thousands }),
            _ => Shown::Unknown,
        }
    }
}

/// `words` without the signs, brackets and currency marks that only adorn a number.
fn bare(words: &str) -> &str {
    words.trim_matches(|c: char| !c.is_alphanumeric() && !"\"'″′°".contains(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_has_the_unit_and_the_scale_that_it_shows() {
        for (code, value, text) in [
            ("General", 2.5, "2.5"),
            ("#,##0.00_);[Red](#,##0.00)", -2.5, "-2.5"),
            ("0.00E+00", 2.5, "2.5"),
            (r#"General" cm""#, 2.5, "2.5 cm"),
            (r#"_-* #,##0.0\ "cm"_-;\-* #,##0.0\ "cm"_-;_-* "-"??_-;_-@_-"#, 2.5, "2.5 cm"),
            (r#"[>=1000]0.0,"km";0"m""#, 1500.0, "1.5 km"),
            (r#"[>=1000]0.0,"km";0"m""#, 980.0, "980 m"),
            (r#"0.000,\ \m"#, 1234.5, "1.2345 m"),
            (r#"0\""#, 6.0, "6 \""),
            (r#"0.0"°""#, 6.0, "#FORMAT! 6"),
            (r#""P"0"#, 6.0, "#FORMAT! 6"),
            (r#"0"m"00"#, 125.0, "#FORMAT! 125"),
            (r#"0%" m""#, 1.0, "#FORMAT! 1"),
        ] {
            assert_eq!(NumberFormat::of(code).shown(value).text(value), text, "{code}");
        }
    }
}
