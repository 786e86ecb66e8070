//! Declarations that come, go, move or are renamed, and algorithms.

use express_hir::{File, Ident, ItemKind, Schema};
use express_syntax::express::{ErrorKind, Node};

use super::Comparer;
use crate::ChangeKind::*;
use crate::Compatibility::{self, Breaking, Compatible, Review};
use crate::edition::{AlgorithmShape, DeclId, Edition, Read, Restriction, Shape};

/// Whether a file has the name in a part that the parser could not read.
pub(super) fn may_hide(side: &Edition<'_>, file: File, name: Ident) -> bool {
    let parse = file.parse(side.db);
    let Some(first) = parse.errors().iter().find(|it| it.kind != ErrorKind::InterleavedProse)
    else {
        return false;
    };
    let has_name = |text: &str| {
        let mut words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        words.any(|word| word.eq_ignore_ascii_case(name.as_str()))
    };
    // A remark that is never closed takes the rest of the file.
    let is_cut_short = parse.errors().iter().any(|it| it.kind == ErrorKind::Unterminated);
    let parts = parse.root().children().flat_map(|it| [it].into_iter().chain(it.children()));
    let mut unread = parts.filter(|it| match it.kind() {
        express_syntax::express::Kind::Schema => false,
        express_syntax::express::Kind::Skipped => true,
        _ => it.is_damaged(),
    });
    is_cut_short && has_name(&file.text(side.db)[first.range.start().into()..])
        || unread.any(|part| has_name(&file.text(side.db)[part.range()]))
}

fn same_tokens(a: Node<'_>, b: Node<'_>) -> bool {
    let [a, b] =
        [a, b].map(|node| node.tokens().filter(|it| !it.kind().is_trivia()).map(|it| it.text()));
    a.eq(b)
}

