//! The one walk over the syntax of a declaration. It resolves names and reports nothing.

mod algorithm;
mod declaration;
mod entity;
mod expression;
mod literal;
mod scope;
mod statement;
mod value_name;
mod written_type;

use express_syntax::TextRange;
use express_syntax::express::Token;

use super::forms::ByForm;
use super::{Body, Expr, ExprId, Mention, NameId, SourceMap, Target, VariableId};
use crate::resolve::Scope;
use crate::{Db, Ident, Item, Name, Role, Schema};

/// About as published schemas have it, for an expression too.
const BYTES_PER_NAME: usize = 16;
const FEW_NAMES: usize = 16;

struct Lowering<'db> {
    db: &'db dyn Db,
    schema: Schema<'db>,
    top: Item<'db>,
    /// The innermost declaration.
    scope: Scope<'db>,
    /// The entity whose attributes can be named.
    entity: Option<Item<'db>>,
    /// The variables that can be named, innermost last.
    visible: Vec<(Name, VariableId)>,
    body: Body<'db>,
    map: SourceMap,
}

pub(crate) fn lower<'db>(db: &'db dyn Db, top: Item<'db>) -> (Body<'db>, SourceMap) {
    let mut lowering = Lowering {
        db,
        schema: top.schema(db),
        top,
        scope: Scope::of(db, top),
        entity: None,
        visible: Vec::new(),
        body: Body::default(),
        map: SourceMap::default(),
    };
    let node = top.node(db);
    node.preload();
    // With few sizes, the next body gets the memory that the last one gave back.
    lowering.reserve((usize::from(node.range().len()) / BYTES_PER_NAME).next_power_of_two());
    lowering.declaration(top, node);
    lowering.body.by_form = ByForm::of(&lowering.body);
    (lowering.body, lowering.map)
}

impl<'db> Lowering<'db> {
    fn reserve(&mut self, count: usize) {
        self.body.declarations.reserve_exact(1);
        self.body.names.reserve(count);
        self.map.names.reserve(count);
        // A short declaration seldom has an expression.
        if count > FEW_NAMES {
            self.body.exprs.reserve(count);
            self.map.exprs.reserve(count);
            self.map.parentheses.reserve(count / 4);
            self.body.lists.reserve(count / 2);
            self.body.text.reserve(count * 4);
        }
    }

    #[inline(always)]
    fn push_expr(&mut self, range: TextRange, expr: Expr<'db>) -> ExprId {
        self.map.exprs.push(range);
        self.body.exprs.push(expr);
        ExprId::at(self.body.exprs.len() - 1)
    }

    #[inline]
    fn mention(&mut self, token: Token<'_>, target: Target<'db>, role: Role) -> NameId {
        self.push_name(token.range(), Mention { ident: Ident::of(token), target, role })
    }

    fn push_name(&mut self, range: TextRange, mention: Mention<'db>) -> NameId {
        self.map.names.push(range);
        self.body.names.push(mention);
        NameId::at(self.body.names.len() - 1)
    }

    /// A name that is yet to be resolved.
    fn name(&mut self, token: Token<'_>, role: Role) -> NameId {
        self.mention(token, Target::None, role)
    }

    /// Gives a name its meaning, or a further one.
    #[inline]
    fn resolve(&mut self, name: NameId, target: Target<'db>) {
        let mention = &mut self.body.names[name.index()];
        if mention.target == Target::None {
            mention.target = target;
        } else {
            let further = Mention { target, ..*mention };
            self.push_name(self.map.name(name), further);
        }
    }

    fn set_role(&mut self, name: NameId, role: Role) {
        self.body.names[name.index()].role = role;
    }

    fn name_of(&self, name: NameId) -> Name {
        self.body[name].ident.name
    }
}
