//! The chip, one instruction at a time.

use embedded_hal::digital::OutputPin;

use crate::bus::{Bus, ReadBus, Wiring};
use crate::charset::Code;
use crate::error::PinError;
use crate::link::Link;
use crate::protocol::{
    Address, Cause, ChipModes, Context, Instruction, Kind, Lost, Status, Transfer,
};
use crate::protocol::{Cursor, Switch, display_control, entry_mode, opcode};
use crate::timing::{ExtraWait, Timing};

/// The unbuffered driver: every instruction and every RAM, in a few dozen bytes.
///
/// It keeps the pace, chooses the instruction set, starts the chip up before its first use, and
/// gets back in step after an error. A call that failed may have been carried out in part.
///
/// ```
/// use st7920_lcd::Controller;
/// use st7920_lcd::instruction::{Address, Instruction, TextLine};
/// # let sim = st7920_lcd::sim::Simulator::serial();
/// # let bus = sim.serial_bus(1_000_000);
///
/// let mut chip = Controller::new(bus);
/// chip.init()?;
/// chip.write(Address::text(TextLine::First, 0)?, b"No framebuffer")?;
/// chip.execute(Instruction::Reverse(TextLine::First))?;
/// # assert_eq!(sim.text()[0], "No framebuffer");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[repr(C)] // Nothing before `link`: see there.
pub struct Controller<BUS> {
    link: Link<BUS>,
    modes: ChipModes,
    /// Whatever happened to the chip without the planner, until the planner takes it.
    lost: Lost,
    /// The planner stood in mid-row when the user took over.
    is_mid_row: bool,
    /// The user has sent sleep or wake, and so shown that this chip knows them. No other is sent one.
    knows_sleep: bool,
}

impl<BUS> Controller<BUS> {
    /// Takes a bus. No pin moves yet.
    #[inline(always)] // Built apart, it is copied in by 600 bytes of `memcpy`.
    pub const fn new(bus: BUS) -> Self {
        Self {
            link: Link::new(bus),
            modes: ChipModes::START_UP,
            lost: Lost::Everything,
            is_mid_row: false,
            knows_sleep: false,
        }
    }

    /// Replaces [`Timing::DATASHEET`].
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.link.set_timing(timing);
        self
    }

    /// Gives the bus back. The chip keeps its picture.
    pub fn release(self) -> BUS {
        self.link.release()
    }

    /// Forgets all that is known of the chip, so that the next transfer starts it up.
    pub(crate) const fn forget(&mut self) {
        (self.modes, self.lost, self.is_mid_row) = (ChipModes::START_UP, Lost::Everything, false);
        self.link.await_power();
    }

    pub(crate) const fn lose(&mut self, lost: Lost) {
        if lost as u8 > self.lost as u8 {
            self.lost = lost;
        }
    }

    pub(crate) fn has_lost_everything(&self) -> bool {
        self.lost == Lost::Everything
    }

    /// Hands what was lost to the planner, which will set the modes again.
    pub(crate) fn take_lost(&mut self) -> Lost {
        if self.lost >= Lost::Modes && self.knows_sleep {
            self.modes.owe(Cause::Wake);
        }
        core::mem::replace(&mut self.lost, Lost::Nothing)
    }

    /// A whole picture is about to be sent. If a start-up is due, it begins anew, and in the dark.
    pub(crate) fn picture_begins(&mut self) {
        if self.has_lost_everything() {
            self.modes = ChipModes::START_UP_DARK;
        }
    }

    /// The picture has replaced all noise, so the display may go on.
    pub(crate) fn picture_ended(&mut self) {
        self.lost = Lost::Nothing;
        self.modes
            .set_control(display_control(Switch::On, Cursor::Hidden));
    }

    /// The user takes over from the planner.
    pub(crate) fn lend(&mut self, is_mid_row: bool) -> &mut Self {
        self.is_mid_row = is_mid_row;
        self
    }

    pub(crate) fn modes(&mut self) -> &mut ChipModes {
        &mut self.modes
    }

    pub(crate) const fn link(&mut self) -> &mut Link<BUS> {
        &mut self.link
    }
}

impl<BUS: Wiring> Controller<BUS> {
    /// Owes the chip its recovery if a transfer has failed or been cancelled, and says whether so.
    /// Every call and every flush begins with this.
    pub(crate) fn notice_interruption(&mut self) -> bool {
        let was_interrupted = self.link.take_interruption();
        if was_interrupted {
            self.modes.interrupted(self.link.width());
            self.lose(Lost::Transfer);
        }
        was_interrupted
    }
}

impl<BUS: Bus> Controller<BUS> {
    /// Holds RST low through the wait for power. The next call starts the chip up.
    pub fn reset<RST: OutputPin>(&mut self, rst: &mut RST) -> Result<(), PinError<RST::Error>> {
        self.forget();
        self.link.reset(rst)
    }

