//! Parameters and variables, and the names of declarations.

use express_syntax::TextRange;
use express_syntax::express::Token;

use super::narrowing::Subject;
use super::{Purpose, Scoped, Walker};
use crate::diagnostics::{Finding, codes};
use crate::{Ident, Item, ItemKind, Lookup, Name, Role, Symbol, Ty};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    Parameter,
    Variable,
    /// The control variable of a REPEAT.
    Loop,
    Query,
    Alias,
    TypeLabel,
}

/// A name that is declared inside a declaration and is no item or attribute.
#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct Local<'db> {
    pub ident: Ident,
    pub kind: LocalKind,
    pub ty: Ty<'db>,
    pub symbol: Symbol<'db>,
}

pub(super) struct Variable<'db> {
    pub(super) local: Local<'db>,
    pub(super) range: TextRange,
    pub(super) is_used: bool,
    /// What it is, if that cannot change.
    pub(super) constancy: Option<&'static str>,
    /// The `x`, if the variable was given `TYPEOF(x)`.
    pub(super) holds_types_of: Option<Subject>,
}

/// What a name must be where it stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Entity,
    DefinedType,
    NamedType,
    Function,
    Procedure,
    Value,
}

impl Wanted {
    pub(super) fn accepts(self, kind: ItemKind) -> bool {
        match self {
            Wanted::Entity => kind == ItemKind::Entity,
            Wanted::DefinedType => kind == ItemKind::Type,
            Wanted::NamedType => kind.is_named_type(),
            Wanted::Function => matches!(kind, ItemKind::Function | ItemKind::Entity),
            Wanted::Procedure => kind == ItemKind::Procedure,
            Wanted::Value => kind.is_referable() && kind != ItemKind::Procedure,
        }
    }

    /// The finding for a name of a kind that is not accepted.
    pub(super) fn refusal<'db>(self, name: Token<'_>, kind: ItemKind) -> Finding<'db> {
        let text = name.text();
        let message = match (kind, self) {
            (ItemKind::Procedure, Wanted::Function | Wanted::Value) => {
                format!("`{text}` is a procedure, which yields no value: call it as a statement")
            }
            (ItemKind::Function, Wanted::Procedure) => {
                format!("`{text}` is a function, so its call cannot stand alone as a statement")
            }
            _ => format!("`{text}` is {}, not {}", kind.with_article(), self.with_article()),
        };
        Finding::new(codes::WRONG_KIND, name.range(), message)
    }

    fn with_article(self) -> &'static str {
        match self {
            Wanted::Entity => "an entity",
            Wanted::DefinedType => "a defined type",
            Wanted::NamedType => "a type or an entity",
            Wanted::Function => "a function or an entity",
            Wanted::Procedure => "a procedure",
            Wanted::Value => "a value",
        }
    }
}

impl<'db> Walker<'db> {
    pub(super) fn declare(
        &mut self,
        name: Token<'_>,
        kind: LocalKind,
        ty: Ty<'db>,
        visible: TextRange,
    ) {
        let range = name.range();
        let symbol = Symbol::Local(self.top, range);
        let local = Local { ident: Ident::of(name), kind, ty, symbol };
        self.record(range, symbol, Role::Declaration);
        if self.purpose == Purpose::Types {
            self.output.inference.locals.push(Scoped { visible, local: local.clone() });
        }
        let constancy = (kind == LocalKind::Loop).then_some("the control variable of a REPEAT");
        self.variables.push(Variable {
            local,
            range,
            is_used: false,
            constancy,
            holds_types_of: None,
        });
    }

    /// The place in `variables` of the innermost one with this name.
    pub(super) fn variable(&self, name: Name) -> Option<usize> {
        self.variables
            .iter()
            .rposition(|it| it.local.ident.name == name && it.local.kind != LocalKind::TypeLabel)
    }

    /// Resolves the name of a declaration, and reports one that is missing or of another kind.
    pub(super) fn item(&mut self, name: Token<'_>, wanted: Wanted) -> Option<Item<'db>> {
        let item = match self.scope.lookup(self.db, Name::of(name)) {
            Lookup::Found(item) => item,
            Lookup::Unknown => return None,
            Lookup::Missing => {
                self.unresolved(name, wanted);
                return None;
            }
        };
        let is_call = matches!(wanted, Wanted::Function | Wanted::Procedure);
        self.record(
            name.range(),
            Symbol::Item(item),
            if is_call { Role::Call } else { Role::Read },
        );
        if wanted.accepts(item.kind(self.db)) {
            return Some(item);
        }
        self.wrong_kind(name, item, wanted);
        None
    }

    pub(super) fn wrong_kind(&mut self, name: Token<'_>, item: Item<'db>, wanted: Wanted) {
        let finding = wanted.refusal(name, item.kind(self.db));
        self.report(finding.related(Symbol::Item(item), "declared here"));
    }

    pub(super) fn duplicate(&mut self, name: Token<'_>, first: Symbol<'db>, what: &str) {
        let message = format!("`{}` is already {what}", name.text());
        let finding = Finding::new(codes::DUPLICATE_DECLARATION, name.range(), message);
        self.report(finding.related(first, "first declared here"));
    }
}
