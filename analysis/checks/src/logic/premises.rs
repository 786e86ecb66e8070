//! What declarations say about the quantities of a condition.

use express_hir::body::{Content, ExprId, LocalKind};
use express_hir::types::{MAX_CHAIN, Topic};
use express_hir::{AggregateKind, Attribute, AttributeKind, Bound, Item, Simple, Ty};

use super::circuit::Signal;
use super::grounds::Ground;
use super::quantities::{Makeup, Quantity};
use super::{Frame, Reasoner};

/// The most expressions in a condition that is reasoned about.
pub(super) const MAX_EXPRESSIONS: usize = 400;

/// The most members of a select for which it is used that a value is one of them.
const MAX_MEMBERS: usize = 16;

pub(super) struct Premise<'db> {
    /// `None` for what the language itself says.
    pub(super) ground: Option<Ground<'db>>,
    pub(super) signal: Signal,
}

impl<'a, 'db> Reasoner<'a, 'db> {
    pub(super) fn assume(&mut self, ground: Option<Ground<'db>>, signal: Signal) {
        if signal != Signal::ON {
            self.premises.push(Premise { ground, signal });
        }
    }

    pub(super) fn assume_range(
        &mut self,
        ground: Option<Ground<'db>>,
        quantity: Quantity,
        range: (Option<f64>, Option<f64>),
    ) {
        let low =
            range.0.map_or(Signal::ON, |low| self.limit(Quantity::ZERO, quantity, -low, false));
        let high =
            range.1.map_or(Signal::ON, |high| self.limit(quantity, Quantity::ZERO, high, false));
        let signal = self.circuit.and(low, high);
        self.is_entangled |= signal != Signal::ON;
        self.assume(ground, signal);
    }

