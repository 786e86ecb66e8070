//! The errors that the new edition has and the old has not, and the differences to blame.

use express_analysis::{Code, Database, Diagnostic, Severity};
use express_hir::mapping::{mapping, mapping_files, module_of};
use express_hir::resolve::reach_of;
use express_hir::{File, FileKind, Name, Schema};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::users::{Users, heading};
use crate::Compatibility::{Breaking, Compatible, Review};
use crate::compare::{Traced, mapping_name};
use crate::edition::{DeclId, Edition, Read, with_dependants};
use crate::pairing::Pairing;
use crate::{ChangeKind, Construct, NewError};

/// What an error stands in, by the new edition's names.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Holder {
    Declaration(DeclId),
    /// A declaration that is gone.
    Gone,
    Schema(Name),
    /// The mapping, and the entry's heading in lower case.
    Entry(Name, String),
}

struct Located {
    file: File,
    holder: Holder,
    /// The marked text, in lower case.
    words: Vec<String>,
    diagnostic: Diagnostic,
}

pub(super) fn new_errors(
    pairing: &Pairing<'_, '_>,
    users: &Users<'_, '_>,
    found: &mut [Traced],
) -> Vec<NewError> {
    let (old, new) = (pairing.old, pairing.new);
    let renamed = found.iter().filter(|it| it.difference.kind == ChangeKind::SchemaRenamed);
    let old_names = renamed.flat_map(|it| it.names.iter().copied());
    let changed: FxHashSet<Name> = found.iter().map(|it| it.home).chain(old_names).collect();
    let mut reached: FxHashSet<Name> =
        with_dependants(new.db, changed.clone()).iter().map(|it| it.name(new.db)).collect();
    reached.extend(changed);
    let is_reached = |file: File| {
        let mim =
            (file.kind(new.db) != FileKind::Express).then(|| module_of(new.db, file).mim).flatten();
        names_of(new, file)
            .into_iter()
            .chain(mim.map(|it| it.name(new.db)))
            .any(|it| reached.contains(&it))
    };
    let now = errors_in(new, &files_of(new, is_reached), Some, |name| name);
    let homes: FxHashSet<Name> = now.iter().flat_map(|it| names_of(new, it.file)).collect();
    let is_wanted = |file| {
        names_of(old, file).into_iter().any(|it| homes.contains(&pairing.schema_name_now(it)))
    };
    let before = errors_in(
        old,
        &files_of(old, is_wanted),
        |id| pairing.forward(id),
        |name| pairing.schema_name_now(name),
    );
    let mut known: FxHashMap<(&Holder, Code, &[String]), usize> = FxHashMap::default();
    before
        .iter()
        .for_each(|it| *known.entry((&it.holder, it.diagnostic.code, &it.words)).or_default() += 1);
    let is_new: Vec<bool> = (now.iter())
        .map(|it| {
            let left = known.entry((&it.holder, it.diagnostic.code, &it.words)).or_default();
            std::mem::replace(left, left.saturating_sub(1)) == 0
        })
        .collect();
    let now: Vec<Located> =
        now.into_iter().zip(is_new).filter_map(|(it, is_new)| is_new.then_some(it)).collect();
    blame(pairing, users, &now, found);
    let error = |Located { file, diagnostic: Diagnostic { code, range, message, .. }, .. }| {
        NewError { file, range, code, message }
    };
    now.into_iter().map(error).collect()
}

fn files_of(side: &Edition<'_>, is_wanted: impl Fn(File) -> bool) -> Vec<File> {
    let mut files: Vec<File> = side.live.iter().map(|it| it.file(side.db)).collect();
    files.dedup();
    files.extend(mapping_files(side.db).filter(|&it| side.is_live_mapping(it)));
    files.retain(|&it| is_wanted(it));
    files
}

fn names_of(side: &Edition<'_>, file: File) -> Vec<Name> {
    match file.kind(side.db) {
        FileKind::Express => file.schemas(side.db).iter().map(|it| it.name(side.db)).collect(),
        _ => vec![mapping_name(side, file).name],
    }
}

fn errors_in(
    side: &Edition<'_>,
    files: &[File],
    id_now: impl Fn(DeclId) -> Option<DeclId>,
    name_now: impl Fn(Name) -> Name,
) -> Vec<Located> {
    let db = side.db;
    let check = |db: &mut Database, &file: &File| {
        let errors =
            db.diagnostics(file).into_iter().filter(|it| it.code.severity() == Severity::Error);
        errors.map(|it| (file, it)).collect::<Vec<_>>()
    };
    let errors: Vec<(File, Diagnostic)> =
        files.par_iter().map_with(db.clone(), check).flatten_iter().collect();
    let locate = |(file, diagnostic): (File, Diagnostic)| {
        let at = diagnostic.range.start();
        let holder = match (file.kind(db), file.item_at(db, at)) {
            (FileKind::Express, Some(item)) => {
                side.id(item.top(db)).and_then(&id_now).map_or(Holder::Gone, Holder::Declaration)
            }
            (FileKind::Express, None) => file
                .schema_at(db, at)
                .map_or(Holder::Gone, |it| Holder::Schema(name_now(it.name(db)))),
            _ => {
                let mapping = mapping(db, file);
                let entry = mapping
                    .entries
                    .iter()
                    .rfind(|it| it.syntax(db, file).range().contains_inclusive(at));
                let heading = entry.map_or(String::new(), |it| heading(mapping, it).to_lowercase());
                Holder::Entry(name_now(mapping_name(side, file).name), heading)
            }
        };
        let words =
            file.text(db)[diagnostic.range].split(|c: char| !c.is_alphanumeric() && c != '_');
        let words = words.filter(|it| !it.is_empty()).take(16).map(str::to_lowercase).collect();
        Located { file, holder, words, diagnostic }
    };
    errors.into_iter().map(locate).collect()
}

