//! `express-lsp map`: runs a module's mapping on an exchange file.

mod coverage;
mod explain;
mod objects;
mod setting;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{bail, ensure};
use express_runtime::mapping::Mapper;

use self::coverage::Coverage;
use self::setting::{Bound, Module};
use super::data::schemas;
use super::path::Format;
use super::terminal;

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 it ran, 1 warnings under --deny-warnings, 2 the command \
                        could not do its job.")]
pub(super) struct Args {
    /// The name of a module, its folder, or its mapping file
    #[arg(value_name = "MODULE")]
    module: PathBuf,
    /// The exchange file. --coverage takes several, or folders [default then: the project's]
    #[arg(value_name = "FILE", required_unless_present = "coverage")]
    files: Vec<PathBuf>,
    /// Show what each step leaves of one instance
    #[arg(long, value_name = "#12", conflicts_with = "coverage")]
    explain: Option<String>,
    /// The ARM entity, or Entity.attribute, to explain it as [default: each that it may be]
    #[arg(long = "as", value_name = "ENTITY", requires = "explain")]
    entity: Option<String>,
    /// List the entries that no sample exercises
    #[arg(long)]
    coverage: bool,
    /// Exit with status 1 if a value is missing or doubled, or an entry is not exercised
    #[arg(long)]
    deny_warnings: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    schemas: schemas::Args,
}

pub(super) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    ensure!(args.coverage || args.files.len() == 1, "give one exchange file, or --coverage");
    let module: Module = Module::load(args)?;
    let has_warned: bool = match args.coverage {
        true => cover(args, &module)?,
        false => {
            let bound: Bound = module.bind(args, &args.files[0])?;
            let mut mapper = Mapper::new(&bound.mapping.plan, &bound.population);
            let has_warned = match &args.explain {
                Some(name) => {
                    explain::run(args, &module, &bound, &mut mapper, name).map(|()| false)?
                }
                None => objects::report(args, &module, &bound, &mapper.map())?,
            };
            // The system takes the memory back faster than a drop would.
            std::mem::forget(mapper);
            std::mem::forget(bound);
            has_warned
        }
    };
    std::mem::forget(module);
    Ok(if has_warned && args.deny_warnings { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn cover(args: &Args, module: &Module) -> anyhow::Result<bool> {
    let mut coverage = Coverage::default();
    for (path, is_named) in module.samples(args) {
        match module.bind(args, &path) {
            Ok(bound) => {
                let mapped = Mapper::new(&bound.mapping.plan, &bound.population).map();
                coverage.add(module, &bound, &mapped);
            }
            Err(error) if is_named => return Err(error),
            Err(error) => terminal::tell(&format!("warning: {error:#}")),
        }
    }
    if coverage.samples == 0 {
        bail!("there is no exchange file to run; name one");
    }
    coverage.report(args.format, module)
}
