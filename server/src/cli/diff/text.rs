//! The changes, for people.

use std::io::{self, Write};

use super::{Summary, reach_of, worst};
use crate::cli::terminal::printable;

pub(super) fn write(summary: &Summary, out: &mut dyn Write) -> io::Result<()> {
    let mut line = |text: String| writeln!(out, "{}", printable(&text));
    for differences in summary.by_schema() {
        line(differences[0].schema.clone())?;
        for it in differences {
            line(format!("  {}[{}]: {}", worst(it).name(), it.kind.name(), it.message))?;
            if it.data != it.schemas {
                line(format!("    data: {}; schemas: {}", it.data.name(), it.schemas.name()))?;
            }
            reach_of(it).into_iter().try_for_each(|reach| line(format!("    {reach}")))?;
            it.reached
                .errors
                .iter()
                .try_for_each(|&index| line(format!("    new error: {}", summary.error(index))))?;
        }
        line(String::new())?;
    }
    summary
        .other_errors()
        .into_iter()
        .try_for_each(|index| line(format!("new error: {}", summary.error(index))))?;
    line(summary.closing_line())
}
