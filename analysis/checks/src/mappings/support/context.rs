//! One file as its checks see it.

use std::cell::Cell;
use std::rc::Rc;

use express_hir::mapping::{
    Element, EntrySyntax, FaultSite, Mapping, MappingEntry, MappingRow, MappingSource, NotationId,
    NotationSource, PlacedFault, RefPath, Scope, Side, StepId, Trail, mapping, source_map, trail,
};
use express_hir::{Db, File, Ident, Item, closest};
use express_syntax::TextRange;
use rustc_hash::FxHashSet;

use super::intended::Intended;
use crate::Safety;
use crate::diagnostics::Finding;
use crate::mappings::PathEnds;

/// Each suggestion searches every visible name, so a file full of unknown names gets only so many.
const MAX_SUGGESTIONS: usize = 200;

/// How many near names are tried in a place before none is offered.
const MAX_TRIED: usize = 6;

pub(crate) struct MappingContext<'db> {
    pub(crate) db: &'db dyn Db,
    pub(crate) file: File,
    pub(crate) mapping: &'db Mapping<'db>,
    pub(crate) source: &'db MappingSource<'db>,
    pub(crate) arm: Option<Scope<'db>>,
    pub(crate) mim: Option<Scope<'db>>,
    pub(crate) faults: Rc<[PlacedFault<'db>]>,
    pub(crate) intended: Intended<'db>,
    pub(crate) findings: Vec<Finding<'db>>,
    pub(crate) ends: PathEnds,
    /// The paths and MIM elements whose meaning has a finding. A second would be of the same mistake.
    pub(crate) blamed: FxHashSet<NotationId>,
    /// The ARM entities whose MIM element has a finding, so that nothing else is held against it.
    pub(crate) doubted: FxHashSet<Item<'db>>,
    suggestions: Cell<usize>,
}

/// A path with all that is known of it.
#[derive(Clone, Copy)]
pub(crate) struct PathInEntry<'db> {
    pub(crate) mim: Scope<'db>,
    pub(crate) entry: &'db MappingEntry<'db>,
    pub(crate) row: &'db MappingRow<'db>,
    pub(crate) path: &'db RefPath<'db>,
    pub(crate) trail: &'db Trail<'db>,
    pub(crate) source: &'db NotationSource,
}

impl<'db> PathInEntry<'db> {
    pub(crate) fn element(self) -> Option<&'db Element<'db>> {
        self.entry.element_of(self.row)
    }
}

impl<'db> MappingContext<'db> {
    pub(crate) fn new(db: &'db dyn Db, file: File, faults: Vec<PlacedFault<'db>>) -> Self {
        let (mapping, arm) = (mapping(db, file), Scope::new(db, file, Side::Arm));
        MappingContext {
            db,
            file,
            mapping,
            source: source_map(db, file),
            arm,
            mim: Scope::new(db, file, Side::Mim),
            faults: faults.into(),
            intended: arm.map(|arm| Intended::of(arm, mapping)).unwrap_or_default(),
            findings: Vec::new(),
            ends: PathEnds::default(),
            blamed: FxHashSet::default(),
            doubted: FxHashSet::default(),
            suggestions: Cell::new(0),
        }
    }

