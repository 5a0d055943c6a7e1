//! A cartridge's assets, and the assets section of a PBX file that holds them.

mod banks;
mod wire;

use std::borrow::Cow;
use std::fmt;
use std::io::{Read, Write};
use std::sync::Arc;

use flate2::{Compression, read::ZlibDecoder, write::ZlibEncoder};

use crate::error::{Result, ensure, error};
use crate::{Image, Map, Sound};
use wire::{Reader, Wire, Writer};

const MAX_ASSETS: usize = 4096;
/// What all of a cartridge's banks may take once unpacked.
pub(crate) const MAX_UNPACKED: usize = 512 << 20;

/// The contents of one asset.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Bank {
    /// A picture or a sheet of tiles.
    Image(Arc<Image>),
    /// A recording.
    Sound(Arc<Sound>),
    /// A tile map with its tilesets.
    Map(Arc<Map>),
    /// Text.
    Data(Arc<str>),
}

/// The sort of a [`Bank`]. It is displayed as one lower-case word.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// [`Bank::Image`].
    Image,
    /// [`Bank::Sound`].
    Sound,
    /// [`Bank::Map`].
    Map,
    /// [`Bank::Data`].
    Data,
}

/// One entry of an [`AssetTable`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Asset {
    /// Its name in the manifest.
    pub name: String,
    /// Whether it can be used without being loaded first.
    pub preload: bool,
    /// The bytes that its bank takes unpacked.
    pub size: u32,
    /// Its contents.
    pub bank: Bank,
}

/// Every asset of a cartridge. An asset's id is its position.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct AssetTable {
    assets: Vec<Asset>,
}

/// An asset as the section stores it.
struct Entry<'a> {
    name: String,
    kind: u8,
    preload: bool,
    packed: bool,
    size: u32,
    stored: &'a [u8],
}

impl Bank {
    /// Which sort of bank this is.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Image(_) => Kind::Image,
            Self::Sound(_) => Kind::Sound,
            Self::Map(_) => Kind::Map,
            Self::Data(_) => Kind::Data,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Image => "image",
            Self::Sound => "sound",
            Self::Map => "map",
            Self::Data => "data",
        })
    }
}

impl AssetTable {
    /// Adds an asset and gives its id.
    pub fn push(&mut self, name: &str, bank: Bank, preload: bool) -> Result<u32> {
        if let Bank::Map(map) = &bank {
            map.validate()?;
        }
        let mut counter = Writer::counting();
        banks::write(&bank, &mut counter);
        check_total(self.iter().map(|asset| asset.size as usize).chain([counter.len()]))?;
        self.add(Asset { name: name.into(), preload, size: counter.len() as u32, bank })
    }

    fn add(&mut self, asset: Asset) -> Result<u32> {
        ensure!(self.len() < MAX_ASSETS, "there are more assets than the limit of {MAX_ASSETS}");
        let name = &asset.name;
        let printable = (1..=255).contains(&name.len()) && !name.contains(char::is_control);
        ensure!(printable, "an asset's name must be 1 to 255 bytes of printable text");
        ensure!(self.find(name).is_none(), "two assets are named {name:?}");
        self.assets.push(asset);
        Ok(self.len() as u32 - 1)
    }

    /// The asset with this id.
    #[inline]
    pub fn get(&self, id: u32) -> Option<&Asset> {
        self.assets.get(id as usize)
    }

    /// The asset with this name.
    pub fn find(&self, name: &str) -> Option<&Asset> {
        self.iter().find(|asset| asset.name == name)
    }

    /// The assets in the order of their ids.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Asset> {
        self.assets.iter()
    }

    /// How many assets there are.
    pub fn len(&self) -> usize {
        self.assets.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.assets.is_empty()
    }

    /// Encodes the section. An empty table has no bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Writer::default();
        for asset in self.iter() {
            let mut unpacked = Writer::default();
            banks::write(&asset.bank, &mut unpacked);
            // Recordings hardly shrink, and packing them would slow every build.
            let packed = asset.bank.kind() != Kind::Sound;
            let stored = if packed { pack(&unpacked.finish()) } else { unpacked.finish() };
            asset.name.write(&mut out);
            (asset.bank.kind() as u8).write(&mut out);
            [asset.preload, packed].write(&mut out);
            [asset.size, stored.len() as u32].write(&mut out);
            out.bytes(&stored);
        }
        out.finish()
    }

    /// Decodes and validates a section from any source.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(bytes);
        let mut entries = Vec::new();
        while !reader.is_empty() && entries.len() <= MAX_ASSETS {
            entries.push(Entry::read(&mut reader).map_err(|cause| cause.within("asset table"))?);
        }
        check_total(entries.iter().map(|entry| entry.size as usize))?;
        let mut table = Self::default();
        for entry in entries {
            let bank = entry.bank().map_err(|it| it.within(format!("asset {:?}", entry.name)))?;
            table.add(Asset {
                name: entry.name,
                preload: entry.preload,
                size: entry.size,
                bank,
            })?;
        }
        Ok(table)
    }
}

impl<'a> Entry<'a> {
    fn read(reader: &mut Reader<'a>) -> Result<Self> {
        let (name, kind) = reader.read()?;
        let [preload, packed] = reader.read()?;
        let [size, length]: [u32; 2] = reader.read()?;
        Ok(Self { name, kind, preload, packed, size, stored: reader.bytes(length as usize)? })
    }

    fn bank(&self) -> Result<Bank> {
        let mut bytes = Cow::Borrowed(self.stored);
        if self.packed {
            bytes = read_at_most(ZlibDecoder::new(self.stored), self.size as usize)?.into();
        }
        ensure!(bytes.len() == self.size as usize, "it is not of the size that it declares");
        let mut reader = Reader::new(&bytes);
        let bank = banks::read(self.kind, &mut reader)?;
        ensure!(reader.is_empty(), "it has bytes left over");
        Ok(bank)
    }
}

/// Refuses banks that would take too much memory together.
pub(crate) fn check_total(sizes: impl IntoIterator<Item = usize>) -> Result<()> {
    let total = sizes.into_iter().fold(0, usize::saturating_add);
    let most = MAX_UNPACKED >> 20;
    ensure!(total <= MAX_UNPACKED, "unpacked, the assets pass the limit of {most} MiB");
    Ok(())
}

/// Unpacks up to one byte more than `expected`, which is enough to show a stream too long.
pub(crate) fn read_at_most(stream: impl Read, expected: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = stream.take(expected as u64 + 1).read_to_end(&mut bytes);
    outcome.map_err(|cause| error!("its compressed data is damaged ({cause})"))?;
    Ok(bytes)
}

fn pack(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory succeeds")
}
