//! The expressions of a body by their form, so that a check need not pass all the others.

use smallvec::SmallVec;

use super::{Body, Expr, ExprId, Literal};

/// The variant of [`Expr`] with the same name, or a string literal.
#[derive(Clone, Copy)]
pub enum ExprForm {
    String,
    SelfValue,
    Variable,
    Constant,
    Binary,
    Call,
    Attribute,
    Group,
    Index,
    Aggregate,
    Query,
    Other,
}

const FORMS: usize = ExprForm::Other as usize + 1;

impl ExprForm {
    fn of(expr: &Expr<'_>) -> ExprForm {
        match expr {
            Expr::Literal(Literal::String(_)) => ExprForm::String,
            Expr::SelfValue => ExprForm::SelfValue,
            Expr::Variable(_) => ExprForm::Variable,
            Expr::Constant(_) => ExprForm::Constant,
            Expr::Binary(..) => ExprForm::Binary,
            Expr::Call { .. } => ExprForm::Call,
            Expr::Attribute { .. } => ExprForm::Attribute,
            Expr::Group { .. } => ExprForm::Group,
            Expr::Index { .. } => ExprForm::Index,
            Expr::Aggregate(_) => ExprForm::Aggregate,
            Expr::Query { .. } => ExprForm::Query,
            _ => ExprForm::Other,
        }
    }
}

#[derive(Debug, Default, PartialEq, salsa::SalsaValue)]
pub(super) struct ByForm {
    ids: Vec<ExprId>,
    /// Where each form begins in `ids`.
    starts: [u32; FORMS + 1],
}

impl ByForm {
    pub(super) fn of(body: &Body<'_>) -> ByForm {
        if body.exprs.is_empty() {
            return ByForm::default();
        }
        let forms: SmallVec<[ExprForm; 256]> = body.exprs.iter().map(ExprForm::of).collect();
        let mut starts = [0; FORMS + 1];
        forms.iter().for_each(|&form| starts[form as usize + 1] += 1);
        (0..FORMS).for_each(|form| starts[form + 1] += starts[form]);
        let (mut ids, mut next) = (vec![ExprId::at(0); forms.len()], starts);
        for (index, &form) in forms.iter().enumerate() {
            ids[next[form as usize] as usize] = ExprId::at(index);
            next[form as usize] += 1;
        }
        ByForm { ids, starts }
    }

    #[inline]
    fn get(&self, form: ExprForm) -> &[ExprId] {
        &self.ids[self.starts[form as usize] as usize..self.starts[form as usize + 1] as usize]
    }
}

impl<'db> Body<'db> {
    /// Operands come first.
    #[inline]
    pub fn exprs_of(
        &self,
        form: ExprForm,
    ) -> impl DoubleEndedIterator<Item = (ExprId, &Expr<'db>)> {
        self.by_form.get(form).iter().map(|&id| (id, &self[id]))
    }

    /// Those that are in a WHERE rule.
    pub fn exprs_in_rules(&self, form: ExprForm) -> impl Iterator<Item = (ExprId, &Expr<'db>)> {
        let ids = self.by_form.get(form);
        let inside = move |condition: ExprId| {
            let first = self.first_within(condition);
            &ids[ids.partition_point(|&id| id < first)..ids.partition_point(|&id| id <= condition)]
        };
        self.rules.iter().flat_map(move |rule| inside(rule.condition)).map(|&id| (id, &self[id]))
    }
}
