//! `express-lsp.toml`.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use anyhow::anyhow;
use express_analysis::{Code, Options, Severity};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;
use toml::Spanned;

use super::problem::lookalike_note;
use super::{ColumnUnit, LineTable, files, paths};

pub(crate) const CONFIG_FILE: &str = "express-lsp.toml";
const VERSION: i64 = 1;

/// What a setting makes of a diagnostic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Level {
    Error,
    Warning,
    Info,
    Hint,
    Off,
}

#[derive(Clone, Debug)]
pub(crate) struct Config {
    /// Absolute paths of folders, files and manifests.
    pub(crate) libraries: Vec<PathBuf>,
    pub(crate) top_schemas: Vec<String>,
    /// Levels that replace the defaults, by the name of the code.
    pub(crate) severity: BTreeMap<String, Level>,
    pub(crate) indent: usize,
    pub(crate) width: usize,
    pub(super) exclude: Gitignore,
}

impl Default for Config {
    fn default() -> Config {
        Config {
            libraries: Vec::new(),
            top_schemas: Vec::new(),
            severity: BTreeMap::new(),
            indent: 2,
            width: 80,
            exclude: Gitignore::empty(),
        }
    }
}

#[derive(Deserialize)]
struct Versioned {
    version: Option<Spanned<i64>>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Written {
    #[serde(rename = "version")]
    _version: i64,
    libraries: Vec<Spanned<PathBuf>>,
    exclude: Vec<Spanned<String>>,
    top_schemas: Vec<String>,
    severity: BTreeMap<Spanned<String>, Level>,
    format: WrittenFormat,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct WrittenFormat {
    indent: Option<Spanned<usize>>,
    width: Option<Spanned<usize>>,
}

struct Fault {
    span: Range<usize>,
    message: String,
}

impl Fault {
    fn at<T>(value: &Spanned<T>, message: String) -> Fault {
        Fault { span: value.span(), message }
    }
}

impl From<toml::de::Error> for Fault {
    fn from(error: toml::de::Error) -> Fault {
        Fault { span: error.span().unwrap_or_default(), message: error.message().to_owned() }
    }
}

impl Config {
    /// An error reads `path:line:column: what is wrong`.
    pub(super) fn read(path: &Path) -> anyhow::Result<Config> {
        let text = files::read(path)?.text.replace("\r\n", "\n").replace('\r', "\n");
        Config::parse(&text, path.parent().unwrap_or(path)).map_err(|fault| {
            let offset = (fault.span.start as u32).into();
            let at = LineTable::new(&text).position(offset, ColumnUnit::Characters);
            let message = fault.message + &lookalike_note(&text, at.line);
            anyhow!("{}:{}:{}: {message}", path.display(), at.line + 1, at.column + 1)
        })
    }

    /// None if the code is off.
    pub(crate) fn severity_of(&self, code: Code) -> Option<Severity> {
        let inherited = || self.severity.get(code.split_from()?.name());
        match self.severity.get(code.name()).or_else(inherited) {
            None => code.on_by_default().then(|| code.severity()),
            Some(Level::Error) => Some(Severity::Error),
            Some(Level::Warning) => Some(Severity::Warning),
            Some(Level::Info) => Some(Severity::Info),
            Some(Level::Hint) => Some(Severity::Hint),
            Some(Level::Off) => None,
        }
    }

    pub(crate) fn options(&self) -> Options {
        let is_enabled = |code: &Code| !code.on_by_default() && self.severity_of(*code).is_some();
        Options {
            enabled: Code::all().filter(is_enabled).map(|code| code.name().to_owned()).collect(),
            top_schemas: self.top_schemas.clone(),
        }
    }

    /// Whether an `exclude` pattern matches the file or a folder above it.
    pub(crate) fn excludes(&self, file: &Path) -> bool {
        self.excludes_path(file, false)
    }

    pub(super) fn excludes_path(&self, path: &Path, is_folder: bool) -> bool {
        path.strip_prefix(self.exclude.path()).is_ok_and(|inner| {
            self.exclude.matched_path_or_any_parents(inner, is_folder).is_ignore()
        })
    }

    fn parse(text: &str, root: &Path) -> Result<Config, Fault> {
        // First, so that a newer file is refused for its version and not for a new key.
        if let Some(version) = toml::from_str::<Versioned>(text)?.version
            && *version.get_ref() != VERSION
        {
            let message =
                format!("this express-lsp reads version {VERSION}, not {}", version.get_ref());
            return Err(Fault::at(&version, message));
        }
        let written: Written = toml::from_str(text)?;
        let defaults = Config::default();
        Ok(Config {
            libraries: written
                .libraries
                .iter()
                .map(|it| library(it, root))
                .collect::<Result<_, _>>()?,
            top_schemas: written.top_schemas,
            severity: written
                .severity
                .into_iter()
                .map(|(code, level)| Ok((adjustable_code(&code)?, level)))
                .collect::<Result<_, Fault>>()?,
            indent: within(written.format.indent, "indent", 1..=16)?.unwrap_or(defaults.indent),
            width: within(written.format.width, "width", 20..=1000)?.unwrap_or(defaults.width),
            exclude: exclusions(&written.exclude, root)?,
        })
    }
}

/// The code that a user wrote, or a message for them.
pub(crate) fn code_named(name: &str) -> Result<Code, String> {
    Code::from_name(name).ok_or_else(|| {
        let lower_case = name.to_lowercase();
        let distances =
            Code::all().map(|it| (strsim::osa_distance(&lower_case, it.name()), it.name()));
        match distances.min().filter(|(distance, _)| *distance <= name.len() / 3) {
            Some((_, close)) => format!("there is no code `{name}`; did you mean `{close}`?"),
            None => format!("there is no code `{name}`; `express-lsp explain` lists them"),
        }
    })
}

fn adjustable_code(written: &Spanned<String>) -> Result<String, Fault> {
    let code = code_named(written.get_ref()).map_err(|message| Fault::at(written, message))?;
    if code == Code::INTERNAL_ERROR {
        return Err(Fault::at(
            written,
            format!("the level of `{}` cannot be changed", code.name()),
        ));
    }
    Ok(code.name().to_owned())
}

fn library(written: &Spanned<PathBuf>, root: &Path) -> Result<PathBuf, Fault> {
    let path = paths::normalized(&root.join(written.get_ref()));
    if path.exists() {
        return Ok(path);
    }
    Err(Fault::at(written, format!("library {} does not exist", path.display())))
}

fn exclusions(patterns: &[Spanned<String>], root: &Path) -> Result<Gitignore, Fault> {
    let mut builder = GitignoreBuilder::new(root);
    for pattern in patterns {
        // In a .gitignore `./old` matches nothing, which nobody means.
        let glob = pattern.get_ref();
        let glob = glob.strip_prefix("./").map_or(glob.clone(), |rest| format!("/{rest}"));
        builder.add_line(None, &glob).map_err(|error| Fault::at(pattern, error.to_string()))?;
    }
    builder.build().map_err(|error| Fault { span: 0..0, message: error.to_string() })
}

fn within(
    value: Option<Spanned<usize>>,
    key: &str,
    range: RangeInclusive<usize>,
) -> Result<Option<usize>, Fault> {
    match value {
        Some(value) if !range.contains(value.get_ref()) => {
            let message = format!("`{key}` must be from {} to {}", range.start(), range.end());
            Err(Fault::at(&value, message))
        }
        value => Ok(value.map(Spanned::into_inner)),
    }
}
