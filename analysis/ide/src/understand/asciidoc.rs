//! Reads the AsciiDoc of annotated EXPRESS. What a hover cannot show is left out, and what is not
//! understood stays as text.

use super::page::{Block, Span, code, text};

const ADMONITIONS: [&str; 5] = ["NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION"];

pub(super) fn blocks(source: &str) -> Vec<Block> {
    let mut reader = Reader::default();
    let mut lines = source.lines().map(str::trim_end);
    while let Some(line) = lines.next() {
        let line = line.trim_start();
        let is_made_of = |mark: char| line.len() >= 4 && line.chars().all(|c| c == mark);
        if ['-', '.', '+', '/'].into_iter().any(is_made_of) || line == "|===" {
            let inside: Vec<&str> = lines.by_ref().take_while(|it| it.trim() != line).collect();
            reader.delimited(line, &inside);
        } else if ['=', '_', '*'].into_iter().any(is_made_of) || matches!(line, "" | "--" | "+") {
            reader.flush();
        } else {
            reader.line(line);
        }
    }
    reader.flush();
    reader.blocks
}

#[derive(Default)]
struct Reader {
    blocks: Vec<Block>,
    paragraph: String,
    is_list_item: bool,
}

impl Reader {
    fn delimited(&mut self, delimiter: &str, lines: &[&str]) {
        self.flush();
        self.blocks.push(match &delimiter[..1] {
            "/" => return,
            "-" => Block::Express(lines.join("\n")),
            "|" => {
                Block::List(lines.iter().filter(|it| !it.is_empty()).map(|it| row(it)).collect())
            }
            _ => Block::Verbatim(lines.join("\n")),
        });
    }

    fn line(&mut self, line: &str) {
        let is_attribute =
            line.starts_with('[') && line.ends_with(']') && self.paragraph.is_empty();
        if is_attribute || line.starts_with("image::") || line.starts_with("//") {
            return;
        }
        let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
        let is_marker = |marks: &str| !rest.is_empty() && first.chars().all(|c| marks.contains(c));
        let title = line.strip_prefix('.').filter(|it| it.starts_with(char::is_alphabetic));
        if is_marker("*.-") && (self.is_list_item || self.paragraph.is_empty() || first == "*") {
            self.flush();
            (self.paragraph, self.is_list_item) = (rest.to_owned(), true);
        } else if let Some(title) = title.or(is_marker("=").then_some(rest))
            && self.paragraph.is_empty()
        {
            self.blocks.push(Block::Paragraph(vec![Span::Strong(unmarked(title))]));
        } else {
            self.paragraph.extend([if self.paragraph.is_empty() { "" } else { " " }, line]);
        }
    }

    fn flush(&mut self) {
        let paragraph = std::mem::take(&mut self.paragraph);
        let label = paragraph.split_once(": ").filter(|(label, _)| ADMONITIONS.contains(label));
        let content: Vec<Span> = match label {
            _ if paragraph.is_empty() => return,
            Some((label, rest)) => {
                [vec![Span::Strong(label.into()), text(" ")], spans(rest)].concat()
            }
            None => spans(&paragraph),
        };
        match (std::mem::take(&mut self.is_list_item), self.blocks.last_mut()) {
            (true, Some(Block::List(items))) => items.push(content),
            (true, _) => self.blocks.push(Block::List(vec![content])),
            (false, _) => self.blocks.push(Block::Paragraph(content)),
        }
    }
}

/// The cells of a table's line, without the alignment and style that precede each bar.
fn row(line: &str) -> Vec<Span> {
    let mut cells: Vec<&str> = line.split('|').collect();
    let last = cells.len() - 1;
    for cell in &mut cells[..last] {
        let (content, word) = cell.rsplit_once(' ').unwrap_or(("", cell));
        if word.contains(['^', '<', '>']) && word.len() <= 5 || matches!(word, "h" | "a") {
            *cell = content;
        }
    }
    let cells = cells.into_iter().map(str::trim).filter(|cell| !cell.is_empty());
    spans(&cells.collect::<Vec<&str>>().join(" · "))
}

fn unmarked(source: &str) -> String {
    spans(source).iter().map(Span::as_str).collect()
}

pub(super) fn spans(source: &str) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    let (mut plain, mut rest) = (String::new(), source);
    while let Some(c) = rest.chars().next() {
        if let Some((span, after)) = marked(rest, plain.ends_with(char::is_alphanumeric)) {
            spans.extend((!plain.is_empty()).then(|| Span::Text(std::mem::take(&mut plain))));
            spans.push(span);
            rest = after;
        } else {
            plain.push(c);
            rest = &rest[c.len_utf8()..];
        }
    }
    spans.extend((!plain.is_empty()).then_some(Span::Text(plain)));
    spans
}

/// The marked span that `source` begins with, and what follows it.
fn marked(source: &str, is_in_word: bool) -> Option<(Span, &str)> {
    let between = |open: &str, close: &str| source.strip_prefix(open)?.split_once(close);
    // A single mark counts only around whole words, so `a_b` and `2 * 3` are text.
    let around_words = |mark: &str| {
        let inside = source.strip_prefix(mark).filter(|it| !is_in_word && !it.starts_with(' '))?;
        let mut ends = inside.match_indices(mark).map(|(at, _)| (&inside[..at], &inside[at + 1..]));
        ends.find(|(content, after)| {
            !content.is_empty()
                && !content.ends_with(' ')
                && !after.starts_with(char::is_alphanumeric)
        })
    };
    if let Some((link, after)) = between("<<", ">>") {
        let (target, label) =
            link.split_once(',').map_or((link, None), |(a, b)| (a, Some(b.trim())));
        let span = match target.strip_prefix("express:") {
            Some(path) => code(label.or(path.rsplit('.').next()).unwrap_or(path)),
            None => text(label.unwrap_or(target)),
        };
        Some((span, after))
    } else if let Some((formula, after)) = source.strip_prefix("stem:[").and_then(formula) {
        Some((code(formula), after))
    } else if let Some((content, after)) = between("`", "`") {
        Some((code(content), after))
    } else if let Some((content, after)) = between("**", "**").or_else(|| around_words("*")) {
        Some((Span::Strong(unmarked(content)), after))
    } else {
        let (content, after) =
            around_words("__").and(between("__", "__")).or_else(|| around_words("_"))?;
        Some((Span::Emphasis(unmarked(content)), after))
    }
}

/// Up to the first `]` that has no backslash before it.
fn formula(source: &str) -> Option<(String, &str)> {
    let (end, _) = source.match_indices(']').find(|(at, _)| !source[..*at].ends_with('\\'))?;
    Some((source[..end].replace("\\]", "]"), &source[end + 1..]))
}
