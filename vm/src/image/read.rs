//! Parses a PBX file. Memory follows the bytes that are there, never a count that it declares.

use super::*;
use crate::error::LoadError;

const MAX_ROWS: usize = 1 << 20;

impl Image {
    /// Parses a PBX file, without looking at its instructions.
    pub fn parse(file: &[u8]) -> Result<Self, LoadError> {
        Self::parse_with_revision(file).map(|(image, _)| image)
    }

    /// As [`Self::parse`], with the machine revision that the file asks for.
    pub fn parse_with_revision(file: &[u8]) -> Result<(Self, Revision), LoadError> {
        identify(file)?;
        if file.len() > Self::MAX_FILE_SIZE {
            return Err(LoadError::TooLarge { what: "cartridge", limit: Self::MAX_FILE_SIZE });
        }
        let mut header = Reader { rest: &file[MAGIC.len()..], place: "header" };
        let (revision, release, count) = header.header()?;
        let mut image = Self { release, ..Self::default() };
        for (kind, body) in directory(file, count)? {
            image.read_section(kind, body)?;
        }
        Ok((image, revision))
    }

    fn read_section(&mut self, kind: u32, body: &[u8]) -> Result<(), LoadError> {
        let mut reader = Reader { rest: body, place: section_name(kind) };
        match kind {
            section::CONSTANTS => self.constants = reader.table(Reader::constant)?,
            section::FUNCTIONS => self.functions = reader.table(Reader::function)?,
            section::CODE => self.code = reader.remainder(),
            section::EXPORTS => self.exports = reader.table(Reader::export)?,
            section::IMPORTS => self.imports = reader.table(Reader::import)?,
            section::EVENTS => self.events = reader.table(Reader::event)?,
            section::MANIFEST => self.manifest = reader.manifest()?,
            section::ASSETS => self.assets = reader.remainder(),
            _ if kind & section::SKIPPABLE != 0 => return Ok(()),
            _ => return Err(reader.refuse(format!("unknown section kind {kind}"))),
        }
        reader.require(reader.rest.is_empty(), "trailing bytes")
    }
}

fn identify(file: &[u8]) -> Result<(), LoadError> {
    match file.first_chunk() {
        Some(MAGIC) => Ok(()),
        Some(b"PBS\0") => Err(LoadError::Foreign("the Prometeu toolchain")),
        Some(b"STAR") => Err(LoadError::Foreign("StarLang")),
        None if MAGIC.starts_with(file) => {
            let problem = if file.is_empty() { "the file is empty" } else { "cut off" };
            Err(LoadError::Malformed { place: "header", problem: problem.into() })
        }
        _ => Err(LoadError::NotPbx),
    }
}

fn section_name(kind: u32) -> &'static str {
    match kind {
        section::CONSTANTS => "constants section",
        section::FUNCTIONS => "functions section",
        section::CODE => "code section",
        section::EXPORTS => "exports section",
        section::IMPORTS => "SYSC section",
        section::EVENTS => "events section",
        section::MANIFEST => "manifest section",
        section::ASSETS => "assets section",
        _ => "section table",
    }
}

/// Each section's kind and bytes, once they are known to be distinct and inside the file.
fn directory(file: &[u8], count: usize) -> Result<Vec<(u32, &[u8])>, LoadError> {
    let mut table = Reader { rest: &file[HEADER_SIZE..], place: "section table" };
    let mut entries = table.rows(count, |row| Ok((row.u32()?, row.size()?, row.size()?)))?;
    let refuse = |kind, problem: &str| LoadError::Malformed {
        place: section_name(kind),
        problem: format!("section kind {kind} {problem}"),
    };
    entries.sort_unstable();
    if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(refuse(pair[0].0, "is repeated"));
    }
    entries.sort_unstable_by_key(|&(kind, offset, length)| (offset, length, kind));
    let mut free_from = file.len() - table.rest.len();
    let mut sections = Vec::new();
    for (kind, offset, length) in entries {
        let body = file.get(offset..).and_then(|rest| rest.get(..length));
        let body = body.ok_or_else(|| refuse(kind, "runs past the end: the file is cut off"))?;
        if length > 0 {
            if offset < free_from {
                return Err(refuse(kind, "overlaps what comes before it"));
            }
            free_from = offset + length;
        }
        sections.push((kind, body));
    }
    Ok(sections)
}

