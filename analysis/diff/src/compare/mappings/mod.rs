//! Mappings, entry by entry and step by step, whichever format each side has.

mod steps;

use express_hir::mapping::{mapping, mapping_of, module_of, table};
use express_hir::{File, FileKind, Ident, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use self::steps::{Alternative, Heading, MappedEntry, Piece, Renames, Translator, shown};
use super::{Comparer, Traced};
use crate::ChangeKind::{self, *};
use crate::Compatibility::{self, Breaking, Compatible, Review};
use crate::Construct;
use crate::edition::Edition;
use crate::pairing::Pairing;

/// The ARM's name, or else that of the file's folder.
pub(crate) fn name_of(side: &Edition<'_>, file: File) -> Ident {
    let folder = || file.path(side.db).parent()?.file_name()?.to_str();
    let arm = module_of(side.db, file).arm.map(|it| it.ident(side.db));
    arm.unwrap_or_else(|| Ident::new(folder().unwrap_or("mapping")))
}

fn asked_for(side: &Edition<'_>) -> Vec<File> {
    let files = side.db.files().iter().copied().filter(|it| side.files.contains(it));
    files
        .filter(|&it| it.kind(side.db) != FileKind::Express && table(side.db, it).is_some())
        .collect()
}

pub(super) fn all(pairing: &Pairing<'_, '_>) -> Vec<Traced> {
    let (old, new) = (pairing.old, pairing.new);
    let (before, after) = (asked_for(old), asked_for(new));
    let mut pairs: Vec<(Option<File>, Option<File>)> = Vec::new();
    if let ([before], [after], 1, 1) = (&before[..], &after[..], old.files.len(), new.files.len()) {
        pairs.push((Some(*before), Some(*after)));
    } else {
        let mut by_name: FxHashMap<Name, Vec<File>> = FxHashMap::default();
        after
            .iter()
            .rev()
            .for_each(|&it| by_name.entry(name_of(new, it).name).or_default().push(it));
        for &file in &before {
            let named = by_name
                .get_mut(&pairing.schema_name_now(name_of(old, file).name))
                .and_then(Vec::pop);
            let beside = || mapping_of(new.db, pairing.successor(module_of(old.db, file).arm?)?);
            pairs.push((Some(file), named.or_else(beside)));
        }
        let paired: FxHashSet<File> = pairs.iter().filter_map(|it| it.1).collect();
        for &file in after.iter().filter(|it| !paired.contains(it)) {
            let arm = module_of(new.db, file).arm;
            let earlier = pairing
                .schemas
                .iter()
                .find(|it| arm.is_some() && it.new == arm)
                .and_then(|it| it.old);
            pairs.push((earlier.and_then(|it| mapping_of(old.db, it)), Some(file)));
        }
    }
    let compare = |(before, after): (Option<File>, Option<File>)| {
        let name = after.map(|it| name_of(new, it)).or(before.map(|it| name_of(old, it)))?;
        let mut comparer = Comparer::new(pairing, name);
        comparer.construct = Construct::Mapping;
        comparer.mapping(before, after);
        Some(comparer.found)
    };
    pairs.into_iter().filter_map(compare).flatten().collect()
}

impl Comparer<'_, '_> {
    fn mapping(&mut self, before: Option<File>, after: Option<File>) {
        let (old, new, name) = (self.old, self.new, self.schema);
        let Some((before, after)) = before.zip(after) else {
            match after {
                Some(_) => self.report(
                    MappingAdded,
                    [Compatible; 2],
                    format!("`{name}` now has a mapping"),
                ),
                None => self.report(
                    MappingRemoved,
                    [Breaking, Review],
                    format!("the mapping of `{name}` is gone"),
                ),
            };
            return;
        };
        let (was, now) = (mapping(old.db, before), mapping(new.db, after));
        if !was.is_whole || !now.is_whole {
            if before.text(old.db) != after.text(new.db) {
                self.not_compared(if now.is_whole { "old" } else { "new" });
            }
            return;
        }
        let renames = &Renames::default();
        let earlier = Translator { pairing: Some(self.pairing), side: old, file: before, renames };
        // The first reading finds the renames, so that both sides are read with all of them.
        earlier.entries(was);
        let was = earlier.entries(was);
        let now = Translator { pairing: None, side: new, file: after, renames }.entries(now);
        let [old_headings, new_headings] = [&was, &now].map(|all| {
            all.iter().map(|it| (it.heading, it)).collect::<FxHashMap<Heading, &MappedEntry>>()
        });
        // The entry of an entity stands for those inside it.
        let is_alone = |entry: &MappedEntry, other: &FxHashMap<Heading, &MappedEntry>| {
            entry.heading.attribute.is_none()
                || other.contains_key(&Heading { attribute: None, target: None, ..entry.heading })
        };
        for entry in &was {
            match new_headings.get(&entry.heading) {
                Some(now) => self.entry(entry, now),
                None if is_alone(entry, &new_headings) => {
                    self.of_entry(entry, MappingRemoved, [Breaking, Review], "is gone")
                }
                None => {}
            }
        }
        for entry in now
            .iter()
            .filter(|it| !old_headings.contains_key(&it.heading) && is_alone(it, &old_headings))
        {
            self.of_entry(entry, MappingAdded, [Compatible; 2], "is new");
        }
    }

    fn of_entry(
        &mut self,
        entry: &MappedEntry,
        kind: ChangeKind,
        verdicts: [Compatibility; 2],
        what: &str,
    ) {
        self.item = entry.item;
        let attribute = entry.attribute.map_or(String::new(), |it| format!(".{it}"));
        let target = entry.target.map_or(String::new(), |it| format!(" to `{it}`"));
        let traced = self.report(
            kind,
            verdicts,
            format!("the entry of `{}{attribute}`{target} {what}", entry.item),
        );
        traced.difference.member = entry.attribute.map(|it| it.to_string());
        traced.names.clear();
    }

    /// The order of alternatives means nothing.
    fn entry(&mut self, was: &MappedEntry, now: &MappedEntry) {
        let mut gained: Vec<&Alternative> = now.alternatives.iter().collect();
        let mut lost: Vec<&Alternative> = was.alternatives.iter().collect();
        lost.retain(|a| {
            gained.iter().position(|b| a == b).map(|index| gained.remove(index)).is_none()
        });
        let (kind, data, what) = match (lost.first(), gained.first()) {
            (None, None) => return,
            // Instances that were no ARM object may now be one.
            (None, Some(_)) => (MappingAdded, Review, "has a new alternative or path".to_owned()),
            (Some(_), None) => {
                (MappingChanged, Breaking, "has lost an alternative or a path".to_owned())
            }
            (Some(a), Some(b)) => {
                let b = gained.iter().find(|it| it.case == a.case).unwrap_or(b);
                let (data, what) = first_difference(a, b);
                (MappingChanged, if lost.len() > gained.len() { Breaking } else { data }, what)
            }
        };
        self.of_entry(now, kind, [data, Review], &what);
    }
}

fn first_difference(old: &Alternative, new: &Alternative) -> (Compatibility, String) {
    if old.element != new.element {
        let [was, now] = [old, new].map(|it| shown(&it.element));
        return (Breaking, format!("has the MIM element {now}, and had {was}"));
    }
    let same = old.path.iter().zip(&new.path).take_while(|(a, b)| a == b).count();
    let (was, now) = (&old.path[same..], &new.path[same..]);
    let same_end = was.iter().rev().zip(now.iter().rev()).take_while(|(a, b)| a == b).count();
    let part = |steps: &[Piece]| shown(&steps[..steps.len() - same_end]);
    let what = match (was, now) {
        ([], []) if old.rules != new.rules => "names other rules".to_owned(),
        ([], []) => "is for another case".to_owned(),
        _ => format!("has {} from step {} on, and had {}", part(now), same + 1, part(was)),
    };
    (Review, what)
}
