//! Writes the file of constants that the firmware includes.

use std::borrow::ToOwned;
use std::path::{Path, PathBuf};
use std::string::String;
use std::vec::Vec;
use std::{env, format, fs, println};

use embedded_graphics_core::geometry::Size;

use super::error::{AssetError, quoted};
use super::font::FontSource;
use super::picture::PictureSource;

/// The largest array that an AVR can have.
const MOST_AVR_BYTES: usize = i16::MAX as usize;
/// `lpm` reaches the first 64 KB of flash, in which the interrupt vectors and other data lie too.
const MOST_AVR_TOTAL: usize = 60_000;

/// The fonts and pictures of a firmware. Each becomes a constant, whose name is capitals, digits
/// and `_`.
#[derive(Debug, Default)]
#[must_use = "call `write`"]
pub struct Assets(Vec<(String, Source)>);

#[derive(Debug)]
enum Source {
    Font(FontSource),
    Picture(PictureSource),
}

/// Where the firmware keeps its constants.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Memory {
    Ordinary,
    AvrProgram,
}

impl Assets {
    /// Starts with no asset.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a [`Font`](crate::Font).
    pub fn font(mut self, name: &str, source: FontSource) -> Self {
        self.0.push((name.to_owned(), Source::Font(source)));
        self
    }

    /// Adds a [`Bitmap`](crate::Bitmap), from a path or a [`PictureSource`].
    pub fn picture(mut self, name: &str, source: impl Into<PictureSource>) -> Self {
        self.0
            .push((name.to_owned(), Source::Picture(source.into())));
        self
    }

    /// Writes `assets.rs` in `OUT_DIR`, and tells Cargo to run the script again when a file
    /// changes.
    pub fn write(self) -> Result<(), AssetError> {
        let folder = env::var_os("OUT_DIR")
            .ok_or_else(|| AssetError::new("OUT_DIR", "it is not set: call this from build.rs"))?;
        let memory = match env::var("CARGO_CFG_TARGET_ARCH").as_deref() {
            Ok("avr") => Memory::AvrProgram,
            _ => Memory::Ordinary,
        };
        for line in self.cargo_lines()? {
            println!("{line}");
        }
        let path = PathBuf::from(folder).join("assets.rs");
        fs::write(&path, self.code(memory)?).map_err(|error| AssetError::new(quoted(&path), error))
    }

    fn cargo_lines(&self) -> Result<Vec<String>, AssetError> {
        let paths = self.0.iter().flat_map(|(_, source)| match source {
            Source::Font(font) => Vec::from_iter(font.paths()),
            Source::Picture(picture) => Vec::from([picture.path()]),
        });
        // A line break in a path would start another instruction to Cargo.
        let line = |path: &Path| match path.to_str() {
            Some(text) if !text.contains(char::is_control) => {
                Ok(format!("cargo:rerun-if-changed={text}"))
            }
            _ => Err(AssetError::new(
                quoted(path),
                "Cargo cannot watch a path with a control character, or one that is not UTF-8: rename the file",
            )),
        };
        paths.map(line).collect()
    }

