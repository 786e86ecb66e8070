//! The EXPRESS parser loses no text, points only at real places, and reparses as it parses.

#![no_main]

use express_syntax::express::Parse;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let parse = Parse::new(&text);
    assert_eq!(parse.root().to_string(), text);
    assert!(Parse::for_reading(&text.to_string().into()) == parse);
    for error in parse.errors() {
        assert!(text.get(std::ops::Range::<usize>::from(error.range)).is_some(), "{error:?}");
    }

    // The last bytes choose a stretch to cut out, and to type in again.
    let [.., high, low, length] = *bytes else { return };
    let start = usize::from(u16::from_be_bytes([high, low])) % text.len();
    let [start, end] = [start, start + usize::from(length)].map(|at| text.floor_char_boundary(at));
    let shorter = [&text[..start], &text[end..]].concat();
    let cut = parse.reparse(&text, &shorter);
    assert!(cut == Parse::new(&shorter), "after cutting {start}..{end}");
    assert!(cut.reparse(&shorter, &text) == parse, "after typing {start}..{end}");
});
