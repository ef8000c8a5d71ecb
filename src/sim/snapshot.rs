//! Comparing the glass with what a test expects.

use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{env, format, fs, io, panic, vec};

use embedded_graphics_core::geometry::{Dimensions, OriginDimensions, Point, Size};
use embedded_graphics_core::primitives::PointsIter;

use super::Glass;

const UPDATE: &str = "ST7920_UPDATE_SNAPSHOTS";

impl Glass {
    /// Asserts that this glass equals `expected`.
    ///
    /// # Panics
    ///
    /// Panics if they differ. The message has the number of wrong pixels, their bounding box, and a
    /// picture that marks them.
    #[track_caller]
    pub fn assert_matches(&self, expected: &Self) {
        if let Some(difference) = self.difference(expected) {
            panic!("{difference}");
        }
    }

    /// Asserts that this glass matches the PNG at `path`, in which dark pixels stand for lit ones.
    /// With `ST7920_UPDATE_SNAPSHOTS=1` in the environment, a missing or different file does not
    /// cause a panic: this glass is saved to `path` instead.
    ///
    /// Under `cargo test`, a relative path starts at the package's folder.
    ///
    /// # Panics
    ///
    /// Panics like [`assert_matches`](Self::assert_matches), and also if the file cannot be read or
    /// written.
    #[track_caller]
    pub fn assert_snapshot(&self, path: impl AsRef<Path>) {
        let name = path.as_ref().display();
        let path = path.as_ref();
        let problem = match read(path, self.size()) {
            Ok(expected) => self.difference(&expected),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Some("there is no such file".into())
            }
            Err(error) => Some(error.to_string()),
        };
        let Some(problem) = problem else { return };
        if env::var_os(UPDATE)
            .is_none_or(|value| value != "1" && !value.eq_ignore_ascii_case("true"))
        {
            panic!(
                "snapshot {name}: {problem}\nIf the glass is right, run again with {UPDATE}=1 to store it."
            );
        }
        if let Err(error) = self.write_snapshot(path) {
            panic!("snapshot {name} cannot be written: {error}");
        }
    }

    fn difference(&self, expected: &Self) -> Option<String> {
        if self.size() != expected.size() {
            return Some(wrong_size(self.size(), expected.size()));
        }
        let is_wrong = |x, y| self.is_lit(x, y) != expected.is_lit(x, y);
        let points = self.bounding_box().points();
        let wrong: Vec<Point> = points
            .filter(|at| is_wrong(at.x as u32, at.y as u32))
            .collect();
        let from = wrong.iter().copied().reduce(Point::component_min)?;
        let to = wrong.iter().copied().reduce(Point::component_max)?;

        let mut text = format!(
            "wrong pixels: {}, within x {}..={} and y {}..={} (+ should be off, - should be on, ± both)\n",
            wrong.len(),
            from.x,
            to.x,
            from.y,
            to.y,
        );
        let mark = |x, y| {
            let has = |lit| {
                [y, y + 1]
                    .into_iter()
                    .any(|y| is_wrong(x, y) && self.is_lit(x, y) == lit)
            };
            match (has(true), has(false)) {
                (true, true) => Some('±'),
                (true, false) => Some('+'),
                (false, true) => Some('-'),
                (false, false) => None,
            }
        };
        self.write_art(&mut text, mark).ok()?;
        Some(text)
    }

    fn write_snapshot(&self, path: &Path) -> io::Result<()> {
        let shade = |at: Point| {
            if self.is_lit(at.x as u32, at.y as u32) {
                0
            } else {
                u8::MAX
            }
        };
        let shades: Vec<u8> = self.bounding_box().points().map(shade).collect();
        super::photo::write_png(path, self.size(), &shades, |encoder| {
            encoder.set_color(png::ColorType::Grayscale)
        })
    }
}

fn wrong_size(glass: Size, expected: Size) -> String {
    format!(
        "the glass is {}x{}, but {}x{} is expected",
        glass.width, glass.height, expected.width, expected.height
    )
}

/// Reads a PNG of any colour type and bit depth, because image editors and optimisers change those.
fn read(path: &Path, size: Size) -> io::Result<Glass> {
    let mut decoder = png::Decoder::new(io::Cursor::new(fs::read(path)?));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    let stored = Size::new(reader.info().width, reader.info().height);
    if stored != size {
        return Err(io::Error::other(wrong_size(size, stored)));
    }
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let channels = reader.next_frame(&mut samples)?.color_type.samples();

    let mut glass = Glass::of_size(size);
    for (at, pixel) in glass.bounding_box().points().zip(samples.chunks(channels)) {
        // A pixel has one or three colour channels, optionally followed by alpha.
        let (colors, alpha) = pixel.split_at(if channels < 3 { 1 } else { 3 });
        if colors.iter().all(|&color| color < 128) && alpha.iter().all(|&alpha| alpha >= 128) {
            glass.light(at.x as usize, at.y as usize);
        }
    }
    Ok(glass)
}
