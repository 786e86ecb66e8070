//! The `[i]` after an aggregate.

use super::{Completion, CompletionKind, Completions, Site, is_name};
use crate::mapping::scope::{Scope, Side};
use crate::types::AggregateKind;
use crate::{Name, Ty};

const ANY: &str = "any member";

impl<'db> Site<'_, 'db> {
    /// The aggregate that `text` ends with: `entity.attribute` or a type, less the indexes it has.
    fn aggregate_at_end(self, mut text: &str) -> Option<AggregateKind> {
        let (db, mut indexes) = (self.db, 0);
        while let Some(inside) = text.strip_suffix(']') {
            text = inside.trim_end_matches(is_name).strip_suffix('[')?;
            indexes += 1;
        }
        let earlier = text.trim_end_matches(|c| is_name(c) || c == '.');
        // `SELF\entity.attribute` is of the ARM.
        let mim = Scope::new(db, self.file, Side::Mim).filter(|_| !earlier.ends_with('\\'))?;
        let mut ty = match text[earlier.len()..].split_once('.') {
            Some((owner, name)) => {
                mim.find(Name::new(owner)).item()?.member(db, Name::new(name))?.ty(db).clone()
            }
            None => Ty::named(db, mim.find(Name::new(&text[earlier.len()..])).item()?),
        };
        loop {
            let Ty::Aggregate(aggregate) = ty.resolved(db).clone() else { return None };
            if indexes == 0 {
                return Some(aggregate.kind);
            }
            (ty, indexes) = (aggregate.element.clone(), indexes - 1);
        }
    }

    /// What can stand between the brackets, if the cursor is there.
    pub(super) fn index(self) -> Option<Completions<'db>> {
        let term = self.before.strip_suffix('[')?;
        let kind = self.aggregate_at_end(term)?;
        let after = self.after.strip_prefix(']');
        Site { before: &format!("{term} "), after: after.unwrap_or(self.after), ..self }.items()?;
        let is_ordered = matches!(kind, AggregateKind::List | AggregateKind::Array);
        let ordered = [("1", "the member at this position"), ("n", "the nth member")];
        let indexes = [("i", ANY)].into_iter().chain(ordered.into_iter().filter(|_| is_ordered));
        let items = indexes.map(|(index, detail)| Completion {
            insert: format!("{index}{}", if after.is_some() { "" } else { "]" }),
            ..Completion::new(index, CompletionKind::Keyword, detail)
        });
        Some(Completions {
            range: self.range_between(self.before, self.after),
            items: items.collect(),
        })
    }

    /// Adds `[i]` after an aggregate, and the indexed form of each attribute that is one.
    pub(super) fn with_indexes(self, items: Vec<Completion<'db>>) -> Vec<Completion<'db>> {
        let mut all = Vec::new();
        let is_indexed = self.after.starts_with('[');
        if !is_indexed && self.aggregate_at_end(self.before.trim_end_matches(' ')).is_some() {
            all.push(Completion::new("[i]", CompletionKind::Keyword, ANY));
        }
        let line = self.line();
        for mut item in items {
            let indexed = (item.kind == CompletionKind::Attribute
                && line.ends_with('.')
                && !is_indexed
                && self.aggregate_at_end(&format!("{line}{}", item.label)).is_some())
            .then(|| Completion {
                label: format!("{}[i]", item.label),
                insert: format!("{}[i]", item.insert),
                ..item.clone()
            });
            if is_indexed {
                item.insert.truncate(item.insert.trim_end_matches("[i]").len());
            }
            all.push(item);
            all.extend(indexed);
        }
        all
    }
}
