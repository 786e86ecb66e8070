//! What a check of one declaration is given, and how it reports.

use express_hir::body::{
    AlgorithmBody, Body, Content, Declaration, EntityBody, ExprId, Meaning, NameId, SourceMap,
    TypeBody,
};
use express_hir::infer::Inference;
use express_hir::types::Possible;
use express_hir::{Db, Ident, Item, Schema, Ty};
use express_syntax::TextRange;
use express_syntax::express::Node;
use express_syntax::express::ast::{self, AstNode};

use crate::diagnostics::{Code, Finding, Severity};

/// A top-level declaration without syntax errors. Ranges count from its start.
pub(crate) struct Context<'a, 'db> {
    pub(crate) db: &'db dyn Db,
    pub(crate) schema: Schema<'db>,
    pub(crate) top: Item<'db>,
    pub(crate) body: &'a Body<'db>,
    pub(crate) map: &'a SourceMap,
    pub(crate) inference: &'a Inference<'db>,
    findings: Vec<Finding<'db>>,
    /// Each with the range in which it is the only finding.
    sole_findings: Vec<(TextRange, Finding<'db>)>,
}

impl<'a, 'db> Context<'a, 'db> {
    pub(crate) fn new(db: &'db dyn Db, meaning: Meaning<'a, 'db>) -> Context<'a, 'db> {
        let Meaning { top, body, map, inference } = meaning;
        let (schema, findings, sole_findings) = (top.schema(db), Vec::new(), Vec::new());
        Context { db, schema, top, body, map, inference, findings, sole_findings }
    }

    pub(crate) fn meaning(&self) -> Meaning<'a, 'db> {
        Meaning { top: self.top, body: self.body, map: self.map, inference: self.inference }
    }

    pub(crate) fn report(&mut self, finding: Finding<'db>) {
        self.findings.push(finding);
    }

    pub(crate) fn fault(&mut self, code: Code, range: TextRange, message: impl Into<String>) {
        self.report(Finding::new(code, range, message));
    }

    /// Reports a finding of which any other inside `range` would be a consequence.
    pub(crate) fn report_alone(&mut self, range: TextRange, finding: Finding<'db>) {
        self.sole_findings.push((range, finding));
    }

    /// Whether a warning or an error so far overlaps `range`.
    pub(crate) fn has_fault_in(&self, range: TextRange) -> bool {
        let all = self.findings.iter().chain(self.sole_findings.iter().map(|it| &it.1));
        all.filter(|it| it.range.intersect(range).is_some())
            .any(|it| matches!(it.code.severity(), Severity::Error | Severity::Warning))
    }

    pub(crate) fn into_findings(self) -> Vec<Finding<'db>> {
        let Context { mut findings, mut sole_findings, .. } = self;
        sole_findings.sort_by_key(|it| it.0.start());
        findings.retain(|finding| {
            let begun = sole_findings.partition_point(|it| it.0.start() <= finding.range.start());
            !sole_findings[..begun].last().is_some_and(|it| it.0.contains_range(finding.range))
        });
        findings.extend(sole_findings.into_iter().map(|it| it.1));
        findings
    }

    /// A name as it is written.
    pub(crate) fn text(&self, name: NameId) -> Ident {
        self.body[name].ident
    }

    pub(crate) fn ty(&self, expr: ExprId) -> &'a Ty<'db> {
        self.inference.ty(expr)
    }

    pub(crate) fn possible(&self, ty: &Ty<'db>) -> Possible<'db> {
        ty.possible(self.db, self.schema)
    }

    /// The type for a message, in backquotes.
    pub(crate) fn show(&self, ty: &Ty<'db>) -> String {
        let [shown] = self.show_apart([ty]);
        shown
    }

    /// The types of one message, in backquotes. Items whose names are alike get their schemas.
    pub(crate) fn show_apart<const N: usize>(&self, types: [&Ty<'db>; N]) -> [String; N] {
        Ty::display_apart(self.db, types).map(|shown| format!("`{shown}`"))
    }

    /// The entity that `name` means, as it is written there, and another entity.
    pub(crate) fn show_named(&self, name: NameId, other: Item<'db>) -> [String; 2] {
        let named = self.body.item(name).map_or(Ty::Unknown, Ty::Entity);
        let [named, other] = self.show_apart([&named, &Ty::Entity(other)]);
        [self.as_written(name, named), other]
    }

    /// The spelling at `name` in place of `shown`, unless that had to be qualified.
    pub(crate) fn as_written(&self, name: NameId, shown: String) -> String {
        if shown.contains('.') { shown } else { format!("`{}`", self.text(name)) }
    }

    /// The innermost node of this kind around `range`, for a fix or a finer place.
    pub(crate) fn syntax<T: AstNode<'db>>(&self, range: TextRange) -> Option<T> {
        self.node().ancestors_of(range).filter_map(T::cast).last()
    }

    pub(crate) fn node(&self) -> Node<'db> {
        self.top.node(self.db)
    }

    /// Where the operator of a binary expression is, and how it is written.
    pub(crate) fn operator(&self, expr: ExprId) -> (TextRange, &'db str) {
        let range = self.map.bare_expr(expr);
        let token = self.syntax::<ast::BinaryExpr<'db>>(range).and_then(|it| it.parts().1);
        token.map_or((range, ""), |token| (token.range(), token.text()))
    }

    fn contents<T: 'a>(
        &self,
        pick: fn(&'a Content<'db>) -> Option<&'a T>,
    ) -> impl Iterator<Item = (&'a Declaration<'db>, &'a T)> + use<'a, 'db, T> {
        self.body.declarations.iter().filter_map(move |it| Some((it, pick(&it.content)?)))
    }

    pub(crate) fn entities(
        &self,
    ) -> impl Iterator<Item = (&'a Declaration<'db>, &'a EntityBody<'db>)> + use<'a, 'db> {
        self.contents(|it| if let Content::Entity(entity) = it { Some(entity) } else { None })
    }

    pub(crate) fn types(
        &self,
    ) -> impl Iterator<Item = (&'a Declaration<'db>, &'a TypeBody)> + use<'a, 'db> {
        self.contents(|it| if let Content::Type(ty) = it { Some(ty) } else { None })
    }

    pub(crate) fn algorithms(
        &self,
    ) -> impl Iterator<Item = (&'a Declaration<'db>, &'a AlgorithmBody)> + use<'a, 'db> {
        self.contents(|it| if let Content::Algorithm(inner) = it { Some(inner) } else { None })
    }
}
