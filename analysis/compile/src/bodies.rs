//! Compiles what only the body of a declaration has: rules, derivations, statements and bounds.

use express_hir::body::{
    self as hir, AlgorithmBody, AttributeDeclaration, Content, Declaration, EntityBody, Meaning,
    NameId, TypeBody, UniqueRuleBody,
};
use express_hir::{AttributeKind, Item, ItemKind, Member, Underlying};
use express_runtime::model::{
    self, AttributeName, Definition, EntityId, Expr, Formula, RuleId, RuleTest, Stmt, Type,
};
use express_syntax::TextRange;

use crate::frame::Frame;
use crate::{Compiler, RuleSource};

impl<'db> Compiler<'db> {
    /// With the declarations inside it.
    pub(crate) fn compile_body(&mut self, top: Item<'db>) {
        Meaning::visit(self.db, top, |meaning| {
            for declaration in &meaning.body.declarations {
                self.declaration(meaning, declaration);
            }
        });
    }

    fn declaration(
        &mut self,
        meaning: Meaning<'_, 'db>,
        declaration: &Declaration<'db>,
    ) -> Option<()> {
        let (db, item) = (self.db, declaration.item);
        match &declaration.content {
            Content::Entity(body) => {
                let id = *self.ids.entities.get(&item)?;
                self.entity(meaning, item, id, body);
                let rules = self.where_rules(meaning, declaration);
                self.out.entities[id].rules.extend(rules);
            }
            Content::Type(body) => {
                let id = *self.ids.types.get(&item)?;
                let is_sound =
                    !matches!(self.out.types[id].definition, Definition::Other(Type::Any));
                if let (TypeBody::Other(written), Some(Underlying::Other(ty))) =
                    (body, item.underlying(db))
                    && is_sound
                {
                    self.out.types[id].definition =
                        Definition::Other(self.own_type(meaning, item, ty, *written));
                }
                self.out.types[id].rules = self.where_rules(meaning, declaration);
            }
            Content::Constant { ty, value } => {
                let id = *self.ids.constants.get(&item)?;
                self.out.constants[id].ty =
                    self.own_type(meaning, item, item.constant_type(db)?, *ty);
                self.out.constants[id].value = self.formula(meaning, item, *value);
            }
            Content::Algorithm(body) => self.algorithm(meaning, declaration, body)?,
            Content::Constraint(_) => {}
        }
        Some(())
    }

    fn where_rules(
        &mut self,
        meaning: Meaning<'_, 'db>,
        declaration: &Declaration<'db>,
    ) -> Vec<RuleId> {
        let compile = |(index, &rule): (usize, &hir::RuleId)| {
            let (written, range) = (&meaning.body[rule], meaning.map.rule(rule));
            let test = RuleTest::Where(self.formula(meaning, declaration.item, written.condition));
            self.rule(meaning, declaration.item, written.label.ok_or(index), Some(range), test)
        };
        declaration.rules.iter().enumerate().map(compile).collect()
    }

    /// `label` is its name, or else its place in its clause.
    fn rule(
        &mut self,
        meaning: Meaning<'_, 'db>,
        owner: Item<'db>,
        label: Result<NameId, usize>,
        range: Option<TextRange>,
        test: RuleTest,
    ) -> RuleId {
        let db = self.db;
        let name = label.map(|label| meaning.body[label].ident.name);
        let unique = if matches!(test, RuleTest::Unique(_)) { "unique" } else { "" };
        let suffix =
            name.map_or_else(|index| format!("{unique}{}", index + 1), |it| it.as_str().to_owned());
        let own_name = meaning.body.declaration(owner).and_then(|it| it.name);
        let range = range.or(label.ok().or(own_name).map(|name| meaning.map.name(name)));
        let range = range.unwrap_or_default() + meaning.top.range(db).start();
        self.sources.push(RuleSource { file: owner.file(db), range, label: name.ok() });
        self.out
            .rules
            .push(model::Rule { name: format!("{}.{suffix}", owner.name(db).as_str()), test })
    }

