//! From bytes to text.

use std::str::FromStr;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::excerpt;
use crate::{Error, Noted};

/// A character encoding, parsed from a name such as `utf-16le`, `windows-1251`, `cp1250` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let lower = name.to_ascii_lowercase();
        let label = match lower.as_str() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "macroman" | "mac-roman" | "mac_roman" => "macintosh",
            other => other,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self).ok_or_else(|| {
            Error::invalid(format!("{} is not a known encoding, such as utf-8 or windows-1252", excerpt(name)))
        })
    }
}

/// The bytes that are enough to tell one encoding from another.
const OPENING: usize = 4096;

/// Decodes plain text, and ends every line with a line feed alone.
pub(super) fn decode(bytes: &[u8], given: Option<Encoding>) -> Result<Noted<String>, Error> {
    let mut notes = Vec::new();
    let text = if let Some(text) = utf_32(bytes) {
        text
    } else if let Some((encoding, mark)) = encoding_rs::Encoding::for_bom(bytes) {
        strictly(&bytes[mark..], encoding)?
    } else if let Some(encoding) = given.map(|given| given.0).or_else(|| unmarked_utf_16(bytes)) {
        strictly(bytes, encoding)?
    } else {
        match (strictly(bytes, UTF_8), declared_in_xml(bytes)) {
            (Ok(text), _) => text,
            (Err(_), Some(encoding)) => strictly(bytes, encoding)?,
            (Err(error), None) => western(bytes, error.line().unwrap_or(1), &mut notes)?,
        }
    };
    // Joined files carry marks inside, and DOS ends a file with Ctrl-Z.
    let text = with_line_feeds(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}'));
    if let Some(at) = text.find('\0') {
        return Err(Error::invalid("a zero byte: the file is damaged or is not text").at(Lines::of(&text).at(at)));
    }
    Ok(Noted { value: text.replace("\n\u{feff}", "\n"), notes })
}

pub(super) fn with_line_feeds(text: &str) -> String {
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn utf_32(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    let code = match units.first()? {
        [0xff, 0xfe, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] => u32::from_be_bytes,
        _ => return None,
    };
    units.iter().map(|&unit| char::from_u32(code(unit))).collect()
}

/// Digits, delimiters and line ends have a zero high byte in UTF-16, whatever the language.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let (units, _) = bytes[..bytes.len().min(OPENING)].as_chunks::<2>();
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let (most, encoding) = if zeros(1) >= zeros(0) { (zeros(1), UTF_16LE) } else { (zeros(0), UTF_16BE) };
    (most * 4 > units.len()).then_some(encoding)
}

fn declared_in_xml(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(OPENING)]);
    let (declaration, _) = opening.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let name = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    name.parse::<Encoding>().ok().map(|declared| declared.0).filter(|declared| declared.output_encoding() != UTF_8)
}

fn strictly(bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> Result<String, Error> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0));
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(Error::invalid(format!("the text is not valid {}", encoding.name()))
            .at(with_line_feeds(&text).matches('\n').count() + 1)),
    }
}

/// Other code pages come out of windows-1252 as symbols, or as long runs of accented letters. In comments
/// that does no harm.
fn western(bytes: &[u8], line: usize, notes: &mut Vec<String>) -> Result<String, Error> {
    let text = strictly(bytes, WINDOWS_1252)?;
    let has_problem_line = text.lines().any(|line| line.starts_with("p "));
    let is_comment =
        |line: &str| line.starts_with("# ") || line.starts_with('%') || has_problem_line && line.starts_with("c ");
    if with_line_feeds(&text).lines().all(|line| line.is_ascii() || is_comment(line)) {
        return Ok(text);
    }
    let usual = |c: char| ('À'..='ÿ').contains(&c) && !"ÐÞðþ×÷".contains(c) || "œŒ‘’“”–—€°µ\u{a0}".contains(c);
    let plausible = text.split(|c: char| c.is_ascii()).all(|run| run.chars().count() <= 2 && run.chars().all(usual));
    let sample = excerpt(with_line_feeds(&text).lines().nth(line - 1).unwrap_or_default());
    if !plausible {
        return Err(Error::ambiguous(format!(
            "{sample} is not UTF-8; name the code page with --encoding (such as windows-1250), or save as UTF-8"
        ))
        .at(line));
    }
    notes
        .push(format!("line {line}: not UTF-8, so read as windows-1252: {sample}; --encoding names another code page"));
    Ok(text)
}

/// Finds the lines of byte offsets, in time that follows the distance from the offset before.
pub(crate) struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 1 }
    }

    pub fn at(&mut self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let between = &self.text[offset.min(self.offset)..offset.max(self.offset)];
        let ends = between.iter().filter(|&&byte| byte == b'\n').count();
        self.line = if offset < self.offset { self.line - ends } else { self.line + ends };
        self.offset = offset;
        self.line
    }
}
