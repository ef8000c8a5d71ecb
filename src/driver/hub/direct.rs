//! Direct access to the chip, for `Banded` and `Controller`, which have no planner to choose their transfers.
//!
//! A *step* is a start-up, recovery or settings instruction that is queued in `Hub::chip` until it is sent.

use embedded_hal::digital::OutputPin;

use super::Hub;
use crate::bus::{Bus, ReadBus, Wiring};
use crate::chip::{
    Address, ChipState, Context, ExtraWait, Instruction, Kind, Lost, Power, Reason, Settings,
    Status, Transfer,
};
use crate::error::PinError;
use crate::text::charset::Code;

type Sent<BUS> = Result<(), <BUS as Wiring>::Error>;

impl<BUS> Hub<BUS> {
    /// Queues the steps that resynchronise the chip with the bus, and that set its whole state again.
    pub(crate) fn refresh_state(&mut self) {
        self.chip.queue(Reason::Refresh);
        self.chip.restore(0, self.chip.graphics());
    }

    pub(crate) fn queue_clearing_of_text(&mut self) {
        self.chip.queue(Reason::ClearText);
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

    /// Like `call`, but afterwards puts the chip in the power state `power`. That is needed even if
    /// `power` has not changed, because any instruction ends standby.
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
        work: impl FnOnce(&mut Self) -> Sent<BUS>,
    ) -> Sent<BUS> {
        if self.is_picture_stale() {
            self.chip = ChipState::dark_start_up(power.switch());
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
        self.chip.run_sent(address, bytes.iter().copied());
        Ok(())
    }

    /// Sends any pending steps, and sets the address counter. This may queue a step that restores the
    /// scroll offset, which must not be sent until the data has been transferred.
    fn seek(&mut self, address: Address) -> Sent<BUS> {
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
    fn send_steps(&mut self, address: Option<Address>) -> Sent<BUS> {
        let (mut transfer, width, mut is_done) = (Transfer::EMPTY, self.link.width(), false);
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

    fn send(&mut self, transfer: &Transfer) -> Sent<BUS> {
        self.link
            .send(transfer.kind, transfer.bytes(), transfer.extra_wait)?;
        self.chip.sent(transfer);
        Ok(())
    }
}

/// The calls that only `Controller` makes: single instructions, and writes of any RAM.
impl<BUS: Bus> Hub<BUS> {
    pub(crate) fn start_up(&mut self) -> Sent<BUS> {
        self.forget();
        if self.knows_sleep {
            self.chip.queue(Reason::Wake);
        }
        self.call(|_| Ok(()))
    }

    pub(crate) fn execute(&mut self, instruction: Instruction) -> Sent<BUS> {
        self.invalidate(match instruction {
            Instruction::Clear => Lost::Everything,
            _ => Lost::State,
        });
        self.call(|hub| hub.carry_out(instruction))
    }

    pub(crate) fn write(&mut self, address: Address, bytes: &[u8]) -> Sent<BUS> {
        self.invalidate(match address.context {
            Context::IconRam => Lost::State,
            _ => Lost::Everything,
        });
        self.call(|hub| hub.send_run(address, bytes))
    }

    pub(crate) fn write_codes(&mut self, mut address: Address, codes: &[Code]) -> Sent<BUS> {
        self.invalidate(Lost::Everything);
        self.call(|hub| {
            for line in codes.split(|&code| code == Code::NEW_LINE) {
                hub.seek(address)?;
                for byte in Code::bytes_of(line) {
                    hub.link.send(Kind::Data, &[byte], ExtraWait::None)?;
                }
                hub.chip.run_sent(address, Code::bytes_of(line));
                address = address.below();
            }
            Ok(())
        })
    }

    /// Records which chip state the caller is about to change, so that the next `St7920` flush
    /// restores it. If a flush stopped partway through a row, this also queues the steps that end
    /// that row's write.
    fn invalidate(&mut self, lost: Lost) {
        self.notice_interruption();
        if core::mem::take(&mut self.is_mid_row) {
            self.chip.stopped_in_mid_row();
        }
        self.lost = self.lost.max(lost);
    }

    fn carry_out(&mut self, instruction: Instruction) -> Sent<BUS> {
        self.knows_sleep |= matches!(instruction, Instruction::Sleep | Instruction::Wake);
        if let Some((context, byte, extra_wait)) = instruction.as_byte() {
            self.enter(context, byte)?;
            let mut transfer = Transfer::EMPTY;
            transfer.set(Kind::Instruction, byte);
            transfer.extra_wait = extra_wait;
            self.send(&transfer)?;
        }
        match instruction {
            Instruction::Clear => self.chip.anchor().text_cleared(),
            Instruction::EntryMode { shift, .. } => self.chip.anchor().entry_mode_set(shift),
            Instruction::Graphics(graphics) => {
                self.enter(Context::Extended, 0)?;
                self.chip.switch_graphics(graphics);
            }
            Instruction::Scroll(offset) => self.chip.scroll_to(offset.0),
            Instruction::SetAddress(address) => {
                self.seek(address)?;
                if address.context == Context::Extended {
                    self.chip.queue(Reason::UnusedAddress);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Sends whatever must come before the instruction `next`, which needs `context`.
    fn enter(&mut self, context: Context, next: u8) -> Sent<BUS> {
        loop {
            let mut detour = Transfer::EMPTY;
            detour.set(Kind::Instruction, next);
            if self.chip.prepare(context, self.link.width(), &mut detour) {
                return Ok(());
            }
            self.send(&detour)?;
        }
    }
}

impl<BUS: ReadBus> Hub<BUS> {
    pub(crate) fn read(&mut self, address: Address, bytes: &mut [u8]) -> Sent<BUS> {
        self.invalidate(Lost::State);
        self.call(|hub| {
            hub.seek(address)?;
            // The first read after setting an address is a dummy read, so discard it.
            hub.link.read_data()?;
            for byte in bytes {
                *byte = hub.link.read_data()?;
            }
            Ok(())
        })
    }

    /// Reads the status byte. The read does not change the chip, so a flush that stopped partway
    /// through a row can continue afterwards.
    ///
    /// However, `call` first sends any pending steps, which would disturb that flush. The planner sends
    /// its steps before it starts a row, so in mid-row only an interrupted transfer can make steps
    /// pending. `invalidate` is therefore needed only after an interruption.
    pub(crate) fn status(&mut self) -> Result<Status, BUS::Error> {
        if self.notice_interruption() {
            self.invalidate(Lost::State);
        }
        let mut byte = 0;
        self.call(|hub| hub.link.read_status().map(|read| byte = read))?;
        Ok(Status(byte))
    }
}