    fn entity(
        &mut self,
        meaning: Meaning<'_, 'db>,
        item: Item<'db>,
        id: EntityId,
        body: &EntityBody<'db>,
    ) {
        let db = self.db;
        let is_mended = || {
            let has_supertypes = body.supertypes.iter().all(|&it| meaning.body.item(it).is_some());
            has_supertypes && !self.is_garbled(item) && !item.has_too_many_supertypes(db)
        };
        self.out.entities[id].is_complete = item.has_complete_lineage(db) || is_mended();
        let declared =
            body.attributes.iter().flat_map(|it| it.names.iter().map(move |name| (it, name)));
        let named = declared
            .filter(|(_, name)| name.new.or(name.redeclared.and_then(|it| it.name)).is_some());
        for ((declared, _), attribute) in named.zip(self.out.entities[id].attributes.clone()) {
            self.out.attributes[attribute].ty =
                self.own_type(meaning, item, &declared.ty, declared.written);
            if let Some(kind) = self.computed_kind(meaning, item, declared) {
                self.out.attributes[attribute].kind = kind;
            }
        }
        for (index, rule) in body.unique_rules.iter().enumerate() {
            let test = self.unique_test(rule);
            let rule = self.rule(meaning, item, rule.label.ok_or(index), None, test);
            self.out.entities[id].rules.push(rule);
        }
        self.constrain(item, id);
    }

    fn computed_kind(
        &mut self,
        meaning: Meaning<'_, 'db>,
        owner: Item<'db>,
        declared: &AttributeDeclaration<'db>,
    ) -> Option<model::AttributeKind> {
        match declared.kind {
            AttributeKind::Explicit => None,
            AttributeKind::Derived => {
                Some(model::AttributeKind::Derived(self.formula(meaning, owner, declared.value?)))
            }
            AttributeKind::Inverse => Some(model::AttributeKind::Inverse {
                entity: *self.ids.entities.get(&declared.ty.innermost().item()?)?,
                attribute: self.attribute(declared.inverted?.member?.original)?,
            }),
        }
    }

    fn unique_test(&mut self, rule: &UniqueRuleBody<'db>) -> RuleTest {
        let part = |member: &Option<Member<'db>>| {
            let Some(member) = member else { return Formula::default() };
            let name = self.out.words.intern(member.name().as_str());
            let name = AttributeName { name, original: self.attribute(member.original) };
            let value = Expr::Attribute(Box::new(Expr::Variable(0)), name);
            Formula { variables: vec!["SELF".into()], value }
        };
        RuleTest::Unique(rule.members.iter().map(part).collect())
    }

    fn algorithm(
        &mut self,
        meaning: Meaning<'_, 'db>,
        declaration: &Declaration<'db>,
        body: &AlgorithmBody,
    ) -> Option<()> {
        let (db, item) = (self.db, declaration.item);
        let (id, signature) = (*self.ids.algorithms.get(&item)?, item.algorithm(db)?);
        let is_garbled = self.is_garbled(item);
        let mut frame = Frame::new(self, meaning, item);
        for variable in body.variables() {
            frame.slot(Some(variable));
        }
        let (mut types, mut statements) = (Vec::new(), Vec::new());
        for group in body.parameters.iter().chain(&body.locals) {
            for &variable in &group.variables {
                types.push(frame.local_type(&meaning.body[variable].declared, group.written));
                let target = Expr::Variable(frame.slot(Some(variable)));
                statements
                    .extend(group.initial.map(|it| Stmt::Assign(target, frame.expression(it))));
            }
        }
        let result = frame.local_type(&signature.result, body.result);
        statements.extend(frame.block(&body.statements));
        if is_garbled {
            statements = vec![Stmt::Faulty];
        }
        let written = declaration.rules.iter().filter(|_| item.kind(db) == ItemKind::Rule);
        let tests: Vec<_> =
            written.map(|&it| (it, frame.expression(meaning.body[it].condition))).collect();
        let mut types = types.into_iter();
        let variable = |(index, name)| model::Variable {
            name,
            ty: types.next().unwrap_or_default(),
            is_var: signature
                .parameters
                .get(index)
                .is_some_and(|it: &express_hir::Parameter<'_>| it.is_var),
        };
        let variables = frame.names.into_iter().enumerate().map(variable).collect();
        let rule = |(index, (rule, test)): (usize, (hir::RuleId, Expr))| {
            let label = meaning.body[rule].label.ok_or(index);
            self.rule(meaning, item, label, Some(meaning.map.rule(rule)), RuleTest::Global(test))
        };
        let rules = tests.into_iter().enumerate().map(rule).collect();
        let algorithm = &mut self.out.algorithms[id];
        algorithm.parameter_count = body.parameters.iter().map(|it| it.variables.len()).sum();
        (algorithm.variables, algorithm.result) = (variables, result);
        (algorithm.body, algorithm.rules) = (statements, rules);
        Some(())
    }
}
