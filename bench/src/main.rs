//! Measures a release build of express-lsp from outside, as users meet it. Needs Linux.

mod awkward;
mod client;
mod cold;
mod comparison;
mod document;
mod editing;
mod exchange_files;
mod generate;
mod mapping;
mod measure;
mod samples;
mod table;
mod validation;

use std::path::PathBuf;

use clap::Parser;

/// Inside the shared folder.
const LONG_FORM: &str = "corpus/long-forms/ap242_mim_lf.exp";
const LIBRARY: &str = "corpus/ap210-modules";

/// What is measured, and on what.
#[derive(clap::Args)]
struct Subject {
    /// A release build of express-lsp
    binary: PathBuf,
    /// The folder that holds exchange/ and corpus/
    shared: PathBuf,
    /// Runs of each command
    #[arg(long, default_value_t = 11)]
    rounds: usize,
}

#[derive(Parser)]
enum Command {
    /// Measure everything and print Markdown tables
    Run(measure::Args),
    /// Write `library/` and `long_form.exp`, many times the size of ap210-modules and AP242
    Generate {
        /// The folder that holds corpus/
        shared: PathBuf,
        /// Where to write
        output: PathBuf,
        /// How many times larger
        #[arg(long, default_value_t = 10)]
        times: usize,
    },
    /// Measure `map` and the path search, and print Markdown tables
    Map(Subject),
    /// Measure `validate` and print Markdown tables
    Validate(validation::Args),
    /// Measure `diff` and print Markdown tables
    Diff(Subject),
    /// Measure `doc` and print Markdown tables
    Doc(Subject),
    /// Write an exchange file that holds the model of another many times
    GenerateData {
        source: PathBuf,
        output: PathBuf,
        /// How many copies
        #[arg(long, default_value_t = 10)]
        times: u64,
    },
}

fn main() -> anyhow::Result<()> {
    match Command::parse() {
        Command::Run(args) => measure::run(&args),
        Command::Map(args) => mapping::run(&args),
        Command::Validate(args) => validation::run(&args),
        Command::Diff(args) => comparison::run(&args),
        Command::Doc(args) => document::run(&args),
        Command::GenerateData { source, output, times } => {
            exchange_files::multiply(&source, &output, times)
        }
        Command::Generate { shared, output, times } => {
            generate::library(&shared.join(LIBRARY), &output.join("library"), times)?;
            generate::long_form(&shared.join(LONG_FORM), &output.join("long_form.exp"), times)
        }
    }
}
