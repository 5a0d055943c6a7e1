//! The ways in which importing differs between machine revisions.

/// Which import rules apply. The default has them all off, as machine revision 1 does.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ImportRules {
    /// Pixels keep their alpha. Otherwise alpha under 128 is transparent and any other opaque.
    pub soft_alpha: bool,
    /// A sound keeps its loop points.
    pub loop_points: bool,
    /// A `.json` file that is a Tiled map becomes a map, and not data.
    pub json_maps: bool,
    /// Long WAV and Ogg sounds are compressed, as those of other formats always are.
    pub compressed_sounds: bool,
    /// What the first importers passed over is read as the file's editor reads it.
    pub faithful_import: bool,
}
