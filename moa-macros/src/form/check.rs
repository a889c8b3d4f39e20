//! A condition on shapes that is left for run time, and its message.

use super::{Poly, ScalarId};
use crate::source::Site;

#[derive(Clone)]
pub struct Check {
    /// It applies only if each of these scalars has this value,
    pub conditions: Vec<(ScalarId, bool)>,
    /// and each of these extents is positive.
    pub extents: Vec<Poly>,
    pub test: Test,
    pub fault: Fault,
    pub message: Message,
    pub site: Site,
}

impl Check {
    pub fn new(test: Test, fault: Fault, message: Message, site: Site) -> Check {
        Check { conditions: Vec::new(), extents: Vec::new(), test, fault, message, site }
    }
}

#[derive(Clone, PartialEq)]
pub enum Test {
    Equal(Poly, Poly),
    AtMost(Poly, Poly),
    NonZero(Poly),
    /// Its exact value fits an `isize`.
    Fits(Poly),
    /// These extents, leaving out zeros, have a product that an array may have.
    Count(Vec<Poly>),
}

impl Test {
    pub fn operands(&self) -> Vec<Poly> {
        match self {
            Self::Equal(left, right) | Self::AtMost(left, right) => vec![*left, *right],
            Self::NonZero(only) | Self::Fits(only) => vec![*only],
            Self::Count(extents) => extents.clone(),
        }
    }
}

/// Mirrors the runtime's `ShapeErrorKind`.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Mismatch,
    OutOfRange,
    Empty,
    Overflow,
    DivisionByZero,
    Layout,
}

/// Text with integers in it, which are formulas while expanding and numbers at run time.
#[derive(Clone, Default)]
pub struct Message {
    /// Has [`Message::HOLE`] for each value.
    pub text: String,
    pub values: Vec<Poly>,
}

impl Message {
    pub const HOLE: char = '\u{1}';

    pub fn new(text: impl AsRef<str>) -> Message {
        Message::default().text(text)
    }

    pub fn text(mut self, text: impl AsRef<str>) -> Message {
        self.text += &text.as_ref().replace(Message::HOLE, "");
        self
    }

    pub fn value(mut self, value: Poly) -> Message {
        self.text.push(Message::HOLE);
        self.values.push(value);
        self
    }

    pub fn shape(self, shape: &[Poly]) -> Message {
        let item =
            |message: Message, (axis, &extent)| message.text(if axis == 0 { "" } else { " " }).value(extent);
        shape.iter().enumerate().fold(self.text("<"), item).text(">")
    }

    pub fn symbolic(&self) -> String {
        let values = self.values.iter().map(|value| value.as_item()).chain([String::new()]);
        self.text.split(Message::HOLE).zip(values).map(|(text, value)| format!("{text}{value}")).collect()
    }
}
