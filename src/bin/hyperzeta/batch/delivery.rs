//! Standard output, with each line exactly once even when a resumed run appends to a file.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, Take, Write};

use crate::exit::Failure;

/// On Linux this opens the file behind standard output anew, so that it can be read.
pub const STANDARD_OUTPUT: &str = "/dev/stdout";

/// The length of standard output if it is a file, and 0 otherwise.
pub fn output_length() -> u64 {
    fs::metadata(STANDARD_OUTPUT).ok().filter(fs::Metadata::is_file).map_or(0, |file| file.len())
}

#[derive(Default)]
pub struct Delivery {
    /// What an earlier run of this job left in the output file, as far as it is not matched yet.
    earlier: Option<BufReader<Take<File>>>,
}

impl Delivery {
    /// Leaves out the lines that the output file already has from `start` on.
    pub fn after(start: u64) -> Self {
        let earlier = || {
            let length = output_length().checked_sub(start).filter(|&length| length > 0)?;
            let mut file = File::open(STANDARD_OUTPUT).ok().filter(|_| cfg!(target_os = "linux"))?;
            file.seek(io::SeekFrom::Start(start)).ok()?;
            Some(BufReader::new(file.take(length)))
        };
        Self { earlier: earlier() }
    }

    /// Writes whole lines.
    pub fn write(&mut self, mut lines: &[u8]) -> Result<(), Failure> {
        let mut output = io::stdout().lock();
        while let Some(earlier) = self.earlier.as_mut().filter(|_| !lines.is_empty()) {
            let mut found = Vec::new();
            earlier.read_until(b'\n', &mut found).map_err(Failure::output)?;
            let is_last = !found.ends_with(b"\n");
            // Other lines are messages that went to the same file. A line that was cut short is completed.
            match lines.strip_prefix(found.as_slice()) {
                Some(rest) => lines = rest,
                None if is_last => output.write_all(b"\n").map_err(Failure::output)?,
                None => {}
            }
            if is_last {
                self.earlier = None;
            }
        }
        output.write_all(lines).and_then(|()| output.flush()).map_err(Failure::output)
    }
}
