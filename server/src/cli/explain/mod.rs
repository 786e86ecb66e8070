//! `express-lsp explain`, and the manual's page of diagnostics.

mod changes;

use std::process::ExitCode;

use express_analysis::Code;
use express_diff::ChangeKind;

use super::terminal;
use crate::project::code_named;

const WIDTH: usize = 100;
const NEXT_FILE: &str = "-- file: ";

#[derive(clap::Args)]
pub(super) struct Args {
    /// A diagnostic code, such as unresolved-name, or a kind of change [default: list all codes]
    code: Option<String>,
    /// Write Markdown; without a code, the manual's page of all diagnostics
    #[arg(long)]
    markdown: bool,
    /// Without a code, list the kinds of change that `diff` reports
    #[arg(long)]
    changes: bool,
}

pub(super) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let kind = ChangeKind::ALL.iter().find(|it| args.code.as_deref() == Some(it.name()));
    if kind.is_some() || args.changes && args.code.is_none() {
        let text = changes::explained(kind.copied(), args.markdown);
        terminal::to_stdout(|out| out.write_all(text.as_bytes()))?;
        return Ok(ExitCode::SUCCESS);
    }
    let code = args.code.as_deref().map(code_named).transpose().map_err(anyhow::Error::msg)?;
    let text = match (code, args.markdown) {
        (Some(code), false) => plain(code),
        (Some(code), true) => section(code),
        (None, false) => list(),
        (None, true) => page(),
    };
    terminal::to_stdout(|out| out.write_all(text.as_bytes()))?;
    Ok(ExitCode::SUCCESS)
}

fn plain(code: Code) -> String {
    let mut text = format!("{} ({})\n\n{}", code.name(), default_level(code), prose(code));
    for (file, source) in example_files(code) {
        text += &file.map_or("\nExample:\n\n".to_owned(), |file| format!("\nExample, {file}:\n\n"));
        source.lines().for_each(|line| text += &format!("    {line}\n"));
    }
    text
}

/// The explanation and the example, without a heading.
pub(super) fn markdown(code: Code) -> String {
    let mut text = prose(code);
    for (file, source) in example_files(code) {
        let extension = file.and_then(|file| file.rsplit('.').next());
        let language = match extension {
            Some(language @ ("xml" | "yaml")) => language,
            Some("stp") => "step21",
            _ => "express",
        };
        text += &file.map(|file| format!("\n`{file}`:\n")).unwrap_or_default();
        text += &format!("\n```{language}\n{}\n```\n", source.trim_end());
    }
    text
}

fn section(code: Code) -> String {
    format!("## {}\n\nDefault: {}.\n\n{}", code.name(), default_level(code), markdown(code))
}

fn list() -> String {
    let width = Code::all().map(|code| code.name().len()).max().unwrap_or_default();
    let line = |code: Code| {
        format!("{:width$}  {:7}  {}\n", code.name(), default_level(code), code.summary())
    };
    Code::all().map(line).collect()
}

fn page() -> String {
    let mut text = "\
<!-- Generated: cargo run -p express-lsp -- explain --markdown > docs/diagnostics.md -->

# Diagnostics

An **error** breaks ISO 10303-11, or makes a mapping impossible to follow. A **warning** is almost
surely a mistake, but legal or still readable. House style is **info** or **hint**, or **off** until
asked for. `[severity]` in [express-lsp.toml](configuration.md) changes the level of a code, and
`express-lsp explain CODE` prints its section of this page.

| Code | Default | Meaning |
| --- | --- | --- |
"
    .to_owned();
    for code in Code::all() {
        let (name, summary) = (code.name(), code.summary().replace('|', "\\|"));
        text += &format!("| [{name}](#{name}) | {} | {summary} |\n", default_level(code));
    }
    Code::all().fold(text, |text, code| text + "\n" + &section(code))
}

fn default_level(code: Code) -> &'static str {
    if code.on_by_default() { code.severity().name() } else { "off" }
}

fn prose(code: Code) -> String {
    let paragraphs = std::iter::once(code.summary()).chain(code.explanation().split("\n\n"));
    paragraphs.map(wrapped).collect::<Vec<String>>().join("\n")
}

fn wrapped(paragraph: &str) -> String {
    let mut text = String::new();
    let mut column = 0;
    for word in paragraph.split_whitespace() {
        let length = word.chars().count();
        // At the start of a line, Markdown would take other words for a list or a quotation.
        let may_begin_line = word.starts_with(|c: char| c.is_alphabetic() || c == '`');
        if column > 0 {
            let is_full = column + 1 + length > WIDTH && may_begin_line;
            text.push(if is_full { '\n' } else { ' ' });
            column = if is_full { 0 } else { column + 1 };
        }
        text += word;
        column += length;
    }
    text + "\n"
}

/// Each file's text, with its path if the example has several.
fn example_files(code: Code) -> impl Iterator<Item = (Option<&'static str>, &'static str)> {
    let mut parts = code.example().split(NEXT_FILE);
    let unnamed = parts.next().filter(|text| !text.trim().is_empty()).map(|text| (None, text));
    let named = parts.filter_map(|part| part.split_once('\n'));
    unnamed.into_iter().chain(named.map(|(path, text)| (Some(path.trim()), text)))
}
