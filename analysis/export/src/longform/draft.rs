//! The source text of a declaration with changes laid over it, first of all to its names.

use std::cmp::Reverse;

use express_hir::body::{Body, Expr, ExprId, body_with_map};
use express_hir::{Attribute, Db, Item, Name, Occurrence, Role, Symbol, schemas_named};
use express_syntax::express::{Element, Kind, Token};
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::Conversion;
use super::population::first_base;

/// Ranges count from the start of the declaration.
pub(super) struct Draft<'db> {
    source: &'db str,
    changes: Vec<(TextRange, String)>,
}

impl Draft<'_> {
    /// Overrides earlier changes within `range`.
    pub(super) fn replace(&mut self, range: TextRange, text: impl Into<String>) {
        self.changes.push((range, text.into()));
    }

    pub(super) fn insert(&mut self, offset: TextSize, text: impl Into<String>) {
        self.replace(TextRange::empty(offset), text);
    }

    /// A part of the declaration as it now reads.
    pub(super) fn text(&self, part: TextRange) -> String {
        let mut changes: Vec<_> =
            self.changes.iter().rev().filter(|(range, _)| part.contains_range(*range)).collect();
        changes.sort_by_key(|(range, _)| (range.start(), !range.is_empty(), Reverse(range.end())));
        let (mut text, mut done) = (String::new(), part.start());
        for (range, new) in changes {
            if range.start() >= done {
                text.push_str(&self.source[TextRange::new(done, range.start())]);
                text.push_str(new);
                done = range.end();
            }
        }
        text + &self.source[TextRange::new(done, part.end())]
    }
}

/// The names in a declaration, in order, with ranges that count from its start. An access has only
/// its first meaning.
pub(super) fn occurrences_in<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
) -> impl Iterator<Item = Occurrence<'db>> {
    let range: TextRange = item.range(db);
    let near = item.file(db).first_occurrences_in(db, range).into_iter();
    near.filter(move |it| range.contains_range(it.range))
        .map(move |it| Occurrence { range: it.range - range.start(), ..it })
}

/// What a body may change, with every part of it: `a.b[1]`, `a.b` and `a`. An ALIAS may be written
/// through, so what it stands for counts.
pub(super) fn written_through(body: &Body<'_>) -> FxHashSet<ExprId> {
    let aliased = body.variables().filter_map(|(_, variable)| variable.aliased);
    let operand = |&expr: &ExprId| match body[expr] {
        Expr::Attribute { operand, .. }
        | Expr::Group { operand, .. }
        | Expr::Index { operand, .. } => Some(operand),
        _ => None,
    };
    let targets = body.changed.iter().copied().chain(aliased);
    targets.flat_map(|target| std::iter::successors(Some(target), operand)).collect()
}

/// As [`occurrences_in`], with every meaning of an attribute that may be written through, as a write.
fn occurrences_with_writes<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Occurrence<'db>> {
    let mut occurrences: Vec<Occurrence<'db>> = occurrences_in(db, item).collect();
    if item.algorithm(db).is_some() {
        let (body, map) = body_with_map(db, item);
        let shift = item.range(db).start() - item.top(db).range(db).start();
        let names = written_through(body).into_iter().filter_map(|expr| match body[expr] {
            Expr::Attribute { name, .. } => map.name(name?).checked_sub(shift),
            _ => None,
        });
        let names: FxHashSet<TextRange> = names.collect();
        let whole = item.range(db);
        for mut access in item.file(db).open_accesses_in(db, whole) {
            access.range = access.range.checked_sub(whole.start()).unwrap_or_default();
            if names.contains(&access.range) {
                occurrences.extend(access.others(|_| true));
            }
        }
        occurrences.sort_by_key(|it| it.range.start());
        for occurrence in occurrences.iter_mut().filter(|it| names.contains(&it.range)) {
            occurrence.role = Role::Write;
        }
    }
    occurrences
}

