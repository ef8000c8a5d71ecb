//! Reads a picture file, and packs it into a bit for each pixel.

use std::borrow::ToOwned;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::image::GetPixel;
use embedded_graphics_core::pixelcolor::BinaryColor;
use image::{ImageError, ImageReader, Rgba, RgbaImage};

use super::error::{AssetError, quoted, read};
use super::threshold::find_ink;
use crate::graphics::bitmap::Bitmap;

/// As many as 32 screens have.
const MOST_PIXELS: u64 = 512 * 512;

/// A PNG, BMP, GIF, XBM or netpbm file, and how to make it black and white. A path converts into
/// one.
///
/// What stands out from white is `On`: black, and strong colours such as orange, unless a bright
/// one lies wholly within a dark one. What is transparent is `Off`. A shape that is all white on a
/// transparent background is `On` too.
#[derive(Clone, Debug)]
#[must_use]
pub struct PictureSource {
    path: PathBuf,
    threshold: u8,
    is_negative: bool,
}

impl<P: AsRef<Path>> From<P> for PictureSource {
    fn from(path: P) -> Self {
        Self::file(path)
    }
}

impl PictureSource {
    /// Takes a file. A relative path starts in the folder of `Cargo.toml`.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self {
            path: path.as_ref().to_owned(),
            threshold: 128,
            is_negative: false,
        }
    }

    /// Makes a pixel `On` if its red, green or blue is below `level`, on a white background. The
    /// default is 128. Raise it to keep pale colours.
    pub fn threshold(mut self, level: u8) -> Self {
        self.threshold = level;
        self
    }

    /// Swaps `On` and `Off`, as for white on black.
    pub fn negative(mut self) -> Self {
        self.is_negative = true;
        self
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// Returns the size, and the rows in the layout `Packed`. For this crate's own tests; not part
    /// of the API.
    #[doc(hidden)]
    pub fn convert(&self) -> Result<(Size, Vec<u8>), AssetError> {
        let error = |problem: String| AssetError::new(quoted(&self.path), problem);
        let picture = decode(&read(&self.path)?).map_err(error)?;
        let ink = find_ink(&picture, self.threshold);
        let size = Size::new(picture.width(), picture.height());
        let pack = |pixels: &[bool]| {
            let bits = pixels.iter().enumerate();
            bits.fold(0, |byte, (x, &is_ink)| {
                byte | u8::from(is_ink != self.is_negative) << (7 - x)
            })
        };
        let rows = ink.chunks(size.width as usize);
        let bytes = Vec::from_iter(rows.flat_map(|row| row.chunks(8).map(pack)));
        if bytes.iter().all(|&byte| byte == 0) {
            return Err(error(
                "no pixel would be on: darken the picture, or change its `threshold` or `negative`"
                    .into(),
            ));
        }
        Ok((size, bytes))
    }
}

fn decode(file: &[u8]) -> Result<RgbaImage, String> {
    // Only a format that is text may have been given a byte-order mark.
    let file = match file {
        [0xEF, 0xBB, 0xBF, text @ ..] if !matches!(text, [b'P', b'4'..=b'7', ..]) => text,
        _ => file,
    };
    if file.starts_with(b"P4") {
        // Unlike the `image` crate, this refuses a file whose line ends were changed.
        let bitmap = Bitmap::from_pbm(file).map_err(|error| error.to_string())?;
        let Size { width, height } = bitmap.size();
        check_size((width, height))?;
        let is_black = |x, y| bitmap.pixel(Point::new(x as i32, y as i32)) == Some(BinaryColor::On);
        return Ok(black_and_white(width, height, is_black));
    }
    if file.trim_ascii_start().starts_with(b"#define") || file.starts_with(b"/*") {
        return decode_xbm(&String::from_utf8_lossy(file));
    }
    let explain =
        |error: ImageError| format!("{error}: save it as a PNG, BMP, GIF, XBM or netpbm file");
    let reader = || ImageReader::new(Cursor::new(file)).with_guessed_format();
    let size = reader()
        .map_err(ImageError::from)
        .and_then(ImageReader::into_dimensions);
    check_size(size.map_err(explain)?)?;
    let picture = reader()
        .map_err(ImageError::from)
        .and_then(ImageReader::decode);
    Ok(picture.map_err(explain)?.into_rgba8())
}

fn decode_xbm(text: &str) -> Result<RgbaImage, String> {
    // The decoder takes only the plain form, with no comment before it, blank line or qualifier.
    let is_needed = |word: &&str| *word != "const" && !word.ends_with("PROGMEM");
    let lines = text
        .split(['\r', '\n'])
        .map(|line| Vec::from_iter(line.split_whitespace().filter(is_needed)).join(" "));
    let lines = lines
        .skip_while(|line| !line.starts_with("#define"))
        .filter(|line| !line.is_empty());
    let plain = Vec::from_iter(lines).join("\n");

    let explain = |error| format!("the XBM cannot be read ({error}): export it again");
    let decoder = xbm::Decoder::new(Cursor::new(&plain)).map_err(explain)?;
    let width = decoder.width();
    let height = decoder.height();
    check_size((width, height))?;
    // The decoder panics on surplus bytes.
    let found = plain
        .split_once('{')
        .unwrap_or_default()
        .1
        .matches("0x")
        .count();
    if found as u32 != width.div_ceil(8) * height {
        return Err(format!(
            "the XBM has {found} bytes, which do not make {width}x{height} pixels: export it again"
        ));
    }
    let mut pixels = vec![0; (width * height) as usize];
    decoder.decode(&mut pixels).map_err(explain)?;
    Ok(black_and_white(width, height, |x, y| {
        pixels[(y * width + x) as usize] != 0
    }))
}

fn black_and_white(width: u32, height: u32, is_black: impl Fn(u32, u32) -> bool) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        Rgba(if is_black(x, y) {
            [0, 0, 0, 255]
        } else {
            [255; 4]
        })
    })
}

fn check_size((width, height): (u32, u32)) -> Result<(), String> {
    match u64::from(width) * u64::from(height) {
        1..=MOST_PIXELS => Ok(()),
        _ => Err(format!(
            "it has {width}x{height} pixels, and may have as many as 512x512: export it at the size that it has on the display"
        )),
    }
}
