//! Keeps bytes in program memory. An AVR copies every other constant into its RAM.

/// Puts an array in program memory, and returns a closure that reads it: for `Font::from_fn` or
/// `Bitmap::from_fn`.
#[macro_export]
macro_rules! in_flash {
    ($array:expr) => {{
        #[unsafe(link_section = ".progmem.data")]
        static BYTES: [u8; $array.len()] = $array;
        // SAFETY: the address is in program memory, and any byte of that can be read.
        |index| unsafe {
            $crate::flash::read_byte((&raw const BYTES).cast::<u8>().wrapping_add(index))
        }
    }};
}

pub use avr_progmem::raw::read_byte;
