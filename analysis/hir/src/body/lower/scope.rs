//! Declaring variables, and finding items and attributes by name.

use express_syntax::TextRange;
use express_syntax::express::Token;

use super::Lowering;
use crate::body::{LocalKind, NameFault, NameId, Target, Variable, VariableId, Wanted};
use crate::types::Members;
use crate::{Item, Lookup, Name, Role, Ty};

impl<'db> Lowering<'db> {
    pub(super) fn declare(
        &mut self,
        token: Token<'_>,
        kind: LocalKind,
        declared: Ty<'db>,
        visible: TextRange,
    ) -> VariableId {
        let id = VariableId::at(self.body.variables.len());
        let name = self.mention(token, Target::Variable(id), Role::Declaration);
        let (owner, outer) = (self.scope.item, self.innermost_variable());
        let (repeats, aliased) = (None, None);
        self.body.variables.push(Variable { name, kind, declared, owner, outer, repeats, aliased });
        self.map.visible.push(visible);
        self.visible.push((self.name_of(name), id));
        id
    }

    pub(super) fn innermost_variable(&self) -> Option<VariableId> {
        self.visible.last().map(|it| it.1)
    }

    /// Type labels have names of their own, which hide nothing.
    pub(super) fn variable(&self, name: Name) -> Option<VariableId> {
        let is_meant =
            |it: &&(Name, VariableId)| it.0 == name && self.body[it.1].kind != LocalKind::TypeLabel;
        self.visible.iter().rfind(is_meant).map(|it| it.1)
    }

    /// The name of a declaration.
    pub(super) fn item(&mut self, token: Token<'_>, wanted: Wanted) -> NameId {
        let is_call = matches!(wanted, Wanted::Function | Wanted::Procedure);
        let name = self.name(token, if is_call { Role::Call } else { Role::Read });
        match self.scope.find(self.name_of(name)) {
            Ok((item, kind)) if wanted.accepts(kind) => self.resolve(name, Target::Item(item)),
            Ok((item, _)) => {
                self.resolve(name, Target::Misused(item));
                self.body.faults.push(NameFault::WrongKind { name, wanted });
            }
            Err(Lookup::Missing) => self.missing(name, wanted),
            Err(_) => {}
        }
        name
    }

    pub(super) fn items<'a, List: FromIterator<NameId>>(
        &mut self,
        tokens: impl Iterator<Item = Token<'a>>,
        wanted: Wanted,
    ) -> List {
        tokens.map(|token| self.item(token, wanted)).collect()
    }

    pub(super) fn missing(&mut self, name: NameId, wanted: Wanted) {
        let (scope, variable) = (self.scope.item, self.innermost_variable());
        self.body.faults.push(NameFault::Missing { name, wanted, scope, variable });
    }

    /// Resolves `name` to an attribute of `entity` itself or of a supertype.
    pub(super) fn member(&mut self, entity: Item<'db>, name: NameId) -> Members<'db> {
        let members = Members::of(self.db, entity, self.name_of(name));
        members.iter().for_each(|member| self.resolve(name, Target::attribute(member.declared)));
        if members.len() > 1 {
            let members = members.to_vec();
            self.body.faults.push(NameFault::AmbiguousAttribute { name, entity, members });
        }
        members
    }
}
