//! Makes text from a file safe to print: escapes control characters, and truncates long text.

use std::format;
use std::prelude::rust_2024::*;

const LONGEST_NAME: usize = 40;
const LONGEST_MESSAGE: usize = 500;
const MOST_NAMES: usize = 40;

pub fn message(text: &str) -> String {
    escaped(text, LONGEST_MESSAGE)
}

pub fn name(text: &str) -> String {
    escaped(text, LONGEST_NAME)
}

/// Joins up to `MOST_NAMES` names with commas, and says how many more there are.
pub fn list(names: &[String]) -> String {
    let shown = Vec::from_iter(names.iter().take(MOST_NAMES).map(|text| name(text))).join(", ");
    match names.len().saturating_sub(MOST_NAMES) {
        0 => shown,
        more => format!("{shown}, and {more} more"),
    }
}

fn escaped(text: &str, most_bytes: usize) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            _ if shown.len() >= most_bytes => return shown + "...",
            '\\' | '\'' | '"' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}
