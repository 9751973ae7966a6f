//! From a file as it arrives to the survey's records.
//!
//! The program prints each record in lines such as `@0012:case,fog,0a1b2c3d,9f3a;`: a number; a colon or, if the
//! record goes on from the line before, a plus; some text; and a checksum. Only a few characters occur in them, and no
//! space. So all others are dropped first, which undoes wrapping, quoting, soft line breaks, line ends and UTF-16.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::ResultsError;

const MAX_TEXT: usize = 58;
/// The number and its mark; the comma and checksum.
const HEAD: usize = 5;
const TAIL: usize = 5;

/// What the lines hold, in order. A `line` is the file's, counted from 1.
pub enum Item {
    Record {
        line: usize,
        text: String,
    },
    /// Lines are damaged or missing. The message names them.
    Gap(String),
}

struct Piece {
    line: usize,
    continues: bool,
    text: String,
}

pub fn read(bytes: &[u8]) -> Result<Vec<Item>, ResultsError> {
    let (letters, line_starts) = sift(bytes);
    let line_of = |at: usize| line_starts.partition_point(|&start| start as usize <= at);
    // By their numbers. A reply that quotes the results holds each piece twice, and one good copy will do.
    let (mut pieces, mut damaged) = (BTreeMap::<u32, Piece>::new(), BTreeMap::new());
    for at in memchr::memchr_iter(b'@', &letters) {
        let rest = &letters[at + 1..];
        let Some(number) = number_of(rest) else { continue };
        let Some(text) = checked_text(rest) else {
            damaged.entry(number).or_insert_with(|| line_of(at));
            continue;
        };
        let piece = Piece { line: line_of(at), continues: rest[HEAD - 1] == b'+', text };
        match pieces.entry(number) {
            Entry::Vacant(place) => _ = place.insert(piece),
            Entry::Occupied(first) if first.get().text == piece.text => {}
            Entry::Occupied(first) => {
                return Err(ResultsError::TwoRuns { first: first.get().line, second: piece.line });
            }
        }
    }
    Ok(join(pieces, &damaged))
}

/// The characters that lines are made of, and the place among them at which each line of the file starts.
fn sift(bytes: &[u8]) -> (Vec<u8>, Vec<u32>) {
    let (mut letters, mut line_starts, mut last) = (Vec::new(), vec![0], 0);
    for &byte in bytes.iter().filter(|&&byte| byte != 0) {
        if byte.is_ascii_alphanumeric() || b"@:+,;%/._-".contains(&byte) {
            letters.push(byte);
        } else if matches!(byte, b'\r' | b'\n') && last != b'\r' {
            line_starts.push(letters.len() as u32);
        }
        last = byte;
    }
    (letters, line_starts)
}

fn number_of(rest: &[u8]) -> Option<u32> {
    let [digits @ .., b':' | b'+'] = rest.first_chunk::<HEAD>()? else { return None };
    digits.iter().try_fold(0, |number, &digit| Some(10 * number + char::from(digit).to_digit(10)?)).filter(|&n| n > 0)
}

fn checked_text(rest: &[u8]) -> Option<String> {
    let length = rest.iter().take(HEAD + MAX_TEXT + TAIL + 1).position(|&byte| byte == b';')?;
    let (checked, tail) = rest[..length].split_last_chunk::<TAIL>()?;
    let text = checked.get(HEAD..).filter(|_| tail == checksum(checked).as_bytes())?;
    Some(String::from_utf8_lossy(text).into())
}

fn checksum(bytes: &[u8]) -> String {
    format!(",{:04x}", crc32fast::hash(bytes) & 0xffff)
}

fn join(pieces: BTreeMap<u32, Piece>, damaged: &BTreeMap<u32, usize>) -> Vec<Item> {
    let (mut items, mut expected) = (Vec::new(), 1);
    for (number, Piece { line, continues, text }) in pieces {
        if number != expected {
            // What came last may have been the start of a longer record.
            if continues && matches!(items.last(), Some(Item::Record { text, .. }) if text.len() % MAX_TEXT == 0) {
                items.pop();
            }
            items.push(Item::Gap(match damaged.range(expected..number).next() {
                Some((_, line)) => format!("line {line} is damaged"),
                None if number == expected + 1 => format!("line {line}: @{expected:04} is missing before it"),
                None => format!("line {line}: @{expected:04} to @{:04} are missing before it", number - 1),
            }));
        }
        match items.last_mut() {
            Some(Item::Record { text: start, .. }) if continues => *start += &text,
            _ if continues => {}
            _ => items.push(Item::Record { line, text }),
        }
        expected = number + 1;
    }
    items.extend(
        damaged.range(expected..).next().map(|(_, line)| Item::Gap(format!("line {line} is damaged or cut short"))),
    );
    items
}

/// Records as the program prints them, so that fuzzing gets past the checksums.
#[cfg(any(test, fuzzing))]
pub fn write(records: &[u8]) -> Vec<u8> {
    let pieces = records.split(|&byte| byte == b'\n').flat_map(|record| record.chunks(MAX_TEXT).enumerate());
    let line = |(number, (index, text)): (u32, (usize, &[u8]))| {
        let checked = [format!("{number:04}{}", if index == 0 { ':' } else { '+' }).as_bytes(), text].concat();
        [b"@", &checked[..], checksum(&checked).as_bytes(), b";\n"].concat()
    };
    (1..).zip(pieces).flat_map(line).collect()
}
