//! What is measured, and the ratio that each figure is held to.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::ensure;

use crate::cold::Cold;
use crate::editing::{ATTRIBUTE_NAME, Editor, REMARK, RULE_BODY, Site};
use crate::table::{self, Base};
use crate::{LIBRARY, LONG_FORM};

const RESOURCE: &str = "resources/product_definition_schema/product_definition_schema.exp";
const AFTER_DOT: Site = &["function acyclic_product_category_relationship", "if relation."];
const IMPORTED_NAME: Site = &["entity product;", "of product_con"];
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
    let [peer, on_file, on_tree, on_large_file, on_large_tree] = &runs;
    let peer_time = Base::time("check-express on AP242", peer);
    peer_time.compare("Check AP242: time", on_file.milliseconds.median(), (0.5, 0.25));
    let peer_memory = Base::memory(peer_time.name, peer);
    peer_memory.compare("Check AP242: memory", on_file.megabytes.median(), (2.0, 1.0));
    peer_time.compare("Check ap210-modules: time", on_tree.milliseconds.median(), (1.0, 0.5));
    for (large, small) in [(on_large_file, on_file), (on_large_tree, on_tree)] {
        let row = |base: Base, what: &str, value: f64| {
            base.compare(&format!("{}: {what}", large.name), value, (12.0, 10.0));
        };
        row(Base::time("the original", small), "time", large.milliseconds.median());
        row(Base::memory("the original", small), "memory", large.megabytes.median());
    }
    if args.check_only {
        return Ok(());
    }

    // In a folder of its own, since the other long forms are no part of this work.
    let folder = tempfile::tempdir()?;
    let copy = folder.path().join("ap242_mim_lf.exp");
    std::fs::copy(&long_form, &copy)?;
    let open = || Editor::open(&args.binary, folder.path(), &copy);
    edits(args, &mut open()?, "AP242", Base::time("cold check of AP242", on_file), 0.5)?;
    growth(args, open()?, "AP242")?;

    let cold = Base::time("cold check of ap210-modules", on_tree);
    let open = || Editor::open(&args.binary, &library, &library.join(RESOURCE));
    edits(args, &mut open()?, "product_definition_schema", cold, 0.25)?;
    keys(args, open()?, peer_time)?;
    requests(args, open()?, cold)?;
    growth(args, open()?, "product_definition_schema")
}

fn whole_checks(args: &Args, long_form: &Path, library: &Path) -> anyhow::Result<[Cold; 5]> {
    // In another process: the system counts this one's peak memory into that of its children.
    let large = tempfile::tempdir()?;
    let mut generator = Command::new(std::env::current_exe()?);
    let status = generator.arg("generate").arg(&args.shared).arg(large.path()).status()?;
    ensure!(status.success(), "the generator failed");
    let ours = |name, input: &Path| Cold::ours(name, &args.binary, input);
    let mut runs = [
        Cold::peer("check-express on AP242", &args.peer, long_form)?,
        ours("Check AP242", long_form)?,
        ours("Check ap210-modules", library)?,
        ours("Check ten times AP242", &large.path().join("long_form.exp"))?,
        ours("Check ten times ap210-modules", &large.path().join("library"))?,
    ];
    // In turn, so that a change in the machine's speed hits all alike.
    for _ in 0..args.rounds {
        runs.iter_mut().try_for_each(Cold::sample)?;
    }
    Ok(runs)
}

fn edits(
    args: &Args,
    editor: &mut Editor,
    file: &str,
    cold: Base,
    limit_in_name: f64,
) -> anyhow::Result<()> {
    let sites = [("rule body", RULE_BODY, 0.25), ("attribute name", ATTRIBUTE_NAME, limit_in_name)];
    for (name, site, limit) in sites {
        let median = editor.time_edits(site, args.samples)?.median();
        cold.compare(
            &format!("Edit to diagnostics, {file}, {name}: median"),
            median,
            (limit, 0.05),
        );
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
