//! Encodings and broken files.

use super::*;

#[test]
fn the_way_in_which_a_file_was_saved_makes_no_difference() {
    let (vcd, csv) = (short_capture().vcd(), short_capture().csv());
    let mut files = Vec::new();
    for text in [&vcd, &csv] {
        let utf16 = format!("\u{FEFF}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let texts = [
            format!("\u{FEFF}{text}"),
            text.replace('\n', "\r\n"),
            text.to_uppercase(),
            text.to_lowercase(),
            text.trim_end().into(),
        ];
        files.extend(texts.map(String::into_bytes).into_iter().chain([utf16]));
    }
    files.push(format!("META samplerate: 24000000\n{vcd}").into_bytes());
    files.push(csv.replace(',', ";").replace('.', ",").into_bytes());
    files.push(csv.replace(',', ", ").replace('\n', "\n\n").into_bytes());
    files.push(csv.replace('\n', "\r").into_bytes());
    for file in files {
        let outcome = replay(&file, &[]);
        assert_eq!(
            (causes(&outcome), outcome.sim.text()),
            (vec![], ["", "Hi", "", ""].map(String::from).to_vec())
        );
    }
}

#[test]
fn levels_before_the_first_time_are_those_of_time_0() {
    let file =
        "$timescale 1 ns $end $var wire 1 ! e $end $enddefinitions $end $dumpvars 0! $end #5 1!";
    let changes = tool::parse(file.into()).unwrap().changes;
    assert_eq!(
        Vec::from_iter(changes.iter().map(|change| change.time)),
        [0, 5_000]
    );
}

#[test]
fn a_broken_file_gets_its_line_number() {
    let head = "$timescale 1 ns $end\n$var wire 1 ! sid $end\n$enddefinitions $end\n#5 1!\n";
    for (file, problem) in [
        (format!("{head}#4 0!\n"), "line 5: the time goes backward"),
        (
            format!("{head}#6 0?\n#7\n"),
            "line 5: no channel has the code ?",
        ),
        (format!("{head}\n#x\n#9\n"), "line 6: "),
        (
            format!("{head}#18446744073709551615\n"),
            "line 5: the time is over",
        ),
        (
            head.replace("$timescale 1 ns $end", "$date today $end"),
            "line 4: a time comes before",
        ),
        (
            "Time [s],sid\r\n0,1\r\n\r\n1,3.3\r\n".into(),
            "line 4: `3.3` is not 0 or 1",
        ),
        (
            "Time [s],sid,sclk\n0,1,1\n1,0\n".into(),
            "line 3: there are 2 columns",
        ),
        (
            "Time [s],sid\n2026-01-01T10:00:00,1\n".into(),
            "line 2: `2026",
        ),
        ("hello\n".into(), "line 1: this is neither"),
        (String::new(), "line 1: the file ends"),
    ] {
        let error = try_replay(&file, &[]).err().unwrap();
        assert!(error.starts_with(problem), "{error}");
    }
}

#[test]
fn no_spoiled_file_panics() {
    let mut rng = Rng::with_seed(2);
    let mut parallel = record(Timing::DATASHEET, four_bits).0.sample(RATES[1], 0);
    parallel.rows.truncate(150);
    let mut refused = 0;
    for file in [short_capture().vcd(), short_capture().csv(), parallel.vcd()] {
        for _ in 0..1_000 {
            let mut bytes = file.clone().into_bytes();
            for _ in 0..rng.u8(1..4) {
                let at = rng.usize(..bytes.len()) >> rng.u8(..4);
                let junk: &[u8] = rng
                    .choice([
                        &b""[..],
                        b"0",
                        b"9999999999999999999",
                        b"e300",
                        b"$",
                        b" ",
                        b"\n",
                        b"\xFF",
                        b"\"",
                        b"-",
                    ])
                    .unwrap();
                bytes.splice(
                    at..(at + rng.usize(..3)).min(bytes.len()),
                    junk.iter().copied(),
                );
            }
            refused += usize::from(try_replay(bytes, &[]).is_err());
        }
    }
    assert!((300..2_900).contains(&refused), "{refused}");
}