struct Reader<'a> {
    rest: &'a [u8],
    place: &'static str,
}

type Read<T> = Result<T, LoadError>;

impl<'a> Reader<'a> {
    fn refuse(&self, problem: impl Into<String>) -> LoadError {
        LoadError::Malformed { place: self.place, problem: problem.into() }
    }

    fn require(&self, holds: bool, problem: &str) -> Read<()> {
        if holds { Ok(()) } else { Err(self.refuse(problem)) }
    }

    fn bytes(&mut self, count: usize) -> Read<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(|| self.refuse("cut off"))
    }

    fn remainder(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.rest).to_vec()
    }

    fn array<const N: usize>(&mut self) -> Read<[u8; N]> {
        let bytes = self.bytes(N)?;
        Ok(std::array::from_fn(|index| bytes[index]))
    }

    fn u16(&mut self) -> Read<u16> {
        self.array().map(u16::from_le_bytes)
    }

    fn u32(&mut self) -> Read<u32> {
        self.array().map(u32::from_le_bytes)
    }

    fn size(&mut self) -> Read<usize> {
        Ok(self.u32()? as usize)
    }

    fn text(&mut self) -> Read<String> {
        let length = self.size()?;
        let text = str::from_utf8(self.bytes(length)?);
        text.map(String::from).map_err(|_| self.refuse("a string is not UTF-8"))
    }

    fn rows<T>(&mut self, count: usize, row: impl Fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        if count > MAX_ROWS {
            return Err(self.refuse(format!("{count} entries, over the limit of {MAX_ROWS}")));
        }
        (0..count).map(|_| row(self)).collect()
    }

    fn table<T>(&mut self, row: impl Fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let count = self.size()?;
        self.rows(count, row)
    }

    /// The machine revision, the release flag and the number of sections.
    fn header(&mut self) -> Read<(Revision, bool, usize)> {
        let found = self.u16()?;
        self.require(found != 0, "there is no machine revision 0")?;
        let revision = Revision::new(found.into())
            .ok_or(LoadError::Version { found, supported: Revision::NEWEST.number() })?;
        let [zero, flags] = self.array()?;
        let count = self.size()?;
        let padding = self.array::<HEADER_PADDING>()?;
        self.require(zero == 0 && padding == [0; HEADER_PADDING], "a reserved byte is not zero")?;
        self.require(flags & !RELEASE_FLAG == 0, "unknown flags")?;
        Ok((revision, flags == RELEASE_FLAG, count))
    }

    fn constant(&mut self) -> Read<Constant> {
        Ok(match self.array()? {
            [tag::NULL] => Constant::Null,
            [tag::INT] => Constant::Int(i64::from_le_bytes(self.array()?)),
            [tag::FLOAT] => Constant::Float(f64::from_le_bytes(self.array()?)),
            [tag::BOOL] => {
                let [byte] = self.array()?;
                self.require(byte <= 1, "a bool is neither 0 nor 1")?;
                Constant::Bool(byte == 1)
            }
            [tag::STR] => Constant::Str(self.text()?),
            [other] => return Err(self.refuse(format!("unknown constant tag {other}"))),
        })
    }

    fn function(&mut self) -> Read<Function> {
        Ok(Function {
            offset: self.u32()?,
            length: self.u32()?,
            params: self.u16()?,
            locals: self.u16()?,
            returns: self.u16()?,
            max_stack: self.u16()?,
        })
    }

    fn export(&mut self) -> Read<Export> {
        Ok(Export { name: self.text()?, function: self.u32()? })
    }

    fn import(&mut self) -> Read<Import> {
        let import = Import {
            module: self.text()?,
            name: self.text()?,
            version: self.u16()?,
            args: self.u16()?,
            returns: self.u16()?,
            hash: u64::from_le_bytes(self.array()?),
        };
        let flags = self.u16()?;
        self.require(flags == 0, "an entry's flags are not zero")?;
        Ok(import)
    }

    fn event(&mut self) -> Read<Event> {
        Ok(Event {
            name: self.text()?,
            params: self.u16()?,
            hash: self.u32()?,
            handlers: self.table(Self::u32)?,
        })
    }

    fn manifest(&mut self) -> Read<Manifest> {
        Ok(Manifest {
            id: self.text()?,
            title: self.text()?,
            version: self.text()?,
            capabilities: self.table(Self::text)?,
        })
    }
}
