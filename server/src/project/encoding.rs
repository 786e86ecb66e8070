//! Bytes to text and back. Decoding loses nothing: encoding the text again gives the same bytes.

use std::borrow::Cow;
use std::collections::BTreeMap;

use anyhow::bail;
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file is looked at to tell text from binary data.
const SAMPLE: usize = 8192;

/// How a file was saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Encoding {
    charset: &'static encoding_rs::Encoding,
    byte_order_mark: &'static [u8],
    strays: Strays,
}

/// In UTF-8 with a few bytes that are not: each character that such bytes were read as, and the
/// bytes of each of its occurrences in turn.
type Strays = BTreeMap<char, Vec<Vec<u8>>>;

impl Encoding {
    pub(crate) fn has_stray_bytes(&self) -> bool {
        !self.strays.is_empty()
    }

    /// Its name, if an editor that expects UTF-8 or a byte order mark would misread it.
    pub(crate) fn undeclared(&self) -> Option<&'static str> {
        let is_marked = self.byte_order_mark.len() == 2;
        (self.charset != UTF_8 && !is_marked).then(|| self.charset.name())
    }

    /// Fails, naming the character, if the encoding cannot hold the text.
    pub(crate) fn encode(&self, text: &str) -> anyhow::Result<Vec<u8>> {
        let mut bytes = self.byte_order_mark.to_vec();
        if self.charset == UTF_16LE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.charset == UTF_16BE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else if self.has_stray_bytes() {
            let mut turns: BTreeMap<_, _> =
                self.strays.iter().map(|(c, all)| (*c, all.iter())).collect();
            for c in text.chars() {
                match turns.get_mut(&c).and_then(Iterator::next) {
                    Some(saved) => bytes.extend(saved),
                    None => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
                }
            }
        } else {
            let (encoded, _, lossy) = self.charset.encode(text);
            let is_foreign = |c: &char| self.charset.encode(c.encode_utf8(&mut [0; 4])).2;
            if lossy && let Some(foreign) = text.chars().find(is_foreign) {
                bail!("{} has no character `{foreign}`", self.charset.name());
            }
            bytes.extend_from_slice(&encoded);
        }
        Ok(bytes)
    }
}

/// The text without its byte order mark, or why the bytes are not text.
pub(super) fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), &'static str> {
    let (marked, byte_order_mark): (_, &[u8]) = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err("saved as UTF-32, which is not supported; save it as UTF-8");
        }
        [0xef, 0xbb, 0xbf, ..] => (None, b"\xef\xbb\xbf"),
        [0xff, 0xfe, ..] => (Some(UTF_16LE), b"\xff\xfe"),
        [0xfe, 0xff, ..] => (Some(UTF_16BE), b"\xfe\xff"),
        _ => (None, b""),
    };
    bytes.drain(..byte_order_mark.len());
    let mut strays = Strays::new();
    let (text, charset) = match marked.or_else(|| unmarked_utf16(&bytes)) {
        Some(charset) => {
            let text = decode_exactly(&bytes, charset);
            (text.ok_or("begins as UTF-16, but is damaged or cut short")?, charset)
        }
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, UTF_8),
            Err(error) => decode_legacy(error.as_bytes(), &mut strays),
        },
    };
    if is_binary(text.as_bytes()) {
        return Err("holds binary data, not text");
    }
    Ok((text, Encoding { charset, byte_order_mark, strays }))
}

fn decode_exactly(bytes: &[u8], charset: &'static encoding_rs::Encoding) -> Option<String> {
    charset.decode_without_bom_handling_and_without_replacement(bytes).map(Cow::into_owned)
}

/// Windows-1252 gives every byte a character, so it is the last resort.
fn decode_legacy(bytes: &[u8], strays: &mut Strays) -> (String, &'static encoding_rs::Encoding) {
    let declared = declared_in_xml(bytes);
    if let Some(decoded) = declared.and_then(|it| Some((decode_exactly(bytes, it)?, it))) {
        return decoded;
    }
    // Text in a legacy encoding is hardly ever valid UTF-8 by chance.
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        return (decode_with_strays(bytes, strays), UTF_8);
    }
    (WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), WINDOWS_1252)
}

