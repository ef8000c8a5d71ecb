//! The chip's language: instruction bytes, addresses, and the modes that give them meaning.
//! Nothing here does I/O.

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
