//! The part of AsciiDoc that annotated EXPRESS uses (ELF 5001).
//!
//! A general reader would follow `include::`, and pass HTML through.

mod inline;
mod table;
#[cfg(test)]
mod tests;

pub use self::inline::words;
use crate::piece::{MOST_DEPTH, Mark, Piece, Prose};

const LABELS: [&str; 6] = ["NOTE", "EXAMPLE", "TIP", "IMPORTANT", "WARNING", "CAUTION"];

pub fn blocks(source: &str) -> Prose {
    let lines = source.split('\n').flat_map(|line| line.trim_end().split('\r'));
    Reader { lines: &lines.collect::<Vec<&str>>(), depth: 0 }.all()
}

struct Reader<'a> {
    /// Those still to be read.
    lines: &'a [&'a str],
    depth: usize,
}

impl<'a> Reader<'a> {
    fn all(mut self) -> Prose {
        let mut blocks: Prose = Vec::new();
        while !self.lines.is_empty() {
            blocks.extend(self.block());
        }
        blocks
    }

    fn take(&mut self, count: usize) -> &'a [&'a str] {
        let (taken, rest) = self.lines.split_at(count.min(self.lines.len()));
        self.lines = rest;
        taken
    }

    /// The next block, after its title if it has one.
    fn block(&mut self) -> Prose {
        let mut found: Prose = Vec::new();
        let mut style: &str = "";
        while let Some(line) = self.lines.first().map(|line| line.trim_start()) {
            if let Some(named) = style_of(line) {
                style = if named.is_empty() { style } else { named };
            } else if let Some(title) = title_of(line) {
                found.push(Mark::Title.around(words(title)));
            } else if is_delimiter(line) {
                found.extend(self.delimited(line, style));
                break;
            } else if marker_of(line).is_some() && self.depth < MOST_DEPTH {
                found.push(self.list(&[]));
                break;
            } else if !matches!(line, "" | "+") && !line.starts_with("//") {
                self.take(1);
                found.push(paragraph(&self.text_from(line, false), style));
                break;
            }
            self.take(1);
        }
        found
    }

    /// `first`, and the lines that go on from it.
    fn text_from(&mut self, first: &str, is_in_list: bool) -> String {
        let goes_on = |line: &&&str| {
            let line: &str = line.trim_start();
            let is_item = marker_of(line).is_some_and(|(marker, _)| is_in_list || marker == "*");
            !(matches!(line, "" | "+") || is_item || is_delimiter(line) || style_of(line).is_some())
        };
        let rest: &[&str] = self.take(self.lines.iter().take_while(goes_on).count());
        let rest = rest.iter().map(|line| line.trim_start()).filter(|it| !it.starts_with("//"));
        std::iter::once(first).chain(rest).collect::<Vec<&str>>().join("\n")
    }

    fn delimited(&mut self, delimiter: &str, style: &str) -> Prose {
        self.take(1);
        let inside = self.take(self.lines.iter().take_while(|it| it.trim() != delimiter).count());
        self.take(1);
        let text = || inside.join("\n");
        let content = || Reader { lines: inside, depth: self.depth + 1 }.all();
        let piece: Piece = match &delimiter[..1] {
            "/" => return Vec::new(),
            "|" => table::read(inside),
            "+" if style == "stem" => Mark::Paragraph.around(vec![Mark::Formula.on(text())]),
            "-" if delimiter != "--" => Mark::Express.on(text()),
            "+" | "." => Mark::Verbatim.on(text()),
            _ if self.depth >= MOST_DEPTH => Mark::Verbatim.on(text()),
            "_" => Mark::Quote.around(content()),
            _ => match aside(style) {
                Some(mark) => mark.around(content()),
                None => return content(),
            },
        };
        vec![piece]
    }

    /// The items with the marker of the next line. A marker that is not among `outer` starts a list
    /// inside this one.
    fn list(&mut self, outer: &[&'a str]) -> Piece {
        let own: &str = self.next_item().map_or("", |(marker, _)| marker);
        let markers: Vec<&str> = [outer, &[own]].concat();
        let mut items: Prose = Vec::new();
        self.depth += 1;
        while let Some((_, first)) = self.next_item().filter(|(marker, _)| *marker == own) {
            let line: &str = self.take(1)[0];
            let mut content: Prose = vec![paragraph(self.text_from(first, true).trim(), "")];
            while self.depth < MOST_DEPTH {
                if self.lines.first().is_some_and(|line| line.trim() == "+") {
                    content.extend(self.block());
                } else if self.next_item().is_some_and(|(marker, _)| !markers.contains(&marker)) {
                    content.push(self.list(&markers));
                } else {
                    break;
                }
            }
            if own == "::" {
                let term: &str = line.split("::").next().unwrap_or_default();
                items.push(Mark::Term.around(words(term.trim())));
                items.push(Mark::Definition.around(content));
            } else {
                items.push(Mark::ListItem.around(content));
            }
        }
        self.depth -= 1;
        match own {
            "::" => Mark::Glossary.around(items),
            _ if own.ends_with('.') => Mark::Numbered.around(items),
            _ => Mark::Bullets.around(items),
        }
    }

    /// Passes blank lines, and looks at the list item after them.
    fn next_item(&mut self) -> Option<(&'a str, &'a str)> {
        self.take(self.lines.iter().take_while(|line| line.is_empty()).count());
        marker_of(self.lines.first()?.trim_start())
    }
}

