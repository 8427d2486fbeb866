//! Making sure that what was written survives a loss of power, and telling which file is the output.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::delivery::STANDARD_OUTPUT;

/// Some file systems cannot sync, and a folder may be writable but not readable. Neither is a reason to stop.
fn where_possible(synced: io::Result<()>) -> io::Result<()> {
    synced.or_else(|error| match error.kind() {
        ErrorKind::Unsupported | ErrorKind::InvalidInput | ErrorKind::PermissionDenied => Ok(()),
        _ => Err(error),
    })
}

/// Syncs the folder that holds `path`, and with it the names that were made, changed or removed there.
pub fn sync_folder_of(path: &Path) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    where_possible(File::open(folder).and_then(|folder| folder.sync_all()))
}

/// Standard output, if it is a file rather than a pipe or a terminal.
fn output_file() -> Option<File> {
    #[cfg(not(windows))]
    let output = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let output = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    output.ok().map(File::from).filter(|file| file.metadata().is_ok_and(|metadata| metadata.is_file()))
}

/// Syncs standard output if it is a file, and its folder where the system tells which that is.
pub fn sync_output() -> io::Result<()> {
    let Some(file) = output_file() else { return Ok(()) };
    where_possible(file.sync_all())?;
    fs::canonicalize(STANDARD_OUTPUT).map_or(Ok(()), |path| sync_folder_of(&path))
}

/// Whether standard output goes to this file.
#[cfg(unix)]
pub fn is_output(file: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;

    let output = output_file().and_then(|output| output.metadata().ok());
    output.is_some_and(|output| (output.dev(), output.ino()) == (file.dev(), file.ino()))
}

/// Other systems do not tell.
#[cfg(not(unix))]
pub fn is_output(_: &Metadata) -> bool {
    false
}
