//! The time since the last byte, by a polled flush's clock.

/// While it runs, no pin has moved since its first reading.
#[derive(Debug)]
pub(super) struct Stopwatch {
    since_us: u32,
    /// The next byte was found to be not due until well after this reading.
    held_us: u16,
    /// The latest reading, unless that is 255 or more.
    latest_us: u8,
    is_running: bool,
}

impl Stopwatch {
    pub(super) const STOPPED: Self = Self {
        since_us: 0,
        held_us: 0,
        latest_us: 0,
        is_running: false,
    };

    pub(super) fn is_running(&self) -> bool {
        self.is_running
    }

    pub(super) fn start(&mut self, now_us: u32) {
        *self = Self {
            since_us: now_us,
            is_running: true,
            ..Self::STOPPED
        };
    }

    pub(super) const fn stop(&mut self) {
        (self.is_running, self.held_us) = (false, 0);
    }

    /// The counts since its start, and those since the reading before: `u32::MAX` if unknown.
    pub(super) fn read(&mut self, now_us: u32) -> (u32, u32) {
        let elapsed = now_us.wrapping_sub(self.since_us);
        let before = core::mem::replace(&mut self.latest_us, elapsed.try_into().unwrap_or(u8::MAX));
        let moved = match before {
            u8::MAX => u32::MAX,
            _ => elapsed.wrapping_sub(before.into()),
        };
        (elapsed, moved)
    }

    /// The next byte need not be planned until after `us`.
    pub(super) fn hold_back(&mut self, us: u32) {
        self.held_us = us.try_into().unwrap_or(u16::MAX);
    }

    /// Up to which reading the next byte is sure to be not due, if that is known.
    pub(super) fn held_us(&self) -> Option<u32> {
        (self.held_us > 0).then_some(self.held_us.into())
    }
}
