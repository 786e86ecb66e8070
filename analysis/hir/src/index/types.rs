use express_syntax::{TextRange, TextSize};

use crate::check::{Inference, Purpose, walk};
use crate::{Db, File, Item, ItemKind, Local, Symbol, Ty};

#[salsa::tracked]
fn inference_of<'db>(db: &'db dyn Db, item: Item<'db>) -> Inference<'db> {
    walk(db, item, Purpose::Types).inference
}

impl File {
    /// What is inferred in the declaration at `offset`, and where that starts.
    fn inference_at<'db>(
        self,
        db: &'db dyn Db,
        offset: TextSize,
    ) -> Option<(&'db Inference<'db>, TextSize)> {
        let begun = self.items_with_ranges(db).take_while(|(_, range)| range.start() <= offset);
        let (item, range) = begun.last()?;
        Some((inference_of(db, item), range.start()))
    }

    /// The innermost expression at `offset`, and its type.
    pub fn type_at<'db>(self, db: &'db dyn Db, offset: TextSize) -> Option<(TextRange, Ty<'db>)> {
        let (inference, start) = self.inference_at(db, offset)?;
        let around = inference.expressions.iter().filter(|it| it.range.contains(offset - start));
        around.min_by_key(|it| it.range.len()).map(|it| (it.range + start, it.ty.clone()))
    }

    /// The type of the operand of the `.` or `\` that starts at `offset`.
    pub fn type_before<'db>(self, db: &'db dyn Db, offset: TextSize) -> Option<Ty<'db>> {
        let (inference, start) = self.inference_at(db, offset)?;
        let end =
            TextSize::of(self.text(db).get(..offset.into())?.trim_end()).checked_sub(start)?;
        // Of those that end there, the shortest is the operand: a qualifier binds tightest.
        let ending = inference.expressions.iter().filter(|it| it.range.end() == end);
        ending.min_by_key(|it| it.range.len()).map(|it| it.ty.clone())
    }

    /// The type of the expression with exactly this range.
    pub fn type_of<'db>(self, db: &'db dyn Db, range: TextRange) -> Option<Ty<'db>> {
        let (inference, start) = self.inference_at(db, range.start())?;
        inference.expressions.iter().find(|it| it.range + start == range).map(|it| it.ty.clone())
    }

    /// The parameters, variables and type labels that are visible at `offset`, innermost first.
    pub fn locals_at<'db>(self, db: &'db dyn Db, offset: TextSize) -> Vec<Local<'db>> {
        let Some((inference, start)) = self.inference_at(db, offset) else { return Vec::new() };
        let mut locals: Vec<Local<'db>> = Vec::new();
        for scoped in inference.locals.iter().rev() {
            let is_hidden = locals.iter().any(|it| it.ident.name == scoped.local.ident.name);
            if scoped.visible.contains_inclusive(offset - start) && !is_hidden {
                locals.push(scoped.local.clone());
            }
        }
        locals
    }
}

impl<'db> Symbol<'db> {
    /// What this symbol is, if it is a parameter, a variable or a type label.
    pub fn local(self, db: &'db dyn Db) -> Option<&'db Local<'db>> {
        let Symbol::Local(item, _) = self else { return None };
        inference_of(db, item).locals.iter().map(|it| &it.local).find(|it| it.symbol == self)
    }

    /// The type of its values: for a function its result, and for a type the type itself.
    pub fn ty(self, db: &'db dyn Db) -> Option<Ty<'db>> {
        match self {
            Symbol::Item(item) => match item.kind(db) {
                ItemKind::Entity | ItemKind::Type => Some(Ty::named(db, item)),
                ItemKind::Function => item.algorithm(db).map(|it| it.result.clone()),
                _ => item.constant_type(db).cloned(),
            },
            Symbol::Alias(schema, name) => Symbol::Item(schema.lookup(db, name).item()?).ty(db),
            Symbol::Attribute(attribute) => Some(attribute.ty(db).clone()),
            Symbol::EnumerationItem(item, _) => Some(Ty::Defined(item)),
            Symbol::Local(..) => self.local(db).map(|local| local.ty.clone()),
            Symbol::Schema(_) | Symbol::Label(..) | Symbol::BuiltIn(_) => None,
        }
    }
}
