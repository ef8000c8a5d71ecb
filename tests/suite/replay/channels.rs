//! How replay works out the display's signals and bus type from a capture's channels.

use super::*;

#[test]
fn channels_are_found_by_name_or_mapped_or_listed() {
    let named = |names: &str| short_capture().csv().replace("SCLK,MOSI,CS", names);
    for (names, flags) in [
        ("E,R/W,RS", &[][..]),
        ("D0,D1,D2", &["--map", "sclk=d0,SID=D1,cs=D2"]),
        ("sck,mosi,sid", &["--map", "sid=mosi"]),
    ] {
        assert_eq!(replay(named(names), flags).sim.text()[1], "Hi", "{names}");
    }
    for (names, flags, problem) in [
        ("D0,D1,D2", &[][..], "neither"),
        ("sck,mosi,sid", &[], "SID could be mosi or sid"),
        (
            "sck,mosi,cs",
            &["--map", "cs=D7"],
            "no channel is called D7",
        ),
    ] {
        let error = try_replay(named(names), flags).err().unwrap();
        assert!(
            error.contains(problem) && error.contains(&names.replace(',', ", ")),
            "{error}"
        );
    }
    let both = "Time,sid,sclk,rs,e,d4,d5,d6,d7\n0,0,0,0,0,0,0,0,0";
    assert!(try_replay(both, &[]).err().unwrap().contains("both"));
    assert!(try_replay(both, &["--map", "e=e"]).is_ok());
}

#[test]
fn a_name_in_a_vcd_may_have_spaces() {
    let file = short_capture()
        .vcd()
        .replace(" CS $end", " LCD CS $end")
        .replace(" MOSI $end", " to the panel $end")
        .replace("$upscope", "$var wire 8 z wide bus [7:0] $end\n$upscope");
    let outcome = replay(file, &["--map", "sid=To the panel"]);
    assert_eq!(outcome.sim.text()[1], "Hi");
}

