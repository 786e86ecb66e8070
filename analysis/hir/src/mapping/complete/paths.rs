//! The steps that hold from where the path is. Each is tried by the rule that checks it.

use express_syntax::TextSize;
use express_syntax::mapping::{ReferencePath, Row, Text};
use express_syntax::path::{OperatorKind, Path, PathKind, PathToken};

use super::{Completion, CompletionKind, Cursor};
use crate::mapping::follow::probe;
use crate::mapping::lower::Lowering;
use crate::mapping::{Head, Scope, Station, StepFit, Subject, elements_of};
use crate::{Ident, Item, Member, Name, Simple, Symbol, Ty};

const OPERATORS: [(OperatorKind, &str); 7] = [
    (OperatorKind::RefersTo, "refers to"),
    (OperatorKind::SubtypeOf, "is a subtype of"),
    (OperatorKind::SupertypeOf, "is a supertype of"),
    (OperatorKind::ReferredBy, "is referred to by"),
    (OperatorKind::Equals, "has the member or value"),
    (OperatorKind::ExtendedBy, "is extended by"),
    (OperatorKind::Extends, "is an extension of"),
];

/// What the name under the cursor is a part of.
enum Spot {
    Name,
    /// After `entity.`
    AttributeOf(String),
    /// In `/SUBTYPE( )/` and the like, with that word.
    Argument(String),
    /// After the `.` of an enumeration item.
    Item,
}

fn spot(path: &Path, offset: TextSize) -> Option<Spot> {
    let token = path.syntax().token_at_offset(offset).right_biased()?;
    if token.kind() == PathKind::Item {
        return Some(Spot::Item);
    }
    let term = token
        .parent()
        .filter(|it| it.kind() == PathKind::Term && token.kind() == PathKind::Name)?;
    let first_name = |node: &express_syntax::path::PathNode| {
        let mut tokens = node.children_with_tokens().filter_map(|it| it.into_token());
        tokens.find(|it| it.kind() == PathKind::Name)
    };
    let linked = term.first_child().and_then(|link| {
        link.children_with_tokens()
            .filter_map(|it| it.into_token())
            .filter(|it| it.kind() == PathKind::Name)
            .nth(1)
    });
    let is_dot = |it: PathToken| it.kind() == PathKind::Dot;
    Some(
        match (
            term.parent().filter(|it| it.kind() == PathKind::Template),
            linked.or(first_name(&term))?,
        ) {
            (Some(template), _) => Spot::Argument(first_name(&template)?.text().to_uppercase()),
            (None, owner) if owner != token => Spot::AttributeOf(owner.text().to_owned()),
            _ if token.prev_token().is_some_and(is_dot) => Spot::Item,
            _ => Spot::Name,
        },
    )
}

