//! Converts the assets that only the scenes use.

use st7920_lcd::build::{Assets, FontSource};
use u8g2_fonts::Font as _;
use u8g2_fonts::fonts::u8g2_font_wqy12_t_gb2312;

fn main() {
    let chinese = FontSource::bytes(u8g2_font_wqy12_t_gb2312::DATA);
    Assets::new()
        .font("CHINESE", chinese.keep(include_str!("chinese.txt")))
        .picture("TALL", "tall.png")
        .write()
        .unwrap();
}
