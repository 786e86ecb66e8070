//! What is around a document, and the front page.

use maud::{DOCTYPE, Markup, html};

use crate::page::Written;
use crate::site::Volume;

pub(crate) fn document(project: &str, page: &Written) -> String {
    frame(project, &page.title, "../", columns(page))
}

/// The contents beside the clauses.
pub(crate) fn columns(page: &Written) -> Markup {
    html! {
        div.columns {
            nav.contents aria-label="Contents" {
                details open { summary { "Contents" } (page.contents) }
            }
            main #main-text tabindex="-1" { (page.body) }
        }
    }
}

pub(crate) fn front_page(project: &str, volumes: &[&Volume<'_>], pages: &[Written]) -> String {
    let groups = [
        ("Modules", true, true),
        ("Schemas", false, true),
        ("Modules from libraries", true, false),
        ("Schemas from libraries", false, false),
    ];
    let content: Markup = html! {
        main #main-text .front tabindex="-1" {
            h1 { (project) }
            @for (title, is_module, is_own) in groups {
                @let all = volumes.iter().zip(pages);
                @let all = all.filter(|(it, _)| (it.is_module(), it.is_own) == (is_module, is_own));
                @let rows: Vec<_> = all.collect();
                @if !rows.is_empty() {
                    h2 { (title) " " span.count { (rows.len()) } }
                    ul.documents {
                        @for (volume, page) in rows {
                            li {
                                a href=(volume.page()) { (page.title) }
                                @if page.fault_count > 0 {
                                    " " span.fault-count {
                                        (page.fault_count)
                                        @if page.fault_count == 1 { " error" } @else { " errors" }
                                    }
                                }
                                " " span.origin { (page.standard.as_deref().unwrap_or_default()) }
                            }
                        }
                    }
                }
            }
        }
    };
    frame(project, project, "", content)
}

/// `root` leads from the page to the front page's folder.
fn frame(project: &str, title: &str, root: &str, content: Markup) -> String {
    let page: Markup = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="generator" content="express-lsp";
                title { (title) }
                link rel="stylesheet" href={ (root) "assets/style.css" };
                script defer src={ (root) "assets/page.js" } {}
            }
            body data-root=(root) {
                a.skip href="#main-text" { "Skip to the text" }
                header.bar {
                    a href={ (root) "index.html" } { (project) }
                    div.search role="search" hidden {
                        input type="search" placeholder="Search ( / )" aria-label="Search"
                            role="combobox" aria-controls="search-results" aria-expanded="false"
                            autocomplete="off" spellcheck="false";
                        ul #search-results role="listbox" aria-label="Results" hidden {}
                    }
                }
                (content)
            }
        }
    };
    page.into_string() + "\n"
}
