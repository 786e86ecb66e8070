//! Workflow commands, which GitHub Actions turns into annotations.

use std::io::{self, Write};

use express_analysis::Severity;

use crate::cli::report::{Report, Site};
use crate::cli::terminal::printable;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for finding in &report.findings {
        let Site { file, start, end, .. } = &finding.site;
        let command = match finding.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info | Severity::Hint => "notice",
        };
        write!(out, "::{command} file={},line={}", property(file), start.line)?;
        // GitHub rejects columns on an annotation of several lines.
        if start.line == end.line {
            write!(out, ",col={},endColumn={}", start.column, end.column)?;
        }
        let mut message = finding.message_with_reasons();
        for (site, note) in &finding.related {
            message += &format!("\n{}:{}: {note}", site.file, site.start.line);
        }
        writeln!(out, ",endLine={},title={}::{}", end.line, finding.code.name(), data(&message))?;
    }
    Ok(())
}

fn data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
