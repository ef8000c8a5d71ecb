//! Files that are cut short, damaged or too large.

use super::archives::{dsl, sr, zipped};
use super::csv::{in_hex, with_a_time_for_each_channel};
use super::*;

fn text_files() -> [String; 5] {
    let mut parallel = record(Timing::DATASHEET, four_bits).0.sample(RATES[1], 0);
    parallel.rows.truncate(150);
    let serial = short_capture();
    [
        serial.vcd(),
        serial.csv(),
        parallel.vcd(),
        in_hex(),
        with_a_time_for_each_channel(),
    ]
}

fn archives() -> [Vec<u8>; 2] {
    let sampled = short_capture_at(RATES[1]);
    [zipped(&sr(&sampled, 1, 999)), zipped(&dsl(&sampled, 99))]
}

/// Checks that an error names a line, a member of the ZIP, or what the whole file lacks.
#[track_caller]
fn assert_names_the_place(error: &str) {
    let places = [
        "line ",
        "metadata: ",
        "logic-1",
        "header: ",
        "L-",
        "the ZIP",
        "this ZIP",
        "every sample",
        "the time column",
    ];
    assert!(
        places.iter().any(|place| error.starts_with(place)),
        "{error}"
    );
}

#[test]
fn a_file_that_is_cut_in_its_last_line_is_replayed_with_a_remark() {
    let sampled = short_capture();
    for (file, cut_lines) in [
        (
            sampled.vcd(),
            &["#1", "#", "#9999999999 1", "b01", "$comm"][..],
        ),
        (
            sampled.csv(),
            &["-0.", "-", "1", "1,0", "1,0,0,", "\"1\",\"0"],
        ),
    ] {
        let remark = format!(
            "The last line, {}, was cut short.",
            file.lines().count() + 1
        );
        for line in cut_lines {
            assert_hi(file.clone() + line, &[]);
            assert!(report(file.clone() + line, &[]).contains(&remark), "{line}");
        }
        assert!(!report(file.trim_end(), &[]).contains("cut short"));
        assert!(try_replay(format!("{file}{}\n", cut_lines[0]), &[]).is_err());
    }
}

#[test]
fn a_file_that_is_cut_anywhere_keeps_its_whole_lines() {
    let mut rng = Rng::with_seed(4);
    for file in text_files() {
        for _ in 0..300 {
            let start = &file[..rng.usize(..file.len()) >> rng.u8(..3)];
            let whole_lines = &start[..start.rfind('\n').map_or(0, |end| end + 1)];
            match (parse(start), parse(whole_lines)) {
                (Ok(cut), Ok(whole)) => assert!(cut.changes.len() >= whole.changes.len()),
                (Err(error), Ok(_)) => panic!("{error}\n{start}"),
                (Err(error), Err(_)) => assert_names_the_place(&error),
                (Ok(_), Err(_)) => {}
            }
        }
    }
    for file in archives() {
        for _ in 0..100 {
            assert_names_the_place(&parse(&file[..rng.usize(..file.len())]).err().unwrap());
        }
    }
}

#[test]
fn a_cut_may_leave_nuls_or_half_a_character() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes))
    };
    let sampled = short_capture();
    for (file, next_line) in [
        (sampled.vcd(), "#9999999999 1!"),
        (sampled.csv(), "9,0,0,0"),
    ] {
        for cut in 0..=next_line.len() {
            let text = file.clone() + &next_line[..cut];
            for (start, rest) in [
                (
                    text.clone().into_bytes(),
                    vec![0; if cut == 3 { 20 << 20 } else { 4_000 }],
                ),
                (utf16(&text, u16::to_le_bytes), vec![b'1']),
                (utf16(&text, u16::to_be_bytes), vec![0]),
                (utf16(&text, u16::to_le_bytes), vec![0; 4_001]),
            ] {
                let capture = parse([&start[..], &rest].concat()).unwrap();
                assert!(
                    capture
                        .remarks
                        .iter()
                        .any(|remark| remark.contains("cut short")),
                    "{}",
                    &next_line[..cut]
                );
                assert_hi([start, rest].concat(), &[]);
            }
        }
        assert!(
            parse(format!("{file}\0\0\0{next_line}\n")).is_err(),
            "NULs in the middle are no cut"
        );
    }
}

