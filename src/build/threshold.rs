//! Decides which pixels of a picture stand out from its background.

use std::vec;
use std::vec::Vec;

use image::{Rgba, RgbaImage};

/// Returns for each pixel, row by row, whether it is to be `On`.
pub(super) fn find_ink(picture: &RgbaImage, threshold: u8) -> Vec<bool> {
    let mut ink = Vec::from_iter(
        picture
            .pixels()
            .map(|pixel| level_on_white(pixel) < threshold),
    );
    let mut is_unvisited = Vec::from_iter(picture.pixels().map(|&Rgba([.., alpha])| alpha >= 128));
    if is_unvisited.iter().all(|&is_opaque| is_opaque) {
        return ink;
    }
    // On a transparent background, white is a detail within a shape that has dark pixels. A shape
    // that has none would be lost, so it is on as a whole.
    for start in 0..ink.len() {
        let shape = take_shape(&mut is_unvisited, picture.width() as usize, start);
        if !shape.iter().any(|&pixel| ink[pixel]) {
            shape.iter().for_each(|&pixel| ink[pixel] = true);
        }
    }
    ink
}

/// Returns the lowest of red, green and blue, when the pixel lies on white.
fn level_on_white(&Rgba([red, green, blue, alpha]): &Rgba<u8>) -> u8 {
    let darkness = u16::from(255 - red.min(green).min(blue));
    255 - (darkness * u16::from(alpha) / 255) as u8
}

/// Returns the unvisited pixels that are joined to `start` by their sides, and marks them as
/// visited.
fn take_shape(is_unvisited: &mut [bool], width: usize, start: usize) -> Vec<usize> {
    let mut shape = Vec::new();
    let mut next = vec![start];
    while let Some(pixel) = next.pop() {
        if is_unvisited.get_mut(pixel).is_some_and(core::mem::take) {
            shape.push(pixel);
            next.extend([pixel.wrapping_sub(width), pixel + width]);
            next.extend((pixel % width > 0).then(|| pixel - 1));
            next.extend((pixel % width < width - 1).then(|| pixel + 1));
        }
    }
    shape
}
