//! A host's table of functions, and what one of them sees when it is called.

use crate::declaration;
use crate::exec::Counters;
use crate::fast::{Dispatch, HostTable, Shortcut};
use crate::heap::{self, Heap, HeapMut};
use crate::signature::{EnumType, Interface, Signature, StructType};
use crate::trap::Fault;
use crate::value::{Kind, Value};

/// The functions that programs may call, over a state of type `S`.
pub struct Host<S> {
    interface: Interface,
    handlers: HostTable<S>,
}

impl<S> Default for Host<S> {
    fn default() -> Self {
        Self { interface: Interface::default(), handlers: HostTable::new() }
    }
}

impl<S> Host<S> {
    /// A host that offers nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// What the host offers.
    pub fn interface(&self) -> &Interface {
        &self.interface
    }

    /// Declares an enum for later declarations to mention.
    pub fn declare_enum(&mut self, name: &str, variants: &[&str], doc: &str) {
        let variants = variants.iter().map(|&variant| variant.into()).collect();
        self.interface.enums.push(EnumType { name: name.into(), variants, doc: doc.into() });
    }

    /// Declares a struct, with fields such as `name: str, x: float`.
    ///
    /// # Panics
    /// If the fields do not parse.
    #[track_caller]
    pub fn declare_struct(&mut self, name: &str, fields: &str, doc: &str) {
        let fields = declaration::params(fields, &self.interface)
            .unwrap_or_else(|problem| panic!("in struct {name}: {problem}"));
        self.interface.structs.push(StructType { name: name.into(), fields, doc: doc.into() });
    }

    /// Begins a function, declared as [`Signature::parse`] describes.
    ///
    /// # Panics
    /// If the declaration does not parse.
    #[track_caller]
    pub fn function(&mut self, declaration: &str) -> HostFunction<'_, S> {
        let signature = Signature::parse(declaration, &self.interface)
            .unwrap_or_else(|problem| panic!("in `{declaration}`: {problem}"));
        HostFunction { host: self, signature, shortcut: Shortcut::none() }
    }

    /// Keeps only the functions that `keep` accepts, which makes a subset host.
    pub fn retain(&mut self, mut keep: impl FnMut(&Signature) -> bool) {
        let kept: Vec<bool> = self.interface.functions.iter().map(&mut keep).collect();
        let mut verdicts = kept.iter();
        self.interface.functions.retain(|_| verdicts.next() == Some(&true));
        self.handlers.retain(kept.into_iter());
    }

    pub(crate) fn bind<'a>(&'a self, state: &'a mut S) -> Dispatch<'a> {
        self.handlers.bind(state)
    }
}

/// A host function that is being declared.
#[must_use = "the function is added by `handler`"]
pub struct HostFunction<'a, S> {
    host: &'a mut Host<S>,
    signature: Signature,
    shortcut: Shortcut<S>,
}

impl<S> HostFunction<'_, S> {
    /// Sets the contract's version, which is otherwise 1.
    pub fn version(mut self, version: u16) -> Self {
        self.signature.version = version;
        self
    }

    /// Puts the function behind a capability.
    pub fn capability(mut self, name: &str) -> Self {
        self.signature.capability = Some(name.into());
        self
    }

    /// Sets what each call costs.
    pub fn cycles(mut self, cycles: u32) -> Self {
        self.signature.cycles = cycles;
        self
    }

    /// Says what the function does.
    pub fn doc(mut self, doc: &str) -> Self {
        self.signature.doc = doc.into();
        self
    }

    /// Gives the function a quicker way through its usual cases, which the VM may or may not take.
    /// Internal to Brasa.
    ///
    /// It must look at the kind of every argument. It either does just what the handler would, or
    /// gives `None` and leaves the handler's outcome as it would be. No result may be a handle, but
    /// for a [character](QuickCall::character).
    ///
    /// # Panics
    /// If the declaration does not have `N` arguments and `R` results.
    #[doc(hidden)]
    #[track_caller]
    pub fn shortcut<const N: usize, const R: usize>(
        self,
        shortcut: impl Fn(&mut S, &mut QuickCall<N>) -> Option<[Value; R]> + Send + Sync + 'static,
    ) -> Self
    where
        S: 'static,
    {
        let Signature { params, returns, .. } = &self.signature;
        assert!([params.len(), returns.len()] == [N, R], "`{}` has another shape", self.signature);
        Self { shortcut: Shortcut::new(shortcut), ..self }
    }

    /// Adds the function. A handler that fails must have changed nothing.
    ///
    /// # Panics
    /// If the host already has this version of the function.
    #[track_caller]
    pub fn handler(
        self,
        handler: impl Fn(&mut S, &mut Call) -> Result<(), Fault> + Send + Sync + 'static,
    ) {
        let Self { host, signature, shortcut } = self;
        let same = |other: &Signature| {
            (&other.name, &other.module, other.version)
                == (&signature.name, &signature.module, signature.version)
        };
        assert!(!host.interface.functions.iter().any(same), "`{signature}` is declared twice");
        host.interface.functions.push(signature);
        // The handler is compiled with the checks on its results, so that a `Call` stays in registers.
        host.handlers.push(shortcut, move |core, syscall, slots, state| {
            core.syscall(syscall, slots, |call| handler(state, call))
        });
    }
}

