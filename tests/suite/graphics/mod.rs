//! Drawing: shapes, bitmaps and pixel fonts.

mod bitmap;
mod canvas;
mod draw_target;
mod font;
mod pattern;
mod pbm;
mod shapes;
mod text_box;
mod xor;