    /// Starts the chip up from any state: display on, text cleared, graphics off.
    pub fn init(&mut self) -> Result<(), BUS::Error> {
        self.forget();
        if self.knows_sleep {
            self.modes.owe(Cause::Wake);
        }
        self.call(Lost::Everything, |_| Ok(()))
    }

    /// Carries out one instruction.
    pub fn execute(&mut self, instruction: Instruction) -> Result<(), BUS::Error> {
        let (lost, wait) = match instruction {
            Instruction::Clear => (Lost::Everything, ExtraWait::Clear),
            Instruction::Home => (Lost::Modes, ExtraWait::Home),
            _ => (Lost::Modes, ExtraWait::None),
        };
        self.call(lost, |this| this.carry_out(instruction, wait))
    }

    /// Writes to RAM, high byte of each word first.
    ///
    /// After each word the address moves as the entry mode says. In graphics RAM it wraps within
    /// its row. Only text may end in mid-word.
    pub fn write(&mut self, address: Address, bytes: &[u8]) -> Result<(), BUS::Error> {
        if bytes.is_empty() {
            return self.execute(Instruction::SetAddress(address));
        }
        let lost = match address.context {
            Context::IconRam => Lost::Modes,
            _ => Lost::Everything,
        };
        self.call(lost, |this| {
            this.seek(address)?;
            this.link.send(Kind::Data, bytes, ExtraWait::None)?;
            this.modes.run_sent(address, bytes.iter().copied());
            this.send_steps()
        })
    }

    /// Writes the result of [`encode!`](crate::encode), or other ROM codes, from a text address on.
    ///
    /// A full-width character or glyph that would start in mid-word gets a space before it. A line
    /// break goes on below `address`, in the next line of RAM. Nothing is clipped. The lower two rows of
    /// 128x64 glass continue the first two lines, so start those with an address of their own.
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
        self.call(Lost::Everything, |this| {
            for line in codes.split(|&code| code == Code::NEW_LINE) {
                this.seek(address)?;
                for byte in Code::bytes_of(line) {
                    this.link.send(Kind::Data, &[byte], ExtraWait::None)?;
                }
                this.modes.run_sent(address, Code::bytes_of(line));
                address = address.below();
            }
            this.send_steps()
        })
    }

    /// Runs `work`, which spoils `lost` for the planner, on a chip that is started up and in step.
    fn call(
        &mut self,
        mut lost: Lost,
        work: impl FnOnce(&mut Self) -> Result<(), BUS::Error>,
    ) -> Result<(), BUS::Error> {
        if self.notice_interruption() {
            lost = lost.max(Lost::Modes);
        }
        if lost != Lost::Nothing && core::mem::take(&mut self.is_mid_row) {
            self.modes.stopped_in_mid_row();
        }
        self.lose(lost);
        let result = self.send_steps().and_then(|()| work(self));
        self.link.finish(result)
    }

    fn carry_out(&mut self, instruction: Instruction, wait: ExtraWait) -> Result<(), BUS::Error> {
        use {Context::Basic, Context::Extended, Instruction::*};
        self.knows_sleep |= matches!(instruction, Sleep | Wake);
        let mut send = |context, byte| {
            self.enter(context)?;
            let mut transfer = Transfer::EMPTY;
            transfer.set(Kind::Instruction, byte);
            transfer.extra_wait = wait;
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
        self.send_steps()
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

    /// Sends whatever is owed, then an address, and then `bytes`.
    pub(crate) fn send_to(&mut self, address: Address, bytes: &[u8]) -> Result<(), BUS::Error> {
        self.send_steps_and(Some(address))?;
        self.link.send(Kind::Data, bytes, ExtraWait::None)
    }

    pub(crate) fn send_steps(&mut self) -> Result<(), BUS::Error> {
        self.send_steps_and(None)
    }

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
    /// Reads the busy flag and the address counter. It does not wait for the chip to be ready, though
    /// like every call it first finishes any start-up or recovery.
    pub fn status(&mut self) -> Result<Status, BUS::Error>
    where
        BUS: ReadBus,
    {
        let mut byte = 0;
        self.call(Lost::Nothing, |this| {
            this.link.read_status().map(|read| byte = read)
        })?;
        Ok(Status(byte))
    }

    /// Fills `bytes` from RAM, in the order of [`write`](Self::write). The dummy read is made for
    /// you.
    pub fn read(&mut self, address: Address, bytes: &mut [u8]) -> Result<(), BUS::Error>
    where
        BUS: ReadBus,
    {
        self.call(Lost::Modes, |this| {
            this.seek(address)?;
            this.link.read_data()?;
            for byte in bytes {
                *byte = this.link.read_data()?;
            }
            this.send_steps()
        })
    }
}
