//! The ST7920's protocol: instruction bytes, RAM addresses, and the chip's state, which determines
//! how a byte is interpreted. This module does no I/O.

mod address;
mod context;
mod instruction;
mod known_word;
mod opcode;
mod script;
mod settings;
mod state;
mod transfer;

pub use address::{Address, TextLine};
pub(crate) use context::Context;
pub use instruction::{Cursor, Direction, Instruction, Offset, Status, Switch};
pub(crate) use script::Reason;
pub use settings::Power;
pub(crate) use settings::Settings;
pub(crate) use state::{ChipState, Lost};
pub(crate) use transfer::{Kind, Transfer};
