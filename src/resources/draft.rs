//! Files that appear only when they are whole.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{Error, Result};

/// A file beside the one that it will replace. It is removed if its job fails or is stopped.
pub(crate) struct Draft {
    /// As the user wrote it, for messages.
    name: PathBuf,
    /// Where a link of that name leads.
    target: PathBuf,
    path: PathBuf,
}

impl Draft {
    /// An empty one, with the permissions of the file if that exists. Its folder must exist.
    pub(crate) fn new(name: &Path) -> std::io::Result<Self> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let target = name.canonicalize().or_else(|_| std::path::absolute(name))?;
        let own_name =
            format!(".findcurves-{}-{}.part", std::process::id(), COUNT.fetch_add(1, Relaxed));
        let draft = Self { name: name.into(), path: target.with_file_name(own_name), target };
        let file = fs::File::create(&draft.path)?;
        if let Ok(old) = draft.target.metadata() {
            // A rename would replace even a file that its owner has made read-only.
            fs::OpenOptions::new().append(true).open(&draft.target)?;
            file.set_permissions(old.permissions())?;
        }
        Ok(draft)
    }

    /// With these contents, and with any folders that it needs.
    pub(crate) fn of(name: &Path, contents: &[u8]) -> Result<Self> {
        let draft = || {
            name.parent().map_or(Ok(()), fs::create_dir_all)?;
            let draft = Self::new(name)?;
            fs::write(&draft.path, contents).map(|()| draft)
        };
        draft().map_err(|error| unwritable(name, &error))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Puts it in the file's place, in one step. A full disk may show only when it is flushed.
    pub(crate) fn publish(self) -> Result<()> {
        let flushed = fs::File::open(&self.path).and_then(|file| file.sync_all());
        let renamed = flushed.and_then(|()| fs::rename(&self.path, &self.target));
        renamed.map_err(|error| unwritable(&self.name, &error))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

/// Writes a file so that a failure leaves what was there before.
#[doc(hidden)]
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<()> {
    Draft::of(path, contents)?.publish()
}

pub(crate) fn unwritable(path: &Path, cause: &dyn std::fmt::Display) -> Error {
    Error::Storage(format!("cannot write {}: {cause}", path.display()))
}
