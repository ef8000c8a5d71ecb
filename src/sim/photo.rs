//! Renders the glass as a PNG that looks like a whole display module.

use std::path::Path;
use std::vec::Vec;
use std::{fs, io};

use embedded_graphics_core::geometry::{OriginDimensions, Size};

use super::Glass;

#[derive(Clone, Copy)]
enum Shade {
    Clear,
    Board,
    Gold,
    Bezel,
    Backlight,
    Unlit,
    Lit,
}

/// The colour of each `Shade`.
const PALETTE: [[u8; 3]; 7] = [
    [255, 255, 255],
    [22, 104, 62],
    [214, 178, 94],
    [24, 24, 28],
    [28, 66, 214],
    [24, 56, 190],
    [226, 238, 255],
];

/// The distance between LCD dots in image pixels, including a gap of one pixel.
const PITCH: u32 = 5;
/// Distances in image pixels from the dot area to the outer edges of the backlight, the bezel and
/// the board.
const WINDOW: u32 = 14;
const BEZEL: u32 = 44;
const MARGIN_X: u32 = 62;
const MARGIN_Y: u32 = 88;

impl Glass {
    /// Writes a PNG that shows the glass in a module with a blue backlight. Creates the folder if
    /// needed.
    ///
    /// # Errors
    ///
    /// Returns the error if the file cannot be written.
    pub fn save_png(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let width = self.size().width * PITCH + 2 * MARGIN_X;
        let height = self.size().height * PITCH + 2 * MARGIN_Y;
        let shades: Vec<u8> = (0..width * height)
            .map(|at| self.shade_at(at % width, at / width, width, height) as u8)
            .collect();

        write_png(
            path.as_ref(),
            Size::new(width, height),
            &shades,
            |encoder| {
                encoder.set_color(png::ColorType::Indexed);
                encoder.set_palette(PALETTE.as_flattened());
                encoder.set_trns([0].as_slice());
            },
        )
    }

    fn shade_at(&self, x: u32, y: u32, width: u32, height: u32) -> Shade {
        // Measure from the nearest edges, so that the drawing is symmetric.
        let across = x.min(width - 1 - x);
        let down = y.min(height - 1 - y);
        let outside_dots = MARGIN_X
            .saturating_sub(across)
            .max(MARGIN_Y.saturating_sub(down));
        let ring = |dx: u32, dy: u32, hole: u32, pad: u32| match dx * dx + dy * dy {
            square if square < hole * hole => Some(Shade::Clear),
            square if square < pad * pad => Some(Shade::Gold),
            _ => None,
        };
        if outside_dots == 0 {
            let x = x - MARGIN_X;
            let y = y - MARGIN_Y;
            match self.is_lit(x / PITCH, y / PITCH) {
                _ if x % PITCH == PITCH - 1 || y % PITCH == PITCH - 1 => Shade::Backlight,
                true => Shade::Lit,
                false => Shade::Unlit,
            }
        } else if outside_dots <= WINDOW {
            Shade::Backlight
        } else if outside_dots <= BEZEL {
            Shade::Bezel
        } else {
            let screw = ring(across.abs_diff(22), down.abs_diff(22), 10, 16);
            let pin = (0..20)
                .find_map(|pin| ring(x.abs_diff(110 + 22 * pin), y.abs_diff(height - 20), 4, 8));
            screw.or(pin).unwrap_or(Shade::Board)
        }
    }
}

/// Writes a PNG with one byte per pixel, and creates its folder. `set_colors` sets the colour
/// format.
pub(super) fn write_png(
    path: &Path,
    size: Size,
    pixels: &[u8],
    set_colors: impl FnOnce(&mut png::Encoder<'_, &mut Vec<u8>>),
) -> io::Result<()> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size.width, size.height);
    set_colors(&mut encoder);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels)?;
    writer.finish()?;

    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    fs::write(path, file)
}
