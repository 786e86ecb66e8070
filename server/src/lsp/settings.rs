//! The editor's settings, which add to `express-lsp.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use express_analysis::Code;
use serde::Deserialize;
use serde_json::Value;

use crate::project::{Level, Project, code_named};

pub(super) const SECTION: &str = "express-lsp";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Settings {
    libraries: Vec<PathBuf>,
    severity: BTreeMap<String, Level>,
    /// What could not be understood. The rest still holds.
    faults: Vec<String>,
}

impl Settings {
    /// Reads the section, or an object that holds it. `None` if `value` is neither.
    pub(super) fn read(value: &Value) -> Option<Settings> {
        let is_section = ["libraries", "severity"].iter().any(|&key| value.get(key).is_some());
        let section = value.get(SECTION).or(is_section.then_some(value))?;
        let mut settings = Settings::default();
        settings.libraries = settings.field(section, "libraries", "a list of paths");
        let severity: BTreeMap<String, Value> = settings.field(section, "severity", "a table");
        for (code, level) in severity {
            match (code_named(&code), Level::deserialize(&level)) {
                (Ok(known), _) if known == Code::INTERNAL_ERROR => {
                    settings.fault("severity", &format!("the level of `{code}` cannot be changed"));
                }
                (Ok(_), Ok(level)) => drop(settings.severity.insert(code, level)),
                (Err(unknown), _) => settings.fault("severity", &unknown),
                (_, Err(error)) => settings.fault("severity", &format!("`{code}`: {error}")),
            }
        }
        Some(settings)
    }

    fn field<T>(&mut self, section: &Value, key: &str, expected: &str) -> T
    where
        T: Default + for<'a> Deserialize<'a>,
    {
        let value = &section[key];
        // Lua has one kind of empty table.
        let is_empty = value.is_null() || value.as_array().is_some_and(Vec::is_empty);
        T::deserialize(value).unwrap_or_else(|_| {
            if !is_empty {
                self.fault(key, &format!("expected {expected}"));
            }
            T::default()
        })
    }

    fn fault(&mut self, key: &str, what: &str) {
        self.faults.push(format!("setting {SECTION}.{key}: {what}"));
    }

    /// A relative library is sought in each of `folders`. Returns what is wrong with the settings.
    pub(super) fn apply(&self, project: &mut Project, folders: &[&Path]) -> Vec<String> {
        let mut faults = self.faults.clone();
        project.config.severity.extend(self.severity.clone());
        for library in &self.libraries {
            let library = library.strip_prefix("${workspaceFolder}").unwrap_or(library);
            let in_home = library.strip_prefix("~").ok().zip(std::env::home_dir());
            let path = in_home.map_or(library.to_owned(), |(rest, home)| home.join(rest));
            let mut places = folders.iter().map(|folder| folder.join(&path));
            if !places.any(|place| project.add_library(&place).is_ok()) {
                let library = library.display();
                faults.push(format!("setting {SECTION}.libraries: {library} does not exist"));
            }
        }
        faults
    }
}
