//! Clauses, and the table of contents.

use maud::{Markup, Render, html};

use crate::site::outline::clause_id;

#[derive(Default)]
pub(super) struct Section {
    pub(super) id: String,
    /// `4.2.1`, `Annex A`, or nothing.
    pub(super) number: String,
    pub(super) title: String,
    /// The title with links in it, if it has any.
    pub(super) heading: Option<Markup>,
    pub(super) body: Markup,
    pub(super) children: Vec<Section>,
    /// What follows the children.
    pub(super) closing: Markup,
    pub(super) is_faulty: bool,
}

impl Section {
    pub(super) fn clause(number: &str, title: impl Into<String>, body: Markup) -> Section {
        let (id, title) = (clause_id(number), title.into());
        Section { id, number: number.to_owned(), title, body, ..Section::default() }
    }

    pub(super) fn annex(letter: &str, title: &str, body: Markup) -> Section {
        let id: String = format!("annex-{}", letter.to_lowercase());
        Section { id, ..Section::clause(&format!("Annex {letter}"), title, body) }
    }

    pub(super) fn render(&self, level: usize) -> Markup {
        let heading: Markup = html! {
            @if !self.number.is_empty() { a.number href={ "#" (self.id) } { (self.number) } " " }
            @match &self.heading { Some(heading) => (heading), None => (self.title) }
        };
        html! {
            section id=(self.id) class=[self.is_faulty.then_some("faulty")] {
                @match level {
                    2 => h2 { (heading) },
                    3 => h3 { (heading) },
                    4 => h4 { (heading) },
                    _ => h5 { (heading) },
                }
                (self.body)
                @for child in &self.children { (child.render(level + 1)) }
                (self.closing)
            }
        }
    }
}

/// Down to items and the entries of entities. Their attributes would drown the rest.
pub(super) fn contents(sections: &[Section]) -> Markup {
    html! {
        ol {
            @for section in sections {
                @let has_fault =
                    section.is_faulty || section.children.iter().any(|it| it.is_faulty);
                li {
                    a href={ "#" (section.id) } class=[has_fault.then_some("has-fault")] {
                        @if !section.number.is_empty() { span { (section.number) } " " }
                        (breakable(&section.title))
                    }
                    @if !section.children.is_empty() && !section.number.starts_with("5.1.") {
                        (contents(&section.children))
                    }
                }
            }
        }
    }
}

/// A name that may break after each `_`.
pub(super) fn breakable(name: &str) -> impl Render {
    html! { @for part in name.split_inclusive('_') { (part) @if part.ends_with('_') { wbr; } } }
}
