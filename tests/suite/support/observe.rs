//! Reads from a simulator the bytes that it took, the rules that were broken and the lit pixels.

use std::collections::BTreeSet;

use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use st7920_lcd::St7920;
use st7920_lcd::bus::Register;
use st7920_lcd::sim::{Simulator, ViolationKind};

pub type Byte = (Register, u8);

pub fn instructions(bytes: &[u8]) -> Vec<Byte> {
    bytes
        .iter()
        .map(|&byte| (Register::Instruction, byte))
        .collect()
}

pub fn data(bytes: &[u8]) -> Vec<Byte> {
    bytes.iter().map(|&byte| (Register::Data, byte)).collect()
}

pub fn traffic(sim: &Simulator) -> Vec<Byte> {
    sim.take_log()
        .iter()
        .map(|event| (event.register, event.byte))
        .collect()
}

/// Takes the violations, and returns their distinct kinds in order of first appearance.
pub fn violation_kinds(sim: &Simulator) -> Vec<ViolationKind> {
    let mut kinds = Vec::new();
    for violation in sim.take_violations() {
        if !kinds.contains(&violation.kind) {
            kinds.push(violation.kind);
        }
    }
    kinds
}

pub fn lit_pixels(sim: &Simulator) -> Vec<(i32, i32)> {
    lit_points(&sim.glass()).collect()
}

/// Returns the pixels that are on in a frame.
pub fn lit(lcd: &St7920<()>) -> BTreeSet<(i32, i32)> {
    lit_points(lcd).collect()
}

fn lit_points(
    picture: &(impl GetPixel<Color = BinaryColor> + Dimensions),
) -> impl Iterator<Item = (i32, i32)> {
    let points = picture.bounding_box().points();
    let lit = points.filter(|&point| picture.pixel(point) == Some(BinaryColor::On));
    lit.map(|point| (point.x, point.y))
}
