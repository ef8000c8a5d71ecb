//! 1-bit pictures in any common layout.

mod drawable;
mod pbm;
mod picture;
mod region;
mod source;

pub use pbm::PbmError;
pub use picture::{Bitmap, BitmapLayout};
pub use source::{ByteSource, ReadBytes};