impl<'db> Comparer<'_, 'db> {
    pub(super) fn items(&mut self, before: Option<Schema<'db>>, after: Option<Schema<'db>>) {
        let (old, new, pairing) = (self.old, self.new, self.pairing);
        for id in before.map_or(Vec::new(), |it| old.ids_in(it)) {
            self.turn_to(Some(id), pairing.forward(id));
            match (pairing.forward(id), after) {
                (Some(now), _) => {
                    self.whereabouts(id, now, after);
                    self.contents(id, now);
                }
                (None, Some(after)) if may_hide(new, after.file(new.db), self.item) => {
                    self.not_compared("new")
                }
                (None, Some(_)) => self.removed(id),
                (None, None) => {}
            }
        }
        for id in after.map_or(Vec::new(), |it| new.ids_in(it)) {
            if pairing.backward(id).is_none() {
                self.turn_to(None, Some(id));
                match before.is_some_and(|it| may_hide(old, it.file(old.db), self.item)) {
                    true => self.not_compared("old"),
                    false => self.added(id),
                }
            }
        }
    }

    fn added(&mut self, id: DeclId) {
        let decl = &self.new[id];
        let mut disturbs = vec![Read::Spelt(decl.ident.name)];
        let verdicts = match &decl.shape {
            _ if decl.kind == ItemKind::Rule => [Review, Compatible],
            Shape::Constraint(entity, added) => {
                match entity.and_then(|it| self.pairing.backward(it.id?)) {
                    Some(entity) => {
                        let data = self.restricts(entity, &Restriction::default(), added).0;
                        [data, data.min(Review)]
                    }
                    None => [Compatible; 2],
                }
            }
            Shape::Select(select) => {
                disturbs = self.names_gained(id, &select.members);
                [Compatible; 2]
            }
            _ => [Compatible; 2],
        };
        let message = format!("{} `{}` is new", decl.kind.noun(), decl.ident);
        // No old instance is of a new entity.
        let disturbs = disturbs.into_iter().filter(|_| decl.kind == ItemKind::Type);
        self.report(ItemAdded, verdicts, message).disturbing(disturbs);
    }

    fn removed(&mut self, id: DeclId) {
        let decl = &self.old[id];
        let verdicts = match (&decl.shape, decl.kind) {
            (Shape::Entity(_), _) => [Breaking; 2],
            (Shape::Select(it), _) if it.base.is_some() => [self.base_keeps(id), Breaking],
            (Shape::Enumeration(it), _) if it.base.is_some() => [self.base_keeps(id), Breaking],
            (_, ItemKind::Type) => [self.loses_its_name(id), Breaking],
            // Only a mapping can name these.
            (_, ItemKind::Rule | ItemKind::SubtypeConstraint) => [Compatible, Review],
            _ => [Compatible, Breaking],
        };
        let message = format!("{} `{}` is gone", decl.kind.noun(), decl.ident);
        let name = decl.ident.name;
        self.report(ItemRemoved, verdicts, message).strands =
            vec![Read::Spelt(name), Read::AnyNamed(name)];
    }

    /// For data, if a type can no longer be named as it was.
    fn loses_its_name(&self, id: DeclId) -> Compatibility {
        let is_written =
            !matches!(self.old[id].shape, Shape::Select(_)) && self.old.is_in_a_select(id);
        if is_written { Breaking } else { Compatible }
    }

    fn whereabouts(&mut self, before: DeclId, after: DeclId, home: Option<Schema<'db>>) {
        let (was, now) = (&self.old[before], &self.new[after]);
        let (noun, name, schema) = (was.kind.noun(), was.ident, self.new.schema_of(after));
        let data = match was.kind {
            ItemKind::Entity => Breaking,
            ItemKind::Type => self.loses_its_name(before),
            _ => Compatible,
        };
        let users = if was.kind.is_referable() { Breaking } else { Review };
        if name.name != now.ident.name {
            self.item = name;
            let message = format!("{noun} `{name}` is now `{}`", now.ident);
            let stale = vec![Read::Spelt(name.name), Read::AnyNamed(name.name)];
            self.report(ItemRenamed, [data, users], message)
                .disturbing([Read::Spelt(now.ident.name)])
                .strands = stale;
        } else if Some(schema) != home {
            let is_offered =
                home.is_some_and(|it| it.export(self.new.db, name.name).item() == Some(now.item));
            let verdicts = match was.kind {
                _ if is_offered => [Compatible; 2],
                // It now holds for those who interface the other schema.
                ItemKind::Rule | ItemKind::SubtypeConstraint => [Review; 2],
                ItemKind::Type => [data.max(Review), users],
                _ => [data, users],
            };
            let message = format!("{noun} `{name}` has moved to `{}`", schema.ident(self.new.db));
            self.report(ItemMoved, verdicts, message);
        }
    }

    pub(super) fn contents(&mut self, before: DeclId, after: DeclId) {
        let (was, now) = (&self.old[before], &self.new[after]);
        let nodes = [was.item.node(self.old.db), now.item.node(self.new.db)];
        if nodes.iter().any(|it| it.is_damaged()) {
            if !same_tokens(nodes[0], nodes[1]) {
                self.not_compared(if nodes[1].is_damaged() { "new" } else { "old" });
            }
            return;
        }
        match (&was.shape, &now.shape) {
            (Shape::Entity(a), Shape::Entity(b)) => self.entity([before, after], a, b),
            (Shape::Algorithm(a), Shape::Algorithm(b)) => self.algorithm(before, a, b),
            (Shape::Constraint(a_entity, a), Shape::Constraint(b_entity, b)) => {
                self.constraint([*a_entity, *b_entity], a, b);
            }
            _ => self.defined_type(before, after),
        }
        self.where_rules(&was.rules, &now.rules);
    }

    fn algorithm(&mut self, id: DeclId, old: &AlgorithmShape, new: &AlgorithmShape) {
        let (pairing, name, kind) = (self.pairing, self.item, self.old[id].kind);
        let is_count_same = old.parameters.len() == new.parameters.len();
        let mut parameters = old.parameters.iter().zip(&new.parameters);
        let other = parameters.position(|(a, b)| a.1 != b.1 || !pairing.same_type(&a.0, &b.0));
        let what = match other {
            _ if !is_count_same => Some(format!(
                "takes {} arguments, and took {}",
                new.parameters.len(),
                old.parameters.len()
            )),
            Some(index) => {
                let show =
                    |(ty, is_var): &(_, bool)| format!("{}{ty}", if *is_var { "VAR " } else { "" });
                let (was, now) = (show(&old.parameters[index]), show(&new.parameters[index]));
                Some(format!("takes `{now}` as argument {}, and took `{was}`", index + 1))
            }
            None if !pairing.same_type(&old.result, &new.result) => {
                Some(format!("gives `{}`, and gave `{}`", new.result, old.result))
            }
            None => None,
        };
        if let Some(what) = what {
            let users = if is_count_same { Review } else { Breaking };
            self.report(SignatureChanged, [Compatible, users], format!("`{name}` {what}"))
                .disturbing([Read::Item(id)]);
        }
        let is_for_others = pairing
            .lost_and_gained(&old.populations, &new.populations)
            .iter()
            .any(|it| !it.is_empty());
        if is_count_same && (is_for_others || !pairing.same_program(&old.program, &new.program)) {
            let (data, what) = match kind {
                ItemKind::Rule if is_for_others => (Review, "is FOR other entities"),
                ItemKind::Rule => (Review, "has other statements or variables"),
                ItemKind::Constant => (Compatible, "has another value"),
                _ => (Compatible, "has other statements or variables"),
            };
            let message = format!("{} `{name}` {what}", kind.noun());
            self.report(BodyChanged, [data, Compatible], message).disturbing([Read::Item(id)]);
        }
    }
}
