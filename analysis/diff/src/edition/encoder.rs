//! From a lowered body to programs, in which the names and the order of variables are gone.

use express_hir::body::{
    BinaryOperator, Callee, Expr, ExprId, Literal, Meaning, NameId, UnaryOperator, VariableId,
};
use express_hir::{Db, Item, Member, Name, Ty};
use rustc_hash::FxHashMap;

use super::Atom::{self, Mark};
use super::{Condition, DeclId, Program, Read, Ref};

/// Of one access through a select. The others are read only by their name.
const MOST_MEANINGS: usize = 256;

pub(super) const END: Atom = Mark("end");

pub(super) struct Encoder<'a, 'db> {
    pub(super) db: &'db dyn Db,
    pub(super) ids: &'a FxHashMap<Item<'db>, DeclId>,
    /// Absent where only the signature is wanted. Nothing is encoded then.
    pub(super) meaning: Option<Meaning<'a, 'db>>,
    /// Since they were last taken.
    pub(super) reads: Vec<Read>,
    /// Parameters and local variables, in the order of their numbers.
    pub(super) numbered: Vec<VariableId>,
    pub(super) numbers: FxHashMap<VariableId, usize>,
    pub(super) bound: Vec<Option<VariableId>>,
}

impl<'a, 'db> Encoder<'a, 'db> {
    pub(super) fn reference(&mut self, item: Item<'db>) -> Ref {
        let id = self.ids.get(&item).copied();
        self.reads.extend(id.map(Read::Item));
        Ref { id, ident: item.ident(self.db) }
    }

    pub(super) fn named(&mut self, meaning: Meaning<'a, 'db>, name: NameId) -> Ref {
        let ident = meaning.body[name].ident;
        meaning.body.item(name).map(|item| self.reference(item)).unwrap_or_else(|| {
            self.reads.push(Read::AnyNamed(ident.name));
            Ref { id: None, ident }
        })
    }

    pub(super) fn member(&mut self, member: Member<'db>) -> Atom {
        let original = self.ids.get(&member.original.entity);
        self.reads.extend(original.map(|&entity| Read::Attribute(entity, member.original.name)));
        Atom::Attribute(self.ids.get(&member.declared.entity).copied(), member.declared.name)
    }

    pub(super) fn number(&mut self, variable: VariableId) -> usize {
        *self.numbers.entry(variable).or_insert_with(|| {
            self.numbered.push(variable);
            self.numbered.len() - 1
        })
    }

    pub(super) fn program(&mut self, expr: Option<ExprId>) -> Program {
        let mut program = Program::new();
        if let Some((meaning, expr)) = self.meaning.zip(expr) {
            self.expr(meaning, expr, &mut program);
        }
        program
    }

    pub(super) fn condition(&mut self, meaning: Meaning<'a, 'db>, expr: ExprId) -> Condition {
        let mut clauses = Condition::new();
        for clause in operands(meaning, expr, BinaryOperator::And) {
            let is_plain =
                |limit| meaning.body.literal(limit).is_some_and(|it| it != Literal::Indeterminate);
            match meaning.body[clause] {
                Expr::Interval { low, item, high, includes_low, includes_high }
                    if is_plain(low) && is_plain(high) =>
                {
                    use BinaryOperator::*;
                    let above = if includes_low { GreaterOrEqual } else { Greater };
                    let below = if includes_high { LessOrEqual } else { Less };
                    for (operator, limit) in [(above, low), (below, high)] {
                        let mut program = vec![Atom::Operator(operator)];
                        [item, limit]
                            .into_iter()
                            .for_each(|it| self.expr(meaning, it, &mut program));
                        clauses.push(vec![program]);
                    }
                }
                _ => {
                    let alternatives = operands(meaning, clause, BinaryOperator::Or);
                    clauses
                        .push(alternatives.into_iter().map(|it| self.program(Some(it))).collect());
                }
            }
        }
        clauses
    }

