//! Sound in format 2. A type that is defined here takes the place of format 1's.

pub(crate) use crate::stored::v1::audio::*;
