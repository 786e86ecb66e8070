//! `express-lsp eval`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, anyhow, bail};
use express_analysis::{Change, Database, Options, Origin, Schema};
use express_compile::{Question, QuestionFault};
use express_runtime::{Evaluator, Exchange, Instance, Population, Value};

use super::schemas::{self, Schemas};
use crate::cli::subject::warn;
use crate::cli::terminal::{self, counted, printable};
use crate::data::read_exchange;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 a value was printed, 1 the evaluation failed, 2 it could not be started."
)]
pub(crate) struct Args {
    /// An EXPRESS expression. With --data, #12 is an instance and an entity's name is its extent
    #[arg(value_name = "EXPRESSION", allow_hyphen_values = true)]
    expression: String,
    /// The exchange file to evaluate it on
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// The instance that SELF is, and whose attributes can be named alone
    #[arg(long = "self", value_name = "#12", requires = "data")]
    this: Option<String>,
    /// Also print the values that lead to the result
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    schemas: schemas::Args,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let read = |path: &Path| {
        read_exchange(path).with_context(|| format!("cannot read {}", path.display()))
    };
    let data = Arc::new(args.data.as_deref().map(read).transpose()?.unwrap_or_default());
    if let (Some(path), Some(fault)) =
        (&args.data, data.findings().first().filter(|_| data.is_empty()))
    {
        bail!("{}: {}", path.display(), fault.message);
    }
    let this = args.this.as_deref().map(|name| instance_named(&data, name)).transpose()?;
    if args.data.is_some() || args.schemas.schema.is_some() {
        let mut schemas = Schemas::new(&args.schemas);
        let loaded = schemas.of(args.data.as_deref().unwrap_or(Path::new(".")), data.schemas())?;
        return answer(args, &loaded.db, loaded.schema(), data, this);
    }
    let text = "SCHEMA none; END_SCHEMA;".to_owned();
    let file = Change::Set { path: "none.exp".into(), text, origin: Origin::Workspace };
    let db = Database::frozen(Options::default(), vec![file]);
    let schema =
        db.files().iter().flat_map(|file| file.schemas(&db)).next().context("no schema")?;
    answer(args, &db, *schema, data, this).map_err(|error| match error.downcast_ref() {
        Some(QuestionFault::UnknownName(..)) => {
            anyhow!("{error}; --schema or --data says where to look")
        }
        Some(QuestionFault::UnknownInstance(name)) => anyhow!("#{name} needs --data FILE"),
        _ => error,
    })
}

fn instance_named(data: &Exchange, name: &str) -> anyhow::Result<Instance> {
    let number = name.trim().trim_start_matches('#').parse().ok();
    let number =
        number.with_context(|| format!("--self takes an instance such as '#12', not `{name}`"))?;
    data.named(number).with_context(|| format!("the data has no instance #{number}"))
}

fn answer(
    args: &Args,
    db: &Database,
    schema: Schema<'_>,
    data: Arc<Exchange>,
    this: Option<Instance>,
) -> anyhow::Result<ExitCode> {
    let (model, formula) =
        Question { text: &args.expression, data: &data, this }.compile(db, schema)?;
    let population = Population::new(model, data);
    let faults = population.exchange().findings().len() + population.findings().len();
    if faults > 0 {
        warn(&format!("the data has {}, which `validate` shows", counted(faults, "fault")));
    }
    let this = this.map(Value::Instance).unwrap_or_default();
    let mut evaluator = Evaluator::new(&population);
    let value = match evaluator.evaluate(&formula, this.clone()) {
        Ok(value) => value,
        Err(stop) => {
            terminal::tell(&format!("error: not evaluated: {stop}"));
            return Ok(ExitCode::FAILURE);
        }
    };
    let reasons = if args.explain { evaluator.explain(&formula, this) } else { Vec::new() };
    terminal::to_stdout(|out| {
        writeln!(out, "{}", printable(&population.show(&value)))?;
        reasons.iter().try_for_each(|it| {
            writeln!(out, "{}{}", "  ".repeat(it.depth + 1), printable(&it.text))
        })
    })?;
    Ok(ExitCode::SUCCESS)
}
