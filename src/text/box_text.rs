//! The text of a box. It arrives in pieces, so it needs no buffer, and a plain string needs no
//! formatting code.

use core::fmt;

/// What [`draw_text_in`](crate::Canvas::draw_text_in) and [`print_in`](crate::St7920::print_in)
/// show: a `&str`, `format_args!`, a number, or [`text_fn`].
///
/// A box may ask for its text several times, and it must be the same each time.
#[diagnostic::on_unimplemented(
    note = "pass a `&str` (a string's `as_str()`), `format_args!(\"{{value}}\")`, or on an AVR `text_fn(|out| uwrite!(out, ..))`"
)]
pub trait BoxText {
    /// Writes the whole text.
    fn write_to(&self, out: &mut TextSink<'_>);
}

/// Returns the text that `write` writes. With the feature `ufmt`, this fills a box by `uwrite!`,
/// and links no `core::fmt`. The closure's result is ignored.
///
/// ```
/// use st7920_lcd::{Align, Cells, text_fn};
/// use ufmt::uwrite;
/// # let mut lcd = st7920_lcd::St7920::new(());
///
/// let rpm = text_fn(|out| uwrite!(out, "{} rpm", 1450));
/// assert_eq!(lcd.text_width(&rpm), 8);
/// lcd.print_in(Cells::new(0, 0, 16, 1), Align::Right, rpm);
/// ```
pub fn text_fn<T>(write: impl Fn(&mut TextSink<'_>) -> T) -> impl BoxText {
    TextFn(write)
}

struct TextFn<F>(F);

impl<T, F: Fn(&mut TextSink<'_>) -> T> BoxText for TextFn<F> {
    fn write_to(&self, out: &mut TextSink<'_>) {
        (self.0)(out);
    }
}

impl BoxText for str {
    fn write_to(&self, out: &mut TextSink<'_>) {
        out.0.take(self);
    }
}

impl BoxText for char {
    fn write_to(&self, out: &mut TextSink<'_>) {
        out.0.take(self.encode_utf8(&mut [0; 4]));
    }
}

impl<T: BoxText + ?Sized> BoxText for &T {
    fn write_to(&self, out: &mut TextSink<'_>) {
        (**self).write_to(out);
    }
}

/// If the formatting fails, the text ends there.
impl BoxText for fmt::Arguments<'_> {
    fn write_to(&self, out: &mut TextSink<'_>) {
        let _ = fmt::write(out, *self);
    }
}

macro_rules! numbers {
    ($($number:ty)+) => {$(
        /// Not on an AVR, where `core::fmt` can print garbage.
        #[cfg(not(target_arch = "avr"))]
        impl BoxText for $number {
            fn write_to(&self, out: &mut TextSink<'_>) {
                format_args!("{self}").write_to(out);
            }
        }
    )+};
}

numbers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize f32 f64);

/// Takes the pieces of a text in order. Unlike that of `fmt::Write`, its vtable links no
/// formatting.
pub(crate) trait TakePiece {
    fn take(&mut self, piece: &str);
}

/// The target for `write!` or `uwrite!` in a [`BoxText`]. It never fails.
pub struct TextSink<'a>(pub(crate) &'a mut dyn TakePiece);

impl fmt::Debug for TextSink<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextSink").finish_non_exhaustive()
    }
}

/// Makes a type a target for `write!` and `uwrite!` that never fails, from a function that takes it
/// and a `&str`.
macro_rules! write_target {
    ([$($generics:tt)*] $target:ty, $write:expr) => {
        impl<$($generics)*> core::fmt::Write for $target {
            fn write_str(&mut self, text: &str) -> core::fmt::Result {
                $write(self, text);
                Ok(())
            }
        }

        #[cfg(feature = "ufmt")]
        impl<$($generics)*> ufmt_write::uWrite for $target {
            type Error = core::convert::Infallible;

            fn write_str(&mut self, text: &str) -> Result<(), Self::Error> {
                $write(self, text);
                Ok(())
            }
        }
    };
}

pub(crate) use write_target;

write_target!([] TextSink<'_>, |out: &mut Self, text: &str| text.write_to(out));
