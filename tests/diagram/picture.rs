//! Reads a diagram back from its SVG, as a reader would: by what touches what.

use std::collections::BTreeSet;

use roxmltree::{Document, Node};

type Point = (i32, i32);

#[derive(Clone, Copy, Debug)]
struct Area {
    left: i32,
    top: i32,
    right: i32,
    bottom: i32,
}

impl Area {
    fn between(a: Point, b: Point) -> Area {
        Area { left: a.0.min(b.0), top: a.1.min(b.1), right: a.0.max(b.0), bottom: a.1.max(b.1) }
    }

    fn of(shape: Node<'_, '_>) -> Area {
        let get = |name: &str| -> i32 { shape.attribute(name).unwrap().parse().unwrap() };
        let round = |x: i32, y: i32| {
            Area::between((get("cx") - x, get("cy") - y), (get("cx") + x, get("cy") + y))
        };
        match shape.tag_name().name() {
            "circle" => round(get("r"), get("r")),
            "ellipse" => round(get("rx"), get("ry")),
            _ => Area::between(
                (get("x"), get("y")),
                (get("x") + get("width"), get("y") + get("height")),
            ),
        }
    }

    fn holds(self, (x, y): Point) -> bool {
        self.left <= x && x <= self.right && self.top <= y && y <= self.bottom
    }

    /// More than touching.
    fn enters(self, other: Area) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }
}

/// A box or a label.
#[derive(Debug)]
pub(super) struct Shape {
    /// `label`, or the kind of box.
    pub(super) class: String,
    pub(super) text: String,
    pub(super) link: Option<String>,
    area: Area,
}

#[derive(Debug)]
struct Line {
    class: String,
    points: Vec<Point>,
    circle: Option<Area>,
    is_arrow: bool,
}

impl Line {
    fn segments(&self) -> impl Iterator<Item = Area> {
        self.points.windows(2).map(|pair| Area::between(pair[0], pair[1]))
    }
}

#[derive(Default)]
struct Page {
    number: String,
    shapes: Vec<Shape>,
    lines: Vec<Line>,
}

pub(super) struct Picture {
    canvas: Area,
    pages: Vec<Page>,
}

impl Picture {
    /// Panics unless the SVG is well formed and its geometry is sound.
    pub(super) fn read(svg: &str) -> Picture {
        let picture: Picture = Picture::parse(svg);
        assert_eq!(picture.faults(), Vec::<String>::new());
        picture
    }

    pub(super) fn parse(svg: &str) -> Picture {
        let document: Document<'_> = Document::parse(svg).unwrap();
        let root: Node<'_, '_> = document.root_element();
        let pages = root.children().filter(|node| node.has_attribute("data-page")).map(Page::parse);
        let background = root.children().find(|node| node.has_tag_name("rect")).unwrap();
        Picture { canvas: Area::of(background), pages: pages.collect() }
    }