    /// The last redeclaration of an attribute in the declared entity of its holder.
    fn refined(&self, holder: Quantity, original: Attribute<'db>) -> Option<Attribute<'db>> {
        let Ty::Entity(entity) = self.declared(holder)?.0 else { return None };
        Some(entity.members(self.db).iter().find(|it| it.original == original)?.refined)
    }

    /// The type that a quantity is declared with, and the attribute that says so.
    fn declared(&self, quantity: Quantity) -> Option<(Ty<'db>, Option<Attribute<'db>>)> {
        match self.quantities[quantity].makeup {
            _ if quantity == Quantity::OWN => Some((self.own_type.clone(), None)),
            Makeup::Attribute(holder, original) => {
                let attribute = self.refined(holder, original).unwrap_or(original);
                Some((attribute.ty(self.db).clone(), Some(attribute)))
            }
            Makeup::Variable(it) if self.home.body[it].kind == LocalKind::Query => {
                Some((self.home.inference.variable(it).clone(), None))
            }
            Makeup::Element(whole, _) => {
                let (ty, attribute) = self.declared(whole)?;
                let Ty::Aggregate(aggregate) = ty.resolved(self.db) else { return None };
                Some((aggregate.element.clone(), attribute))
            }
            _ => None,
        }
    }

    /// Adds the bounds and rules that concern what is tested, and what those test in turn.
    pub(super) fn gather(&mut self) {
        let mut next = 0;
        while let Some(&quantity) = self.quantities.tested.get(next) {
            next += 1;
            let subject = match self.quantities[quantity].makeup {
                Makeup::Size(whole) | Makeup::Length(whole) => {
                    self.assume_extent(quantity, whole);
                    self.is_entangled |= self.quantities[whole].is_tested;
                    whole
                }
                _ => quantity,
            };
            if !std::mem::replace(&mut self.quantities[subject].is_explored, true) {
                self.explore(subject);
            }
        }
    }

    fn assume_extent(&mut self, measure: Quantity, whole: Quantity) {
        if let Makeup::Selection(source) = self.quantities[whole].makeup {
            let size = self.quantities.of(Makeup::Size(source));
            self.test(size);
            let signal = self.limit(measure, size, 0.0, true);
            return self.assume(None, signal);
        }
        let Some((ty, attribute)) = self.declared(whole) else { return };
        let value = |bound| if let Bound::Value(it) = bound { Some(f64::from(it)) } else { None };
        let range = match ty.resolved(self.db) {
            &Ty::Sized(Simple::String | Simple::Binary, width, is_fixed) => {
                (value(width).filter(|_| is_fixed), value(width))
            }
            Ty::Aggregate(aggregate) => match aggregate.bounds.map(|it| (value(it.0), value(it.1)))
            {
                Some((low, high)) if aggregate.kind == AggregateKind::Array => {
                    let size = low.zip(high).map(|(low, high)| high - low + 1.0);
                    (size, size)
                }
                Some((low, high)) => (low.filter(|&it| it > 0.0), high),
                None => return,
            },
            _ => return,
        };
        self.assume_range(Some(Ground::Extent(attribute, ty)), measure, range);
    }

    pub(super) fn explore(&mut self, subject: Quantity) {
        let db = self.db;
        if let Some((ty, _)) = self.declared(subject) {
            if let Ty::Sized(Simple::String, ..) = ty.resolved(db) {
                let length = self.quantities.of(Makeup::Length(subject));
                self.test(length);
            }
            let first = if let Ty::Defined(item) = ty { Some(item) } else { None };
            for item in std::iter::successors(first, |it| it.defined_by(db)).take(MAX_CHAIN) {
                self.import_rules(subject, item, Topic::Own);
            }
            let tests = self.quantities.type_tests.iter().filter(|it| it.0 == subject);
            let mut names = tests.map(|it| it.1).peekable();
            self.is_entangled |= self.is_about_rule
                && names.peek().is_some()
                && match ty {
                    Ty::Entity(entity) => names.any(|it| entity.is_a(db, it)),
                    _ => self.members(&ty).is_some_and(|mut members| {
                        members.all(|member| names.clone().any(|it| member.is_a(db, it)))
                    }),
                };
        }
        self.assume_derivation(subject);
        let Some(topic) = self.topic(subject) else { return };
        let mut next = if topic == Topic::Own { Some(subject) } else { self.holder(subject) };
        while let Some(holder) = next {
            if let Some((Ty::Entity(entity), _)) = self.declared(holder) {
                entity.lineage(db).iter().for_each(|&it| self.import_rules(holder, it, topic));
            }
            next = self.holder(holder);
        }
    }

    /// Assumes what the entity's own DERIVE clause says of an attribute.
    fn assume_derivation(&mut self, subject: Quantity) -> Option<()> {
        let Makeup::Attribute(Quantity::OWN, original) = self.quantities[subject].makeup else {
            return None;
        };
        let (body, entity) = (self.home.body, self.standpoint.declaration);
        let Content::Entity(content) = &body.declaration(entity)?.content else { return None };
        content.attributes.iter().find(|it| it.value.is_some())?;
        let attribute = self.refined(Quantity::OWN, original).filter(|it| it.entity == entity)?;
        let declaration = content.attributes.iter().find(|declaration| {
            let names =
                declaration.names.iter().filter_map(|it| it.new.or_else(|| it.redeclared?.name));
            names.map(|it| body[it].ident.name).any(|it| it == attribute.name)
        })?;
        self.assume_value(
            Some(Ground::Derivation(attribute)),
            subject,
            &declaration.ty,
            declaration.value?,
        )
    }

    /// Assumes that a quantity of a simple type or an enumeration has the value of `expr`.
    pub(super) fn assume_value(
        &mut self,
        ground: Option<Ground<'db>>,
        subject: Quantity,
        ty: &Ty<'db>,
        expr: ExprId,
    ) -> Option<()> {
        let (frame, simple) = (Frame { depth: 1, ..self.home }, ty.resolved(self.db).simple());
        if simple.is_none() && ty.enumeration(self.db).is_none()
            || frame.body.within(expr).nth(MAX_EXPRESSIONS).is_some()
        {
            return None;
        }
        let exists = self.exists(subject);
        let signal = if simple.is_some_and(Simple::is_logical) {
            let (a, b) = (self.logical(subject, ty, exists), self.outcomes(frame, expr));
            !self.same_truth(a, b).no
        } else {
            let (a, b) = (self.typed_amount(subject, ty, exists), self.amount(frame, expr));
            let same = self.equal_to(&a, frame, expr, &b);
            let same = self.circuit.and(exists, same);
            self.circuit.either_pair([b.exists, same], [!b.exists, !exists])
        };
        self.assume(ground, signal);
        Some(())
    }

    /// Of a small select that no schema can extend.
    fn members(&self, ty: &Ty<'db>) -> Option<impl Iterator<Item = Item<'db>> + use<'db>> {
        let select = ty.select(self.db)?;
        select.select(self.db).filter(|it| it.members.len() <= MAX_MEMBERS)?;
        let domain = select.domain(self.db, self.viewer);
        let is_closed = !domain.is_extensible && !domain.is_incomplete;
        let members = domain.entities.iter().chain(&domain.types).copied();
        (is_closed && members.clone().nth(MAX_MEMBERS).is_none()).then_some(members)
    }

    /// Adds the premises that matter only once it is known that there will be a search.
    pub(super) fn complete(&mut self) {
        for quantity in self.quantities.all().collect::<Vec<_>>().into_iter().rev() {
            match self.quantities[quantity].makeup {
                Makeup::Size(_) | Makeup::Length(_) => {
                    self.assume_range(None, quantity, (Some(0.0), None))
                }
                Makeup::Attribute(holder, original) => {
                    self.assume_existence(quantity, holder, original)
                }
                _ => {}
            }
            if self.is_about_rule && self.quantities.type_tests.iter().any(|it| it.0 == quantity) {
                self.assume_type(quantity);
            }
        }
        for (string, is_spelt, count) in std::mem::take(&mut self.spellings) {
            let Some(length) = self.quantities.find(Makeup::Length(string)) else { continue };
            let at_most = self.limit(length, Quantity::ZERO, count as f64, true);
            let at_least = self.limit(Quantity::ZERO, length, -(count as f64), true);
            let has_length = self.circuit.and(at_most, at_least);
            let signal = self.circuit.or(!is_spelt, has_length);
            self.assume(None, signal);
        }
    }

    fn assume_existence(&mut self, quantity: Quantity, holder: Quantity, original: Attribute<'db>) {
        let Some(exists) = self.quantities[quantity].exists else { return };
        let is_held = self.exists(holder);
        let signal = self.circuit.or(!exists, is_held);
        self.assume(None, signal);
        if self.is_about_rule
            && let Some(attribute) = self.refined(holder, original)
            && attribute
                .signature(self.db)
                .is_some_and(|it| !it.is_optional && it.kind != AttributeKind::Derived)
        {
            let signal = self.circuit.or(!is_held, exists);
            self.assume(Some(Ground::Mandatory(attribute)), signal);
        }
    }

    fn assume_type(&mut self, quantity: Quantity) {
        let Some((ty, attribute)) = self.declared(quantity) else { return };
        if let Ty::Entity(entity) = ty {
            let signal = self.belongs(quantity, entity);
            self.assume(Some(Ground::Entity(attribute, entity)), signal);
        } else if let Some((members, select)) = self.members(&ty).zip(ty.item()) {
            let members: Vec<_> = members.map(|it| self.belongs(quantity, it)).collect();
            let signal = self.circuit.at_least(1, &members);
            self.assume(Some(Ground::Members(select)), signal);
        }
    }
}
