//! Formatted text. Markup is made only here, from a structure, so that no text from a schema can
//! become a link, an image or HTML.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Page(Vec<Block>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Block {
    Express(String),
    Verbatim(String),
    Paragraph(Vec<Span>),
    List(Vec<Vec<Span>>),
    Divider,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Span {
    Text(String),
    Code(String),
    Strong(String),
    Emphasis(String),
}

pub(super) fn text(text: impl ToString) -> Span {
    Span::Text(text.to_string())
}

pub(super) fn code(text: impl ToString) -> Span {
    Span::Code(text.to_string())
}

/// Each as code, with commas between.
pub(super) fn listed(names: impl IntoIterator<Item: ToString>) -> impl Iterator<Item = Span> {
    names.into_iter().flat_map(|name| [text(", "), code(name)]).skip(1)
}

impl Page {
    /// Adds blocks below a divider, if there are any.
    pub(crate) fn section(&mut self, blocks: impl IntoIterator<Item = Block>) {
        let mut blocks = blocks.into_iter().peekable();
        if blocks.peek().is_some() && !self.is_empty() {
            self.0.push(Block::Divider);
        }
        self.0.extend(blocks);
    }

    pub(crate) fn of(blocks: impl IntoIterator<Item = Block>) -> Page {
        Page(blocks.into_iter().collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn markdown(&self) -> String {
        let blocks = self.0.iter().map(|block| match block {
            Block::Express(text) => fenced(text, "express"),
            Block::Verbatim(text) => fenced(text, "text"),
            Block::Paragraph(spans) => markdown_line(spans),
            Block::List(items) => bullets(items, markdown_line),
            Block::Divider => "---".to_owned(),
        });
        blocks.collect::<Vec<String>>().join("\n\n")
    }

    pub fn plain(&self) -> String {
        let blocks = self.0.iter().filter_map(|block| match block {
            Block::Express(text) | Block::Verbatim(text) => Some(printable(text)),
            Block::Paragraph(spans) => Some(plain_line(spans)),
            Block::List(items) => Some(bullets(items, plain_line)),
            Block::Divider => None,
        });
        blocks.collect::<Vec<String>>().join("\n\n")
    }
}

impl Span {
    pub(super) fn as_str(&self) -> &str {
        let (Span::Text(text) | Span::Code(text) | Span::Strong(text) | Span::Emphasis(text)) =
            self;
        text
    }
}

fn bullets(items: &[Vec<Span>], line: fn(&[Span]) -> String) -> String {
    items.iter().map(|item| format!("- {}", line(item))).collect::<Vec<String>>().join("\n")
}

fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', " ")
}

fn on_one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn plain_line(spans: &[Span]) -> String {
    on_one_line(spans.iter().map(Span::as_str).collect::<String>().trim())
}

/// More backticks than any run in `text`.
fn backticks(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn fenced(text: &str, language: &str) -> String {
    let fence = backticks(text, 3);
    format!("{fence}{language}\n{}\n{fence}", printable(text))
}

fn markdown_line(spans: &[Span]) -> String {
    let mut line = String::new();
    for span in spans {
        let content = on_one_line(span.as_str());
        let mark = match span {
            Span::Text(_) => "",
            _ if content.trim().is_empty() => continue,
            Span::Strong(_) => "**",
            Span::Emphasis(_) => "*",
            Span::Code(_) => {
                let ticks = backticks(&content, 1);
                let pad = if content.contains('`') { " " } else { "" };
                // Two spans that touch would share their backticks.
                let gap = if line.ends_with('`') { " " } else { "" };
                line += &format!("{gap}{ticks}{pad}{content}{pad}{ticks}");
                continue;
            }
        };
        line += mark;
        escape(if line.is_empty() { content.trim_start() } else { &content }, &mut line);
        line += mark;
    }
    line.trim_end().to_owned()
}

/// Escapes no more than it must, since some editors show the backslashes.
fn escape(text: &str, line: &mut String) {
    for (at, c) in text.char_indices() {
        let rest = &text[at + c.len_utf8()..];
        let is_first_mark = || line.bytes().all(|it| it.is_ascii_digit());
        let is_markup = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '&' | '~' | '|' | '$' | '@' => true,
            '_' => {
                !line.ends_with(char::is_alphanumeric) || !rest.starts_with(char::is_alphanumeric)
            }
            '#' | '-' | '+' | '=' => line.is_empty(),
            ')' => is_first_mark(),
            // Bare addresses become links.
            '.' => is_first_mark() || line.as_bytes().ends_with(b"www") || line.ends_with("WWW"),
            ':' => rest.starts_with("//"),
            _ => false,
        };
        line.extend(is_markup.then_some('\\').into_iter().chain([c]));
    }
}
