//! Reads a text file as UTF-8, counts its lines, and bounds the length of its records. A record is
//! a row of a CSV, or a command of a VCD.

use std::format;
use std::io::{self, BufReader, Bytes, Chain, Cursor, Read};
use std::prelude::rust_2024::*;

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

/// How much of a file is looked at to find its format, and the header of a CSV.
const PREVIEW_BYTES: u64 = 1 << 20;
/// Without this limit, an unclosed quotation or comment would pull the whole file into memory.
const MOST_RECORD_BYTES: usize = 16 << 20;

type Decoded<R> = Chain<Cursor<Vec<u8>>, DecodeReaderBytes<R, Vec<u8>>>;

/// A text file, whose lines may end in LF, CR LF or CR.
pub struct Text<R> {
    bytes: Bytes<BufReader<Decoded<R>>>,
    last_byte: u8,
    /// The number of the line that holds `last_byte`, or 0 before the first byte.
    line: u64,
    /// The line of the current record's first byte that is not white space.
    record_line: Option<u64>,
    record_bytes: usize,
    is_at_end: bool,
}

impl<R: Read> Text<R> {
    /// Opens `file`, and also returns a copy of its beginning. A byte-order mark selects the
    /// encoding. Without one, invalid UTF-8 becomes U+FFFD.
    pub fn with_preview(file: R) -> io::Result<(Self, String)> {
        let mut decoder = DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding_rs::UTF_8))
            .bom_override(true)
            .build(file);
        let mut start = Vec::new();
        decoder
            .by_ref()
            .take(PREVIEW_BYTES)
            .read_to_end(&mut start)?;
        let preview = String::from_utf8_lossy(&start).into_owned();
        let text = Self {
            bytes: BufReader::new(Cursor::new(start).chain(decoder)).bytes(),
            last_byte: b'\n',
            line: 0,
            record_line: None,
            record_bytes: 0,
            is_at_end: false,
        };
        Ok((text, preview))
    }

    /// Returns the next byte, or `None` at the end of the file.
    pub fn next_byte(&mut self) -> io::Result<Option<u8>> {
        self.record_bytes += 1;
        if self.record_bytes > MOST_RECORD_BYTES {
            return Err(io::Error::other(
                "a line, comment or quotation runs on for many megabytes",
            ));
        }
        let Some(byte) = self.bytes.next().transpose()? else {
            self.is_at_end = true;
            return Ok(None);
        };
        if is_line_end(self.last_byte) && [self.last_byte, byte] != *b"\r\n" {
            self.line += 1;
        }
        if !byte.is_ascii_whitespace() {
            self.record_line.get_or_insert(self.line);
        }
        self.last_byte = byte;
        Ok(Some(byte))
    }

    /// Reads up to the end of line number `line`.
    pub fn skip_through(&mut self, line: u64) -> io::Result<()> {
        while !self.is_at_end && (self.line < line || !is_line_end(self.last_byte)) {
            self.next_byte()?;
        }
        Ok(())
    }

    pub fn start_record(&mut self) {
        self.record_line = None;
        self.record_bytes = 0;
    }

    /// Returns the number of the line that was read last.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Returns the number of the line in which the current record begins.
    pub fn record_line(&self) -> u64 {
        self.record_line.unwrap_or(self.line)
    }

    /// Returns whether a read has met the end of the file.
    pub fn is_at_end(&self) -> bool {
        self.is_at_end
    }

    /// After an error, returns whether the current word is the file's last, and no line end follows
    /// it. The file was then cut short here. This may consume the rest of the file.
    pub fn ends_in_cut(&mut self) -> bool {
        while !is_line_end(self.last_byte) {
            match self.bytes.next() {
                None => return true,
                Some(Ok(byte))
                    if byte.is_ascii_whitespace() || !self.last_byte.is_ascii_whitespace() =>
                {
                    self.last_byte = byte;
                }
                Some(_) => break,
            }
        }
        false
    }
}

/// A read stops at the end of a line, so that a buffered reader never gets ahead of `line`.
impl<R: Read> Read for Text<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut count = 0;
        for slot in buffer {
            let Some(byte) = self.next_byte()? else { break };
            *slot = byte;
            count += 1;
            if is_line_end(byte) {
                break;
            }
        }
        Ok(count)
    }
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Returns the note that tells the user that the file was truncated in line number `line`.
pub fn cut_short(line: u64) -> String {
    format!("The last line, {line}, was cut short. What comes before it is replayed.")
}
