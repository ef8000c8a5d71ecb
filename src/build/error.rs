//! The error of a build script.

use core::fmt;
use std::path::Path;
use std::string::String;
use std::vec::Vec;
use std::{format, fs};

/// Why a font or a picture cannot be converted. Its message names the file, the cause and the cure,
/// and `Debug` prints it too, for `unwrap`.
#[derive(Clone, PartialEq, Eq)]
pub struct AssetError(String);

impl AssetError {
    pub(super) fn new(subject: impl fmt::Display, problem: impl fmt::Display) -> Self {
        Self(format!("{subject}: {problem}"))
    }
}

impl fmt::Display for AssetError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for AssetError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for AssetError {}

/// Returns a path as an error names it.
pub(super) fn quoted(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "?")
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, AssetError> {
    fs::read(path).map_err(|error| {
        AssetError::new(
            quoted(path),
            format_args!("{error}: give the path of a file, from the folder of Cargo.toml"),
        )
    })
}
