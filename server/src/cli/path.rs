//! `express-lsp path`: proposes reference paths.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, bail};
use express_analysis::{Database, Ident, Item, Name, Schema};
use express_hir::mapping::{Found, Scope, Side, is_module_named, mapping_files, module_of};
use express_search::{
    Goal, Obstacle, Proposal, missing_extensions, nearest_names, obstacles, propose,
};
use serde_json::json;

use super::subject;
use super::terminal::{self, printable};

/// How many names are offered for one that is unknown.
const NEAREST: usize = 5;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 a path was found, 1 there is none, 2 the command could not \
                        do its job."
)]
pub(super) struct Args {
    /// The MIM entity or select at which the path starts
    #[arg(value_name = "FROM")]
    from: String,
    /// The entity, select or entity.attribute at which it ends
    #[arg(value_name = "TO")]
    to: String,
    /// The name of a MIM schema or of its module, or a file that holds the schema
    #[arg(long = "in", value_name = "SCHEMA")]
    schema: PathBuf,
    /// How many paths to propose at most
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..=1000))]
    limit: u16,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Where the schema is [default: the project around the current folder]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// A folder of further schemas and mappings; may be repeated
    #[arg(long = "library", value_name = "DIR")]
    libraries: Vec<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    #[default]
    Text,
    Json,
}

pub(super) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let subject = subject::Args::of(&args.schema, args.root.as_deref(), &args.libraries);
    let db: Database = subject.load()?;
    db.prime();
    let schema: Schema<'_> = subject.find(&db).or_else(|error| mim_of(&db, args).ok_or(error))?;
    let mim = Scope { db: &db, file: schema.file(&db), schema, side: Side::Mim };
    let (from, goal) = (item_named(mim, &args.from)?, goal_named(mim, &args.to)?);

    let paths: Vec<Proposal<'_>> = propose(&db, schema, from, goal, args.limit.into());
    let missing: Vec<Obstacle<'_>> = match paths.iter().map(|it| it.attributes.len()).min() {
        None => obstacles(&db, schema, from, goal.item),
        Some(2..) => missing_extensions(&db, schema, from, goal.item),
        Some(_) => Vec::new(),
    };
    terminal::to_stdout(|out| match args.format {
        Format::Text => write_text(out, &paths),
        Format::Json => writeln!(out, "{:#}", to_json(mim, &paths, &missing)),
    })?;
    if paths.is_empty() {
        explain_absence(mim, from, goal, &missing);
        return Ok(ExitCode::FAILURE);
    }
    for obstacle in missing {
        terminal::tell(&format!("note: a direct path needs {}", need(mim, obstacle)));
    }
    Ok(ExitCode::SUCCESS)
}

fn mim_of<'db>(db: &'db Database, args: &Args) -> Option<Schema<'db>> {
    let name: &str = args.schema.to_str()?;
    let mut modules =
        mapping_files(db).map(|file| (file.origin(db), module_of(db, file))).collect::<Vec<_>>();
    modules.retain(|(_, it)| it.arm.is_some_and(|arm| is_module_named(db, arm, name)));
    let mapped = modules.into_iter().min_by_key(|it| it.0).and_then(|it| it.1.mim);
    mapped.or_else(|| db.files().first()?.find_schema(db, Name::new(&format!("{name}_mim"))))
}

fn item_named<'db>(mim: Scope<'db>, name: &str) -> anyhow::Result<Item<'db>> {
    mim.find(Name::new(name.trim())).item().with_context(|| {
        let near = alternatives(name, mim.names().into_iter().map(|it| it.0));
        format!("`{}` has no entity or type `{name}`{near}", mim.schema.ident(mim.db))
    })
}

fn goal_named<'db>(mim: Scope<'db>, name: &str) -> anyhow::Result<Goal<'db>> {
    let Some((owner, attribute)) = name.split_once('.') else {
        return Ok(Goal { item: item_named(mim, name)?, attribute: None });
    };
    let (db, item) = (mim.db, item_named(mim, owner)?);
    let Some(member) = item.member(db, Name::new(attribute)) else {
        let near = alternatives(attribute, item.members(db).iter().map(|it| it.declared.ident(db)));
        bail!("`{owner}` has no attribute `{attribute}`{near}");
    };
    Ok(Goal { item, attribute: Some(member.declared.ident(db)) })
}

