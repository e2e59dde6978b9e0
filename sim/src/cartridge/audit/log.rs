//! Reads a log line by line, however it is packed and encoded.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::error::LogError;
use super::line::{self, Entry};

/// The longest line, less its comment.
const MAX_LINE: usize = 256;

/// An iterator over the entries of a log, in constant memory. It ends after an error.
///
/// ```
/// use cartchip_sim::audit::{Entry, Log};
///
/// let entries: Result<Vec<_>, _> = Log::new("# reset\r\n96 w $004801 $01".as_bytes())?.collect();
/// assert!(matches!(entries?[..], [Entry::Reset, Entry::Access { address: 0x4801, .. }]));
/// # Ok::<(), cartchip_sim::audit::LogError>(())
/// ```
pub struct Log<'a> {
    text: BufReader<Box<dyn Read + 'a>>,
    /// The start of the current line.
    buffer: Vec<u8>,
    after_return: bool,
    ended: bool,
    pub(super) line: u64,
    /// It stopped in the middle of a line or of its gzip data.
    pub(super) is_cut: bool,
}

impl<'a> Log<'a> {
    /// Tells the packing and the encoding from the first bytes.
    pub fn new(file: impl Read + 'a) -> Result<Self, LogError> {
        let (start, mut bytes) = peek(Box::new(file))?;
        if start == [0x1F, 0x8B] {
            bytes = Box::new(MultiGzDecoder::new(bytes));
        }
        let (start, bytes) = peek(bytes)?;
        // A byte-order mark overrules this.
        let encoding = match start[..] {
            [1..=0xFF, 0] => Some(UTF_16LE),
            [0, 1..=0xFF] => Some(UTF_16BE),
            _ => None,
        };
        let text = DecodeReaderBytesBuilder::new()
            .encoding(encoding)
            .build(bytes);
        Ok(Self {
            text: BufReader::with_capacity(1 << 16, Box::new(text)),
            buffer: Vec::new(),
            after_return: false,
            ended: false,
            line: 0,
            is_cut: false,
        })
    }

    /// Reads a line into the buffer, and tells whether it has a line end.
    fn read_line(&mut self) -> io::Result<bool> {
        self.buffer.clear();
        loop {
            let text = match self.text.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                    self.is_cut = true;
                    return Ok(false);
                }
                Ok([]) => return Ok(false),
                text => text?,
            };
            if std::mem::take(&mut self.after_return) && text[0] == b'\n' {
                self.text.consume(1);
                continue;
            }
            let end = text.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let length = end.unwrap_or(text.len());
            let room = MAX_LINE - self.buffer.len();
            self.buffer.extend_from_slice(&text[..length.min(room)]);
            if length > room && line::uncommented(&self.buffer).len() == MAX_LINE {
                let cause = format!("it is longer than {MAX_LINE} bytes; is this a bus log?");
                return Err(io::Error::other(cause));
            }
            self.after_return = end.is_some_and(|end| text[end] == b'\r');
            self.text.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(true);
            }
        }
    }

    fn next_line(&mut self) -> Result<Option<Entry>, String> {
        self.line += 1;
        self.ended = !self.read_line().map_err(|error| error.to_string())?;
        if self.ended {
            // What a crash, DOS or half a UTF-16 character leaves at the end.
            let is_debris = |byte: &mut u8| matches!(*byte, 0 | 0x1A | 0x80..);
            while self.buffer.pop_if(is_debris).is_some() {}
            if self.buffer.is_empty() {
                self.line -= 1;
            } else if line::is_cut(&self.buffer) {
                self.is_cut = true;
                return Ok(None);
            }
        }
        line::parse(&self.buffer)
    }
}

impl Iterator for Log<'_> {
    type Item = Result<Entry, LogError>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.ended {
            if let Some(entry) = self.next_line().transpose() {
                self.ended |= entry.is_err();
                return Some(entry.map_err(|cause| LogError::new(self.line, cause)));
            }
        }
        None
    }
}

/// The first two bytes, and a reader that still has them.
fn peek<'a>(mut bytes: Box<dyn Read + 'a>) -> Result<(Vec<u8>, Box<dyn Read + 'a>), LogError> {
    let mut start = Vec::new();
    let read = bytes.by_ref().take(2).read_to_end(&mut start);
    read.map_err(|error| LogError::new(1, error))?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(bytes))))
}
