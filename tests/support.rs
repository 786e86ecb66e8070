//! What the end-to-end tests share: the corpus, scratch workspaces and the binary.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_express-lsp");

/// The root of this repository.
pub(crate) fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The folder with `corpus/` and `cases/`, named by `EXPRESS_LSP_SHARED` (a relative path starts
/// at the repository). Without that variable, the calling test is skipped and says so.
pub(crate) fn shared() -> Option<PathBuf> {
    let Some(folder) = std::env::var_os("EXPRESS_LSP_SHARED") else {
        use std::io::Write;
        let test = std::thread::current().name().unwrap_or("test").to_owned();
        // `eprintln!` would be captured, and the skip would pass unseen.
        #[expect(clippy::explicit_write, reason = "the test harness would hide `eprintln!`")]
        writeln!(std::io::stderr(), "skipped {test}: EXPRESS_LSP_SHARED is not set").unwrap();
        return None;
    };
    let folder = repository().join(folder);
    assert!(folder.join("corpus").is_dir(), "{} has no corpus folder", folder.display());
    Some(folder.canonicalize().unwrap())
}

/// A temporary folder, removed on drop.
pub(crate) struct Workspace {
    root: PathBuf,
    _folder: TempDir,
}

impl Workspace {
    /// Creates each `(relative path, text)`.
    pub(crate) fn new(files: &[(&str, &str)]) -> Workspace {
        let folder = tempfile::Builder::new().prefix("express-lsp-").tempdir().unwrap();
        let root = folder.path().to_owned();
        // The binary sees its current folder with links resolved.
        let root = if cfg!(unix) { root.canonicalize().unwrap() } else { root };
        let workspace = Workspace { root, _folder: folder };
        files.iter().for_each(|(path, text)| workspace.write(path, text));
        workspace
    }

    pub(crate) fn root(&self) -> &Path {
        &self.root
    }

    pub(crate) fn path(&self, relative: &str) -> PathBuf {
        self.root.join(relative)
    }

    pub(crate) fn write(&self, relative: &str, content: impl AsRef<[u8]>) {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub(crate) fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative)).unwrap()
    }

    /// Runs the binary in this folder.
    pub(crate) fn run(&self, args: &[&str]) -> Run {
        run_in(&self.root, args)
    }
}

/// What a finished run of the binary left behind.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        let status = output.status.code().unwrap_or_else(|| panic!("{}: {stderr}", output.status));
        Run { status, stdout: String::from_utf8(output.stdout).unwrap(), stderr }
    }

    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}

/// The binary, about to run in `folder`, unaffected by the caller's colour and log settings.
pub(crate) fn command_in(folder: &Path) -> Command {
    let mut command = Command::new(BINARY);
    command.current_dir(folder);
    for variable in ["CLICOLOR_FORCE", "NO_COLOR", "EXPRESS_LSP_LOG"] {
        command.env_remove(variable);
    }
    command
}

pub(crate) fn run_in(folder: &Path, args: &[impl AsRef<OsStr>]) -> Run {
    Run::of(command_in(folder).args(args))
}
