//! The arguments of the commands that derive a document from one schema.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use express_analysis::{Database, Ident, Name, Schema, closest, is_derived, schemas_named};

use super::terminal;
use crate::project::{
    Destination, Loaded, Project, absolute, in_its_project, read, relative_to, with_slashes,
};

#[derive(clap::Args)]
#[group(id = "subject")]
pub(super) struct Args {
    /// The name of a schema, or a file that holds one
    #[arg(value_name = "SCHEMA")]
    schema: PathBuf,
    /// Where the schema is [default: the project around the current folder]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// A folder of further schemas that imports may name; may be repeated
    #[arg(long = "library", value_name = "DIR")]
    libraries: Vec<PathBuf>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// The file that SCHEMA names, unless it could be the name of a schema.
pub(super) fn schema_file(schema: &Path) -> anyhow::Result<Option<PathBuf>> {
    let is_name = |text: &str| text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if schema.to_str().is_some_and(is_name) {
        return Ok(None);
    }
    let shown = schema.display();
    ensure!(schema.is_file(), "{shown} is neither a schema's name nor a file");
    Ok(Some(in_its_project(absolute(schema)?)))
}

impl Args {
    /// Reads the project that the schema is in, and its libraries.
    pub(super) fn load(&self) -> anyhow::Result<Database> {
        let file: Option<PathBuf> = schema_file(&self.schema)?;
        let start: PathBuf = match (&self.root, &file) {
            (Some(root), _) => {
                root.metadata().with_context(|| format!("cannot read {}", root.display()))?;
                in_its_project(absolute(root)?)
            }
            (None, Some(file)) => file.clone(),
            (None, None) => absolute(Path::new(".")).context("cannot find the current folder")?,
        };
        let mut project: Project = Project::containing(&start)?;
        self.libraries.iter().try_for_each(|library| project.add_library(library))?;
        let named: Vec<PathBuf> = file.iter().cloned().chain([start]).collect();
        let Loaded { db, problems } = project.load(&project.scan(&named));
        for problem in problems {
            if file.as_ref() == Some(&problem.path) {
                return Err(problem.into());
            }
            warn(&problem.to_string());
        }
        Ok(db)
    }

    /// Of several schemas with one name, a short form beats a derived file and the workspace
    /// beats a library, as for an import.
    pub(super) fn find<'db>(&self, db: &'db Database) -> anyhow::Result<Schema<'db>> {
        let given = self.schema.display();
        if let Some(path) = schema_file(&self.schema)? {
            return match db.file(&path).map_or(&[][..], |file| file.schemas(db)) {
                [] => bail!("{given} holds no schema"),
                [schema] => Ok(*schema),
                several => bail!(
                    "{given} holds {} schemas; name one, as in `{} --root {given}`",
                    several.len(),
                    several[0].ident(db)
                ),
            };
        }
        let root: Option<PathBuf> =
            self.root.as_deref().map(absolute).transpose()?.map(in_its_project);
        let rank = |schema: &Schema<'db>| {
            let file = schema.file(db);
            let is_outside: bool = root.as_ref().is_some_and(|it| !file.path(db).starts_with(it));
            (
                is_derived(db, file) && Some(file.path(db)) != root.as_deref(),
                is_outside,
                file.origin(db),
            )
        };
        let mut found: Vec<Schema<'db>> = schemas_named(db, Name::new(&given.to_string())).to_vec();
        found.sort_by_key(rank);
        match found[..] {
            [first, second, ..] if rank(&first) == rank(&second) => bail!(
                "schema `{given}` is declared in both {} and {}; give the file instead of the name",
                shown(first.file(db).path(db)),
                shown(second.file(db).path(db))
            ),
            [first, ..] => Ok(first),
            [] => {
                let all = db.files().iter().flat_map(|file| file.schemas(db));
                let near: Option<Ident> = closest(&given.to_string(), all.map(|it| it.ident(db)));
                match near {
                    Some(near) => bail!("there is no schema `{given}`; did you mean `{near}`?"),
                    None => bail!("there is no schema `{given}`; --root says where to look"),
                }
            }
        }
    }

    /// To standard output, or to the file unless that is a source. `is_earlier_output` is asked
    /// about the text of a file that would count as one.
    pub(super) fn write(
        &self,
        db: &Database,
        schema: Schema<'_>,
        text: &str,
        is_earlier_output: impl FnOnce(&str) -> bool,
    ) -> anyhow::Result<()> {
        let Some(output) = self.output.as_deref().filter(|path| *path != Path::new("-")) else {
            return terminal::to_stdout(|out| out.write_all(text.as_bytes()));
        };
        let (destination, shown) = (Destination::new(output), output.display());
        ensure!(!destination.is(schema.file(db).path(db)), "{shown} is the schema's own file");
        let sources = db.files().iter().map(|file| file.path(db));
        ensure!(
            !destination.is_source(sources)
                || read(output).is_ok_and(|file| is_earlier_output(&file.text)),
            "{shown} is a source file, which no output replaces"
        );
        destination.write(text.as_bytes()).with_context(|| format!("cannot write {shown}"))
    }
}

/// The path as reached from the current folder.
pub(super) fn shown(path: &Path) -> String {
    let here: PathBuf = absolute(Path::new(".")).unwrap_or_default();
    with_slashes(&relative_to(path, &here))
}

pub(super) fn warn(message: &str) {
    terminal::tell(&format!("warning: {message}"));
}

impl Args {
    /// For a command that takes the schema by a flag and writes no file.
    pub(super) fn of(schema: &Path, root: Option<&Path>, libraries: &[PathBuf]) -> Args {
        let (schema, root) = (schema.to_owned(), root.map(Path::to_owned));
        Args { schema, root, libraries: libraries.to_vec(), output: None }
    }
}