    pub(super) fn expr(&mut self, meaning: Meaning<'a, 'db>, expr: ExprId, out: &mut Program) {
        let Meaning { body, inference, .. } = meaning;
        if let Some(text) = plain_string(meaning, expr) {
            return out.push(self.string(meaning, expr, text));
        }
        let atom = match body[expr] {
            Expr::Missing => Mark("missing"),
            Expr::Unresolved(name) => Atom::Item(self.named(meaning, name)),
            Expr::Literal(literal) => constant(meaning, literal),
            Expr::SelfValue => Mark("SELF"),
            Expr::Variable(variable) => {
                match self.bound.iter().rposition(|it| *it == Some(variable)) {
                    Some(depth) => Atom::Bound(depth),
                    None => Atom::Variable(self.number(variable)),
                }
            }
            Expr::OwnAttribute(attribute) => {
                // `a` is `SELF.a`.
                let member = attribute.entity.member(self.db, attribute.name);
                out.push(
                    member.map_or(Atom::Attribute(None, attribute.name), |it| self.member(it)),
                );
                Mark("SELF")
            }
            Expr::Constant(item) | Expr::Population(item) => Atom::Item(self.reference(item)),
            Expr::BuiltInConstant(built_in) => Mark(built_in.name()),
            Expr::EnumerationItem { owner, name, .. } => {
                self.reference(owner);
                Atom::Name(name)
            }
            Expr::Unary(UnaryOperator::Minus, operand) => match body.literal(operand) {
                Some(Literal::Integer(value)) => {
                    return out.push(Atom::Integer(value.wrapping_neg()));
                }
                Some(Literal::Real(value)) => return out.push(Atom::Real(-value)),
                _ => Mark("-"),
            },
            Expr::Unary(UnaryOperator::Plus, _) => Mark("+"),
            Expr::Unary(UnaryOperator::Not, _) => Mark("NOT"),
            Expr::Binary(left, operator, right) => {
                use BinaryOperator::*;
                if matches!(operator, Less | LessOrEqual | Greater | GreaterOrEqual) {
                    self.note_order([inference.ty(left), inference.ty(right)]);
                }
                Atom::Operator(operator)
            }
            Expr::Call { callee, name, arguments, .. } => {
                let callee = match callee {
                    Callee::Algorithm(item) | Callee::Constructor(item) => {
                        Atom::Item(self.reference(item))
                    }
                    Callee::BuiltIn(built_in) => {
                        self.note_built_in(meaning, built_in.name(), &body[arguments]);
                        Mark(built_in.name())
                    }
                    Callee::Unresolved => Atom::Item(self.named(meaning, name)),
                };
                out.extend([Mark("call"), callee]);
                body[arguments].iter().for_each(|&it| self.expr(meaning, it, out));
                return out.push(END);
            }
            Expr::Attribute { operand, name } => self.access(meaning, expr, operand, name),
            Expr::Group { name, .. } => {
                out.push(Mark("\\"));
                name.map_or(Mark("missing"), |name| Atom::Item(self.named(meaning, name)))
            }
            Expr::Index { last, .. } => Mark(if last.is_some() { "[:]" } else { "[]" }),
            Expr::Aggregate(ref elements) => {
                out.push(Mark("["));
                for element in elements {
                    out.extend(element.repetition.map(|_| Mark(":")));
                    let parts = [element.value].into_iter().chain(element.repetition);
                    parts.for_each(|it| self.expr(meaning, it, out));
                }
                return out.push(END);
            }
            Expr::Interval { low, item, includes_low, includes_high, .. } => {
                self.note_order([inference.ty(low), inference.ty(item)]);
                out.push(Mark(if includes_low { "{<=" } else { "{<" }));
                Mark(if includes_high { "<=}" } else { "<}" })
            }
            Expr::Query { variable, source, condition } => {
                out.push(Mark("QUERY"));
                self.expr(meaning, source, out);
                return self.binding(variable, |it| it.expr(meaning, condition, out));
            }
        };
        out.push(atom);
        body.for_each_operand(expr, |operand| self.expr(meaning, operand, out));
    }

