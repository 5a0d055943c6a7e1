//! A cartridge's assets, and the assets section of a PBX file that holds them.

mod banks;
mod entry;
mod maps;
mod wire;

use std::collections::BTreeMap;
use std::io::Read;
use std::sync::Arc;

use crate::Bank;
use crate::error::{Result, ensure, error};
use crate::shared::SharedBytes;
pub use entry::Entry;
use wire::Writer;

/// What all of a cartridge's banks may take once unpacked.
pub(crate) const MAX_UNPACKED: usize = 512 << 20;

/// One asset of an [`AssetTable`], unpacked.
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
///
/// A table from [`Self::open`] unpacks each asset when it is first needed. Read it through
/// [`Self::entry`], which reports damage: as an [`Asset`], a damaged one is empty data.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct AssetTable {
    entries: Vec<Entry>,
    ids: BTreeMap<String, u32>,
    unpacked_size: usize,
}

impl AssetTable {
    /// The most assets that a table holds.
    pub const MAX_ASSETS: usize = 4096;

    /// Adds an asset and gives its id.
    pub fn push(&mut self, name: &str, bank: Bank, preload: bool) -> Result<u32> {
        if let Bank::Map(map) = &bank {
            map.validate()?;
        }
        let mut counter = Writer::counting();
        banks::write(&bank, &mut counter);
        check_total([counter.len()])?;
        self.add(Entry::new(Asset { name: name.into(), preload, size: counter.len() as u32, bank }))
    }

    /// Adds the assets of `other`, without packing again those that are packed. Internal to Brasa.
    #[doc(hidden)]
    pub fn append(&mut self, other: &Self) -> Result<()> {
        other.entries.iter().try_for_each(|entry| self.add(entry.clone()).map(drop))
    }

    fn add(&mut self, entry: Entry) -> Result<u32> {
        check_total([self.unpacked_size, entry.size() as usize])?;
        let most = Self::MAX_ASSETS;
        ensure!(self.len() < most, "there are more assets than the limit of {most}");
        let (name, id) = (entry.name(), self.len() as u32);
        let printable = (1..=255).contains(&name.len()) && !name.contains(char::is_control);
        ensure!(printable, "an asset's name must be 1 to 255 bytes of printable text");
        ensure!(self.id(name).is_none(), "two assets are named {name:?}");
        self.ids.insert(name.into(), id);
        self.unpacked_size += entry.size() as usize;
        self.entries.push(entry);
        Ok(id)
    }

    /// The id of the asset with this name.
    pub fn id(&self, name: &str) -> Option<u32> {
        self.ids.get(name).copied()
    }

    /// The entry with this id. Nothing is unpacked.
    #[inline]
    pub fn entry(&self, id: u32) -> Option<&Entry> {
        self.entries.get(id as usize)
    }

    /// The entries in the order of their ids. Nothing is unpacked.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The asset with this id.
    #[inline]
    pub fn get(&self, id: u32) -> Option<&Asset> {
        self.entry(id).map(Entry::asset)
    }

    /// The asset with this name.
    pub fn find(&self, name: &str) -> Option<&Asset> {
        self.get(self.id(name)?)
    }

    /// The assets in the order of their ids.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Asset> {
        self.entries.iter().map(Entry::asset)
    }

    /// How many assets there are.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Encodes the section. An empty table has no bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Writer::default();
        self.entries.iter().for_each(|entry| entry.write(&mut out));
        out.finish()
    }

    /// Reads the entries of a section from any source, and leaves the banks packed.
    pub fn open(section: Vec<u8>) -> Result<Self> {
        Self::read(section.into())
    }

    /// As [`Self::open`], for a section of `file`. If it is the last, as it is in what Brasa
    /// builds, the table shares the file's bytes and the copy is freed.
    pub fn open_in(file: &Arc<Vec<u8>>, section: Vec<u8>) -> Result<Self> {
        if !file.ends_with(&section) {
            return Self::open(section);
        }
        Self::read(SharedBytes::from(file.clone()).part(file.len() - section.len()..file.len()))
    }

    fn read(section: SharedBytes) -> Result<Self> {
        let (mut offset, mut table) = (0, Self::default());
        while offset < section.len() {
            table
                .add(Entry::read(&section, &mut offset).map_err(|it| it.within("asset table"))?)?;
        }
        Ok(table)
    }

    /// Checks every bank that is still packed, one at a time, without keeping it.
    pub fn check(&self) -> Result<()> {
        self.entries.iter().try_for_each(|it| it.clone().bank().map(drop).map_err(Clone::clone))
    }

    /// Decodes and validates the whole of a section from any source.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let mut table = Self::open(bytes.into())?;
        for entry in &mut table.entries {
            entry.bank().map_err(Clone::clone)?;
            *entry = Entry::new(entry.asset().clone());
        }
        Ok(table)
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
