//! The ST7920's protocol: instruction bytes, RAM addresses, and the chip modes that determine how a
//! byte is interpreted. This module does no I/O.

mod address;
mod anchor;
mod context;
mod instruction;
mod modes;
pub(crate) mod opcode;
mod script;
mod transfer;

pub use address::{Address, TextLine};
pub(crate) use context::{Context, CurrentContext};
pub(crate) use instruction::display_control;
pub use instruction::{Cursor, Direction, Instruction, Offset, Status, Switch};
pub(crate) use modes::{ChipModes, Lost};
pub(crate) use script::Cause;
pub(crate) use transfer::{Kind, Transfer};
