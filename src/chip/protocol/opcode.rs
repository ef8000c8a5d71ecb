//! The fixed bits of each instruction (datasheet p. 16-17).

pub(crate) const FUNCTION: u8 = 0x20;

// The basic instruction set.
pub(crate) const CLEAR: u8 = 0x01;
pub(crate) const HOME: u8 = 0x02;
pub(crate) const ENTRY_MODE: u8 = 0x04;
pub(crate) const DISPLAY_CONTROL: u8 = 0x08;
pub(crate) const MOVE_CURSOR: u8 = 0x10;
pub(crate) const SHIFT_DISPLAY: u8 = 0x18;
pub(crate) const GLYPH_ADDRESS: u8 = 0x40;
pub(crate) const TEXT_ADDRESS: u8 = 0x80;

// The extended instruction set.
pub(crate) const STANDBY: u8 = 0x01;
pub(crate) const SELECT_RAM: u8 = 0x02;
pub(crate) const SELECT_SCROLL: u8 = 0x03;
pub(crate) const REVERSE: u8 = 0x04;
pub(crate) const SLEEP: u8 = 0x08;
pub(crate) const WAKE: u8 = 0x0C;
pub(crate) const SCROLL: u8 = 0x40;
pub(crate) const ICON_ADDRESS: u8 = 0x40;
pub(crate) const GRAPHICS_ADDRESS: u8 = 0x80;

// The bits of a function set, which the datasheet calls DL, RE and G.
pub(crate) const EIGHT_BITS: u8 = 0x10;
pub(crate) const EXTENDED: u8 = 0x04;
pub(crate) const GRAPHICS: u8 = 0x02;
/// The bit of a function set that both instruction sets ignore (p. 21, 24).
pub(crate) const IGNORED: u8 = 0x08;

pub(crate) const fn is_function(byte: u8) -> bool {
    byte & 0xE0 == FUNCTION
}
