//! Captures in which a line has no known level, or the recording pauses.

use std::fmt::Write;
use std::ops::Range;

use super::i2c::backpack;
use super::*;

const UNKNOWN: [char; 5] = ['x', 'X', 'u', 'W', '-'];

/// A capture whose levels are VCD's letters, and whose times are in nanoseconds.
#[derive(Clone)]
struct Trace {
    channels: Vec<&'static str>,
    rows: Vec<(u64, Vec<char>)>,
}

impl Trace {
    /// Records "Hi" after `instructions`.
    fn of<B: Bus>(wire: impl FnOnce(&Analyser) -> B, instructions: &[u8]) -> Self {
        let analyser = Analyser::default();
        say_hi(wire(&analyser), instructions);
        let sampled = analyser.sample(1_000_000_000, 0);
        let letter = |&is_high: &bool| if is_high { '1' } else { '0' };
        let rows = sampled.rows.iter();
        let rows = rows.map(|(ns, levels)| (*ns, levels.iter().map(letter).collect()));
        Self {
            rows: rows.collect(),
            channels: sampled.channels,
        }
    }

    fn column(&self, name: &str) -> usize {
        self.channels.iter().position(|&it| it == name).unwrap()
    }

    /// Returns the rows in which the channel `name` changes to `level`.
    fn edges(&self, name: &str, level: char) -> Vec<usize> {
        let has_level = |row: usize| self.rows[row].1[self.column(name)] == level;
        let rows = 1..self.rows.len();
        Vec::from_iter(rows.filter(|&row| has_level(row) && !has_level(row - 1)))
    }

    fn with(&self, name: &str, rows: Range<usize>, level: char) -> Self {
        let mut changed = self.clone();
        for row in &mut changed.rows[rows] {
            row.1[self.column(name)] = level;
        }
        changed
    }

    fn time(&self, row: usize) -> String {
        let time = Duration::from_nanos(self.rows[row].0);
        format!("{:.4} ms", time.as_secs_f64() * 1e3)
    }

    fn values(&self, row: usize) -> String {
        let levels = self.rows[row].1.iter().enumerate();
        String::from_iter(levels.map(|(code, level)| format!("{level}c{code} ")))
    }

    fn changes(&self, rows: Range<usize>) -> String {
        String::from_iter(rows.map(|row| format!("#{} {}\n", self.rows[row].0, self.values(row))))
    }

    fn head(&self) -> String {
        let mut text = "$timescale 1 ns $end\n".to_string();
        for (code, name) in self.channels.iter().enumerate() {
            writeln!(text, "$var wire 1 c{code} {name} $end").unwrap();
        }
        text + "$enddefinitions $end\n"
    }

    fn vcd(&self) -> String {
        self.head() + &self.changes(0..self.rows.len())
    }

    fn csv(&self) -> String {
        let mut text = format!("Time [ns],{}\n", self.channels.join(","));
        for (ns, levels) in &self.rows {
            let levels = String::from_iter(levels.iter().flat_map(|&level| [',', level]));
            writeln!(text, "{ns}{levels}").unwrap();
        }
        text
    }
}

/// Three frames of 24 clocks.
fn serial() -> Trace {
    Trace::of(|analyser| spi(analyser, MODE_0), &[0x90])
}

/// Six bytes, in twelve pulses of E.
fn nibbles() -> Trace {
    Trace::of(four_bits, &[0x33, 0x32, 0x20, 0x90])
}

/// Three pulses of E, with RST high.
fn bytes() -> Trace {
    let wire = |analyser: &Analyser| {
        let names = [
            "RST", "RS", "RW", "E", "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7",
        ];
        let [_, rs, rw, e, data @ ..] = names.map(|name| analyser.pin(name));
        Parallel8::new(rs, e, data, analyser.clone()).with_rw(rw)
    };
    let trace = Trace::of(wire, &[0x90]);
    trace.with("RST", 0..trace.rows.len(), '1')
}

/// The same bytes as `nibbles`. Another device gets bytes after each transfer.
fn i2c() -> Trace {
    let wire = |analyser: &Analyser| backpack(analyser, 0x27, 0);
    Trace::of(wire, &[0x33, 0x32, 0x20, 0x90])
}

#[track_caller]
fn assert_unknown(file: String, expected: &str) {
    let report = report(file, &[]);
    let expected = format!("\nUnknown bytes: {expected}");
    assert!(report.contains(&expected), "{expected}\n{report}");
    assert!(!report.contains("No rule was broken"), "{report}");
}