    pub(super) fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.pages.iter().flat_map(|page| &page.shapes)
    }

    /// The width and height of the drawing on each page.
    pub(super) fn page_sizes(&self) -> impl Iterator<Item = (i32, i32)> {
        self.pages.iter().map(|page| {
            let extent = |low: fn(Area) -> i32, high: fn(Area) -> i32| {
                let lines = || page.lines.iter().flat_map(Line::segments);
                let areas = || page.shapes.iter().map(|shape| shape.area).chain(lines());
                areas().map(high).max().unwrap() - areas().map(low).min().unwrap()
            };
            (extent(|it| it.left, |it| it.right), extent(|it| it.top, |it| it.bottom))
        })
    }

    /// How often two lines cross.
    pub(super) fn crossings(&self) -> usize {
        let on_page = |page: &Page| {
            let segments: Vec<Area> = page.lines.iter().flat_map(Line::segments).collect();
            let earlier =
                |at: usize| segments[..at].iter().filter(|it| it.enters(segments[at])).count();
            (0..segments.len()).map(earlier).sum::<usize>()
        };
        self.pages.iter().map(on_page).sum()
    }

    pub(super) fn faults(&self) -> Vec<String> {
        let mut faults: Vec<String> = self.pages.iter().flat_map(Page::faults).collect();
        let is_inside = |area: Area| {
            self.canvas.holds((area.left, area.top)) && self.canvas.holds((area.right, area.bottom))
        };
        let areas = self.shapes().map(|shape| shape.area);
        let segments = self.pages.iter().flat_map(|page| &page.lines).flat_map(Line::segments);
        let outside = areas.chain(segments).filter(|&area| !is_inside(area));
        faults.extend(outside.map(|area| format!("{area:?} is off the canvas")));
        faults
    }

    /// One sorted line for each relationship, with page references followed to where they lead.
    pub(super) fn relationships(&self) -> Vec<String> {
        let all: Vec<(&Page, Relationship<'_>)> = (self.pages.iter())
            .flat_map(|page| page.relationships().map(move |it| (page, it)))
            .collect();
        let mut lines: Vec<String> = Vec::new();
        let mut pending: Vec<(&Page, Relationship<'_>)> =
            all.iter().filter(|(_, it)| it.from.class != "page-reference").cloned().collect();
        while let Some((page, it)) = pending.pop() {
            if it.to.class != "page-reference" {
                let Relationship { from, to, stroke, words } = it;
                let words: String = words.iter().map(|word| format!(" [{word}]")).collect();
                let (from, to) = (from.describe(), to.describe());
                lines.push(format!("{from} {stroke}{words} {to}"));
                continue;
            }
            let number: &str = it.to.text.split(' ').next().unwrap();
            let before: usize = pending.len();
            for (there, next) in &all {
                let Some(rest) = next.from.text.strip_prefix(&format!("{number} (")) else {
                    continue;
                };
                let sources: &str = rest.split(')').next().unwrap();
                assert!(
                    sources.split(',').any(|it| it.trim() == page.number),
                    "{number}: {sources}"
                );
                assert!(number.starts_with(&format!("{},", there.number)));
                let mut words: Vec<&str> = [&it.words[..], &next.words[..]].concat();
                // A fork that goes on elsewhere repeats its mark.
                words.dedup();
                pending.push((there, Relationship { to: next.to, words, ..it }));
            }
            assert!(pending.len() > before, "{} leads nowhere", it.to.text);
        }
        lines.sort();
        lines
    }
}

impl Shape {
    fn describe(&self) -> String {
        format!("{}({})", self.class, self.text)
    }
}

#[derive(Clone)]
struct Relationship<'a> {
    from: &'a Shape,
    to: &'a Shape,
    stroke: &'static str,
    words: Vec<&'a str>,
}

impl Page {
    fn parse(node: Node<'_, '_>) -> Page {
        let number: String = node.attribute("data-page").unwrap().to_owned();
        let mut page = Page { number, ..Page::default() };
        for group in node.children().filter(|node| node.has_tag_name("g")) {
            let class: &str = group.attribute("class").unwrap();
            let first: Node<'_, '_> = group.first_element_child().unwrap();
            let child = |name: &str| group.children().find(|node| node.has_tag_name(name));
            if class.starts_with("line") {
                let numbers = first.attribute("points").unwrap().split([' ', ',']);
                let numbers: Vec<i32> = numbers.map(|it| it.parse().unwrap()).collect();
                page.lines.push(Line {
                    class: class.to_owned(),
                    points: numbers.chunks(2).map(|pair| (pair[0], pair[1])).collect(),
                    circle: child("circle").map(Area::of),
                    is_arrow: child("path").is_some(),
                });
                continue;
            }
            let words = |text: Node<'_, '_>| -> String {
                text.descendants().filter(Node::is_text).filter_map(|it| it.text()).collect()
            };
            let texts = group.children().filter(|node| node.has_tag_name("text"));
            page.shapes.push(Shape {
                class: class.trim_start_matches("box ").to_owned(),
                text: texts.map(words).collect::<Vec<String>>().join(" AS "),
                link: group.attribute("data-node").map(str::to_owned),
                area: Area::of(first),
            });
        }
        page
    }

    fn box_at(&self, at: Point) -> Option<&Shape> {
        self.shapes.iter().find(|shape| shape.class != "label" && shape.area.holds(at))
    }

    /// The lines that `line` could be read as forking from.
    fn trunks_of<'a>(&'a self, line: &'a Line) -> impl Iterator<Item = &'a Line> {
        let start: Point = line.points[0];
        let others = self.lines.iter().filter(move |other| other.points[0] != start);
        others.filter(move |other| !other.is_arrow && other.segments().any(|it| it.holds(start)))
    }

