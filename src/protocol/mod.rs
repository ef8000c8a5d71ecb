//! The chip's language: instruction bytes, addresses, and the modes that give them meaning.
//! Nothing here does I/O.

mod address;
mod chip;
mod instruction;
mod steps;
mod transfer;

pub use address::Address;
pub(crate) use chip::{Chip, Doubt, Needs};
pub use instruction::{Cursor, Direction, Instruction, Offset, Status, Switch, TextLine};
pub(crate) use instruction::{display_control, entry_mode, opcode};
pub(crate) use steps::Steps;
pub(crate) use transfer::{Kind, Settle, Transfer};
