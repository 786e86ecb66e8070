//! Expressions that fit their types only through a member of a select that was pruned.
//!
//! `item = 'text'` is sound in the short forms, and an error once `item` can no longer be a string.
//! Copying the member would let instances have values that they could not have before. So the value
//! goes through a function that returns it without a type, and the rule means what it meant.

use express_checks::{Severity, diagnostics};
use express_hir::body::{Expr, ExprId, Meaning};
use express_hir::{Change, Db, File, Item, ItemKind, Name, Origin, database, input};
use express_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Conversion;

/// Mending an operand can show that the operation around it needs the same.
const MAX_PASSES: usize = 4;
const FUNCTION: &str = "(v : GENERIC:given; none : GENERIC:untyped) : GENERIC:untyped;
    -- Returns its first argument, which may lack the type that it had in the short forms.
    RETURN (v);
    END_FUNCTION;";

/// Holds a long form while it is checked.
#[salsa::db]
#[derive(Clone, Default)]
struct Proof {
    storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Proof {}

impl<'db> Conversion<'db, '_> {
    /// The assembled text, without the errors that pruning has put into its expressions.
    pub(super) fn assemble_soundly(&mut self) -> String {
        let sources: FxHashMap<Name, Item<'db>> = (self.population.items.iter())
            .map(|&item| (Name::new(self.names.of(item)), item))
            .collect();
        let mut faulty_sources: FxHashMap<File, Vec<TextRange>> = FxHashMap::default();
        let mut function: Option<String> = None;
        for _ in 0..MAX_PASSES {
            let text = self.assemble();
            let mut was_sound = |name: Name| {
                sources.get(&name).is_some_and(|source| {
                    let (file, range) = (source.file(self.db), source.range(self.db));
                    let errors =
                        faulty_sources.entry(file).or_insert_with(|| errors(self.db, file));
                    !errors.iter().any(|&error| range.contains_range(error))
                })
            };
            let mut misfits = misfits(&text, &mut was_sound);
            if misfits.is_empty() {
                return text;
            }
            let function = function.get_or_insert_with(|| {
                let name = self.names.fresh("untyped_value");
                self.declare(
                    ItemKind::Function,
                    name.clone(),
                    format!("FUNCTION {name}{FUNCTION}"),
                );
                name
            });
            for declaration in &mut self.declarations {
                let ranges = misfits.remove(&Name::new(&declaration.name)).unwrap_or_default();
                let opens = ranges.iter().map(|it| (it.start(), format!("{function}(")));
                let closes = ranges.iter().map(|it| (it.end(), ", ?)".to_owned()));
                let mut insertions: Vec<(TextSize, String)> = closes.chain(opens).collect();
                insertions.sort_by_key(|(offset, _)| *offset);
                for (offset, text) in insertions.iter().rev() {
                    declaration.text.insert_str((*offset).into(), text);
                }
            }
        }
        self.assemble()
    }
}

fn errors(db: &dyn Db, file: File) -> Vec<TextRange> {
    let found = diagnostics(db, file).into_iter().map(|it| it.diagnostic);
    found.filter(|it| it.code.severity() == Severity::Error).map(|it| it.range).collect()
}

/// For each declaration of the long form `text`, the expressions that must lose their types.
fn misfits(
    text: &str,
    was_sound: &mut dyn FnMut(Name) -> bool,
) -> FxHashMap<Name, FxHashSet<TextRange>> {
    let mut proof = Proof::default();
    let (path, text) = ("long_form.exp".into(), text.to_owned());
    let change = Change::Set { path, text, origin: Origin::Workspace };
    database::begin_frozen(&mut proof, Default::default(), vec![change]);
    let mut misfits: FxHashMap<Name, FxHashSet<TextRange>> = FxHashMap::default();
    for &file in input::files(&proof) {
        let mut errors = errors(&proof, file).into_iter().peekable();
        for (item, range) in file.items_with_ranges(&proof) {
            while let Some(error) = errors.next_if(|it| it.start() < range.end()) {
                if range.contains_range(error) && was_sound(item.name(&proof)) {
                    let meaning = Meaning::of(&proof, item);
                    for expr in culprits(&proof, meaning, error - range.start()) {
                        misfits
                            .entry(item.name(&proof))
                            .or_default()
                            .insert(meaning.map.expr(expr));
                    }
                }
            }
        }
    }
    misfits
}

/// The expression at `error` if it is a select's value, else its operands that are, else itself.
fn culprits<'db>(db: &'db dyn Db, meaning: Meaning<'_, 'db>, error: TextRange) -> Vec<ExprId> {
    let Meaning { body, map, inference, .. } = meaning;
    let around = map.expr_ranges().filter(|(_, range)| range.contains_range(error));
    let Some((marked, range)) = around.min_by_key(|(_, range)| range.len()) else {
        return Vec::new();
    };
    let is_select = |&expr: &ExprId| {
        let element = |ty| inference.ty(ty).possible(db, meaning.top.schema(db)).element();
        let ty = element(expr).unwrap_or_else(|| inference.ty(expr).clone());
        inference.ty(expr).innermost().select(db).is_some() || ty.innermost().select(db).is_some()
    };
    let mut culprits = Vec::new();
    if !(range == error && is_select(&marked)) {
        body.for_each_operand(marked, |operand| culprits.push(operand));
        let is_qualifier = matches!(body[marked], Expr::Attribute { .. } | Expr::Group { .. });
        culprits.retain(|it| is_qualifier || is_select(it));
    }
    if culprits.is_empty() {
        culprits.push(marked);
    }
    // What is assigned to must stay a variable.
    let written = super::draft::written_through(body);
    culprits.retain(|expr| !written.contains(expr));
    culprits
}