/// The end of a message about the unknown name `written`.
pub(super) fn alternatives(written: &str, names: impl Iterator<Item = Ident>) -> String {
    match &nearest_names(written, names, NEAREST)[..] {
        [] => String::new(),
        [only] => format!("; did you mean `{only}`?"),
        all => format!("; the nearest names are {}", listed(all)),
    }
}

fn listed(names: &[Ident]) -> String {
    names.iter().map(|it| format!("`{it}`")).collect::<Vec<_>>().join(", ")
}

fn need(mim: Scope<'_>, obstacle: Obstacle<'_>) -> String {
    let (db, remedy) = (mim.db, obstacle.remedy(mim.db, mim.schema));
    match obstacle {
        Obstacle::Interface(item) => format!("`{}` to be interfaced: {remedy}", item.ident(db)),
        Obstacle::Extension { select, member } => {
            format!("`{}` to be extended with `{}`: {remedy}", select.ident(db), member.ident(db))
        }
    }
}

fn explain_absence<'db>(
    mim: Scope<'db>,
    from: Item<'db>,
    goal: Goal<'db>,
    missing: &[Obstacle<'db>],
) {
    let db = mim.db;
    let (start, end, schema) = (from.ident(db), goal.item.ident(db), mim.schema.ident(db));
    terminal::tell(&format!("error: no path leads from `{start}` to `{end}` in `{schema}`"));
    for &obstacle in missing {
        terminal::tell(&format!("note: a path needs {}", need(mim, obstacle)));
    }
    if !missing.is_empty() {
        return;
    }
    let others = mim.names().into_iter().filter(|it| it.1 != goal.item && it.1 != from);
    let mut near = nearest_names(end.as_str(), others.map(|it| it.0), 4 * NEAREST);
    near.retain(|name| {
        let Found::Seen(item) = mim.find(name.name) else { return false };
        !propose(db, mim.schema, from, Goal { item, attribute: None }, 1).is_empty()
    });
    near.truncate(NEAREST);
    terminal::tell(&match near.is_empty() {
        true => "note: no USE FROM or select extension would make one".to_owned(),
        false => format!("note: the nearest names that a path does lead to are {}", listed(&near)),
    });
}

fn write_text(out: &mut dyn Write, paths: &[Proposal<'_>]) -> io::Result<()> {
    for (at, path) in paths.iter().enumerate() {
        writeln!(out, "{}-- {}\n{}", if at == 0 { "" } else { "\n" }, at + 1, path.text)?;
        for it in &path.conditions {
            let values =
                it.values.iter().map(|it| format!("'{it}'")).collect::<Vec<_>>().join(", ");
            writeln!(out, "-- elsewhere {}.{} is {}", it.entity, it.attribute, printable(&values))?;
        }
    }
    Ok(())
}

fn to_json<'db>(
    mim: Scope<'db>,
    paths: &[Proposal<'db>],
    missing: &[Obstacle<'db>],
) -> serde_json::Value {
    let db = mim.db;
    let path = |path: &Proposal<'db>| {
        let attributes = path.attributes.iter();
        let attributes = attributes.map(|it| format!("{}.{}", it.entity.ident(db), it.ident(db)));
        let conditions = path.conditions.iter().map(|it| {
            json!({"attribute": format!("{}.{}", it.entity, it.attribute), "values": it.values})
        });
        json!({
            "text": path.text,
            "attributes": attributes.collect::<Vec<_>>(),
            "conditions": conditions.collect::<Vec<_>>(),
        })
    };
    json!({
        "paths": paths.iter().map(path).collect::<Vec<_>>(),
        "missing": missing.iter().map(|it| it.remedy(db, mim.schema)).collect::<Vec<_>>(),
    })
}
