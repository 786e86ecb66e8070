//! The entries of a mapping, with the names that things have in the new edition.

use std::cell::RefCell;
use std::fmt;

use express_hir::mapping::{
    EntryKind, Index, Literal, Mapping, MappingEntry, Notation, Step, StepId, Term, source_map,
};
use express_hir::{File, Ident, Item, Member, Name, Simple};
use express_syntax::path::{GroupKind, Keyword, OperatorKind, TemplateKind};
use rustc_hash::FxHashMap;

use crate::edition::Edition;
use crate::pairing::Pairing;

/// How many steps a message quotes.
const MOST_SHOWN: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Heading {
    pub(super) is_constraint: bool,
    pub(super) item: Name,
    pub(super) attribute: Option<Name>,
    pub(super) target: Option<Name>,
}

/// All the entries with one heading.
pub(super) struct MappedEntry {
    pub(super) heading: Heading,
    pub(super) item: Ident,
    pub(super) attribute: Option<Ident>,
    pub(super) target: Option<Ident>,
    pub(super) alternatives: Vec<Alternative>,
}

/// A row with one of its paths.
#[derive(PartialEq)]
pub(super) struct Alternative {
    pub(super) case: Option<Name>,
    pub(super) element: Vec<Piece>,
    pub(super) path: Vec<Piece>,
    pub(super) rules: Vec<Name>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Piece {
    Term(Name, Option<Name>, Vec<Index>),
    Simple(Simple),
    Operator(OperatorKind),
    Text(String),
    Number(f64),
    Item(Name),
    Open(GroupKind, Vec<Name>),
    Close(GroupKind),
    Template(TemplateKind, Name),
    Keyword(Keyword),
    /// Of a `refpath_extend`, with its select.
    Extension(Option<Name>),
    /// A word of a path that has a syntax error.
    Unread(String),
}

pub(super) struct Translator<'a, 'db> {
    /// Present for the old side.
    pub(super) pairing: Option<&'a Pairing<'a, 'db>>,
    pub(super) side: &'a Edition<'db>,
    pub(super) file: File,
    pub(super) renames: &'a Renames,
}

/// The new name of each item and attribute that the old mapping names. A mapping that was left
/// behind by a rename has errors, but has not changed.
#[derive(Default)]
pub(super) struct Renames {
    items: RefCell<FxHashMap<Name, Name>>,
    attributes: RefCell<FxHashMap<Name, Name>>,
}

/// `now` is `None` for a name that does not resolve.
fn translated(renames: &RefCell<FxHashMap<Name, Name>>, written: Name, now: Option<Name>) -> Name {
    let mut renames = renames.borrow_mut();
    renames.extend(now.filter(|&now| now != written).map(|now| (written, now)));
    now.or(renames.get(&written).copied()).unwrap_or(written)
}

impl<'db> Translator<'_, 'db> {
    pub(super) fn entries(&self, mapping: &Mapping<'db>) -> Vec<MappedEntry> {
        let mut entries: Vec<MappedEntry> = Vec::new();
        let mut by_heading: FxHashMap<Heading, usize> = FxHashMap::default();
        for entry in &mapping.entries {
            let owner =
                if let EntryKind::Attribute(owner) = entry.kind { &mapping[owner] } else { entry };
            let attribute = entry.is_attribute().then_some(entry.name);
            let is_constraint = entry.kind == EntryKind::Constraint;
            let item = if is_constraint { entry.subject.constraint } else { owner.subject.entity };
            let heading = Heading {
                is_constraint,
                item: self.item(owner.name, item),
                attribute: attribute.map(|name| self.attribute(name, entry.subject.attribute)),
                target: entry.assertion.map(|name| self.item(name, entry.subject.target)),
            };
            let index = *by_heading.entry(heading).or_insert_with(|| {
                let (item, target) = (owner.name, entry.assertion);
                entries.push(MappedEntry {
                    heading,
                    item,
                    attribute,
                    target,
                    alternatives: Vec::new(),
                });
                entries.len() - 1
            });
            self.add_alternatives(entry, &mut entries[index].alternatives);
        }
        entries
    }

    fn add_alternatives(&self, entry: &MappingEntry<'db>, out: &mut Vec<Alternative>) {
        let has_others = entry.rows.iter().skip(1).any(|row| row.says_something());
        for (index, row) in entry.rows.iter().enumerate() {
            // There the entry's own element only speaks for its alternatives.
            if !row.says_something()
                || index == 0 && has_others && row.paths.is_empty() && row.rules.is_empty()
            {
                continue;
            }
            let element =
                entry.element_of(row).map_or(Vec::new(), |it| self.notation(&it.notation));
            let mut rules: Vec<Name> =
                row.rules.iter().map(|&(name, item)| self.item(name, item)).collect();
            rules.sort_by_key(|it| it.as_str());
            let paths = row.paths.iter().map(|path| {
                let select = path
                    .extension
                    .map(|it| it.select.map(|it| self.item(it.ident(self.side.db), Some(it))));
                select
                    .map(Piece::Extension)
                    .into_iter()
                    .chain(self.notation(&path.notation))
                    .collect()
            });
            for path in paths.chain(row.paths.is_empty().then(Vec::new)) {
                out.push(Alternative {
                    case: row.case().map(|it| it.name),
                    element: element.clone(),
                    path,
                    rules: rules.clone(),
                });
            }
        }
    }

