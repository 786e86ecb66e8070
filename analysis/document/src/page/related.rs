//! What the rest of the project says about an item. It folds away, and is not printed.

use express_analysis::{Item, Member, Symbol};
use maud::{Markup, html};

use super::Writer;
use crate::site::outline::clause_id;
use crate::site::{Mapped, VolumeId, owner_of};

impl<'db> Writer<'_, 'db> {
    pub(super) fn related(&mut self, item: Item<'db>) -> Markup {
        let (db, site) = (self.db, self.site);
        let inherited = item.members(db).iter().filter(|it| it.declared.entity != item);
        let lists: [(&str, Vec<Markup>); 5] = [
            ("Inherited attributes", inherited.map(|&it| self.inherited(it)).collect()),
            (
                "Subtypes",
                item.subtypes(db).filter_map(|it| self.mention(Symbol::Item(it))).collect(),
            ),
            ("Extensions", item.extensions(db).filter_map(|it| self.extension(it)).collect()),
            ("Used by", site.users(item).iter().filter_map(|&it| self.mention(it)).collect()),
            ("Mapping", site.mapped(item).iter().map(|it| self.mapped(it)).collect()),
        ];
        html! {
            @for (label, list) in lists.iter().filter(|it| !it.1.is_empty()) {
                details.related {
                    summary { (label) " " span.count { (list.len()) } }
                    ul { @for line in list { li { (line) } } }
                }
            }
        }
    }

    fn inherited(&mut self, member: Member<'db>) -> Markup {
        let (db, Member { declared, refined, .. }) = (self.db, member);
        let (ty, entity) = (member.ty(db), declared.entity);
        let is_optional: bool = refined.signature(db).is_some_and(|it| it.is_optional);
        html! {
            code {
                (self.link(Some(Symbol::Attribute(declared)), declared.ident(db).as_str())) " : "
                @if is_optional { "OPTIONAL " }
                (self.link(ty.innermost().item().map(Symbol::Item), ty.display(db)))
            }
            " " span.origin {
                "from " (self.link(Some(Symbol::Item(entity)), entity.ident(db).as_str()))
            }
        }
    }

    /// Nothing for what is in no document that is written.
    fn mention(&mut self, symbol: Symbol<'db>) -> Option<Markup> {
        let (id, anchor) = self.site.locate(self.db, symbol)?;
        let item: Item<'db> = owner_of(symbol)?;
        Some(html! {
            a href=(self.address(id, &anchor)) {
                (item.ident(self.db).as_str())
                @if let Symbol::Attribute(it) = symbol { "." (it.ident(self.db).as_str()) }
            }
            (self.origin(id))
        })
    }

    fn extension(&mut self, item: Item<'db>) -> Option<Markup> {
        let (db, mention): (_, Markup) = (self.db, self.mention(Symbol::Item(item))?);
        let members = item.select(db).into_iter().flat_map(|it| &it.members);
        let members = members.map(|&it| (it.ident(db), Symbol::Item(it)));
        let values = item.enumeration(db).into_iter().flat_map(|it| &it.members);
        let values = values.map(|&it| (it, Symbol::EnumerationItem(item, it.name)));
        Some(html! {
            (mention)
            @for (index, (name, symbol)) in members.chain(values).enumerate() {
                (if index == 0 { " adds " } else { ", " }) (self.link(Some(symbol), name.as_str()))
            }
        })
    }

    fn mapped(&mut self, Mapped { volume, number, heading }: &Mapped) -> Markup {
        html! {
            a href=(self.address(*volume, &clause_id(number))) { (number) " " (heading) }
            (self.origin(*volume))
        }
    }

    fn origin(&self, id: VolumeId) -> Markup {
        html! { @if id != self.id { " " span.origin { "in " (self.site.catalogue[id].name) } } }
    }
}