    pub(crate) fn scope(&self, side: Side) -> Option<Scope<'db>> {
        if side == Side::Arm { self.arm } else { self.mim }
    }

    pub(crate) fn syntax(&self, entry: &MappingEntry<'db>) -> EntrySyntax<'db> {
        entry.syntax(self.db, self.file)
    }

    /// Puts faults into words.
    pub(crate) fn on_faults(
        &mut self,
        mut word: impl FnMut(&Self, &PlacedFault<'db>) -> Option<Finding<'db>>,
    ) {
        let found: Vec<_> = self.faults.iter().filter_map(|it| word(self, it)).collect();
        self.findings.extend(found);
    }

    pub(crate) fn on_entries<I: IntoIterator<Item = Finding<'db>>>(
        &mut self,
        mut check: impl FnMut(&Self, &'db MappingEntry<'db>) -> I,
    ) {
        let found: Vec<_> = self.mapping.entries.iter().flat_map(|it| check(self, it)).collect();
        self.findings.extend(found);
    }

    pub(crate) fn paths_of(&self, entry: &'db MappingEntry<'db>) -> Vec<PathInEntry<'db>> {
        let Some(mim) = self.mim else { return Vec::new() };
        let paths = entry.rows.iter().flat_map(|row| row.paths.iter().map(move |path| (row, path)));
        let known = |(row, path): (_, &'db RefPath<'db>)| {
            let (trail, source) = (trail(self.db, self.file, path), &self.source[path.notation.id]);
            PathInEntry { mim, entry, row, path, trail, source }
        };
        paths.map(known).collect()
    }

    /// Checks the meaning of each path that can be followed and has no such finding yet.
    pub(crate) fn on_paths(
        &mut self,
        mut check: impl FnMut(&Self, PathInEntry<'db>) -> Option<Finding<'db>>,
    ) {
        for entry in &self.mapping.entries {
            for at in self.paths_of(entry) {
                let id = at.path.notation.id;
                if at.trail.is_sound
                    && !self.blamed.contains(&id)
                    && let Some(finding) = check(self, at)
                {
                    self.blamed.insert(id);
                    self.findings.push(finding);
                }
            }
        }
    }

    /// The text and the step that a fault is in, unless it is in a heading.
    pub(crate) fn step_of(
        &self,
        placed: &PlacedFault<'db>,
    ) -> Option<(&'db NotationSource, StepId)> {
        let FaultSite::Step(notation, step) = placed.site else { return None };
        Some((&self.source[notation], step))
    }

    pub(crate) fn path_of(&self, placed: &PlacedFault<'db>) -> Option<&'db RefPath<'db>> {
        let FaultSite::Step(notation, _) = placed.site else { return None };
        self.mapping[placed.entry?].paths().find(|it| it.notation.id == notation)
    }

    /// The nearest of the candidates that can stand where `written` does.
    pub(crate) fn closest(
        &self,
        written: Ident,
        candidates: impl FnOnce() -> Vec<Ident>,
        can_stand: impl Fn(Ident) -> bool,
    ) -> Option<Ident> {
        if self.suggestions.replace(self.suggestions.get() + 1) >= MAX_SUGGESTIONS {
            return None;
        }
        let mut candidates = candidates();
        for _ in 0..MAX_TRIED {
            let nearest = closest(written.as_str(), candidates.iter().copied())?;
            if can_stand(nearest) {
                return Some(nearest);
            }
            candidates.retain(|it| it.name != nearest.name);
        }
        None
    }
}

impl<'db> Finding<'db> {
    /// Adds a fix that writes over ranges of a path's text, if the file's quoting allows it.
    pub(in crate::mappings) fn rewrite(
        self,
        safety: Safety,
        title: impl Into<String>,
        source: &NotationSource,
        edits: &[(TextRange, &str)],
    ) -> Finding<'db> {
        let place = |&(range, new): &(TextRange, &str)| {
            let at = range.start().checked_sub(u32::from(range.is_empty()).into());
            Some((source.text.in_file(range), source.text.escape(at.unwrap_or_default(), new)?))
        };
        match edits.iter().map(place).collect() {
            Some(edits) => self.fix_with_edits(safety, title, edits),
            None => self,
        }
    }

    /// Adds a fix that writes another name at each of these places.
    pub(in crate::mappings) fn respell(self, ranges: Vec<TextRange>, meant: Ident) -> Finding<'db> {
        let edits = ranges.into_iter().map(|range| (range, meant.to_string())).collect();
        self.fix_with_edits(Safety::Guess, format!("Change to `{meant}`"), edits)
    }

    pub(in crate::mappings) fn offer_at(
        mut self,
        ranges: Vec<TextRange>,
        meant: Ident,
    ) -> Finding<'db> {
        self.message += &format!("; did you mean `{meant}`?");
        self.respell(ranges, meant)
    }

    /// Offers another name for the one at fault, in the message and as a fix.
    pub(in crate::mappings) fn offer(
        self,
        placed: &PlacedFault<'db>,
        meant: Option<Ident>,
    ) -> Finding<'db> {
        match meant {
            Some(meant) => self.offer_at(placed.ranges(), meant),
            None => self,
        }
    }
}
