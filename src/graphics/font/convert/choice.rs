//! The characters that the arguments of `font!`, or the calls of `keep`, choose.

use core::ops::{Range, RangeInclusive};

/// Wraps an argument of `font!`. A `const` cannot call a trait's method, so each type of argument
/// has its own inherent method `chosen` instead.
pub struct Choice<T>(pub T);

/// The characters that one argument chooses.
#[derive(Clone, Copy, Debug)]
pub enum Chosen<'a> {
    /// Whatever the file has of these code points. The start is included, and the end is not.
    Range(u32, u32),
    /// The file must have each of these.
    Text(&'a str),
    Character(char),
}

impl Choice<RangeInclusive<char>> {
    pub const fn chosen(self) -> Chosen<'static> {
        Chosen::Range(*self.0.start() as u32, *self.0.end() as u32 + 1)
    }
}

impl Choice<Range<char>> {
    pub const fn chosen(self) -> Chosen<'static> {
        Chosen::Range(self.0.start as u32, self.0.end as u32)
    }
}

impl Choice<char> {
    pub const fn chosen(self) -> Chosen<'static> {
        Chosen::Character(self.0)
    }
}

impl<'a> Choice<&'a str> {
    pub const fn chosen(self) -> Chosen<'a> {
        Chosen::Text(self.0)
    }
}