    /// Only checked names, numbers and escaped bytes go into the code.
    fn code(&self, memory: Memory) -> Result<String, AssetError> {
        let mut code = String::from(match memory {
            Memory::Ordinary => "#[allow(dead_code)]\npub type AssetBytes = &'static [u8];\n",
            Memory::AvrProgram => include_str!("program_memory.rs.in"),
        });
        let mut total = 0;
        for (index, (name, source)) in self.0.iter().enumerate() {
            self.check_name(index, name)?;
            let (kind, size, bytes) = match source {
                Source::Font(font) => (
                    "Font",
                    String::new(),
                    font.convert()
                        .map_err(|error| AssetError::new(name, error))?,
                ),
                Source::Picture(picture) => {
                    let (Size { width, height }, bytes) = picture.convert()?;
                    ("Bitmap", format!("{width}, {height}, "), bytes)
                }
            };
            let length = bytes.len();
            total += length;
            if memory == Memory::AvrProgram && (length > MOST_AVR_BYTES || total > MOST_AVR_TOTAL) {
                let problem = format!(
                    "it takes {length} bytes, and an AVR can read {MOST_AVR_BYTES} of one asset and {MOST_AVR_TOTAL} of all: keep less"
                );
                return Err(AssetError::new(name, problem));
            }
            let literal = format!("b\"{}\"", bytes.escape_ascii());
            let data = match memory {
                Memory::Ordinary => literal,
                Memory::AvrProgram => format!("asset_bytes!({length}, {literal})"),
            };
            code += &format!(
                "\n#[allow(dead_code)]\n#[doc = \"Made by the build script.\"]\n\
                 pub const {name}: ::st7920_lcd::{kind}<AssetBytes> = ::st7920_lcd::{kind}::__from_source({size}{data});\n"
            );
        }
        Ok(code)
    }

    fn check_name(&self, index: usize, name: &str) -> Result<(), AssetError> {
        let is_allowed = |character| matches!(character, 'A'..='Z' | '0'..='9' | '_');
        let problem = if !name.starts_with(char::is_uppercase) || !name.chars().all(is_allowed) {
            "this is no name for a constant: start with a capital, and go on with capitals, digits and `_`"
        } else if self.0[..index].iter().any(|(earlier, _)| earlier == name) {
            "two assets have this name: rename one"
        } else {
            return Ok(());
        };
        Err(AssetError::new(format_args!("{name:?}"), problem))
    }
}

#[cfg(test)]
mod tests {
    use std::string::ToString;

    use u8g2_fonts::Font as _;
    use u8g2_fonts::fonts::{u8g2_font_4x6_tr, u8g2_font_wqy12_t_gb2312};

    use super::{Assets, FontSource, Memory};

    fn small() -> FontSource {
        FontSource::bytes(u8g2_font_4x6_tr::DATA)
    }

    #[test]
    fn no_name_or_path_becomes_code() {
        for name in ["", "logo", "1A", "É", "A: u8 = 0; const B", "A\n"] {
            let error = Assets::new()
                .font(name, small())
                .code(Memory::Ordinary)
                .unwrap_err();
            assert!(
                error.to_string().contains("no name for a constant"),
                "{error}"
            );
        }
        let twice = Assets::new().font("A_1", small()).font("A_1", small());
        assert!(
            twice
                .code(Memory::Ordinary)
                .unwrap_err()
                .to_string()
                .contains("two assets")
        );

        let assets = Assets::new().picture("A", "a.png\ncargo:rustc-link-arg=-evil");
        assert!(
            assets
                .cargo_lines()
                .unwrap_err()
                .to_string()
                .starts_with("a.png?cargo")
        );
    }

    #[test]
    fn the_error_of_a_font_with_no_file_has_its_name() {
        let error = Assets::new()
            .font("TINY", small().keep('°'))
            .code(Memory::Ordinary);
        assert!(error.unwrap_err().to_string().starts_with("TINY: "));
    }

    #[test]
    fn cargo_watches_every_file() {
        let font = FontSource::file("a.bdf")
            .or(small())
            .or(FontSource::file("b c.bdf"));
        let lines = Assets::new()
            .font("A", font)
            .picture("B", "d.png")
            .cargo_lines();
        assert_eq!(
            lines.unwrap(),
            ["a.bdf", "b c.bdf", "d.png"].map(|path| std::format!("cargo:rerun-if-changed={path}"))
        );
    }

    #[test]
    fn an_avr_refuses_what_it_cannot_reach() {
        let assets = Assets::new().font("ALL", FontSource::bytes(u8g2_font_wqy12_t_gb2312::DATA));
        assert!(assets.code(Memory::Ordinary).is_ok());
        assert!(
            assets
                .code(Memory::AvrProgram)
                .unwrap_err()
                .to_string()
                .contains("an AVR can read")
        );
    }
}
