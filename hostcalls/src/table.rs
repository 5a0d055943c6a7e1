//! The syscall table, gathered from every device and library.

use crate::{Devices, asset, audio, gfx, input, library, log, mem};
use brasa_vm::{Host, HostFunction};
use std::fmt::Debug;
use std::sync::{Arc, LazyLock};

/// What a manifest can ask for. Each guards the module of the same name.
pub const CAPABILITIES: &[&str] = &["gfx", "audio", "input", "asset", "mem", "log", "keyboard"];

pub(crate) type Table = Host<Devices>;

/// Every function that the console offers to cartridges.
pub fn host() -> Arc<Host<Devices>> {
    static HOST: LazyLock<Arc<Table>> = LazyLock::new(|| {
        let mut table = Table::new();
        gfx::register(&mut table);
        audio::register(&mut table);
        input::register(&mut table);
        asset::register(&mut table);
        mem::register(&mut table);
        log::register(&mut table);
        library::register(&mut table);
        Arc::new(table)
    });
    HOST.clone()
}

/// Begins a function, behind its module's capability if there is one.
#[track_caller]
pub(crate) fn define<'a>(
    table: &'a mut Table,
    declaration: &str,
    cycles: u32,
) -> HostFunction<'a, Devices> {
    let function = table.function(declaration).cycles(cycles);
    match declaration.split('.').next().filter(|module| CAPABILITIES.contains(module)) {
        Some(module) => function.capability(module),
        None => function,
    }
}

/// Declares an enum whose variants have the same names as a Rust enum's.
pub(crate) fn define_enum(table: &mut Table, name: &str, all: &[impl Debug], doc: &str) {
    let names: Vec<String> = all.iter().map(|variant| format!("{variant:?}")).collect();
    table.declare_enum(name, &names.iter().map(String::as_str).collect::<Vec<_>>(), doc);
}

/// Defines a Rust enum that programs see too, with `ALL` in the order of its numbers.
macro_rules! host_enum {
    ($(#[$meta:meta])* $vis:vis enum $name:ident { $($(#[$about:meta])* $variant:ident,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        $vis enum $name { $($(#[$about])* $variant,)* }

        impl $name {
            /// Every variant, in the order of the numbers that programs know them by.
            $vis const ALL: &[Self] = &[$(Self::$variant),*];
        }
    };
}
pub(crate) use host_enum;
