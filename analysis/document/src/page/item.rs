//! The subclause of one declaration.

use express_analysis::{Item, ItemKind, Location, Symbol};
use express_prose::{Piece, plain_text};
use maud::{Markup, html};

use super::listing::Source;
use super::prose::Viewpoint;
use super::section::{Section, breakable};
use super::{Writer, absent, in_words};
use crate::search::Findable;
use crate::site::outline::clause_id;

impl<'db> Writer<'_, 'db> {
    pub(super) fn item(
        &mut self,
        source: &Source<'db>,
        number: String,
        item: Item<'db>,
    ) -> Section {
        let (db, symbol) = (self.db, Symbol::Item(item));
        let (name, kind): (&str, ItemKind) = (item.ident(db).as_str(), item.kind(db));
        let (id, range) = (self.anchor(symbol), item.range(db));
        let from = Viewpoint { file: source.file, schema: Some(source.schema), item: Some(item) };
        let description: &[Piece] = source.descriptions.about(symbol);
        if description.is_empty() {
            self.lacks(symbol, format!("`{}.{name}` has no description", source.schema.ident(db)));
        }
        self.index.push((name.to_owned(), number.clone(), id.clone()));
        self.written.findable.push(Findable::new(name, kind.noun(), &id, &number, description));
        self.written.sources.push((id.clone(), Location { file: source.file, range }));
        let faults = self.faults.take(source.file, range);
        let derived: Option<Markup> = self.derived_sentence(item, description);
        let body: Markup = html! {
            @match derived {
                Some(sentence) => p { strong { (name) } (sentence) "." },
                None => @if description.is_empty() { (absent("No description.")) },
            }
            (self.prose(description, from))
            p.label { "EXPRESS specification" }
            pre {
                @if kind == ItemKind::Constant { b { "CONSTANT" } "\n  " }
                (self.declaration(source, item))
                @if kind == ItemKind::Constant { "\n" b { "END_CONSTANT" } ";" }
            }
            (self.marked(&faults, |_| false))
            (self.members(source, item, &number))
            (self.related(item))
        };
        Section {
            heading: Some(html! { span id=(clause_id(&number)) { (breakable(name)) } }),
            is_faulty: !faults.is_empty(),
            id,
            ..Section::clause(&number, name, body)
        }
    }

    /// What follows the name in the sentence that says where an item comes from. There is none if
    /// the first paragraph of its description names all of that itself.
    fn derived_sentence(&mut self, item: Item<'db>, description: &[Piece]) -> Option<Markup> {
        let db = self.db;
        let (verb, others): (&str, Vec<Item<'db>>) = match item.kind(db) {
            ItemKind::Entity => (" is a subtype of ", item.entity(db)?.supertypes.clone()),
            ItemKind::Type => (" extends ", vec![item.base(db)?]),
            ItemKind::SubtypeConstraint => {
                (" constrains the subtypes of ", vec![item.constraint(db)?.entity?])
            }
            _ => return None,
        };
        let opening: String = plain_text(description.get(..1).unwrap_or_default()).to_lowercase();
        let is_named = |other: &Item<'db>| {
            let mut words = opening.split(|c: char| !c.is_alphanumeric() && c != '_');
            words.any(|word| word == other.name(db).as_str())
        };
        if others.iter().all(is_named) {
            return None;
        }
        let links =
            others.iter().map(|&it| self.link(Some(Symbol::Item(it)), it.ident(db).as_str()));
        Some(html! { (verb) (in_words(links.collect())) })
    }
}