impl<'db> Conversion<'db, '_> {
    /// A declaration with the long form's names, and GENERIC for GENERIC_ENTITY.
    pub(super) fn draft(&self, item: Item<'db>) -> Draft<'db> {
        let db = self.db;
        let mut draft =
            Draft { source: &item.file(db).text(db)[item.range(db)], changes: Vec::new() };
        let tokens: Vec<Token<'db>> = item
            .node(db)
            .descendants()
            .filter_map(Element::as_token)
            .filter(|token| !token.kind().is_trivia())
            .collect();
        for (index, token) in tokens.iter().enumerate() {
            match token.kind() {
                Kind::GenericEntityKw => draft.replace(token.range(), "GENERIC"),
                Kind::StringLiteral => self.rename_schema(&tokens[index..], &mut draft),
                _ => {}
            }
        }
        let occurrences: Vec<Occurrence<'db>> = occurrences_with_writes(db, item);
        for (index, occurrence) in occurrences.iter().enumerate() {
            let range = occurrence.range;
            match (occurrence.role, occurrence.symbol) {
                (Role::StringContinuation, _) => {}
                (Role::String, _) => self.rename_in_string(&occurrences[index..], &mut draft),
                (_, Symbol::EnumerationItem(owner, name)) if occurrence.role == Role::Read => {
                    let index = tokens.partition_point(|it| it.range().start() < range.start());
                    self.qualify(owner, name, &tokens[..=index], &mut draft);
                }
                (Role::Write, Symbol::Attribute(it)) if self.is_original_ambiguous(it) => {
                    let original = self.original(it);
                    let index = tokens.partition_point(|it| it.range().start() < range.start());
                    let group = format!("\\{}.", self.names.of(original.entity));
                    draft.replace(tokens[index.saturating_sub(1)].range(), group);
                    draft.replace(range, original.ident(db).as_str());
                }
                (role, symbol) => {
                    let name = self.name_in_code(symbol, role);
                    let is_new = |name: &&str| !name.eq_ignore_ascii_case(&draft.source[range]);
                    draft.changes.extend(name.filter(is_new).map(|it| (range, it.to_owned())));
                }
            }
        }
        draft
    }

    fn name_in_code(&self, symbol: Symbol<'db>, role: Role) -> Option<&str> {
        match symbol {
            Symbol::Schema(_) => Some(&self.names.schema),
            Symbol::Item(item) => Some(self.names.of(item)),
            // The new name of a RENAMED attribute becomes a derived one, which cannot be set.
            Symbol::Attribute(attribute) if role == Role::Write => {
                Some(self.original(attribute).ident(self.db).as_str())
            }
            _ => None,
        }
    }

    /// Rewrites the name that begins at the first of `occurrences`, and may go on after a `+`.
    fn rename_in_string(&self, occurrences: &[Occurrence<'db>], draft: &mut Draft<'_>) {
        let [first, rest @ ..] = occurrences else { return };
        let Some(name) = self.name_in_string(first.symbol) else { return };
        let rest = rest.iter().filter(|it| it.role != Role::Remark);
        let next = rest.clone().find(|it| it.role != Role::StringContinuation);
        let is_item_next =
            next.is_some_and(|it| it.role == Role::String && matches!(it.symbol, Symbol::Item(_)));
        if matches!(first.symbol, Symbol::Schema(_)) && !is_item_next {
            // Any text may begin with a schema's name and a dot. `rename_schema` has judged it.
            return;
        }
        let later = rest.take_while(|it| it.role == Role::StringContinuation).map(|it| it.range);
        let pieces: Vec<TextRange> = std::iter::once(first.range).chain(later).collect();
        let written: String = pieces.iter().map(|&piece| &draft.source[piece]).collect();
        if !written.eq_ignore_ascii_case(&name) {
            draft.replace(first.range, name.to_ascii_uppercase());
            pieces[1..].iter().for_each(|&piece| draft.replace(piece, ""));
        }
    }

    fn name_in_string(&self, symbol: Symbol<'db>) -> Option<String> {
        match symbol {
            Symbol::Item(item) if !self.population.has(item) => Some(self.names.of_absent(item)),
            // Nor can a derived attribute be a role.
            _ => self.name_in_code(symbol, Role::Write).map(str::to_owned),
        }
    }

    /// The declaration that `attribute` redeclares or renames, or else itself.
    pub(super) fn original(&self, attribute: Attribute<'db>) -> Attribute<'db> {
        attribute.entity.member(self.db, attribute.name).map_or(attribute, |it| it.original)
    }

    /// Whether a RENAMED attribute's old name alone would also mean another.
    fn is_original_ambiguous(&self, attribute: Attribute<'db>) -> bool {
        let original = self.original(attribute);
        let mut namesakes = attribute.entity.members_named(self.db, original.name);
        original != attribute && namesakes.any(|it| it.original != original)
    }

    /// Rewrites a schema's name at the start of the first of `tokens`, a string. The index cannot
    /// know of one that is put together with the rest of a name at run time.
    fn rename_schema(&self, tokens: &[Token<'_>], draft: &mut Draft<'_>) {
        let content = tokens[0].text().trim_matches('\'');
        let is_dot_next = matches!(tokens, [_, plus, next, ..]
            if plus.kind() == Kind::Plus && next.text().starts_with("'."));
        let name = content.split_once('.').map(|it| it.0).or(is_dot_next.then_some(content));
        if let Some(name) = name
            && tokens[0].text()[1..].starts_with(name)
            && !name.contains(|c: char| c.is_ascii_lowercase())
            && !name.is_empty()
            // No name follows in `'ISO.10303'`, or in the pattern `'ISO.#####'`.
            && !content[name.len()..].trim_start_matches('.').starts_with(|c: char| c == '#' || c.is_ascii_digit())
            && !schemas_named(self.db, Name::new(name)).is_empty()
        {
            let range =
                TextRange::at(tokens[0].range().start() + TextSize::of('\''), TextSize::of(name));
            draft.replace(range, self.names.schema.to_ascii_uppercase());
        }
    }

    /// Puts the right type before the enumeration item that ends `tokens`. An extension's items
    /// move to its base, and an item's name may no longer be the only one of its spelling.
    fn qualify(&self, owner: Item<'db>, name: Name, tokens: &[Token<'_>], draft: &mut Draft<'_>) {
        let base = self.names.of(first_base(self.db, owner));
        match tokens {
            [.., qualifier, dot, _] if dot.kind() == Kind::Dot => {
                draft.replace(qualifier.range(), base);
            }
            [.., item] if self.names.is_ambiguous(name) => {
                draft.replace(item.range(), format!("{base}.{}", item.text()));
            }
            _ => {}
        }
    }
}
