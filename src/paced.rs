//! This crate's buses as a `display-interface` implementation.

use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};

use crate::bus::{Bus, MAX_RUN, Width, Wiring};
use crate::error::{Error, Line, PinError};
use crate::link::Link;
use crate::protocol::{Chip, Kind, Needs, Settle, Steps, Transfer, opcode};
use crate::timing::Timing;

/// A bus that keeps the chip's pace for raw bytes, as a `WriteOnlyDataCommand` (and its async
/// twin). It lets other code drive the chip over this crate's wiring.
///
/// It waits for power before the first byte, and for CLEAR and HOME. On a 4-bit bus it brings the
/// chip to 4 bits first, and again after an error, which leaves the basic set with graphics off;
/// and it keeps the DL bit of every function set true to the wiring. All other bytes pass as given.
///
/// ```
/// use display_interface::{DataFormat::U8, WriteOnlyDataCommand};
/// use st7920_lcd::Paced;
/// # let sim = st7920_lcd::sim::Simulator::serial();
/// # let bus = sim.serial_bus(1_000_000);
///
/// let mut interface = Paced::new(bus);
/// interface.send_commands(U8(&[0x30, 0x30, 0x01, 0x06, 0x0C]))?;
/// interface.send_data(U8(b"Raw bytes"))?;
/// # assert_eq!(sim.text()[0], "Raw bytes");
/// # sim.assert_clean();
/// # Ok::<(), display_interface::DisplayError>(())
/// ```
#[derive(Debug)]
pub struct Paced<BUS> {
    link: Link<BUS>,
    /// Follows the alignment of a 4-bit bus only, not the user's bytes.
    chip: Chip,
}

impl<BUS> Paced<BUS> {
    /// Takes a bus. No pin moves yet.
    pub const fn new(bus: BUS) -> Self {
        let mut chip = Chip::unknown(Steps::NONE);
        chip.todo = Steps::ALIGN.with(Steps::GRAPHICS);
        Self {
            link: Link::new(bus),
            chip,
        }
    }

    /// Replaces [`Timing::DATASHEET`].
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.link.set_timing(timing);
        self
    }

    /// Gives the bus back.
    pub fn release(self) -> BUS {
        self.link.bus
    }
}

impl<BUS: Wiring> Paced<BUS> {
    /// Puts the next transfer in `out`, and says whose it is; `None` when all is sent.
    fn next(&mut self, kind: Kind, bytes: &mut Bytes<'_>, out: &mut Transfer) -> Option<Source> {
        let width = self.link.bus.width();
        if width == Width::Four {
            if self.link.take_interruption() {
                self.chip.recover(width);
            }
            if self.chip.next_step(width, out) || self.chip.change_mode(Needs::Basic, width, out) {
                return Some(Source::Alignment);
            }
        }
        let byte = bytes.next()?;
        out.set(kind, byte);
        if kind == Kind::Data {
            let room = if self.link.is_clock_paced() {
                MAX_RUN
            } else {
                1
            };
            for (slot, byte) in out.buffer[1..room].iter_mut().zip(bytes) {
                *slot = byte;
                out.len += 1;
            }
        } else if opcode::is_function(byte) {
            out.buffer[0] = match width {
                Width::Four => byte & !opcode::EIGHT_BITS,
                Width::Eight => byte | opcode::EIGHT_BITS,
            };
        } else if byte == opcode::CLEAR {
            out.settle = Settle::Clear;
        } else if byte & !1 == opcode::HOME {
            out.settle = Settle::Home;
        }
        Some(Source::User)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Alignment,
    User,
}

impl<BUS: Bus<Error: Into<DisplayError>>> Paced<BUS> {
    fn send(&mut self, kind: Kind, format: DataFormat<'_>) -> Result<(), DisplayError> {
        let mut bytes = Bytes::new(format)?;
        let mut transfer = Transfer::EMPTY;
        let result = loop {
            let Some(source) = self.next(kind, &mut bytes, &mut transfer) else {
                break Ok(());
            };
            match self
                .link
                .send(transfer.kind, transfer.bytes(), transfer.settle)
            {
                Ok(()) if source == Source::Alignment => self.chip.sent(&transfer),
                Ok(()) => {}
                failed => break failed,
            }
        };
        self.link.finish(result).map_err(Into::into)
    }
}

impl<BUS: Bus<Error: Into<DisplayError>>> WriteOnlyDataCommand for Paced<BUS> {
    fn send_commands(&mut self, commands: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send(Kind::Instruction, commands)
    }