/// Captures "Hi" on the 4-bit bus. `names` are the channel names of RS, E and DB4 to DB7.
fn four_bits_named(names: [&'static str; 6]) -> Sampled {
    let analyser = Analyser::default();
    let [rs, e, data @ ..] = names.map(|name| analyser.pin(name));
    say_hi(
        Parallel4::new(rs, e, data, analyser.clone()),
        &[0x33, 0x32, 0x20, 0x90],
    );
    analyser.sample(RATES[0], 49_000_000)
}

#[test]
fn channels_that_never_move_do_not_choose_the_bus() {
    let file = short_capture().csv().replace('\n', ",0,1,0,0,1\n");
    let file = file.replace("SCLK,MOSI,CS,0,1,0,0,1", "E,RW,RS,D3,D4,D5,D6,D7");
    for flags in [
        &[][..],
        &["--map", "rs=RS,rw=RW,e=E"],
        &["--map", "cs=RS,sid=RW,sclk=E"],
    ] {
        assert_hi(&file, flags);
    }
    assert!(report(&file, &[]).starts_with("Bus: serial, with CS=RS SID=RW SCLK=E\n"));
    // If R/W carries serial frames, the bus is serial even when a spare data channel changes.
    assert_hi(file.replacen(",0,1,0,0,1\n", ",0,0,0,0,0\n", 20), &[]);

    let file = four_bits_named(["RS", "E", "D4", "D5", "D6", "D7"])
        .csv()
        .replace('\n', ",0,0,0,1,1\n");
    assert_hi(file.replace("D7,0,0,0,1,1", "D7,RW,MOSI,SCK,SCL,SDA"), &[]);
}

#[test]
fn data_lines_are_found_under_their_usual_names() {
    for names in [
        ["LCD_RS", "LCD_EN", "LCD_D4", "LCD_D5", "LCD_D6", "LCD_D7"],
        [
            "LCDRS",
            "LCDEnable",
            "LCDData4",
            "LCDData5",
            "LCDData6",
            "LCDData7",
        ],
        ["RS", "E", "DATA4", "DATA5", "DATA6", "DATA7"],
    ] {
        assert_hi(four_bits_named(names).vcd(), &[]);
        assert_hi(four_bits_named(names).csv(), &[]);
    }
}

#[test]
fn one_wire_may_stand_in_two_scopes_but_two_wires_may_not_share_a_name() {
    let file = short_capture().vcd();
    let with_inner = |file: &str, code| {
        file.replace(
            "$upscope",
            &format!("$scope module lcd $end $var wire 1 {code} CS $end $upscope $end $upscope"),
        )
    };
    assert_hi(with_inner(&file, "#"), &[]);
    // The inner signal has its own VCD identifier, but the same levels.
    assert_hi(
        with_inner(&file.replace(" 0#", " 0# 0z").replace(" 1#", " 1# 1z"), "z"),
        &[],
    );

    let other = with_inner(&file.replace(" 0#", " 0# 0z"), "z");
    assert!(refusal(&other).starts_with("CS could be CS or lcd.CS"));
    assert_hi(&other, &["--map", "cs=CS"]);
}

/// Writes `sampled` as an HDL simulator's VCD. The display's signals start as `x`, their values are
/// vectors without leading zeros, and there are unrelated `clk` and `rst` signals.
fn hdl_dump(sampled: &Sampled, data: &str, is_ascending: bool) -> String {
    let width = sampled.rows[0].1.len() - 2;
    let mut text = format!(
        "$timescale 1 ps $end $scope module tb $end $var reg 1 c clk $end $var reg 1 r rst $end
        $var wire 1 s lcd_rs $end $var wire 1 e lcd_e $end $var wire {width} d {data} $end
        $var integer 32 i count $end $upscope $end $enddefinitions $end #0 0c 0r bx s bx e bx d\n"
    );
    for (index, (sample, levels)) in sampled.rows.iter().enumerate() {
        let mut bits = Vec::from_iter(levels.iter().map(|&high| u8::from(high)));
        if !is_ascending {
            bits[2..].reverse();
        }
        let value = bits[2..].iter().fold(0, |value, bit| 2 * value + bit);
        let time = 1_000 + sample * 1_000_000_000_000 / RATES[0];
        text += &format!(
            "#{time} {}c b{} s b{} e b{value:b} d b{index:b} i\n",
            index % 2,
            bits[0],
            bits[1]
        );
    }
    text
}

#[test]
fn an_hdl_simulators_vectors_are_read() {
    let four = four_bits_named(["rs", "e", "4", "5", "6", "7"]);
    for name in ["lcd_data [3:0]", "db [7:4]", "data[3:0]", "d"] {
        assert_hi(hdl_dump(&four, name, false), &[]);
    }
    let analyser = Analyser::default();
    let [rs, e, data @ ..] =
        ["rs", "e", "0", "1", "2", "3", "4", "5", "6", "7"].map(|name| analyser.pin(name));
    say_hi(Parallel8::new(rs, e, data, analyser.clone()), &[0x90]);
    let eight = analyser.sample(RATES[0], 49_000_000);
    assert_hi(hdl_dump(&eight, "lcd_db [7:0]", false), &[]);
    assert_hi(hdl_dump(&eight, "LCDData [0:7]", true), &[]);
}

#[test]
fn channels_may_be_named_as_on_the_silk_screen() {
    for [e, rw, rs] in [
        ["E (CLK)", "R/W (SID)", "RS (CS)"],
        ["E(SCLK)", "R/W(STD)", "RS(CS)"],
        ["SCK/EN", "LCD SID/RW", "CS_RS"],
    ] {
        let mut sampled = short_capture();
        sampled.channels = vec![e, rw, rs];
        assert_hi(sampled.csv(), &[]);
        assert_hi(sampled.vcd(), &[]);
        assert_hi(
            four_bits_named([rs, e, "DB4", "DB5", "DB6", "DB7"]).vcd(),
            &[],
        );
    }
}

#[test]
fn four_data_lines_may_count_from_0_unless_they_are_an_analysers_spares() {
    assert_hi(
        four_bits_named([
            "LCDRS", "LCDE", "LCDData0", "LCDData1", "LCDData2", "LCDData3",
        ])
        .csv(),
        &[],
    );
    assert!(
        refusal(four_bits_named(["RS", "E", "D0", "D1", "D2", "D3"]).csv()).contains("neither")
    );
}

#[test]
fn a_line_that_is_not_driven_gives_no_strobe() {
    let file = four_bits_named(["RS", "E", "D4", "D5", "D6", "D7"]).vcd();
    let (head, rest) = file.split_once("#0 ").unwrap();
    let floats = "z! z\" z# z$ z% z&";
    let starts_undriven = format!("{head}#0 {floats}\n#10000 {rest}");
    assert_hi(&starts_undriven, &[]);
    assert_eq!(
        replay(&starts_undriven, &[]).bytes,
        replay(&file, &[]).bytes
    );

    // E goes to `z` and back to 0 twice. If replay took those for strobes, it would decode one more
    // byte, as it does when E goes to 1.
    let release =
        |e| format!("{file}#100000000 {e}\" #200000000 0\" #300000000 {e}\" #400000000 0\"\n");
    let [undriven, driven] =
        ["z", "1"].map(|e| replay(release(e), &[]).bytes - replay(&file, &[]).bytes);
    assert_eq!((undriven, driven), (0, 1));
}

/// Adds an 8-bit vector called `name` to a VCD, and changes its value twice.
fn with_vector(dump: &str, name: &str) -> String {
    let declared = dump.replace("$upscope", &format!("$var reg 8 v {name} $end $upscope"));
    declared + "b1 v\n#99999999999 b10 v\n"
}

#[test]
fn the_only_vector_that_fits_is_the_data_and_otherwise_the_error_names_them() {
    let four = four_bits_named(["rs", "e", "4", "5", "6", "7"]);
    let dump = hdl_dump(&four, "dat [3:0]", false)
        .replace("$upscope", "$var wire 1 w lcd_rw $end $upscope")
        .replace("#0 ", "#0 0w ");
    assert_hi(&dump, &[]);
    assert_hi(hdl_dump(&four, "lcd_bus [0:3]", false), &[]);

    let two = with_vector(&dump, "state");
    assert!(refusal(&two).contains("dat (4 bits), count (32 bits), state (8 bits)"));
    assert_hi(&two, &["--map", "db=DAT"]);
    assert!(refusal(dump.replace("wire 4 d dat [3:0]", "wire 16 d dat")).contains("dat (16 bits)"));

    for names in [["E", "RW", "RS"], ["sclk", "sid", "cs"]] {
        let mut serial = short_capture();
        serial.channels = names.into();
        assert_hi(with_vector(&serial.vcd(), "state"), &[]);
    }
}
