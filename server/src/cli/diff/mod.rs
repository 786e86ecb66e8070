//! `express-lsp diff`.

mod changes;
mod json;
mod markdown;
mod sides;
mod text;

use std::path::PathBuf;
use std::process::ExitCode;

use express_analysis::Database;
use express_diff::{Compared, Compatibility, Difference, NewError, Side, compare};
use rustc_hash::FxHashMap;

use self::sides::Source;
use super::report::{Site, Sites};
use super::{subject, terminal};

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 compared, 1 a breaking change under --deny-breaking, 2 the \
                        comparison could not be done."
)]
pub(super) struct Args {
    /// A file, a folder, or git:REVISION for the other side's path as it was then
    old: PathBuf,
    /// The same; git:REVISION:PATH names a path too
    new: PathBuf,
    /// The project that both sides are in [default: the one around each]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// A folder of further schemas that imports may name; may be repeated
    #[arg(long = "library", value_name = "DIR")]
    libraries: Vec<PathBuf>,
    /// How to print the changes
    #[arg(long, value_enum, default_value = "text")]
    format: DiffFormat,
    /// Exit with status 1 if a change breaks data or schemas
    #[arg(long)]
    deny_breaking: bool,
    /// The number of the new edition, for --format changes
    #[arg(long, value_name = "N", default_value = "2")]
    edition: u32,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DiffFormat {
    /// For people
    Text,
    /// For scripts
    Json,
    /// For a pull request
    Markdown,
    /// EXPRESS Changes (ELF 5005), in YAML
    Changes,
}

/// What every format reads.
struct Summary {
    compared: Compared,
    /// One for each error.
    sites: Vec<Site>,
}

impl Summary {
    fn new(compared: Compared, db: &Database) -> Summary {
        let mut files = FxHashMap::default();
        let site = |&NewError { file, range, .. }: &NewError| {
            let new = || Sites::new(file.path(db), &subject::shown(file.path(db)), file.text(db));
            files.entry(file).or_insert_with(new).bare(range)
        };
        Summary { sites: compared.errors.iter().map(site).collect(), compared }
    }

    fn by_schema(&self) -> impl Iterator<Item = &[Difference]> {
        self.compared.differences.chunk_by(|a, b| a.schema.eq_ignore_ascii_case(&b.schema))
    }

    fn count(&self, verdict: Compatibility) -> usize {
        self.compared.differences.iter().filter(|it| worst(it) == verdict).count()
    }

    /// `file:line:column: message`
    fn error(&self, index: usize) -> String {
        let Site { file, start, .. } = &self.sites[index];
        format!("{file}:{}:{}: {}", start.line, start.column, self.compared.errors[index].message)
    }

    /// Those that no difference is blamed for.
    fn other_errors(&self) -> Vec<usize> {
        let mut is_told = vec![false; self.sites.len()];
        self.compared
            .differences
            .iter()
            .flat_map(|it| &it.reached.errors)
            .for_each(|&it| is_told[it] = true);
        (0..is_told.len()).filter(|&index| !is_told[index]).collect()
    }

    fn closing_line(&self) -> String {
        let schemas = terminal::counted(self.compared.schemas.len(), "schema");
        if self.compared.differences.is_empty() {
            return format!("Compared {schemas}: no changes.");
        }
        let [breaking, review, compatible] =
            [Compatibility::Breaking, Compatibility::Review, Compatibility::Compatible]
                .map(|it| self.count(it));
        let changes = terminal::counted(self.compared.differences.len(), "change");
        let errors = terminal::counted(self.sites.len(), "new error");
        format!(
            "Compared {schemas}: {changes} ({breaking} breaking, {review} to review, {compatible} compatible), {errors}."
        )
    }
}

fn worst(difference: &Difference) -> Compatibility {
    difference.data.max(difference.schemas)
}

/// What a difference reaches, as labelled lists cut to a length that people read.
fn reach_of(difference: &Difference) -> Vec<String> {
    const MOST: usize = 8;
    let reached = &difference.reached;
    let lists = [
        ("rules", &reached.rules),
        ("schemas", &reached.schemas),
        ("mapping entries", &reached.mappings),
    ];
    let line = |(label, all): (&str, &Vec<String>)| {
        let rest = if all.len() > MOST {
            format!(" and {} more", all.len() - MOST)
        } else {
            String::new()
        };
        format!("reaches the {label} {}{rest}", all[..all.len().min(MOST)].join(", "))
    };
    lists.into_iter().filter(|(_, all)| !all.is_empty()).map(line).collect()
}

pub(super) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let sources = Source::both([&args.old, &args.new], args.root.as_deref())?;
    let load =
        |own: usize| sources[own].load(&sources[1 - own], args.root.as_deref(), &args.libraries);
    let (old, new) = rayon::join(|| load(0), || load(1));
    let (old, new) = (old?, new?);
    anyhow::ensure!(
        !old.files.is_empty() || !new.files.is_empty(),
        "nothing to compare: neither side has a schema or a mapping"
    );
    let compared =
        compare(Side { db: &old.db, files: &old.files }, Side { db: &new.db, files: &new.files });
    let summary = Summary::new(compared, &new.db);
    terminal::to_stdout(|out| match args.format {
        DiffFormat::Text => text::write(&summary, out),
        DiffFormat::Json => json::write(&summary, out),
        DiffFormat::Markdown => markdown::write(&summary, out),
        DiffFormat::Changes => changes::write(&summary, args.edition, out),
    })?;
    // The system takes the memory back faster than a drop would.
    std::mem::forget((old, new));
    let is_denied = args.deny_breaking && summary.count(Compatibility::Breaking) > 0;
    Ok(if is_denied { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
