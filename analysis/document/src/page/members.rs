//! The definitions after a listing: attributes, enumeration items, arguments and propositions.

use express_analysis::{Attribute, AttributeKind, AttributeSignature, Ident, Item, Symbol};
use express_hir::symbol::labels;
use express_prose::{Aspect, Piece, plain_text};
use express_syntax::express::ast::{self, AstNode};
use maud::{Markup, html};
use rustc_hash::FxHashSet;

use super::listing::Source;
use super::prose::Viewpoint;
use super::section::breakable;
use super::{Writer, absent};
use crate::search::Findable;

/// One item's definitions while they are written.
struct Members<'a, 'db> {
    source: &'a Source<'db>,
    item: Item<'db>,
    number: &'a str,
    /// A faulty item may declare a name twice.
    ids: FxHashSet<String>,
}

impl<'db> Members<'_, 'db> {
    fn viewpoint(&self) -> Viewpoint<'db> {
        Viewpoint {
            file: self.source.file,
            schema: Some(self.source.schema),
            item: Some(self.item),
        }
    }
}

impl<'db> Writer<'_, 'db> {
    pub(super) fn members(
        &mut self,
        source: &Source<'db>,
        item: Item<'db>,
        number: &str,
    ) -> Markup {
        let (db, all) = (self.db, &mut Members { source, item, number, ids: FxHashSet::default() });
        let attributes = item.entity(db).into_iter().flat_map(|entity| &entity.attributes);
        let attributes: Vec<Markup> = attributes.map(|it| self.attribute(all, it)).collect();
        let values = item.enumeration(db).into_iter().flat_map(|it| &it.members).map(|&it| {
            self.member(all, Symbol::EnumerationItem(item, it.name), it, "enumeration item", None)
        });
        let values: Vec<Markup> = values.collect();
        let rules = labels(item.node(db)).map(Ident::of);
        let rules = rules.map(|it| self.member(all, Symbol::Label(item, it.name), it, "", None));
        let rules: Vec<Markup> = rules.collect();
        let (mut arguments, mut informal) = (self.arguments(all), Vec::new());
        for (aspect, prose) in source.descriptions.aspects(Symbol::Item(item)) {
            let (list, name): (&mut Vec<Markup>, String) = match aspect {
                Aspect::Itself => continue,
                Aspect::Informal(number) => (&mut informal, format!("IP{number}")),
                Aspect::Result => (&mut arguments, "Result".to_owned()),
            };
            list.push(html! { dt { (name) } dd { (self.prose(prose, all.viewpoint())) } });
        }
        let lists = [
            ("Attribute definitions", attributes),
            ("Enumeration items", values),
            ("Argument definitions", arguments),
            ("Formal propositions", rules),
            ("Informal propositions", informal),
        ];
        html! {
            @for (label, list) in lists.iter().filter(|it| !it.1.is_empty()) {
                p.label { (label) }
                dl.members { @for definition in list { div { (definition) } } }
            }
        }
    }

    fn attribute(&mut self, all: &mut Members<'_, 'db>, own: &AttributeSignature<'db>) -> Markup {
        let db = self.db;
        let symbol = Symbol::Attribute(Attribute { entity: all.item, name: own.ident.name });
        let written: String = plain_text(all.source.descriptions.about(symbol));
        let kind: Option<&str> = match own.kind {
            AttributeKind::Derived => Some("It is derived."),
            AttributeKind::Inverse => Some("It is an inverse."),
            AttributeKind::Explicit if written.contains("need not be") => None,
            AttributeKind::Explicit => own.is_optional.then_some("A value need not be given."),
        };
        let redeclared = own.redeclares.and_then(|(supertype, name)| supertype?.member(db, name));
        let derived: Option<Markup> = (kind.is_some() || redeclared.is_some()).then(|| {
            html! {
                @if let Some(attribute) = redeclared.map(|it| it.declared) {
                    @let name = format!("{}.{}", attribute.entity.ident(db), attribute.ident(db));
                    "It redeclares " (self.link(Some(Symbol::Attribute(attribute)), name)) ". "
                }
                (kind.unwrap_or_default())
            }
        });
        self.member(all, symbol, own.ident, "attribute", derived)
    }

    /// Only what has a `noun` can be searched for: every entity has a `WR1`.
    fn member(
        &mut self,
        all: &mut Members<'_, 'db>,
        symbol: Symbol<'db>,
        name: Ident,
        noun: &'static str,
        derived: Option<Markup>,
    ) -> Markup {
        let (id, description): (String, &[Piece]) =
            (self.anchor(symbol), all.source.descriptions.about(symbol));
        let full: String = format!("{}.{name}", all.item.ident(self.db));
        if description.is_empty() {
            self.lacks(
                symbol,
                format!("`{}.{full}` has no description", all.source.schema.ident(self.db)),
            );
        }
        if !noun.is_empty() {
            self.written.findable.push(Findable::new(&full, noun, &id, all.number, description));
        }
        html! {
            dt id=[all.ids.insert(id.clone()).then_some(id)] { (breakable(name.as_str())) }
            dd {
                @if description.is_empty() && derived.is_none() { (absent("No description.")) }
                (self.prose(description, all.viewpoint()))
                @if let Some(derived) = derived { p { (derived) } }
            }
        }
    }

    /// The parameters, variables, inner declarations and populations that are described.
    fn arguments(&mut self, all: &Members<'_, 'db>) -> Vec<Markup> {
        let (db, item) = (self.db, all.item);
        let Some(algorithm) = ast::Algorithm::cast(item.node(db)) else { return Vec::new() };
        let parameters = algorithm.parameters().flat_map(|it| it.names());
        let variables = parameters.chain(algorithm.locals().flat_map(|it| it.names()));
        let variables = variables.map(|it| (it.text(), Symbol::Local(item, it.range())));
        let populations =
            algorithm.populations().map(|it| (it.text(), Symbol::Local(item, it.range())));
        let inner = item.nested(db).iter().map(|&it| (it.ident(db).as_str(), Symbol::Item(it)));
        let described = populations.chain(variables).chain(inner);
        let described =
            described.map(|(name, symbol)| (name, all.source.descriptions.about(symbol)));
        (described.filter(|(_, prose)| !prose.is_empty()))
            .map(
                |(name, prose)| html! { dt { (name) } dd { (self.prose(prose, all.viewpoint())) } },
            )
            .collect()
    }
}
