//! Sending what the caller says, with no planner.

use embedded_hal::digital::OutputPin;

use super::Hub;
use crate::bus::{Bus, ReadBus, Wiring};
use crate::charset::Code;
use crate::error::PinError;
use crate::protocol::{Address, Cause, ChipModes, Context, Instruction, Kind, Lost, Transfer};
use crate::protocol::{Cursor, Status, Switch, display_control, entry_mode, opcode};
use crate::timing::ExtraWait;

type Sent<BUS> = Result<(), <BUS as Wiring>::Error>;

/// `Controller`'s calls. They may come behind a planner's back, so each says what it spoils for one.
impl<BUS: Bus> Hub<BUS> {
    pub(crate) fn reset<RST: OutputPin>(
        &mut self,
        rst: &mut RST,
    ) -> Result<(), PinError<RST::Error>> {
        self.forget();
        self.link.reset(rst)
    }

    pub(crate) fn start_up(&mut self) -> Sent<BUS> {
        self.forget();
        if self.knows_sleep {
            self.modes.owe(Cause::Wake);
        }
        self.call(|_| Ok(()))
    }

    pub(crate) fn execute(&mut self, instruction: Instruction) -> Sent<BUS> {
        self.spoil(match instruction {
            Instruction::Clear => Lost::Everything,
            _ => Lost::Modes,
        });
        self.call(|hub| hub.carry_out(instruction))
    }

    pub(crate) fn write(&mut self, address: Address, bytes: &[u8]) -> Sent<BUS> {
        self.spoil(match address.context {
            Context::IconRam => Lost::Modes,
            _ => Lost::Everything,
        });
        self.call(|hub| hub.send_run(address, bytes))
    }

    pub(crate) fn write_codes(&mut self, mut address: Address, codes: &[Code]) -> Sent<BUS> {
        self.spoil(Lost::Everything);
        self.call(|hub| {
            for line in codes.split(|&code| code == Code::NEW_LINE) {
                hub.seek(address)?;
                for byte in Code::bytes_of(line) {
                    hub.link.send(Kind::Data, &[byte], ExtraWait::None)?;
                }
                hub.modes.run_sent(address, Code::bytes_of(line));
                address = address.below();
            }
            Ok(())
        })
    }

    /// Notes what the coming call makes untrue of a planner's knowledge, and ends that one's run.
    fn spoil(&mut self, lost: Lost) {
        self.notice_interruption();
        if core::mem::take(&mut self.is_mid_row) {
            self.modes.stopped_in_mid_row();
        }
        self.lost = self.lost.max(lost);
    }
}

impl<BUS: ReadBus> Hub<BUS> {
    pub(crate) fn read(&mut self, address: Address, bytes: &mut [u8]) -> Sent<BUS> {
        self.spoil(Lost::Modes);
        self.call(|hub| {
            hub.seek(address)?;
            // The first read after an address is a dummy.
            hub.link.read_data()?;
            for byte in bytes {
                *byte = hub.link.read_data()?;
            }
            Ok(())
        })
    }

    /// It spoils nothing, unless recovery must go first. No other step can be owed in mid-row: a planner
    /// sends them all before it begins a run.
    pub(crate) fn status(&mut self) -> Result<Status, BUS::Error> {
        if self.notice_interruption() {
            self.spoil(Lost::Modes);
        }
        let mut byte = 0;
        self.call(|hub| hub.link.read_status().map(|read| byte = read))?;
        Ok(Status(byte))
    }
}

/// `Banded`'s calls, and what all are made of.
impl<BUS: Bus> Hub<BUS> {
    /// Puts the lines at rest, and sends nothing to the chip.
    pub(crate) fn rest(&mut self) -> Sent<BUS> {
        self.link.finish(Ok(()))
    }

    /// Runs `work` on a chip that is started up and in step, and sends the steps that it leaves owed.
    pub(crate) fn call(&mut self, work: impl FnOnce(&mut Self) -> Sent<BUS>) -> Sent<BUS> {
        self.notice_interruption();
        let result = self.send_steps(None).and_then(|()| work(self));
        let result = result.and_then(|()| self.send_steps(None));
        self.link.finish(result)
    }

    /// A `call` that writes graphics, and then turns the display on. If the picture was lost, start-up
    /// begins anew with the display off, and `work` must write all of them: RAM may hold anything.
    pub(crate) fn call_drawing(&mut self, work: impl FnOnce(&mut Self) -> Sent<BUS>) -> Sent<BUS> {
        if self.has_lost_picture() {
            self.modes = ChipModes::START_UP_DARK;
        }
        self.call(|hub| {
            work(hub)?;
            hub.lost = Lost::Nothing;
            let on = display_control(Switch::On, Cursor::Hidden);
            hub.modes.set_control(on);
            Ok(())
        })
    }

    /// Only for the `work` of a call.
    pub(crate) fn send_run(&mut self, address: Address, bytes: &[u8]) -> Sent<BUS> {
        self.seek(address)?;
        self.link.send(Kind::Data, bytes, ExtraWait::None)?;
        self.modes.run_sent(address, bytes.iter().copied());
        Ok(())
    }

    fn carry_out(&mut self, instruction: Instruction) -> Sent<BUS> {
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
    fn seek(&mut self, address: Address) -> Sent<BUS> {
        let result = self.send_steps(Some(address));
        let needs_sr_0 = matches!(address.context, Context::GlyphRam | Context::IconRam);
        if needs_sr_0 && self.modes.offset() != 0 {
            // These RAMs are reached with the chip's SR bit at 0, which may cancel the scroll.
            self.modes.owe(Cause::Scroll);
        }
        result
    }

    fn enter(&mut self, context: Context) -> Sent<BUS> {
        loop {
            let mut detour = Transfer::EMPTY;
            if self.modes.prepare(context, self.link.width(), &mut detour) {
                return Ok(());
            }
            self.send(&detour)?;
        }
    }

    /// Sends whatever is owed, and then any `address`.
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

    fn send(&mut self, transfer: &Transfer) -> Sent<BUS> {
        self.link
            .send(transfer.kind, transfer.bytes(), transfer.extra_wait)?;
        self.modes.sent(transfer);
        Ok(())
    }
}
