//! From a declaration's signature and body to its shape.

use express_hir::body::{AlgorithmBody, Content, Declaration, EntityBody, Meaning, TypeBody};
use express_hir::types::{Constraint, SupertypeExpr};
use express_hir::{
    Algorithm, AttributeKind, Constructed, Db, Entity, Ident, Item, ItemKind, Ty, Underlying,
};
use rustc_hash::FxHashMap;

use super::encoder::Encoder;
use super::types::flatten;
use super::{
    AlgorithmShape, Atom, AttributeShape, Combination, DeclId, EntityShape, ListedShape, Program,
    Read, Restriction, RuleShape, Shape, Unit,
};

pub(super) fn read<'db>(
    db: &'db dyn Db,
    ids: &FxHashMap<Item<'db>, DeclId>,
    item: Item<'db>,
    has_body: bool,
) -> (Shape, Vec<RuleShape>, Vec<Unit>) {
    let read = |meaning: Option<Meaning<'_, 'db>>| {
        let (reads, numbered, numbers, bound) = Default::default();
        let encoder = Encoder { db, ids, meaning, reads, numbered, numbers, bound };
        Reader { encoder, id: ids[&item], units: Vec::new() }.declaration(item)
    };
    if has_body { Meaning::visit(db, item, |meaning| read(Some(meaning))) } else { read(None) }
}

struct Reader<'a, 'db> {
    encoder: Encoder<'a, 'db>,
    id: DeclId,
    units: Vec<Unit>,
}

impl<'a, 'db> Reader<'a, 'db> {
    fn declaration(mut self, item: Item<'db>) -> (Shape, Vec<RuleShape>, Vec<Unit>) {
        let db = self.encoder.db;
        let lowered = self.encoder.meaning.and_then(|it| it.body.declaration(item));
        let content = lowered.map(|it| &it.content);
        let mut shape = if let Some(entity) = item.entity(db) {
            let body = if let Some(Content::Entity(body)) = content { Some(body) } else { None };
            self.entity(item, entity, body)
        } else if let Some(underlying) = item.underlying(db) {
            let body = if let Some(Content::Type(body)) = content { Some(body) } else { None };
            self.defined(underlying, body)
        } else if let Some(constraint) = item.constraint(db) {
            self.constraint(constraint)
        } else {
            Shape::Algorithm(self.computation(item, content))
        };
        let mut own_reads = std::mem::take(&mut self.encoder.reads);
        let rules = lowered.map_or(Vec::new(), |it| self.rules(it));
        let is_algorithm = matches!(shape, Shape::Algorithm(_));
        if let Shape::Algorithm(algorithm) = &mut shape {
            self.inner_declarations(item, &mut algorithm.program);
        }
        self.encoder.reads.append(&mut own_reads);
        // The bounds in a defined type decide what is valid.
        let is_rule = matches!(item.kind(db), ItemKind::Rule | ItemKind::Type);
        self.end_unit(None, is_rule, Vec::from_iter(is_algorithm.then_some(Read::Item(self.id))));
        (shape, rules, self.units)
    }

    fn constraint(&mut self, constraint: &Constraint<'db>) -> Shape {
        let restriction = Restriction {
            is_abstract: constraint.is_abstract,
            total_over: constraint
                .total_over
                .iter()
                .map(|&it| self.encoder.reference(it))
                .collect(),
            combinations: constraint.expressions.iter().map(|it| self.combination(it)).collect(),
        };
        Shape::Constraint(constraint.entity.map(|it| self.encoder.reference(it)), restriction)
    }

    /// An algorithm or a constant.
    fn computation(&mut self, item: Item<'db>, content: Option<&Content<'db>>) -> AlgorithmShape {
        let db = self.encoder.db;
        let body = if let Some(Content::Algorithm(body)) = content { Some(body) } else { None };
        match item.algorithm(db) {
            Some(signature) => self.algorithm(signature, body),
            None => self.constant(item.constant_type(db).unwrap_or(&Ty::Unknown), content),
        }
    }

    fn end_unit(&mut self, member: Option<Ident>, is_rule: bool, provides: Vec<Read>) {
        let reads = std::mem::take(&mut self.encoder.reads);
        self.units.push(Unit { member, is_rule, provides, reads });
    }

