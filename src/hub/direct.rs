//! Sending what the caller says, with no planner. It all happens within a [`Hub::call`].

use embedded_hal::digital::OutputPin;

use super::Hub;
use crate::bus::{Bus, ReadBus};
use crate::charset::Code;
use crate::error::PinError;
use crate::protocol::{Address, Cause, ChipModes, Context, Instruction, Kind, Lost, Transfer};
use crate::protocol::{Cursor, Switch, display_control, entry_mode, opcode};
use crate::timing::ExtraWait;

/// The ways in.
impl<BUS: Bus> Hub<BUS> {
    pub(crate) fn reset<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>> {
        self.forget();
        self.link.reset(rst)
    }

    /// Puts the lines at rest, and sends nothing to the chip.
    pub(crate) fn rest(&mut self) -> Result<(), BUS::Error> {
        self.link.finish(Ok(()))
    }

    pub(crate) fn start_up(&mut self) -> Result<(), BUS::Error> {
        self.forget();
        if self.knows_sleep {
            self.modes.owe(Cause::Wake);
        }
        self.call(|_| Ok(()))
    }

    /// Runs `work` on a chip that is started up and in step, and sends the steps that it leaves owed.
    pub(crate) fn call(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), BUS::Error>,
    ) -> Result<(), BUS::Error> {
        self.notice_interruption();
        let result = self.send_steps().and_then(|()| work(self));
        let result = result.and_then(|()| self.send_steps());
        self.link.finish(result)
    }

    /// A `call` of the user's own, behind the back of any planner, for which it spoils `lost`.
    pub(crate) fn call_spoiling(
        &mut self,
        mut lost: Lost,
        work: impl FnOnce(&mut Self) -> Result<(), BUS::Error>,
    ) -> Result<(), BUS::Error> {
        // Recovery itself moves the address counter.
        if self.notice_interruption() {
            lost = lost.max(Lost::Modes);
        }
        if lost != Lost::Nothing && core::mem::take(&mut self.is_mid_row) {
            self.modes.stopped_in_mid_row();
        }
        self.lost = self.lost.max(lost);
        self.call(work)
    }

    /// A `call` that writes graphics: all of them, if the picture was lost. Then start-up begins anew
    /// in the dark, and the display goes on only when `work` has replaced all noise.
    pub(crate) fn call_drawing(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), BUS::Error>,
    ) -> Result<(), BUS::Error> {
        if self.has_lost_picture() {
            self.modes = ChipModes::START_UP_DARK;
        }
        self.call(|hub| {
            work(hub)?;
            hub.lost = Lost::Nothing;
            hub.modes
                .set_control(display_control(Switch::On, Cursor::Hidden));
            Ok(())
        })
    }
}

/// What the `work` of a call can do.
impl<BUS: Bus> Hub<BUS> {
    pub(crate) fn write(&mut self, address: Address, bytes: &[u8]) -> Result<(), BUS::Error> {
        self.seek(address)?;
        self.link.send(Kind::Data, bytes, ExtraWait::None)?;
        self.modes.run_sent(address, bytes.iter().copied());
        Ok(())
    }

    pub(crate) fn write_line(&mut self, address: Address, line: &[Code]) -> Result<(), BUS::Error> {
        self.seek(address)?;
        for byte in Code::bytes_of(line) {
            self.link.send(Kind::Data, &[byte], ExtraWait::None)?;
        }
        self.modes.run_sent(address, Code::bytes_of(line));
        Ok(())
    }

    pub(crate) fn read(&mut self, address: Address, bytes: &mut [u8]) -> Result<(), BUS::Error>
    where
        BUS: ReadBus,
    {
        self.seek(address)?;
        self.link.read_data()?;
        for byte in bytes {
            *byte = self.link.read_data()?;
        }
        Ok(())
    }

    pub(crate) fn read_status(&mut self) -> Result<u8, BUS::Error>
    where
        BUS: ReadBus,
    {
        self.link.read_status()
    }

    pub(crate) fn carry_out(&mut self, instruction: Instruction) -> Result<(), BUS::Error> {
        use {Context::Basic, Context::Extended, Instruction::*};
        self.knows_sleep |= matches!(instruction, Sleep | Wake);
        let mut send = |context, byte| {
            self.enter(context)?;
            let mut transfer = Transfer::EMPTY;
            transfer.set(Kind::Instruction, byte);
            transfer.extra_wait = match instruction {
                Clear => ExtraWait::Clear,
                Home => ExtraWait::Home,
                _ => ExtraWait::None,
            };
            self.send(&transfer)
        };
        match instruction {
            Clear => {
                send(Basic, opcode::CLEAR)?;
                self.modes.anchor().text_cleared();
            }
            Home => send(Basic, opcode::HOME)?,
            EntryMode { direction, shift } => {
                send(Basic, entry_mode(direction, shift))?;
                self.modes.anchor().entry_mode_set(shift);
            }
            Display(display, cursor) => send(Basic, display_control(display, cursor))?,
            MoveCursor(to) => send(Basic, opcode::MOVE_CURSOR | ((to as u8) << 2))?,
            ShiftDisplay(to) => send(Basic, opcode::SHIFT_DISPLAY | ((to as u8) << 2))?,
            Reverse(line) => send(Extended, opcode::REVERSE | line as u8)?,
            Standby => send(Extended, opcode::STANDBY)?,
            Sleep => send(Extended, opcode::SLEEP)?,
            Wake => send(Extended, opcode::WAKE)?,
            Graphics(graphics) => {
                self.enter(Extended)?;
                self.modes.switch_graphics(graphics);
            }
            Scroll(offset) => self.modes.scroll_to(offset.0),
            SetAddress(address) => {
                self.seek(address)?;
                if address.context == Extended {
                    self.modes.owe(Cause::UnusedAddress);
                }
            }
        }
        Ok(())
    }

    /// Sets the address counter. It may leave a step owed, to be sent after the data.
    fn seek(&mut self, address: Address) -> Result<(), BUS::Error> {
        let result = self.send_steps_and(Some(address));
        let needs_sr_0 = matches!(address.context, Context::GlyphRam | Context::IconRam);
        if needs_sr_0 && self.modes.offset() != 0 {
            // That may cancel the scroll.
            self.modes.owe(Cause::Scroll);
        }
        result
    }

    fn enter(&mut self, context: Context) -> Result<(), BUS::Error> {
        loop {
            let mut detour = Transfer::EMPTY;
            if self.modes.prepare(context, self.link.width(), &mut detour) {
                return Ok(());
            }
            self.send(&detour)?;
        }
    }

    fn send_steps(&mut self) -> Result<(), BUS::Error> {
        self.send_steps_and(None)
    }

    /// Sends whatever is owed, and then any `address`.
    fn send_steps_and(&mut self, address: Option<Address>) -> Result<(), BUS::Error> {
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

    fn send(&mut self, transfer: &Transfer) -> Result<(), BUS::Error> {
        self.link
            .send(transfer.kind, transfer.bytes(), transfer.extra_wait)?;
        self.modes.sent(transfer);
        Ok(())
    }
}
