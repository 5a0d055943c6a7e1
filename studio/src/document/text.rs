//! Text that is written back as it was read: in its encoding, and with its line ends.

use std::sync::Arc;

use super::Refusal;

const MARK: char = '\u{feff}';

/// A text file's characters. Every line ends in `\n`.
#[derive(Clone, PartialEq)]
pub struct Text {
    characters: Arc<str>,
    form: Arc<Form>,
}

/// How a file stores its characters.
#[derive(PartialEq, Eq)]
struct Form {
    encoding: Encoding,
    has_mark: bool,
    /// The end of a new line.
    line_end: &'static str,
    /// If lines end in several ways, each as it was read, with its end.
    mixed_lines: Vec<(String, &'static str)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Utf8,
    Utf16Little,
    Utf16Big,
}

impl Encoding {
    const ALL: [Self; 3] = [Self::Utf8, Self::Utf16Little, Self::Utf16Big];

    fn encode(self, text: String) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into_bytes(),
            Self::Utf16Little => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Big => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }

    /// With the mark and the line ends as they are.
    fn decode(self, bytes: &[u8]) -> Option<String> {
        let units = |unit: fn([u8; 2]) -> u16| {
            String::from_utf16(&Vec::from_iter(bytes.as_chunks().0.iter().copied().map(unit))).ok()
        };
        match self {
            Self::Utf8 => String::from_utf8(bytes.to_vec()).ok(),
            Self::Utf16Little => units(u16::from_le_bytes),
            Self::Utf16Big => units(u16::from_be_bytes),
        }
    }
}

impl Text {
    pub fn read(bytes: &[u8]) -> Result<Self, Refusal> {
        let characters: Arc<str> =
            brasa_assets::decode_text(bytes).map_err(|error| error.to_string())?.into();
        let read_as = |encoding: Encoding| {
            let form = Form::of(&encoding.decode(bytes)?, encoding).into();
            Some(Self { characters: characters.clone(), form }).filter(|it| it.to_bytes() == bytes)
        };
        Encoding::ALL.into_iter().find_map(read_as).ok_or("its encoding is not known".into())
    }

    pub fn as_str(&self) -> &str {
        &self.characters
    }

    /// Other characters for the same file.
    pub fn with(&self, characters: &str) -> Self {
        let characters = match characters.contains('\r') {
            true => characters.replace("\r\n", "\n").replace('\r', "\n").into(),
            false => characters.into(),
        };
        Self { characters, form: self.form.clone() }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let Form { encoding, has_mark, line_end, mixed_lines } = &*self.form;
        let mut raw = String::from_iter(has_mark.then_some(MARK));
        let mut unmatched = &mixed_lines[..];
        for piece in self.characters.split_inclusive('\n') {
            let Some(line) = piece.strip_suffix('\n') else {
                raw += piece;
                break;
            };
            // A line that is still there keeps its end. A new blank one must not skip far ahead.
            let reach = if line.trim().len() < 4 { 2 } else { usize::MAX };
            let found = unmatched.iter().take(reach).position(|(old, _)| old == line);
            let mut end = found.map_or(*line_end, |at| unmatched[at].1);
            if line.is_empty() && raw.ends_with('\r') && end == "\n" {
                // Together they would read as one line end.
                end = "\r";
            }
            unmatched = &unmatched[found.map_or(0, |at| at + 1)..];
            raw.extend([line, end]);
        }
        encoding.encode(raw)
    }
}

impl Form {
    fn of(raw: &str, encoding: Encoding) -> Self {
        let mut rest = raw.strip_prefix(MARK).unwrap_or(raw);
        let mut lines = Vec::new();
        while let Some(at) = rest.find(['\r', '\n']) {
            let ends = ["\r\n", "\r", "\n"].into_iter();
            let end = ends.clone().find(|end| rest[at..].starts_with(end)).unwrap_or("\n");
            lines.push((&rest[..at], end));
            rest = &rest[at + end.len()..];
        }
        let line_end = lines.first().map_or("\n", |(_, end)| end);
        if lines.iter().all(|(_, end)| *end == line_end) {
            lines.clear();
        }
        let mixed_lines = lines.into_iter().map(|(line, end)| (line.to_owned(), end)).collect();
        Self { encoding, has_mark: raw.starts_with(MARK), line_end, mixed_lines }
    }
}