    fn rules(&mut self, declaration: &Declaration<'db>) -> Vec<RuleShape> {
        let Some(meaning) = self.encoder.meaning else { return Vec::new() };
        let rules = declaration.rules.iter().map(|&rule| {
            let label = meaning.body[rule].label.map(|name| meaning.body[name].ident);
            let condition = self.encoder.condition(meaning, meaning.body[rule].condition);
            self.end_unit(label, true, Vec::new());
            RuleShape { label, condition }
        });
        rules.collect()
    }

    fn entity(
        &mut self,
        item: Item<'db>,
        entity: &Entity<'db>,
        body: Option<&EntityBody<'db>>,
    ) -> Shape {
        let db = self.encoder.db;
        let written = body.into_iter().flat_map(|it| &it.attributes);
        let mut written = written.flat_map(|it| it.names.iter().map(move |_| it));
        let mut attributes = Vec::new();
        for signature in &entity.attributes {
            let (written, name) = (written.next(), signature.ident.name);
            let first =
                signature.redeclares.and_then(|_| item.member(db, name)).map(|it| it.original);
            let first = first.and_then(|it| Some((*self.encoder.ids.get(&it.entity)?, it.name)));
            let original = first.unwrap_or((self.id, name));
            let ty = self.encoder.ty(&signature.ty, written.and_then(|it| it.written));
            self.end_unit(
                Some(signature.ident),
                signature.kind == AttributeKind::Explicit,
                Vec::new(),
            );
            let mut value = self.encoder.program(written.and_then(|it| it.value));
            let inverted = written.and_then(|it| it.inverted?.member);
            value.extend(inverted.map(|member| self.encoder.member(member)));
            if !value.is_empty() {
                let provides = vec![Read::Attribute(original.0, original.1), Read::AnyNamed(name)];
                // Such an attribute must be of the type that it had as an explicit one.
                self.end_unit(Some(signature.ident), signature.redeclares.is_some(), provides);
            }
            attributes.push(AttributeShape {
                ident: signature.ident,
                redeclares: signature.redeclares.map(|(_, name)| name),
                original,
                kind: signature.kind,
                is_optional: signature.is_optional,
                ty,
                value,
            });
        }
        let mut unique_rules = Vec::new();
        for rule in &entity.unique_rules {
            let attributes = rule.attributes.iter().map(|it| match it.member(db) {
                Some(member) => vec![self.encoder.member(member)],
                None => vec![Atom::Attribute(None, it.name)],
            });
            unique_rules
                .push(RuleShape { label: rule.label, condition: vec![attributes.collect()] });
            self.end_unit(rule.label, true, Vec::new());
        }
        let supertypes = match self.encoder.meaning.zip(body) {
            Some((meaning, body)) => {
                body.supertypes.iter().map(|&it| self.encoder.named(meaning, it)).collect()
            }
            None => entity.supertypes.iter().map(|&it| self.encoder.reference(it)).collect(),
        };
        let combinations = entity.subtypes.iter().map(|it| self.combination(it)).collect();
        let restriction =
            Restriction { is_abstract: entity.is_abstract, total_over: Vec::new(), combinations };
        Shape::Entity(EntityShape { supertypes, restriction, attributes, unique_rules })
    }

    fn combination(&mut self, expression: &SupertypeExpr<'db>) -> Combination {
        let operands = expression.operands().iter().map(|it| self.combination(it)).collect();
        match *expression {
            SupertypeExpr::Subtype(subtype) => {
                Combination::Subtype(self.encoder.reference(subtype))
            }
            SupertypeExpr::OneOf(_) => Combination::OneOf(operands),
            SupertypeExpr::And(_) => Combination::And(operands),
            SupertypeExpr::AndOr(_) => Combination::AndOr(operands),
        }
    }

    fn defined(&mut self, underlying: &Underlying<'db>, body: Option<&TypeBody>) -> Shape {
        match (underlying, self.encoder.meaning.zip(body)) {
            (Underlying::Select(select), Some((meaning, TypeBody::Select { members, .. }))) => {
                let members = members.iter().map(|&it| self.encoder.named(meaning, it)).collect();
                Shape::Select(self.listed(select, body, members))
            }
            (Underlying::Select(select), _) => {
                let members = select.members.iter().map(|&it| self.encoder.reference(it)).collect();
                Shape::Select(self.listed(select, body, members))
            }
            (Underlying::Enumeration(it), _) => {
                Shape::Enumeration(self.listed(it, body, it.members.clone()))
            }
            (Underlying::Other(ty), Some((_, &TypeBody::Other(written)))) => {
                Shape::Defined(self.encoder.ty(ty, written))
            }
            (Underlying::Other(ty), _) => Shape::Defined(self.encoder.ty(ty, None)),
        }
    }

