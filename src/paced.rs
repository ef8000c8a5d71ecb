//! An adapter that implements the `display-interface` traits for this crate's buses.

use display_interface::{DataFormat, DisplayError, WriteOnlyDataCommand};

use crate::bus::{Bus, MAX_RUN, Width, Wiring};
use crate::error::{Error, Signal};
use crate::link::Link;
use crate::protocol::{CurrentContext, Kind, Transfer, opcode};
use crate::timing::{ExtraWait, Timing};

/// Wraps a bus as a `WriteOnlyDataCommand` (or `AsyncWriteOnlyDataCommand`) that sends raw bytes no
/// faster than the chip accepts them. It lets other code drive the chip over this crate's buses.
///
/// `Paced` waits for power-on before the first byte, and waits longer after CLEAR and HOME. It never
/// adds bytes of its own. On a 4-bit bus it also waits between the two nibbles of 0x33 and of 0x32,
/// so that the sequence `0x33, 0x32` puts the chip in 4-bit mode from any state.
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
    context: CurrentContext,
    /// A byte whose high nibble was sent alone, and whose low nibble must be sent next. Each
    /// `send_commands` or `send_data` call starts by clearing this.
    low_nibble: Option<u8>,
}

impl<BUS> Paced<BUS> {
    /// Wraps `bus`, without touching any pin.
    pub const fn new(bus: BUS) -> Self {
        Self {
            link: Link::new(bus),
            context: CurrentContext::UNKNOWN,
            low_nibble: None,
        }
    }

    /// Sets the timing. The default is [`Timing::DATASHEET`].
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.link.restart_with(timing);
        self
    }

    /// Gives the bus back.
    pub fn release(self) -> BUS {
        self.link.release()
    }
}

impl<BUS: Wiring> Paced<BUS> {
    /// Fills `out` with the next transfer from `bytes`, and returns the extra wait that must follow it.
    /// Returns `None` when there is nothing more to send.
    fn next(
        &mut self,
        kind: Kind,
        bytes: &mut impl Iterator<Item = u8>,
        out: &mut Transfer,
    ) -> Option<ExtraWait> {
        if let Some(byte) = self.low_nibble.take() {
            out.set(Kind::Sync, byte);
            return Some(ExtraWait::Brief);
        }
        let byte = bytes.next()?;
        out.set(kind, byte);
        if kind == Kind::Data {
            bytes.take(MAX_RUN - 1).for_each(|byte| out.push(byte));
            return Some(ExtraWait::None);
        }
        if opcode::is_function(byte) {
            // If the write fails, the chip may or may not have received this function set instruction. Until
            // the write succeeds, it is unknown whether the basic or extended instruction set is selected.
            self.context.lost();
        }
        if self.link.width() == Width::Four && matches!(byte, 0x33 | 0x32) {
            out.set(Kind::Sync, 0x33);
            self.low_nibble = Some(byte);
            return Some(ExtraWait::Brief);
        }
        Some(self.context.extra_wait_after(byte))
    }
}

impl<BUS: Bus<Error: Into<DisplayError>>> Paced<BUS> {
    fn send(&mut self, kind: Kind, format: DataFormat<'_>) -> Result<(), DisplayError> {
        let (mut bytes, mut transfer, mut result) = (bytes_of(format)?, Transfer::EMPTY, Ok(()));
        self.low_nibble = None;
        while let Some(wait) = self.next(kind, &mut bytes, &mut transfer) {
            result = self.link.send(transfer.kind, transfer.bytes(), wait);
            let Ok(()) = result else { break };
            self.context.sent(kind.register(), transfer.first_byte());
        }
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
        let (mut bytes, mut transfer, mut result) = (bytes_of(format)?, Transfer::EMPTY, Ok(()));
        self.low_nibble = None;
        while let Some(wait) = self.next(kind, &mut bytes, &mut transfer) {
            let sent = self.link.send_async(transfer.kind, transfer.bytes(), wait);
            result = sent.await;
            let Ok(()) = result else { break };
            self.context.sent(kind.register(), transfer.first_byte());
        }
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

/// `DisplayError` cannot carry a cause, so the conversion keeps only which pin or bus failed.
impl<B, P> From<Error<B, P>> for DisplayError {
    fn from(error: Error<B, P>) -> Self {
        match error {
            Error::Pin(pin) if pin.signal == Signal::Cs => Self::CSError,
            Error::Pin(pin) if pin.signal == Signal::Rs => Self::DCError,
            Error::Pin(pin) if pin.signal == Signal::Rst => Self::RSError,
            _ => Self::BusWriteError,
        }
    }
}

/// Returns the bytes of any `DataFormat`. Stops at an iterator's first `None`, even if the iterator
/// would yield more items afterwards.
fn bytes_of(mut format: DataFormat<'_>) -> Result<impl Iterator<Item = u8>, DisplayError> {
    use DataFormat::*;
    let length = match format {
        U8(_) | U8Iter(_) => 1,
        U16(_) | U16BE(_) | U16LE(_) | U16BEIter(_) | U16LEIter(_) => 2,
        _ => return Err(DisplayError::DataFormatNotImplemented),
    };
    let items = (0..usize::MAX).map_while(move |index| match &mut format {
        U8(bytes) => bytes.get(index).map(|&byte| [byte, 0]),
        U8Iter(bytes) => bytes.next().map(|byte| [byte, 0]),
        U16(words) => words.get(index).map(|word| word.to_ne_bytes()),
        U16BE(words) => words.get(index).map(|word| word.to_be_bytes()),
        U16LE(words) => words.get(index).map(|word| word.to_le_bytes()),
        U16BEIter(words) => words.next().map(u16::to_be_bytes),
        U16LEIter(words) => words.next().map(u16::to_le_bytes),
        _ => None,
    });
    Ok(items
        .fuse()
        .flat_map(move |item| item.into_iter().take(length)))
}
