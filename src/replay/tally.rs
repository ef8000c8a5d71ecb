//! Counts the bytes and the violations of a replay, by kind.

use std::prelude::rust_2024::*;

use super::findings::{Cause, Finding};
use super::start::{G, RE};
use crate::chip::Register;
use crate::sim::{Event, Violation};

/// The kind of byte that the chip lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    FunctionSet,
    Address,
    OtherInstruction,
    Data,
}

#[derive(Default)]
pub struct Tally {
    pub findings: Vec<Finding>,
    pub bytes: usize,
    /// The first lost byte of each kind, and how many of that kind there were.
    pub losses: Vec<(Loss, Event, usize)>,
    /// The last instruction that turns the display on or off.
    pub last_display_control: Option<Event>,
    /// Whether the last extended function set that the chip accepted had the G bit (graphics on)
    /// set.
    pub asked_for_graphics: bool,
}

impl Tally {
    pub fn count_byte(&mut self, event: Event) {
        self.bytes += 1;
        let kind = match (event.register, event.byte) {
            (Register::Data, _) => Loss::Data,
            (_, 0x20..=0x3F) => Loss::FunctionSet,
            (_, 0x40..) => Loss::Address,
            _ => Loss::OtherInstruction,
        };
        if kind == Loss::OtherInstruction && matches!(event.byte, 0x08..=0x0F) {
            self.last_display_control = Some(event);
        }
        if kind == Loss::FunctionSet && event.byte & RE != 0 && !event.was_lost {
            self.asked_for_graphics = event.byte & G != 0;
        }
        match self.losses.iter_mut().find(|loss| loss.0 == kind) {
            _ if !event.was_lost => {}
            Some((.., count)) => *count += 1,
            None => self.losses.push((kind, event, 1)),
        }
    }

    pub fn count_violation(&mut self, violation: Violation) {
        let cause = Cause::Broke(violation.kind);
        match self
            .findings
            .iter_mut()
            .find(|finding| finding.cause == cause)
        {
            Some(finding) => finding.count += 1,
            None => self.findings.push(Finding {
                cause,
                count: 1,
                first_time: violation.time,
                explanation: violation.explanation,
            }),
        }
    }

    /// Removes the finding with this cause, and returns whether there was one.
    pub fn remove_finding(&mut self, cause: Cause) -> bool {
        let count = self.findings.len();
        self.findings.retain(|finding| finding.cause != cause);
        self.findings.len() < count
    }
}
