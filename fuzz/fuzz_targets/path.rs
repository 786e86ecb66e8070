//! The reference path parser loses no text and points only at real places.

#![no_main]

use express_syntax::path::Path;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    for path in [Path::parse(&text), Path::parse_element(&text)] {
        assert_eq!(path.syntax().to_string(), text);
        std::hint::black_box(path.steps());
        if let Some(error) = path.error() {
            assert!(text.get(std::ops::Range::<usize>::from(error.range)).is_some(), "{error:?}");
        }
    }
});
