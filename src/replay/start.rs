//! Infers the chip's initial state for a capture that starts while the firmware is already running.
//!
//! The mode bits have their datasheet names: RE (extended instruction set), G (graphics on) and SR
//! (scroll select).

use std::prelude::rust_2024::*;

use super::names::DATA;
use super::options::InstructionSet;
use super::samples::Sample;
use crate::Signal::{E, Rs};
use crate::chip::Register::{self, Instruction};
use crate::chip::Width;
use crate::sim::Start;

/// How a capture of a 4-bit bus begins.
pub struct NibbleStart {
    /// The bus width that the chip is initially set to.
    pub width: Width,
    /// The index of the sample at which the first complete byte begins.
    pub first_sample: usize,
}

pub fn of_nibbles(samples: &[Sample]) -> NibbleStart {
    let falls = |&index: &usize| samples[index - 1].is_high(E) && !samples[index].is_high(E);
    let pulses: Vec<usize> = (1..samples.len()).filter(falls).take(1_000).collect();
    let is_data = |pulse: usize| samples[pulse - 1].is_high(Rs);

    // The initialisation sequence repeats the nibble 0x3. Floating lines may cause one or two
    // pulses of E before it.
    let is_3 = |&pulse: &usize| {
        !is_data(pulse)
            && DATA[4..]
                .iter()
                .map(|&line| samples[pulse - 1].is_high(line))
                .eq([true, true, false, false])
    };
    if pulses.windows(2).take(3).any(|pair| pair.iter().all(is_3)) {
        return NibbleStart {
            width: Width::Eight,
            first_sample: 0,
        };
    }
    // Find a byte boundary. RS changes only between bytes. If RS never changes, assume that the
    // longer of the first two pauses is between bytes.
    let is_mid_byte = match (
        pulses
            .windows(2)
            .position(|pair| is_data(pair[0]) != is_data(pair[1])),
        &pulses[..],
    ) {
        (Some(last_before), _) => last_before % 2 == 0,
        (None, &[a, b, c, ..]) => {
            samples[b].time - samples[a].time > samples[c].time - samples[b].time
        }
        (None, _) => false,
    };
    NibbleStart {
        width: Width::Four,
        first_sample: if is_mid_byte { pulses[0] } else { 0 },
    }
}

/// The masks of RE and G in a function set instruction.
pub const RE: u8 = 0x04;
pub const G: u8 = 0x02;

type Byte = (Register, u8);

fn is_function_set(byte: &Byte) -> bool {
    matches!(byte, (Instruction, 0x20..=0x3F))
}

/// Guesses the instruction set in which the data before the first function set was sent. Returns
/// `None` if none of that data follows an address.
///
/// Graphics data follows two addresses, Y and X. Text can also follow two addresses, if the first
/// one only restored the cursor. So data after two addresses counts as graphics only if it is not
/// printable text, or if its address is one row below the previous pair of addresses.
pub fn guess_set(bytes: &[Byte]) -> Option<InstructionSet> {
    let before_function_set = bytes.split(is_function_set).next()?;
    let runs = Vec::from_iter(before_function_set.chunk_by(|a, b| a.0 == b.0));
    let mut graphics_lead = None::<i32>;
    let mut last_address = None;
    for (index, pair) in runs.windows(2).enumerate() {
        let is_text = |&(_, byte): &Byte| matches!(byte, 0x20..=0x7E | 0xA1..=0xFE);
        let is_graphics = match *pair[0] {
            [.., (Instruction, y @ 0x80..0xC0), (_, x @ 0x80..0x90)] => {
                last_address.replace((y, x)) == Some((y - 1, x)) || !pair[1].iter().all(is_text)
            }
            // The capture may have begun between Y and X.
            [(Instruction, 0x80..0x90)] if index == 0 && !pair[1].iter().all(is_text) => true,
            [.., (Instruction, 0x80..)] => false,
            _ => continue,
        };
        *graphics_lead.get_or_insert(0) += if is_graphics { 1 } else { -1 };
    }
    graphics_lead.map(|graphics_lead| match graphics_lead {
        1.. => InstructionSet::Extended,
        _ => InstructionSet::Basic,
    })
}

/// Returns the initial state that best explains `bytes`, given the instruction set in which they
/// start.
pub fn initial_state(bytes: &[Byte], width: Width, set: InstructionSet) -> Start {
    let is_extended = set == InstructionSet::Extended;
    let mut function_sets = bytes.iter().copied().filter(is_function_set);

    // Find the function set that shows whether G was set at the start. If a display control
    // instruction comes before any data, the capture begins with the initialisation sequence, so
    // use the first function set. Otherwise use the first extended one, because a basic one says
    // nothing about G.
    let mut first_instructions = bytes.iter().take_while(|byte| byte.0 == Instruction);
    let deciding_function_set = if first_instructions.any(|byte| matches!(byte.1, 0x08..=0x0F)) {
        function_sets.next()
    } else {
        function_sets.find(|(_, byte)| byte & RE != 0)
    };

    // Assume SR=1 if the first instruction in the range 0x40 to 0x7F arrives in the extended set.
    // With SR=1, that instruction sets the scroll offset.
    let mut re = is_extended;
    let is_scrolling = bytes.iter().find_map(|&byte| {
        if is_function_set(&byte) {
            re = byte.1 & RE != 0;
        }
        matches!(byte, (Instruction, 0x40..=0x7F)).then_some(re)
    });
    Start::Running {
        width,
        is_extended,
        has_graphics: is_extended || deciding_function_set.is_none_or(|(_, byte)| byte & G != 0),
        is_scrolling: is_scrolling == Some(true),
    }
}
