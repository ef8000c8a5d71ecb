//! The ranges and getters of addresses, offsets, codes and boxes of cells.

use st7920_lcd::charset::Glyph;
use st7920_lcd::instruction::TextLine::First;
use st7920_lcd::instruction::{Address, Offset};

#[test]
fn arguments_out_of_range_are_refused() {
    let addresses = [
        Address::text(First, 16),
        Address::glyph(Glyph::A, 16),
        Address::graphics(64, 0),
        Address::graphics(0, 16),
        Address::icon(16),
    ];
    assert!(addresses.iter().all(Result::is_err));
    assert!(Offset::new(64).is_err());
}

#[test]
fn values_can_be_read_back() {
    use st7920_lcd::charset::{Code, GB2312, Glyph};

    let cells = st7920_lcd::Cells::new(1, 2, 30, 40);
    assert_eq!(
        [cells.column(), cells.row(), cells.columns(), cells.rows()],
        [1, 2, 30, 40]
    );
    assert_eq!(st7920_lcd::instruction::Offset::new(63).unwrap().row(), 63);
    let read = |code: &Code| (code.as_half(), code.as_full(), code.as_glyph());
    assert_eq!(
        Vec::from_iter(st7920_lcd::encode!(GB2312, "a中\n").iter().map(read)),
        [
            (Some(b'a'), None, None),
            (None, Some(0xD6D0), None),
            (None, None, None)
        ]
    );
    for glyph in [Glyph::A, Glyph::B, Glyph::C, Glyph::D] {
        assert_eq!(read(&Code::glyph(glyph)), (None, None, Some(glyph)));
    }
}
