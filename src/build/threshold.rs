//! Decides which pixels of a picture stand out from its background.

use std::vec;
use std::vec::Vec;

use image::{Pixel, Rgba, RgbaImage};

/// Returns for each pixel, row by row, whether it is to be `On`.
pub(super) fn find_ink(picture: &RgbaImage, threshold: u8) -> Vec<bool> {
    let mut ink = Vec::from_iter(
        picture
            .pixels()
            .map(|pixel| level_on_white(pixel) < threshold),
    );
    cut_out_bright_details(picture, threshold, &mut ink);
    add_white_shapes(picture, &mut ink);
    ink
}

/// A bright colour that lies wholly within a dark one, as lettering does on a badge, must not merge
/// with it.
fn cut_out_bright_details(picture: &RgbaImage, threshold: u8, ink: &mut [bool]) {
    let is_bright = picture
        .pixels()
        .map(|pixel| pixel.to_luma()[0] >= threshold || level_on_white(pixel) >= threshold);
    let width = picture.width() as usize;
    let inner_rows = width..ink.len() - width;
    let is_enclosed =
        |pixel: &usize| inner_rows.contains(pixel) && (1..width - 1).contains(&(pixel % width));
    for shape in shapes(is_bright.collect(), width) {
        if shape.iter().all(|&pixel| ink[pixel] && is_enclosed(&pixel)) {
            shape.iter().for_each(|&pixel| ink[pixel] = false);
        }
    }
}

/// On a transparent background, white is a detail within a shape that has ink. A shape that has
/// none would be lost, so it is on as a whole.
fn add_white_shapes(picture: &RgbaImage, ink: &mut [bool]) {
    let is_opaque = Vec::from_iter(picture.pixels().map(|&Rgba([.., alpha])| alpha >= 128));
    if !is_opaque.contains(&false) {
        return;
    }
    for shape in shapes(is_opaque, picture.width() as usize) {
        if !shape.iter().any(|&pixel| ink[pixel]) {
            shape.iter().for_each(|&pixel| ink[pixel] = true);
        }
    }
}

/// Returns each group of marked pixels that are joined by their sides.
fn shapes(mut is_marked: Vec<bool>, width: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..is_marked.len()).map(move |start| take_shape(&mut is_marked, width, start))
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
