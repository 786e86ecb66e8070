//! From the bytes on a disk to text: archives and encodings.

use std::fmt;
use std::io::{Cursor, Read};

use encoding_rs::Encoding;

use super::lexer::Lexer;
use crate::limits;

/// The endings of the names of exchange files, in lower case.
pub const EXTENSIONS: [&str; 8] = ["stp", "step", "p21", "ifc", "stpz", "ifczip", "spf", "210"];

#[derive(Debug)]
pub enum UnpackError {
    /// With the limit, in bytes.
    TooLarge(usize),
    Damaged(String),
    NoExchangeFile,
}

impl fmt::Display for UnpackError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            UnpackError::TooLarge(limit) => {
                write!(f, "the content is larger than {} MiB, the limit for this file", limit >> 20)
            }
            UnpackError::Damaged(why) => write!(f, "the archive cannot be unpacked: {why}"),
            UnpackError::NoExchangeFile => f.write_str("the archive holds no exchange file"),
        }
    }
}

impl std::error::Error for UnpackError {}

/// Whether `text` starts as an exchange file does. Its first few thousand bytes are enough.
pub fn is_exchange_text(text: &str) -> bool {
    start_of(text).is_some()
}

/// Where `ISO-10303-21` is, and whether stray lines precede it, such as a mail's or a merge's.
pub(super) fn start_of(text: &str) -> Option<(usize, bool)> {
    let is_start = |at: usize, mark: &[u8]| {
        text.as_bytes().get(at..at + mark.len()).is_some_and(|it| it.eq_ignore_ascii_case(mark))
    };
    let mut lexer = Lexer::new(text, text.len() - text.trim_start_matches('\u{feff}').len());
    lexer.peek();
    if is_start(lexer.at, b"ISO-10303-21") {
        return Some((lexer.at, false));
    }
    let early = &text.as_bytes()[..text.len().min(1024)];
    let mut lines = memchr::memchr2_iter(b'\n', b'\r', early).map(|end| end + 1);
    lines.find(|&at| is_start(at, b"ISO-10303-21;")).map(|at| (at, true))
}

pub fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0x1f, 0x8b])
}

/// The text of a file in UTF-8, UTF-16 or Latin-1, which may be inside a ZIP or gzip archive.
pub fn unpack(mut bytes: Vec<u8>) -> Result<String, UnpackError> {
    if is_archive(&bytes) {
        let limit = bytes.len().saturating_mul(limits::UNPACK_RATIO);
        let limit = limit.clamp(limits::SMALL_UNPACKED, limits::FILE_SIZE);
        bytes = match bytes[0] {
            b'P' => unzip(&bytes, limit)?,
            _ => read_up_to(flate2::read::MultiGzDecoder::new(bytes.as_slice()), limit)?,
        };
    }
    let text = decode(bytes);
    if text.len() > limits::FILE_SIZE {
        return Err(UnpackError::TooLarge(limits::FILE_SIZE));
    }
    Ok(text)
}

fn unzip(bytes: &[u8], limit: usize) -> Result<Vec<u8>, UnpackError> {
    let damaged = |error: zip::result::ZipError| UnpackError::Damaged(error.to_string());
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut ranked = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(entry.name_raw()).to_lowercase();
        if entry.is_file() && !name.starts_with("__macosx/") {
            let ending = name.rsplit('.').next().unwrap_or_default();
            // Edition 3 names the root of an archive.
            ranked.push((!EXTENSIONS.contains(&ending), name != "iso-10303.p21", index));
        }
    }
    match ranked.iter().min() {
        Some(&(is_other, _, index)) if !is_other || ranked.len() == 1 => {
            read_up_to(archive.by_index(index).map_err(damaged)?, limit)
        }
        _ => Err(UnpackError::NoExchangeFile),
    }
}

fn read_up_to(reader: impl Read, limit: usize) -> Result<Vec<u8>, UnpackError> {
    let mut bytes = Vec::new();
    let read = reader.take(limit as u64 + 1).read_to_end(&mut bytes);
    if read.map_err(|error| UnpackError::Damaged(error.to_string()))? > limit {
        return Err(UnpackError::TooLarge(limit));
    }
    Ok(bytes)
}

fn decode(mut bytes: Vec<u8>) -> String {
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
        [b'I', 0, b'S', 0, ..] => (encoding_rs::UTF_16LE, 0),
        [0, b'I', 0, b'S', ..] => (encoding_rs::UTF_16BE, 0),
        _ => (encoding_rs::UTF_8, 0),
    });
    bytes.drain(..mark);
    if encoding != encoding_rs::UTF_8 {
        return encoding.decode_without_bom_handling(&bytes).0.into_owned();
    }
    String::from_utf8(bytes).unwrap_or_else(|error| {
        let bytes = error.as_bytes();
        let latin: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        let mut text = String::with_capacity(bytes.len() + latin);
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
        }
        text
    })
}
