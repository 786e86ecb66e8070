//! Lines and columns for the few places in a file that have findings. It agrees with
//! [`LineTable`](crate::project::LineTable), and takes a tenth of the time to make.

use std::ops::Range;
use std::sync::OnceLock;

use crate::project::LineColumn;

/// Bytes from one milestone to the next.
const STRETCH: usize = 1024;
const NEAR_START: usize = 4 * STRETCH;

pub(super) struct Milestones<'a> {
    text: &'a str,
    /// Many files have findings only in their first stretches.
    positions: OnceLock<Vec<LineColumn>>,
}

impl<'a> Milestones<'a> {
    pub(super) fn new(text: &'a str) -> Milestones<'a> {
        Milestones { text, positions: OnceLock::new() }
    }

    fn place_all(text: &str) -> Vec<LineColumn> {
        let mut positions = vec![LineColumn::default(); text.len() / STRETCH + 1];
        for next in 1..positions.len() {
            let stretch = (next - 1) * STRETCH..next * STRETCH;
            positions[next] = after(positions[next - 1], text.as_bytes(), stretch);
        }
        positions
    }

    /// The column counts characters.
    pub(super) fn position(&self, offset: usize) -> LineColumn {
        let offset = self.text.floor_char_boundary(offset);
        let (before, rest) = self.text.split_at(offset);
        let offset = offset - usize::from(before.ends_with('\r') && rest.starts_with('\n'));
        if offset < NEAR_START {
            return after(LineColumn::default(), self.text.as_bytes(), 0..offset);
        }
        let (positions, last) =
            (self.positions.get_or_init(|| Self::place_all(self.text)), offset / STRETCH);
        after(positions[last], self.text.as_bytes(), last * STRETCH..offset)
    }
}

/// Where `stretch` ends, if it begins at `start`.
fn after(start: LineColumn, text: &[u8], stretch: Range<usize>) -> LineColumn {
    let (bytes, next) = (&text[stretch.clone()], text.get(stretch.end));
    let characters =
        |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u32;
    let Some(last) = memchr::memrchr2(b'\n', b'\r', bytes) else {
        return LineColumn { column: start.column + characters(bytes), ..start };
    };
    // Without branches, and in counts that fit a byte, so that it is vectorised.
    let lone_returns = |(part, next): (&[u8], &[u8])| {
        let pairs = part.iter().zip(next);
        usize::from(pairs.map(|(&a, &b)| u8::from((a == b'\r') & (b != b'\n'))).sum::<u8>())
    };
    let ends = memchr::memchr_iter(b'\n', bytes).count()
        + bytes.chunks(128).zip(bytes[1..].chunks(128)).map(lone_returns).sum::<usize>()
        + usize::from(bytes.ends_with(b"\r") && next != Some(&b'\n'));
    LineColumn { line: start.line + ends as u32, column: characters(&bytes[last + 1..]) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::{ColumnUnit, LineTable};

    #[test]
    fn every_position_is_that_of_a_full_table() {
        let mut random = fastrand::Rng::with_seed(1);
        let long = "é".repeat(STRETCH);
        let pieces = ["\n", "\r", "\r\n", "a", "pump ", "é", "𝄞"];
        for round in 0..6 {
            let mut text: String = (0..3000).map(|_| random.choice(pieces).unwrap()).collect();
            text += if round % 2 == 0 { &long } else { "" };
            let (milestones, table) = (Milestones::new(&text), LineTable::new(&text));
            for offset in 0..text.len() + 2 {
                let expected = table.position((offset as u32).into(), ColumnUnit::Characters);
                assert_eq!(milestones.position(offset), expected, "{round} {offset}");
            }
        }
    }
}
