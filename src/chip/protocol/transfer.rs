//! A transfer: the bytes that the planner hands to a flush to be sent next.

use super::address::Address;
use super::context::Context;
use super::script::Steps;
use crate::chip::{ExtraWait, MAX_RUN, Register, Width};

/// What the bytes of a transfer are, which determines how they are sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A function set that resynchronises a chip which may be out of step with the bus.
    Sync,
    Instruction,
    /// The address instructions for the planner's next run of consecutive 16-bit data words.
    Address,
    Data,
    /// The data that rewrites the known word (see `known_word.rs`). It is a step of the start-up
    /// and recovery script, and not part of a run.
    KnownWord,
}

impl Kind {
    pub(crate) fn register(self) -> Register {
        match self {
            Self::Sync | Self::Instruction | Self::Address => Register::Instruction,
            Self::Data | Self::KnownWord => Register::Data,
        }
    }

    /// Returns whether only the low nibble is sent on a bus of this `width`.
    pub(crate) fn is_nibble_on(self, width: Width) -> bool {
        self == Self::Sync && width == Width::Four
    }
}

/// Up to [`MAX_RUN`] bytes for one register: an instruction, an address, or a run of words.
///
/// **Invariant:** `len` is at most `MAX_RUN`, and `step` holds at most one script line.
#[repr(C)] // Small fields first: see `Planner`.
pub(crate) struct Transfer {
    pub(crate) kind: Kind,
    pub(crate) extra_wait: ExtraWait,
    len: u8,
    /// The line of the script (see `script.rs`), if any, that is complete once this transfer has
    /// been sent.
    pub(super) step: Steps,
    buffer: [u8; MAX_RUN],
}

impl Transfer {
    /// An empty transfer, for use as a buffer that the planner fills.
    pub(crate) const EMPTY: Self = Self {
        kind: Kind::Sync,
        extra_wait: ExtraWait::None,
        len: 0,
        step: 0,
        buffer: [0; MAX_RUN],
    };

    /// Replaces the contents with a single byte that needs no extra wait. If the transfer held a
    /// script step, that step stays pending.
    pub(crate) fn set(&mut self, kind: Kind, byte: u8) {
        self.set_step(kind, byte, ExtraWait::None, 0);
    }

    pub(super) fn set_step(&mut self, kind: Kind, byte: u8, wait: ExtraWait, step: Steps) {
        self.kind = kind;
        self.extra_wait = wait;
        self.step = step;
        self.len = 1;
        self.buffer[0] = byte;
    }

    /// Replaces the contents with `words` as data, high byte first.
    pub(crate) fn set_words(&mut self, words: impl Iterator<Item = u16>) {
        self.set(Kind::Data, 0);
        self.len = 0;
        for (pair, word) in self.buffer.chunks_exact_mut(2).zip(words) {
            [pair[0], pair[1]] = word.to_be_bytes();
            self.len += 2;
        }
    }

    pub(crate) fn set_address(&mut self, address: Address) {
        self.set(Kind::Address, address.first);
        self.buffer[1] = address.second;
        self.len += u8::from(address.context == Context::Extended);
    }

    pub(super) fn add_bits(&mut self, bits: u8) {
        self.buffer[0] |= bits;
    }

    pub(crate) fn push(&mut self, byte: u8) {
        if let Some(slot) = self.buffer.get_mut(usize::from(self.len)) {
            *slot = byte;
            self.len += 1;
        }
    }

    pub(crate) fn first_byte(&self) -> u8 {
        self.buffer[0]
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        self.buffer.get(..self.len.into()).unwrap_or(&self.buffer)
    }
}
