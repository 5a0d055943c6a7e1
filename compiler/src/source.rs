//! Source files, and places in them.

/// The largest source file, in bytes.
pub(crate) const MAX_FILE_SIZE: usize = 8 << 20;

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of code that the compiler adds by itself.
    pub const NOWHERE: Self = Self { file: u32::MAX, start: 0, end: 0 };

    pub fn new(file: u32, start: usize, end: usize) -> Self {
        Self { file, start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.start), ..self }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// One file's name and text.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// Whether it belongs to the compiler's own library, which backtraces leave out.
    pub is_library: bool,
    line_starts: Vec<u32>,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Result<Self, String> {
        if text.len() > MAX_FILE_SIZE {
            return Err(format!("a source file may hold at most {} MiB", MAX_FILE_SIZE >> 20));
        }
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let breaks = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Ok(Self { name: name.into(), text, is_library: false, line_starts })
    }

    /// A file's name without folders or ending, which is its module's name.
    pub fn stem(name: &str) -> &str {
        name.rsplit('/').next().unwrap_or_default().trim_end_matches(".brasa")
    }

    /// The line that holds a byte, counted from 1.
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    pub fn line_start(&self, offset: u32) -> usize {
        self.line_starts[self.line(offset) as usize - 1] as usize
    }

    /// The column of a byte in characters, counted from 1.
    pub fn column(&self, offset: u32) -> u32 {
        self.line_before(offset).chars().count() as u32 + 1
    }

    /// As [`Self::column`], in the UTF-16 units that editors count.
    pub fn utf16_column(&self, offset: u32) -> u32 {
        self.line_before(offset).encode_utf16().count() as u32 + 1
    }

    /// The byte at a line and a UTF-16 column that count from 0, or at the end of that line.
    pub fn offset(&self, line: u32, column: u32) -> usize {
        let Some(&start) = self.line_starts.get(line as usize) else { return self.text.len() };
        let mut units = 0;
        let is_there = |c: char| {
            units += c.len_utf16();
            units > column as usize || c == '\n'
        };
        self.text[start as usize..]
            .find(is_there)
            .map_or(self.text.len(), |length| start as usize + length)
    }

    fn line_before(&self, offset: u32) -> &str {
        &self.text[self.line_start(offset)..self.text.floor_char_boundary(offset as usize)]
    }
}
