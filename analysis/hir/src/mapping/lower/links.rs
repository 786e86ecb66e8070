//! Links in prose. One may lead into a module that is not in the workspace, and is then left alone.

use express_syntax::mapping::{Reference, Word, XmlLink};

use super::{Lowering, ident};
use crate::mapping::module::contents;
use crate::mapping::{HeadingPart, MappingFault};
use crate::{Item, Lookup, Name, Schema, Symbol};

impl<'db> Lowering<'db> {
    /// `express_ref`
    pub(super) fn xml_link(&mut self, link: &XmlLink) {
        let Some(first) = link.names.first() else { return };
        let (db, written) = (self.db, ident(first));
        let Some(schema) = self.file.find_schema(db, written.name) else {
            if let Some(meant) = self.schema_of_module(link) {
                self.fault(first, MappingFault::UnknownLinkedSchema { written, meant });
            }
            return;
        };
        // A resource is its own module.
        if let Some(module) = link.module.as_ref().filter(|it| ident(it).name == written.name) {
            self.refer(module.range, Symbol::Schema(schema));
        }
        let names: Vec<&Word> = link.names.iter().collect();
        self.link(schema, &names, link.label.as_ref());
    }

    /// The schema that the first two parts of a link stand for.
    fn schema_of_module(&self, link: &XmlLink) -> Option<Schema<'db>> {
        let (module, kind) = (&link.module.as_ref()?.text, &link.kind.as_ref()?.text);
        let name = if kind == "ir_express" { module.clone() } else { format!("{module}_{kind}") };
        self.file.find_schema(self.db, Name::new(&name))
    }

    /// `<<express:Schema.item>>`, or an `express_ref` in YAML.
    pub(super) fn prose_link(&mut self, link: &Reference) {
        let Some(word) = &link.schema else { return };
        let in_xml = &contents(self.db, self.file).links;
        let start = |it: &XmlLink| it.names.first().map(|it| it.range.start());
        if in_xml.binary_search_by_key(&Some(word.range.start()), start).is_ok() {
            return;
        }
        if let Some(schema) = self.file.find_schema(self.db, ident(word).name) {
            let names: Vec<&Word> =
                [word].into_iter().chain(&link.owner).chain([&link.name]).collect();
            self.link(schema, &names, link.label.as_ref());
        }
    }

    /// `names` begins with the schema's. The label repeats the last of them.
    fn link(&mut self, schema: Schema<'db>, names: &[&Word], label: Option<&Word>) {
        let db = self.db;
        let mut symbol = Symbol::Schema(schema);
        for (at, word) in names.iter().enumerate() {
            let (name, label) = (ident(word), label.filter(|_| at + 1 == names.len()));
            let found = match symbol {
                _ if at == 0 => Ok(symbol),
                Symbol::Schema(_) => match schema.lookup(db, name.name) {
                    Lookup::Found(item) => Ok(Symbol::Item(item)),
                    Lookup::Unknown => return,
                    Lookup::Missing => Err(MappingFault::UnknownLinkedItem { schema, name }),
                },
                Symbol::Item(owner) => match self.part_of(schema, owner, name.name) {
                    Some(part) => Ok(part),
                    None if !owner.has_complete_lineage(db) || owner.kind(db).is_algorithm() => {
                        return;
                    }
                    None => Err(MappingFault::UnknownLinkedMember { owner, name }),
                },
                _ => return,
            };
            match found {
                Ok(found) => symbol = found,
                Err(fault) => return self.fault_in(HeadingPart::Other, word, label, fault),
            }
            label.into_iter().chain([*word]).for_each(|it| self.refer(it.range, symbol));
        }
    }

    /// An attribute, an enumeration item or the label of a rule.
    fn part_of(&self, viewer: Schema<'db>, owner: Item<'db>, name: Name) -> Option<Symbol<'db>> {
        let db = self.db;
        let attribute = owner.member(db, name).map(|it| Symbol::Attribute(it.declared));
        let item = || {
            let mut items = owner.enumeration_items(db, viewer).into_iter();
            items.find(|it| it.0.name == name).map(|it| Symbol::EnumerationItem(it.1, name))
        };
        let has_label = || crate::symbol::labels(owner.node(db)).any(|it| Name::of(it) == name);
        attribute.or_else(item).or_else(|| has_label().then_some(Symbol::Label(owner, name)))
    }
}
