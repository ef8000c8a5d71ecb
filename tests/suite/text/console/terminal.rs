//! A plain terminal, which is the reference for the console.

use unicode_normalization::UnicodeNormalization;

use crate::support::Model;

const CLEAR: char = '\u{C}';
const ERASE: [&str; 3] = ["\u{E000}", "\u{E001}", "\u{E001}\u{E000}"];

/// Collects what Alacritty's parser finds: text, and a character for each control that the console
/// obeys.
#[derive(Default)]
struct Obeyed(String, Option<usize>);

impl vte::Perform for Obeyed {
    fn print(&mut self, character: char) {
        self.0.extend((character != '\u{7F}').then_some(character));
    }

    fn execute(&mut self, byte: u8) {
        self.0.extend(
            b"\x08\t\n\x0C\r"
                .contains(&byte)
                .then_some(char::from(byte)),
        );
    }

    fn esc_dispatch(&mut self, intermediates: &[u8], _: bool, byte: u8) {
        self.0
            .extend((intermediates.is_empty() && byte == b'c').then_some(CLEAR));
    }

    fn csi_dispatch(
        &mut self,
        parameters: &vte::Params,
        intermediates: &[u8],
        _: bool,
        action: char,
    ) {
        let is_home = self
            .1
            .is_some_and(|at| self.0[at..].chars().all(|c| ERASE[2].contains(c)));
        match (intermediates, action, parameters.iter().next().unwrap()[0]) {
            ([], 'H', 0 | 1) => self.1 = Some(self.0.len()),
            ([], 'J', how) if how == 2 || (how == 0 && is_home) => self.0.push(CLEAR),
            ([], 'J', how @ 0) | ([], 'K', how @ 0..3) => self.0 += ERASE[usize::from(how)],
            _ => {}
        }
    }
}

/// Each line gets a new parser, since a line break ends any sequence.
fn without_sequences(text: &str) -> String {
    let mut obeyed = Obeyed::default();
    for line in text.split_inclusive(['\n', '\r']) {
        let text = line.trim_end_matches(['\n', '\r']);
        vte::Parser::new().advance(&mut obeyed, text.as_bytes());
        obeyed.0 += &line[text.len()..];
    }
    obeyed.0
}

/// Lays out all that was ever written, and returns the last `height` rows that were entered.
pub fn terminal(columns: usize, height: usize, input: &str) -> Vec<String> {
    /// The right half of a full-width character.
    const REST: char = '\0';
    let visible = String::from_iter(input.chars().filter(|&c| !Model::DROPPED.contains(c)));
    let text = without_sequences(&visible);
    let text = String::from_iter(text.nfc());
    let mut rows = Vec::<Vec<char>>::new();
    let mut rest = &text[..];
    let mut row = 0;
    let mut column = 0_usize;
    let mut was_cleared = false;
    let put = |row: &mut Vec<char>, column: usize, cell: char| {
        if row.get(column | 1) == Some(&REST) {
            row[column & !1..=column | 1].fill(' ');
        }
        row[column] = cell;
    };
    let is_erase = |c| ERASE[2].contains(c);
    while let Some(mut c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '\n' | '\r' => {
                let paired = match c {
                    '\n' => rest.trim_start_matches(is_erase).strip_prefix('\r'),
                    _ => rest
                        .trim_start_matches(|c| c == '\r' || is_erase(c))
                        .strip_prefix('\n'),
                };
                rest = paired.unwrap_or(rest);
                row += 1;
                column = 0;
                continue;
            }
            CLEAR => {
                rows = Vec::new();
                row = 0;
                column = 0;
                was_cleared = true;
                continue;
            }
            _ if is_erase(c) => {
                let erased = if ERASE[0].contains(c) {
                    column..columns
                } else {
                    0..columns.min(column + 1)
                };
                if let Some(row) = rows.get_mut(row) {
                    erased.for_each(|column| put(row, column, ' '));
                }
                continue;
            }
            '\t' => {
                c = ' ';
                rows.resize(row + 1, vec![' '; columns]);
            }
            '\u{8}' => {
                column = column.saturating_sub(1);
                continue;
            }
            _ => rows.resize(row + 1, vec![' '; columns]),
        }
        let is_in_word =
            column % 2 == 1 && column < columns && rows[row][column - 1].is_ascii_alphanumeric();
        if c == 'ế' || ("éê".contains(c) && is_in_word) {
            c = 'e';
        } else if Model::REPLACED.contains(c) || c == char::REPLACEMENT_CHARACTER {
            c = '?';
        }
        let cells = |column: usize| match "中文温度。かがéê".contains(c) {
            true if column % 2 == 1 => vec![' ', c, REST],
            true => vec![c, REST],
            false => vec![c],
        };
        if column + cells(column).len() > columns {
            rows.push(vec![' '; columns]);
            row += 1;
            column = 0;
        }
        for cell in cells(column) {
            put(&mut rows[row], column, cell);
            column += 1;
        }
    }
    if was_cleared && rows.len() < height {
        rows.resize(height, vec![' '; columns]);
    }
    let shown = &rows[rows.len().saturating_sub(height)..];
    let as_text = |row: &Vec<char>| String::from_iter(row.iter().filter(|&&c| c != REST));
    shown
        .iter()
        .map(|row| as_text(row).trim_end().into())
        .collect()
}
