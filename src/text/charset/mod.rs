//! Converts Unicode text to the codes of the chip's fonts.
//!
//! Every chip has the same half-width font. Its full-width font depends on the part number:
//! [`GB2312`] for the ST7920-0B, and [`BIG5`] for the -0A. For the -0C and -0F, see
//! [`Charset::from_pairs`].

mod alphabets;
mod cluster;
mod compose;
mod extras;
mod font;
mod literal;
mod respell;
mod table;

use core::fmt;

pub(crate) use cluster::{Added, Cluster, Spelling, is_invisible};
use extras::Extras;
use font::RomFont;
pub(crate) use literal::next_code_point;
use respell::Respellings;
use table::FIRST_LEAD;

pub(crate) use crate::chip::Shape;
pub use crate::chip::{Code, Glyph};

/// Simplified Chinese: all 7,445 characters of GB 2312.
pub const GB2312: Charset = Charset::of(RomFont::Table(&table::GB2312));

/// Traditional Chinese: the symbols and 7,631 characters of Big5 from 0xA140 to 0xD75F.
pub const BIG5: Charset = Charset::of(RomFont::Table(&table::BIG5));

/// A full-width font, for [`with_charset`](crate::St7920::with_charset) and
/// [`encode!`](crate::encode).
#[derive(Clone, Copy)]
pub struct Charset {
    font: RomFont,
    extras: Option<&'static Extras>,
}

impl Charset {
    /// No full-width font: ASCII and the half-width symbols only. This is the default for a new
    /// driver.
    pub const NONE: Self = Self::none();

    /// Returns the same value as `NONE`. The crate calls this function because on AVR the constant
    /// would take RAM, and an Arduino Uno needs that RAM for `write!`.
    pub(crate) const fn none() -> Self {
        let font = RomFont::NONE;
        let extras = None;
        Self { font, extras }
    }

    const fn of(font: RomFont) -> Self {
        let extras = Extras::of(font);
        Self { font, extras }
    }

    /// Creates a charset from your own pairs of character and ROM code, in any order. Use it for
    /// the ST7920-0C and -0F, or to link only the few characters that you need instead of a whole
    /// table.
    ///
    /// Full-width codes start at 0x8000, and a pair with a lower code is ignored. Give each
    /// character in its composed form (NFC). For [`print_bytes`](crate::St7920::print_bytes) to
    /// read Big5 or Shift JIS, at least one code must have a second byte below 0xA1.
    ///
    /// ```
    /// use st7920_lcd::charset::Charset;
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let lcd = st7920_lcd::St7920::new(sim.serial_bus(250_000));
    ///
    /// const FEW: Charset = Charset::from_pairs(&[('温', 0xCEC2), ('度', 0xB6C8)]);
    /// let mut lcd = lcd.with_charset(FEW);
    /// assert_eq!(lcd.print(0, 0, "温度 湿度").replaced, 1);
    /// # lcd.flush()?;
    /// # assert_eq!(sim.text()[0], "温度 ?度");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn from_pairs(pairs: &'static [(char, u16)]) -> Self {
        Self::of(RomFont::Pairs(pairs))
    }

    /// Returns the code that shows `character`, preferring a half-width code. Unlike printing and
    /// [`encode!`](crate::encode), this method does not try alternative spellings.
    ///
    /// ```
    /// use st7920_lcd::charset::{Code, GB2312};
    ///
    /// assert_eq!(GB2312.encode('中'), Code::full(0xD6D0).ok());
    /// assert_eq!(GB2312.encode('→'), Code::half(0x1A).ok());
    /// assert_eq!(GB2312.encode('한'), None);
    /// ```
    pub const fn encode(self, character: char) -> Option<Code> {
        self.font.encode(character)
    }

    /// Returns whether `byte`, coming after a lead byte, is consumed as the second byte of the
    /// pair. The resulting pair may still be invalid.
    pub(crate) fn ends_pair(self, byte: u8) -> bool {
        !byte.is_ascii() || (matches!(byte, 0x40..=0x7E) && self.font.has_low_trails())
    }

    /// Decodes a two-byte character in the ROM's own encoding, or returns `?` if the pair is out of
    /// range. `lead` must be at least 0x81, and `trail` must satisfy
    /// [`ends_pair`](Self::ends_pair).
    pub(crate) fn read_pair(self, lead: u8, trail: u8) -> Spelling {
        let is_plain = lead >= FIRST_LEAD && trail >= 0xA1;
        let is_in_rom = match self.font {
            RomFont::Table(table) => {
                (FIRST_LEAD..=table.last_lead).contains(&lead) && !(0x80..0xA1).contains(&trail)
            }
            RomFont::Pairs(_) => is_plain || self.font.has_low_trails(),
        };
        if is_in_rom && trail != 0xFF {
            Spelling::exact(Code::from_full(u16::from_be_bytes([lead, trail])))
        } else {
            Spelling::MISSING
        }
    }
}

/// A full-width character must start at an even column, so at an odd column a padding space goes
/// before it. In these methods, `before` is the half-width character to the left of that padding.
/// Where no padding is needed, `before` is a space.
impl Charset {
    /// Decides whether `character` joins `open` (the last cluster so far), starts a new cluster, or
    /// is ignored.
    pub(crate) fn add(&self, open: Cluster, character: char) -> Added {
        match self.extras() {
            _ if is_invisible(character) => Added::Nothing,
            _ if !open.takes(character) => Added::Next(Cluster::new(character)),
            Some(extras) => Added::Joined((extras.compose)(open, character)),
            None => Added::Joined(open.loosely_with(character)),
        }
    }

    /// Returns the closest spelling of `cluster` in this charset that does not put a gap in a word.
    pub(crate) fn spell(&self, cluster: Cluster, before: u8) -> Spelling {
        match (before, self.extras()) {
            // º is often typed for a degree sign, which is full-width with any charset. After a
            // letter, as in "Nº", it is an ordinal indicator instead.
            (b'A'..=b'Z' | b'a'..=b'z', _) if cluster.point == 'º' as u32 => Spelling::near(b'o'),
            (_, Some(extras)) => (extras.spell)(cluster, self.font, before),
            (_, None) if cfg!(target_arch = "avr") => {
                cluster.spell(self.font, Respellings::AT_RUN_TIME)
            }
            // Except on AVR, only `Charset::NONE` has no extras. Passing its font as a constant
            // lets the linker drop the code that searches a full-width font.
            (_, None) => cluster.spell(RomFont::NONE, Respellings::AT_RUN_TIME),
        }
    }

    /// Returns the full-width code that must replace `before` so that no padding separates it from
    /// `cluster`, or `None` to leave `before` unchanged.
    pub(crate) fn widen(&self, cluster: Cluster, before: u8) -> Option<Code> {
        (self.extras()?.widen)(cluster, self.font, before)
    }

    /// Always returns `None` on AVR. The compile-time check removes every call through a function
    /// pointer from an AVR build, which is necessary because LLVM 22 cannot compile these calls
    /// there.
    fn extras(&self) -> Option<&'static Extras> {
        self.extras.filter(|_| !cfg!(target_arch = "avr"))
    }
}

impl fmt::Debug for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Charset").finish_non_exhaustive()
    }
}
