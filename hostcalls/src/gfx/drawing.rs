//! A finished frame apart from the devices, so that any thread can rasterise it at any time.

use super::assets::GfxAssets;
use super::list::{Command, Load};
use super::state::Scene;
use super::{Picture, raster};
use std::sync::{Arc, OnceLock};

/// All that one picture depends on. Clones share one copy. Internal to Brasa.
#[doc(hidden)]
#[derive(Clone)]
pub struct Drawing(Arc<Shared>);

struct Shared {
    scene: Arc<Scene>,
    assets: GfxAssets,
    load: Load,
    digest: OnceLock<u64>,
}

impl Drawing {
    pub(super) fn new(scene: &Arc<Scene>, assets: &GfxAssets, load: Load) -> Self {
        let (scene, assets) = (scene.clone(), assets.clone());
        Self(Arc::new(Shared { scene, assets, load, digest: OnceLock::new() }))
    }

    /// Rasterises it.
    pub fn picture(&self) -> Picture {
        raster::rasterise(&self.0.scene, &self.0.assets)
    }

    /// The picture's digest. The first thread to ask works it out, and the others wait for that.
    pub fn digest(&self) -> u64 {
        *self.0.digest.get_or_init(|| self.picture().digest())
    }

    /// Whether asking for the digest would take no time.
    pub fn has_digest(&self) -> bool {
        self.0.digest.get().is_some()
    }

    /// About how much memory it can keep alive.
    pub fn bytes(&self) -> u64 {
        const CANVAS_PIXEL_BYTES: u64 = 3;
        let Load { calls, bytes, held, .. } = self.0.load;
        let commands = calls * size_of::<Command>() as u64;
        commands + bytes + held * CANVAS_PIXEL_BYTES + self.0.scene.edits.bytes()
    }
}
