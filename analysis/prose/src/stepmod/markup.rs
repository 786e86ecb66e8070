//! The elements of STEPmod's `text.ent`. Any other element gives its content.

use super::tree::{Content, Element};
use crate::piece::{Mark, Piece, Prose};

/// The content as blocks: loose words become paragraphs.
pub(super) fn blocks(element: &Element<'_>) -> Prose {
    let (mut blocks, mut line): (Prose, Prose) = (Vec::new(), Vec::new());
    for piece in content(element) {
        if piece.is_inline() {
            line.push(piece);
        } else {
            blocks.extend(paragraph(std::mem::take(&mut line)));
            blocks.push(piece);
        }
    }
    blocks.extend(paragraph(line));
    blocks
}

/// The `li` elements of a list. What stands loose between them is an item too.
pub(super) fn items(element: &Element<'_>) -> Prose {
    let item = |piece: Piece| match piece {
        Piece::Marked(Mark::ListItem, _) => piece,
        other => Mark::ListItem.around(vec![other]),
    };
    blocks(element).into_iter().map(item).collect()
}

/// `module:arm:Schema.item.wr:WR1` without its module and side.
pub(super) fn link_target(linkend: &str) -> &str {
    let head: &str = linkend.split('.').next().unwrap_or_default();
    &linkend[head.rfind(':').map_or(0, |colon| colon + 1)..]
}

fn paragraph(mut line: Prose) -> Option<Piece> {
    if let Some(Piece::Text(text)) = line.first_mut() {
        *text = text.trim_start().to_owned();
    }
    if let Some(Piece::Text(text)) = line.last_mut() {
        text.truncate(text.trim_end().len());
    }
    let is_blank = |piece: &Piece| matches!(piece, Piece::Text(text) if text.trim().is_empty());
    (!line.iter().all(is_blank)).then(|| Mark::Paragraph.around(line))
}

fn content(element: &Element<'_>) -> Prose {
    let pieces = |it: &Content<'_>| match it {
        Content::Text(text) => vec![Piece::Text(with_single_spaces(text))],
        Content::Element(inner) => read(inner),
    };
    element.content.iter().flat_map(pieces).collect()
}

fn with_single_spaces(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    for c in text.chars().map(|c| if c.is_ascii_whitespace() { ' ' } else { c }) {
        result.extend((c != ' ' || !result.ends_with(' ')).then_some(c));
    }
    result
}

fn read(element: &Element<'_>) -> Prose {
    let attribute = |name: &str| element.attribute(name).unwrap_or_default();
    let count = |name: &str| attribute(name).parse::<u16>().unwrap_or(1);
    let link = |mark: Mark, fallback: &str| match element.text().trim() {
        "" => mark.on(fallback),
        label => mark.on(with_single_spaces(label)),
    };
    let title = |name: &str| element.attribute(name).map(|it| Mark::Title.on(it));
    vec![match element.name {
        "b" | "strong" => Mark::Strong.around(content(element)),
        "i" | "em" => Mark::Emphasis.around(content(element)),
        "tt" | "code" => Mark::Code.around(content(element)),
        "sub" => Mark::Subscript.around(content(element)),
        "sup" => Mark::Superscript.around(content(element)),
        "br" => Mark::LineBreak.around(Vec::new()),
        "a" => link(Mark::Address(attribute("href").into()), attribute("href")),
        "img" => Mark::Picture(attribute("src").into()).on(attribute("alt")),
        "express_ref" | "express_extref" => {
            let target: &str = link_target(attribute("linkend"));
            link(Mark::Name(target.into()), target.rsplit(['.', ':']).next().unwrap_or(target))
        }
        "module_ref" => {
            let module: &str = attribute("linkend").split(':').next().unwrap_or_default();
            link(Mark::Module(module.into()), module)
        }
        "p" | "figure" | "eqn" | "bigeqn" => return blocks(element),
        "title" => Mark::Title.around(content(element)),
        "screen" | "pre" => Mark::Verbatim.on(element.text().trim_matches(['\r', '\n'])),
        "note" => Mark::NOTE.around(blocks(element)),
        "example" => Mark::EXAMPLE.around(blocks(element)),
        "ul" => Mark::Bullets.around(items(element)),
        "ol" => Mark::Numbered.around(items(element)),
        "li" => Mark::ListItem.around(blocks(element)),
        "dl" => Mark::Glossary.around(blocks(element)),
        "dt" => Mark::Term.around(content(element)),
        "dd" => Mark::Definition.around(blocks(element)),
        "table" => {
            let table: Piece = Mark::Table.around(blocks(element));
            return title("caption").into_iter().chain([table]).collect();
        }
        "tr" => Mark::Row.around(blocks(element)),
        "th" | "td" => {
            let is_heading: bool = element.name == "th";
            Mark::Cell { is_heading, columns: count("colspan"), rows: count("rowspan") }
                .around(blocks(element))
        }
        _ => return content(element),
    }]
}
