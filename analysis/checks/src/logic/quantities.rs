//! The values that a condition speaks of. Expressions that surely have one value share a quantity.

use express_hir::body::{BinaryOperator, Callee, Expr, ExprId, Literal, LocalKind, VariableId};
use express_hir::infer::Named;
use express_hir::{Attribute, BuiltIn, Item, Name};
use rustc_hash::FxHashMap;

use super::circuit::{Gate, Signal};
use super::{Frame, Reasoner};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Quantity(u32);

impl Quantity {
    pub(super) const ZERO: Quantity = Quantity(0);
    /// The SELF of the declaration that is being checked.
    pub(super) const OWN: Quantity = Quantity(1);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Makeup<'a, 'db> {
    /// Equal to no other.
    Opaque,
    Variable(VariableId),
    /// A constant, a population, a function or a constructor.
    Item(Item<'db>),
    BuiltIn(BuiltIn),
    Text(&'a str),
    Number(u64),
    EnumerationItem(Name),
    /// By its first declaration.
    Attribute(Quantity, Attribute<'db>),
    /// An attribute that may be one of several.
    Named(Quantity, Name),
    Element(Quantity, Quantity),
    /// USEDIN with a role that is known.
    Users(Quantity, Item<'db>, Attribute<'db>),
    /// The result of a QUERY on this aggregate. Equal to no other.
    Selection(Quantity),
    /// `x\entity` as an argument, which is only that part of `x`.
    Partial(Quantity, Item<'db>),
    /// A call so far, and its next argument.
    Applied(Quantity, Quantity),
    Operation(Quantity, BinaryOperator, Quantity),
    Size(Quantity),
    Length(Quantity),
    /// What `:=:` compares.
    Identity(Quantity),
    /// Where a string comes in the order of strings.
    Rank(Quantity),
}

pub(super) struct Record<'a, 'db> {
    pub(super) makeup: Makeup<'a, 'db>,
    pub(super) is_tested: bool,
    /// Whether its declarations have given their premises.
    pub(super) is_explored: bool,
    pub(super) exists: Option<Signal>,
    /// For a logical value: that it is TRUE, and that it is not UNKNOWN.
    pub(super) truth: Option<[Signal; 2]>,
}

const FIRST_CAPACITY: usize = 14;

#[derive(Default)]
pub(super) struct Quantities<'a, 'db> {
    records: Vec<Record<'a, 'db>>,
    known: FxHashMap<Makeup<'a, 'db>, Quantity>,
    /// Those that a test is about, in the order of their first tests.
    pub(super) tested: Vec<Quantity>,
    pub(super) type_tests: Vec<(Quantity, Item<'db>, Signal)>,
}

impl<'a, 'db> Quantities<'a, 'db> {
    pub(super) fn clear(&mut self) {
        self.records.clear();
        self.known.clear();
        self.tested.clear();
        self.type_tests.clear();
        self.records.reserve(FIRST_CAPACITY);
        self.known.reserve(FIRST_CAPACITY);
        for _ in [Quantity::ZERO, Quantity::OWN] {
            let quantity = self.fresh(Makeup::Opaque);
            self[quantity].exists = Some(Signal::ON);
        }
    }

    pub(super) fn len(&self) -> usize {
        self.records.len()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Quantity> + use<> {
        (0..self.records.len() as u32).map(Quantity)
    }

    pub(super) fn fresh(&mut self, makeup: Makeup<'a, 'db>) -> Quantity {
        let (exists, truth) = (None, None);
        self.records.push(Record { makeup, is_tested: false, is_explored: false, exists, truth });
        Quantity(self.records.len() as u32 - 1)
    }

    pub(super) fn find(&self, makeup: Makeup<'a, 'db>) -> Option<Quantity> {
        self.known.get(&makeup).copied()
    }

    pub(super) fn of(&mut self, makeup: Makeup<'a, 'db>) -> Quantity {
        let next = Quantity(self.records.len() as u32);
        let quantity = *self.known.entry(makeup).or_insert(next);
        if quantity == next { self.fresh(makeup) } else { quantity }
    }
}

impl<'a, 'db> std::ops::Index<Quantity> for Quantities<'a, 'db> {
    type Output = Record<'a, 'db>;

    fn index(&self, quantity: Quantity) -> &Record<'a, 'db> {
        &self.records[quantity.index()]
    }
}

impl std::ops::IndexMut<Quantity> for Quantities<'_, '_> {
    fn index_mut(&mut self, quantity: Quantity) -> &mut Self::Output {
        &mut self.records[quantity.index()]
    }
}

impl<'a, 'db> Reasoner<'a, 'db> {
    pub(super) fn quantity(&mut self, frame: Frame<'a, 'db>, expr: ExprId) -> Quantity {
        match self.makeup(frame, expr) {
            Ok(makeup @ (Makeup::Opaque | Makeup::Selection(_))) => self.quantities.fresh(makeup),
            Ok(makeup) => self.quantities.of(makeup),
            Err(same) => same,
        }
    }

    /// `Err` has the quantity itself.
    fn makeup(&mut self, frame: Frame<'a, 'db>, expr: ExprId) -> Result<Makeup<'a, 'db>, Quantity> {
        let Frame { body, inference, .. } = frame;
        let attribute = |holder, name| match inference.members(expr) {
            [member] => Makeup::Attribute(holder, member.original),
            _ => Makeup::Named(holder, name),
        };
        Ok(match body[expr] {
            Expr::SelfValue => return Err(frame.own),
            Expr::Group { operand, .. } => return self.makeup(frame, operand),
            Expr::Variable(variable) => Makeup::Variable(variable),
            Expr::Constant(item) | Expr::Population(item) => Makeup::Item(item),
            Expr::OwnAttribute(own) => attribute(frame.own, own.name),
            Expr::Attribute { operand, name: Some(name) } => {
                attribute(self.quantity(frame, operand), body[name].ident.name)
            }
            Expr::Index { operand, first, last: None } => {
                Makeup::Element(self.quantity(frame, operand), self.quantity(frame, first))
            }
            Expr::EnumerationItem { name, .. } => Makeup::EnumerationItem(name),
            Expr::Literal(Literal::String(text)) => Makeup::Text(&body[text]),
            Expr::Literal(Literal::Integer(value)) => Makeup::Number((value as f64).to_bits()),
            Expr::Literal(Literal::Real(value)) => Makeup::Number(value.to_bits()),
            Expr::Query { source, .. } => Makeup::Selection(self.quantity(frame, source)),
            Expr::Binary(left, operator, right) => {
                Makeup::Operation(self.quantity(frame, left), operator, self.quantity(frame, right))
            }
            Expr::Call { callee, arguments, .. } => self.call(frame, callee, &body[arguments]),
            _ => Makeup::Opaque,
        })
    }

    fn call(
        &mut self,
        frame: Frame<'a, 'db>,
        callee: Callee<'db>,
        arguments: &[ExprId],
    ) -> Makeup<'a, 'db> {
        if let (Callee::BuiltIn(BuiltIn::Usedin), &[target, role]) = (callee, arguments)
            && let Some(reading) = frame.inference.string(role).filter(|it| it.fault.is_none())
            && let Named::Role(entity, Some(member)) = reading.named
        {
            return Makeup::Users(self.quantity(frame, target), entity, member.original);
        }
        let mut call = match callee {
            Callee::Algorithm(item) => Makeup::Item(item),
            Callee::BuiltIn(built_in) => Makeup::BuiltIn(built_in),
            Callee::Constructor(_) | Callee::Unresolved => return Makeup::Opaque,
        };
        for &argument in arguments {
            call = Makeup::Applied(self.quantities.of(call), self.argument(frame, argument));
        }
        call
    }

    pub(super) fn argument(&mut self, frame: Frame<'a, 'db>, expr: ExprId) -> Quantity {
        let quantity = self.quantity(frame, expr);
        let Expr::Group { name: Some(name), .. } = frame.body[expr] else { return quantity };
        frame
            .body
            .item(name)
            .map_or(quantity, |it| self.quantities.of(Makeup::Partial(quantity, it)))
    }

    /// Notes that a test is about `quantity`.
    pub(super) fn test(&mut self, quantity: Quantity) {
        if std::mem::replace(&mut self.quantities[quantity].is_tested, true) {
            self.is_entangled = true;
        } else {
            self.quantities.tested.push(quantity);
        }
    }

    pub(super) fn exists(&mut self, quantity: Quantity) -> Signal {
        let Record { makeup, exists, .. } = &mut self.quantities[quantity];
        *exists.get_or_insert_with(|| match *makeup {
            Makeup::Variable(it) if self.home.body[it].kind == LocalKind::Query => Signal::ON,
            _ => self.circuit.add(Gate::Free),
        })
    }

    /// That `expr`, which is `quantity`, is not `?`. A group that the value lacks makes it so.
    pub(super) fn is_determinate(
        &mut self,
        frame: Frame<'a, 'db>,
        expr: ExprId,
        quantity: Quantity,
    ) -> Signal {
        let (mut signal, mut inner) = (self.exists(quantity), expr);
        loop {
            inner = match frame.body[inner] {
                Expr::Attribute { operand, .. } | Expr::Index { operand, .. } => operand,
                Expr::Group { operand, name } => {
                    let entity = name.and_then(|it| frame.body.item(it));
                    let declared = frame.inference.ty(operand).item();
                    if let Some(entity) = entity
                        && declared.is_none_or(|it| !it.is_a(self.db, entity))
                    {
                        let holder = self.quantity(frame, operand);
                        let has_group = self.belongs(holder, entity);
                        signal = self.circuit.and(signal, has_group);
                    }
                    operand
                }
                _ => return signal,
            };
        }
    }

    /// That the value, if there is one, belongs to `ty`.
    pub(super) fn belongs(&mut self, quantity: Quantity, ty: Item<'db>) -> Signal {
        let tests = &mut self.quantities.type_tests;
        let known = tests.iter().find(|it| (it.0, it.1) == (quantity, ty)).map(|it| it.2);
        known.unwrap_or_else(|| {
            let signal = self.circuit.add(Gate::Is(quantity, ty));
            tests.push((quantity, ty, signal));
            signal
        })
    }
}