    fn faults(&self) -> BTreeSet<String> {
        let mut faults: BTreeSet<String> = BTreeSet::new();
        let mut fault = |text: String| faults.insert(format!("page {}: {text}", self.number));
        let circles = self.lines.iter().filter_map(|line| Some(("a circle", line.circle?)));
        let shapes = self.shapes.iter().map(|shape| (shape.text.as_str(), shape.area));
        let solids: Vec<(&str, Area)> = shapes.chain(circles).collect();
        for (index, &(name, area)) in solids.iter().enumerate() {
            for (other, _) in solids[..index].iter().filter(|(_, other)| other.enters(area)) {
                fault(format!("{name} overlaps {other}"));
            }
        }
        let mut earlier: Vec<Area> = Vec::new();
        for line in &self.lines {
            let (start, end) = (line.points[0], line.points[line.points.len() - 1]);
            for segment in line.segments() {
                if (segment.left == segment.right) == (segment.top == segment.bottom) {
                    fault(format!("the line from {start:?} is not orthogonal"));
                }
                for (name, area) in solids.iter().filter(|(_, area)| segment.enters(*area)) {
                    if line.circle.is_none() || !area.holds(end) {
                        fault(format!("the line from {start:?} runs through {name}"));
                    }
                }
                if earlier.iter().any(|&other| run_together(segment, other)) {
                    fault(format!("the line from {start:?} runs along another"));
                }
                earlier.push(segment);
            }
            if line.circle.is_some() && self.box_at(end).is_none() {
                fault(format!("the circle at {end:?} touches no box"));
            }
            let is_loop: bool = (self.box_at(start).zip(self.box_at(end)))
                .is_some_and(|(from, to)| std::ptr::eq(from, to));
            let is_attribute: bool = self.words_on(line).next().is_some();
            if is_loop && is_attribute && start.0 == end.0 && line.points.len() == 4 {
                fault(format!("the loop from {start:?} looks like a box"));
            }
            let trunks: Vec<&Line> = self.trunks_of(line).collect();
            let is_joined: bool = match trunks[..] {
                [] => line.is_arrow || self.box_at(start).is_some(),
                [trunk] => trunk.class == line.class,
                _ => false,
            };
            if !is_joined {
                fault(format!("the line from {start:?} has no one source"));
            }
        }
        faults
    }

    fn relationships(&self) -> impl Iterator<Item = Relationship<'_>> {
        self.lines.iter().filter(|line| line.circle.is_some()).map(|line| {
            let trunks = std::iter::successors(Some(line), |line| self.trunks_of(line).next());
            let path: Vec<&Line> = trunks.collect();
            Relationship {
                from: self.box_at(path[path.len() - 1].points[0]).unwrap(),
                to: self.box_at(line.points[line.points.len() - 1]).unwrap(),
                stroke: match line.class.as_str() {
                    "line thick" => "==o",
                    "line dashed" => "..o",
                    _ => "--o",
                },
                words: path.iter().rev().flat_map(|line| self.words_on(line)).collect(),
            }
        })
    }

    /// The labels right at the start of a line: above it, below it, or beside a trunk.
    fn words_on<'a>(&'a self, line: &'a Line) -> impl Iterator<Item = &'a str> {
        let (start, next) = (line.points[0], line.points[1]);
        let is_here = move |label: &&Shape| {
            let Area { left, top, right, bottom } = label.area;
            let is_mark: bool = ["1", "&"].contains(&label.text.as_str());
            let gap: i32 = (left - start.0).abs().min((right - start.0).abs());
            let is_ahead: bool = (left > start.0) == (next.0 > start.0);
            match start.0 == next.0 {
                true => is_mark && gap <= 5 && top == start.1 + 3,
                false => {
                    !is_mark
                        && gap <= 8
                        && is_ahead
                        && (bottom + 2 == start.1 || top == start.1 + 2)
                }
            }
        };
        let labels = self.shapes.iter().filter(|shape| shape.class == "label");
        labels.filter(is_here).map(|label| label.text.as_str())
    }
}

/// Whether two segments are parallel and too close to tell apart.
fn run_together(a: Area, b: Area) -> bool {
    let is_level: bool = a.top == a.bottom && b.top == b.bottom && (a.top - b.top).abs() < 5;
    let is_plumb: bool = a.left == a.right && b.left == b.right && (a.left - b.left).abs() < 5;
    is_level && a.left.max(b.left) < a.right.min(b.right)
        || is_plumb && a.top.max(b.top) < a.bottom.min(b.bottom)
}
