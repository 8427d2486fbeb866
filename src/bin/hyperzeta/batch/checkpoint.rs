//! The files of a checkpoint: the state, replaced atomically, and the journal of the output so far.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::Tally;
use super::format::{MAGIC, Saved};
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

fn refusal(path: &Path, cause: &str) -> Failure {
    let path = path.display();
    Failure::Stopped(format!("the checkpoint {path} {cause}; it is left as it is, so remove it or name another file"))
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
        let saved = loaded.unwrap_or(Saved { job, ..Saved::default() });
        let journal = File::options().read(true).write(true).create(true).truncate(false).open(journal_path(path));
        let journal = journal.map_err(|error| trouble(path, &error))?;
        // Some file systems have no locks; only a lock that is held counts.
        if let Err(TryLockError::WouldBlock) = journal.try_lock() {
            return Err(refusal(path, "is in use by another process"));
        }
        journal.set_len(saved.journal.count).map_err(|error| trouble(path, &error))?;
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
        let draft = beside(&self.path, ".partial");
        let replace = || {
            self.journal.sync_data()?;
            let mut file = File::create(&draft)?;
            file.write_all(&saved.to_bytes())?;
            file.sync_data()?;
            fs::rename(&draft, &self.path)
        };
        replace().map_err(|error| {
            let _ = fs::remove_file(&draft);
            trouble(&self.path, &error)
        })?;
        self.last_save = Instant::now();
        Ok(())
    }

    pub fn remove(self) -> Result<(), Failure> {
        let removed = fs::remove_file(&self.path).and_then(|()| fs::remove_file(journal_path(&self.path)));
        removed.map_err(|error| trouble(&self.path, &error))
    }
}