    fn send_data(&mut self, data: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send(Kind::Data, data)
    }
}

#[cfg(feature = "async")]
impl<BUS: crate::bus::AsyncBus<Error: Into<DisplayError>>> Paced<BUS> {
    async fn send_async(&mut self, kind: Kind, format: DataFormat<'_>) -> Result<(), DisplayError> {
        let mut bytes = Bytes::new(format)?;
        let mut transfer = Transfer::EMPTY;
        let result = loop {
            let Some(source) = self.next(kind, &mut bytes, &mut transfer) else {
                break Ok(());
            };
            match self
                .link
                .send_async(transfer.kind, transfer.bytes(), transfer.settle)
                .await
            {
                Ok(()) if source == Source::Alignment => self.chip.sent(&transfer),
                Ok(()) => {}
                failed => break failed,
            }
        };
        self.link.finish_async(result).await.map_err(Into::into)
    }
}

#[cfg(feature = "async")]
impl<BUS: crate::bus::AsyncBus<Error: Into<DisplayError>>>
    display_interface::AsyncWriteOnlyDataCommand for Paced<BUS>
{
    async fn send_commands(&mut self, commands: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send_async(Kind::Instruction, commands).await
    }

    async fn send_data(&mut self, data: DataFormat<'_>) -> Result<(), DisplayError> {
        self.send_async(Kind::Data, data).await
    }
}

/// `DisplayError` has no room for a cause, so only the source is kept.
impl<B, P> From<Error<B, P>> for DisplayError {
    fn from(error: Error<B, P>) -> Self {
        match error {
            Error::Pin(PinError { line: Line::Cs, .. }) => Self::CSError,
            Error::Pin(PinError { line: Line::Rs, .. }) => Self::DCError,
            Error::Pin(PinError {
                line: Line::Rst, ..
            }) => Self::RSError,
            _ => Self::BusWriteError,
        }
    }
}

/// Any `DataFormat`, as bytes.
struct Bytes<'a> {
    format: DataFormat<'a>,
    index: usize,
    second: Option<u8>,
}

impl<'a> Bytes<'a> {
    fn new(format: DataFormat<'a>) -> Result<Self, DisplayError> {
        use DataFormat::*;
        match format {
            U8(_) | U8Iter(_) | U16(_) | U16BE(_) | U16LE(_) | U16BEIter(_) | U16LEIter(_) => {
                Ok(Self {
                    format,
                    index: 0,
                    second: None,
                })
            }
            _ => Err(DisplayError::DataFormatNotImplemented),
        }
    }
}

impl Iterator for Bytes<'_> {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        if let Some(second) = self.second.take() {
            return Some(second);
        }
        let index = self.index;
        self.index = index.saturating_add(1);
        let [first, second] = match &mut self.format {
            DataFormat::U8(bytes) => return bytes.get(index).copied(),
            DataFormat::U8Iter(bytes) => return bytes.next(),
            DataFormat::U16(words) => words.get(index)?.to_ne_bytes(),
            DataFormat::U16BE(words) => words.get(index)?.to_be_bytes(),
            DataFormat::U16LE(words) => words.get(index)?.to_le_bytes(),
            DataFormat::U16BEIter(words) => words.next()?.to_be_bytes(),
            DataFormat::U16LEIter(words) => words.next()?.to_le_bytes(),
            _ => return None,
        };
        self.second = Some(second);
        Some(first)
    }
}
