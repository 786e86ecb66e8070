//! A written folder, read back.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The text of each file, by its relative path.
#[derive(Debug, PartialEq)]
pub(super) struct Site(pub(super) BTreeMap<String, String>);

impl Site {
    pub(super) fn read(folder: &Path) -> Site {
        let entries = ignore::WalkBuilder::new(folder).standard_filters(false).build();
        let paths = entries.map(|it| it.unwrap().into_path()).filter(|path| path.is_file());
        let file = |path: std::path::PathBuf| {
            let name = path.strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/");
            (name, fs::read_to_string(&path).unwrap())
        };
        Site(paths.map(file).collect())
    }

    pub(super) fn page(&self, path: &str) -> &str {
        self.0.get(path).unwrap_or_else(|| panic!("no {path} in {:?}", self.0.keys()))
    }

    /// Panics on an id that a page has twice, and on a link or a search result that leads nowhere.
    /// Returns how many there are.
    pub(super) fn follow_links(&self) -> usize {
        let pages = self.0.iter().filter(|(path, _)| path.ends_with(".html"));
        let mut ids: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        let mut links: BTreeSet<(String, String)> = BTreeSet::new();
        for (path, html) in pages {
            let own: &mut BTreeSet<&str> = ids.entry(path).or_default();
            values(html, " id=\"").for_each(|id| assert!(own.insert(id), "{path} has #{id} twice"));
            let addresses = values(html, " href=\"").chain(values(html, " src=\""));
            for address in
                addresses.filter(|it| !it.starts_with("http") && !it.starts_with("data:"))
            {
                let (file, id) = address.split_once('#').unwrap_or((address, ""));
                let file: &str = match file {
                    "" => path,
                    _ if path.contains('/') => file.strip_prefix("../").expect(address),
                    _ => file,
                };
                links.insert((file.to_owned(), id.to_owned()));
            }
        }
        let index: &str = self.page("assets/search.js").split_once('=').unwrap().1;
        let index: Vec<(String, String, Vec<[String; 5]>)> =
            serde_json::from_str(index.trim_end().trim_end_matches(';')).unwrap();
        for (page, _, rows) in index {
            links.extend(rows.into_iter().map(|[_, _, id, _, _]| (page.clone(), id)));
        }
        for (file, id) in &links {
            assert!(self.0.contains_key(file), "there is no {file}");
            assert!(id.is_empty() || ids[file.as_str()].contains(id.as_str()), "no {file}#{id}");
        }
        links.len()
    }
}

pub(super) fn values<'a>(html: &'a str, attribute: &'a str) -> impl Iterator<Item = &'a str> {
    html.split(attribute).skip(1).map(|rest| rest.split('"').next().unwrap())
}

/// The markup of a section, up to its first subsection.
pub(super) fn section<'a>(html: &'a str, id: &str) -> &'a str {
    let (_, rest) = html.split_once(&format!("<section id=\"{id}\"")).expect(id);
    let rest: &str = rest.split("<section").next().unwrap().split("</section").next().unwrap();
    rest.split_once('>').unwrap().1
}

/// What a reader sees, with a line for each block and each link's address after it in `⟨⟩`.
pub(super) fn text(html: &str) -> String {
    let (mut text, mut address): (String, Option<&str>) = (String::new(), None);
    for (tag, after) in html.split('<').skip(1).map(|part| part.split_once('>').unwrap()) {
        match tag.split(' ').next().unwrap() {
            "a" if !tag.contains("class=\"number\"") => address = values(tag, " href=\"").next(),
            "/a" => text.extend(address.take().map(|it| format!("⟨{it}⟩"))),
            "/p" | "/pre" | "/li" | "/tr" | "/dd" | "/summary" | "/h2" | "/h3" | "/h4" | "/h5" => {
                text.extend((!text.ends_with('\n')).then_some('\n'));
            }
            "/dt" | "/td" | "/th" => text += " | ",
            _ => {}
        }
        text += after;
    }
    text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}

pub(super) fn headings(html: &str) -> Vec<String> {
    let heading = |id: &str| {
        let line: String = text(section(html, id)).lines().next().unwrap().to_owned();
        line.split(['⟨', '⟩']).step_by(2).collect()
    };
    values(html, "<section id=\"").map(heading).collect()
}
