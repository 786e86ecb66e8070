//! Reference paths and MIM elements, highlighted and linked.

use std::ops::Range;

use express_analysis::mapping::TokenKind;
use express_syntax::TextRange;
use express_syntax::mapping::Text;
use maud::{Markup, html};

use super::Writer;
use super::mapping::MappingSource;

const LINK: &str = "<<express:";

impl<'db> Writer<'_, 'db> {
    /// Line by line as it is written, without indentation.
    pub(super) fn notation(&mut self, source: &MappingSource<'db>, text: &Text) -> Markup {
        let (value, whole): (&str, TextRange) = (text.as_str().trim_end(), text.range());
        let in_value = |range: TextRange| {
            let (start, end) = (text.offset_of(range.start())?, text.offset_of(range.end())?);
            (start <= end).then(|| TextRange::new(start, end))
        };
        let hidden: Vec<Range<usize>> = link_markup(value);
        let shown = |range: Range<usize>| unindented(&without(value, range, &hidden));
        let first: usize = source.tokens.partition_point(|it| it.range.start() < whole.start());
        let tokens = source.tokens[first..].iter().take_while(|it| it.range.end() <= whole.end());
        let mut done: usize = value.len() - value.trim_start().len();
        let mut pieces: Vec<Markup> = Vec::new();
        for (token, range) in tokens.filter_map(|it| Some((it, in_value(it.range)?))) {
            let (start, end): (usize, usize) = (range.start().into(), range.end().into());
            let Some(own) = value.get(start..end).filter(|_| done <= start) else { continue };
            if shown(start..end) != own {
                continue;
            }
            let names = source.meanings.within(token.range).filter_map(|it| {
                let at: TextRange = in_value(it.range).filter(|&at| text.is_literal(at))?;
                Some((at.checked_sub(range.start())?, it.symbol))
            });
            let content: Markup = self.with_links(own, names);
            pieces.push(html! {
                (shown(done..start))
                @match class(token.kind) {
                    Some(class) => span class=(class) { (content) },
                    None => (content),
                }
            });
            done = end;
        }
        html! { @for piece in pieces { (piece) } (shown(done..value.len())) }
    }
}

/// What leaves `item` of each `<<express:schema.item,label>>`, in order.
fn link_markup(value: &str) -> Vec<Range<usize>> {
    let lower: String = value.to_ascii_lowercase();
    let mut parts = lower.split(LINK);
    let mut at: usize = parts.next().map_or(0, str::len);
    let mut found: Vec<Range<usize>> = Vec::new();
    for part in parts {
        let start: usize = at + LINK.len();
        if let Some((inside, _)) = part.split_once(">>") {
            let target: &str = inside.split(',').next().unwrap_or(inside);
            found.push(at..start + target.find('.').map_or(0, |dot| dot + 1));
            found.push(start + target.len()..start + inside.len() + ">>".len());
        }
        at = start + part.len();
    }
    found
}

fn without(value: &str, range: Range<usize>, hidden: &[Range<usize>]) -> String {
    let (mut kept, mut done): (String, usize) = (String::new(), range.start);
    let first: usize = hidden.partition_point(|it| it.end <= range.start);
    for gap in hidden[first..].iter().take_while(|it| it.start < range.end) {
        kept += value.get(done..gap.start).unwrap_or_default();
        done = gap.end;
    }
    kept + value.get(done..range.end).unwrap_or_default()
}

fn class(kind: TokenKind) -> Option<&'static str> {
    match kind {
        TokenKind::Keyword => Some("keyword"),
        TokenKind::Operator => Some("operator"),
        TokenKind::String => Some("string"),
        TokenKind::Number | TokenKind::Value | TokenKind::Label => Some("literal"),
        TokenKind::Comment => Some("remark"),
        TokenKind::Name | TokenKind::Bracket | TokenKind::Index => None,
    }
}

/// With each run of white space that holds a line end as one line end.
fn unindented(text: &str) -> String {
    let Some((first, rest)) = text.split_once(['\n', '\r']) else { return text.to_owned() };
    let (middle, last) = rest.rsplit_once(['\n', '\r']).unwrap_or(("", rest));
    let middle = middle.split(['\n', '\r']).map(str::trim).filter(|it| !it.is_empty());
    let lines = [first.trim_end()].into_iter().chain(middle).chain([last.trim_start()]);
    lines.collect::<Vec<&str>>().join("\n")
}
