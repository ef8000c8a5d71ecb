//! Encodings and broken files.

use super::*;

#[test]
fn the_way_in_which_a_file_was_saved_makes_no_difference() {
    let vcd = short_capture().vcd();
    let csv = short_capture().csv();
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
    let changes = parse(file).unwrap().changes;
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
            "line 4: the file has no time scale",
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
fn a_long_file_reads_the_same_with_any_line_ends() {
    let sampled = record(Timing::DATASHEET, |analyser| spi(analyser, MODE_0))
        .0
        .sample(RATES[0], 0);
    let vcd = sampled.vcd();
    let csv = sampled.csv();
    let expected = picture();
    assert!(vcd.len().min(csv.len()) > 1 << 20);
    for file in [
        vcd.replace('\n', " "),
        vcd.replace('\n', "\r"),
        csv.replace('\n', "\r\n"),
    ] {
        assert_shows_without_fault(&replay(file, &[]), &expected);
    }
    let lines = csv.lines().count();
    for end in ["\n", "\r\n", "\r"] {
        let file = format!("{csv}oops,0,0,0\n").replace('\n', end);
        assert_eq!(
            refusal(file),
            format!("line {}: `oops` is not a time", lines + 1)
        );
    }
}

#[test]
fn a_vcd_on_one_line_may_be_longer_than_a_command_and_is_cut_only_at_its_end() {
    let line = short_capture().vcd().replace('\n', " ");
    let comment = format!("$comment {} $end ", "x".repeat(1 << 20));
    assert_hi(line.clone() + &comment.repeat(17), &[]);
    assert_hi(format!("{line}#1 "), &[]);
    assert_eq!(
        refusal(format!("{line}#1 1!")),
        "line 1: the time goes backward"
    );
}

#[test]
fn a_spreadsheets_error_is_not_a_comment() {
    let csv = short_capture().csv();
    let with_line_9 = |text: &str| {
        let mut lines = Vec::from_iter(csv.lines());
        lines.insert(8, text);
        lines.join("\n")
    };
    for row in [
        "#REF!,0,1,1",
        "#N/A,#N/A,#N/A,#N/A",
        "#BEZUG!,1,1,1",
        "#REF!,,,",
        "#REF!",
        "########,0,0,1",
    ] {
        let time = row.split(',').next().unwrap();
        assert_eq!(
            refusal(with_line_9(row)),
            format!("line 9: `{time}` is not a time")
        );
    }
    for comment in [
        "# CS rises here",
        "#0.001,0,1,1",
        "#first, second, third, fourth",
        "#note,,,",
        "# reset pressed, 1, 0, 1",
        "########",
    ] {
        assert_hi(with_line_9(comment), &[]);
    }
}

#[test]
fn a_quotation_or_comment_that_is_not_closed_does_not_swallow_the_file() {
    let csv = "Time [s],sid,sclk,note\n0,0,0,\"two\nlines\"\n1,0,1,\"open\n2,0,0,\n3,0,1,";
    for file in [csv.to_string(), format!("{csv}\n")] {
        assert_eq!(refusal(file), "line 4: a quotation mark is not closed");
    }
    let vcd = short_capture().vcd().replace(" 1#\n", " 1# $comment\n");
    assert!(refusal(vcd.trim_end()).contains("unexpected end"));
    let endless = format!("{csv}{}", "x".repeat(20 << 20));
    assert_eq!(
        refusal(endless),
        "line 4: a line, comment or quotation runs on for many megabytes"
    );
}
