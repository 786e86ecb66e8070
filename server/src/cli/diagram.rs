//! `express-lsp diagram`: EXPRESS-G as SVG.

use std::num::NonZeroUsize;
use std::process::ExitCode;

use anyhow::anyhow;
use express_analysis::diagram::{self, Diagram, Error, Options};
use express_analysis::{Database, Schema};

use super::subject;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    subject: subject::Args,
    /// What to draw
    #[arg(long, value_enum, default_value = "entity")]
    level: Level,
    /// Draw only the surroundings of this entity or type
    #[arg(long, value_name = "ENTITY")]
    around: Option<String>,
    /// How many lines away from ENTITY to go
    #[arg(long, value_name = "N", default_value = "1", requires = "around")]
    depth: NonZeroUsize,
    /// Draw only this page of a diagram that has several
    #[arg(long, value_name = "N")]
    page: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Level {
    /// The schema and those that it interfaces
    Schema,
    /// Its entities and types
    Entity,
}

pub(super) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let db: Database = args.subject.load()?;
    let schema: Schema<'_> = args.subject.find(&db)?;
    let options = Options {
        level: match args.level {
            Level::Schema => diagram::Level::Schema,
            Level::Entity => diagram::Level::Entity,
        },
        around: args.around.clone(),
        depth: args.depth.get(),
        page: args.page.map(NonZeroUsize::get),
    };
    let drawn: Diagram = diagram::draw(&db, schema, &options).map_err(|error| match error {
        Error::TooManyPages { .. } => anyhow!("{error} (--around ENTITY) or one page (--page N)"),
        Error::TooManyElements => anyhow!("{error} (--around ENTITY)"),
        other => other.into(),
    })?;
    drawn.warnings.iter().for_each(|warning| subject::warn(warning));
    args.subject
        .write(&db, schema, &drawn.svg, |old| old.contains("<svg ") && old.starts_with('<'))?;
    Ok(ExitCode::SUCCESS)
}
