//! Checks of a schema as a whole: its interfaces, and advice. Ranges count from its start.

use std::rc::Rc;

use express_hir::{Db, Schema};
use express_syntax::express::Token;
use express_syntax::express::ast::{self, AstNode};

use crate::diagnostics::Finding;

pub(crate) struct SchemaContext<'db> {
    pub(crate) db: &'db dyn Db,
    pub(crate) schema: Schema<'db>,
    pub(crate) findings: Vec<Finding<'db>>,
    sound_clauses: Rc<[Clause<'db>]>,
}

/// With the name of its schema, and that schema.
type Clause<'db> = (ast::Interface<'db>, Token<'db>, Option<Schema<'db>>);

crate::diagnostics::list_checks! {
    SchemaContext<'_>:
    unresolved_schema,
    unresolved_import,
    invalid_interface,
    name_clash,
    ambiguous_schema,
    duplicate_schema,
    duplicate_item,
    unused_import,
    empty_select,
    naming_style,
}

#[salsa::tracked(returns(deref))]
pub(crate) fn findings_in<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<Finding<'db>> {
    let clauses = schema.clauses(db).filter(|it| !it.0.node().is_damaged());
    let sound_clauses =
        clauses.filter_map(|(clause, source)| Some((clause, clause.schema()?, source))).collect();
    let mut context = SchemaContext { db, schema, findings: Vec::new(), sound_clauses };
    CHECKS.iter().chain(crate::conventions::CHECKS).for_each(|check| check(&mut context));
    context.findings
}

impl<'db> SchemaContext<'db> {
    /// The clauses without a syntax error.
    pub(crate) fn sound_clauses(&self) -> impl Iterator<Item = Clause<'db>> + use<'db> {
        let clauses = self.sound_clauses.clone();
        (0..clauses.len()).map(move |index| clauses[index])
    }
}
