//! The encoding that a BDF file declares.

/// The registry and the encoding in lower case, as in `iso8859-2`. It is empty if the file has
/// none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EncodingName {
    bytes: [u8; 40],
    length: usize,
}

impl EncodingName {
    pub(super) const NONE: Self = Self {
        bytes: [0; 40],
        length: 0,
    };

    /// Appends the rest of a line, without its quotes and spaces, and as far as it fits.
    pub(super) const fn push(&mut self, mut line: &[u8]) {
        while let [byte @ (..b'\n' | b' '..=u8::MAX), rest @ ..] = line {
            if byte.is_ascii_graphic() && *byte != b'"' && self.length < self.bytes.len() {
                self.bytes[self.length] = byte.to_ascii_lowercase();
                self.length += 1;
            }
            line = rest;
        }
    }

    pub(crate) const fn as_bytes(&self) -> &[u8] {
        self.bytes.split_at(self.length).0
    }

    /// Returns whether a glyph's code is its code point. A font of icons counts too: its characters
    /// have no other name.
    pub(crate) const fn is_unicode(&self) -> bool {
        matches!(
            self.as_bytes(),
            b"" | b"-"
                | b"iso8859-1"
                | b"iso-8859-1"
                | b"misc-fontspecific"
                | b"adobe-fontspecific"
        ) || self.starts_with_any(&[
            "iso10646",
            "unicode",
            "iso646.1991",
            "ascii",
            "fontspecific",
        ])
    }

    /// Returns whether printable ASCII has its own codes.
    pub(super) const fn keeps_ascii(&self) -> bool {
        self.starts_with_any(&[
            "iso8859",
            "iso-8859",
            "rawin",
            "koi8",
            "cp",
            "ibm",
            "dos",
            "microsoft-cp",
            "windows",
            "tis620",
        ])
    }

    const fn starts_with_any(&self, mut starts: &[&str]) -> bool {
        while let [start, rest @ ..] = starts {
            let start = start.as_bytes();
            let mut same = 0;
            while same < start.len() && self.bytes[same] == start[same] {
                same += 1;
            }
            if same == start.len() {
                return true;
            }
            starts = rest;
        }
        false
    }
}