impl<'db> Cursor<'_, 'db> {
    fn offset_in(&self, text: &Text) -> Option<TextSize> {
        text.offset_of(self.at).filter(|_| text.range().contains(self.at))
    }

    fn argument(&self, subject: Subject<'db>, template: &str) -> Option<Vec<Completion<'db>>> {
        let (arm, db) = (self.arm?, self.arm?.db);
        let is_held = |it| subject.attribute.is_some_and(|member| arm.holds(member.ty(db), it));
        self.arm_names(|it| match (template, subject.entity) {
            _ if !it.is_entity(db) => false,
            ("SUBTYPE", Some(entity)) => it != entity && it.is_a(db, entity) || is_held(it),
            ("SUPERTYPE", Some(entity)) => it != entity && entity.is_a(db, it),
            _ => subject.attribute.is_none() || is_held(it),
        })
    }

    pub(super) fn element(
        &self,
        subject: Subject<'db>,
        text: &Text,
    ) -> Option<Vec<Completion<'db>>> {
        let (mim, offset) = (self.mim?, self.offset_in(text)?);
        let steps = Steps { mim, heads: Vec::new() };
        Some(match spot(&Path::parse_element(text.as_str()), offset)? {
            Spot::Argument(template) => self.argument(subject, &template)?,
            Spot::AttributeOf(owner) => steps.attributes(mim.find(Name::new(&owner)).item()?),
            Spot::Item => return None,
            Spot::Name => {
                let keywords = [
                    ("PATH", "mapped by the reference path"),
                    ("IDENTICAL MAPPING", "both ends are one instance"),
                ];
                let mut attributes = self.table.entities.iter().flat_map(|it| &it.attributes);
                let is_of_attribute = attributes.any(|it| it.range.contains(self.at));
                let keywords = keywords.into_iter().filter(|_| is_of_attribute);
                let keywords = keywords
                    .map(|(word, detail)| Completion::new(word, CompletionKind::Keyword, detail));
                keywords.chain(steps.names(&self.sources(subject))).collect()
            }
        })
    }

    fn sources(&self, subject: Subject<'db>) -> Vec<Item<'db>> {
        let found =
            self.mim.zip(subject.entity).and_then(|(mim, it)| elements_of(mim.db, mim.file, it));
        found.unwrap_or_default().to_vec()
    }

    pub(super) fn path(
        &self,
        subject: Subject<'db>,
        row: &Row,
        path: &ReferencePath,
    ) -> Option<Vec<Completion<'db>>> {
        let (mim, offset) = (self.mim?, self.offset_in(&path.text)?);
        let spot = spot(&Path::parse(path.text.as_str()), offset)?;
        let mut lowering = Lowering::new(mim.db, mim.file);
        let lowered = lowering.path(subject, row, path);
        let step = lowering.source[lowered.notation.id].step_at(offset);
        let (trail, mut heads) = probe(mim, subject, &lowered, step);
        let joint = trail.joint.map(|it| it.ends);
        let is_waiting = heads.iter().any(|head| head.operator.is_some());
        heads.retain(|head| head.operator.is_some() == is_waiting);
        let is_first = heads.iter().all(|head| head.is_start());
        let mut near: Vec<_> = heads
            .iter()
            .flat_map(|it| &it.stations)
            .flat_map(|it| [it.value_item(), Some(it.item)])
            .flatten()
            .collect();
        if is_first {
            near = joint
                .filter(|ends| !ends.is_empty())
                .into_iter()
                .flatten()
                .chain(self.sources(subject))
                .collect();
            heads = vec![Head::at(near.iter().map(|&it| Station::of(mim.db, it, None)).collect())];
        }
        let steps = Steps { mim, heads };
        let mut found = match spot {
            Spot::Argument(template) => self.argument(subject, &template)?,
            Spot::AttributeOf(owner) => steps.attributes(mim.find(Name::new(&owner)).item()?),
            Spot::Item => steps.values(|name| name.to_owned()),
            Spot::Name if is_first => steps.names(&near),
            Spot::Name if !is_waiting => [steps.operators(), steps.names(&near)].concat(),
            Spot::Name if steps.is_backwards() => steps.referrers(),
            Spot::Name => [steps.values(|name| format!(".{name}.")), steps.names(&near)].concat(),
        };
        found.retain_mut(|it| {
            path.text.escape(offset, &it.label).map(|text| it.insert = text).is_some()
        });
        Some(found)
    }
}

struct Steps<'db> {
    mim: Scope<'db>,
    heads: Vec<Head<'db>>,
}

impl<'db> Steps<'db> {
    fn is_backwards(&self) -> bool {
        self.heads.iter().any(|head| head.kind() == Some(OperatorKind::ReferredBy))
    }

