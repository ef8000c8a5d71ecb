//! The calls through which a user reaches every instruction and RAM.

use embedded_hal::digital::OutputPin;

use super::Controller;
use crate::bus::{Bus, ReadBus};
use crate::chip::{
    Address, Code, Context, ExtraWait, Instruction, Kind, Lost, Reason, Status, Transfer,
};
use crate::error::PinError;

impl<BUS: Bus> Controller<BUS> {
    /// Resets the chip by holding RST low for as long as the power-on wait of the
    /// [`Timing`](crate::Timing). The next call that sends initialises the chip.
    ///
    /// Only the pin's error is returned. The next call that sends reports any of the bus.
    pub fn reset<RST: OutputPin>(&mut self, rst: &mut RST) -> Result<(), PinError<RST::Error>> {
        self.forget();
        self.link.reset(rst)
    }

    /// Initialises the chip from any state: display on, text cleared, graphics off.
    pub fn init(&mut self) -> Result<(), BUS::Error> {
        self.forget();
        if self.knows_sleep {
            self.chip.queue(Reason::Wake);
        }
        self.call(|_| Ok(()))
    }

    /// Carries out one instruction.
    pub fn execute(&mut self, instruction: Instruction) -> Result<(), BUS::Error> {
        self.invalidate(match instruction {
            Instruction::Clear => Lost::Everything,
            _ => Lost::State,
        });
        self.call(|this| this.carry_out(instruction))
    }

    /// Writes to RAM, high byte of each word first.
    ///
    /// After each 16-bit word the address advances according to the entry mode. In graphics RAM the
    /// address wraps within its row. `bytes` may have an odd length only for text RAM, but this is
    /// not checked.
    pub fn write(&mut self, address: Address, bytes: &[u8]) -> Result<(), BUS::Error> {
        if bytes.is_empty() {
            return self.execute(Instruction::SetAddress(address));
        }
        self.invalidate(match address.context {
            Context::IconRam => Lost::State,
            _ => Lost::Everything,
        });
        self.call(|this| this.send_run(address, bytes))
    }

    /// Writes the result of [`encode!`](crate::encode), or other ROM codes, starting at a text
    /// address.
    ///
    /// A space is inserted before a full-width character or glyph that would start in the middle of
    /// a 16-bit word. After a line break, the text continues below `address`, in the next line of
    /// RAM. Nothing is clipped. On a 128x64 panel the lower two rows are the second halves of the
    /// first two RAM lines, so write those rows with separate calls and their own addresses.
    ///
    /// ```
    /// use st7920_lcd::instruction::{Address, TextLine};
    /// use st7920_lcd::{charset::GB2312, encode};
    /// # let sim = st7920_lcd::sim::Simulator::serial();
    /// # let mut chip = st7920_lcd::Controller::new(sim.serial_bus(250_000));
    ///
    /// chip.write_codes(Address::text(TextLine::First, 0)?, encode!(GB2312, "温度 21℃"))?;
    /// # assert_eq!(sim.text()[0], "温度 21 ℃");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_codes(&mut self, mut address: Address, codes: &[Code]) -> Result<(), BUS::Error> {
        self.invalidate(Lost::Everything);
        self.call(|this| {
            for line in codes.split(|&code| code == Code::NEW_LINE) {
                this.seek(address)?;
                for byte in Code::bytes_of(line) {
                    this.link.send(Kind::Data, &[byte], ExtraWait::None)?;
                }
                this.chip.run_sent(address, Code::bytes_of(line));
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

    fn carry_out(&mut self, instruction: Instruction) -> Result<(), BUS::Error> {
        self.knows_sleep |= matches!(instruction, Instruction::Sleep | Instruction::Wake);
        if let Some((context, byte, extra_wait)) = instruction.as_byte() {
            self.enter(context, byte)?;
            let mut transfer = Transfer::EMPTY;
            transfer.set(Kind::Instruction, byte);
            transfer.extra_wait = extra_wait;
            self.send(&transfer)?;
        }
        match instruction {
            Instruction::Clear => self.chip.known_word().text_cleared(),
            Instruction::EntryMode { shift, .. } => self.chip.known_word().entry_mode_set(shift),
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
    fn enter(&mut self, context: Context, next: u8) -> Result<(), BUS::Error> {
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

/// Reads need a parallel bus with an R/W pin and a [`ReadPort`](crate::bus::ReadPort). On any other
/// bus they do not compile:
///
/// ```compile_fail,E0277
/// # use st7920_lcd::{Controller, sim::Simulator};
/// let mut chip = Controller::new(Simulator::serial().serial_bus(1_000_000));
/// chip.status();
/// ```
///
/// ```compile_fail,E0277
/// # use st7920_lcd::{Controller, Signal, bus::Parallel8, sim::Simulator};
/// # let sim = Simulator::parallel();
/// # let (rs, e, port, delay) = (sim.pin(Signal::Rs), sim.pin(Signal::E), sim.port(), sim.delay());
/// let mut chip = Controller::new(Parallel8::new(rs, e, port, delay));
/// chip.status();
/// ```
///
/// ```
/// # use st7920_lcd::{Controller, Signal, bus::Parallel8, sim::Simulator};
/// # let sim = Simulator::parallel();
/// # let (rs, e, port, delay) = (sim.pin(Signal::Rs), sim.pin(Signal::E), sim.port(), sim.delay());
/// # let rw = sim.pin(Signal::Rw);
/// let mut chip = Controller::new(Parallel8::new(rs, e, port, delay).with_rw(rw));
/// assert_eq!(chip.status()?.address(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl<BUS: Bus> Controller<BUS> {
    /// Reads the busy flag and the address counter, without waiting for the chip to be ready. Like
    /// every call that sends, it first finishes any pending start-up or error recovery.
    pub fn status(&mut self) -> Result<Status, BUS::Error>
    where
        BUS: ReadBus,
    {
        // The read does not change the chip, so a flush that stopped partway through a row can go
        // on afterwards. But `call` first sends any pending steps, which would disturb that flush.
        // In mid-row, only an interrupted transfer can have made steps pending.
        if self.notice_interruption() {
            self.invalidate(Lost::State);
        }
        let mut byte = 0;
        self.call(|this| this.link.read_status().map(|read| byte = read))?;
        Ok(Status(byte))
    }

    /// Fills `bytes` from RAM, in the same order as [`write`](Self::write). The driver performs the
    /// dummy read that the chip needs after an address is set.
    pub fn read(&mut self, address: Address, bytes: &mut [u8]) -> Result<(), BUS::Error>
    where
        BUS: ReadBus,
    {
        self.invalidate(Lost::State);
        self.call(|this| {
            this.seek(address)?;
            // The first read after setting an address is a dummy read, so discard it.
            this.link.read_data()?;
            for byte in bytes {
                *byte = this.link.read_data()?;
            }
            Ok(())
        })
    }
}
