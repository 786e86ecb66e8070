//! Which expressions surely stand for one value.

use rustc_hash::FxHashMap;

use super::{Body, Expr, ExprId, Literal, VariableId};
use crate::{Item, Name};

/// Equal for two expressions of one body that name the same value, group qualifiers aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Subject(u32);

#[derive(PartialEq, Eq, Hash)]
enum Form<'a, 'db> {
    SelfValue,
    Variable(VariableId),
    Item(Item<'db>),
    EnumerationItem(Item<'db>, Name),
    /// A built-in constant, a function without parameters, or a name that does not resolve.
    Name(Name),
    Integer(i64),
    Real(u64),
    String(&'a str),
    Binary(&'a str),
    Logical(Option<bool>),
    Indeterminate,
    Attribute(Subject, Name),
    Index(Subject, Subject),
}

const FIRST_CAPACITY: usize = 14;

/// Gives out the subjects of one body.
pub struct Subjects<'a, 'db> {
    body: &'a Body<'db>,
    known: FxHashMap<Form<'a, 'db>, Subject>,
}

impl<'a, 'db> Subjects<'a, 'db> {
    pub fn new(body: &'a Body<'db>) -> Subjects<'a, 'db> {
        Subjects { body, known: FxHashMap::default() }
    }

    fn intern(&mut self, form: Form<'a, 'db>) -> Subject {
        if self.known.capacity() == 0 {
            self.known.reserve(FIRST_CAPACITY);
        }
        let next = Subject(self.known.len() as u32);
        *self.known.entry(form).or_insert(next)
    }

    pub fn of_variable(&mut self, variable: VariableId) -> Subject {
        self.intern(Form::Variable(variable))
    }

    /// `None` for an expression that computes something.
    pub fn of(&mut self, expr: ExprId) -> Option<Subject> {
        let body = self.body;
        let form = match body[expr] {
            Expr::SelfValue => Form::SelfValue,
            Expr::Variable(variable) => Form::Variable(variable),
            Expr::Constant(item) | Expr::Population(item) => Form::Item(item),
            Expr::EnumerationItem { owner, name, .. } => Form::EnumerationItem(owner, name),
            Expr::BuiltInConstant(built_in) => Form::Name(Name::new(built_in.name())),
            Expr::Unresolved(name) | Expr::Call { name, has_parentheses: false, .. } => {
                Form::Name(body[name].ident.name)
            }
            Expr::Literal(literal) => match literal {
                Literal::Integer(value) => Form::Integer(value),
                Literal::HugeInteger(_) => return None,
                Literal::Real(value) => Form::Real(value.to_bits()),
                Literal::String(text) => Form::String(&body[text]),
                Literal::Binary(digits) => Form::Binary(&body[digits]),
                Literal::Logical(value) => Form::Logical(value),
                Literal::Indeterminate => Form::Indeterminate,
            },
            Expr::Group { operand, .. } => return self.of(operand),
            Expr::OwnAttribute(attribute) => {
                Form::Attribute(self.intern(Form::SelfValue), attribute.name)
            }
            Expr::Attribute { operand, name } => {
                Form::Attribute(self.of(operand)?, body[name?].ident.name)
            }
            Expr::Index { operand, first, last: None } => {
                Form::Index(self.of(operand)?, self.of(first)?)
            }
            _ => return None,
        };
        Some(self.intern(form))
    }
}
