//! What an edit has left of a text.

/// So many bytes are the same at the start of two texts, and so many more at their end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Unchanged {
    pub prefix: usize,
    pub suffix: usize,
}

impl Unchanged {
    /// As much as `old` and `new` have in common. Only what is not yet known is compared.
    pub fn widened(self, old: &str, new: &str) -> Unchanged {
        let [old, new] = [old, new].map(|it| &it.as_bytes()[self.prefix..it.len() - self.suffix]);
        let prefix = common_prefix(old, new);
        let suffix = common_suffix(&old[prefix..], &new[prefix..]);
        Unchanged { prefix: self.prefix + prefix, suffix: self.suffix + suffix }
    }
}

/// Whole blocks are compared many bytes at a time.
const BLOCK: usize = 256;

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let blocks = a.chunks_exact(BLOCK).zip(b.chunks_exact(BLOCK)).take_while(|(a, b)| a == b);
    let len = blocks.count() * BLOCK;
    len + a[len..].iter().zip(&b[len..]).take_while(|(a, b)| a == b).count()
}

fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let blocks = a.rchunks_exact(BLOCK).zip(b.rchunks_exact(BLOCK)).take_while(|(a, b)| a == b);
    let len = blocks.count() * BLOCK;
    let (a, b) = (a.iter().rev().skip(len), b.iter().rev().skip(len));
    len + a.zip(b).take_while(|(a, b)| a == b).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_difference_is_found_past_whole_blocks_and_past_what_is_known() {
        let (before, after) = ("a".repeat(700), "b".repeat(600));
        let (old, new) = (format!("{before}xy{after}"), format!("{before}z{after}"));
        for known in [Unchanged::default(), Unchanged { prefix: 690, suffix: 3 }] {
            assert_eq!(known.widened(&old, &new), Unchanged { prefix: 700, suffix: 600 });
        }
    }
}
