//! What is measured, and the ratio that each figure is held to.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::ensure;

use crate::awkward::{SHAPES, Shape, Work};
use crate::cold::Cold;
use crate::editing::{ATTRIBUTE_NAME, Editor, REMARK, RULE_BODY, Site};
use crate::samples::Samples;
use crate::table::{self, Base};
use crate::{LIBRARY, LONG_FORM};

const OTHER_LONG_FORM: &str = "exchange/schemas/ap209_mim_lf.exp";
const RESOURCE: &str = "resources/product_definition_schema/product_definition_schema.exp";
const AFTER_DOT: Site = &["function acyclic_product_category_relationship", "if relation."];
const IMPORTED_NAME: Site = &["entity product;", "of product_con"];
const ENTITY_NAME: Site = &["entity product_category_relationship"];
const FEW_ROUNDS: usize = 3;
const FEW_EDITS: usize = 100;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A release build of express-lsp
    binary: PathBuf,
    /// The folder that holds corpus/
    shared: PathBuf,
    /// An optimised build of STEPcode's check-express
    peer: PathBuf,
    /// Runs of each whole check
    #[arg(long, default_value_t = 21)]
    rounds: usize,
    /// Edits or requests behind each server latency
    #[arg(long, default_value_t = 100)]
    samples: usize,
    /// Edits before the server's memory is compared with that after 100
    #[arg(long, default_value_t = 5000)]
    edits: usize,
    /// Leave out the language server
    #[arg(long)]
    check_only: bool,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let (long_form, library) = (args.shared.join(LONG_FORM), args.shared.join(LIBRARY));
    let runs = whole_checks(args, &long_form, &library)?;
    table::print_runs(&runs);
    table::print_comparison_heading();
    let [peer, on_file, on_one_core, on_tree, on_large_file, on_large_tree, others @ ..] = &runs;
    let [other_peer, on_other_file, other_on_one_core] = others;
    let peer_time = Base::time(peer.name, peer);
    for (peer, all_cores, one_core) in
        [(peer, on_file, on_one_core), (other_peer, on_other_file, other_on_one_core)]
    {
        let (time, memory) = (Base::time(peer.name, peer), Base::memory(peer.name, peer));
        time.compare(
            &format!("{}: time", all_cores.name),
            all_cores.milliseconds.median(),
            (0.28, 0.2),
        );
        memory.compare(
            &format!("{}: memory", all_cores.name),
            all_cores.megabytes.median(),
            (1.0, 1.0),
        );
        time.compare(
            &format!("{}: time", one_core.name),
            one_core.milliseconds.median(),
            (0.45, 0.33),
        );
    }
    peer_time.compare("Check ap210-modules: time", on_tree.milliseconds.median(), (0.6, 0.4));
    for (large, small) in [(on_large_file, on_file), (on_large_tree, on_tree)] {
        let row = |base: Base, what: &str, value: f64| {
            base.compare(&format!("{}: {what}", large.name), value, (12.0, 10.0));
        };
        row(Base::time("the original", small), "time", large.milliseconds.median());
        row(Base::memory("the original", small), "memory", large.megabytes.median());
    }
    awkward_shapes(args)?;
    if args.check_only {
        return Ok(());
    }

    // In a folder of its own, since the other long forms are no part of this work.
    let folder = tempfile::tempdir()?;
    let copy = folder.path().join("ap242_mim_lf.exp");
    std::fs::copy(&long_form, &copy)?;
    let open = || Editor::open(&args.binary, folder.path(), &copy);
    edits(args, &mut open()?, "AP242", peer_time, (0.03, 0.015))?;
    growth(args, open()?, "AP242")?;

    let cold = Base::time("cold check of ap210-modules", on_tree);
    let open = || Editor::open(&args.binary, &library, &library.join(RESOURCE));
    edits(args, &mut open()?, "product_definition_schema", cold, (0.25, 0.05))?;
    keys(args, open()?, peer_time)?;
    requests(args, open()?, cold)?;
    growth(args, open()?, "product_definition_schema")
}

