//! PulseView's `.sr` and DSView's `.dsl`.

use std::io::{Cursor, Write};
use std::iter::repeat_n;

use zip::write::{SimpleFileOptions, ZipWriter};

use super::*;

type Members = Vec<(String, Vec<u8>)>;

pub fn zipped(members: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn every_sample(sampled: &Sampled) -> impl Iterator<Item = &Vec<bool>> {
    let pairs = sampled.rows.windows(2);
    let held = pairs.flat_map(|pair| repeat_n(&pair[0].1, (pair[1].0 - pair[0].0) as usize));
    held.chain(repeat_n(&sampled.rows.last().unwrap().1, 8))
}

/// Returns the members of a `.sr` file whose samples take `size` bytes each. The channels are the
/// highest bits of a sample. The lowest bit has no name, and toggles with every sample.
pub fn sr(sampled: &Sampled, size: usize, chunk: usize) -> Members {
    let first = 8 * size - sampled.channels.len();
    let mhz = sampled.hz / 1_000_000;
    let mut settings =
        format!("[device 1]\ncapturefile=logic-1\nsamplerate={mhz} MHz\nunitsize={size}\n");
    for (channel, name) in sampled.channels.iter().enumerate() {
        settings += &format!("probe{}={name}\n", first + channel + 1);
    }
    let bytes = every_sample(sampled)
        .enumerate()
        .flat_map(|(index, levels)| {
            let bits = levels
                .iter()
                .rfold(0, |bits, &high| 2 * bits + u64::from(high));
            ((bits << first) | (index as u64 % 2))
                .to_le_bytes()
                .into_iter()
                .take(size)
        });
    let mut members = vec![("metadata".into(), settings.into())];
    for (index, bytes) in Vec::from_iter(bytes).chunks(chunk).enumerate() {
        members.push((format!("logic-1-{}", index + 1), bytes.into()));
    }
    members
}

/// Returns the members of a `.dsl` file. The channels are the probes 0, 5, 10 and so on, and the
/// header understates the number of samples.
pub fn dsl(sampled: &Sampled, block: usize) -> Members {
    let mhz = sampled.hz / 1_000_000;
    let header = format!("[header]\ntotal samples = 64\nsamplerate = {mhz} MHz\n");
    let mut members: Members = vec![("header".into(), header.into())];
    for (channel, name) in sampled.channels.iter().enumerate() {
        members[0]
            .1
            .extend(format!("probe{} = {name}\n", 5 * channel).bytes());
        let levels = Vec::from_iter(every_sample(sampled).map(|levels| u8::from(levels[channel])));
        let bytes = levels
            .chunks_exact(8)
            .map(|bits| bits.iter().rfold(0, |byte, bit| 2 * byte + bit));
        for (index, bytes) in Vec::from_iter(bytes).chunks(block).enumerate() {
            members.push((format!("L-{}/{index}", 5 * channel), bytes.into()));
        }
    }
    members
}

#[test]
fn an_sr_is_read_whatever_its_sample_size_and_chunks() {
    // The small chunks cut samples in two, and sort wrongly by name.
    for (size, chunk) in [(1, usize::MAX), (2, 999), (4, 4_001), (8, 65_536)] {
        let mut members = sr(&short_capture(), size, chunk);
        members.extend([
            ("version".into(), "2".into()),
            ("analog-1-9-1".into(), vec![7; 40]),
        ]);
        members.sort();
        assert_hi(zipped(&members), &[]);
    }
    let mut version_1 = sr(&short_capture(), 1, usize::MAX);
    version_1[1].0 = "logic-1".into();
    assert_hi(zipped(&version_1), &[]);
}

#[test]
fn a_dsl_is_read_by_its_blocks_own_lengths() {
    for block in [usize::MAX, 101] {
        let mut members = dsl(&short_capture(), block);
        members.sort();
        assert_hi(zipped(&members), &[]);
    }
}

#[test]
fn an_archive_that_lacks_something_says_what() {
    let without = |mut members: Members, name: &str| {
        members.retain(|member| member.0 != name);
        refusal(zipped(&members))
    };
    let sr = sr(&short_capture(), 1, 999);
    let dsl = dsl(&short_capture(), 101);
    assert_eq!(
        without(sr.clone(), "logic-1-2"),
        "logic-1-2: the ZIP lacks this member"
    );
    assert_eq!(
        without(dsl.clone(), "L-5/0"),
        "L-5/0: the ZIP lacks this member"
    );
    let shorter = parse(zipped(&dsl[..dsl.len() - 1])).unwrap();
    assert!(shorter.remarks[0].starts_with("Probe 10 and the first probe differ in length"));
    assert!(without(dsl, "header").contains("export the capture as VCD"));
    assert!(refusal(zipped(&sr[..1])).contains("no logic samples"));
    let no_rate = [("metadata".into(), "unitsize=1".into())];
    assert_eq!(
        refusal(zipped(&no_rate)),
        "metadata: its `samplerate` is missing or invalid"
    );
}
