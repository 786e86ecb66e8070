//! `express-lsp longform`.

use std::io::{self, Write};
use std::process::ExitCode;

use express_analysis::{
    Change, Database, LongFormOptions, Origin, Related, Schema, Severity, long_form,
};
use express_syntax::express::format::Options;

use super::{subject, terminal};
use crate::project::{ColumnUnit, Config, LineTable, Project};

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 written, 1 errors in the short forms prevent it, 2 the \
                        command could not do its job.")]
pub(super) struct Args {
    #[command(flatten)]
    subject: subject::Args,
    /// Leave out the types that nothing uses, as the published long forms do
    #[arg(long)]
    omit_unused_types: bool,
}

pub(super) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let db: Database = args.subject.load()?;
    let schema: Schema<'_> = args.subject.find(&db)?;
    let Config { indent, width, .. } = Project::containing(schema.file(&db).path(&db))?.config;
    let format = Options { indent, width };
    let options = LongFormOptions { format, omit_unused_types: args.omit_unused_types };
    match long_form(&db, schema, options) {
        Ok(long_form) => {
            long_form.warnings.iter().for_each(|warning| subject::warn(&located(&db, warning)));
            args.subject.write(&db, schema, &long_form.text)?;
            warn_of_errors(long_form.text);
            Ok(ExitCode::SUCCESS)
        }
        Err(faults) => {
            let last = format!("no long form of `{}` was written", schema.ident(&db));
            for message in faults.iter().map(|fault| located(&db, fault)).chain([last]) {
                // The exit status still tells, even with standard error closed.
                let _ = writeln!(io::stderr(), "error: {}", terminal::printable(&message));
            }
            Ok(ExitCode::FAILURE)
        }
    }
}

/// Errors are copied from the short forms, and pruning can make a few more.
fn warn_of_errors(text: String) {
    let file = Change::Set { path: "long_form.exp".into(), text, origin: Origin::Workspace };
    let db = Database::frozen(Default::default(), vec![file]);
    db.prime();
    let mut found = db.files().iter().flat_map(|&file| db.diagnostics(file));
    if found.any(|it| it.code.severity() == Severity::Error) {
        subject::warn("the long form has errors; `express-lsp check` shows them");
    }
}

fn located(db: &Database, note: &Related) -> String {
    let at =
        LineTable::new(note.file.text(db)).position(note.range.start(), ColumnUnit::Characters);
    let path: String = subject::shown(note.file.path(db));
    format!("{path}:{}:{}: {}", at.line + 1, at.column + 1, note.message)
}
