//! The types of a body's expressions, and the names that depend on them, as a table beside it.
//!
//! What cannot be inferred is unknown, and unknown never causes a second fault.

mod attribute;
mod built_in;
mod call;
mod expectation;
mod expression;
mod fault;
mod name_test;
mod narrowing;
mod operator;
mod statement;
mod string_name;

use std::sync::Arc;

pub use self::fault::{OperandFault, Position, Site, TypeFault};
use self::narrowing::Narrowing;
pub use self::string_name::{Named, Reading, StringFault, Usage, read_name, segments};
use crate::body::{Body, ExprId, Subject, Subjects, VariableId, shared_inference};
use crate::types::Possible;
use crate::{Db, Item, Member, Schema, Ty};

#[derive(Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct Inference<'db> {
    pub faults: Vec<TypeFault<'db>>,
    exprs: Vec<Ty<'db>>,
    variables: Vec<Ty<'db>>,
    /// In the order of the expressions, as is the table below.
    accesses: Vec<(ExprId, Candidates<'db>)>,
    strings: Vec<(ExprId, Reading<'db>)>,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
enum Candidates<'db> {
    One(Member<'db>),
    /// A large select offers the same thousands to every access.
    Shared(Arc<[Member<'db>]>),
}

impl<'db> Inference<'db> {
    pub fn ty(&self, expr: ExprId) -> &Ty<'db> {
        &self.exprs[expr.index()]
    }

    pub fn variable(&self, variable: VariableId) -> &Ty<'db> {
        &self.variables[variable.index()]
    }

    /// What an attribute access or an attribute of SELF can mean. Through a select or a subtype
    /// it may be one of several, and on a generic value nothing is known.
    pub fn members(&self, expr: ExprId) -> &[Member<'db>] {
        match self
            .accesses
            .binary_search_by_key(&expr, |it| it.0)
            .map(|index| &self.accesses[index].1)
        {
            Ok(Candidates::One(member)) => std::slice::from_ref(member),
            Ok(Candidates::Shared(members)) => members,
            Err(_) => &[],
        }
    }

    /// [`Inference::members`], if they are several. Accesses through one select share the list.
    pub(crate) fn several_members(&self, expr: ExprId) -> Option<&Arc<[Member<'db>]>> {
        let index = self.accesses.binary_search_by_key(&expr, |it| it.0).ok()?;
        match &self.accesses[index].1 {
            Candidates::Shared(members) if members.len() > 1 => Some(members),
            _ => None,
        }
    }

    /// The constant strings that are tested against TYPEOF or ROLESOF, or given to USEDIN.
    pub fn strings(&self) -> &[(ExprId, Reading<'db>)] {
        &self.strings
    }

    pub fn string(&self, expr: ExprId) -> Option<&Reading<'db>> {
        let index = self.strings.binary_search_by_key(&expr, |it| it.0).ok()?;
        Some(&self.strings[index].1)
    }
}

/// For the body that [`crate::body::body_of`] gives.
pub fn inference_of<'db>(db: &'db dyn Db, item: Item<'db>) -> &'db Inference<'db> {
    shared_inference(db, item.top(db))
}

struct Inferrer<'a, 'db> {
    db: &'db dyn Db,
    schema: Schema<'db>,
    body: &'a Body<'db>,
    /// The innermost declaration.
    scope: Item<'db>,
    subjects: Subjects<'a, 'db>,
    narrowing: Narrowing<'db>,
    /// For each variable the `x`, if it was last given `TYPEOF(x)`.
    stored_types: Vec<Option<Subject>>,
    /// SET OF STRING, made once.
    names: Option<Ty<'db>>,
    table: Inference<'db>,
}

pub(crate) fn infer<'db>(db: &'db dyn Db, top: Item<'db>, body: &Body<'db>) -> Inference<'db> {
    let mut inferrer = Inferrer {
        db,
        schema: top.schema(db),
        body,
        scope: top,
        subjects: Subjects::new(body),
        narrowing: Narrowing::default(),
        stored_types: vec![None; body.variables().len()],
        names: None,
        table: Inference {
            exprs: body.exprs().map(|_| Ty::Unknown).collect(),
            variables: body.variables().map(|(_, it)| it.declared.clone()).collect(),
            ..Inference::default()
        },
    };
    body.declarations.iter().for_each(|declaration| inferrer.declaration(declaration));
    let mut table = inferrer.table;
    table.accesses.sort_by_key(|it| it.0);
    table.strings.sort_by_key(|it| it.0);
    table
}

impl<'db> Inferrer<'_, 'db> {
    fn fault(&mut self, fault: TypeFault<'db>) {
        self.table.faults.push(fault);
    }

    fn possible(&self, ty: &Ty<'db>) -> Possible<'db> {
        ty.possible(self.db, self.schema)
    }

    fn set_of_names(&mut self) -> Ty<'db> {
        let create = || Ty::aggregate(crate::AggregateKind::Set, Ty::STRING);
        self.names.get_or_insert_with(create).clone()
    }
}
