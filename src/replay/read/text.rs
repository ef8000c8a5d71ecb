//! Reads a text file in blocks of whole lines, whatever its encoding and its line ends.

use std::io::{self, BufRead, Read};
use std::mem;
use std::prelude::rust_2024::*;

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

const BLOCK_BYTES: usize = 1 << 20;
/// How many blocks one CSV row or VCD command may span. Without a limit, an unclosed quotation or
/// comment would pull the rest of the file into memory.
const MOST_BLOCKS: usize = 16;

/// The byte that replaces any debris at the end of a truncated file. Debris is the NUL bytes that a
/// crash leaves behind, or an incomplete character.
pub const DEBRIS: u8 = 0;

/// Yields the file as UTF-8, and ends every line with LF, including the last line.
pub struct Text<R> {
    source: DecodeReaderBytes<R, Vec<u8>>,
    block: Vec<u8>,
    consumed: usize,
    /// The unfinished line that follows `block`.
    pending: Vec<u8>,
    ended_in_cr: bool,
    blocks_in_item: usize,
    /// Whether the last bytes read looked like debris. They are held back until it is known whether the
    /// file ends with them.
    holds_debris: bool,
    place: Place,
}

/// How far reading has progressed through the file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    WholeLines,
    /// The current block is the file's last line, which had no line end and so may be truncated.
    UnendedLine,
    /// The caller has tried to read past the end of the file.
    End {
        after_unended_line: bool,
    },
}

impl<R: Read> Text<R> {
    /// A byte-order mark selects the encoding. Without one, invalid UTF-8 becomes U+FFFD.
    pub fn new(file: R) -> Self {
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder
            .encoding(Some(encoding_rs::UTF_8))
            .bom_override(true);
        Self {
            source: decoder.build(file),
            block: Vec::new(),
            consumed: 0,
            pending: Vec::new(),
            ended_in_cr: false,
            blocks_in_item: 0,
            holds_debris: false,
            place: Place::WholeLines,
        }
    }

    /// Returns a copy of the first block, without consuming it.
    pub fn start(&mut self) -> io::Result<String> {
        Ok(String::from_utf8_lossy(self.fill_buf()?).into_owned())
    }

    /// Marks the end of a CSV row or VCD command, which restarts the count toward [`MOST_BLOCKS`].
    pub fn end_item(&mut self) {
        self.blocks_in_item = 0;
    }

    pub fn place(&self) -> Place {
        self.place
    }

    /// Returns whether the file's last line had no line end, and has been consumed completely. The file
    /// may have been truncated at this point.
    pub fn is_at_cut(&self) -> bool {
        match self.place {
            Place::WholeLines => false,
            Place::UnendedLine => self.block[self.consumed..].trim_ascii().is_empty(),
            Place::End { after_unended_line } => after_unended_line,
        }
    }

    fn next_block(&mut self) -> io::Result<()> {
        self.blocks_in_item += 1;
        if self.blocks_in_item > MOST_BLOCKS {
            return Err(io::Error::other(
                "a line, comment or quotation runs on for many megabytes",
            ));
        }
        (self.block, self.consumed) = (mem::take(&mut self.pending), 0);
        let is_at_end = self.append()?;
        let line_end = self.block.iter().rposition(|&byte| byte == b'\n');
        if is_at_end && line_end.is_none() {
            self.place = if self.block.is_empty() {
                let after_unended_line = self.place != Place::WholeLines && self.is_at_cut();
                Place::End { after_unended_line }
            } else {
                self.block.push(b'\n');
                Place::UnendedLine
            };
        } else if let Some(end) =
            line_end.or_else(|| self.block.iter().rposition(|&byte| byte == b' '))
        {
            self.pending = self.block.split_off(end + 1);
        }
        Ok(())
    }

    /// Appends up to a block of the file, with CR and CR LF turned into LF. Returns whether the file has
    /// ended.
    fn append(&mut self) -> io::Result<bool> {
        let (mut fresh, mut is_at_end) = (Vec::new(), false);
        while fresh.is_empty() && !is_at_end {
            let mut source = self.source.by_ref().take(BLOCK_BYTES as u64);
            is_at_end = source.read_to_end(&mut fresh)? < BLOCK_BYTES;
            let sound = without_debris(&fresh).len();
            if sound > 0 && mem::take(&mut self.holds_debris) {
                self.block.push(DEBRIS);
            }
            self.holds_debris |= sound < fresh.len();
            fresh.truncate(sound);
        }
        if is_at_end && mem::take(&mut self.holds_debris) {
            fresh.push(DEBRIS);
        }
        if self.ended_in_cr || fresh.contains(&b'\r') {
            fresh.retain_mut(|byte| {
                let follows_cr = mem::replace(&mut self.ended_in_cr, *byte == b'\r');
                let is_kept = !(follows_cr && *byte == b'\n');
                if *byte == b'\r' {
                    *byte = b'\n';
                }
                is_kept
            });
        }
        self.block.append(&mut fresh);
        Ok(is_at_end)
    }
}

fn without_debris(mut bytes: &[u8]) -> &[u8] {
    while let Some(rest) = bytes
        .strip_suffix(&[0])
        .or(bytes.strip_suffix("\u{FFFD}".as_bytes()))
    {
        bytes = rest;
    }
    bytes
}

impl<R: Read> BufRead for Text<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.block.len() && !matches!(self.place, Place::End { .. }) {
            self.next_block()?;
        }
        Ok(&self.block[self.consumed..])
    }

    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}

impl<R: Read> Read for Text<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

/// Returns the note that tells the user that the file was truncated in line number `line`.
pub fn cut_short(line: u64) -> String {
    std::format!("The last line, {line}, was cut short. What comes before it is replayed.")
}