fn paragraph(text: &str, style: &str) -> Piece {
    let plain = |text: &str| Mark::Paragraph.around(words(text));
    let labelled = text.split_once(": ").filter(|(label, _)| LABELS.contains(label));
    let (style, text) = labelled.unwrap_or((style, text));
    match aside(style) {
        Some(mark) => mark.around(vec![plain(text)]),
        None if style == "source" => Mark::Express.on(text),
        None if style == "quote" => Mark::Quote.around(vec![plain(text)]),
        None => plain(text),
    }
}

fn aside(style: &str) -> Option<Mark> {
    LABELS.into_iter().find(|label| label.eq_ignore_ascii_case(style)).map(Mark::Aside)
}

/// The `source` of `[source%unnumbered]`. It is empty for an anchor, a role or an option.
fn style_of(line: &str) -> Option<&str> {
    let inside: &str = line.strip_prefix('[')?.strip_suffix(']')?;
    if let Some(anchor) = inside.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
        return (anchor.starts_with(char::is_alphabetic) && !anchor.contains('[')).then_some("");
    }
    let end: usize = inside.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(inside.len());
    let (style, rest) = inside.split_at(end);
    let is_known = aside(style).is_some() || ["source", "stem", "quote"].contains(&style);
    (is_known || rest.starts_with(['.', '%', '#', '='])).then_some(style)
}

fn title_of(line: &str) -> Option<&str> {
    let heading = line.split_once(' ').filter(|(marks, _)| marks.bytes().all(|it| it == b'='));
    let caption = line.strip_prefix('.').filter(|it| it.starts_with(char::is_alphabetic));
    // `.TRUE.` is a value.
    let is_value = |it: &&str| it.split(' ').next().is_some_and(|word| word.contains('.'));
    heading.map(|(_, title)| title).or(caption.filter(|it| !is_value(it)))
}

fn is_delimiter(line: &str) -> bool {
    let is_made_of = |mark: u8| line.len() >= 4 && line.bytes().all(|it| it == mark);
    matches!(line, "--" | "|===") || b"-.+/=_*".iter().copied().any(is_made_of)
}

/// The marker of a list item, and its text. All written numbers are one marker.
fn marker_of(line: &str) -> Option<(&str, &str)> {
    let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
    let is_run = |mark: u8| first.len() <= 5 && first.bytes().all(|it| it == mark);
    if !rest.is_empty() && (first == "-" || is_run(b'*') || is_run(b'.')) {
        Some((first, rest))
    } else if !rest.is_empty() && first.strip_suffix('.').is_some_and(|it| it.parse::<u8>().is_ok())
    {
        Some(("1.", rest))
    } else {
        let (term, rest) = line.split_once("::")?;
        (!term.is_empty() && (rest.is_empty() || rest.starts_with(' '))).then_some(("::", rest))
    }
}
