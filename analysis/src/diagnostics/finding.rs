//! A diagnostic as a query keeps it: with no position outside the thing that was checked.

use express_syntax::{TextRange, TextSize};

use super::{Code, Diagnostic, Edit, Fix, Related, import_fix};
use crate::{Db, File, Ident, Item, Schema, Symbol};

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub(crate) struct Finding<'db> {
    pub(crate) code: Code,
    pub(crate) range: TextRange,
    pub(crate) message: String,
    pub(crate) related: Vec<(Symbol<'db>, String)>,
    pub(crate) remedies: Vec<Remedy<'db>>,
}

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub(crate) enum Remedy<'db> {
    Replace { title: String, range: TextRange, text: String },
    Import { into: Schema<'db>, item: Item<'db> },
}

impl<'db> Finding<'db> {
    pub(crate) fn new(code: Code, range: TextRange, message: impl Into<String>) -> Finding<'db> {
        Finding { code, range, message: message.into(), related: Vec::new(), remedies: Vec::new() }
    }

    pub(crate) fn related(mut self, symbol: Symbol<'db>, message: impl Into<String>) -> Self {
        self.related.push((symbol, message.into()));
        self
    }

    pub(crate) fn fix(
        mut self,
        title: impl Into<String>,
        range: TextRange,
        text: impl Into<String>,
    ) -> Self {
        self.remedies.push(Remedy::Replace { title: title.into(), range, text: text.into() });
        self
    }

    /// Offers `meant` in place of the finding's range, in the message and as a fix.
    pub(crate) fn suggest(mut self, meant: Option<Ident>) -> Self {
        let Some(meant) = meant else { return self };
        self.message += &format!("; did you mean `{meant}`?");
        let range = self.range;
        self.fix(format!("Change to `{meant}`"), range, meant.as_str())
    }

    /// Offers the USE or REFERENCE that would bring `item` into a schema.
    pub(crate) fn import(mut self, into: Schema<'db>, item: Item<'db>) -> Self {
        self.remedies.push(Remedy::Import { into, item });
        self
    }

    /// Places it in `file`, where its ranges count from `start`. This reads positions in other
    /// files, so no query may call it.
    pub(crate) fn locate(&self, db: &'db dyn Db, file: File, start: TextSize) -> Diagnostic {
        let related = self.related.iter().filter_map(|(symbol, message)| {
            let place = symbol.location(db)?;
            Some(Related { file: place.file, range: place.range, message: message.clone() })
        });
        let fixes = self.remedies.iter().filter_map(|remedy| match remedy {
            Remedy::Replace { title, range, text } => Some(Fix {
                title: title.clone(),
                edits: vec![Edit { file, range: *range + start, text: text.clone() }],
            }),
            Remedy::Import { into, item } => import_fix(db, *into, *item),
        });
        Diagnostic {
            code: self.code,
            range: self.range + start,
            message: self.message.clone(),
            related: related.collect(),
            fixes: fixes.collect(),
        }
    }
}
