//! Splits a VCD file into whitespace-separated words, and tracks the line number.

use std::io::Read;
use std::prelude::rust_2024::*;

use super::text::Text;

const ENDS_EARLY: &str = "unexpected end of the file";

pub struct VcdWords<R> {
    pub text: Text<R>,
    /// The line number of the word that was read last.
    line: u64,
}

impl<R: Read> VcdWords<R> {
    pub fn new(text: Text<R>) -> Self {
        Self { text, line: 1 }
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    /// Returns the next word, or `None` at the end of the file.
    pub fn next(&mut self) -> Result<Option<String>, String> {
        let mut word = Vec::new();
        while let Some(byte) = self.text.next_byte().map_err(|error| error.to_string())? {
            if !byte.is_ascii_whitespace() {
                word.push(byte);
                self.line = self.text.line();
            } else if !word.is_empty() {
                break;
            }
        }
        // `Text` yields only valid UTF-8.
        Ok(String::from_utf8(word).ok().filter(|word| !word.is_empty()))
    }

    /// Returns an operand, which may be attached to the word that was read last, or be a word of
    /// its own. `attached` is the rest of that last word. If it is empty, the next word is read and
    /// returned.
    pub fn operand(&mut self, attached: &str) -> Result<String, String> {
        match attached {
            "" => self.next()?.ok_or_else(|| ENDS_EARLY.into()),
            _ => Ok(attached.into()),
        }
    }

    /// Returns the words before the next `$end`. The `$end` may follow the last word without a
    /// space.
    pub fn until_end(&mut self) -> Result<Vec<String>, String> {
        let mut words = Vec::new();
        loop {
            let word = self.operand("")?;
            match word.split_at_checked(word.len().saturating_sub(4)) {
                Some((last, end)) if end.eq_ignore_ascii_case("$end") => {
                    words.extend((!last.is_empty()).then(|| last.into()));
                    return Ok(words);
                }
                _ => words.push(word),
            }
        }
    }
}
