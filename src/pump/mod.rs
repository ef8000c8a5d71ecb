//! The three flushes. Each is a short loop: ask the planner, send, report back.

#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod poll;

use crate::bus::Wiring;
use crate::driver::St7920;
use crate::planner::{Batch, Mode, Terms};
use crate::protocol::Transfer;

impl<BUS: Wiring, MODE: Mode> St7920<BUS, MODE> {
    /// Puts the next transfer in `out`. False when there is none.
    fn plan(&mut self, batch: Batch, out: &mut Transfer) -> bool {
        let link = &mut self.controller.link;
        let (byte_ns, switch_ns) = link.pace_ns();
        let terms = Terms {
            batch,
            width: link.bus.width(),
            byte_ns,
            switch_ns,
        };
        if link.take_interruption() {
            self.controller.chip.recover(terms.width);
            self.planner().abandon();
        }
        self.planner().next(&terms, out)
    }
}
