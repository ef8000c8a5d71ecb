//! Reading a `Bitmap` from a PBM file.

use embedded_graphics::prelude::*;
use fastrand::Rng;
use st7920_lcd::sim::Glass;
use st7920_lcd::{Bitmap, BitmapLayout, Panel, PbmError, St7920};

fn decoded(file: &[u8]) -> Result<Glass, PbmError> {
    let mut glass = Glass::blank(Panel::Size128x64);
    let Ok(()) = Bitmap::from_pbm(file)?.draw(&mut glass);
    Ok(glass)
}

#[test]
fn a_pbm_may_have_comments_and_any_whitespace_and_its_rows_may_look_like_those() {
    for rows in [*b"\xFF\x80\x01\x00", *b"\n #\x80", *b"#\n\r\xC0"] {
        let mut expected = Glass::blank(Panel::Size128x64);
        let Ok(()) = Bitmap::new(BitmapLayout::Packed, Size::new(10, 2), &rows).draw(&mut expected);
        for (header, trailer) in [
            ("P4\n10 2\n", ""),
            (
                "P4\n# Created by GIMP version 2.10.34 PNM plug-in\n10 2\n",
                "",
            ),
            ("P4 \t\x0B\x0C 010#width\r2 ", ""),
            ("P4#a\n#b\n10\n\n2#c\n", ""),
            ("P4\r\n10 2\r", ""),
            ("P4\n10 2\n", "\0\0\0"),
            ("P4\n10 2\n", "P4\n1 1\n\0"),
        ] {
            let file = [header.as_bytes(), &rows, trailer.as_bytes()].concat();
            assert_eq!(
                decoded(&file),
                Ok(expected.clone()),
                "{header:?} {rows:?} {trailer:?}"
            );
        }
    }
}

#[test]
fn the_rows_start_right_after_the_header_even_if_they_look_blank_and_bytes_follow() {
    assert_eq!(
        decoded(b"P4\n8 2\n\x20\x42\0"),
        decoded(b"P4\n8 2\n\x20\x42")
    );
    assert_ne!(decoded(b"P4\n8 2\n\x20\x42"), decoded(b"P4\n8 2\n\x42\0"));
}

#[test]
fn any_other_file_gets_an_error_that_names_the_cause_and_the_cure() {
    for (file, error, words) in [
        (&b"\x89PNG\r\n"[..], PbmError::Png, "::build"),
        (b"P1\n1 1\n1", PbmError::PlainPbm, "::build"),
        (b"P5\n1 1\n255\n\0", PbmError::OtherNetpbm, "::build"),
        (b"#define logo_width 8", PbmError::NotPbm, "Bitmap::new"),
        (b"P4\n8x1\n\0", PbmError::BadHeader, "width and a height"),
        (b"P4\n8 -1\n\0", PbmError::BadHeader, "width and a height"),
        (b"P4\n0 1\n", PbmError::BadSize, "1 to 65,535"),
        (
            b"P4\n8 99999999999999999999\n",
            PbmError::BadSize,
            "1 to 65,535",
        ),
        (b"P4\n65535 65535\n\0", PbmError::TooShort, "ends before"),
        (b"P4\n9 2\n\0\0\0", PbmError::TooShort, "ends before"),
        (b"P4\r\n8 2\r\n\xFF\x42", PbmError::LineEnds, "line ends"),
        (b"P4\r\n8 2\r\n\xFF\r\n", PbmError::LineEnds, "line ends"),
        (b"P4\n8 1 \n# last\n\xFF", PbmError::ExtraLine, "comment"),
        (b"P4\n8 1\n\n\xFF", PbmError::ExtraLine, "blank line"),
        (b"", PbmError::TooShort, "ends before"),
    ] {
        assert_eq!(decoded(file), Err(error));
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn no_damaged_pbm_panics_and_none_that_is_cut_short_is_taken() {
    let mut rng = Rng::with_seed(4);
    let mut taken = 0;
    let whole = [&b"P4\n# logo\n12 5\n"[..], &[0x5A; 10]].concat();
    assert!((0..whole.len()).all(|length| decoded(&whole[..length]).is_err()));
    for _ in 0..20_000 {
        let mut file = whole.clone();
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(..=file.len());
            let any = rng.u8(..);
            let junk = rng
                .choice([
                    &b""[..],
                    b"#",
                    b"\n",
                    b" ",
                    b"0",
                    b"65535",
                    b"4294967296",
                    &[any],
                ])
                .unwrap()
                .to_vec();
            file.splice(at..(at + rng.usize(..3)).min(file.len()), junk);
        }
        if let Ok(bitmap) = Bitmap::from_pbm(&file) {
            let Size { width, height } = bitmap.size();
            assert!(((width.div_ceil(8) * height) as usize) < file.len());
            let Ok(()) = bitmap.draw(&mut St7920::new(()));
            taken += 1;
        }
    }
    assert!((2_000..18_000).contains(&taken), "{taken}");
}
