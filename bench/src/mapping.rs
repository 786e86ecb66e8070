//! Whole runs of `map`, and answers of the path search, on the AP210 draft.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, ensure};
use serde_json::json;

use crate::Subject;
use crate::client::{Client, uri};
use crate::cold::Cold;
use crate::samples::Samples;
use crate::table::{self, Base};
use crate::validation::generate;

const MODULE: &str = "corpus/ap210-mapping";
const DATA: &str = "exchange/ap210-draft/flasherthruhole.stp";
/// One path in so many is emptied and asked for.
const EVERY: usize = 12;

pub(crate) fn run(args: &Subject) -> anyhow::Result<()> {
    let (folder, root) = (tempfile::tempdir()?, args.shared.join(MODULE).canonicalize()?);
    let map = |name, file: &Path| -> anyhow::Result<Cold> {
        let mut command = Command::new(&args.binary);
        command.args(["map", "ap210", "--root"]).arg(&root).arg(file);
        let output = command.output()?;
        ensure!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
        let outcome = String::from_utf8_lossy(&output.stdout).lines().last().map(str::to_owned);
        Ok(Cold::new(name, command, outcome.unwrap_or_default()))
    };
    let data = args.shared.join(DATA);
    let mut runs = [
        Cold::ours("Check ap210-mapping", &args.binary, &root)?,
        map("Map flasherthruhole.stp", &data)?,
        map("Map ten times flasherthruhole.stp", &generate(&data, folder.path(), 10)?)?,
    ];
    for _ in 0..args.rounds {
        runs.iter_mut().try_for_each(Cold::sample)?;
    }
    let answers = answers(&args.binary, &root)?;
    table::print_runs(&runs);
    table::print_comparison_heading();
    let [check, once, tenfold] = &runs;
    let base = Base::time(check.name, check);
    base.compare("Map flasherthruhole.stp: time", once.milliseconds.median(), (2.0, 1.0));
    Base::time("the original", once).compare(
        "Map ten times that: time",
        tenfold.milliseconds.median(),
        (12.0, 10.0),
    );
    base.compare("Whole paths for an empty one: median", answers.median(), (0.2, 0.1));
    Ok(())
}

/// The time of a code action in an empty path, once the module is loaded and checked.
fn answers(binary: &Path, root: &Path) -> anyhow::Result<Samples> {
    let path = root.join("modules/ap210/module.xml");
    let (mut text, mut places) = (String::new(), Vec::new());
    for (at, entry) in
        String::from_utf8_lossy(&std::fs::read(&path)?).split_inclusive("</aa>").enumerate()
    {
        let written = entry.rfind("<refpath>").zip(entry.rfind("</refpath>"));
        match written.filter(|_| at % EVERY == 0 && entry.contains("assertion_to")) {
            Some((start, end)) => {
                text += &format!("{}<refpath>\n", &entry[..start]);
                places.push(json!({"line": text.matches('\n').count(), "character": 0}));
                text += &entry[end..];
            }
            None => text += entry,
        }
    }
    let (mut client, uri) = (Client::start(binary, root)?, uri(&path)?);
    let document = json!({"uri": uri, "languageId": "xml", "version": 1, "text": text});
    client.notify("textDocument/didOpen", json!({"textDocument": document}))?;
    client.settle()?;
    let (mut times, mut answered) = (Samples::default(), 0);
    for at in &places {
        let range = json!({"start": at, "end": at});
        let params =
            json!({"textDocument": {"uri": uri}, "range": range, "context": {"diagnostics": []}});
        let start = Instant::now();
        let actions = client.request("textDocument/codeAction", params)?;
        if actions
            .as_array()
            .context("no actions")?
            .iter()
            .any(|it| it["title"].to_string().contains("Finish"))
        {
            times.push_milliseconds_since(start);
            answered += 1;
        }
    }
    ensure!(answered * 2 > places.len(), "only {answered} of {} got a path", places.len());
    Ok(times)
}
