//! The ways in which a bitmap's pixels lie in its bytes.

/// How the bytes of a [`Bitmap`](crate::Bitmap) are laid out. [`guide::pictures`](crate::guide::pictures)
/// lists the layout that each tool exports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum BitmapLayout {
    /// Rows, each padded to whole bytes, with the leftmost pixel in bit 0.
    Xbm,
    /// Pages of eight rows, with a byte for each column and the top pixel in bit 0.
    Pages,
    /// Rows, each padded to whole bytes, with the leftmost pixel in bit 7.
    Packed,
    /// Columns, each padded to whole bytes, with the top pixel in bit 7.
    Columns,
}

impl BitmapLayout {
    /// Returns whether the bits of a byte run down a column, and not along a row.
    pub(crate) fn has_columns(self) -> bool {
        matches!(self, Self::Pages | Self::Columns)
    }

    /// Returns whether the first pixel of a byte is in bit 0, and not in bit 7.
    pub(crate) fn starts_at_bit_0(self) -> bool {
        matches!(self, Self::Xbm | Self::Pages)
    }
}
