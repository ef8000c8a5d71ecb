//! A font file of either format.

use super::encoding::EncodingName;
use super::glyph::{BoxPixels, FileGlyph};
use super::problem::Problem;
use super::{bdf, u8g2};

/// A BDF file or a u8g2 font, with a place in it from which its glyphs are listed.
#[derive(Clone, Copy)]
pub struct FontFile<'a> {
    bytes: &'a [u8],
    /// `None` for a u8g2 font.
    bdf: Option<bdf::Header>,
    next: usize,
}

impl<'a> FontFile<'a> {
    pub(crate) const fn open(bytes: &'a [u8]) -> Result<Self, Problem<'a>> {
        let bdf = bdf::Header::of(bytes);
        let next = match (bdf, u8g2::first_glyph(bytes)) {
            (Some(_), _) => 0,
            (None, Some(first)) => first,
            (None, None) => return Err(Problem::UnknownFormat),
        };
        Ok(Self { bytes, bdf, next })
    }

    pub(crate) const fn encoding(&self) -> EncodingName {
        match self.bdf {
            Some(header) => header.encoding,
            None => EncodingName::NONE,
        }
    }

    pub(super) const fn has_grey_levels(&self) -> bool {
        matches!(
            self.bdf,
            Some(bdf::Header {
                pixel_bits: 2..,
                ..
            })
        )
    }

    /// Returns the code of the next glyph, in the file's encoding, and its position.
    pub(crate) const fn next_glyph(&mut self) -> Result<Option<(u32, usize)>, Problem<'a>> {
        match self.bdf {
            Some(_) => bdf::next_glyph(self.bytes, &mut self.next),
            None => u8g2::next_glyph(self.bytes, &mut self.next),
        }
    }

    /// Fills in the glyph's metrics. Returns whether the file has them.
    pub(super) const fn measure(&self, glyph: &mut FileGlyph) -> bool {
        match &self.bdf {
            Some(header) => bdf::measure(self.bytes, header, glyph),
            None => {
                u8g2::read_measures(self.bytes, glyph);
                true
            }
        }
    }

    /// Sets a measured glyph's pixels in `out`. Returns whether the file has all of them.
    pub(super) const fn decode(&self, glyph: &FileGlyph, out: &mut BoxPixels) -> bool {
        match &self.bdf {
            Some(header) => bdf::decode(self.bytes, header, glyph, out),
            None => u8g2::decode(self.bytes, glyph, out),
        }
    }
}
