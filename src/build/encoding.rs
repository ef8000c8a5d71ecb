//! Maps the codes of a BDF file to Unicode.

use std::format;

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, KOI8_R, KOI8_U, SHIFT_JIS};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

pub(super) enum CodeMap {
    Unicode,
    /// A code is the one or two bytes of this encoding.
    Bytes(&'static Encoding),
    /// A code is a row and a cell. In this encoding, they follow a prefix and have their high bits
    /// set.
    Euc(&'static Encoding, &'static [u8]),
    JisRoman,
    /// The web's KOI8-U has two letters in place of box lines.
    Koi8U,
    Dos(&'static TableType),
}

impl CodeMap {
    /// `name` is the registry and the encoding, in lower case.
    pub(super) fn for_name(name: &str) -> Option<Self> {
        let by_label = |label: &str| {
            let encoding = Encoding::for_label(label.as_bytes())?;
            encoding.is_single_byte().then_some(Self::Bytes(encoding))
        };
        let registry = name.split(['.', '-']).next()?;
        let is_code_page = ["cp", "ibm", "dos", "microsoft", "windows"]
            .iter()
            .any(|maker| name.starts_with(maker));
        match registry {
            "gb2312" => Some(Self::Euc(GBK, &[])),
            "jisx0208" | "jisc6226" => Some(Self::Euc(EUC_JP, &[])),
            "jisx0212" => Some(Self::Euc(EUC_JP, &[0x8F])),
            "ksc5601" | "ksx1001" => Some(Self::Euc(EUC_KR, &[])),
            "jisx0201" => Some(Self::JisRoman),
            "koi8" if name == "koi8-u" => Some(Self::Koi8U),
            "gbk" => Some(Self::Bytes(GBK)),
            "big5" => Some(Self::Bytes(BIG5)),
            "rawin" => by_label("windows-1251"),
            "tis620" => by_label("tis-620"),
            _ if is_code_page => {
                let page = name
                    .split(|character: char| !character.is_ascii_digit())
                    .find(|digits| digits.len() >= 3)?;
                let dos = DECODING_TABLE_CP_MAP.get(&page.parse().ok()?);
                dos.map(Self::Dos)
                    .or_else(|| by_label(&format!("windows-{page}")))
            }
            _ => by_label(&name.trim_end_matches('-').replace("iso8859", "iso-8859")),
        }
    }

    /// Returns `None` for a code that stands for no character.
    pub(super) fn decode(&self, code: u32) -> Option<char> {
        let decode = |encoding: &'static Encoding, bytes: &[u8]| {
            encoding
                .decode_without_bom_handling_and_without_replacement(bytes)?
                .parse()
                .ok()
        };
        match (self, code.to_be_bytes()) {
            (Self::Unicode, _) => char::from_u32(code),
            (Self::JisRoman, [0, 0, 0, b'\\']) => Some('¥'),
            (Self::JisRoman, [0, 0, 0, b'~']) => Some('‾'),
            (Self::JisRoman, [0, 0, 0, byte]) => decode(SHIFT_JIS, &[byte]),
            (Self::Koi8U, [0, 0, 0, byte @ (0xAE | 0xBE)]) => decode(KOI8_R, &[byte]),
            (Self::Koi8U, [0, 0, 0, byte]) => decode(KOI8_U, &[byte]),
            (Self::Dos(table), [0, 0, 0, byte]) => table.decode_char_checked(byte),
            (Self::Bytes(encoding) | Self::Euc(encoding, _), [0, 0, 0, byte]) => {
                decode(encoding, &[byte])
            }
            (Self::Bytes(encoding), [0, 0, lead, trail]) => decode(encoding, &[lead, trail]),
            (Self::Euc(encoding, prefix), [0, 0, row, cell]) => {
                decode(encoding, &[prefix, &[row | 0x80, cell | 0x80][..]].concat())
            }
            _ => None,
        }
    }
}