fn damage(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let junk = [
        "",
        "0",
        "9999999999999999999",
        "e300",
        "$",
        " ",
        "\n",
        "\"",
        "-",
        "#",
        "X",
        "z",
        "\r",
        ",",
    ];
    let at = rng.usize(..bytes.len()) >> rng.u8(..4);
    if rng.u8(..4) == 0 {
        bytes[at] = rng.u8(..);
    } else {
        let end = (at + rng.usize(..3)).min(bytes.len());
        bytes.splice(at..end, rng.choice(junk).unwrap().bytes());
    }
}

/// Replays a damaged file, and returns whether it was refused. A parse error must name its place.
#[track_caller]
fn is_refused(file: &[u8]) -> bool {
    if let Err(error) = parse(file) {
        assert_names_the_place(&error);
    }
    try_replay(file, &[]).is_err()
}

#[test]
fn a_damaged_text_file_is_replayed_or_refused_with_its_place() {
    let mut rng = Rng::with_seed(2);
    let mut refused = 0;
    for file in text_files() {
        for _ in 0..500 {
            let mut bytes = file.clone().into_bytes();
            (0..rng.u8(1..4)).for_each(|_| damage(&mut bytes, &mut rng));
            refused += usize::from(is_refused(&bytes));
        }
    }
    assert!((300..2_400).contains(&refused), "{refused}");
}

#[test]
fn a_damaged_archive_is_replayed_or_refused_with_its_place() {
    let mut rng = Rng::with_seed(5);
    let mut refused = 0;
    let sampled = short_capture_at(RATES[1]);
    for members in [sr(&sampled, 1, 999), dsl(&sampled, 99)] {
        let file = zipped(&members);
        for _ in 0..200 {
            // Damage the ZIP itself, and then a member inside a sound ZIP.
            let mut bytes = file.clone();
            let mut members = members.clone();
            *rng.choice(&mut bytes).unwrap() = rng.u8(..);
            damage(&mut members[rng.usize(..2)].1, &mut rng);
            refused += usize::from(is_refused(&bytes)) + usize::from(is_refused(&zipped(&members)));
        }
    }
    assert!((100..700).contains(&refused), "{refused}");
}

/// Sets the unpacked size that the ZIP's table of contents states for its last member.
fn with_stated_size(mut file: Vec<u8>, size: u32) -> Vec<u8> {
    let entry = file
        .windows(4)
        .rposition(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    file[entry + 24..][..4].copy_from_slice(&size.to_le_bytes());
    file
}

#[test]
fn a_zip_may_unpack_neither_past_the_limit_nor_past_what_it_states() {
    let file = zipped(&sr(&short_capture(), 1, usize::MAX));
    assert!(
        refusal(with_stated_size(file.clone(), 4_000_000_000))
            .starts_with("the ZIP unpacks to over 4 GB")
    );
    assert!(refusal(with_stated_size(file, 100)).starts_with("logic-1-1: "));
}

#[test]
fn too_many_edges_are_refused_with_the_busiest_channel() {
    let probes = String::from_iter((0..8).map(|bit| format!("probe{}=D{bit}\n", bit + 1)));
    let settings = format!("capturefile=logic-1\nsamplerate=24 MHz\nunitsize=1\n{probes}");
    let samples = [0x00, 0xFF, 0x00, 0xFF, 0xF7, 0xFF].repeat(800_000);
    let error = refusal(zipped(&[
        ("metadata".into(), settings.into()),
        ("logic-1".into(), samples),
    ]));
    assert!(
        error.contains("over 25 million edges") && error.contains("on D3"),
        "{error}"
    );
}