#[track_caller]
fn assert_harmless(file: String, text: &str) {
    let report = report(file, &[]);
    assert!(report.contains(&format!("row 1: |{text}|")), "{report}");
    assert!(report.contains("No rule was broken"), "{report}");
    assert!(!report.contains("Unknown"), "{report}");
    assert!(!report.contains("rounded"), "{report}");
}

#[test]
fn eight_bits_count_each_strobe_that_reads_an_unknown_line() {
    let trace = bytes();
    let falls = trace.edges("E", '0');
    let last_two = falls[1] - 1..falls[2];
    for (name, line) in [("D0", "DB0"), ("D7", "DB7"), ("RS", "RS"), ("RW", "R/W")] {
        let expected = format!("2, first at {}\n  What: {line} ", trace.time(falls[1]));
        for level in UNKNOWN {
            assert_unknown(trace.with(name, last_two.clone(), level).vcd(), &expected);
        }
        assert_unknown(trace.with(name, last_two.clone(), 'X').csv(), &expected);
    }
}

#[test]
fn four_bits_count_a_byte_once_whichever_nibbles_are_unknown() {
    let trace = nibbles();
    let falls = trace.edges("E", '0');
    for (first, last, count) in [(8, 8, 1), (9, 9, 1), (8, 9, 1), (9, 10, 2), (6, 11, 3)] {
        let file = trace.with("D5", falls[first] - 1..falls[last], 'x').vcd();
        let time = trace.time(falls[first]);
        assert_unknown(file, &format!("{count}, first at {time}"));
    }
}

#[test]
fn serial_counts_frames_even_if_no_byte_is_decoded_from_them() {
    let trace = serial();
    let rises = trace.edges("SCLK", '1');
    for (name, first, last, count) in [
        ("MOSI", 33, 33, 1),
        ("MOSI", 32, 43, 1),
        ("MOSI", 24, 71, 2),
        ("CS", 30, 30, 1),
        ("CS", 24, 71, 2),
    ] {
        let file = trace.with(name, rises[first]..rises[last] + 1, 'x').vcd();
        let time = trace.time(rises[first]);
        assert_unknown(file, &format!("{count}, first at {time}"));
    }
    let never_known = trace.with("MOSI", 0..trace.rows.len(), 'u');
    assert_unknown(never_known.vcd(), "3, ");
}

#[test]
fn a_vector_may_be_unknown_in_whole_or_in_part() {
    for value in ["bx", "bX1", "b0110100W", "bUUUUUUUU"] {
        let file = include_str!("ghdl/hello.vcd").replace("b01101001", value);
        assert_unknown(file, "1, first at 0.1480 ms");
    }
}

#[test]
fn an_undriven_line_is_high_only_if_the_chip_pulls_it_up() {
    let trace = bytes();
    let falls = trace.edges("E", '0');
    let last = falls[1] + 1..trace.rows.len();
    assert_harmless(trace.with("D1", last.clone(), 'z').vcd(), "Hk");
    assert_harmless(trace.with("RS", last.clone(), 'z').vcd(), "Hi");
    assert_unknown(trace.with("RST", last, 'z').vcd(), "1, ");

    for (trace, names) in [(serial(), ["MOSI", "CS"]), (i2c(), ["SDA", "SCL"])] {
        let mut file = trace.vcd();
        for code in names.map(|name| trace.column(name)) {
            file = file.replace(&format!("1c{code}"), &format!("zc{code}"));
        }
        assert_harmless(file, "Hi");
    }
}

#[test]
fn a_clock_with_no_known_level_is_a_gap() {
    for (trace, clock) in [(serial(), "SCLK"), (nibbles(), "E"), (bytes(), "E")] {
        let rises = trace.edges(clock, '1');
        let falls = trace.edges(clock, '0');
        let time = trace.time(rises[1]);
        for level in ['x', 'z', 'u', 'w'] {
            let once = trace.with(clock, rises[1]..falls[1], level);
            let twice = once.with(clock, rises[2]..falls[2], level);
            let for_good = trace.with(clock, rises[1]..trace.rows.len(), level);
            for (trace, gaps) in [(once, "1 gap"), (twice, "2 gaps"), (for_good, "1 gap")] {
                let expected = format!("any number, in {gaps}, first at {time}");
                assert_unknown(trace.vcd(), &expected);
            }
        }
    }
}

