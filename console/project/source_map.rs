//! Hands the compiler's names and lines to a cartridge, for its backtraces.

use brasa_compiler::DebugInfo;
use brasa_machine::{SourceCall, SourceMap};
use std::sync::Arc;

pub(super) struct DebugMap(pub Arc<DebugInfo>);

impl SourceMap for DebugMap {
    fn function_name(&self, function: u32) -> Option<&str> {
        self.0.function_name(function)
    }

    fn calls_at(&self, pc: u32) -> Vec<SourceCall<'_>> {
        let frames = self.0.frames_at(pc).into_iter();
        frames
            .map(|it| SourceCall { function: it.function, place: it.location.to_string() })
            .collect()
    }
}