/// What a [shortcut](HostFunction::shortcut) sees of a call. Internal to Brasa.
pub struct QuickCall<'a, const N: usize> {
    /// They may be of any kind.
    pub args: &'a [Value; N],
    /// As [`Call::charge`].
    pub cycles: u32,
    pub(crate) counters: &'a Counters,
    pub(crate) heap: &'a Heap,
}

impl<const N: usize> QuickCall<'_, N> {
    /// An argument's bytes, if it is a string that is all ASCII.
    #[inline(always)]
    pub fn ascii(&self, index: usize) -> Option<&[u8]> {
        self.heap.ascii(self.args[index])
    }

    /// The string of an ASCII character.
    #[inline(always)]
    pub fn character(&self, code: u8) -> Value {
        heap::character(code & 0x7f)
    }

    /// As [`Call::frame`].
    #[inline(always)]
    pub fn frame(&self) -> u64 {
        self.counters.frames
    }

    /// As [`Call::turn`].
    #[inline(always)]
    pub fn turn(&self) -> u64 {
        self.counters.safepoints
    }
}

/// One call of a host function: its arguments, its results and the heap.
///
/// The arguments already fit the declaration. Asking for one that does not exist, or as another
/// type, breaks the contract, and the run stops with [`Stop::Panic`](crate::Stop::Panic).
pub struct Call<'a> {
    pub(crate) args: &'a [Value],
    /// These two are apart from the others, since few syscalls have more.
    pub(crate) first_result: Value,
    pub(crate) second_result: Value,
    pub(crate) result_count: usize,
    pub(crate) later_results: &'a mut Vec<Value>,
    pub(crate) heap: &'a mut Heap,
    pub(crate) counters: &'a Counters,
    /// The program's cycles before this call.
    pub(crate) cycles: u64,
    pub(crate) halt: bool,
}

impl Call<'_> {
    /// An argument of any type.
    #[inline]
    pub fn arg(&self, index: usize) -> Value {
        self.args[index]
    }

    /// All the arguments, as a [`QuickCall`] has them. Internal to Brasa.
    #[doc(hidden)]
    #[inline]
    pub fn args<const N: usize>(&self) -> &[Value; N] {
        self.args.try_into().expect("another number of arguments is declared")
    }

    /// An argument declared as an int or an enum.
    #[inline]
    pub fn int(&self, index: usize) -> i64 {
        self.arg(index).as_int().expect("the argument is not declared as an int")
    }

    /// An argument declared as a float.
    #[inline]
    pub fn float(&self, index: usize) -> f64 {
        self.arg(index).as_float().expect("the argument is not declared as a float")
    }

    /// An argument declared as a bool.
    #[inline]
    pub fn bool(&self, index: usize) -> bool {
        self.arg(index).as_bool().expect("the argument is not declared as a bool")
    }

    /// An argument declared as a string.
    #[inline(always)]
    pub fn str(&self, index: usize) -> &str {
        self.heap.string(self.string_arg(index))
    }

    /// How many characters an argument declared as a string has.
    #[inline(always)]
    pub fn char_count(&self, index: usize) -> usize {
        self.heap.characters(self.string_arg(index))
    }

    /// The program's handles are all live, so this one needs no further check.
    #[inline(always)]
    fn string_arg(&self, index: usize) -> Value {
        let string = self.arg(index);
        assert!(string.kind == Kind::Str, "the argument is not declared as a string");
        string
    }

    /// Adds the next result.
    #[inline]
    pub fn push(&mut self, result: impl Into<Value>) {
        let Value { kind, bits } = result.into();
        match self.result_count {
            0 => (self.first_result.kind, self.first_result.bits) = (kind, bits),
            1 => (self.second_result.kind, self.second_result.bits) = (kind, bits),
            earlier => {
                self.later_results.truncate(earlier - 2);
                self.later_results.push(Value { kind, bits });
            }
        }
        self.result_count += 1;
    }

    /// Charges for work of variable size. The charge stands even if the call then fails.
    #[inline]
    pub fn charge(&mut self, cycles: u64) {
        self.heap.charge(cycles);
    }

    /// The frame in progress, counted from 0.
    pub fn frame(&self) -> u64 {
        self.counters.frames
    }

    /// How many safepoints have passed: it changes whenever another turn begins.
    pub fn turn(&self) -> u64 {
        self.counters.safepoints
    }

    /// The cycles used in this frame before this call.
    pub fn cycles_this_frame(&self) -> u64 {
        self.cycles - self.counters.frame_start
    }

    /// Ends the program, as `HALT` does, once this call has returned.
    pub fn halt(&mut self) {
        self.halt = true;
    }

    /// The heap, to read strings and objects.
    #[inline]
    pub fn heap(&self) -> &Heap {
        self.heap
    }

    /// The heap, to make or change strings and objects.
    #[inline]
    pub fn heap_mut(&mut self) -> HeapMut<'_> {
        HeapMut(self.heap)
    }
}
