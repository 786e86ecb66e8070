//! Descriptions.

use std::path::{Component, Path};

use base64::prelude::{BASE64_STANDARD, Engine};
use express_analysis::{File, Item, Location, Schema};
use express_prose::{Mark, Piece, Subject, plain_text};
use express_syntax::TextRange;
use maud::{Markup, html};

use super::{Writer, linked};
use crate::Remark;

const PICTURE_TYPES: [(&str, &str); 5] = [
    ("png", "image/png"),
    ("gif", "image/gif"),
    ("jpg", "image/jpeg"),
    ("jpeg", "image/jpeg"),
    ("svg", "image/svg+xml"),
];

/// From where the names and the pictures in some prose are seen.
#[derive(Clone, Copy)]
pub(super) struct Viewpoint<'db> {
    pub(super) file: File,
    pub(super) schema: Option<Schema<'db>>,
    pub(super) item: Option<Item<'db>>,
}

impl<'db> Writer<'_, 'db> {
    /// As in print, notes are numbered where there are several, and so are examples.
    pub(super) fn prose(&mut self, pieces: &[Piece], from: Viewpoint<'db>) -> Markup {
        let count = |mark: &Mark| {
            pieces.iter().filter(|it| matches!(it, Piece::Marked(own, _) if own == mark)).count()
        };
        let mut numbers = [Mark::NOTE, Mark::EXAMPLE].map(|mark| (count(&mark), 0, mark));
        let mut number = |mark: &Mark| {
            let (_, last, _) = numbers.iter_mut().find(|it| it.2 == *mark && it.0 > 1)?;
            *last += 1;
            Some(*last)
        };
        html! {
            @for piece in pieces {
                @match piece {
                    Piece::Text(text) => (text),
                    Piece::Marked(mark, content) => (self.piece(mark, content, number(mark), from)),
                }
            }
        }
    }

    fn piece(
        &mut self,
        mark: &Mark,
        pieces: &[Piece],
        number: Option<usize>,
        from: Viewpoint<'db>,
    ) -> Markup {
        let content: Markup = self.prose(pieces, from);
        html! {
            @match mark {
                Mark::Strong => strong { (content) },
                Mark::Emphasis => em { (content) },
                Mark::Code => code { (content) },
                Mark::Subscript => sub { (content) },
                Mark::Superscript => sup { (content) },
                Mark::Formula => span.formula { (content) },
                Mark::LineBreak => br;,
                Mark::Name(path) => {
                    @let subject =
                        from.schema.and_then(|it| Subject::named(self.db, it, from.item, path));
                    (self.link(subject.map(|it| it.symbol), content))
                },
                Mark::Module(name) => (self.module_link(name, content)),
                Mark::Address(address) => {
                    (linked(is_on_the_web(address).then(|| address.clone()), content))
                },
                Mark::Picture(path) => (self.picture(from.file, path, &plain_text(pieces))),
                Mark::Paragraph => p { (content) },
                Mark::Title => p.title { (content) },
                Mark::Express | Mark::Verbatim => pre { (content) },
                Mark::Quote => blockquote { (content) },
                Mark::Aside(label) => div.aside {
                    span.aside-label {
                        (label) @if let Some(number) = number { " " (number) }
                    } " " (content)
                },
                Mark::Bullets => ul { (content) },
                Mark::Numbered => ol { (content) },
                Mark::ListItem => li { (content) },
                Mark::Glossary => dl { (content) },
                Mark::Term => dt { (content) },
                Mark::Definition => dd { (content) },
                Mark::Table => div.wide { table { (content) } },
                Mark::Row => tr { (content) },
                Mark::Cell { is_heading, columns, rows } => {
                    @let [columns, rows] =
                        [columns, rows].map(|&count| (count > 1).then_some(count));
                    @if *is_heading {
                        th colspan=[columns] rowspan=[rows] { (content) }
                    } @else {
                        td colspan=[columns] rowspan=[rows] { (content) }
                    }
                },
            }
        }
    }

    /// A picture in or below the folder of `file` becomes a part of the page.
    fn picture(&mut self, file: File, name: &str, words: &str) -> Markup {
        let path: &Path = Path::new(name);
        let is_below =
            path.components().all(|it| matches!(it, Component::Normal(_) | Component::CurDir));
        let extension = path.extension().unwrap_or_default();
        let kind = PICTURE_TYPES.iter().find(|it| is_below && extension.eq_ignore_ascii_case(it.0));
        let read = || (self.surroundings.picture)(&file.path(self.db).parent()?.join(path));
        let Some(((_, kind), bytes)) = kind.and_then(|kind| Some((kind, read()?))) else {
            let place = Location { file, range: TextRange::default() };
            let message: String = format!("there is no picture `{name}` in this file's folder");
            self.written.warnings.push(Remark { place, message });
            return html! {
                span.absent { "[Picture " (name) @if !words.is_empty() { ": " (words) } "]" }
            };
        };
        html! { img src={ "data:" (kind) ";base64," (BASE64_STANDARD.encode(bytes)) } alt=(words); }
    }
}

/// Any other address could run a script, or would lead nowhere from here.
fn is_on_the_web(address: &str) -> bool {
    ["https://", "http://", "mailto:"].iter().any(|scheme| address.starts_with(scheme))
}
