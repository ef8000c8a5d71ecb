//! The tool harms neither the user's capture nor their terminal.

use std::fs;
use std::path::Path;

use super::*;

fn run(capture: &Path, png: &Path) -> Result<String, String> {
    let mut out = Vec::new();
    let arguments = [capture.to_str().unwrap(), "--png", png.to_str().unwrap()];
    st7920_lcd::replay::run(&options(&arguments), &mut out).map_err(|error| error.to_string())?;
    Ok(String::from_utf8(out).unwrap())
}

#[test]
fn the_picture_never_overwrites_the_capture() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("overwrite");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(folder.join("sub")).unwrap();
    let capture = folder.join("mine.csv");
    let csv = short_capture().csv();
    fs::write(&capture, &csv).unwrap();
    fs::hard_link(&capture, folder.join("hard.png")).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink("mine.csv", folder.join("soft.png")).unwrap();

    for name in ["mine.csv", "sub/../mine.csv", "hard.png", "soft.png"] {
        if folder.join(name).exists() {
            assert!(
                run(&capture, &folder.join(name))
                    .unwrap_err()
                    .contains("would overwrite the capture")
            );
            assert!(run(&folder.join(name), &capture).is_err());
        }
    }
    assert_eq!(fs::read_to_string(&capture).unwrap(), csv);
    fs::copy(&capture, folder.join("copy.png")).unwrap();
    assert!(
        run(&capture, &folder.join("copy.png")).is_ok(),
        "the negative control"
    );
}

#[track_caller]
fn assert_short_and_printable(text: &str, part: &str) {
    assert!(text.len() < 3_000, "{} bytes", text.len());
    assert!(
        !text.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202E}'),
        "{text:?}"
    );
    assert!(text.contains(part), "{text}");
}

#[test]
fn controls_in_a_file_are_shown_escaped() {
    let head = "$timescale 1 ns $end $var wire 1 ! e $end $enddefinitions $end";
    for (control, escaped) in [
        ("\u{1B}[2J", "\\u{1b}[2J"),
        ("\u{9B}", "\\u{9b}"),
        ("\u{202E}", "\\u{202e}"),
    ] {
        for file in [
            format!("Time [s],sid,sclk\n0,0,0\n1,{control},1\n"),
            format!("Time [s],sid,sclk\n0,0,0\n{control},1,1\n"),
            format!("Time [s],a{control},b\n0,0,0\n1,1,1\n"),
            format!("{head} #0 1{control}\n"),
            format!("{head} #0 {control}\n"),
        ] {
            assert_short_and_printable(&refusal(file), escaped);
        }
        let report = report(
            short_capture()
                .vcd()
                .replace(" CS $end", &format!(" x{control}.CS $end")),
            &[],
        );
        assert_short_and_printable(report.lines().next().unwrap(), escaped);
        assert_short_and_printable(
            &run(Path::new(control), Path::new("unused.png")).unwrap_err(),
            escaped,
        );
    }
    assert_short_and_printable(
        &refusal("Time [s],sid,sclk\n0,0,0\n1,\"a\nb\",1\n"),
        "a\\nb",
    );
}

#[test]
fn no_message_grows_with_the_file() {
    let dump = |variables: String| {
        format!("$timescale 1 ns $end {variables} $enddefinitions $end #0 0! #1 1!\n")
    };
    let many =
        |width| {
            String::from_iter((0..5_000).map(|n| {
                format!("$var wire {width} ! v{n} $end $var wire {width} c{n} w{n} $end ")
            }))
        };
    let long = "x".repeat(100_000);
    assert_short_and_printable(&refusal(dump(many(1))), "more");
    assert_short_and_printable(
        &refusal(dump(format!(
            "$var wire 1 ! rs $end $var wire 1 ! e $end {}",
            many(8)
        ))),
        "--map db=NAME",
    );
    assert_short_and_printable(
        &refusal(dump(format!("$var wire 1 ! {long} $end"))),
        "xxx...",
    );
    assert_short_and_printable(
        &refusal(dump(format!("$var wire {long} ! e $end"))),
        "not a width",
    );
    let report = report(
        short_capture()
            .vcd()
            .replace(" CS $end", &format!(" {long}.CS $end")),
        &[],
    );
    assert_short_and_printable(report.lines().next().unwrap(), "xxx...");
}
