//! What a build script makes of fonts and pictures. `.ci/newcomer` and `.ci/uno` compile its
//! output.

mod fonts;
mod pictures;

use std::path::PathBuf;

/// Writes a file whose name no other test uses, and returns its path.
fn saved(name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path
}

/// Returns `text` as other editors save it.
fn resaved(text: &str) -> [String; 4] {
    [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', " \t\n") + "\n",
        format!("\u{FEFF}{}", text.trim_end()),
    ]
}