fn whole_checks(args: &Args, long_form: &Path, library: &Path) -> anyhow::Result<[Cold; 9]> {
    // In another process: the system counts this one's peak memory into that of its children.
    let large = tempfile::tempdir()?;
    let mut generator = Command::new(std::env::current_exe()?);
    let status = generator.arg("generate").arg(&args.shared).arg(large.path()).status()?;
    ensure!(status.success(), "the generator failed");
    let ours = |name, input: &Path| Cold::ours(name, &args.binary, input);
    let other = &args.shared.join(OTHER_LONG_FORM);
    let mut runs = [
        Cold::peer("check-express on AP242", &args.peer, long_form)?,
        ours("Check AP242", long_form)?,
        ours("Check AP242 on one core", long_form)?.on_one_core(),
        ours("Check ap210-modules", library)?,
        ours("Check ten times AP242", &large.path().join("long_form.exp"))?,
        ours("Check ten times ap210-modules", &large.path().join("library"))?,
        Cold::peer("check-express on AP209", &args.peer, other)?,
        ours("Check AP209", other)?,
        ours("Check AP209 on one core", other)?.on_one_core(),
    ];
    // In turn, so that a change in the machine's speed hits all alike.
    for _ in 0..args.rounds {
        runs.iter_mut().try_for_each(Cold::sample)?;
    }
    Ok(runs)
}

fn awkward_shapes(args: &Args) -> anyhow::Result<()> {
    for shape in &SHAPES {
        let verb = match shape.work {
            Work::Check => "Check",
            Work::LongForm => "Long form of",
            Work::Rename(_) if args.check_only => continue,
            Work::Rename(_) => "Rename with",
        };
        let [small, large] = [shape.size / 10, shape.size].map(|size| time_of(args, shape, size));
        let work = format!("{verb} {} {}: time", shape.size, shape.name);
        Base { name: "a tenth as many", value: small?, unit: "ms" }.compare(
            &work,
            large?,
            (12.0, 10.0),
        );
    }
    Ok(())
}

fn time_of(args: &Args, shape: &Shape, size: usize) -> anyhow::Result<f64> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("shape.exp");
    std::fs::write(&path, (shape.text)(size))?;
    let mut run = match shape.work {
        Work::Check => Cold::ours(shape.name, &args.binary, &path)?,
        Work::LongForm => {
            let mut command = Command::new(&args.binary);
            command.args(["longform", "top"]).current_dir(folder.path());
            let written = command.output()?;
            ensure!(written.status.success() && written.stdout.len() > size, "no long form");
            Cold::new(shape.name, command, String::new())
        }
        Work::Rename(site) => {
            let mut samples = Samples::default();
            for _ in 0..FEW_ROUNDS {
                Editor::open(&args.binary, folder.path(), &path)?.time_rename(
                    site,
                    size,
                    &mut samples,
                )?;
            }
            return Ok(samples.median());
        }
    };
    (0..FEW_ROUNDS).try_for_each(|_| run.sample())?;
    Ok(run.milliseconds.median())
}

fn edits(
    args: &Args,
    editor: &mut Editor,
    file: &str,
    base: Base,
    limits: (f64, f64),
) -> anyhow::Result<()> {
    for (name, site) in
        [("rule body", RULE_BODY), ("attribute name", ATTRIBUTE_NAME), ("entity name", ENTITY_NAME)]
    {
        let median = editor.time_edits(site, args.samples)?.median();
        base.compare(&format!("Edit to diagnostics, {file}, {name}: median"), median, limits);
    }
    Ok(())
}

fn keys(args: &Args, mut editor: Editor, peer: Base) -> anyhow::Result<()> {
    for (name, site) in [("rule body", RULE_BODY), ("remark", REMARK)] {
        let time = editor.processor_time_per_key(site, args.samples)?;
        peer.compare(
            &format!("Processor time for each key, ap210-modules, {name}"),
            time,
            (0.03, 0.01),
        );
    }
    Ok(())
}

fn requests(args: &Args, mut editor: Editor, cold: Base) -> anyhow::Result<()> {
    let recheck = Duration::from_secs_f64(cold.value / 1000.0);
    let methods =
        [("completion", AFTER_DOT), ("hover", IMPORTED_NAME), ("definition", IMPORTED_NAME)];
    for (state, recheck) in [("at rest", None), ("during a recheck", Some(recheck))] {
        for (method, site) in methods {
            let slow = editor.time_requests(method, site, args.samples, recheck)?.percentile(95);
            cold.compare(&format!("Request {method} {state}: 95th percentile"), slow, (0.1, 0.02));
        }
    }
    Ok(())
}

fn growth(args: &Args, mut editor: Editor, file: &str) -> anyhow::Result<()> {
    let early = Base { name: "after 100", value: editor.megabytes_after(FEW_EDITS)?, unit: "MB" };
    let late = editor.megabytes_after(args.edits.saturating_sub(FEW_EDITS))?;
    early.compare(&format!("Server memory after {} edits, {file}", args.edits), late, (1.3, 1.0));
    Ok(())
}