/// An error is of the differences whose name it stands on, else of those that its declaration or
/// entry uses, else of those in that declaration or entry.
fn blame(
    pairing: &Pairing<'_, '_>,
    users: &Users<'_, '_>,
    errors: &[Located],
    found: &mut [Traced],
) {
    if errors.is_empty() {
        return;
    }
    let new = pairing.new;
    let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    let mut by_user: FxHashMap<Holder, Vec<usize>> = FxHashMap::default();
    let mut by_place: FxHashMap<Holder, Vec<usize>> = FxHashMap::default();
    for (index, traced) in
        found.iter().enumerate().filter(|(_, it)| it.difference.kind != ChangeKind::NotCompared)
    {
        traced.names.iter().for_each(|name| by_name.entry(name.as_str()).or_default().push(index));
        let declarations =
            traced.subject.and_then(|it| users.declarations.get(&it)).into_iter().flatten();
        let entries = traced.subject.and_then(|it| users.entries.get(&it)).into_iter().flatten();
        let holders = (declarations.filter_map(|&id| pairing.forward(id)).map(Holder::Declaration))
            .chain(entries.map(|(module, it)| {
                Holder::Entry(pairing.schema_name_now(module.name), it.to_lowercase())
            }));
        holders.for_each(|holder| by_user.entry(holder).or_default().push(index));
        let difference = &traced.difference;
        let place = match (traced.now, difference.construct) {
            (Some(id), _) => Holder::Declaration(id),
            (None, Construct::Mapping) => {
                let member =
                    difference.member.as_ref().map_or(String::new(), |it| format!(".{it}"));
                Holder::Entry(traced.home, format!("{}{member}", difference.item).to_lowercase())
            }
            _ => Holder::Schema(traced.home),
        };
        by_place.entry(place).or_default().push(index);
    }
    for (index, error) in errors.iter().enumerate() {
        let module = module_of(new.db, error.file);
        let homes: Vec<Schema<'_>> = match error.file.kind(new.db) {
            FileKind::Express => {
                error.file.schema_at(new.db, error.diagnostic.range.start()).into_iter().collect()
            }
            _ => [module.arm, module.mim].into_iter().flatten().collect(),
        };
        let using = by_user.get(&error.holder).map_or(&[][..], Vec::as_slice);
        let here = by_place.get(&error.holder).map_or(&[][..], Vec::as_slice);
        // A namesake in a schema that this one does not see is not to blame.
        let is_in_sight = |&at: &usize| {
            let is_home = |it: &Schema<'_>| it.name(new.db) == found[at].home;
            using.contains(&at)
                || found[at].difference.construct == Construct::Schema
                || found[at].subject.is_none_or(|it| matches!(it, Read::Item(_)))
                    && homes.iter().any(|it| {
                        is_home(it)
                            || it.sources(new.db).iter().flatten().any(is_home)
                            || (express_hir::schemas_named(new.db, found[at].home).iter())
                                .any(|&home| reach_of(new.db, *it).uses(home))
                    })
        };
        let named = error.words.iter().filter_map(|it| by_name.get(it.as_str())).flatten().copied();
        let is_harmful = |&at: &usize| found[at].difference.schemas != Compatible;
        let named: Vec<usize> = named.filter(is_in_sight).collect();
        let tiers: [Vec<usize>; 5] = [
            named.iter().copied().filter(is_harmful).collect(),
            named,
            using.iter().copied().filter(is_harmful).collect(),
            here.to_vec(),
            using.to_vec(),
        ];
        let mut culprits = tiers.into_iter().find(|it| !it.is_empty()).unwrap_or_default();
        culprits.sort_unstable();
        culprits.dedup();
        for at in culprits {
            let is_elsewhere =
                !here.contains(&at) || found[at].subject.is_some() && using.contains(&at);
            let difference = &mut found[at].difference;
            difference.reached.errors.push(index);
            difference.schemas =
                difference.schemas.max(if is_elsewhere { Breaking } else { Review });
            // A declaration with an error has no sure meaning.
            if matches!(error.holder, Holder::Declaration(_)) {
                difference.data = difference.data.max(Review);
            }
        }
    }
}
