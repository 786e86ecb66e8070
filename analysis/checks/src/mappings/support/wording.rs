//! How messages name things.

use express_hir::mapping::{Scope, Station};
use express_hir::resolve::declarations_named;
use express_hir::{Db, Item, Member, Symbol, Ty};

use super::MappingContext;
use crate::diagnostics::Finding;

/// How many names a message lists.
const MAX_LISTED: usize = 8;

/// "`a`, `b` and `c`", cut short if long.
pub(crate) fn listed(names: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<String> = Vec::new();
    for name in names.by_ref() {
        let name = format!("`{}`", name.to_string());
        if !shown.contains(&name) {
            shown.push(name);
        }
        if shown.len() == MAX_LISTED {
            break;
        }
    }
    match names.count() {
        0 => {}
        more => shown.push(format!("{more} more")),
    }
    match shown.split_last() {
        None => "nothing".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

impl<'db> MappingContext<'db> {
    /// With its schema, if the same side of the module knows another item by that name.
    pub(crate) fn name(&self, item: Item<'db>) -> String {
        let db = self.db;
        let has_alike = |scope: &Scope<'db>| {
            let is_alike = |it: Item<'db>| {
                it != item && it.kind(db).is_named_type() && scope.schema.sees(db, it)
            };
            scope.is_own_side(item.schema(db))
                && declarations_named(db, item.name(db)).any(is_alike)
        };
        match self.arm.iter().chain(&self.mim).any(has_alike) {
            true => format!("{}.{}", item.schema(db).ident(db), item.ident(db)),
            false => item.ident(db).to_string(),
        }
    }

    pub(crate) fn names(&self, items: &[Item<'db>], conjunction: &str) -> String {
        listed(items.iter().map(|&item| self.name(item)), conjunction)
    }

    pub(crate) fn type_name(&self, ty: &Ty<'db>) -> String {
        let shown = ty.display(self.db);
        let qualified = |item: Item<'db>| {
            Some(format!(
                "{}{}",
                shown.strip_suffix(item.ident(self.db).as_str())?,
                self.name(item)
            ))
        };
        ty.innermost().item().and_then(qualified).unwrap_or(shown)
    }

    /// `e.a`, or `e`.
    pub(crate) fn term(&self, item: Item<'db>, member: Option<Member<'db>>) -> String {
        member
            .map_or_else(|| self.name(item), |it| format!("{}.{}", item.ident(self.db), it.name()))
    }

    /// "`e.a` has the type `SET OF t`", or "`e` is an entity".
    pub(crate) fn described(&self, station: &Station<'db>) -> String {
        let db = self.db;
        let named = Ty::named(db, station.item);
        let what = match (station.member(), named.resolved(db)) {
            (Some(member), _) => format!("has the type `{}`", self.type_name(member.ty(db))),
            (None, Ty::Entity(_)) => "is an entity".to_owned(),
            (None, ty) if ty.select(db).is_some() => "is a select".to_owned(),
            (None, Ty::Defined(_)) => "is an enumeration".to_owned(),
            (None, ty) => format!("is defined as `{}`", self.type_name(ty)),
        };
        format!("`{}` {what}", self.term(station.item, station.member()))
    }

    pub(crate) fn members_of(&self, scope: Scope<'db>, select: Item<'db>) -> String {
        match &scope.listed_members(select)[..] {
            [] => format!("the select has no members in `{}`", scope.schema.ident(self.db)),
            members => format!("the select has {}", self.names(members, "and")),
        }
    }
}

impl<'db> Finding<'db> {
    pub(in crate::mappings) fn with_declaration(
        self,
        db: &'db dyn Db,
        item: Item<'db>,
    ) -> Finding<'db> {
        self.related(Symbol::Item(item), format!("`{}` is declared here", item.ident(db)))
    }

    pub(in crate::mappings) fn with_attribute(
        self,
        db: &'db dyn Db,
        member: Option<Member<'db>>,
    ) -> Finding<'db> {
        let Some(Member { refined, .. }) = member else { return self };
        self.related(
            Symbol::Attribute(refined),
            format!("`{}` is declared here", refined.ident(db)),
        )
    }

    pub(in crate::mappings) fn with_station(
        self,
        db: &'db dyn Db,
        station: &Station<'db>,
    ) -> Finding<'db> {
        match station.member() {
            None => self.with_declaration(db, station.item),
            member => self.with_attribute(db, member),
        }
    }
}
