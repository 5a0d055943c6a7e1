//! The syscall table, gathered from every device and library.

use crate::{Devices, asset, audio, gfx, input, library, log, mem};
use brasa_vm::{Fault, Host, HostFunction, QuickCall, Value};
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

/// A kind of argument that is a number.
pub(crate) trait Number: Copy + Default + 'static {
    fn of(value: Value) -> Option<Self>;
}

impl Number for i64 {
    #[inline(always)]
    fn of(value: Value) -> Option<Self> {
        value.as_int()
    }
}

impl Number for f64 {
    #[inline(always)]
    fn of(value: Value) -> Option<Self> {
        value.as_float()
    }
}

#[inline(always)]
fn numbers<T: Number, const N: usize>(args: &[Value; N]) -> Option<[T; N]> {
    let mut numbers = [T::default(); N];
    for (number, &arg) in numbers.iter_mut().zip(args) {
        *number = T::of(arg)?;
    }
    Some(numbers)
}

pub(crate) trait OnNumbers {
    /// Adds a function whose arguments are all ints or all floats, and which charges nothing more.
    /// `compute` is both its handler and its shortcut.
    fn on_numbers<T: Number, const N: usize, const R: usize>(
        self,
        compute: impl Fn(&mut Devices, [T; N]) -> Result<[Value; R], Fault>
        + Copy
        + Send
        + Sync
        + 'static,
    );
}

impl OnNumbers for HostFunction<'_, Devices> {
    fn on_numbers<T: Number, const N: usize, const R: usize>(
        self,
        compute: impl Fn(&mut Devices, [T; N]) -> Result<[Value; R], Fault>
        + Copy
        + Send
        + Sync
        + 'static,
    ) {
        self.shortcut(
            #[inline(always)]
            move |devices, call: &mut QuickCall<N>| compute(devices, numbers(call.args)?).ok(),
        )
        .handler(move |devices, call| {
            let args = numbers(call.args()).expect("the arguments are declared otherwise");
            compute(devices, args)?.into_iter().for_each(|result| call.push(result));
            Ok(())
        });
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
