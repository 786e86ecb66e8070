//! SUPERTYPE OF and subtype constraints.

use express_hir::Item;
use express_hir::types::SupertypeExpr;
use express_runtime::model::{EntityId, Subtypes};

use crate::Compiler;

impl<'db> Compiler<'db> {
    pub(crate) fn constrain(&mut self, item: Item<'db>, id: EntityId) {
        let db = self.db;
        let constraints = item.constraints_in(db, self.root).filter_map(|it| it.constraint(db));
        let mut expressions = Vec::from_iter(item.entity(db).and_then(|it| it.subtypes.as_ref()));
        for constraint in constraints {
            let total = constraint.total_over.iter().filter_map(|it| self.ids.entities.get(it));
            let total = Some(total.copied().collect::<Vec<_>>()).filter(|all| !all.is_empty());
            self.out.entities[id].total_over.extend(total);
            self.out.entities[id].is_abstract |= constraint.is_abstract;
            expressions.extend(&constraint.expressions);
        }
        let expressions = expressions.into_iter().filter_map(|it| self.subtypes(it));
        self.out.entities[id].constraints = expressions.collect();
    }

    fn subtypes(&self, written: &SupertypeExpr<'db>) -> Option<Subtypes> {
        let join = match written {
            SupertypeExpr::Subtype(item) => {
                return self.ids.entities.get(item).copied().map(Subtypes::Entity);
            }
            SupertypeExpr::OneOf(_) => Subtypes::OneOf,
            SupertypeExpr::And(_) => Subtypes::And,
            SupertypeExpr::AndOr(_) => Subtypes::AndOr,
        };
        Some(join(written.operands().iter().filter_map(|it| self.subtypes(it)).collect()))
    }
}
