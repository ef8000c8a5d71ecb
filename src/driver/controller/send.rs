//! Sends the pending steps, and what `Banded` or a user's call passes in.

use super::Controller;
use crate::bus::Bus;
use crate::chip::{
    Address, ChipState, Context, ExtraWait, Kind, Lost, Power, Reason, Settings, Transfer,
};

impl<BUS: Bus> Controller<BUS> {
    /// Sends any pending start-up or recovery steps, runs `work`, and then sends the steps that
    /// `work` queued.
    pub(crate) fn call(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), BUS::Error>,
    ) -> Result<(), BUS::Error> {
        self.notice_interruption();
        let result = self.send_steps(None).and_then(|()| work(self));
        let result = result.and_then(|()| self.send_steps(None));
        let result = self.link.finish(result);
        if result.is_err() {
            self.lost = self.lost.max(Lost::Transfer);
        }
        result
    }

    /// Like `call`, but afterwards puts the chip in the power state `power`. That is needed even if
    /// `power` has not changed, because any instruction ends standby.
    pub(crate) fn call_at(
        &mut self,
        power: Power,
        work: impl FnOnce(&mut Self) -> Result<(), BUS::Error>,
    ) -> Result<(), BUS::Error> {
        self.call(|this| work(this).and_then(|()| this.apply_power(power)))
    }

    fn apply_power(&mut self, power: Power) -> Result<(), BUS::Error> {
        let mut settings = Settings::DEFAULT;
        settings.set_power(power);
        loop {
            self.send_steps(None)?;
            if settings.apply(0, &mut self.chip) {
                return Ok(());
            }
        }
    }

    /// Like `call_at`, for `work` that writes graphics. If the picture is stale (`lost` is
    /// `Everything`), start-up runs again with the display off. `work` must then write the whole
    /// picture, because RAM may hold anything.
    pub(crate) fn call_drawing(
        &mut self,
        power: Power,
        work: impl FnOnce(&mut Self) -> Result<(), BUS::Error>,
    ) -> Result<(), BUS::Error> {
        if self.is_picture_stale() {
            self.chip = ChipState::dark_start_up(power.switch());
        }
        self.call_at(power, |this| {
            work(this)?;
            this.lost = Lost::Nothing;
            Ok(())
        })
    }

    /// Writes `bytes` at `address`. Use this only inside the `work` closure of one of the `call`
    /// methods.
    pub(crate) fn send_run(&mut self, address: Address, bytes: &[u8]) -> Result<(), BUS::Error> {
        self.seek(address)?;
        self.link.send(Kind::Data, bytes, ExtraWait::None)?;
        self.chip.run_sent(address, bytes.iter().copied());
        Ok(())
    }

    /// Sends any pending steps, and sets the address counter. This may queue a step that restores
    /// the scroll offset, which must not be sent until the data has been transferred.
    pub(super) fn seek(&mut self, address: Address) -> Result<(), BUS::Error> {
        let result = self.send_steps(Some(address));
        let needs_sr_0 = matches!(address.context, Context::GlyphRam | Context::IconRam);
        if needs_sr_0 && self.chip.offset() != 0 {
            // Addressing these RAMs clears SR (the scroll select bit), which may cancel the scroll
            // offset, so set the offset again afterwards.
            self.chip.queue(Reason::Scroll);
        }
        result
    }

    /// Sends all pending steps, and then `address` if there is one.
    fn send_steps(&mut self, address: Option<Address>) -> Result<(), BUS::Error> {
        let mut transfer = Transfer::EMPTY;
        let width = self.link.width();
        let mut is_done = false;
        while !is_done {
            if !self.chip.next_step(width, &mut transfer) {
                let Some(address) = address else { break };
                transfer.set_address(address);
                is_done = self.chip.prepare(address.context, width, &mut transfer);
            }
            self.send(&transfer)?;
        }
        Ok(())
    }

    pub(super) fn send(&mut self, transfer: &Transfer) -> Result<(), BUS::Error> {
        self.link
            .send(transfer.kind, transfer.bytes(), transfer.extra_wait)?;
        self.chip.sent(transfer);
        Ok(())
    }
}
