//! The escapes of Part 21 strings.

use std::borrow::Cow;

use encoding_rs::Encoding;
use memchr::{memchr, memchr3};

use super::lexer::is_line_end;

/// The bytes up to the closing quote of a string that `text` is the inside of.
pub(super) fn length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 0;
    loop {
        at += memchr(b'\'', &bytes[at..])?;
        let wrapped = bytes[at + 1..].iter().take_while(|&&byte| is_line_end(byte)).count();
        match bytes.get(at + 1 + wrapped) {
            Some(b'\'') => at += wrapped + 2,
            // `\S\'` is a section sign, unless it ends a path such as `'C:\S\'`.
            Some(next) if bytes[..at].ends_with(b"\\S\\") && !b",)".contains(next) => at += 1,
            _ => return Some(at),
        }
    }
}

/// A backslash that starts no escape stands for itself, as in the file names that exporters write.
pub(super) fn decode(written: &str) -> Cow<'_, str> {
    let bytes = written.as_bytes();
    if memchr3(b'\\', b'\'', b'\n', bytes).or_else(|| memchr(b'\r', bytes)).is_none() {
        return Cow::Borrowed(written);
    }
    let joined = written.replace(['\r', '\n'], "").replace("''", "'");
    let (mut decoded, mut rest, mut page) = (String::new(), joined.as_str(), None);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        decoded.push_str(plain);
        rest = escape(escaped, &mut page, &mut decoded).unwrap_or_else(|| {
            decoded.push('\\');
            escaped
        });
    }
    Cow::Owned(decoded + rest)
}

/// Decodes what follows a backslash, and gives the rest. No `page` means ISO 8859-1.
fn escape<'a>(
    text: &'a str,
    page: &mut Option<&'static Encoding>,
    decoded: &mut String,
) -> Option<&'a str> {
    let length = match *text.as_bytes() {
        [b'\\', ..] => {
            decoded.push('\\');
            1
        }
        [b'S', b'\\', low @ b' '..=b'~', ..] => {
            match page {
                Some(page) => decoded.push_str(&page.decode_without_bom_handling(&[low + 128]).0),
                None => decoded.push(char::from(low + 128)),
            }
            3
        }
        [b'P', letter @ b'A'..=b'I', b'\\', ..] => {
            let label = format!("iso-8859-{}", letter - b'A' + 1);
            *page = Encoding::for_label(label.as_bytes()).filter(|_| letter != b'A');
            3
        }
        [b'X', b'\\', ..] => {
            decoded.push(char::from_u32(hexadecimal(text.as_bytes().get(2..4)?)?)?);
            4
        }
        [b'X', width @ (b'2' | b'4'), b'\\', ..] => {
            let digits = text[3..].bytes().take_while(u8::is_ascii_hexdigit).count();
            let size = if width == b'2' { 4 } else { 8 };
            if digits % size != 0 || !text[3 + digits..].starts_with("\\X0\\") {
                return None;
            }
            let units = text.as_bytes()[3..3 + digits].chunks(size).filter_map(hexadecimal);
            let or_mark = |letter: Option<char>| letter.unwrap_or(char::REPLACEMENT_CHARACTER);
            if width == b'2' {
                let letters = char::decode_utf16(units.map(|unit| unit as u16));
                decoded.extend(letters.map(|letter| or_mark(letter.ok())));
            } else {
                decoded.extend(units.map(char::from_u32).map(or_mark));
            }
            digits + 7
        }
        _ => return None,
    };
    Some(&text[length..])
}

fn hexadecimal(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |sum, &digit| Some(sum << 4 | char::from(digit).to_digit(16)?))
}
