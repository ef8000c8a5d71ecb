//! Runs the converter of `font!` natively, on one or more files in any encoding.

use core::ops::{Range, RangeInclusive};
use std::borrow::{Cow, ToOwned};
use std::path::{Path, PathBuf};
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use super::encoding::CodeMap;
use super::error::{AssetError, quoted, read};
use crate::graphics::font::convert::{
    Choice, Chosen, FileGlyph, FontFile, Outline, Problem, Selection, message_bytes, slot_count,
};

/// A BDF file or a u8g2 font, and the characters to keep of it.
///
/// A BDF file may be in Unicode, a part of ISO 8859, KOI8, a code page of DOS or Windows, GB2312,
/// GBK, Big5, JIS X 0201, 0208 or 0212, or KS C 5601. Its grey levels are set from one half on.
#[derive(Clone, Debug)]
#[must_use]
pub struct FontSource {
    input: FontInput,
    kept: Vec<Characters>,
}

#[derive(Clone, Debug)]
enum FontInput {
    File(PathBuf),
    Bytes(Vec<u8>),
    FirstOf(Vec<FontSource>),
}

/// What [`FontSource::keep`] takes: a range of `char`, a string or one `char`.
#[derive(Clone, Debug)]
pub struct Characters(Kept);

#[derive(Clone, Debug)]
enum Kept {
    Range(Chosen<'static>),
    Text(String),
}

impl From<RangeInclusive<char>> for Characters {
    fn from(range: RangeInclusive<char>) -> Self {
        Self(Kept::Range(Choice(range).chosen()))
    }
}

impl From<Range<char>> for Characters {
    fn from(range: Range<char>) -> Self {
        Self(Kept::Range(Choice(range).chosen()))
    }
}

impl From<String> for Characters {
    fn from(text: String) -> Self {
        Self(Kept::Text(text))
    }
}

impl From<&str> for Characters {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<char> for Characters {
    fn from(character: char) -> Self {
        String::from(character).into()
    }
}

impl FontSource {
    /// Takes a file. A relative path starts in the folder of `Cargo.toml`.
    pub fn file(path: impl AsRef<Path>) -> Self {
        Self::of(FontInput::File(path.as_ref().to_owned()))
    }

    /// Takes a file's bytes, such as the `DATA` of a font of the `u8g2-fonts` crate.
    pub fn bytes(bytes: &[u8]) -> Self {
        Self::of(FontInput::Bytes(bytes.to_owned()))
    }

    fn of(input: FontInput) -> Self {
        Self {
            input,
            kept: Vec::new(),
        }
    }

    /// Takes from `other` the characters that this source lacks, on the same baseline.
    pub fn or(self, other: Self) -> Self {
        Self::of(FontInput::FirstOf(vec![self, other]))
    }

    /// Keeps these characters, beside those of earlier calls. With no call, all are kept.
    ///
    /// A range takes what the source has, and fails only if that is nothing. Each character of a
    /// string must be there, except for line breaks, so it may be a whole text file.
    pub fn keep(mut self, characters: impl Into<Characters>) -> Self {
        self.kept.push(characters.into());
        self
    }

    /// Returns the files and the bytes, in order.
    fn leaves(&self) -> Vec<&FontInput> {
        match &self.input {
            FontInput::FirstOf(sources) => sources.iter().flat_map(Self::leaves).collect(),
            leaf => vec![leaf],
        }
    }

    pub(super) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.leaves().into_iter().filter_map(|leaf| match leaf {
            FontInput::File(path) => Some(path.as_path()),
            _ => None,
        })
    }

