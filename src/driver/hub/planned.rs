//! The blocking, polled and async flushes. Each repeatedly asks the planner for the next transfer that
//! brings the chip up to date, sends it, and tells the planner that it was sent.

use super::Hub;
use crate::bus::{Bus, Wiring};
use crate::chip::{Lost, Reason, Transfer};
use crate::image::Image;
use crate::planner::{Batch, Mode, Planner, Sender};

impl<BUS> Hub<BUS> {
    /// Prepares for the user to access the chip directly, even if `planner` has stopped partway through
    /// a flush.
    pub(crate) fn lend(&mut self, planner: &mut Planner<impl Mode>) {
        self.is_mid_row = planner.hand_over(&mut self.chip);
    }

    pub(crate) fn is_flushed(&self, planner: &Planner<impl Mode>, image: &Image) -> bool {
        self.link.is_at_rest() && self.lost == Lost::Nothing && planner.is_done(image, &self.chip)
    }

    pub(crate) fn refresh(&mut self, planner: &mut Planner<impl Mode>, image: &mut Image) {
        planner.request_refresh(image, &mut self.chip);
    }
}

impl<BUS: Wiring> Hub<BUS> {
    /// Tells `planner` what must be sent again, and puts its next transfer in `out`. Returns false if
    /// there is nothing to send.
    fn plan(
        &mut self,
        planner: &mut Planner<impl Mode>,
        image: &mut Image,
        batch: Batch,
        out: &mut Transfer,
    ) -> bool {
        self.notice_interruption();
        let mut is_done = false;
        loop {
            let nothing_to_finish = is_done || self.is_picture_stale();
            let resent = planner.begin_due_refresh(&mut self.chip, batch, nothing_to_finish);
            if is_done && resent == Lost::Nothing {
                return false;
            }
            self.lost = self.lost.max(resent);
            if self.lost >= Lost::State && self.knows_sleep {
                self.chip.queue(Reason::Wake);
            }
            let lost = core::mem::replace(&mut self.lost, Lost::Nothing);
            planner.catch_up(image, &mut self.chip, lost);
            let (width, timing) = (self.link.width(), self.link.timing());
            let sender = Sender {
                batch,
                width,
                timing,
            };
            if planner.next(image, &mut self.chip, sender, out) {
                return true;
            }
            // Loop once more: a refresh may have just ended, and another may have been requested while
            // it ran.
            is_done = true;
        }
    }
}

impl<BUS: Bus> Hub<BUS> {
    // If this were inlined, its 90 bytes of stack on an Uno would stay in use while the caller
    // formats text.
    #[inline(never)]
    pub(crate) fn flush(
        &mut self,
        planner: &mut Planner<impl Mode>,
        image: &mut Image,
    ) -> Result<(), BUS::Error> {
        let (mut out, mut result) = (Transfer::EMPTY, Ok(()));
        while self.plan(planner, image, Batch::Run, &mut out) {
            result = self.link.send(out.kind, out.bytes(), out.extra_wait);
            let Ok(()) = result else { break };
            planner.sent(image, &mut self.chip, &out, Batch::Run);
        }
        self.link.finish(result)
    }

    pub(crate) fn next_poll_us(&mut self, now: u32) -> u32 {
        self.link.next_poll_us(now)
    }

    pub(crate) fn poll_flush(
        &mut self,
        planner: &mut Planner<impl Mode>,
        image: &mut Image,
        mut clock: impl FnMut() -> u32,
    ) -> nb::Result<(), BUS::Error> {
        if self.link.is_waiting(&mut clock) {
            return Err(nb::Error::WouldBlock);
        }
        let mut out = Transfer::EMPTY;
        if !self.plan(planner, image, Batch::Byte, &mut out) {
            self.link.finish(Ok(()))?;
            if !planner.is_pausing() {
                self.link.polls_ended();
                return Ok(());
            }
            if self.link.try_skip(&mut clock) {
                planner.paused();
            }
            return Err(nb::Error::WouldBlock);
        }
        // `try_send` sets the bus lines idle itself, even after an error.
        if self.link.try_send(&out, &mut clock)? {
            planner.sent(image, &mut self.chip, &out, Batch::Byte);
        }
        Err(nb::Error::WouldBlock)
    }
}

#[cfg(feature = "async")]
impl<BUS: crate::bus::AsyncBus> Hub<BUS> {
    pub(crate) async fn reset_async<RST: embedded_hal::digital::OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), crate::error::PinError<RST::Error>> {
        self.forget();
        self.link.reset_async(rst).await
    }

    pub(crate) async fn flush_async(
        &mut self,
        planner: &mut Planner<impl Mode>,
        image: &mut Image,
    ) -> Result<(), BUS::Error> {
        // A cancelled run of bytes must be sent again in full. If the previous flush failed or was dropped,
        // this one may well be cut short too, so it sends single bytes to keep making progress.
        let is_calm = !core::mem::replace(&mut self.was_cut_short, true);
        let batch = if is_calm { Batch::Run } else { Batch::Byte };
        let (mut out, mut result) = (Transfer::EMPTY, Ok(()));
        loop {
            if !self.plan(planner, image, batch, &mut out) {
                if !planner.is_pausing() {
                    break;
                }
                self.link.finish_async(Ok(())).await?;
                self.link.skip_async().await;
                planner.paused();
                continue;
            }
            let first = &[out.first_byte()];
            let bytes = if is_calm { out.bytes() } else { first };
            result = self.link.send_async(out.kind, bytes, out.extra_wait).await;
            let Ok(()) = result else { break };
            planner.sent(image, &mut self.chip, &out, batch);
        }
        self.link.finish_async(result).await?;
        self.was_cut_short = false;
        Ok(())
    }
}
