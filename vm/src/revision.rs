//! The number that a cartridge carries to say whose costs, pixels and samples it expects.

use std::fmt;

/// A machine revision. It is also the version in a PBX file's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Revision(u16);

impl Revision {
    /// The revision of a cartridge that names none.
    pub const FIRST: Self = Self(1);
    /// The revision of a new game.
    pub const NEWEST: Self = Self(2);

    /// The revision with this number, unless this Brasa does not have it.
    pub fn new(number: u64) -> Option<Self> {
        let revision = Self(number.try_into().ok()?);
        (Self::FIRST..=Self::NEWEST).contains(&revision).then_some(revision)
    }

    /// Its number, from 1.
    pub const fn number(self) -> u16 {
        self.0
    }
}

impl fmt::Display for Revision {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