    /// Returns the bytes of the font. For this crate's own tests; not part of the API.
    #[doc(hidden)]
    pub fn convert(&self) -> Result<Vec<u8>, AssetError> {
        let leaves = self.leaves();
        let contents = leaves
            .iter()
            .map(|leaf| leaf.read())
            .collect::<Result<Vec<_>, _>>()?;
        let opened = leaves
            .iter()
            .zip(&contents)
            .map(|(leaf, bytes)| FontFile::open(bytes).map_err(|problem| leaf.error(problem)));
        let files = opened.collect::<Result<Vec<_>, _>>()?;
        let mut glyphs = self.select(&mut files.iter().copied().enumerate())?;

        let error = |problem| self.input.error(problem);
        let outline = Outline::of(&files, &mut glyphs).map_err(error)?;
        let mut bytes = vec![0; outline.capacity];
        let length = outline.write(&files, &glyphs, &mut bytes).map_err(error)?;
        bytes.truncate(length);
        Ok(bytes)
    }

    /// Returns the glyphs to keep, and takes this source's own from `files`.
    fn select(
        &self,
        files: &mut dyn Iterator<Item = (usize, FontFile<'_>)>,
    ) -> Result<Vec<FileGlyph>, AssetError> {
        let mut offered = Vec::new();
        if let FontInput::FirstOf(sources) = &self.input {
            for source in sources {
                offered.extend(source.select(files)?);
            }
        } else if let Some((index, file)) = files.next() {
            offered = self.input.list(index, file)?;
        }
        let mut chosen = Vec::from_iter(self.kept.iter().map(|Characters(kept)| match kept {
            Kept::Range(range) => *range,
            Kept::Text(text) => Chosen::Text(text),
        }));
        if chosen.is_empty() {
            chosen.push(Choice('\0'..=char::MAX).chosen());
        }
        // With a slot for each, the selection is sorted only once.
        let mut slots = vec![FileGlyph::MISSING; slot_count(&chosen, 0) + offered.len() + 1];
        let mut selection = Selection::new(&chosen, &mut slots);
        offered.into_iter().for_each(|glyph| selection.offer(glyph));
        let glyphs = selection
            .finish()
            .map_err(|problem| self.input.error(problem))?;
        Ok(glyphs.to_vec())
    }
}

impl FontInput {
    fn read(&self) -> Result<Cow<'_, [u8]>, AssetError> {
        match self {
            Self::File(path) => read(path).map(Cow::Owned),
            Self::Bytes(bytes) => Ok(Cow::Borrowed(bytes)),
            Self::FirstOf(_) => Ok(Cow::default()),
        }
    }

    /// Returns each glyph of `file` whose code stands for a character.
    fn list(&self, index: usize, mut file: FontFile<'_>) -> Result<Vec<FileGlyph>, AssetError> {
        let encoding = file.encoding();
        let name = String::from_utf8_lossy(encoding.as_bytes());
        let map = if encoding.is_unicode() {
            Some(CodeMap::Unicode)
        } else {
            CodeMap::for_name(&name)
        };
        let Some(map) = map else {
            let problem = format!(
                "its encoding, {name}, cannot be mapped to Unicode: take the font's ISO10646 file, or to use its codes as they are, set CHARSET_REGISTRY to \"FontSpecific\""
            );
            return Err(AssetError::new(self.name(), problem));
        };
        let mut glyphs = Vec::new();
        while let Some((code, position)) =
            file.next_glyph().map_err(|problem| self.error(problem))?
        {
            glyphs.extend(
                map.decode(code)
                    .map(|character| FileGlyph::at(character.into(), index, position)),
            );
        }
        Ok(glyphs)
    }

    fn name(&self) -> String {
        match self {
            Self::File(path) => quoted(path),
            Self::Bytes(bytes) => format!("the font of {} bytes", bytes.len()),
            Self::FirstOf(sources) => {
                Vec::from_iter(sources.iter().map(|source| source.input.name())).join(" or ")
            }
        }
    }

    fn error(&self, problem: Problem<'_>) -> AssetError {
        let named = if let Problem::Lacks(glyphs) = problem {
            glyphs.len()
        } else {
            0
        };
        AssetError::new(
            self.name(),
            problem.message(&mut vec![0; message_bytes(named)]),
        )
    }
}
