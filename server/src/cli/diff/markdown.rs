//! The changes, for a pull request.

use std::io::{self, Write};

use express_diff::Compatibility;

use super::{Summary, reach_of};
use crate::cli::terminal::printable;

pub(super) fn write(summary: &Summary, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "## Schema changes\n\n{}", summary.closing_line())?;
    for differences in summary.by_schema() {
        writeln!(out, "\n### {}\n", escaped(&differences[0].schema))?;
        writeln!(out, "| Change | Data | Schemas |\n| --- | --- | --- |")?;
        for it in differences {
            let errors = it
                .reached
                .errors
                .iter()
                .map(|&index| format!("new error: {}", summary.error(index)));
            let lines = [it.message.clone()].into_iter().chain(reach_of(it)).chain(errors);
            let cell: Vec<String> = lines.map(|line| escaped(&line)).collect();
            writeln!(
                out,
                "| {} | {} | {} |",
                cell.join("<br>"),
                verdict(it.data),
                verdict(it.schemas)
            )?;
        }
    }
    let others = summary.other_errors();
    if !others.is_empty() {
        writeln!(out, "\n### Other new errors\n")?;
    }
    others.into_iter().try_for_each(|index| writeln!(out, "- {}", escaped(&summary.error(index))))
}

fn verdict(verdict: Compatibility) -> &'static str {
    if verdict == Compatibility::Breaking { "**breaking**" } else { verdict.name() }
}

/// What a message has in backquotes becomes code, and nothing in it or around it is markup.
fn escaped(text: &str) -> String {
    let text = printable(text);
    let is_balanced = text.matches('`').count().is_multiple_of(2);
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 && is_balanced && !part.is_empty() && !part.contains(['\\', '|']) {
            return format!("`{part}`");
        }
        let is_markup = |c: char| "\\|*_[]<>&~#@$!".contains(c);
        part.chars().map(|c| if is_markup(c) { format!("\\{c}") } else { c.to_string() }).collect()
    };
    text.split('`').enumerate().map(part).collect()
}
