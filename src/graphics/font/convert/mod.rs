//! Converts a font file at compile time. Only [`font!`](crate::font!) calls this code, so no
//! firmware links it, and its public items are not part of the API.

mod bdf;
mod choice;
mod glyph;
mod problem;
mod u8g2;
mod write;

pub use choice::{Choice, Chosen, count};
pub use glyph::FileGlyph;
pub use problem::Problem;
pub use write::Outline;

/// Converts a u8g2 font or a BDF file to the bytes of a [`Font`](crate::Font), at compile time.
///
/// The first argument is the font file, as a constant `&[u8]`. Each further argument selects
/// characters to include, and is a range, a string or a single character. The selections may
/// overlap, and may come in any order.
///
/// ```
/// use st7920_lcd::{Font, font};
/// use u8g2_fonts::{Font as _, fonts::u8g2_font_wqy12_t_gb2312};
///
/// const SOURCE: &[u8] = u8g2_font_wqy12_t_gb2312::DATA; // or include_bytes!("6x10.bdf")
/// const CHINESE: Font<&[u8]> = Font::new(&font!(SOURCE, ' '..='~', "温度", "湿度"));
/// ```
///
/// The result is a `[u8; N]`. **Its format is not stable**: it may change with any release, so
/// generate the bytes in each build instead of storing them. [`guide::fonts`](crate::guide::fonts)
/// says where fonts come from.
///
/// If the file has another format, or lacks a selected character, the build stops with a message
/// that names the cause:
///
/// ```compile_fail,E0080
/// # use u8g2_fonts::{Font as _, fonts::u8g2_font_6x10_tr};
/// st7920_lcd::font!(u8g2_font_6x10_tr::DATA, "21°C"); // the font has no '°' (U+00B0)
/// ```
#[macro_export]
macro_rules! font {
    ($file:expr, $($characters:expr),+ $(,)?) => {{
        const ST7920_FILE: &[u8] = $file;
        const ST7920_CHOSEN: &[$crate::__font::Chosen<'_>] =
            &[$($crate::__font::Choice($characters).chosen()),+];
        #[allow(long_running_const_eval)]
        const ST7920_GLYPHS: &[$crate::__font::FileGlyph] = &{
            let mut glyphs = [$crate::__font::FileGlyph::MISSING; $crate::__font::count(ST7920_CHOSEN)];
            if let ::core::result::Result::Err(problem) =
                $crate::__font::select(ST7920_FILE, ST7920_CHOSEN, &mut glyphs)
            {
                problem.stop_the_build();
            }
            glyphs
        };
        #[allow(long_running_const_eval)]
        const ST7920_OUTLINE: $crate::__font::Outline = match $crate::__font::Outline::of(ST7920_GLYPHS) {
            ::core::result::Result::Ok(outline) => outline,
            ::core::result::Result::Err(problem) => problem.stop_the_build(),
        };
        #[allow(long_running_const_eval)]
        const ST7920_PADDED: (usize, [u8; ST7920_OUTLINE.capacity]) = {
            let mut bytes = [0; ST7920_OUTLINE.capacity];
            match ST7920_OUTLINE.write(ST7920_FILE, ST7920_GLYPHS, &mut bytes) {
                ::core::result::Result::Ok(length) => (length, bytes),
                ::core::result::Result::Err(problem) => problem.stop_the_build(),
            }
        };
        const ST7920_BYTES: [u8; ST7920_PADDED.0] = *ST7920_PADDED.1.first_chunk().unwrap();
        ST7920_BYTES
    }};
}

/// Looks up the `chosen` characters in `file`, and fills `glyphs` with their glyphs in ascending
/// order. The length of `glyphs` must be the [`count`] of `chosen`.
pub const fn select(
    file: &[u8],
    chosen: &[Chosen<'_>],
    glyphs: &mut [FileGlyph],
) -> Result<(), Problem> {
    choice::list(chosen, glyphs);
    let searched = if bdf::is_bdf(file) {
        bdf::find(file, glyphs)
    } else {
        u8g2::find(file, glyphs)
    };
    let mut rest = &*glyphs;
    while let ([glyph, after @ ..], Ok(())) = (rest, searched) {
        if !glyph.is_found() {
            return Err(Problem::Lacks(glyph.character));
        }
        rest = after;
    }
    match searched {
        Ok(()) if glyphs.is_empty() => Err(Problem::NothingChosen),
        other => other,
    }
}
