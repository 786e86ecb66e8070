//! `map --coverage`: the alternatives of the module's own entries that give nothing on any sample.

use std::collections::BTreeMap;

use express_hir::mapping::{EntryId, mapping};
use express_runtime::mapping::Mapped;

use super::objects::{Omission, write_list};
use super::setting::{Bound, Locator, Module};
use crate::cli::path::Format;
use crate::cli::terminal::{self, counted, printable};

#[derive(Default)]
pub(super) struct Coverage {
    pub(super) samples: usize,
    /// By entry and row.
    is_exercised: BTreeMap<(EntryId, usize), bool>,
    not_run: Vec<Omission>,
}

#[derive(serde::Serialize)]
struct Unexercised {
    entity: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    attribute: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assertion_to: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<&'static str>,
    file: String,
    line: usize,
}

impl Coverage {
    pub(super) fn add(&mut self, module: &Module, bound: &Bound, mapped: &Mapped) {
        for (route, source) in bound.mapping.routes.iter().filter(|it| it.1.file == module.file) {
            let known = self.is_exercised.entry((source.entry, source.row)).or_default();
            *known |= !mapped.fruitful[route].is_empty();
        }
        // It is the same for every sample.
        let locator = Locator::new(module);
        let own = bound
            .mapping
            .not_run
            .iter()
            .filter(|it| it.entry.is_some_and(|it| it.0 == module.file));
        self.not_run = own.map(|it| Omission::new(&locator, it)).collect();
        self.samples += 1;
    }

    /// Says whether anything is not exercised.
    pub(super) fn report(&self, format: Format, module: &Module) -> anyhow::Result<bool> {
        let (db, locator) = (&module.db, Locator::new(module));
        let unexercised = self.is_exercised.iter().filter(|it| !it.1).map(|(&(id, row), _)| {
            let entry = &mapping(db, module.file)[id];
            let (entity, attribute) = express_compile::mapping::heading(db, module.file, id);
            let (file, line) = locator.entry(module.file, id, row);
            Unexercised {
                entity: entity.as_str(),
                attribute: attribute.map(|it| it.as_str()),
                assertion_to: entry.assertion.map(|it| it.as_str()),
                case: entry.rows[row].case().map(|it| it.as_str()),
                file,
                line,
            }
        });
        let unexercised: Vec<Unexercised> = unexercised.collect();
        let (all, samples) = (self.is_exercised.len(), self.samples);
        let exercised: usize = all - unexercised.len();
        terminal::to_stdout(|out| {
            if format == Format::Json {
                write_list(out, "{\"unexercised\"", &unexercised)?;
                write_list(out, ",\n\"not_run\"", &self.not_run)?;
                let summary = serde_json::json!({"samples": samples, "alternatives": all, "exercised": exercised});
                return writeln!(out, ",\n\"summary\": {summary}}}");
            }
            for it in &unexercised {
                let mut line = format!("{}:{}: not exercised: {}", it.file, it.line, it.entity);
                line.extend(it.attribute.map(|it| format!(".{it}")));
                line.extend(it.assertion_to.map(|it| format!(" to {it}")));
                line.extend(it.case.map(|it| format!(", case {it}")));
                writeln!(out, "{}", printable(&line))?;
            }
            for it in &self.not_run {
                writeln!(
                    out,
                    "{}",
                    printable(&format!("not run: {}: {}", it.heading(), it.located_reason()))
                )?;
            }
            let (all, samples) = (counted(all, "alternative"), counted(samples, "sample"));
            writeln!(
                out,
                "Exercised {exercised} of {all} with {samples}; {} not run.",
                self.not_run.len()
            )
        })?;
        Ok(!unexercised.is_empty())
    }
}