#[test]
fn a_pause_of_the_dump_is_a_gap_unless_it_is_at_either_end() {
    for trace in [serial(), nibbles(), bytes(), i2c()] {
        let end = trace.rows.len();
        let off = end / 2;
        let on = end * 3 / 4;
        let head = trace.head();
        let before = trace.changes(0..off + 1);
        let after = trace.changes(on..end);
        let ns = trace.rows[on].0;
        let all_x = trace.values(0).replace("0c", "xc").replace("1c", "xc");
        // The standard lists every level at both ends of a pause, but not every program does.
        for (at_off, at_on) in [(all_x.as_str(), trace.values(on)), ("", String::new())] {
            let pause = format!("$dumpoff {at_off}$end\n#{ns} $dumpon {at_on}$end\n");
            let file = format!("{head}{before}{pause}{after}");
            let expected = format!("any number, in 1 gap, first at {}", trace.time(off));
            assert_unknown(file, &expected);
        }

        let pause = format!("$dumpoff {all_x}$end\n");
        assert_harmless(trace.vcd() + &pause, "Hi");
        let first = trace.values(0);
        let rest = trace.changes(1..end);
        let late = format!("{head}#0 {first}{pause}#1 $dumpon {first}$end\n{rest}");
        assert_harmless(late, "Hi");
    }
}

#[test]
fn an_unknown_level_that_no_strobe_reads_is_harmless() {
    for trace in [serial(), nibbles(), bytes(), i2c()] {
        let mut late = trace.clone();
        for row in &mut late.rows {
            row.0 += 1_000;
        }
        late.rows.insert(0, (0, vec!['x'; trace.channels.len()]));
        assert_harmless(late.vcd(), "Hi");
        assert_harmless(late.csv(), "Hi");
    }

    let trace = bytes();
    let between = trace.edges("E", '0')[1]..trace.edges("E", '1')[2] - 1;
    for name in ["D0", "RS", "RW"] {
        assert_harmless(trace.with(name, between.clone(), 'x').vcd(), "Hi");
    }

    let trace = serial();
    let deselected = trace.edges("CS", '0')[0] + 1..trace.edges("CS", '1')[1];
    let mut idle = trace.clone();
    let mut row = idle.rows[deselected.start - 1].clone();
    row.0 += 100;
    idle.rows.insert(deselected.start, row);
    for name in ["SCLK", "MOSI"] {
        let rows = deselected.start..deselected.end + 1;
        assert_harmless(idle.with(name, rows, 'x').vcd(), "Hi");
    }
}

#[test]
fn the_data_lines_of_a_read_may_be_unknown() {
    let trace = bytes();
    let [rw, e, d0] = ["RW", "E", "D0"].map(|name| trace.column(name));
    let read = format!("#90000000 1c{rw} xc{d0} #90001000 1c{e} #90002000 0c{e}\n");
    assert_harmless(trace.vcd() + &read, "Hi");
    let maybe_a_write = read.replace(&format!("1c{rw}"), &format!("xc{rw}"));
    assert_unknown(trace.vcd() + &maybe_a_write, "1, first at 90.0020 ms");
}

#[test]
fn a_backpack_passes_unknown_bits_on_to_its_pins() {
    let trace = i2c();
    let rises = trace.edges("SCL", '1');
    let falls = trace.edges("SCL", '0');
    let with_x = |name, clock: usize| {
        let fall = falls.iter().find(|&&fall| fall > rises[clock]).unwrap();
        trace.with(name, rises[clock]..*fall, 'x').vcd()
    };
    // The last transfer is to the other device: nine bytes of nine clocks, and one to stop.
    let other = rises.len() - 82;
    // Before it, the backpack's last two bytes raise and drop E. Each starts with P7.
    let e_high = other - 19;
    assert_unknown(with_x("SDA", e_high), "1, ");
    assert_unknown(with_x("SDA", e_high + 7), "1, ");
    for (name, clock) in [
        ("SDA", e_high + 5),
        ("SDA", e_high + 8),
        ("SDA", other + 1),
        ("SCL", e_high),
    ] {
        assert_unknown(with_x(name, clock), "any number, in 1 gap");
    }
    let backlight = e_high + 4;
    assert_harmless(with_x("SDA", backlight), "Hi");
    assert_harmless(with_x("SDA", other + 10), "Hi");

    let start = falls.iter().rfind(|&&fall| fall < rises[other]).unwrap();
    let unknown_start = trace.with("SDA", start - 1..*start, 'x');
    assert_unknown(unknown_start.vcd(), "any number, in 1 gap");
}