    fn access(
        &mut self,
        meaning: Meaning<'a, 'db>,
        expr: ExprId,
        operand: ExprId,
        name: Option<NameId>,
    ) -> Atom {
        let Some(name) = name.map(|it| meaning.body[it].ident.name) else { return Mark("missing") };
        let members = meaning.inference.members(expr);
        let is_certain = match (members, meaning.inference.ty(operand)) {
            ([only], Ty::Entity(entity)) => entity.is_a(self.db, only.declared.entity),
            _ => false,
        };
        self.reads.extend((!is_certain).then_some(Read::AnyNamed(name)));
        let atoms: Vec<Atom> =
            members.iter().take(MOST_MEANINGS).map(|&member| self.member(member)).collect();
        atoms.into_iter().next().unwrap_or(Atom::Attribute(None, name))
    }

    fn string(&mut self, meaning: Meaning<'a, 'db>, expr: ExprId, text: String) -> Atom {
        if !text
            .contains(|c: char| !c.is_ascii_uppercase() && !c.is_ascii_digit() && !"._".contains(c))
        {
            self.reads.extend(text.split('.').map(|part| Read::Spelt(Name::new(part))));
        }
        let Some(reading) = meaning.inference.string(expr) else { return Atom::Text(text.into()) };
        let named = reading.item.filter(|_| reading.fault.is_none());
        Atom::Tested(text.into(), named.and_then(|item| self.ids.get(&item).copied()))
    }

    fn note_order(&mut self, operands: [&Ty<'db>; 2]) {
        let is_simple = |ty: &&Ty<'db>| ty.resolved(self.db).simple().is_some();
        let is_aggregate = |ty: &&Ty<'db>| matches!(ty.resolved(self.db), Ty::Aggregate(_));
        if !operands.iter().any(|ty| is_simple(ty) || is_aggregate(ty)) {
            self.reads.push(Read::ItemOrder);
        }
    }

    fn note_built_in(&mut self, meaning: Meaning<'a, 'db>, name: &str, arguments: &[ExprId]) {
        let is_type_of = |&it: &ExprId| matches!(meaning.body[it], Expr::Call { callee: Callee::BuiltIn(it), .. } if it.name() == "TYPEOF");
        match name {
            "HIBOUND" | "LOBOUND" => self.reads.push(Read::Bounds),
            "SIZEOF" | "HIINDEX" if arguments.iter().any(is_type_of) => {
                self.reads.push(Read::TypeCount)
            }
            _ => {}
        }
    }

    pub(super) fn binding(&mut self, variable: Option<VariableId>, inside: impl FnOnce(&mut Self)) {
        self.bound.push(variable);
        inside(self);
        self.bound.pop();
    }
}

fn operands(meaning: Meaning<'_, '_>, expr: ExprId, joiner: BinaryOperator) -> Vec<ExprId> {
    let (mut found, mut pending) = (Vec::new(), vec![expr]);
    while let Some(expr) = pending.pop() {
        match meaning.body[expr] {
            Expr::Binary(left, operator, right) if operator == joiner => {
                pending.extend([right, left])
            }
            _ => found.push(expr),
        }
    }
    found
}

/// A literal, or several that are joined only to break a line.
fn plain_string(meaning: Meaning<'_, '_>, expr: ExprId) -> Option<String> {
    let text = |expr| match meaning.body.literal(expr)? {
        Literal::String(text) => Some(&meaning.body[text]),
        _ => None,
    };
    match meaning.body[expr] {
        Expr::Binary(_, BinaryOperator::Add, right) if text(right).is_some() => {
            operands(meaning, expr, BinaryOperator::Add).into_iter().map(text).collect()
        }
        _ => text(expr).map(str::to_owned),
    }
}

fn constant(meaning: Meaning<'_, '_>, literal: Literal) -> Atom {
    match literal {
        Literal::Integer(value) => Atom::Integer(value),
        Literal::Real(value) => Atom::Real(value),
        Literal::String(text) => Atom::Text(meaning.body[text].into()),
        Literal::HugeInteger(digits) => Atom::Name(Name::new(&meaning.body[digits])),
        Literal::Binary(digits) => Atom::Name(Name::new(&format!("%{}", &meaning.body[digits]))),
        Literal::Logical(Some(true)) => Mark("TRUE"),
        Literal::Logical(Some(false)) => Mark("FALSE"),
        Literal::Logical(None) => Mark("UNKNOWN"),
        Literal::Indeterminate => Mark("?"),
    }
}
