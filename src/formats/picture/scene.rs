//! What a picture is made of: nodes, and straight links between them. Lengths are in printer's points.

use super::geometry::{Point, bounds};

pub const POINTS_PER_INCH: f64 = 72.0;
pub const VERTEX_RADIUS: f64 = 7.5;
pub const DOT_RADIUS: f64 = 2.0;
pub const OUTLINE_WIDTH: f64 = 0.8;
const LABEL_SIZE: f64 = 9.0;
/// A generous width of a character, as a share of the font's size.
const CHARACTER_WIDTH: f64 = 0.56;
const MARGIN: f64 = 8.0;
const TITLE_SIZE: f64 = 13.0;

/// Red, green and blue.
#[derive(Clone, Copy)]
pub struct Colour(pub [u8; 3]);

impl std::fmt::Display for Colour {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// What a line or a text stands for. The inks differ in weight or dashes too, so that they survive grey print.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ink {
    Plain,
    Marked,
    Critical,
    Eliminated,
    Branch,
}

impl Ink {
    pub fn colour(self) -> Colour {
        Colour(match self {
            Self::Plain => [0x1a, 0x1a, 0x1a],
            Self::Marked => [0x00, 0x62, 0xb0],
            Self::Critical => [0x00, 0x9e, 0x60],
            Self::Eliminated => [0xd0, 0x20, 0x20],
            Self::Branch => [0x99, 0x99, 0x99],
        })
    }

    pub fn width(self) -> f64 {
        match self {
            Self::Plain | Self::Critical => 1.0,
            Self::Marked => 2.0,
            Self::Eliminated => 1.8,
            Self::Branch => 0.7,
        }
    }

    pub fn is_dashed(self) -> bool {
        self == Self::Eliminated
    }
}

#[derive(Clone, Copy)]
pub enum Shape {
    /// A disc with its label inside.
    Vertex,
    /// A vertex whose label is a node of its own.
    Dot,
    Text {
        size: f64,
        ink: Ink,
    },
    /// Small text on white, which may lie over lines.
    Tag {
        size: f64,
        ink: Ink,
    },
    /// A ring or a square around a vertex.
    Frame {
        radius: f64,
        is_square: bool,
        ink: Ink,
    },
    /// An unseen end of a link.
    Anchor,
}

pub struct Node {
    pub at: Point,
    pub shape: Shape,
    /// One line, without control characters.
    pub text: String,
}

impl Node {
    pub fn font_size(&self) -> f64 {
        match self.shape {
            Shape::Text { size, .. } | Shape::Tag { size, .. } => size,
            _ => LABEL_SIZE.min(22.0 / self.text.chars().count() as f64),
        }
    }

    /// Half the width and half the height.
    pub fn reach(&self) -> Point {
        match self.shape {
            Shape::Vertex => Point::new(VERTEX_RADIUS, VERTEX_RADIUS),
            Shape::Dot => Point::new(DOT_RADIUS, DOT_RADIUS),
            Shape::Text { size, .. } | Shape::Tag { size, .. } => {
                let width: f64 = self
                    .text
                    .chars()
                    .map(|c| {
                        if c >= '\u{2e80}' {
                            1.0
                        } else if c.is_uppercase() {
                            0.8
                        } else {
                            CHARACTER_WIDTH
                        }
                    })
                    .sum();
                Point::new(width, 1.2) * (size / 2.0)
            }
            Shape::Frame { radius, .. } => Point::new(radius, radius),
            Shape::Anchor => Point::default(),
        }
    }
}

pub struct Link {
    /// Positions among the nodes.
    pub ends: [usize; 2],
    pub ink: Ink,
}

/// A picture. The links lie under the nodes.
#[derive(Default)]
pub struct Scene {
    pub(super) nodes: Vec<Node>,
    pub(super) links: Vec<Link>,
    /// In inches, if the picture is to be scaled to it.
    pub(super) width: Option<f64>,
}

impl Scene {
    /// Adds a node, and gives its position among the nodes.
    pub(super) fn add(&mut self, at: Point, shape: Shape, text: &str) -> usize {
        let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        self.nodes.push(Node { at, shape, text: text.replace(is_unprintable, " ") });
        self.nodes.len() - 1
    }

    /// Adds a line through `points`.
    pub(super) fn add_path(&mut self, points: &[Point], ink: Ink) {
        let anchors: Vec<usize> = points.iter().map(|&at| self.add(at, Shape::Anchor, "")).collect();
        self.links.extend(anchors.windows(2).map(|pair| Link { ends: [pair[0], pair[1]], ink }));
    }

    /// Adds all of `other`, moved by `offset`.
    pub(super) fn include(&mut self, other: Self, offset: Point) {
        let first = self.nodes.len();
        self.nodes.extend(other.nodes.into_iter().map(|node| Node { at: node.at + offset, ..node }));
        self.links.extend(other.links.into_iter().map(|link| Link { ends: link.ends.map(|end| first + end), ..link }));
    }

    /// The top left and the bottom right corner, with a margin.
    pub(super) fn bounds(&self) -> [Point; 2] {
        let corners: Vec<Point> =
            self.nodes.iter().flat_map(|node| [node.at - node.reach(), node.at + node.reach()]).collect();
        let ([low, high], margin) = (bounds(&corners), Point::new(MARGIN, MARGIN));
        [low - margin, high + margin]
    }

    /// The width before any scaling.
    pub(super) fn natural_width(&self) -> f64 {
        let [low, high] = self.bounds();
        high.x - low.x
    }

    /// How much the picture is magnified, in a format with so many points to the inch.
    pub(super) fn scale(&self, points_per_inch: f64) -> f64 {
        self.width.map_or(1.0, |inches| inches * points_per_inch / self.natural_width())
    }

    /// Writes `title` above the picture.
    pub(super) fn add_title(&mut self, title: &str) {
        let [low, high] = self.bounds();
        let shape = Shape::Text { size: TITLE_SIZE, ink: Ink::Plain };
        self.add(Point::new((low.x + high.x) / 2.0, low.y - TITLE_SIZE), shape, title);
    }
}
