//! Why an entry is not run. It is faulty where `check` has an error in what it would run.

use std::fmt;

use express_checks::Severity;
use express_hir::mapping::{EntrySyntax, Notation, home, mapping, module_name, source_map};
use express_hir::{Db, File, Ident, Item};
use express_runtime::Stop;
use express_syntax::TextRange;

use super::{Filed, Planner};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hindrance {
    /// The message of `check`, and where it points.
    Error(String, TextRange),
    /// An error in a schema hides what a name means.
    Unreadable,
    /// The module has no mapping file here.
    ModuleAbsent(String),
    /// The same, for an entity whose attributes have paths all the same.
    Inferred(String),
    NoEntry,
    /// An entry with neither a MIM element nor a path that says what to do.
    Empty,
    /// A template names this ARM entity, which is not run.
    TemplateAbsent(Ident),
    BaseAbsent,
    /// It was begun, but could not be finished for some instance.
    Stopped(Stop),
}

impl fmt::Display for Hindrance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Hindrance::Error(message, _) => f.write_str(message),
            Hindrance::Unreadable => f.write_str("an error that `check` shows hides what it means"),
            Hindrance::ModuleAbsent(module) => {
                write!(f, "the mapping of module `{module}` is not at hand")
            }
            Hindrance::Inferred(module) => write!(
                f,
                "the mapping of module `{module}` is not at hand; what has a value by another \
                 module's path is listed as inferred"
            ),
            Hindrance::Stopped(stop) => write!(f, "its results are incomplete: {stop}"),
            Hindrance::NoEntry => f.write_str("no entry maps it"),
            Hindrance::Empty => f.write_str("the entry has no path or MIM element to run"),
            Hindrance::TemplateAbsent(entity) => {
                write!(f, "it needs the mapping of `{entity}`, which is not run")
            }
            Hindrance::BaseAbsent => {
                f.write_str("the path that it extends is faulty or not at hand")
            }
        }
    }
}

/// A file's errors, in the order of the text.
pub(super) struct Errors(Vec<(TextRange, String)>);

impl Errors {
    pub(super) fn of(db: &dyn Db, file: File) -> Errors {
        let all = express_checks::diagnostics(db, file).into_iter().map(|it| it.diagnostic);
        let errors = all.filter(|it| it.code.severity() == Severity::Error);
        let mut errors: Vec<_> = errors.map(|it| (it.range, it.message)).collect();
        errors.sort_by_key(|it| it.0.start());
        Errors(errors)
    }

    fn first_in(&self, range: TextRange) -> Option<Hindrance> {
        let (found, message) =
            self.0.get(self.0.partition_point(|it| it.0.start() < range.start()))?;
        range.contains_inclusive(found.start()).then(|| Hindrance::Error(message.clone(), *found))
    }
}

impl<'db> Planner<'_, 'db> {
    pub(super) fn heading_fault(&self, Filed { file, entry }: Filed<'db>) -> Option<Hindrance> {
        let (db, errors) = (self.db, &self.errors[&file]);
        // What was read around a mistake in the file may be anything.
        if !mapping(db, file).is_whole {
            return errors
                .first_in(TextRange::up_to(u32::MAX.into()))
                .or(Some(Hindrance::Unreadable));
        }
        let syntax = entry.syntax(db, file);
        let own = errors.first_in(syntax.heading().range);
        match (syntax, entry.kind) {
            (EntrySyntax::Attribute(it), express_hir::mapping::EntryKind::Attribute(owner)) => {
                let owner = Filed { file, entry: &mapping(db, file)[owner] };
                let target = || errors.first_in(it.assertion_to.as_ref()?.name.range);
                own.or_else(target).or_else(|| self.heading_fault(owner))
            }
            _ => own,
        }
    }

    pub(super) fn notation_fault(&self, file: File, notation: &Notation<'db>) -> Option<Hindrance> {
        let text = &source_map(self.db, file)[notation.id].text;
        let error = self.errors[&file].first_in(text.range());
        error.or(notation.is_malformed.then_some(Hindrance::Unreadable))
    }

    /// The module that declares an ARM entity, if its mapping is absent.
    pub(super) fn absent_module(&self, entity: Item<'db>) -> Option<String> {
        let is_absent = home(self.db, self.arm.file, entity).is_none();
        is_absent.then(|| module_name(self.db, entity.schema(self.db)))
    }
}
