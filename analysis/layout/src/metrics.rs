//! The sizes of text and boxes, in SVG user units.

use crate::graph::{Node, Shape, Text};

pub const FONT_SIZE: i32 = 12;
pub const LINE_HEIGHT: i32 = 14;
pub const CIRCLE_RADIUS: i32 = 4;
/// From the side of a box to its second vertical line.
pub const BAR: i32 = 7;
/// From the rectangle of a reference to the rounded box in it.
pub const RIM: i32 = 4;

/// Room for `text` in Arial, Helvetica and the wider DejaVu Sans, which viewers fall back on.
pub fn text_width(text: &str) -> i32 {
    // Looked up, since the `match` is a jump that is hard to predict.
    static OF_ASCII: [u8; 128] = {
        let (mut widths, mut code) = ([0; 128], 0);
        while code < widths.len() {
            widths[code] = hundredths(code as u8 as char);
            code += 1;
        }
        widths
    };
    let width = |it: char| OF_ASCII.get(it as usize).copied().unwrap_or_else(|| hundredths(it));
    // The cap keeps sums of coordinates far from overflow.
    let ems: usize = text.chars().take(10_000).map(width).map(usize::from).sum();
    (ems * FONT_SIZE as usize).div_ceil(100) as i32
}

/// Of the size of the font.
const fn hundredths(character: char) -> u8 {
    match character {
        'i' | 'j' | 'l' => 28,
        'I' | '.' | ',' | ':' | ';' | ' ' | '\'' => 34,
        'f' | 't' | '(' | ')' | '[' | ']' | '-' => 40,
        'r' => 42,
        'c' | 's' | 'z' | '_' | '*' | '?' => 56,
        'a' | 'e' | 'k' | 'o' | 'v' | 'x' | 'y' => 62,
        'm' | 'W' => 99,
        'w' | 'M' | '>' => 87,
        'a'..='z' | '0'..='9' => 64,
        'C' | 'D' | 'G' | 'H' | 'N' | 'O' | 'Q' | 'R' | 'U' | '&' => 79,
        'A'..='Z' => 69,
        _ => 105,
    }
}

pub fn widest<'a>(texts: impl IntoIterator<Item = &'a Text>) -> i32 {
    texts.into_iter().map(|text| text_width(&text.text)).max().unwrap_or(0)
}

pub fn height_of_lines(count: usize) -> i32 {
    LINE_HEIGHT * count as i32
}

/// The least width and height of a node's box.
pub fn box_size(node: &Node) -> (i32, i32) {
    let width: i32 =
        node.lines.iter().chain(&node.alias).map(|line| text_width(line)).max().unwrap_or(0);
    let height: i32 = height_of_lines(node.lines.len());
    match node.shape {
        Shape::Halved => (width + 16, 2 * (height + 4)),
        Shape::Solid => ((width + 12).max(60), height + 16),
        Shape::SolidBarRight => (width + 8 + BAR, height + 6),
        Shape::Dashed => (width + 12, height + 10),
        Shape::DashedBarLeft | Shape::DashedBarRight => (width + 12 + BAR, height + 10),
        // Twice a whole radius, so that lines touch the ellipse.
        Shape::Ellipse => (2 * (width * 3 / 5 + 8), height + 20),
        Shape::SolidReference | Shape::DashedReference => {
            let alias: i32 = if node.alias.is_some() { LINE_HEIGHT } else { 0 };
            (width + 14, height + 4 + 2 * RIM + alias)
        }
        Shape::PageReference => (width + 16, height + 6),
        Shape::Junction => (0, 0),
        Shape::Note => (width, height),
    }
}
