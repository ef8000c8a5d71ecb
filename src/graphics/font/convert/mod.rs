//! Converts font files, for [`font!`](crate::font!) at compile time and for a build script. No
//! firmware links this code, and its public items are not part of the API.
//!
//! A [`FontFile`] lists its glyphs, a `Selection` keeps the chosen ones, and an [`Outline`] writes
//! them.

mod bdf;
mod choice;
mod encoding;
mod file;
mod glyph;
mod problem;
mod selection;
mod u8g2;
mod write;

pub use choice::{Choice, Chosen};
pub use file::FontFile;
pub use glyph::FileGlyph;
pub use problem::{Problem, message_bytes};
pub(crate) use selection::Selection;
pub use selection::slot_count;
pub use write::Outline;

/// Converts a u8g2 font or a BDF file to the bytes of a [`Font`](crate::Font), at compile time. For
/// more than a few hundred characters, or for an AVR, use a build script:
/// [`guide::fonts`](crate::guide::fonts) shows how.
///
/// The first argument is the file, as a constant `&[u8]`. Alone, it gives the whole font. Each
/// further argument chooses characters: a range takes what the file has, and a string or a single
/// character must be in it. Line breaks in a string are ignored.
///
/// ```
/// use st7920_lcd::{Font, font};
/// use u8g2_fonts::{Font as _, fonts};
///
/// const DIGITS: Font<&[u8]> = Font::new(&font!(fonts::u8g2_font_logisoso28_tn::DATA));
/// const SOURCE: &[u8] = fonts::u8g2_font_wqy12_t_gb2312::DATA; // or include_bytes!("a.bdf")
/// const CHINESE: Font<&[u8]> = Font::new(&font!(SOURCE, ' '..='~', "温度"));
/// ```
///
/// The result is a `[u8; N]`. **Its format is not stable**, so let each build make it.
///
/// The build stops with a message if the file lacks characters, has grey levels, or has an encoding
/// in which a chosen character may have another code than in Unicode:
///
/// ```compile_fail,E0080
/// # use u8g2_fonts::{Font as _, fonts::u8g2_font_6x10_tr};
/// st7920_lcd::font!(u8g2_font_6x10_tr::DATA, "21°C"); // the font has no '°' (U+00B0)
/// ```
#[macro_export]
macro_rules! font {
    ($file:expr $(,)?) => {
        $crate::font!($file, '\0'..=::core::primitive::char::MAX)
    };
    ($file:expr, $($characters:expr),+ $(,)?) => {{
        const ST7920_FILE: &[u8] = $file;
        const ST7920_CHOSEN: &[$crate::__font::Chosen<'_>] =
            &[$($crate::__font::Choice($characters).chosen()),+];
        // No glyph takes less than two bytes.
        const ST7920_SLOTS: usize = $crate::__font::slot_count(ST7920_CHOSEN, ST7920_FILE.len() / 2);
        const ST7920_MESSAGE: usize = $crate::__font::message_bytes($crate::__font::slot_count(ST7920_CHOSEN, 0));
        #[allow(long_running_const_eval)]
        const ST7920_PLAN: &$crate::__font::Plan<'_, ST7920_SLOTS> =
            &$crate::__font::Plan::new::<ST7920_MESSAGE>(ST7920_FILE, ST7920_CHOSEN);
        #[allow(long_running_const_eval)]
        const ST7920_PADDED: (usize, [u8; ST7920_PLAN.outline.capacity]) = ST7920_PLAN.write();
        const ST7920_BYTES: [u8; ST7920_PADDED.0] = *ST7920_PADDED.1.first_chunk().unwrap();
        ST7920_BYTES
    }};
}

/// The glyphs that `font!` has selected. Its functions panic, which stops the build.
pub struct Plan<'a, const SLOTS: usize> {
    file: FontFile<'a>,
    slots: [FileGlyph; SLOTS],
    count: usize,
    pub outline: Outline,
}

impl<'a, const SLOTS: usize> Plan<'a, SLOTS> {
    #[track_caller]
    pub const fn new<const MESSAGE: usize>(bytes: &'a [u8], chosen: &[Chosen<'_>]) -> Self {
        let mut slots = [FileGlyph::MISSING; SLOTS];
        let file = or_stop::<_, MESSAGE>(FontFile::open(bytes));
        let (count, outline) = or_stop::<_, MESSAGE>(select(file, chosen, &mut slots));
        Self {
            file,
            slots,
            count,
            outline,
        }
    }

    /// Returns the font's length, and its bytes with padding.
    #[track_caller]
    pub const fn write<const CAPACITY: usize>(&self) -> (usize, [u8; CAPACITY]) {
        let mut bytes = [0; CAPACITY];
        let glyphs = self.slots.split_at(self.count).0;
        let written = self.outline.write(&[self.file], glyphs, &mut bytes);
        (or_stop::<_, { message_bytes(0) }>(written), bytes)
    }
}

#[track_caller]
const fn or_stop<T: Copy, const MESSAGE: usize>(result: Result<T, Problem<'_>>) -> T {
    match result {
        Ok(value) => value,
        Err(problem) => panic!("{}", problem.message(&mut [0; MESSAGE])),
    }
}

/// Puts the chosen glyphs first in `slots`, and returns their number and outline. It takes each
/// code as Unicode, and so refuses a file for which that may be wrong.
const fn select<'a>(
    mut file: FontFile<'a>,
    chosen: &'a [Chosen<'a>],
    slots: &'a mut [FileGlyph],
) -> Result<(usize, Outline), Problem<'a>> {
    let encoding = file.encoding();
    let mut selection = Selection::new(chosen, slots);
    if !(encoding.is_unicode() || (encoding.keeps_ascii() && selection.is_all_ascii())) {
        return Err(Problem::NotUnicode(encoding));
    }
    if file.has_grey_levels() {
        return Err(Problem::GreyLevels);
    }
    while !selection.is_complete() {
        match file.next_glyph() {
            Ok(Some((code, position))) => selection.offer(FileGlyph::at(code, 0, position)),
            Ok(None) => break,
            Err(problem) => return Err(problem),
        }
    }
    match selection.finish() {
        Ok(glyphs) => match Outline::of(&[file], glyphs) {
            Ok(outline) => Ok((glyphs.len(), outline)),
            Err(problem) => Err(problem),
        },
        Err(problem) => Err(problem),
    }
}
