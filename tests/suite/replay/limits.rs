//! Files with very many channels.

use super::archives::{sr, zipped};
use super::*;

/// "Hi" as a VCD of three signals, with `declarations` after theirs.
fn declaring(declarations: impl Iterator<Item = String>) -> String {
    let declarations = String::from_iter(declarations) + "$upscope";
    short_capture().vcd().replace("$upscope", &declarations)
}

#[test]
fn a_vcd_may_declare_100_000_signals() {
    let file = |count| declaring((3..count).map(|n| format!("$var wire 8 c{n} v{n} $end\n")));
    assert_hi(file(100_000), &[]);
    // Five lines come before the first `$var`.
    assert_eq!(
        refusal(file(100_100)),
        "line 100006: the file declares over 100000 signals: dump only the display's"
    );
}

#[test]
fn long_names_are_refused_even_if_the_file_spells_them_once() {
    let scope = format!("$scope module {} $end\n", "s".repeat(100_000));
    let namesakes = (0..200).map(|n| format!("$var wire 8 c{n} v $end\n"));
    let error = refusal(declaring([scope].into_iter().chain(namesakes)));
    assert!(
        error.contains("names of signals and scopes take over 100 MB"),
        "{error}"
    );
}

#[test]
fn one_wire_that_differs_is_found_among_thousands_of_the_same_name() {
    let declarations = (0..50_000).map(|n| format!("$var wire 1 c{n} lcd_rst $end\n"));
    let levels = String::from_iter((0..50_000).map(|n| format!("1c{n} ")));
    let file = declaring(declarations).replace("#0 ", &format!("#0 {levels}"));
    assert_hi(&file, &[]);
    assert!(refusal(file + "#99999999999 0c40000\n").starts_with("RST could be "));
}

#[test]
fn a_csv_may_have_1_000_columns() {
    let file = |count: usize| {
        let titles = format!("CS{}\n", ",spare".repeat(count - 4));
        short_capture().csv().replace("CS\n", &titles)
    };
    assert_hi(file(1_000), &[]);
    assert_eq!(
        refusal(file(1_001)),
        "line 1: the file has over 1000 columns: export only the display's channels"
    );
}

#[test]
fn an_sr_has_no_more_channels_than_a_sample_has_bits() {
    let mut members = sr(&short_capture(), 1, usize::MAX);
    let probes = String::from_iter((9..50_000).map(|n| format!("probe{n}=p\n")));
    members[0].1.extend(probes.bytes());
    assert_eq!(
        parse(zipped(&members)).unwrap().channels,
        ["SCLK", "MOSI", "CS"]
    );
}
