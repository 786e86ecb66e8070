//! Prose as the little that a hover can show: nothing nests, and nothing is a link or a picture.

use express_prose::{Mark, Piece, plain_text};

use super::page::{Block, Span, code, text};

pub(super) fn blocks(prose: &[Piece]) -> Vec<Block> {
    let mut found: Vec<Block> = Vec::new();
    for piece in prose {
        let Piece::Marked(mark, content) = piece else { continue };
        match mark {
            Mark::Express => found.push(Block::Express(plain_text(content))),
            Mark::Verbatim => found.push(Block::Verbatim(plain_text(content))),
            Mark::Title => found.push(Block::Paragraph(vec![Span::Strong(plain_text(content))])),
            Mark::Bullets | Mark::Numbered | Mark::Glossary | Mark::Table => {
                found.push(Block::List(content.chunks(1).map(spans).collect()));
            }
            Mark::Quote => found.extend(blocks(content)),
            Mark::Aside(label) => found.extend(labelled(label, blocks(content))),
            _ => {
                found.extend(Some(spans(content)).filter(|it| !it.is_empty()).map(Block::Paragraph))
            }
        }
    }
    found
}

/// With a label before its first words.
pub(super) fn labelled(label: &str, mut blocks: Vec<Block>) -> Vec<Block> {
    let label = Span::Strong(label.to_owned());
    match blocks.first_mut() {
        Some(Block::Paragraph(spans)) => drop(spans.splice(..0, [label, text(" ")])),
        Some(_) => blocks.insert(0, Block::Paragraph(vec![label])),
        None => {}
    }
    blocks
}

fn spans(prose: &[Piece]) -> Vec<Span> {
    let mut found: Vec<Span> = Vec::new();
    for piece in prose {
        let Piece::Marked(mark, content) = piece else {
            found.push(text(plain_text(std::slice::from_ref(piece))));
            continue;
        };
        if !mark.is_inline() && !found.is_empty() {
            found.push(text(if matches!(mark, Mark::Cell { .. }) { " · " } else { " " }));
        }
        match mark {
            Mark::Strong | Mark::Term => found.push(Span::Strong(plain_text(content))),
            Mark::Emphasis => found.push(Span::Emphasis(plain_text(content))),
            Mark::Code | Mark::Formula | Mark::Name(_) => found.push(code(plain_text(content))),
            Mark::Superscript => found.push(text(format!("^{}", plain_text(content)))),
            Mark::LineBreak => found.push(text(" ")),
            Mark::Picture(_) => {}
            _ => found.extend(spans(content)),
        }
    }
    found
}
