//! The calls that only `Controller` makes: single instructions, and writes and reads of any RAM.
//!
//! They are methods of `Hub` because they need its private fields: `modes`, which tracks the state
//! of the chip, and `link`, which sends the bytes.

use super::Hub;
use super::direct::Sent;
use crate::bus::{Bus, ReadBus};
use crate::charset::Code;
use crate::protocol::{Address, Cause, Context, Instruction, Kind, Lost, Status, Transfer};
use crate::timing::ExtraWait;

impl<BUS: Bus> Hub<BUS> {
    pub(crate) fn start_up(&mut self) -> Sent<BUS> {
        self.forget();
        if self.knows_sleep {
            self.modes.queue(Cause::Wake);
        }
        self.call(|_| Ok(()))
    }

    pub(crate) fn execute(&mut self, instruction: Instruction) -> Sent<BUS> {
        self.invalidate(match instruction {
            Instruction::Clear => Lost::Everything,
            _ => Lost::Modes,
        });
        self.call(|hub| hub.carry_out(instruction))
    }

    pub(crate) fn write(&mut self, address: Address, bytes: &[u8]) -> Sent<BUS> {
        self.invalidate(match address.context {
            Context::IconRam => Lost::Modes,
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
                hub.modes.run_sent(address, Code::bytes_of(line));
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
            self.modes.stopped_in_mid_row();
        }
        self.lost = self.lost.max(lost);
    }

    fn carry_out(&mut self, instruction: Instruction) -> Sent<BUS> {
        self.knows_sleep |= matches!(instruction, Instruction::Sleep | Instruction::Wake);
        if let Some((context, byte, extra_wait)) = instruction.as_byte() {
            self.enter(context)?;
            let mut transfer = Transfer::EMPTY;
            transfer.set(Kind::Instruction, byte);
            transfer.extra_wait = extra_wait;
            self.send(&transfer)?;
        }
        match instruction {
            Instruction::Clear => self.modes.anchor().text_cleared(),
            Instruction::EntryMode { shift, .. } => self.modes.anchor().entry_mode_set(shift),
            Instruction::Graphics(graphics) => {
                self.enter(Context::Extended)?;
                self.modes.switch_graphics(graphics);
            }
            Instruction::Scroll(offset) => self.modes.scroll_to(offset.0),
            Instruction::SetAddress(address) => {
                self.seek(address)?;
                if address.context == Context::Extended {
                    self.modes.queue(Cause::UnusedAddress);
                }
            }
            _ => {}
        }
        Ok(())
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
}

impl<BUS: ReadBus> Hub<BUS> {
    pub(crate) fn read(&mut self, address: Address, bytes: &mut [u8]) -> Sent<BUS> {
        self.invalidate(Lost::Modes);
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

    /// Reads the status byte. The read does not change the chip, so a flush that stopped partway
    /// through a row can continue afterwards. However, `call` first sends any pending steps, and
    /// those would disturb the flush. Only recovery from an interrupted transfer can be pending at
    /// that point, because the planner sends all other steps before it starts to write a row.
    /// `invalidate` is therefore needed only after an interruption.
    pub(crate) fn status(&mut self) -> Result<Status, BUS::Error> {
        if self.notice_interruption() {
            self.invalidate(Lost::Modes);
        }
        let mut byte = 0;
        self.call(|hub| hub.link.read_status().map(|read| byte = read))?;
        Ok(Status(byte))
    }
}
