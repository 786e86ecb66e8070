//! Writes finished pages as SVG, with presentation attributes only, so that it embeds anywhere.

use std::fmt::{self, Display, Formatter, Write};

use crate::diagram::shapes;
use express_layout::Sheet;
use express_layout::figure::{End, Figure, Label, Line, Motion, Point, Rect, point};
use express_layout::graph::{LinkId, Node, Shape, Stroke};
use express_layout::metrics::{
    BAR, CIRCLE_RADIUS, FONT_SIZE, LINE_HEIGHT, RIM, height_of_lines, text_width,
};

const MARGIN: i32 = 20;
const CAPTION_HEIGHT: i32 = 30;
/// From the top of a line of text to its baseline.
const ASCENT: i32 = 11;
const DASHED: &str = r#" stroke-dasharray="5 3""#;

pub(super) fn link_name(link: LinkId) -> String {
    format!("n{link}")
}

pub(super) struct Document<'a> {
    pub(super) title: &'a str,
    pub(super) sheets: &'a [Sheet],
    /// Of the whole diagram, which may have more than `sheets`.
    pub(super) page_count: usize,
    /// Where each link leads, if the picture is to have links of its own.
    pub(super) addresses: Option<&'a [Option<String>]>,
}

impl Document<'_> {
    fn caption(&self, sheet: &Sheet) -> String {
        format!("{} {} of {}", self.title, sheet.number, self.page_count)
    }

    /// Where each page lies: in rows, as near to a square as they come.
    fn frames(&self) -> Vec<Rect> {
        let size = |sheet: &Sheet| -> Point {
            let bounds: Rect = sheet.figure.bounds();
            let width: i32 = bounds.width().max(text_width(&self.caption(sheet)));
            point(width + 2 * MARGIN, bounds.height() + 2 * MARGIN + CAPTION_HEIGHT)
        };
        let columns: usize = (self.sheets.len().max(1) - 1).isqrt() + 1;
        let gap: i32 = if self.sheets.len() > 1 { MARGIN } else { 0 };
        let mut frames: Vec<Rect> = Vec::new();
        let mut top: i32 = gap;
        for row in self.sheets.chunks(columns) {
            let height: i32 = row.iter().map(|sheet| size(sheet).y).max().unwrap_or(0);
            let mut left: i32 = gap;
            for width in row.iter().map(|sheet| size(sheet).x) {
                frames.push(Rect::new(left, top, width, height));
                left += width + gap;
            }
            top += height + gap;
        }
        frames
    }

    fn linked(
        &self,
        out: &mut Formatter<'_>,
        link: Option<LinkId>,
        content: impl FnOnce(&mut Formatter<'_>) -> fmt::Result,
    ) -> fmt::Result {
        let address = link.zip(self.addresses).and_then(|(link, all)| all[link].as_deref());
        let Some(address) = address else { return content(out) };
        write!(out, r#"<a href="{}">"#, Escaped(&address.replace('"', "%22")))?;
        content(out)?;
        out.write_str("</a>")
    }

    fn page(&self, out: &mut Formatter<'_>, sheet: &Sheet, frame: Rect) -> fmt::Result {
        writeln!(out, r#"<g class="page" data-page="{}">"#, sheet.number)?;
        if self.sheets.len() > 1 {
            rect(out, frame, r#" fill="none" stroke="gray""#)?;
        }
        let bounds: Rect = sheet.figure.bounds();
        let left: i32 = frame.left + (frame.width() - bounds.width()) / 2;
        let mut figure: Figure = Figure::default();
        let motion: Motion = Motion::shift(left - bounds.left, frame.top + MARGIN - bounds.top);
        figure.add(sheet.figure.clone(), motion);
        figure.lines.iter().try_for_each(|each| line(out, each))?;
        for &(id, area) in &figure.boxes {
            self.linked(out, sheet.nodes[id].link, |out| node(out, &sheet.nodes[id], area))?;
        }
        for each in &figure.labels {
            self.linked(out, each.text.link, |out| label(out, each))?;
        }
        let foot = Rect { top: frame.bottom - MARGIN - LINE_HEIGHT, ..frame };
        centred(out, &[self.caption(sheet)], foot)?;
        writeln!(out, "\n</g>")
    }
}

impl Display for Document<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let frames: Vec<Rect> = self.frames();
        let all: Rect = frames.iter().copied().reduce(Rect::union).unwrap_or_default();
        let (width, height) = (all.right + all.left, all.bottom + all.top);
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" "#)?;
        write!(
            out,
            r#"height="{height}" viewBox="0 0 {width} {height}" font-size="{FONT_SIZE}" "#
        )?;
        writeln!(out, r#"font-family="Arial, Helvetica, Liberation Sans, sans-serif">"#)?;
        writeln!(out, "<title>{}</title>", Escaped(self.title))?;
        rect(out, Rect::new(0, 0, width, height), r#" fill="white""#)?;
        writeln!(out)?;
        self.sheets.iter().zip(frames).try_for_each(|(sheet, at)| self.page(out, sheet, at))?;
        writeln!(out, "</svg>")
    }
}

fn open(out: &mut Formatter<'_>, class: &str, link: Option<LinkId>) -> fmt::Result {
    write!(out, r#"<g class="{class}""#)?;
    if let Some(link) = link {
        write!(out, r#" data-node="{}""#, link_name(link))?;
    }
    out.write_char('>')
}

fn rect(out: &mut Formatter<'_>, area: Rect, style: &str) -> fmt::Result {
    let (x, y, width, height) = (area.left, area.top, area.width(), area.height());
    write!(out, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}"{style}/>"#)
}

fn polyline(out: &mut Formatter<'_>, points: &[Point], style: &str) -> fmt::Result {
    let points: Vec<String> = points.iter().map(|at| format!("{},{}", at.x, at.y)).collect();
    write!(out, r#"<polyline points="{}" fill="none" stroke="black"{style}/>"#, points.join(" "))
}

fn centred(out: &mut Formatter<'_>, lines: &[String], area: Rect) -> fmt::Result {
    let x: i32 = area.left + area.width() / 2;
    let y: i32 = area.top + (area.height() - height_of_lines(lines.len())) / 2 + ASCENT;
    write!(out, r#"<text x="{x}" y="{y}" text-anchor="middle">"#)?;
    for (index, line) in lines.iter().enumerate() {
        match index {
            0 => Escaped(line).fmt(out)?,
            _ => write!(out, r#"<tspan x="{x}" dy="{LINE_HEIGHT}">{}</tspan>"#, Escaped(line))?,
        }
    }
    out.write_str("</text>")
}

fn class(shape: Shape) -> &'static str {
    match shape {
        shapes::SCHEMA => "schema",
        shapes::ENTITY => "entity",
        shapes::SIMPLE => "simple",
        shapes::DEFINED => "defined",
        shapes::SELECT => "select",
        shapes::ENUMERATION => "enumeration",
        shapes::CONSTRAINT => "constraint",
        shapes::USED => "used",
        shapes::REFERENCED => "referenced",
        Shape::PageReference => "page-reference",
        Shape::Junction | Shape::Note => "note",
    }
}

fn node(out: &mut Formatter<'_>, node: &Node, area: Rect) -> fmt::Result {
    const SOLID: &str = r#" fill="white" stroke="black""#;
    let rounded: String = format!(r#"{SOLID} rx="9""#);
    let Rect { left, top, right, bottom } = area;
    let dashes: &str = match node.shape {
        shapes::DEFINED | shapes::SELECT | shapes::ENUMERATION | shapes::REFERENCED => DASHED,
        _ => "",
    };
    open(out, &format!("box {}", class(node.shape)), node.link)?;
    match node.shape {
        Shape::Junction | Shape::Note => rect(out, area, r#" fill="none""#)?,
        Shape::PageReference => rect(out, area, &rounded)?,
        shapes::CONSTRAINT => {
            let (rx, ry) = (area.width() / 2, area.height() / 2);
            let (cx, cy) = (left + rx, top + ry);
            write!(out, r#"<ellipse cx="{cx}" cy="{cy}" rx="{rx}" ry="{ry}"{SOLID}/>"#)?;
        }
        _ => rect(out, area, &format!("{SOLID}{dashes}"))?,
    }
    let mut inside: Rect = area;
    match node.shape {
        shapes::SCHEMA => {
            inside.bottom = (top + bottom) / 2;
            polyline(out, &[point(left, inside.bottom), point(right, inside.bottom)], "")?;
        }
        shapes::SIMPLE | shapes::ENUMERATION => {
            inside.right -= BAR;
            polyline(out, &[point(inside.right, top), point(inside.right, bottom)], dashes)?;
        }
        shapes::SELECT => {
            inside.left += BAR;
            polyline(out, &[point(inside.left, top), point(inside.left, bottom)], dashes)?;
        }
        shapes::USED | shapes::REFERENCED => {
            let height: i32 = height_of_lines(node.lines.len()) + 4;
            let alias: i32 = height_of_lines(node.alias.iter().len());
            let above: i32 = ((area.height() - height - alias) / 2).max(RIM);
            inside = Rect::new(left, top + above, area.width(), height);
            rect(out, inside, &rounded)?;
            if node.alias.is_some() {
                let below: Rect = Rect::new(left, inside.bottom, area.width(), alias + RIM);
                centred(out, node.alias.as_slice(), below)?;
            }
        }
        _ => {}
    }
    centred(out, &node.lines, inside)?;
    writeln!(out, "</g>")
}

fn line(out: &mut Formatter<'_>, line: &Line) -> fmt::Result {
    let (class, style): (&str, &str) = match line.stroke {
        Stroke::Normal => ("line", ""),
        Stroke::Dashed => ("line dashed", DASHED),
        Stroke::Thick => ("line thick", r#" stroke-width="3""#),
    };
    let [.., before, Point { x, y }] = *line.points else { return Ok(()) };
    open(out, class, None)?;
    // A square end fills the corner where a thick trunk meets its last branch.
    let is_square: bool = line.stroke == Stroke::Thick && line.end == End::Plain;
    let cap: &str = if is_square { r#" stroke-linecap="square""# } else { "" };
    polyline(out, &line.points, &format!("{style}{cap}"))?;
    match line.end {
        End::Plain => {}
        End::Arrow => write!(out, r#"<path d="M{x} {y}l-3 -8h6z"/>"#)?,
        End::Circle => {
            let cx: i32 = x - (x - before.x).signum() * CIRCLE_RADIUS;
            let cy: i32 = y - (y - before.y).signum() * CIRCLE_RADIUS;
            write!(out, r#"<circle cx="{cx}" cy="{cy}" r="{CIRCLE_RADIUS}" "#)?;
            write!(out, r#"fill="white" stroke="black"/>"#)?;
        }
    }
    writeln!(out, "</g>")
}

fn label(out: &mut Formatter<'_>, label: &Label) -> fmt::Result {
    open(out, "label", label.text.link)?;
    rect(out, label.area, r#" fill="none" pointer-events="all""#)?;
    let (x, anchor): (i32, &str) = match label.is_right_aligned {
        true => (label.area.right, r#" text-anchor="end""#),
        false => (label.area.left, ""),
    };
    let y: i32 = label.area.top + ASCENT;
    writeln!(out, r#"<text x="{x}" y="{y}"{anchor}>{}</text></g>"#, Escaped(&label.text.text))
}

struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            // XML has no way to write these.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => out.write_char(char::REPLACEMENT_CHARACTER),
            _ => out.write_char(character),
        })
    }
}
