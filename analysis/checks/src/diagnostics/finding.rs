//! A diagnostic as a query keeps it: with no position outside the thing that was checked.

use express_hir::{Db, File, Ident, Item, Name, Schema, Symbol};
use express_syntax::{TextRange, TextSize};

use super::import_fix::module_import_fix;
use super::{
    Code, Diagnostic, Edit, Fix, RatedDiagnostic, Related, Safety, SelectExtension, import_fix,
};

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub(crate) struct Finding<'db> {
    pub(crate) code: Code,
    pub(crate) range: TextRange,
    pub(crate) message: String,
    pub(crate) related: Vec<(Symbol<'db>, String)>,
    pub(crate) remedies: Vec<(Remedy<'db>, Safety)>,
    once_for: Option<Name>,
}

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub(crate) enum Remedy<'db> {
    Replace { title: String, edits: Vec<(TextRange, String)> },
    Import { into: Schema<'db>, item: Item<'db> },
    ImportModule { into: Schema<'db>, item: Item<'db> },
    Extend(SelectExtension<'db>),
}

impl<'db> Finding<'db> {
    pub(crate) fn new(code: Code, range: TextRange, message: impl Into<String>) -> Finding<'db> {
        let (related, remedies) = (Vec::new(), Vec::new());
        Finding { code, range, message: message.into(), related, remedies, once_for: None }
    }

    pub(crate) fn related(mut self, symbol: Symbol<'db>, message: impl Into<String>) -> Self {
        self.related.push((symbol, message.into()));
        self
    }

    pub(crate) fn declared(self, symbol: Symbol<'db>) -> Self {
        self.related(symbol, "declared here")
    }

    /// Of the findings of a file with this code and this name, only the first is shown.
    pub(crate) fn once_for(mut self, name: Name) -> Self {
        self.once_for = Some(name);
        self
    }

    pub(crate) fn fix(
        self,
        safety: Safety,
        title: impl Into<String>,
        range: TextRange,
        text: impl Into<String>,
    ) -> Self {
        self.fix_with_edits(safety, title, vec![(range, text.into())])
    }

    pub(crate) fn fix_with_edits(
        mut self,
        safety: Safety,
        title: impl Into<String>,
        edits: Vec<(TextRange, String)>,
    ) -> Self {
        self.remedies.push((Remedy::Replace { title: title.into(), edits }, safety));
        self
    }

    /// Offers `meant` in place of the finding's range, in the message and as a fix.
    pub(crate) fn suggest(mut self, meant: Option<Ident>) -> Self {
        let Some(meant) = meant else { return self };
        self.message += &format!("; did you mean `{meant}`?");
        let range = self.range;
        self.fix(Safety::Guess, format!("Change to `{meant}`"), range, meant.as_str())
    }

    /// Offers the USE or REFERENCE that would bring `item` into a schema.
    pub(crate) fn import(mut self, safety: Safety, into: Schema<'db>, item: Item<'db>) -> Self {
        self.remedies.push((Remedy::ImportModule { into, item }, Safety::Guess));
        self.remedies.push((Remedy::Import { into, item }, safety));
        self
    }

    /// Offers the declaration that would give a select another member.
    pub(crate) fn extend(mut self, extension: Option<SelectExtension<'db>>) -> Self {
        self.remedies.extend(extension.map(|it| (Remedy::Extend(it), Safety::Guess)));
        self
    }

    /// Places it in `file`, where its ranges count from `start`. This reads positions in other
    /// files, so no query may call it.
    pub(crate) fn locate(&self, db: &'db dyn Db, file: File, start: TextSize) -> RatedDiagnostic {
        let related = self.related.iter().filter_map(|(symbol, message)| {
            let place = symbol.location(db)?;
            Some(Related { file: place.file, range: place.range, message: message.clone() })
        });
        let edit = |(range, text): &(TextRange, String)| Edit {
            file,
            range: *range + start,
            text: text.clone(),
        };
        let fix = |remedy: &Remedy<'db>| match remedy {
            Remedy::Replace { title, edits } => {
                Some(Fix { title: title.clone(), edits: edits.iter().map(edit).collect() })
            }
            Remedy::Import { into, item } => import_fix(db, *into, *item),
            Remedy::ImportModule { into, item } => module_import_fix(db, *into, *item),
            Remedy::Extend(extension) => extension.fix(db),
        };
        let rated =
            self.remedies.iter().filter_map(|(remedy, safety)| Some((fix(remedy)?, *safety)));
        let (fixes, safety) = rated.unzip();
        let diagnostic = Diagnostic {
            code: self.code,
            range: self.range + start,
            message: self.message.clone(),
            related: related.collect(),
            fixes,
        };
        RatedDiagnostic { diagnostic, safety, once_for: self.once_for, parts: Vec::new() }
    }
}
