//! One asset of a table: what is known of it at once, and its bank when that is wanted.

use std::io::{Read, Write};
use std::sync::OnceLock;

use flate2::{Compression, bufread::ZlibDecoder, write::ZlibEncoder};

use super::wire::{Reader, Wire, Writer};
use super::{Asset, banks};
use crate::error::{Result, ensure, error};
use crate::shared::SharedBytes;
use crate::{AssetError, Bank, Kind};

/// An asset that may not have been unpacked yet.
#[derive(Debug, Clone)]
pub struct Entry {
    name: String,
    kind: Kind,
    preload: bool,
    size: u32,
    stored: Option<Stored>,
    unpacked: OnceLock<(Asset, Option<AssetError>)>,
}

/// A bank's bytes in the section that it came from.
#[derive(Debug, Clone)]
struct Stored {
    bytes: SharedBytes,
    packed: bool,
}

impl Entry {
    pub(super) fn new(asset: Asset) -> Self {
        let Asset { preload, size, .. } = asset;
        let (name, kind) = (asset.name.clone(), asset.bank.kind());
        Self { name, kind, preload, size, stored: None, unpacked: (asset, None).into() }
    }

    /// Reads the entry at `offset` of a section, and moves `offset` past it.
    pub(super) fn read(section: &SharedBytes, offset: &mut usize) -> Result<Self> {
        let mut rest = &section[*offset..];
        let left = rest.len();
        let mut reader = Reader::new(&mut rest, left);
        let (name, kind): (String, u8) = reader.read()?;
        let [preload, packed] = reader.read()?;
        let [size, length]: [u32; 2] = reader.read()?;
        ensure!(length as usize <= reader.left(), "it is cut off");
        let start = section.len() - reader.left();
        *offset = start + length as usize;
        let kind = *Kind::ALL.get(usize::from(kind)).ok_or_else(|| {
            error!("asset {name:?} is of kind {kind}, which is not image, sound, map, data or font")
        })?;
        let stored = Some(Stored { bytes: section.part(start..*offset), packed });
        Ok(Self { name, kind, preload, size, stored, unpacked: OnceLock::new() })
    }

    pub(super) fn write(&self, out: &mut Writer) {
        let packed;
        let (bytes, is_packed) = match &self.stored {
            Some(stored) => (Some(&*stored.bytes), stored.packed),
            // Recordings hardly shrink, and packing them would slow every build.
            None if self.kind == Kind::Sound => (None, false),
            None => {
                let mut unpacked = Writer::with_capacity(self.size as usize);
                banks::write(&self.asset().bank, &mut unpacked);
                packed = pack(&unpacked.finish());
                (Some(&*packed), true)
            }
        };
        self.name.write(out);
        (self.kind as u8).write(out);
        [self.preload, is_packed].write(out);
        [self.size, bytes.map_or(self.size, |bytes| bytes.len() as u32)].write(out);
        match bytes {
            Some(bytes) => out.bytes(bytes),
            None => banks::write(&self.asset().bank, out),
        }
    }

    /// Its name in the manifest.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The sort of its bank.
    #[inline]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Whether it can be used without being loaded first.
    #[inline]
    pub fn preload(&self) -> bool {
        self.preload
    }

    /// The bytes that its bank takes unpacked.
    pub fn size(&self) -> u32 {
        self.size
    }

    /// Whether its bank has been unpacked.
    pub fn is_unpacked(&self) -> bool {
        self.unpacked.get().is_some()
    }

    /// Its bank, which the first call unpacks and checks. The error names the asset.
    #[inline(always)]
    pub fn bank(&self) -> std::result::Result<&Bank, &AssetError> {
        let (asset, damage) = self.unpacked();
        damage.as_ref().map_or(Ok(&asset.bank), Err)
    }

    /// An image's width and height, found without unpacking its pixels.
    pub fn image_size(&self) -> Option<[u32; 2]> {
        match (&self.stored, self.kind) {
            (Some(stored), Kind::Image) => {
                let size: [u16; 2] = Reader::new(&mut stored.stream(), 4).read().ok()?;
                Some(size.map(u32::from))
            }
            (None, _) if let Bank::Image(it) = &self.asset().bank => {
                Some([it.width(), it.height()])
            }
            _ => None,
        }
    }

    #[inline]
    pub(super) fn asset(&self) -> &Asset {
        &self.unpacked().0
    }

    #[inline(always)]
    fn unpacked(&self) -> &(Asset, Option<AssetError>) {
        match self.unpacked.get() {
            Some(unpacked) => unpacked,
            None => self.unpack_once(),
        }
    }

    #[cold]
    #[inline(never)]
    fn unpack_once(&self) -> &(Asset, Option<AssetError>) {
        self.unpacked.get_or_init(|| {
            let (bank, damage) = match self.unpack() {
                Ok(bank) => (bank, None),
                Err(cause) => {
                    (Bank::Data("".into()), Some(cause.within(format!("asset {:?}", self.name))))
                }
            };
            (
                Asset { name: self.name.clone(), preload: self.preload, size: self.size, bank },
                damage,
            )
        })
    }

    fn unpack(&self) -> Result<Bank> {
        let stored = self.stored.as_ref().ok_or_else(|| error!("it has no contents"))?;
        let wrong_size = "it is not of the size that it declares";
        ensure!(stored.packed || stored.bytes.len() == self.size as usize, "{wrong_size}");
        let mut stream = stored.stream();
        let mut reader = Reader::new(&mut stream, self.size as usize);
        reader.source = (!stored.packed).then_some(&stored.bytes);
        let bank = banks::read(self.kind, &mut reader)?;
        ensure!(reader.left() == 0, "it has bytes left over");
        // Reading to the end also tests a packed stream's checksum.
        ensure!(!stored.packed || super::read_at_most(stream, 0)?.is_empty(), "{wrong_size}");
        Ok(bank)
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.unpacked() == other.unpacked()
    }
}

impl Stored {
    fn stream(&self) -> Box<dyn Read + '_> {
        let bytes = &*self.bytes;
        match self.packed {
            true => Box::new(std::io::BufReader::new(ZlibDecoder::new(bytes))),
            false => Box::new(bytes),
        }
    }
}

fn pack(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory succeeds")
}
