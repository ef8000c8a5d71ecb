//! Splits a VCD file into whitespace-separated words, and tracks the line number.

use std::io::{BufRead, Read};
use std::prelude::rust_2024::*;

use super::text::Text;

const ENDS_EARLY: &str = "unexpected end of the file";

pub struct VcdWords<R> {
    pub text: Text<R>,
    /// The line number at the current position in the file.
    current_line: u64,
    /// The line number of the word that was read last.
    line: u64,
}

impl<R: Read> VcdWords<R> {
    pub fn new(text: Text<R>) -> Self {
        Self {
            text,
            current_line: 1,
            line: 1,
        }
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    /// Returns the next word, or `None` at the end of the file.
    pub fn next(&mut self) -> Result<Option<String>, String> {
        let mut word = Vec::new();
        loop {
            let block = self.text.fill_buf().map_err(|error| error.to_string())?;
            let count = match block.first() {
                Some(first) if !first.is_ascii_whitespace() => {
                    let end = block
                        .iter()
                        .position(u8::is_ascii_whitespace)
                        .unwrap_or(block.len());
                    word.extend(&block[..end]);
                    self.line = self.current_line;
                    end
                }
                Some(&space) if word.is_empty() => {
                    self.current_line += u64::from(space == b'\n');
                    1
                }
                // `Text` yields only valid UTF-8.
                _ => return Ok(String::from_utf8(word).ok().filter(|word| !word.is_empty())),
            };
            self.text.consume(count);
        }
    }

    /// Returns an operand, which may be attached to the word that was read last, or be a word of its own.
    /// `attached` is the rest of that last word. If it is empty, the next word is read and returned.
    pub fn operand(&mut self, attached: &str) -> Result<String, String> {
        match attached {
            "" => self.next()?.ok_or_else(|| ENDS_EARLY.into()),
            _ => Ok(attached.into()),
        }
    }

    /// Returns the words before the next `$end`. The `$end` may follow the last word without a space.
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