    fn item(&self, written: Ident, item: Option<Item<'db>>) -> Name {
        let now = || {
            let (pairing, id) = self.pairing.zip(self.side.id(item?))?;
            (self.side[id].ident.name == written.name)
                .then_some(pairing.new[pairing.forward(id)?].ident.name)
        };
        let now = item.map(|_| now().unwrap_or(written.name));
        translated(&self.renames.items, written.name, now)
    }

    fn attribute(&self, written: Ident, member: Option<Member<'db>>) -> Name {
        let owner = member.and_then(|it| self.side.id(it.declared.entity));
        let now = (self.pairing.zip(owner))
            .map_or(written.name, |(it, owner)| it.attribute_name_now(owner, written.name));
        translated(&self.renames.attributes, written.name, member.map(|_| now))
    }

    fn notation(&self, notation: &Notation<'db>) -> Vec<Piece> {
        if notation.is_malformed {
            let words =
                source_map(self.side.db, self.file)[notation.id].text.as_str().split_whitespace();
            return words.map(|it| Piece::Unread(it.to_owned())).collect();
        }
        let mut pieces = Vec::new();
        self.steps(notation, &notation.top, &mut pieces);
        pieces
    }

    fn steps(&self, notation: &Notation<'db>, steps: &[StepId], out: &mut Vec<Piece>) {
        let name = |term: &Term<'db>| self.item(term.name, term.found.item());
        for &step in steps {
            let piece = match &notation[step] {
                Step::Term(term) => {
                    let attribute = term.attribute.map(|it| self.attribute(it, term.member));
                    Piece::Term(name(term), attribute, term.indexes.clone())
                }
                Step::Simple(simple) => Piece::Simple(*simple),
                Step::Operator(kind, _) => Piece::Operator(*kind),
                Step::Literal(Literal::Text(text)) => Piece::Text(text.clone()),
                Step::Literal(Literal::Number(number)) => Piece::Number(*number),
                Step::Literal(Literal::Item(item)) => Piece::Item(item.name),
                Step::Group(group) => {
                    out.push(Piece::Open(
                        group.kind,
                        group.labels.iter().map(|it| it.name).collect(),
                    ));
                    self.steps(notation, &group.steps, out);
                    Piece::Close(group.kind)
                }
                Step::Template(kind, term) => Piece::Template(*kind, name(term)),
                Step::Keyword(keyword) => Piece::Keyword(*keyword),
                Step::Error => Piece::Unread("…".to_owned()),
            };
            out.push(piece);
        }
    }
}

/// In backquotes, for a message.
pub(super) fn shown(pieces: &[Piece]) -> String {
    let mut words: Vec<String> = pieces.iter().take(MOST_SHOWN).map(Piece::to_string).collect();
    words.extend((pieces.len() > MOST_SHOWN).then(|| "…".to_owned()));
    if words.is_empty() { "nothing".to_owned() } else { format!("`{}`", words.join(" ")) }
}

fn brackets(kind: GroupKind) -> [&'static str; 2] {
    match kind {
        GroupKind::Alternative => ["(", ")"],
        GroupKind::Required => ["[", "]"],
        GroupKind::AtLeastOne => ["<", ">"],
        GroupKind::Constraint => ["{", "}"],
        GroupKind::Negated => ["!{", "}"],
        GroupKind::Tree => ["*{", "}"],
        GroupKind::Supertype => ["|", "|"],
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Piece::Term(name, attribute, indexes) => {
                write!(f, "{name}")?;
                attribute.iter().try_for_each(|it| write!(f, ".{it}"))?;
                indexes.iter().try_for_each(|index| match index {
                    Index::Any => f.write_str("[i]"),
                    Index::Ordered => f.write_str("[n]"),
                    Index::At(at) => write!(f, "[{at}]"),
                })
            }
            Piece::Simple(simple) => f.write_str(&format!("{simple:?}").to_uppercase()),
            Piece::Operator(kind) => f.write_str(kind.symbol()),
            Piece::Text(text) => write!(f, "'{text}'"),
            Piece::Number(number) => write!(f, "{number}"),
            Piece::Item(item) => write!(f, ".{item}."),
            Piece::Open(kind, labels) => {
                labels.iter().try_for_each(|label| write!(f, "#{label}: "))?;
                f.write_str(brackets(*kind)[0])
            }
            Piece::Close(kind) => f.write_str(brackets(*kind)[1]),
            Piece::Template(TemplateKind::Subtype, name) => write!(f, "/SUBTYPE({name})/"),
            Piece::Template(TemplateKind::Supertype, name) => write!(f, "/SUPERTYPE({name})/"),
            Piece::Template(TemplateKind::MappingOf, name) => write!(f, "/MAPPING_OF({name})/"),
            Piece::Keyword(Keyword::Path) => f.write_str("PATH"),
            Piece::Keyword(Keyword::IdenticalMapping) => f.write_str("IDENTICAL MAPPING"),
            Piece::Keyword(Keyword::NoMappingExtension) => {
                f.write_str("NO MAPPING EXTENSION PROVIDED")
            }
            Piece::Extension(Some(select)) => write!(f, "(extending {select})"),
            Piece::Extension(None) => f.write_str("(extending)"),
            Piece::Unread(word) => f.write_str(word),
        }
    }
}
