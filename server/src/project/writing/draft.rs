//! A new file that takes the place of another in one step.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::{Builder, TempPath};

pub(super) struct Draft {
    file: File,
    /// Where the system allows, it has none until it is whole: then not even a kill leaves it.
    name: Option<TempPath>,
}

impl Draft {
    pub(super) fn beside(target: &Path) -> io::Result<Draft> {
        let folder = target.parent().unwrap_or(target);
        if let Some(file) = nameless::create(folder) {
            return Ok(Draft { file, name: None });
        }
        let (file, name) = Builder::new().make_in(folder, |it| File::create_new(it))?.into_parts();
        Ok(Draft { file, name: Some(name) })
    }

    /// Takes the owner and the permissions of another file.
    pub(super) fn like(self, other: &Metadata) -> io::Result<Draft> {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let own = self.file.metadata()?;
            if (own.uid(), own.gid()) != (other.uid(), other.gid()) {
                fchown(&self.file, Some(other.uid()), Some(other.gid()))?;
            }
        }
        self.file.set_permissions(other.permissions())?;
        Ok(self)
    }

    pub(super) fn replace(mut self, target: &Path, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)?;
        self.file.sync_data()?;
        let folder = target.parent().unwrap_or(target);
        let name = match self.name {
            Some(name) => name,
            None => Builder::new()
                .make_in(folder, |it| nameless::link(&self.file, it))?
                .into_temp_path(),
        };
        Ok(name.persist(target)?)
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    use super::{File, Path, io};

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        Path::new(&handle(&file)).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
