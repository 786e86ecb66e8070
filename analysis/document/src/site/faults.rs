//! The faults that each document marks.

use express_analysis::mapping::table;
use express_analysis::{Database, Diagnostic, File, Location, Schema, Severity};
use express_prose::stepmod::prose_of;
use express_syntax::{TextRange, TextSize};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Catalogue, VolumeId};
use crate::{Fault, Remark, Surroundings, is_own};

/// A fault in a file of several schemas belongs to the one that it is in, or follows.
pub(super) fn by_volume<'db>(
    db: &'db Database,
    catalogue: &Catalogue<'db>,
    wanted: &[VolumeId],
    surroundings: Surroundings<'_>,
) -> FxHashMap<VolumeId, Vec<Fault>> {
    let mut seen: FxHashSet<File> = FxHashSet::default();
    let files =
        wanted.iter().flat_map(|&id| catalogue[id].files(db).into_iter().map(move |it| (id, it)));
    let files: Vec<(VolumeId, File)> =
        files.filter(|it| is_own(db, it.1) && seen.insert(it.1)).collect();
    let check =
        |db: &mut Database, &(_, file): &(VolumeId, File)| faults_in(db, file, surroundings);
    let found: Vec<Vec<Fault>> = files.par_iter().map_with(db.clone(), check).collect();
    let mut faults: FxHashMap<VolumeId, Vec<Fault>> = FxHashMap::default();
    for ((first, file), errors) in files.into_iter().zip(found) {
        let schemas: &[Schema<'db>] = file.schemas(db);
        for fault in errors {
            let start: TextSize = fault.remark.place.range.start();
            let index =
                schemas.partition_point(|it| it.range(db).start() <= start).saturating_sub(1);
            let id = schemas.get(index).and_then(|&it| catalogue.of_schema(it)).unwrap_or(first);
            faults.entry(id).or_default().push(fault);
        }
    }
    faults
}

/// What `check` finds, and mistakes in XML that it has no reason to read.
pub(crate) fn faults_in(db: &Database, file: File, surroundings: Surroundings<'_>) -> Vec<Fault> {
    let fault = |range: TextRange, message: String, is_error: bool| Fault {
        remark: Remark { place: Location { file, range }, message },
        is_error,
    };
    let shown = |found: Diagnostic| {
        let is_error: bool = match (surroundings.severity)(found.code)? {
            Severity::Error => true,
            Severity::Warning if table(db, file).is_some() => false,
            _ => return None,
        };
        Some(fault(found.range, format!("{} [{}]", found.message, found.code.name()), is_error))
    };
    let mut faults: Vec<Fault> = db.diagnostics(file).into_iter().filter_map(shown).collect();
    if !faults.iter().any(|it| it.is_error) {
        let mistake: Option<TextRange> = prose_of(db, file).mistake;
        faults.extend(mistake.map(|at| fault(at, "this is not well-formed XML".into(), true)));
    }
    faults
}
