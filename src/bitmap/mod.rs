//! 1-bit pictures in any common layout.

mod drawable;
mod layout;
mod pbm;
mod picture;
mod pixels;
mod region;
mod source;
mod stencil;

pub use layout::BitmapLayout;
pub use pbm::PbmError;
pub use picture::Bitmap;
pub use source::ByteSource;
pub use stencil::Stencil;
