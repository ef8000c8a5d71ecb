//! Pictures in each format, and which of their pixels are on.

use std::io::Cursor;

use fastrand::Rng;
use image::{ImageFormat, Rgba, RgbaImage};
use st7920_lcd::build::PictureSource;

use super::{resaved, saved};

const TICK: [&str; 4] = ["....#", "...#.", "#.#..", ".#..."];

/// `#` is black, `o` orange, `p` pale pink, `.` white, and a space is transparent black.
fn encoded(rows: &[&str], format: ImageFormat) -> Vec<u8> {
    let picture = RgbaImage::from_fn(rows[0].len() as u32, rows.len() as u32, |x, y| {
        Rgba(match rows[y as usize].as_bytes()[x as usize] {
            b'#' => [0, 0, 0, 255],
            b'o' => [255, 140, 0, 255],
            b'p' => [255, 200, 200, 255],
            b'.' => [255; 4],
            _ => [0; 4],
        })
    });
    let mut file = Cursor::new(Vec::new());
    picture.write_to(&mut file, format).unwrap();
    file.into_inner()
}

fn rows(source: impl Into<PictureSource>) -> Result<Vec<String>, String> {
    let (size, bytes) = source.into().convert().map_err(|error| error.to_string())?;
    let pixel = |row: &[u8], x: u32| {
        if row[x as usize / 8] << (x % 8) >= 0x80 {
            '#'
        } else {
            '.'
        }
    };
    let rows = bytes.chunks(size.width.div_ceil(8) as usize);
    Ok(rows
        .map(|row| (0..size.width).map(|x| pixel(row, x)).collect())
        .collect())
}

#[test]
fn each_format_is_known_by_its_content() {
    for format in [
        ImageFormat::Png,
        ImageFormat::Bmp,
        ImageFormat::Gif,
        ImageFormat::Pnm,
    ] {
        assert_eq!(
            rows(saved("tick.wrong", encoded(&TICK, format))).unwrap(),
            TICK,
            "{format:?}"
        );
    }
    assert_eq!(
        rows(saved("tick.wrong", b"P4\n5 4\n\x08\x10\xA0\x40\0")).unwrap(),
        TICK
    );
}

#[test]
fn text_formats_may_be_saved_in_any_usual_way() {
    let xbm = "#define t_width 5\n#define t_height 4\nstatic unsigned char t_bits[] = {\n 0x10, 0x08,\n 0x05, 0x02 };\n";
    let for_arduino = "/* A tick */\n\n".to_owned()
        + &xbm
            .replace("unsigned", "const unsigned")
            .replace(" = ", " U8X8_PROGMEM = ");
    for text in [
        xbm,
        &for_arduino,
        "P1\n# A tick\n5 4\n0 0 0 0 1\n00010\n10100 01000\n",
    ] {
        for file in resaved(text) {
            assert_eq!(
                rows(saved("tick.txt", &file)),
                Ok(TICK.map(String::from).to_vec()),
                "{file:?}"
            );
        }
    }
}

#[test]
fn what_stands_out_from_white_or_from_nothing_is_on() {
    for (drawn, shown) in [
        ("##..oo.pp.", "##..##...."),
        ("  ...  .  ", "..###..#.."),
        (" #.# .. o ", ".#.#.##.#."),
        (" ..#.. ", "...#..."),
    ] {
        let path = saved("colours.png", encoded(&[drawn, drawn], ImageFormat::Png));
        assert_eq!(rows(path).unwrap(), [shown, shown]);
    }
    let source = PictureSource::file(saved("pale.png", encoded(&["#p."], ImageFormat::Png)));
    assert_eq!(rows(source.clone().threshold(220)).unwrap(), ["##."]);
    assert_eq!(source.negative().convert().unwrap().1, [0b0110_0000]);
}

#[test]
fn a_bright_colour_within_a_dark_one_is_cut_out() {
    let badge = [".####.###.", ".#oo#.#oo.", ".####.###."];
    let path = saved("badge.png", encoded(&badge, ImageFormat::Png));
    assert_eq!(
        rows(path).unwrap(),
        [".####.###.", ".#..#.###.", ".####.###."]
    );
}

#[test]
fn an_error_names_the_file_the_cause_and_the_cure() {
    let png = |rows: &[&str]| encoded(rows, ImageFormat::Png);
    for (file, words) in [
        (png(&["pp.."]), "no pixel would be on"),
        (png(&["  "]), "`threshold` or `negative`"),
        (png(&["#".repeat(1_000).as_str(); 300]), "1000x300 pixels"),
        (
            b"P5 4000000000 4000000000 255 ".to_vec(),
            "4000000000x4000000000 pixels",
        ),
        (png(&TICK)[..50].to_vec(), "save it as a PNG"),
        (b"<svg/>".to_vec(), "save it as a PNG"),
        (b"\xFF\xD8\xFF\xE0 a JPEG".to_vec(), "save it as a PNG"),
        (b"P4\r\n8 2\r\n\xFF\r\n".to_vec(), "line ends"),
        (b"#define t_width 5\n".to_vec(), "XBM cannot be read"),
    ] {
        let message = rows(saved("bad.png", file)).unwrap_err();
        assert!(
            message.contains("bad.png: ") && message.contains(words),
            "{message}"
        );
    }
}

#[test]
fn no_damaged_xbm_panics() {
    let whole = "#define t_width 9\n#define t_height 2\nstatic char t_bits[] = {\n0x10, 0x01, 0x05, 0x00 };";
    let mut rng = Rng::with_seed(1);
    let mut taken = 0;
    for _ in 0..1_000 {
        let mut file = whole.to_owned();
        let at = rng.usize(..whole.len());
        file.replace_range(
            at..=at,
            rng.choice(["", "0", "1", "99", ",", "\n", "0x11, 0x11,"])
                .unwrap(),
        );
        taken += usize::from(rows(saved("damaged.xbm", file)).is_ok());
    }
    assert!((20..500).contains(&taken), "{taken}");
}
