//! Whole runs of `validate`, and the ratio that each is held to.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::ensure;

use crate::cold::Cold;
use crate::table::{self, Base};

const IFC2X3: &str = "exchange/schemas/IFC2X3_TC1.exp";
const AP214: &str = "corpus/long-forms/ap214_aim_lf.exp";
const DUPLEX: &str = "exchange/ifc-models/duplex.ifc";
const EXAMPLE: &str = "exchange/ifc-models/example.ifc";
const AS1: &str = "exchange/ap214/as1-oc-214.stp";
const LARGE_SIZE: u64 = 200_000_000;

/// The largest file of each protocol: the two names of its runs, the file and its schema.
const STEP_FILES: [[&str; 4]; 5] = [
    ["Validate as1-oc-214.stp", "Check AP214", AS1, AP214],
    [
        "Validate 827-7362-070.stp",
        "Check AP203",
        "exchange/ap203/827-7362-070.stp",
        "corpus/long-forms/ap203_aim_lf.exp",
    ],
    [
        "Validate ATS7-out.stp",
        "Check AP209",
        "exchange/ap209/ATS7-out.stp",
        "exchange/schemas/ap209_mim_lf.exp",
    ],
    [
        "Validate FlasherThruHole.stp",
        "Check AP210",
        "exchange/ap210/FlasherThruHole.stp",
        "corpus/long-forms/ap210_mim_lf.exp",
    ],
    [
        "Validate DO-214_AB_with_gdt.stp",
        "Check AP210 edition 3",
        "exchange/ap210-edm/DO-214_AB_with_gdt.stp",
        "exchange/schemas/ap210e3_mim_lf.exp",
    ],
];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A release build of express-lsp
    binary: PathBuf,
    /// The folder that holds exchange/ and corpus/
    shared: PathBuf,
    /// A Python that has ifcopenshell and pytest; without it the peer is left out
    python: Option<PathBuf>,
    /// Runs of each command
    #[arg(long, default_value_t = 11)]
    rounds: usize,
    /// Runs of the peer, and of the 200 MB files
    #[arg(long, default_value_t = 1)]
    slow_rounds: usize,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let folder = tempfile::tempdir()?;
    let shared = |path: &str| args.shared.join(path);
    let validate = |name, file: &Path, schema: &str| {
        let schema = shared(schema);
        let arguments = ["validate".as_ref(), file.as_ref(), "--schema".as_ref(), schema.as_ref()];
        Cold::counting(
            name,
            &args.binary,
            &arguments,
            ["instances", "errors", "warnings", "not_evaluated"],
        )
    };
    let larger = |source: &str, times: u64| generate(&shared(source), folder.path(), times);

    let mut quick = vec![
        validate("Validate duplex.ifc", &shared(DUPLEX), IFC2X3)?,
        validate("Validate example.ifc", &shared(EXAMPLE), IFC2X3)?,
        validate("Validate ten times duplex.ifc", &larger(DUPLEX, 10)?, IFC2X3)?,
        validate("Validate ten times as1-oc-214.stp", &larger(AS1, 10)?, AP214)?,
    ];
    for [validation, check, file, schema] in STEP_FILES {
        quick.push(validate(validation, &shared(file), schema)?);
        quick.push(Cold::ours(check, &args.binary, &shared(schema))?);
    }
    let (mut slow, mut sizes) = (Vec::new(), Vec::new());
    for (name, source, schema) in
        [("Validate 200 MB of IFC", DUPLEX, IFC2X3), ("Validate 200 MB of AP214", AS1, AP214)]
    {
        let file = larger(source, LARGE_SIZE.div_ceil(shared(source).metadata()?.len()))?;
        sizes.push(file.metadata()?.len() as f64 / 1e6);
        slow.push(validate(name, &file, schema)?);
    }
    for (name, file) in
        [("IfcOpenShell on duplex.ifc", DUPLEX), ("IfcOpenShell on example.ifc", EXAMPLE)]
    {
        slow.extend(args.python.as_ref().map(|python| {
            let mut command = Command::new(python);
            command.args(["-m", "ifcopenshell.validate", "--rules"]).arg(shared(file));
            Cold::new(name, command, String::new())
        }));
    }
    // In turn, so that a change in the machine's speed hits all alike.
    for round in 0..args.rounds.max(args.slow_rounds) {
        quick.iter_mut().filter(|_| round < args.rounds).try_for_each(Cold::sample)?;
        slow.iter_mut().filter(|_| round < args.slow_rounds).try_for_each(Cold::sample)?;
    }
    let count = quick.len();
    quick.append(&mut slow);
    table::print_runs(&quick);
    let (quick, slow) = quick.split_at(count);
    compare(quick, slow, &sizes);
    Ok(())
}

fn compare(quick: &[Cold], slow: &[Cold], sizes: &[f64]) {
    table::print_comparison_heading();
    let time = |base: Base, run: &Cold, limits| {
        base.compare(&format!("{}: time", run.name), run.milliseconds.median(), limits);
    };
    let memory = |base: Base, run: &Cold, limits| {
        base.compare(&format!("{}: memory", run.name), run.megabytes.median(), limits);
    };
    let (large, peers) = slow.split_at(sizes.len());
    for (ours, peer) in quick.iter().zip(peers) {
        time(Base::time(peer.name, peer), ours, (0.01, 0.0025));
    }
    for pair in quick[4..].chunks(2) {
        time(Base::time(pair[1].name, &pair[1]), &pair[0], (5.0, 1.5));
    }
    for (larger, original) in [(&quick[2], &quick[0]), (&quick[3], &quick[4])] {
        time(Base::time("the original", original), larger, (12.0, 10.0));
        memory(Base::memory("the original", original), larger, (12.0, 10.0));
    }
    for (run, &value) in large.iter().zip(sizes) {
        memory(Base { name: "the file", value, unit: "MB" }, run, (4.0, 2.0));
    }
}

/// In another process: the system counts this one's peak memory into that of its children.
pub(crate) fn generate(source: &Path, folder: &Path, times: u64) -> anyhow::Result<PathBuf> {
    let output =
        folder.join(format!("{times}-{}", source.file_name().unwrap_or_default().display()));
    let mut generator = Command::new(std::env::current_exe()?);
    generator.arg("generate-data").arg(source).arg(&output).args(["--times", &times.to_string()]);
    ensure!(generator.status()?.success(), "the generator failed");
    Ok(output)
}
