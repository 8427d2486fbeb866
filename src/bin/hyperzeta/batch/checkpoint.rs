//! The files of a checkpoint: the state, replaced atomically, and the journal of the output so far.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::format::{MAGIC, Saved};
use super::{Tally, disk};
use crate::exit::Failure;

pub struct Checkpoint {
    path: PathBuf,
    journal: File,
    pub interval: Duration,
    last_save: Instant,
    /// Whether the state came from the file.
    pub is_resumed: bool,
}

fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn journal_path(path: &Path) -> PathBuf {
    beside(path, ".journal")
}

fn draft_path(path: &Path) -> PathBuf {
    beside(path, ".partial")
}

fn refusal(path: &Path, cause: &str) -> Failure {
    let path = path.display();
    Failure::Stopped(format!(
        "the checkpoint {path} {cause}; it is left as it is, so remove it and its .journal file, or name another file"
    ))
}

fn trouble(path: &Path, error: &io::Error) -> Failure {
    Failure::Stopped(format!("cannot use the checkpoint {}: {error}", path.display()))
}

/// The content of the file, or only its start if that is not ours.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    (&mut file).take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
    if bytes == MAGIC {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

fn extend(tally: &mut Tally, bytes: &[u8]) {
    let mut checksum = crc32fast::Hasher::new_with_initial(tally.checksum);
    checksum.update(bytes);
    *tally = Tally { count: tally.count + bytes.len() as u64, checksum: checksum.finalize() };
}

/// The tally of the first `length` bytes of a file. One that cannot be read is short.
fn tally_of(path: &Path, length: u64) -> Tally {
    let (mut tally, mut buffer) = (Tally::default(), [0; 8192]);
    if let Ok(mut file) = File::open(path).map(|file| file.take(length)) {
        while let Ok(count @ 1..) = file.read(&mut buffer) {
            extend(&mut tally, &buffer[..count]);
        }
    }
    tally
}

/// The state in the file, if there is a file. Changes nothing.
fn load(path: &Path, job: &str, same_inputs: impl FnOnce(&Saved) -> bool) -> Result<Option<Saved>, Failure> {
    let saved = match read(path) {
        Ok(bytes) => Saved::from_bytes(&bytes).map_err(|cause| refusal(path, &cause))?,
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        Err(error) => return Err(trouble(path, &error)),
    };
    if saved.job != job {
        Err(refusal(path, &format!("belongs to another job ({:.200})", saved.job.replace(char::is_control, " "))))
    } else if !same_inputs(&saved) {
        Err(refusal(path, "belongs to another job, whose input was different"))
    } else if tally_of(&journal_path(path), saved.journal.count) != saved.journal {
        Err(refusal(path, "is damaged: the .journal file beside it is missing or changed"))
    } else {
        Ok(Some(saved))
    }
}

/// Refuses a file that has the name of the journal or of the draft, unless a killed run can have left it.
fn check_neighbours(path: &Path, is_resumed: bool) -> Result<(), Failure> {
    let (journal, draft) = (journal_path(path), draft_path(path));
    // A journal has content only while there is a state, and `load` has compared the two.
    let is_our_journal = |file: &fs::Metadata| is_resumed || file.is_file() && file.len() == 0;
    // A draft may be cut short anywhere. One with a journal of its own is the checkpoint of another run.
    let is_our_draft = |file: &fs::Metadata| {
        let starts_as_state = |bytes: Vec<u8>| bytes.starts_with(MAGIC) || MAGIC.starts_with(&bytes);
        file.is_file() && read(&draft).is_ok_and(starts_as_state) && !journal_path(&draft).exists()
    };
    let check = |neighbour: &Path, is_ours: &dyn Fn(&fs::Metadata) -> bool| match fs::symlink_metadata(neighbour) {
        Ok(file) if disk::is_output(&file) || !is_ours(&file) => Err(Failure::Stopped(format!(
            "the checkpoint {} needs the name {}, which another file has; that file is left as it is, so move it or \
             name another checkpoint",
            path.display(),
            neighbour.display()
        ))),
        _ => Ok(()),
    };
    check(&journal, &is_our_journal)?;
    check(&draft, &is_our_draft)
}

impl Checkpoint {
    /// Takes over the checkpoint of this job, or starts one. Any other file is refused and left alone.
    pub fn open(
        path: &Path,
        job: String,
        interval: Duration,
        same_inputs: impl FnOnce(&Saved) -> bool,
    ) -> Result<(Self, Saved), Failure> {
        let loaded = load(path, &job, same_inputs)?;
        let is_resumed = loaded.is_some();
        check_neighbours(path, is_resumed)?;
        let saved = loaded.unwrap_or(Saved { job, ..Saved::default() });
        let journal = File::options().read(true).write(true).create(true).truncate(false).open(journal_path(path));
        let journal = journal.map_err(|error| trouble(path, &error))?;
        // Some file systems have no locks; only a lock that is held counts.
        if let Err(TryLockError::WouldBlock) = journal.try_lock() {
            let path = path.display();
            return Err(Failure::Stopped(format!(
                "the checkpoint {path} is in use by another process: wait for that to end, or name another file"
            )));
        }
        journal.set_len(saved.journal.count).map_err(|error| trouble(path, &error))?;
        match fs::remove_file(draft_path(path)) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(trouble(path, &error)),
            _ => {}
        }
        Ok((Self { path: path.into(), journal, interval, last_save: Instant::now(), is_resumed }, saved))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Hands each line of the journal to `deliver`. This must come before the first [`Self::append`].
    pub fn replay(&mut self, mut deliver: impl FnMut(&[u8]) -> Result<(), Failure>) -> Result<(), Failure> {
        let (mut lines, mut line) = (BufReader::new(&self.journal), Vec::new());
        while lines.read_until(b'\n', &mut line).map_err(|error| trouble(&self.path, &error))? > 0 {
            deliver(&line)?;
            line.clear();
        }
        lines.seek(io::SeekFrom::End(0)).map(drop).map_err(|error| trouble(&self.path, &error))
    }

    pub fn append(&mut self, output: &str, saved: &mut Saved) -> Result<(), Failure> {
        self.journal.write_all(output.as_bytes()).map_err(|error| trouble(&self.path, &error))?;
        extend(&mut saved.journal, output.as_bytes());
        Ok(())
    }

    pub fn is_due(&self) -> bool {
        self.last_save.elapsed() >= self.interval
    }

    /// Whenever this is cut short, the file holds the old state or the new one.
    pub fn save(&mut self, saved: &Saved) -> Result<(), Failure> {
        let draft = draft_path(&self.path);
        let replace = || {
            self.journal.sync_data()?;
            // A file that has taken this name since the start of the run is not ours.
            let mut file = File::create_new(&draft)
                .map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", draft.display())))?;
            let written = file.write_all(&saved.to_bytes()).and_then(|()| file.sync_data());
            written.and_then(|()| fs::rename(&draft, &self.path)).inspect_err(|_| drop(fs::remove_file(&draft)))?;
            disk::sync_folder_of(&self.path)
        };
        replace().map_err(|error| trouble(&self.path, &error))?;
        self.last_save = Instant::now();
        Ok(())
    }

    /// Removes the files, once the output is safe. Whenever this is cut short, the same command accepts what is left.
    pub fn remove(mut self, saved: &Saved) -> Result<(), Failure> {
        disk::sync_output().map_err(Failure::output)?;
        // A journal without a state would look like somebody else's file, and a state that misses its journal is
        // damaged. So the state is first replaced by one that needs no journal, and it is the last to go.
        self.save(&Saved { job: saved.job.clone(), output_start: saved.output_start, ..Saved::default() })?;
        let remove = |file: &Path| fs::remove_file(file).and_then(|()| disk::sync_folder_of(file));
        let removed = remove(&journal_path(&self.path)).and_then(|()| remove(&self.path));
        removed.map_err(|error| trouble(&self.path, &error))
    }
}
