//! XML as a stream of openings, texts and closings. No entity is expanded but the five of XML itself.

use std::borrow::Cow;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{ReadError, Result, fault};
use crate::base::Context;

/// The most elements inside one another.
const MAX_NESTING: usize = 1000;

pub enum Node<'a> {
    Open(Element<'a>),
    Text(Cow<'a, str>),
    /// With the element's name.
    Close(String),
}

pub struct Element<'a>(BytesStart<'a>);

impl Element<'_> {
    /// Without its namespace.
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    /// The attribute with this name in any namespace.
    pub fn get(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let found = attributes
            .with_checks(false)
            .map_while(|it| it.ok())
            .find(|it| it.key.local_name().into_inner() == name)?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).map_or_else(|_| found.value.to_string(), Cow::into_owned))
    }
}

pub struct Document<'a> {
    reader: Reader<&'a [u8]>,
    text: &'a str,
    /// How much of the text has had its lines counted.
    counted: usize,
    pub line: usize,
    depth: usize,

    ctx: &'a Context,
}

impl<'a> Document<'a> {
    pub fn new(text: &'a str, ctx: &'a Context) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self { reader, text, counted: 0, line: 1, depth: 0, ctx }
    }

    pub fn next(&mut self) -> Result<Option<Node<'a>>> {
        loop {
            let position =
                (self.reader.buffer_position() as usize).clamp(self.counted, self.text.len().saturating_sub(1));
            self.line += self.text.as_bytes()[self.counted..position].iter().filter(|&&byte| byte == b'\n').count();
            self.counted = position;
            self.ctx.check()?;
            return Ok(Some(match self.reader.read_event().map_err(|problem| self.malformed(problem))? {
                Event::Start(_) if self.depth == MAX_NESTING => return Err(self.malformed("it is nested too deeply")),
                Event::Start(start) => {
                    self.depth += 1;
                    Node::Open(Element(start))
                }
                Event::End(end) => {
                    self.depth = self.depth.saturating_sub(1);
                    Node::Close(end.local_name().into_inner().into())
                }
                Event::Text(text) => Node::Text(text.into_inner()),
                Event::CData(text) => Node::Text(text.into_inner()),
                Event::GeneralRef(reference) => {
                    match reference.resolve_char_ref().map_err(|problem| self.malformed(problem))? {
                        Some(character) => Node::Text(character.to_string().into()),
                        None => Node::Text(
                            resolve_predefined_entity(&reference)
                                .ok_or_else(|| self.malformed("an entity is not known"))?
                                .into(),
                        ),
                    }
                }
                Event::Eof if self.depth > 0 => return Err(self.malformed("it is cut short")),
                Event::Eof => return Ok(None),
                _ => continue,
            }));
        }
    }

    fn malformed(&self, problem: impl std::fmt::Display) -> ReadError {
        fault(self.line, format!("the XML is faulty: {}", problem.to_string().chars().take(200).collect::<String>()))
    }
}
