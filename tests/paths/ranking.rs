//! How often a published path is proposed when the tables that hold it are hidden.
//!
//! The constants of the ranking were tuned with the odd tables hidden. Here the even ones are.

use std::collections::BTreeMap;

use express_analysis::{Change, Database, File, Name, Options, Origin};
use express_hir::mapping::{EntryKind, Move, MoveKind, Scope, Side, mapping, trail};
use express_search::{Goal, propose};

use crate::support::shared;

/// The names at the two ends of a path, and the attributes between them.
type Ends = (&'static str, &'static str);
type Attributes = Vec<(Name, Name)>;

struct Draft {
    schemas: [(&'static str, String); 2],
    /// Each `ae`, and whether it is hidden.
    entries: Vec<(String, bool)>,
}

impl Draft {
    fn read() -> Option<Draft> {
        let folder = shared()?.join("corpus/ap210-mapping/modules/ap210");
        let read =
            |name| String::from_utf8_lossy(&std::fs::read(folder.join(name)).unwrap()).into_owned();
        let (mut entries, mut table, mut last) = (Vec::new(), 0, b'a');
        for rest in read("module.xml").split("<ae entity=\"").skip(1) {
            // The draft's tables were joined. Each is in alphabetical order.
            let initial = rest.as_bytes()[0].to_ascii_lowercase();
            table += usize::from(initial < std::mem::replace(&mut last, initial));
            let entry = format!("<ae entity=\"{}</ae>\n", rest.split("</ae>").next().unwrap());
            entries.push((entry, table % 2 == 0));
        }
        Some(Draft { schemas: ["arm.exp", "mim.exp"].map(|it| (it, read(it))), entries })
    }

    fn with_table(&self, entries: &str) -> (Database, File) {
        let table =
            format!("<module name=\"ap210\"><mapping_table>{entries}</mapping_table></module>");
        let files = self.schemas.iter().cloned().chain([("module.xml", table)]);
        let files = files.map(|(name, text)| file(name, text)).collect();
        let db = Database::frozen(Options::default(), files);
        let file = db.file("ap210/module.xml".as_ref()).unwrap();
        (db, file)
    }

    /// By their ends: the published unbranched paths, and how many of them are hidden.
    fn published(&self) -> BTreeMap<Ends, (Vec<Attributes>, usize)> {
        let (db, file) = self.with_table(&self.entries.iter().map(|it| &*it.0).collect::<String>());
        let (mut published, mut entities) = (BTreeMap::<_, (Vec<_>, usize)>::new(), 0);
        for entry in &mapping(&db, file).entries {
            entities += usize::from(entry.kind == EntryKind::Entity);
            let trails = entry.paths().map(|it| trail(&db, file, it)).filter(|it| it.is_sound);
            for (ends, attributes) in trails.filter_map(|it| unbranched(&db, &it.course)) {
                let (all, hidden) = published.entry(ends).or_default();
                *hidden += usize::from(self.entries[entities - 1].1 && !attributes.is_empty());
                all.push(attributes);
            }
        }
        published.retain(|_, it| it.1 > 0);
        published
    }
}

fn file(name: &str, text: String) -> Change {
    Change::Set { path: format!("ap210/{name}").into(), text, origin: Origin::Workspace }
}

/// `None` also for a path that ends on a value.
fn unbranched<'db>(db: &'db Database, course: &[Move<'db>]) -> Option<(Ends, Attributes)> {
    let (mut first, mut last, mut attributes) = (None, None, Vec::new());
    for it in course {
        match &it.kind {
            MoveKind::Keep(item) => last = Some(item.name(db).as_str()),
            MoveKind::Forward(access) | MoveKind::Backward(access) => {
                attributes.extend(
                    access.member.map(|it| (it.original.entity.name(db), it.original.name)),
                );
                last =
                    matches!(it.kind, MoveKind::Backward(_)).then(|| access.item.name(db).as_str());
            }
            MoveKind::AnyOf(_) | MoveKind::AllOf(_) | MoveKind::Repeat(_) => return None,
            _ => {}
        }
        first = first.or(last);
    }
    Some(((first?, last?), attributes))
}

#[test]
fn most_hidden_paths_of_the_ap210_draft_are_proposed_and_every_proposal_passes_check() {
    let Some(draft) = Draft::read() else { return };
    let published = draft.published();
    let kept: String = draft.entries.iter().filter(|it| !it.1).map(|it| &*it.0).collect();
    let mut proposed = String::new();
    for (label, table, floors) in [("learnt", &*kept, (75, 85)), ("with no mapping", "", (55, 70))]
    {
        let (db, file) = draft.with_table(table);
        let mim = Scope::new(&db, file, Side::Mim).unwrap();
        let (mut asked, mut first, mut in_five) = (0, 0, 0);
        for (&(from, to), (good, count)) in &published {
            let [from, item] = [from, to].map(|it| mim.find(Name::new(it)).item().unwrap());
            let paths = propose(&db, mim.schema, from, Goal { item, attribute: None }, 5);
            let place = paths.iter().position(|path| {
                good.contains(
                    &path.attributes.iter().map(|it| (it.entity.name(&db), it.name)).collect(),
                )
            });
            asked += count;
            first += count * usize::from(place == Some(0));
            in_five += count * usize::from(place.is_some());
            for path in paths.iter().filter(|_| !table.is_empty()) {
                let text = path.text.replace('<', "&lt;");
                proposed += &format!("<ae entity=\"Stratum\"><refpath>{text}</refpath></ae>\n");
            }
        }
        println!("{label}: of {asked} paths, {first} first and {in_five} in the first five");
        assert!(
            asked > 300 && first * 100 >= floors.0 * asked && in_five * 100 >= floors.1 * asked
        );
    }

    let (db, file) = draft.with_table(&proposed);
    println!("{} proposals checked", mapping(&db, file).entries.len());
    if let Some(it) = db.diagnostics(file).iter().find(|it| it.code.name().starts_with("path-")) {
        let before: Vec<_> =
            file.text(&db)[..it.range.end().into()].lines().rev().take(5).collect();
        panic!("{} at {before:?}", it.message);
    }
}
