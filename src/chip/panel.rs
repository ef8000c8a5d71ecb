//! The panel's size, and the orientation of the picture on it.

use embedded_graphics_core::geometry::Size;

/// The size of the glass (the LCD panel itself), in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Panel {
    /// The common "12864" module. 16x4 characters.
    #[default]
    Size128x64,
    /// 16x2 characters.
    Size128x32,
    /// 18x2 characters.
    Size144x32,
    /// 20x2 characters.
    Size160x32,
    /// 24x2 characters.
    Size192x32,
    /// 32x2 characters.
    Size256x32,
    /// 25x2 characters.
    Size202x32,
    /// The "12232" module. 15x2 characters.
    Size122x32,
}

impl Panel {
    /// Every panel. For this crate's own tests and tools; not part of the API.
    #[doc(hidden)]
    pub const ALL: [Self; 8] = [
        Self::Size128x64,
        Self::Size128x32,
        Self::Size144x32,
        Self::Size160x32,
        Self::Size192x32,
        Self::Size256x32,
        Self::Size202x32,
        Self::Size122x32,
    ];

    /// Width and height, before any rotation.
    pub const fn size(self) -> Size {
        match self {
            Self::Size128x64 => Size::new(128, 64),
            Self::Size122x32 => Size::new(122, 32),
            Self::Size128x32 => Size::new(128, 32),
            Self::Size144x32 => Size::new(144, 32),
            Self::Size160x32 => Size::new(160, 32),
            Self::Size192x32 => Size::new(192, 32),
            Self::Size202x32 => Size::new(202, 32),
            Self::Size256x32 => Size::new(256, 32),
        }
    }
}

/// How far graphics are rotated clockwise on the glass. The chip's built-in text is never rotated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Rotation {
    /// Upright.
    #[default]
    Deg0,
    /// The picture's top is at the right edge of the glass.
    Deg90,
    /// Upside down.
    Deg180,
    /// The picture's top is at the left edge of the glass.
    Deg270,
}

/// How graphics are mirrored, before they are rotated. The chip's built-in text is never mirrored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Mirror {
    /// No mirroring.
    #[default]
    Off,
    /// Flips the picture from left to right, as `set_mirror` does in the ssd1306 crate.
    Horizontal,
    /// Swaps the picture's top and bottom.
    Vertical,
}