    fn allows(&self, item: Item<'db>, member: Option<Member<'db>>) -> bool {
        let station = Station::of(self.mim.db, item, member);
        let holds = |head: &Head<'db>| {
            head.best(self.mim, std::slice::from_ref(&station))
                .is_none_or(|it| it.fit == StepFit::Holds)
        };
        self.heads.iter().all(holds)
    }

    /// Those of `near` first, then their direct relatives and members.
    fn names(&self, near: &[Item<'db>]) -> Vec<Completion<'db>> {
        let (mim, db) = (self.mim, self.mim.db);
        let is_choice = self.heads.iter().any(|it| it.kind() == Some(OperatorKind::Equals));
        let selects: Vec<_> = near.iter().filter_map(|&it| mim.select(it)).collect();
        let members: Vec<_> = selects.iter().flat_map(|&it| mim.listed_members(it)).collect();
        let mut names = mim.names();
        let unseen = members.iter().filter(|it| !mim.schema.sees(db, **it));
        names.extend(unseen.map(|&it| (it.ident(db), it)));
        // The check also lets `=` pass for a member's supertype or the select itself.
        let is_member = |item: Item<'db>| {
            selects.iter().any(|&select| {
                let domain = select.domain(db, mim.schema);
                let is_nested = domain.selects.contains(&item)
                    && item != select
                    && !mim.extends(item, select)
                    && !mim.extends(select, item);
                let mut kinds = domain.entities.iter().chain(&domain.types);
                is_nested || kinds.any(|&it| mim.specialises(item, it))
            })
        };
        names.retain(|&(_, it)| {
            self.allows(it, None) && (!is_choice || selects.is_empty() || is_member(it))
        });
        let parents = |item: Item<'db>| {
            item.entity(db).into_iter().flat_map(|it| it.supertypes.clone()).chain(item.base(db))
        };
        names.sort_by_cached_key(|&(_, item): &(Ident, Item<'db>)| {
            let is_next = members.contains(&item)
                || parents(item).any(|it| near.contains(&it))
                || near.iter().any(|&it| parents(it).any(|it| it == item));
            (!near.contains(&item), !is_next, !item.is_entity(db))
        });
        names.into_iter().map(|it| Completion::item(db, it)).collect()
    }

    /// After `<-` an aggregate comes with its index, since nothing else can follow.
    fn attribute(&self, prefix: &str, member: Member<'db>) -> Completion<'db> {
        let db = self.mim.db;
        let (mut label, mut ty) = (format!("{prefix}{}", member.declared.ident(db)), member.ty(db));
        while let Ty::Aggregate(aggregate) = ty
            && self.is_backwards()
        {
            (label, ty) = (label + "[i]", &aggregate.element);
        }
        Completion::attribute(db, label, member)
    }

    fn attributes(&self, owner: Item<'db>) -> Vec<Completion<'db>> {
        let members = owner.members(self.mim.db).iter().copied();
        let members = members.filter(|&it| !self.is_backwards() || self.allows(owner, Some(it)));
        members.map(|it| self.attribute("", it)).collect()
    }

    /// Each under the entity that declares it. Those of exactly the right type come first.
    fn referrers(&self) -> Vec<Completion<'db>> {
        let db = self.mim.db;
        let here: Vec<_> =
            self.heads.iter().flat_map(|it| &it.stations).map(|it| it.item).collect();
        let mut found = Vec::new();
        for (ident, entity) in self.mim.names() {
            let own = entity.members(db).iter().filter(|it| it.declared.entity == entity);
            for &member in own.filter(|&&it| self.allows(entity, Some(it))) {
                let is_exact =
                    member.ty(db).innermost().item().is_some_and(|it| here.contains(&it));
                found.push((!is_exact, self.attribute(&format!("{ident}."), member)));
            }
        }
        found.sort_by_key(|it| it.0);
        found.into_iter().map(|it| it.1).collect()
    }

    fn operators(&self) -> Vec<Completion<'db>> {
        let (mim, db) = (self.mim, self.mim.db);
        let applies = |kind: OperatorKind, station: &Station<'db>| match (kind, station.item) {
            (OperatorKind::RefersTo, _) => station.value_item().is_some(),
            (OperatorKind::Equals, item) => station.value.is_some() || !item.is_entity(db),
            _ if station.value.is_some() => false,
            (OperatorKind::SubtypeOf, item) => item.lineage(db).len() > 1,
            (OperatorKind::SupertypeOf, item) => {
                item.subtypes(db).any(|it| mim.schema.sees(db, it))
            }
            (OperatorKind::ExtendedBy, item) => {
                item.extensions(db).any(|it| mim.schema.sees(db, it))
            }
            (OperatorKind::Extends, item) => item.base(db).is_some(),
            _ => true,
        };
        let stations = || self.heads.iter().flat_map(|it| &it.stations);
        let operators =
            OPERATORS.into_iter().filter(|(kind, _)| stations().any(|it| applies(*kind, it)));
        operators
            .map(|(kind, detail)| Completion::new(kind.symbol(), CompletionKind::Operator, detail))
            .collect()
    }

    fn values(&self, spell: impl Fn(&str) -> String) -> Vec<Completion<'db>> {
        let (mim, db) = (self.mim, self.mim.db);
        let is_comparison = |it: &&Head<'db>| {
            matches!(it.kind(), Some(OperatorKind::Equals | OperatorKind::NotEquals))
        };
        let station = self.heads.iter().filter(is_comparison).flat_map(|it| &it.stations).next();
        let Some(ty) = station.map(|it| it.ty(db)) else { return Vec::new() };
        let value =
            |name: &str| Completion::new(spell(name), CompletionKind::Value, ty.display(db));
        let logicals: &[&str] = match ty.resolved(db).simple() {
            Some(Simple::Boolean) => &["TRUE", "FALSE"],
            Some(Simple::Logical) => &["TRUE", "FALSE", "UNKNOWN"],
            _ => &[],
        };
        let items =
            ty.enumeration(db).into_iter().flat_map(|it| it.enumeration_items(db, mim.schema));
        let items = items.map(|(ident, owner)| Completion {
            symbol: Some(Symbol::EnumerationItem(owner, ident.name)),
            ..value(ident.as_str())
        });
        logicals.iter().map(|it| value(it)).chain(items).collect()
    }
}
