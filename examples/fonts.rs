//! Small, big and Chinese pixel fonts on one screen: `cargo run --example fonts`.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use st7920_lcd::sim::Simulator;
use st7920_lcd::{Canvas, Font, Ink, St7920, font};
use u8g2_fonts::{Font as _, fonts};

const SMALL: Font<&[u8]> = Font::new(&font!(fonts::u8g2_font_5x7_tf::DATA, ' '..='~', "°"));
const BIG: Font<&[u8]> = Font::new(&font!(fonts::u8g2_font_logisoso28_tn::DATA, '0'..='9', "."));
const CHINESE: Font<&[u8]> = Font::new(&font!(
    fonts::u8g2_font_wqy12_t_gb2312::DATA,
    "水箱温度正在加热"
));

fn screen(canvas: &mut impl Canvas) {
    canvas.draw_text(Point::new(2, 8), &SMALL, Ink::On, "Water tank 2      12:48");
    canvas.invert(&Rectangle::new(Point::zero(), Size::new(128, 10)));

    // Text with the same baseline lines up, whatever its font.
    let value = "64.5";
    let baseline = 44;
    canvas.draw_text(Point::new(2, baseline), &BIG, Ink::On, value);
    canvas.draw_text(
        Point::new(5 + BIG.width(value) as i32, baseline),
        &SMALL,
        Ink::On,
        "°C of 80",
    );
    canvas.draw_text(Point::new(78, 27), &CHINESE, Ink::On, "水箱温度");
    canvas.draw_text(Point::new(2, 60), &CHINESE, Ink::On, "正在加热");
    canvas.draw_text(Point::new(58, 60), &SMALL, Ink::On, "ready in 9 min");
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sim = Simulator::serial();
    let mut lcd = St7920::new(sim.serial_bus(250_000));
    screen(&mut lcd);
    lcd.flush()?;
    sim.assert_clean();
    sim.glass().save_png("target/fonts.png")?;
    println!("{}\nSimulated. Wrote target/fonts.png", sim.glass());
    Ok(())
}
