//! Direct writes, which bypass the planner. `Banded` and `Controller` both use them.

use embedded_hal::digital::OutputPin;

use super::Hub;
use crate::bus::{Bus, Wiring};
use crate::error::PinError;
use crate::image::{Power, Settings};
use crate::protocol::{Address, Cause, ChipModes, Context, Kind, Lost, Transfer};
use crate::timing::ExtraWait;

pub(super) type Sent<BUS> = Result<(), <BUS as Wiring>::Error>;

impl<BUS> Hub<BUS> {
    /// Queues the steps that bring the chip back in step with the bus, and set every mode again.
    pub(crate) fn refresh_modes(&mut self) {
        self.modes.queue(Cause::Refresh);
        self.modes.restore(0, self.modes.graphics());
    }

    pub(crate) fn queue_clearing_of_text(&mut self) {
        self.modes.queue(Cause::ClearText);
    }
}

impl<BUS: Bus> Hub<BUS> {
    pub(crate) fn reset<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>> {
        self.forget();
        self.link.reset(rst)
    }

    /// Sets the bus lines to their idle levels, without sending anything to the chip.
    pub(crate) fn rest(&mut self) -> Sent<BUS> {
        self.link.finish(Ok(()))
    }

    /// Sends any pending start-up or recovery steps, runs `work`, and then sends the steps that `work`
    /// queued.
    pub(crate) fn call(&mut self, work: impl FnOnce(&mut Self) -> Sent<BUS>) -> Sent<BUS> {
        self.notice_interruption();
        let result = self.send_steps(None).and_then(|()| work(self));
        let result = result.and_then(|()| self.send_steps(None));
        self.link.finish(result)
    }

    /// Like `call`, but afterwards brings the chip to `power`. That is needed even if `power` has not
    /// changed, because any instruction ends standby.
    pub(crate) fn call_at(
        &mut self,
        power: Power,
        work: impl FnOnce(&mut Self) -> Sent<BUS>,
    ) -> Sent<BUS> {
        self.call(|hub| work(hub).and_then(|()| hub.settle(power)))
    }

    fn settle(&mut self, power: Power) -> Sent<BUS> {
        let mut settings = Settings::DEFAULT;
        settings.set_power(power);
        loop {
            self.send_steps(None)?;
            if settings.apply(0, &mut self.modes) {
                return Ok(());
            }
        }
    }

    /// Like `call_at`, for `work` that writes graphics. If the picture is stale, start-up runs again
    /// with the display off, and `work` must then write all of the graphics, because RAM may hold
    /// anything.
    pub(crate) fn call_drawing(
        &mut self,
        power: Power,
        work: impl FnOnce(&mut Self) -> Sent<BUS>,
    ) -> Sent<BUS> {
        if self.is_picture_stale() {
            self.modes = ChipModes::dark_start_up(power.switch());
        }
        self.call_at(power, |hub| {
            work(hub)?;
            hub.lost = Lost::Nothing;
            Ok(())
        })
    }

    /// Writes `bytes` at `address`. Use this only inside the `work` closure of one of the `call`
    /// methods.
    pub(crate) fn send_run(&mut self, address: Address, bytes: &[u8]) -> Sent<BUS> {
        self.seek(address)?;
        self.link.send(Kind::Data, bytes, ExtraWait::None)?;
        self.modes.run_sent(address, bytes.iter().copied());
        Ok(())
    }

    /// Sets the address counter. This may queue a step, which must be sent after the data.
    pub(super) fn seek(&mut self, address: Address) -> Sent<BUS> {
        let result = self.send_steps(Some(address));
        let needs_sr_0 = matches!(address.context, Context::GlyphRam | Context::IconRam);
        if needs_sr_0 && self.modes.offset() != 0 {
            // Addressing these RAMs clears SR (the scroll select bit), which may cancel the scroll
            // offset, so set the offset again afterwards.
            self.modes.queue(Cause::Scroll);
        }
        result
    }

    /// Sends all pending steps, and then `address` if there is one.
    fn send_steps(&mut self, address: Option<Address>) -> Sent<BUS> {
        let (mut transfer, width, mut is_done) = (Transfer::EMPTY, self.link.width(), false);
        while !is_done {
            if !self.modes.next_step(width, &mut transfer) {
                let Some(address) = address else { break };
                transfer.set_address(address);
                is_done = self.modes.prepare(address.context, width, &mut transfer);
            }
            self.send(&transfer)?;
        }
        Ok(())
    }

    pub(super) fn send(&mut self, transfer: &Transfer) -> Sent<BUS> {
        self.link
            .send(transfer.kind, transfer.bytes(), transfer.extra_wait)?;
        self.modes.sent(transfer);
        Ok(())
    }
}