    fn listed<T, U>(
        &mut self,
        signature: &Constructed<'db, T>,
        body: Option<&TypeBody>,
        members: Vec<U>,
    ) -> ListedShape<U> {
        let base = match self.encoder.meaning.zip(body) {
            Some((meaning, TypeBody::Select { base, .. } | TypeBody::Enumeration { base, .. })) => {
                base.map(|name| self.encoder.named(meaning, name))
            }
            _ => signature.base.map(|item| self.encoder.reference(item)),
        };
        let (is_extensible, is_generic_entity) =
            (signature.is_extensible, signature.is_generic_entity);
        ListedShape { is_extensible, is_generic_entity, base, members }
    }

    fn constant(&mut self, ty: &Ty<'db>, content: Option<&Content<'db>>) -> AlgorithmShape {
        let (written, value) = match content {
            Some(&Content::Constant { ty, value }) => (ty, Some(value)),
            _ => (None, None),
        };
        let (result, program) = (self.encoder.ty(ty, written), self.encoder.program(value));
        AlgorithmShape { parameters: Vec::new(), result, populations: Vec::new(), program }
    }

    fn algorithm(
        &mut self,
        signature: &Algorithm<'db>,
        body: Option<&AlgorithmBody>,
    ) -> AlgorithmShape {
        let groups = body.into_iter().flat_map(|it| &it.parameters);
        let variables: Vec<_> =
            groups.flat_map(|it| it.variables.iter().map(|&id| (id, it.written))).collect();
        variables.iter().for_each(|&(id, _)| _ = self.encoder.number(id));
        let parameters = signature.parameters.iter().enumerate().map(|(index, parameter)| {
            (
                self.encoder.ty(&parameter.ty, variables.get(index).and_then(|it| it.1)),
                parameter.is_var,
            )
        });
        let mut shape = AlgorithmShape {
            parameters: parameters.collect(),
            result: self.encoder.ty(&signature.result, body.and_then(|it| it.result)),
            populations: signature
                .populations
                .iter()
                .map(|&it| self.encoder.reference(it))
                .collect(),
            program: Program::new(),
        };
        if let Some((meaning, body)) = self.encoder.meaning.zip(body) {
            self.encoder.block(meaning, &body.statements, &mut shape.program);
        }
        shape
    }

    /// What is declared inside an algorithm, by name, and then the local variables that are used.
    fn inner_declarations(&mut self, top: Item<'db>, out: &mut Program) {
        let (db, Some(meaning)) = (self.encoder.db, self.encoder.meaning) else { return };
        let mut inner: Vec<_> =
            meaning.body.declarations.iter().filter(|it| it.item != top).collect();
        inner.sort_by_key(|it| it.item.name(db).as_str());
        for Declaration { item, content, .. } in inner {
            out.push(Atom::Name(item.name(db)));
            let shape = match content {
                Content::Algorithm(_) | Content::Constant { .. } => {
                    self.computation(*item, Some(content))
                }
                _ => {
                    // No file has values of a local entity or type, so any change to it is one.
                    let tokens = item.node(db).tokens().filter(|it| !it.kind().is_trivia());
                    out.extend(tokens.map(|it| match it.text().starts_with('\'') {
                        true => Atom::Text(it.text().into()),
                        false => Atom::Name(express_hir::Name::of(it)),
                    }));
                    continue;
                }
            };
            for (ty, is_var) in shape.parameters.iter().chain([&(shape.result, false)]) {
                out.extend(is_var.then_some(Atom::Mark("VAR")));
                flatten(ty, out);
            }
            out.extend(shape.program);
        }
        let bodies = meaning.body.declarations.iter().filter_map(|it| match &it.content {
            Content::Algorithm(body) => Some(&body.locals),
            _ => None,
        });
        let groups = bodies.flatten().flat_map(|it| it.variables.iter().map(move |&id| (id, it)));
        let groups: FxHashMap<_, _> = groups.collect();
        let mut next = 0;
        while let Some(&variable) = self.encoder.numbered.get(next) {
            if let Some(group) = groups.get(&variable) {
                out.extend([Atom::Mark("LOCAL"), Atom::Variable(next)]);
                flatten(&self.encoder.ty(&meaning.body[variable].declared, group.written), out);
                out.extend(self.encoder.program(group.initial));
            }
            next += 1;
        }
    }
}
