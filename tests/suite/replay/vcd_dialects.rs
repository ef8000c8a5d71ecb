//! The dialects of VCD that HDL simulators write.

use super::*;

const GHDL: &str = include_str!("ghdl/hello.vcd");

#[test]
fn a_dump_that_ghdl_wrote_replays() {
    assert!(GHDL.contains("\nU&") && GHDL.contains("bLHLLHLLL"));
    assert_hi(GHDL, &[]);
    assert!(report(GHDL, &[]).contains("No rule was broken"));
}

#[test]
fn keywords_types_and_values_of_other_simulators_are_taken() {
    for (ghdl, other) in [
        (
            "$scope module",
            "$attrbegin misc 03 hello.vhd 1 $end\n$scope vhdl_architecture",
        ),
        ("$scope module", "$scope unknown"),
        ("$scope module hello", "$scope module"),
        ("$var reg", "$var logic"),
        (
            "$upscope",
            "$attrend $end\n$var string 0 ~ state $end\n$var real 64 } v $end\n$upscope",
        ),
        (
            "$upscope",
            "$var wire 4 long_code memory [3][3:0] $end\n$upscope",
        ),
        ("$enddefinitions", "$timezero 0 $end\n$enddefinitions"),
        ("1 fs", "1.0FS"),
        ("\n#0\n", "\n$dumpvars\nsidle ~\nr1.5e-3 }\n#0.0\n"),
        ("\nL", "\nl"),
        ("\nH", "\nbh "),
        ("\nU", "\nu "),
    ] {
        assert!(GHDL.contains(ghdl), "{ghdl}");
        assert_hi(GHDL.replace(ghdl, other), &[]);
    }
}

#[test]
fn a_dump_with_no_time_scale_is_refused_with_the_cure() {
    let without = GHDL.replace("$timescale\n  1 fs\n$end\n", "");
    let message = refusal(&without);
    assert!(
        message.contains("no time scale") && message.contains("$timescale 1 ns $end"),
        "{message}"
    );
    assert_hi(format!("$timescale 1 fs $end\n{without}"), &[]);
}

#[test]
fn a_standard_dump_has_the_edges_that_the_vcd_crate_reads() {
    let file = short_capture().vcd();
    let mut now = 0;
    let mut expected = Vec::new();
    let mut parser = vcd::Parser::new(&file.as_bytes()[file.find('$').unwrap()..]);
    let (count, unit) = parser.parse_header().unwrap().timescale.unwrap();
    for command in parser {
        match command.unwrap() {
            vcd::Command::Timestamp(ticks) => {
                now = ticks * u64::from(count) * (1_000_000_000_000 / unit.divisor())
            }
            vcd::Command::ChangeScalar(_, value) => {
                expected.push((now, (value == vcd::Value::V1).into()))
            }
            _ => {}
        }
    }
    let capture = parse(&file).unwrap();
    let start = capture.origin_ps.unwrap() as u64;
    assert_eq!(
        Vec::from_iter(
            capture
                .changes
                .iter()
                .map(|change| (start + change.time, change.level))
        ),
        expected
    );
}