/// Each run that is not UTF-8 becomes one character, as in an editor, so that columns agree.
fn decode_with_strays(bytes: &[u8], strays: &mut Strays) -> String {
    let read = |run: &[u8]| match run {
        [] => None,
        [_] => WINDOWS_1252.decode_without_bom_handling(run).0.chars().next(),
        _ => Some(char::REPLACEMENT_CHARACTER),
    };
    strays.extend(bytes.utf8_chunks().filter_map(|it| Some((read(it.invalid())?, Vec::new()))));
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        for c in chunk.valid().chars().filter(|c| !c.is_ascii()) {
            strays.entry(c).and_modify(|all| all.push(c.to_string().into_bytes()));
        }
        if let Some(c) = read(chunk.invalid()) {
            text.push(c);
            strays.entry(c).or_default().push(chunk.invalid().to_vec());
        }
    }
    text
}

fn declared_in_xml(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    encoding_rs::Encoding::for_label(label.as_bytes()).filter(|it| it.is_ascii_compatible())
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let sample = &bytes[..bytes.len().min(512)];
    memchr::memchr(0, sample)?;
    let units = sample.chunks_exact(2);
    let is_ascii_at = |side: usize| {
        let ascii = units.clone().filter(|unit| unit[side] != 0 && unit[1 - side] == 0).count();
        ascii * 4 > units.len() * 3
    };
    [(0, UTF_16LE), (1, UTF_16BE)].into_iter().find(|it| is_ascii_at(it.0)).map(|it| it.1)
}

/// One stray control character is left for the parser to point at.
fn is_binary(text: &[u8]) -> bool {
    let sample = &text[..text.len().min(SAMPLE)];
    let is_control = |byte: u8| (byte < 32) & (byte.wrapping_sub(b'\t') > 4) & (byte != 26);
    // Without branches, so that it is vectorised.
    let count = |part: &[u8]| part.iter().map(|&byte| u8::from(is_control(byte))).sum::<u8>();
    let controls: usize = sample.chunks(128).map(|part| usize::from(count(part))).sum();
    controls > 1 && (controls * 32 > sample.len() || sample.iter().filter(|&&b| b == 0).count() > 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn round_trip(bytes: &[u8]) -> String {
        let (text, encoding) = decode(bytes.to_vec()).unwrap();
        assert_eq!(encoding.encode(&text).unwrap(), bytes);
        text
    }

    #[test]
    fn every_saved_form_decodes_and_encodes_back() {
        let text = "SCHEMA s; -- café\r\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let forms: [&[u8]; 8] = [
            text.as_bytes(),
            &[b"\xef\xbb\xbf", text.as_bytes()].concat(),
            &[b"\xff\xfe", &little[..]].concat(),
            &[b"\xfe\xff", &big[..]].concat(),
            &little,
            &big,
            b"SCHEMA s; -- caf\xe9\r\n",
            b"\xef\xbb\xbfSCHEMA s; -- caf\xe9\r\n",
        ];
        for form in forms {
            assert_eq!(round_trip(form), text);
        }
        assert_eq!(round_trip(b""), "");
        round_trip(&(0x80..=0xff).collect::<Vec<u8>>());
    }

    #[test]
    fn a_stray_byte_does_not_change_how_the_rest_is_read() {
        let bytes = b"\xc3\xa9 \xe9 \xc3\xa9 \xe2\x82 \xa9";
        assert_eq!(round_trip(bytes), "é é é \u{FFFD} ©");
    }

    #[test]
    fn an_xml_declaration_names_the_legacy_encoding() {
        assert!(round_trip(b"<?xml version='1.0' encoding='ISO-8859-1'?>\xe9").ends_with('é'));
        assert!(round_trip(b"<?xml version='1.0' encoding = \"KOI8-R\"?>\xc4").ends_with('д'));
        assert!(round_trip("<?xml encoding='ISO-8859-1'?>é".as_bytes()).ends_with(">é"));
    }

    #[test]
    fn what_is_not_text_is_refused_with_the_cause() {
        let cause = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err();
        assert!(cause(b"\x7fELF\x02\x01\x01\0\0\0\0\0").contains("binary"));
        assert!(cause(b"\xff\xfe\0\0S\0\0\0").contains("UTF-32"));
        assert!(cause(b"\xff\xfeS\0C").contains("UTF-16"));
    }

    #[test]
    fn encoding_never_drops_a_character() {
        let (_, encoding) = decode(b"\xe9".to_vec()).unwrap();
        let error = encoding.encode("éд").unwrap_err();
        assert_eq!(error.to_string(), "windows-1252 has no character `д`");
    }
}
