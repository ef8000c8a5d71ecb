//! Chinese text in the chip's own font, over the 8-bit bus.
#![no_std]
#![no_main]

use core::fmt::Write;

use pico::Board;
use st7920_lcd::bus::Parallel8;
use st7920_lcd::{St7920, charset};

#[rp2040_hal::entry]
fn main() -> ! {
    let Board { pins, timer, .. } = Board::take();
    let rs = pins.gpio10.into_push_pull_output();
    let e = pins.gpio11.into_push_pull_output();
    // Erasing their types lets the pins share an array.
    let data = [
        pins.gpio2.into_push_pull_output().into_dyn_pin(),
        pins.gpio3.into_push_pull_output().into_dyn_pin(),
        pins.gpio4.into_push_pull_output().into_dyn_pin(),
        pins.gpio5.into_push_pull_output().into_dyn_pin(),
        pins.gpio6.into_push_pull_output().into_dyn_pin(),
        pins.gpio7.into_push_pull_output().into_dyn_pin(),
        pins.gpio8.into_push_pull_output().into_dyn_pin(),
        pins.gpio9.into_push_pull_output().into_dyn_pin(),
    ];

    let mut lcd = St7920::new(Parallel8::new(rs, e, data, timer)).with_charset(charset::GB2312);
    let celsius = 21;
    let humidity = 48;
    lcd.print(0, 0, "你好，世界 ♥");
    write!(lcd.writer(0, 2), "温度 {celsius:>3}℃\n湿度 {humidity:>3}%").unwrap();
    lcd.flush().unwrap();

    loop {
        cortex_m::asm::wfi();
    }
}
