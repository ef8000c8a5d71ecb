//! The unit of work that passes from the planner to a pump.

use super::Steps;
use crate::bus::{MAX_RUN, Register};

/// How bytes travel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A function set for a chip that may be out of step with the bus.
    Sync,
    Instruction,
    /// The instructions that address the planner's next run.
    Address,
    Data,
}

impl Kind {
    pub(crate) fn register(self) -> Register {
        match self {
            Self::Sync | Self::Instruction | Self::Address => Register::Instruction,
            Self::Data => Register::Data,
        }
    }
}

/// The wait that a transfer needs after it, on top of the pace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Settle {
    None,
    /// The 100 us of the start-up charts (datasheet p. 34).
    Brief,
    Home,
    Clear,
}

/// Bytes for one register: an instruction, an address, or a run of words.
#[repr(C)] // Small fields first: see `Planner`.
pub(crate) struct Transfer {
    pub(crate) kind: Kind,
    pub(crate) settle: Settle,
    pub(crate) len: u8,
    /// The step that is done once this has gone through.
    pub(crate) step: Steps,
    pub(crate) buffer: [u8; MAX_RUN],
}

impl Transfer {
    pub(crate) const EMPTY: Self = Self {
        kind: Kind::Sync,
        settle: Settle::None,
        step: Steps::NONE,
        len: 0,
        buffer: [0; MAX_RUN],
    };

    /// Makes this a single byte with no wait after it.
    pub(crate) fn set(&mut self, kind: Kind, byte: u8) {
        self.kind = kind;
        self.settle = Settle::None;
        self.step = Steps::NONE;
        self.len = 1;
        self.buffer[0] = byte;
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        self.buffer.get(..self.len.into()).unwrap_or(&self.buffer)
    }
}
