//! What the datasheet says: the instructions, the RAMs, the timing and the glass. Nothing here does
//! I/O.

mod code;
mod panel;
mod protocol;
mod ram;
mod register;
mod span;
mod timing;
mod view;

pub(crate) use code::Shape;
pub use code::{Code, Glyph};
pub use panel::{Mirror, Panel, Rotation};
pub use protocol::{
    Address, Cursor, Direction, Instruction, Offset, Power, Status, Switch, TextLine,
};
pub(crate) use protocol::{ChipState, Context, Kind, Lost, Reason, Settings, Transfer};
pub(crate) use ram::*;
pub use register::{Register, Width};
pub(crate) use span::{Span, Window, distance};
pub(crate) use timing::{ExtraWait, FRAME_BITS, MAX_SPI_HZ};
pub use timing::{Pulses, Timing};
pub(crate) use view::View;
