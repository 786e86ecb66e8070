//! The variables of one algorithm or formula, while its code is compiled.

use express_hir::body::{Content, ExprId, Meaning, TypeId, VariableId};
use express_hir::{Item, Ty};
use express_runtime::model::{Expr, Formula, Limit, Type};
use rustc_hash::FxHashMap;

use crate::Compiler;

pub(crate) struct Frame<'c, 'a, 'db> {
    pub(crate) compiler: &'c mut Compiler<'db>,
    pub(crate) meaning: Meaning<'a, 'db>,
    /// The declaration whose code it is.
    owner: Item<'db>,
    pub(crate) names: Vec<Box<str>>,
    slots: FxHashMap<VariableId, u32>,
}

impl<'c, 'a, 'db> Frame<'c, 'a, 'db> {
    pub(crate) fn new(
        compiler: &'c mut Compiler<'db>,
        meaning: Meaning<'a, 'db>,
        owner: Item<'db>,
    ) -> Self {
        Frame { compiler, meaning, owner, names: Vec::new(), slots: FxHashMap::default() }
    }

    /// Where a variable of this frame is. `None` is one whose name is missing.
    pub(crate) fn slot(&mut self, variable: Option<VariableId>) -> u32 {
        if let Some(slot) = variable.and_then(|variable| self.slots.get(&variable)) {
            return *slot;
        }
        let slot = self.names.len() as u32;
        self.names
            .push(variable.map_or("", |it| self.meaning.body.variable_ident(it).as_str()).into());
        self.slots.extend(variable.map(|variable| (variable, slot)));
        slot
    }

    pub(crate) fn variable(&mut self, variable: VariableId) -> Option<Expr> {
        let body = self.meaning.body;
        let owner = body[variable].owner;
        if owner == self.owner {
            return Some(Expr::Variable(self.slot(Some(variable))));
        }
        let Content::Algorithm(outer) = &body.declaration(owner)?.content else { return None };
        let slot = outer.variables().position(|it| it == variable)?;
        Some(Expr::Outer(*self.compiler.ids.algorithms.get(&owner)?, slot as u32))
    }

    pub(crate) fn has_self(&self) -> bool {
        self.owner.kind(self.compiler.db).is_named_type()
    }

    /// Of a parameter, a local variable or a result.
    pub(crate) fn local_type(&mut self, ty: &Ty<'db>, written: Option<TypeId>) -> Type {
        let limits = computed_limits(self.compiler, self.meaning, ty, written);
        let limits =
            limits.into_iter().map(|it| Limit::Local(Box::new(self.expression(it)))).collect();
        with_limits(self.compiler, self.meaning, ty, written, limits)
    }
}

impl<'db> Compiler<'db> {
    pub(crate) fn formula(
        &mut self,
        meaning: Meaning<'_, 'db>,
        owner: Item<'db>,
        value: ExprId,
    ) -> Formula {
        if self.is_garbled(owner) {
            return Formula::default();
        }
        let mut frame = Frame::new(self, meaning, owner);
        frame.names.push("SELF".into());
        let value = frame.expression(value);
        Formula { variables: frame.names, value }
    }

    /// Of an attribute, a defined type or a constant.
    pub(crate) fn own_type(
        &mut self,
        meaning: Meaning<'_, 'db>,
        owner: Item<'db>,
        ty: &Ty<'db>,
        written: Option<TypeId>,
    ) -> Type {
        let limits = computed_limits(self, meaning, ty, written).into_iter();
        let limits =
            limits.map(|it| Limit::Own(Box::new(self.formula(meaning, owner, it)))).collect();
        with_limits(self, meaning, ty, written, limits)
    }
}

fn computed_limits<'db>(
    compiler: &Compiler<'db>,
    meaning: Meaning<'_, 'db>,
    ty: &Ty<'db>,
    written: Option<TypeId>,
) -> Vec<ExprId> {
    let mut found = Vec::new();
    crate::types::convert(&compiler.ids, ty, written.map(|it| (meaning.body, it)), &mut |expr| {
        found.push(expr);
        Limit::Open
    });
    found
}

/// `limits` are those of [`computed_limits`], compiled.
fn with_limits<'db>(
    compiler: &Compiler<'db>,
    meaning: Meaning<'_, 'db>,
    ty: &Ty<'db>,
    written: Option<TypeId>,
    limits: Vec<Limit>,
) -> Type {
    let mut limits = limits.into_iter();
    let written = written.map(|it| (meaning.body, it));
    crate::types::convert(&compiler.ids, ty, written, &mut |_| limits.next().unwrap_or(Limit::Open))
}
