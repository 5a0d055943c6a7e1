//! The little-endian encoding that the assets section is made of.

use std::io::{ErrorKind, Read};

use crate::error::{Result, ensure, error};
use crate::shared::SharedBytes;

/// A value with an encoding. A string or list is its `u32` length and then its items.
pub(super) trait Wire: Sized {
    fn write(&self, out: &mut Writer);
    fn read(reader: &mut Reader) -> Result<Self>;
}

#[derive(Default)]
pub(super) struct Writer {
    bytes: Vec<u8>,
    /// Set when bytes are only counted.
    counted: Option<usize>,
}

/// Reads straight from a stream, so that a packed bank is never in memory twice.
pub(super) struct Reader<'a> {
    stream: &'a mut dyn Read,
    left: usize,
    /// What the stream reads from, if that is not packed.
    pub source: Option<&'a SharedBytes>,
}

impl Writer {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { bytes: Vec::with_capacity(capacity), counted: None }
    }

    pub fn counting() -> Self {
        Self { bytes: Vec::new(), counted: Some(0) }
    }

    pub fn len(&self) -> usize {
        self.counted.unwrap_or(self.bytes.len())
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        match &mut self.counted {
            Some(count) => *count += bytes.len(),
            None => self.bytes.extend_from_slice(bytes),
        }
    }

    /// Many 16-bit numbers at once, with no length.
    pub fn words(&mut self, words: impl ExactSizeIterator<Item = [u8; 2]>) {
        match &mut self.counted {
            Some(count) => *count += words.len() * 2,
            None => self.bytes.extend(words.flatten()),
        }
    }

    pub fn finish(self) -> Vec<u8> {
        self.bytes
    }
}

impl<'a> Reader<'a> {
    /// Reads no more than `size` bytes.
    pub fn new(stream: &'a mut dyn Read, size: usize) -> Self {
        Self { stream, left: size, source: None }
    }

    pub fn left(&self) -> usize {
        self.left
    }

    fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        self.left = self.left.checked_sub(bytes.len()).ok_or_else(|| error!("it is cut off"))?;
        self.stream.read_exact(bytes).map_err(|cause| match cause.kind() {
            ErrorKind::UnexpectedEof => error!("it is not of the size that it declares"),
            _ => error!("its compressed data is damaged ({cause})"),
        })
    }

    pub fn bytes(&mut self, count: usize) -> Result<Vec<u8>> {
        ensure!(count <= self.left, "it is cut off");
        let mut bytes = vec![0; count];
        self.fill(&mut bytes)?;
        Ok(bytes)
    }

    /// All that is left, without a copy if it can be shared.
    pub fn rest(&mut self) -> Result<SharedBytes> {
        let Some(source) = self.source else { return self.bytes(self.left).map(Into::into) };
        Ok(source.part(source.len() - std::mem::take(&mut self.left)..source.len()))
    }

    /// Many numbers of `N` bytes at once, with no length.
    pub fn words<T, const N: usize>(
        &mut self,
        count: usize,
        decode: impl Fn([u8; N]) -> T,
    ) -> Result<Vec<T>> {
        ensure!(count <= self.left / N, "it is cut off");
        let (mut words, mut buffer) = (Vec::with_capacity(count), [[0; N]; 4096]);
        while words.len() < count {
            let part = &mut buffer[..(count - words.len()).min(4096)];
            self.fill(part.as_flattened_mut())?;
            words.extend(part.iter().map(|&word| decode(word)));
        }
        Ok(words)
    }

    pub fn read<T: Wire>(&mut self) -> Result<T> {
        T::read(self)
    }

    /// A list of at most `most` items, which the error calls `what`.
    pub fn list<T: Wire>(&mut self, most: usize, what: &str) -> Result<Vec<T>> {
        (0..self.count(most, what)?).map(|_| self.read()).collect()
    }

    /// The length of such a list.
    pub fn count(&mut self, most: usize, what: &str) -> Result<usize> {
        let count = self.read::<u32>()? as usize;
        ensure!(count <= most, "it has {count} {what}, and the limit is {most}");
        Ok(count)
    }
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl Wire for $number {
            fn write(&self, out: &mut Writer) {
                out.bytes(&self.to_le_bytes());
            }

            fn read(reader: &mut Reader) -> Result<Self> {
                let mut bytes = [0; size_of::<Self>()];
                reader.fill(&mut bytes)?;
                Ok(Self::from_le_bytes(bytes))
            }
        }
    )*};
}
numbers!(u8 u16 i16 u32 i32 f64);

impl Wire for bool {
    fn write(&self, out: &mut Writer) {
        u8::from(*self).write(out);
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        let byte: u8 = reader.read()?;
        ensure!(byte < 2, "a flag is {byte}, not 0 or 1");
        Ok(byte == 1)
    }
}

impl Wire for char {
    fn write(&self, out: &mut Writer) {
        u32::from(*self).write(out);
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        let code = reader.read()?;
        Self::from_u32(code).ok_or_else(|| error!("{code:#x} is not a character"))
    }
}

impl Wire for String {
    fn write(&self, out: &mut Writer) {
        (self.len() as u32).write(out);
        out.bytes(self.as_bytes());
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        let length = reader.read::<u32>()? as usize;
        Self::from_utf8(reader.bytes(length)?).map_err(|_| error!("its text is not UTF-8"))
    }
}

impl<T: Wire> Wire for [T; 2] {
    fn write(&self, out: &mut Writer) {
        self.iter().for_each(|item| item.write(out));
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        Ok([reader.read()?, reader.read()?])
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn write(&self, out: &mut Writer) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        Ok((reader.read()?, reader.read()?))
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut Writer) {
        self.is_some().write(out);
        self.iter().for_each(|item| item.write(out));
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        reader.read::<bool>()?.then(|| reader.read()).transpose()
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn write(&self, out: &mut Writer) {
        (self.len() as u32).write(out);
        self.iter().for_each(|item| item.write(out));
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        reader.list(usize::MAX, "items")
    }
}

/// Encodes a struct as its fields in the order given. `field <= most` bounds a list, and
/// fields after a `;` are not encoded.
macro_rules! record {
    ($name:ident { $($field:ident $(<= $most:expr)?),* $(; $unwritten:ident)? }) => {
        impl Wire for $name {
            fn write(&self, out: &mut Writer) {
                $(self.$field.write(out);)*
            }

            fn read(reader: &mut Reader) -> Result<Self> {
                Ok(Self { $($field: record!(@read reader $field $($most)?),)* $($unwritten: Default::default())? })
            }
        }
    };
    (@read $reader:ident $field:ident) => { $reader.read()? };
    (@read $reader:ident $field:ident $most:expr) => { $reader.list($most, stringify!($field))? };
}
pub(super) use record;
