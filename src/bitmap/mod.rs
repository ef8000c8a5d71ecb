//! 1-bit pictures in any common layout, for any embedded-graphics target.

mod layout;
mod pbm;
mod picture;
mod pixels;
mod probe;
mod stencil;

pub use layout::BitmapLayout;
pub(crate) use layout::{Format, Part};
pub use pbm::PbmError;
pub use picture::Bitmap;
pub(crate) use pixels::Pixels;
pub use stencil::Stencil;
