//! One walk over a declaration resolves its names, infers its types and checks its rules.
//!
//! The checks and the index run the same walk and only keep different parts of it, so what hover
//! shows is what the checker believed. Ranges count from the start of the top-level declaration.

mod algorithm;
mod attribute;
mod built_in;
mod call;
mod defined_type;
mod entity;
mod expectation;
mod expression;
mod narrowing;
mod operator;
mod qualifier;
mod scope;
mod statement;
mod strings;
mod target;
mod type_syntax;
mod unresolved;
mod value_name;

use express_syntax::TextRange;
use express_syntax::express::Node;
use express_syntax::express::ast::{self, AstNode};

use self::narrowing::Narrowing;
use self::scope::Variable;
pub use self::scope::{Local, LocalKind};
use crate::diagnostics::Finding;
use crate::types::Possible;
use crate::{Code, Db, Item, Occurrence, Role, Schema, Symbol, Ty};

/// What a walk keeps.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Findings,
    Occurrences,
    Types,
}

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct Verdict<'db> {
    pub(crate) findings: Vec<Finding<'db>>,
    /// The items of other schemas that it names, if its schema has interface lists.
    pub(crate) uses: Vec<Item<'db>>,
    pub(crate) accesses: u32,
    pub(crate) resolved_accesses: u32,
}

#[derive(PartialEq, salsa::SalsaValue)]
pub(crate) struct Typed<'db> {
    pub(crate) range: TextRange,
    pub(crate) ty: Ty<'db>,
}

#[derive(PartialEq, salsa::SalsaValue)]
pub(crate) struct Scoped<'db> {
    pub(crate) visible: TextRange,
    pub(crate) local: Local<'db>,
}

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct Inference<'db> {
    /// Operands come before the expressions that hold them.
    pub(crate) expressions: Vec<Typed<'db>>,
    pub(crate) locals: Vec<Scoped<'db>>,
}

#[derive(Default)]
pub(crate) struct Walk<'db> {
    pub(crate) verdict: Verdict<'db>,
    pub(crate) occurrences: Vec<Occurrence<'db>>,
    pub(crate) inference: Inference<'db>,
}

struct Walker<'db> {
    db: &'db dyn Db,
    purpose: Purpose,
    schema: Schema<'db>,
    top: Item<'db>,
    /// The innermost declaration around the walk.
    scope: Item<'db>,
    /// The type of SELF, in an entity or a type.
    self_type: Option<Ty<'db>>,
    /// Innermost last.
    variables: Vec<Variable<'db>>,
    /// Where the variables of `scope` begin.
    frame: usize,
    narrowing: Narrowing<'db>,
    open_loops: usize,
    /// Whether SELF or an attribute has been named since this was cleared.
    has_met_self: bool,
    /// Set inside a string expression whose names are read as a whole.
    is_in_string: bool,
    keeps_uses: bool,
    keeps_findings: bool,
    output: Walk<'db>,
}

pub(crate) fn walk<'db>(db: &'db dyn Db, item: Item<'db>, purpose: Purpose) -> Walk<'db> {
    let (schema, node) = (item.schema(db), item.node(db));
    let is_check = purpose == Purpose::Findings;
    let mut walker = Walker {
        db,
        purpose,
        schema,
        top: item,
        scope: item,
        self_type: None,
        variables: Vec::new(),
        frame: 0,
        narrowing: Narrowing::default(),
        open_loops: 0,
        has_met_self: false,
        is_in_string: false,
        keeps_uses: is_check && schema.interfaces(db).iter().any(|it| it.items.is_some()),
        // Anything else in a declaration with a syntax error could be a consequence of it.
        keeps_findings: is_check && !node.is_damaged(),
        output: Walk::default(),
    };
    walker.declaration(item, node);
    walker.output
}

impl<'db> Walker<'db> {
    fn declaration(&mut self, item: Item<'db>, node: Node<'db>) {
        let Some(declaration) = ast::Declaration::cast(node) else { return };
        let outer = (self.scope, self.frame, self.self_type.take());
        (self.scope, self.frame) = (item, self.variables.len());
        if let Some(name) = declaration.name() {
            self.record(name.range(), Symbol::Item(item), Role::Declaration);
        }
        match declaration {
            ast::Declaration::Entity(entity) => self.entity(entity),
            ast::Declaration::Type(ty) => self.defined_type(ty),
            ast::Declaration::SubtypeConstraint(constraint) => self.subtype_constraint(constraint),
            ast::Declaration::Constant(constant) => self.constant(constant),
            _ => ast::Algorithm::cast(node).into_iter().for_each(|it| self.algorithm(it)),
        }
        self.variables.truncate(self.frame);
        (self.scope, self.frame, self.self_type) = outer;
    }

    fn record(&mut self, range: TextRange, symbol: Symbol<'db>, role: Role) {
        if self.purpose == Purpose::Occurrences {
            self.output.occurrences.push(Occurrence { range, symbol, role });
        } else if self.keeps_uses
            && let Symbol::Item(item) | Symbol::EnumerationItem(item, _) = symbol
            && item.schema(self.db) != self.schema
            && !self.output.verdict.uses.contains(&item)
        {
            self.output.verdict.uses.push(item);
        }
    }

    fn report(&mut self, finding: Finding<'db>) {
        if self.keeps_findings {
            self.output.verdict.findings.push(finding);
        }
    }

    fn fault(&mut self, code: Code, range: TextRange, message: impl Into<String>) {
        self.report(Finding::new(code, range, message));
    }

    fn possible(&self, ty: &Ty<'db>) -> Possible<'db> {
        ty.possible(self.db, self.schema)
    }

    /// The type for a message, in backquotes.
    fn show(&self, ty: &Ty<'db>) -> String {
        format!("`{}`", ty.display(self.db))
    }
}
