//! Where a command's output goes, and whether a source is there.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::{CONFIG_FILE, FileKind, manifest, paths, writing};

const EXCHANGE_FILE_START: &[u8] = b"ISO-10303-21";

pub(crate) struct Destination {
    /// The path as given, then what each symbolic link leads to.
    names: Vec<PathBuf>,
}

impl Destination {
    pub(crate) fn new(path: &Path) -> Destination {
        let path = paths::absolute(path).unwrap_or_else(|_| path.to_owned());
        let mut names: Vec<PathBuf> = Vec::new();
        for name in paths::link_chain(&path) {
            // An open descriptor is a link too, but to a file that the caller has set up.
            let is_last = descriptor(&name).is_some();
            names.push(name);
            if is_last {
                break;
            }
        }
        Destination { names }
    }

    fn path(&self) -> &Path {
        &self.names[self.names.len() - 1]
    }

    /// An open descriptor, a device or a pipe: it is written to, never replaced.
    pub(crate) fn is_stream(&self) -> bool {
        descriptor(self.path()).is_some()
            || fs::metadata(self.path()).is_ok_and(|it| !it.is_file() && !it.is_dir())
    }

    /// Whether this is that file, under whatever name.
    pub(crate) fn is(&self, file: &Path) -> bool {
        !self.is_stream() && same_file::is_same_file(self.path(), file).unwrap_or(false)
    }

    /// Whether writing would replace one of `loaded`, or what looks like a source of any project:
    /// a schema, a mapping, a manifest, a configuration or an exchange file.
    pub(crate) fn is_source<'a>(&self, loaded: impl IntoIterator<Item = &'a Path>) -> bool {
        if self.is_stream() {
            return false;
        }
        let size =
            |path: &Path| fs::metadata(path).ok().filter(|it| it.is_file()).map(|it| it.len());
        let content: Option<u64> = size(self.path()).filter(|&size| size > 0);
        let is_named_so = |name: &PathBuf| match FileKind::of(name) {
            Some(FileKind::Express) => content.is_some(),
            Some(FileKind::Mapping | FileKind::Manifest) => true,
            None => name.file_name().is_some_and(|it| it.eq_ignore_ascii_case(CONFIG_FILE)),
        };
        self.names.iter().any(is_named_so)
            || content.is_some()
                && (manifest::is_manifest(self.path())
                    || is_exchange_file(self.path())
                    || loaded.into_iter().any(|file| size(file) == content && self.is(file)))
    }

    /// Writes without asking [`Destination::is_source`].
    pub(crate) fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let written = match descriptor(self.path()) {
            Some(1) => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
            Some(2) => io::stderr().write_all(bytes),
            _ if self.is_stream() => {
                File::options().append(true).open(self.path())?.write_all(bytes)
            }
            _ => writing::replace(self.path(), bytes),
        };
        // A reader that stops early is no failure.
        written.or_else(|it| if it.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(it) })
    }
}

fn descriptor(path: &Path) -> Option<u32> {
    match path.to_str()? {
        "/dev/stdout" => Some(1),
        "/dev/stderr" => Some(2),
        text => text.strip_prefix("/dev/fd/").or(text.strip_prefix("/proc/self/fd/"))?.parse().ok(),
    }
}

fn is_exchange_file(path: &Path) -> bool {
    let mut start = Vec::new();
    // Room for a byte order mark and blank lines.
    File::open(path).and_then(|file| file.take(32).read_to_end(&mut start)).is_ok()
        && memchr::memmem::find(&start, EXCHANGE_FILE_START).is_some()
}
