//! Every public item of `brasa_vm`. Written by scripts/list-api, and never again.

const _: () = {
    fn shape<'a>(it: brasa_vm::Call<'a>) {
        match it {
            brasa_vm::Call { .. } => {}
        }
    }
    fn arg<'s>(it: &'s brasa_vm::Call<'_>, index: usize) -> brasa_vm::Value {
        brasa_vm::Call::arg(it, index)
    }
    fn int<'s>(it: &'s brasa_vm::Call<'_>, index: usize) -> i64 {
        brasa_vm::Call::int(it, index)
    }
    fn float<'s>(it: &'s brasa_vm::Call<'_>, index: usize) -> f64 {
        brasa_vm::Call::float(it, index)
    }
    fn bool<'s>(it: &'s brasa_vm::Call<'_>, index: usize) -> bool {
        brasa_vm::Call::bool(it, index)
    }
    fn str<'s>(it: &'s brasa_vm::Call<'_>, index: usize) -> &'s str {
        brasa_vm::Call::str(it, index)
    }
    fn push<'s>(it: &'s mut brasa_vm::Call<'_>, result: impl Into<brasa_vm::Value>) {
        brasa_vm::Call::push(it, result)
    }
    fn charge<'s>(it: &'s mut brasa_vm::Call<'_>, cycles: u64) {
        brasa_vm::Call::charge(it, cycles)
    }
    fn frame<'s>(it: &'s brasa_vm::Call<'_>) -> u64 {
        brasa_vm::Call::frame(it)
    }
    fn turn<'s>(it: &'s brasa_vm::Call<'_>) -> u64 {
        brasa_vm::Call::turn(it)
    }
    fn cycles_this_frame<'s>(it: &'s brasa_vm::Call<'_>) -> u64 {
        brasa_vm::Call::cycles_this_frame(it)
    }
    fn halt<'s>(it: &'s mut brasa_vm::Call<'_>) {
        brasa_vm::Call::halt(it)
    }
    fn heap<'s>(it: &'s brasa_vm::Call<'_>) -> &'s brasa_vm::Heap {
        brasa_vm::Call::heap(it)
    }
    fn heap_mut<'s>(it: &'s mut brasa_vm::Call<'_>) -> brasa_vm::HeapMut<'s> {
        brasa_vm::Call::heap_mut(it)
    }
    fn traits()
    where
        brasa_vm::Call<'static>: Send,
        brasa_vm::Call<'static>: Sync,
        brasa_vm::Call<'static>: Unpin,
        brasa_vm::Call<'static>: std::panic::RefUnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::CallError) {
        match it {
            brasa_vm::CallError::NoSuchExport { 0: _0 } => {
                let _: String = _0;
            }
            brasa_vm::CallError::Arguments { expected, given } => {
                let _: usize = expected;
                let _: usize = given;
            }
            brasa_vm::CallError::Refused { 0: _0 } => {
                let _: brasa_vm::Fault = _0;
            }
            brasa_vm::CallError::Trap { 0: _0 } => {
                let _: Box<brasa_vm::TrapInfo> = _0;
            }
            brasa_vm::CallError::Halted {} => {}
            brasa_vm::CallError::Panic { 0: _0 } => {
                let _: String = _0;
            }
            _ => {}
        }
    }
    fn traits()
    where
        brasa_vm::CallError: Clone,
        brasa_vm::CallError: Eq,
        brasa_vm::CallError: From<brasa_vm::Fault>,
        brasa_vm::CallError: PartialEq,
        brasa_vm::CallError: Send,
        brasa_vm::CallError: Sync,
        brasa_vm::CallError: Unpin,
        brasa_vm::CallError: std::error::Error,
        brasa_vm::CallError: std::fmt::Debug,
        brasa_vm::CallError: std::fmt::Display,
        brasa_vm::CallError: std::panic::RefUnwindSafe,
        brasa_vm::CallError: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Constant) {
        match it {
            brasa_vm::Constant::Null {} => {}
            brasa_vm::Constant::Bool { 0: _0 } => {
                let _: bool = _0;
            }
            brasa_vm::Constant::Int { 0: _0 } => {
                let _: i64 = _0;
            }
            brasa_vm::Constant::Float { 0: _0 } => {
                let _: f64 = _0;
            }
            brasa_vm::Constant::Str { 0: _0 } => {
                let _: String = _0;
            }
        }
    }
    fn traits()
    where
        brasa_vm::Constant: Clone,
        brasa_vm::Constant: Eq,
        brasa_vm::Constant: PartialEq,
        brasa_vm::Constant: Send,
        brasa_vm::Constant: Sync,
        brasa_vm::Constant: Unpin,
        brasa_vm::Constant: serde::Serialize,
        brasa_vm::Constant: serde::de::DeserializeOwned,
        brasa_vm::Constant: std::fmt::Debug,
        brasa_vm::Constant: std::hash::Hash,
        brasa_vm::Constant: std::panic::RefUnwindSafe,
        brasa_vm::Constant: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape<'a>(it: brasa_vm::CoroutineView<'a>) {
        match it {
            brasa_vm::CoroutineView { id, frames, .. } => {
                let _: u64 = id;
                let _: Vec<brasa_vm::FrameView<'a>> = frames;
            }
        }
    }
    fn traits()
    where
        brasa_vm::CoroutineView<'static>: Clone,
        brasa_vm::CoroutineView<'static>: Send,
        brasa_vm::CoroutineView<'static>: Sync,
        brasa_vm::CoroutineView<'static>: Unpin,
        brasa_vm::CoroutineView<'static>: std::fmt::Debug,
        brasa_vm::CoroutineView<'static>: std::panic::RefUnwindSafe,
        brasa_vm::CoroutineView<'static>: std::panic::UnwindSafe,
    {
    }
};

const _: u64 = brasa_vm::DEFAULT_CALL_BUDGET;

const _: () = {
    fn shape(it: brasa_vm::DecodeError) {
        match it {
            brasa_vm::DecodeError::UnknownOpcode { 0: _0 } => {
                let _: u16 = _0;
            }
            brasa_vm::DecodeError::CutOff { 0: _0 } => {
                let _: brasa_vm::Opcode = _0;
            }
            brasa_vm::DecodeError::TrailingBytes {} => {}
            brasa_vm::DecodeError::BadBool { 0: _0 } => {
                let _: u8 = _0;
            }
            _ => {}
        }
    }
    fn traits()
    where
        brasa_vm::DecodeError: Clone,
        brasa_vm::DecodeError: Copy,
        brasa_vm::DecodeError: Eq,
        brasa_vm::DecodeError: PartialEq,
        brasa_vm::DecodeError: Send,
        brasa_vm::DecodeError: Sync,
        brasa_vm::DecodeError: Unpin,
        brasa_vm::DecodeError: std::error::Error,
        brasa_vm::DecodeError: std::fmt::Debug,
        brasa_vm::DecodeError: std::fmt::Display,
        brasa_vm::DecodeError: std::panic::RefUnwindSafe,
        brasa_vm::DecodeError: std::panic::UnwindSafe,
        brasa_vm::Rule: From<brasa_vm::DecodeError>,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::EnumType) {
        match it {
            brasa_vm::EnumType { name, variants, doc, .. } => {
                let _: String = name;
                let _: Vec<String> = variants;
                let _: String = doc;
            }
        }
    }
    fn traits()
    where
        brasa_vm::EnumType: Clone,
        brasa_vm::EnumType: Eq,
        brasa_vm::EnumType: PartialEq,
        brasa_vm::EnumType: Send,
        brasa_vm::EnumType: Sync,
        brasa_vm::EnumType: Unpin,
        brasa_vm::EnumType: serde::Serialize,
        brasa_vm::EnumType: serde::de::DeserializeOwned,
        brasa_vm::EnumType: std::fmt::Debug,
        brasa_vm::EnumType: std::panic::RefUnwindSafe,
        brasa_vm::EnumType: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Event) {
        match it {
            brasa_vm::Event { name, params, hash, handlers } => {
                let _: String = name;
                let _: u16 = params;
                let _: u32 = hash;
                let _: Vec<u32> = handlers;
            }
        }
    }
    fn new(
        name: impl Into<String>,
        params: &[brasa_vm::Slot],
        handlers: Vec<u32>,
    ) -> brasa_vm::Event {
        brasa_vm::Event::new(name, params, handlers)
    }
    fn traits()
    where
        brasa_vm::Event: Clone,
        brasa_vm::Event: Eq,
        brasa_vm::Event: PartialEq,
        brasa_vm::Event: Send,
        brasa_vm::Event: Sync,
        brasa_vm::Event: Unpin,
        brasa_vm::Event: std::fmt::Debug,
        brasa_vm::Event: std::panic::RefUnwindSafe,
        brasa_vm::Event: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Export) {
        match it {
            brasa_vm::Export { name, function } => {
                let _: String = name;
                let _: u32 = function;
            }
        }
    }
    fn traits()
    where
        brasa_vm::Export: Clone,
        brasa_vm::Export: Eq,
        brasa_vm::Export: PartialEq,
        brasa_vm::Export: Send,
        brasa_vm::Export: Sync,
        brasa_vm::Export: Unpin,
        brasa_vm::Export: std::fmt::Debug,
        brasa_vm::Export: std::panic::RefUnwindSafe,
        brasa_vm::Export: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Fault) {
        match it {
            brasa_vm::Fault { .. } => {}
        }
    }
    fn new(code: brasa_vm::TrapCode, message: impl Into<String>) -> brasa_vm::Fault {
        brasa_vm::Fault::new(code, message)
    }
    fn code<'s>(it: &'s brasa_vm::Fault) -> brasa_vm::TrapCode {
        brasa_vm::Fault::code(it)
    }
    fn message<'s>(it: &'s brasa_vm::Fault) -> &'s str {
        brasa_vm::Fault::message(it)
    }
    fn traits()
    where
        brasa_vm::CallError: From<brasa_vm::Fault>,
        brasa_vm::Fault: Clone,
        brasa_vm::Fault: Eq,
        brasa_vm::Fault: From<brasa_vm::TrapCode>,
        brasa_vm::Fault: PartialEq,
        brasa_vm::Fault: Send,
        brasa_vm::Fault: Sync,
        brasa_vm::Fault: Unpin,
        brasa_vm::Fault: std::error::Error,
        brasa_vm::Fault: std::fmt::Debug,
        brasa_vm::Fault: std::fmt::Display,
        brasa_vm::Fault: std::panic::RefUnwindSafe,
        brasa_vm::Fault: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape<'a>(it: brasa_vm::FrameView<'a>) {
        match it {
            brasa_vm::FrameView { location, slots, .. } => {
                let _: brasa_vm::Location = location;
                let _: &'a [brasa_vm::Value] = slots;
            }
        }
    }
    fn traits()
    where
        brasa_vm::FrameView<'static>: Clone,
        brasa_vm::FrameView<'static>: Send,
        brasa_vm::FrameView<'static>: Sync,
        brasa_vm::FrameView<'static>: Unpin,
        brasa_vm::FrameView<'static>: std::fmt::Debug,
        brasa_vm::FrameView<'static>: std::panic::RefUnwindSafe,
        brasa_vm::FrameView<'static>: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Function) {
        match it {
            brasa_vm::Function { offset, length, params, locals, returns, max_stack } => {
                let _: u32 = offset;
                let _: u32 = length;
                let _: u16 = params;
                let _: u16 = locals;
                let _: u16 = returns;
                let _: u16 = max_stack;
            }
        }
    }
    fn traits()
    where
        brasa_vm::Function: Clone,
        brasa_vm::Function: Copy,
        brasa_vm::Function: Default,
        brasa_vm::Function: Eq,
        brasa_vm::Function: PartialEq,
        brasa_vm::Function: Send,
        brasa_vm::Function: Sync,
        brasa_vm::Function: Unpin,
        brasa_vm::Function: std::fmt::Debug,
        brasa_vm::Function: std::panic::RefUnwindSafe,
        brasa_vm::Function: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Guards) {
        match it {
            brasa_vm::Guards { ops, heap, emits } => {
                let _: u64 = ops;
                let _: u64 = heap;
                let _: u64 = emits;
            }
        }
    }
    fn traits()
    where
        brasa_vm::Guards: Clone,
        brasa_vm::Guards: Copy,
        brasa_vm::Guards: Default,
        brasa_vm::Guards: Eq,
        brasa_vm::Guards: PartialEq,
        brasa_vm::Guards: Send,
        brasa_vm::Guards: Sync,
        brasa_vm::Guards: Unpin,
        brasa_vm::Guards: serde::Serialize,
        brasa_vm::Guards: serde::de::DeserializeOwned,
        brasa_vm::Guards: std::fmt::Debug,
        brasa_vm::Guards: std::panic::RefUnwindSafe,
        brasa_vm::Guards: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Heap) {
        match it {
            brasa_vm::Heap { .. } => {}
        }
    }
    fn items<'s>(
        it: &'s brasa_vm::Heap,
        list: brasa_vm::Value,
    ) -> Result<&'s [brasa_vm::Value], brasa_vm::Fault> {
        brasa_vm::Heap::items(it, list)
    }
    fn entries<'s>(
        it: &'s brasa_vm::Heap,
        map: brasa_vm::Value,
    ) -> Result<impl Iterator<Item = (brasa_vm::Value, brasa_vm::Value)>, brasa_vm::Fault> {
        brasa_vm::Heap::entries(it, map)
    }
    fn len_of<'s>(
        it: &'s brasa_vm::Heap,
        value: brasa_vm::Value,
    ) -> Result<usize, brasa_vm::Fault> {
        brasa_vm::Heap::len_of(it, value)
    }
    fn str<'s>(
        it: &'s brasa_vm::Heap,
        string: brasa_vm::Value,
    ) -> Result<&'s str, brasa_vm::Fault> {
        brasa_vm::Heap::str(it, string)
    }
    fn char_count<'s>(
        it: &'s brasa_vm::Heap,
        string: brasa_vm::Value,
    ) -> Result<usize, brasa_vm::Fault> {
        brasa_vm::Heap::char_count(it, string)
    }
    fn describe<'s>(
        it: &'s brasa_vm::Heap,
        value: brasa_vm::Value,
    ) -> Result<String, brasa_vm::Fault> {
        brasa_vm::Heap::describe(it, value)
    }
    fn reserve<'s>(it: &'s brasa_vm::Heap, bytes: usize) -> Result<(), brasa_vm::Fault> {
        brasa_vm::Heap::reserve(it, bytes)
    }
    fn check<'s>(it: &'s brasa_vm::Heap, value: brasa_vm::Value) -> Result<(), brasa_vm::Fault> {
        brasa_vm::Heap::check(it, value)
    }
    fn task_done<'s>(
        it: &'s brasa_vm::Heap,
        task: brasa_vm::Value,
    ) -> Result<bool, brasa_vm::Fault> {
        brasa_vm::Heap::task_done(it, task)
    }
    fn traits()
    where
        brasa_vm::Heap: Default,
        brasa_vm::Heap: Send,
        brasa_vm::Heap: Sync,
        brasa_vm::Heap: Unpin,
        brasa_vm::Heap: std::panic::RefUnwindSafe,
        brasa_vm::Heap: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape<'a>(it: brasa_vm::HeapMut<'a>) {
        match it {
            brasa_vm::HeapMut { .. } => {}
        }
    }
    fn pin<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        value: brasa_vm::Value,
    ) -> Result<(), brasa_vm::Fault> {
        brasa_vm::HeapMut::pin(it, value)
    }
    fn unpin<'s>(it: &'s mut brasa_vm::HeapMut<'_>, value: brasa_vm::Value) {
        brasa_vm::HeapMut::unpin(it, value)
    }
    fn new_str<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        text: &str,
    ) -> Result<brasa_vm::Value, brasa_vm::Fault> {
        brasa_vm::HeapMut::new_str(it, text)
    }
    fn substring<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        string: brasa_vm::Value,
        bytes: std::ops::Range<usize>,
    ) -> Result<brasa_vm::Value, brasa_vm::Fault> {
        brasa_vm::HeapMut::substring(it, string, bytes)
    }
    fn text<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        value: brasa_vm::Value,
    ) -> Result<String, brasa_vm::Fault> {
        brasa_vm::HeapMut::text(it, value)
    }
    fn json<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        value: brasa_vm::Value,
    ) -> Result<String, brasa_vm::Fault> {
        brasa_vm::HeapMut::json(it, value)
    }
    fn new_array<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        items: &[brasa_vm::Value],
    ) -> Result<brasa_vm::Value, brasa_vm::Fault> {
        brasa_vm::HeapMut::new_array(it, items)
    }
    fn new_record<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        fields: &[brasa_vm::Value],
    ) -> Result<brasa_vm::Value, brasa_vm::Fault> {
        brasa_vm::HeapMut::new_record(it, fields)
    }
    fn array_push<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        array: brasa_vm::Value,
        item: brasa_vm::Value,
    ) -> Result<(), brasa_vm::Fault> {
        brasa_vm::HeapMut::array_push(it, array, item)
    }
    fn set_item<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        list: brasa_vm::Value,
        index: usize,
        item: brasa_vm::Value,
    ) -> Result<(), brasa_vm::Fault> {
        brasa_vm::HeapMut::set_item(it, list, index, item)
    }
    fn new_map<'s>(it: &'s mut brasa_vm::HeapMut<'_>) -> Result<brasa_vm::Value, brasa_vm::Fault> {
        brasa_vm::HeapMut::new_map(it)
    }
    fn map_get<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        map: brasa_vm::Value,
        key: brasa_vm::Value,
    ) -> Result<Option<brasa_vm::Value>, brasa_vm::Fault> {
        brasa_vm::HeapMut::map_get(it, map, key)
    }
    fn map_set<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        map: brasa_vm::Value,
        key: brasa_vm::Value,
        value: brasa_vm::Value,
    ) -> Result<(), brasa_vm::Fault> {
        brasa_vm::HeapMut::map_set(it, map, key, value)
    }
    fn map_remove<'s>(
        it: &'s mut brasa_vm::HeapMut<'_>,
        map: brasa_vm::Value,
        key: brasa_vm::Value,
    ) -> Result<Option<brasa_vm::Value>, brasa_vm::Fault> {
        brasa_vm::HeapMut::map_remove(it, map, key)
    }
    fn traits()
    where
        brasa_vm::HeapMut<'static>: Send,
        brasa_vm::HeapMut<'static>: Sync,
        brasa_vm::HeapMut<'static>: Unpin,
        brasa_vm::HeapMut<'static>: std::ops::Deref,
        brasa_vm::HeapMut<'static>: std::panic::RefUnwindSafe,
    {
    }
};

const _: () = {
    fn shape<S>(it: brasa_vm::Host<S>) {
        match it {
            brasa_vm::Host { .. } => {}
        }
    }
    fn new<S>() -> brasa_vm::Host<S> {
        brasa_vm::Host::new()
    }
    fn interface<'s, S>(it: &'s brasa_vm::Host<S>) -> &'s brasa_vm::Interface {
        brasa_vm::Host::interface(it)
    }
    fn declare_enum<'s, S>(
        it: &'s mut brasa_vm::Host<S>,
        name: &str,
        variants: &[&str],
        doc: &str,
    ) {
        brasa_vm::Host::declare_enum(it, name, variants, doc)
    }
    fn declare_struct<'s, S>(it: &'s mut brasa_vm::Host<S>, name: &str, fields: &str, doc: &str) {
        brasa_vm::Host::declare_struct(it, name, fields, doc)
    }
    fn function<'s, S>(
        it: &'s mut brasa_vm::Host<S>,
        declaration: &str,
    ) -> brasa_vm::HostFunction<'s, S> {
        brasa_vm::Host::function(it, declaration)
    }
    fn retain<'s, S>(
        it: &'s mut brasa_vm::Host<S>,
        keep: impl FnMut(&brasa_vm::Signature) -> bool,
    ) {
        brasa_vm::Host::retain(it, keep)
    }
    fn traits()
    where
        brasa_vm::Host<()>: Default,
        brasa_vm::Host<()>: Send,
        brasa_vm::Host<()>: Sync,
        brasa_vm::Host<()>: Unpin,
    {
    }
};

const _: () = {
    fn shape<'a, S>(it: brasa_vm::HostFunction<'a, S>) {
        match it {
            brasa_vm::HostFunction { .. } => {}
        }
    }
    fn version<'s, S>(
        it: brasa_vm::HostFunction<'s, S>,
        version: u16,
    ) -> brasa_vm::HostFunction<'s, S> {
        brasa_vm::HostFunction::version(it, version)
    }
    fn capability<'s, S>(
        it: brasa_vm::HostFunction<'s, S>,
        name: &str,
    ) -> brasa_vm::HostFunction<'s, S> {
        brasa_vm::HostFunction::capability(it, name)
    }
    fn cycles<'s, S>(
        it: brasa_vm::HostFunction<'s, S>,
        cycles: u32,
    ) -> brasa_vm::HostFunction<'s, S> {
        brasa_vm::HostFunction::cycles(it, cycles)
    }
    fn doc<'s, S>(it: brasa_vm::HostFunction<'s, S>, doc: &str) -> brasa_vm::HostFunction<'s, S> {
        brasa_vm::HostFunction::doc(it, doc)
    }
    fn handler<'s, S>(
        it: brasa_vm::HostFunction<'s, S>,
        handler: impl Fn(&mut S, &mut brasa_vm::Call<'_>) -> Result<(), brasa_vm::Fault>
        + Send
        + Sync
        + 'static,
    ) {
        brasa_vm::HostFunction::handler(it, handler)
    }
    fn traits()
    where
        brasa_vm::HostFunction<'static, ()>: Send,
        brasa_vm::HostFunction<'static, ()>: Sync,
        brasa_vm::HostFunction<'static, ()>: Unpin,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Image) {
        match it {
            brasa_vm::Image {
                release,
                constants,
                functions,
                code,
                exports,
                imports,
                events,
                manifest,
                assets,
            } => {
                let _: bool = release;
                let _: Vec<brasa_vm::Constant> = constants;
                let _: Vec<brasa_vm::Function> = functions;
                let _: Vec<u8> = code;
                let _: Vec<brasa_vm::Export> = exports;
                let _: Vec<brasa_vm::Import> = imports;
                let _: Vec<brasa_vm::Event> = events;
                let _: brasa_vm::Manifest = manifest;
                let _: Vec<u8> = assets;
            }
        }
    }
    fn parse(file: &[u8]) -> Result<brasa_vm::Image, brasa_vm::LoadError> {
        brasa_vm::Image::parse(file)
    }
    fn to_bytes<'s>(it: &'s brasa_vm::Image) -> Vec<u8> {
        brasa_vm::Image::to_bytes(it)
    }
    const _: usize = brasa_vm::Image::MAX_FILE_SIZE;
    fn needed_stack<'s>(it: &'s brasa_vm::Image, function: usize) -> u16 {
        brasa_vm::Image::needed_stack(it, function)
    }
    fn traits()
    where
        brasa_vm::Image: Clone,
        brasa_vm::Image: Default,
        brasa_vm::Image: PartialEq,
        brasa_vm::Image: Send,
        brasa_vm::Image: Sync,
        brasa_vm::Image: Unpin,
        brasa_vm::Image: std::fmt::Debug,
        brasa_vm::Image: std::panic::RefUnwindSafe,
        brasa_vm::Image: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Import) {
        match it {
            brasa_vm::Import { module, name, version, args, returns, hash } => {
                let _: String = module;
                let _: String = name;
                let _: u16 = version;
                let _: u16 = args;
                let _: u16 = returns;
                let _: u64 = hash;
            }
        }
    }
    fn traits()
    where
        brasa_vm::Import: Clone,
        brasa_vm::Import: Eq,
        brasa_vm::Import: PartialEq,
        brasa_vm::Import: Send,
        brasa_vm::Import: Sync,
        brasa_vm::Import: Unpin,
        brasa_vm::Import: std::fmt::Debug,
        brasa_vm::Import: std::hash::Hash,
        brasa_vm::Import: std::panic::RefUnwindSafe,
        brasa_vm::Import: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape<'a>(it: brasa_vm::Inspector<'a>) {
        match it {
            brasa_vm::Inspector { .. } => {}
        }
    }
    fn location<'a, 's>(it: &'s brasa_vm::Inspector<'a>) -> brasa_vm::Location {
        brasa_vm::Inspector::location(it)
    }
    fn pc<'a, 's>(it: &'s brasa_vm::Inspector<'a>) -> u32 {
        brasa_vm::Inspector::pc(it)
    }
    fn instruction<'a, 's>(it: &'s brasa_vm::Inspector<'a>) -> brasa_vm::Instruction {
        brasa_vm::Inspector::instruction(it)
    }
    fn syscall<'a, 's>(it: &'s brasa_vm::Inspector<'a>) -> Option<&'a brasa_vm::Signature> {
        brasa_vm::Inspector::syscall(it)
    }
    fn depth<'a, 's>(it: &'s brasa_vm::Inspector<'a>) -> usize {
        brasa_vm::Inspector::depth(it)
    }
    fn task_id<'a, 's>(it: &'s brasa_vm::Inspector<'a>) -> u64 {
        brasa_vm::Inspector::task_id(it)
    }
    fn tasks_spawned<'a, 's>(it: &'s brasa_vm::Inspector<'a>) -> u64 {
        brasa_vm::Inspector::tasks_spawned(it)
    }
    fn backtrace<'a, 's>(it: &'s brasa_vm::Inspector<'a>) -> Vec<brasa_vm::Location> {
        brasa_vm::Inspector::backtrace(it)
    }
    fn coroutines<'a, 's>(
        it: &'s brasa_vm::Inspector<'a>,
    ) -> impl Iterator<Item = brasa_vm::CoroutineView<'a>> {
        brasa_vm::Inspector::coroutines(it)
    }
    fn global<'a, 's>(it: &'s brasa_vm::Inspector<'a>, slot: usize) -> brasa_vm::Value {
        brasa_vm::Inspector::global(it, slot)
    }
    fn heap<'a, 's>(it: &'s brasa_vm::Inspector<'a>) -> &'a brasa_vm::Heap {
        brasa_vm::Inspector::heap(it)
    }
    fn stats<'a, 's>(it: &'s brasa_vm::Inspector<'a>) -> brasa_vm::Stats {
        brasa_vm::Inspector::stats(it)
    }
    fn traits()
    where
        brasa_vm::Inspector<'static>: Clone,
        brasa_vm::Inspector<'static>: Copy,
        brasa_vm::Inspector<'static>: Send,
        brasa_vm::Inspector<'static>: Sync,
        brasa_vm::Inspector<'static>: Unpin,
        brasa_vm::Inspector<'static>: std::panic::RefUnwindSafe,
        brasa_vm::Inspector<'static>: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Instruction) {
        match it {
            brasa_vm::Instruction { opcode, a, b } => {
                let _: brasa_vm::Opcode = opcode;
                let _: i64 = a;
                let _: u16 = b;
            }
        }
    }
    const fn new(opcode: brasa_vm::Opcode, a: i64) -> brasa_vm::Instruction {
        brasa_vm::Instruction::new(opcode, a)
    }
    fn size<'s>(it: &'s brasa_vm::Instruction) -> usize {
        brasa_vm::Instruction::size(it)
    }
    fn encode<'s>(it: &'s brasa_vm::Instruction, code: &mut Vec<u8>) {
        brasa_vm::Instruction::encode(it, code)
    }
    fn decode(code: &[u8]) -> Result<brasa_vm::Instruction, brasa_vm::DecodeError> {
        brasa_vm::Instruction::decode(code)
    }
    fn traits()
    where
        brasa_vm::Instruction: Clone,
        brasa_vm::Instruction: Copy,
        brasa_vm::Instruction: Eq,
        brasa_vm::Instruction: PartialEq,
        brasa_vm::Instruction: Send,
        brasa_vm::Instruction: Sync,
        brasa_vm::Instruction: Unpin,
        brasa_vm::Instruction: std::fmt::Debug,
        brasa_vm::Instruction: std::panic::RefUnwindSafe,
        brasa_vm::Instruction: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Interface) {
        match it {
            brasa_vm::Interface { functions, enums, structs, .. } => {
                let _: Vec<brasa_vm::Signature> = functions;
                let _: Vec<brasa_vm::EnumType> = enums;
                let _: Vec<brasa_vm::StructType> = structs;
            }
        }
    }
    fn traits()
    where
        brasa_vm::Interface: Clone,
        brasa_vm::Interface: Default,
        brasa_vm::Interface: Eq,
        brasa_vm::Interface: PartialEq,
        brasa_vm::Interface: Send,
        brasa_vm::Interface: Sync,
        brasa_vm::Interface: Unpin,
        brasa_vm::Interface: serde::Serialize,
        brasa_vm::Interface: serde::de::DeserializeOwned,
        brasa_vm::Interface: std::fmt::Debug,
        brasa_vm::Interface: std::panic::RefUnwindSafe,
        brasa_vm::Interface: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Kind) {
        match it {
            brasa_vm::Kind::Null {} => {}
            brasa_vm::Kind::Bool {} => {}
            brasa_vm::Kind::Int {} => {}
            brasa_vm::Kind::Float {} => {}
            brasa_vm::Kind::Str {} => {}
            brasa_vm::Kind::Array {} => {}
            brasa_vm::Kind::Record {} => {}
            brasa_vm::Kind::Map {} => {}
            brasa_vm::Kind::Closure {} => {}
            brasa_vm::Kind::Task {} => {}
            _ => {}
        }
    }
    fn traits()
    where
        brasa_vm::Kind: Clone,
        brasa_vm::Kind: Copy,
        brasa_vm::Kind: Default,
        brasa_vm::Kind: Eq,
        brasa_vm::Kind: PartialEq,
        brasa_vm::Kind: Send,
        brasa_vm::Kind: Sync,
        brasa_vm::Kind: Unpin,
        brasa_vm::Kind: serde::Serialize,
        brasa_vm::Kind: serde::de::DeserializeOwned,
        brasa_vm::Kind: std::fmt::Debug,
        brasa_vm::Kind: std::hash::Hash,
        brasa_vm::Kind: std::panic::RefUnwindSafe,
        brasa_vm::Kind: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::LoadError) {
        match it {
            brasa_vm::LoadError::NotPbx {} => {}
            brasa_vm::LoadError::Foreign { 0: _0 } => {
                let _: &'static str = _0;
            }
            brasa_vm::LoadError::Version { found, supported } => {
                let _: u16 = found;
                let _: u16 = supported;
            }
            brasa_vm::LoadError::TooLarge { what, limit } => {
                let _: &'static str = what;
                let _: usize = limit;
            }
            brasa_vm::LoadError::Malformed { place, problem } => {
                let _: &'static str = place;
                let _: String = problem;
            }
            brasa_vm::LoadError::Unresolved { functions, capabilities } => {
                let _: Vec<String> = functions;
                let _: Vec<brasa_vm::MissingCapability> = capabilities;
            }
            brasa_vm::LoadError::Verify { function, offset, rule } => {
                let _: u32 = function;
                let _: u32 = offset;
                let _: brasa_vm::Rule = rule;
            }
            brasa_vm::LoadError::Unguarded {} => {}
            brasa_vm::LoadError::OtherHost {} => {}
            _ => {}
        }
    }
    fn traits()
    where
        brasa_vm::LoadError: Clone,
        brasa_vm::LoadError: Eq,
        brasa_vm::LoadError: PartialEq,
        brasa_vm::LoadError: Send,
        brasa_vm::LoadError: Sync,
        brasa_vm::LoadError: Unpin,
        brasa_vm::LoadError: std::error::Error,
        brasa_vm::LoadError: std::fmt::Debug,
        brasa_vm::LoadError: std::fmt::Display,
        brasa_vm::LoadError: std::panic::RefUnwindSafe,
        brasa_vm::LoadError: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Location) {
        match it {
            brasa_vm::Location { function, pc } => {
                let _: u32 = function;
                let _: u32 = pc;
            }
        }
    }
    fn traits()
    where
        brasa_vm::Location: Clone,
        brasa_vm::Location: Copy,
        brasa_vm::Location: Default,
        brasa_vm::Location: Eq,
        brasa_vm::Location: PartialEq,
        brasa_vm::Location: Send,
        brasa_vm::Location: Sync,
        brasa_vm::Location: Unpin,
        brasa_vm::Location: serde::Serialize,
        brasa_vm::Location: serde::de::DeserializeOwned,
        brasa_vm::Location: std::fmt::Debug,
        brasa_vm::Location: std::hash::Hash,
        brasa_vm::Location: std::panic::RefUnwindSafe,
        brasa_vm::Location: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Manifest) {
        match it {
            brasa_vm::Manifest { id, title, version, capabilities } => {
                let _: String = id;
                let _: String = title;
                let _: String = version;
                let _: Vec<String> = capabilities;
            }
        }
    }
    fn traits()
    where
        brasa_vm::Manifest: Clone,
        brasa_vm::Manifest: Default,
        brasa_vm::Manifest: Eq,
        brasa_vm::Manifest: PartialEq,
        brasa_vm::Manifest: Send,
        brasa_vm::Manifest: Sync,
        brasa_vm::Manifest: Unpin,
        brasa_vm::Manifest: std::fmt::Debug,
        brasa_vm::Manifest: std::panic::RefUnwindSafe,
        brasa_vm::Manifest: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::MissingCapability) {
        match it {
            brasa_vm::MissingCapability { name, denied, needed_by, .. } => {
                let _: String = name;
                let _: bool = denied;
                let _: Vec<String> = needed_by;
            }
        }
    }
    fn traits()
    where
        brasa_vm::MissingCapability: Clone,
        brasa_vm::MissingCapability: Eq,
        brasa_vm::MissingCapability: PartialEq,
        brasa_vm::MissingCapability: Send,
        brasa_vm::MissingCapability: Sync,
        brasa_vm::MissingCapability: Unpin,
        brasa_vm::MissingCapability: std::fmt::Debug,
        brasa_vm::MissingCapability: std::panic::RefUnwindSafe,
        brasa_vm::MissingCapability: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Opcode) {
        match it {
            brasa_vm::Opcode::Nop {} => {}
            brasa_vm::Opcode::Halt {} => {}
            brasa_vm::Opcode::Jmp {} => {}
            brasa_vm::Opcode::JmpIfFalse {} => {}
            brasa_vm::Opcode::JmpIfTrue {} => {}
            brasa_vm::Opcode::Trap {} => {}
            brasa_vm::Opcode::PushConst {} => {}
            brasa_vm::Opcode::Pop {} => {}
            brasa_vm::Opcode::Dup {} => {}
            brasa_vm::Opcode::Swap {} => {}
            brasa_vm::Opcode::PushI64 {} => {}
            brasa_vm::Opcode::PushF64 {} => {}
            brasa_vm::Opcode::PushBool {} => {}
            brasa_vm::Opcode::PushI32 {} => {}
            brasa_vm::Opcode::PopN {} => {}
            brasa_vm::Opcode::PushNull {} => {}
            brasa_vm::Opcode::Add {} => {}
            brasa_vm::Opcode::Sub {} => {}
            brasa_vm::Opcode::Mul {} => {}
            brasa_vm::Opcode::Div {} => {}
            brasa_vm::Opcode::Mod {} => {}
            brasa_vm::Opcode::Neg {} => {}
            brasa_vm::Opcode::WrapAdd {} => {}
            brasa_vm::Opcode::WrapSub {} => {}
            brasa_vm::Opcode::WrapMul {} => {}
            brasa_vm::Opcode::Abs {} => {}
            brasa_vm::Opcode::Min {} => {}
            brasa_vm::Opcode::Max {} => {}
            brasa_vm::Opcode::Sqrt {} => {}
            brasa_vm::Opcode::Floor {} => {}
            brasa_vm::Opcode::Eq {} => {}
            brasa_vm::Opcode::Neq {} => {}
            brasa_vm::Opcode::Lt {} => {}
            brasa_vm::Opcode::Lte {} => {}
            brasa_vm::Opcode::Gt {} => {}
            brasa_vm::Opcode::Gte {} => {}
            brasa_vm::Opcode::Not {} => {}
            brasa_vm::Opcode::BitAnd {} => {}
            brasa_vm::Opcode::BitOr {} => {}
            brasa_vm::Opcode::BitXor {} => {}
            brasa_vm::Opcode::Shl {} => {}
            brasa_vm::Opcode::Shr {} => {}
            brasa_vm::Opcode::BitNot {} => {}
            brasa_vm::Opcode::GetGlobal {} => {}
            brasa_vm::Opcode::SetGlobal {} => {}
            brasa_vm::Opcode::GetLocal {} => {}
            brasa_vm::Opcode::SetLocal {} => {}
            brasa_vm::Opcode::GetCapture {} => {}
            brasa_vm::Opcode::ToInt {} => {}
            brasa_vm::Opcode::ToFloat {} => {}
            brasa_vm::Opcode::Concat {} => {}
            brasa_vm::Opcode::Unwrap {} => {}
            brasa_vm::Opcode::Call {} => {}
            brasa_vm::Opcode::Ret {} => {}
            brasa_vm::Opcode::MakeClosure {} => {}
            brasa_vm::Opcode::CallClosure {} => {}
            brasa_vm::Opcode::Spawn {} => {}
            brasa_vm::Opcode::Yield {} => {}
            brasa_vm::Opcode::Sleep {} => {}
            brasa_vm::Opcode::TaskDone {} => {}
            brasa_vm::Opcode::TaskCancel {} => {}
            brasa_vm::Opcode::TaskSelf {} => {}
            brasa_vm::Opcode::NewRecord {} => {}
            brasa_vm::Opcode::GetField {} => {}
            brasa_vm::Opcode::SetField {} => {}
            brasa_vm::Opcode::Syscall {} => {}
            brasa_vm::Opcode::Hostcall {} => {}
            brasa_vm::Opcode::FrameSync {} => {}
            brasa_vm::Opcode::NewArray {} => {}
            brasa_vm::Opcode::ArrayFill {} => {}
            brasa_vm::Opcode::GetIndex {} => {}
            brasa_vm::Opcode::SetIndex {} => {}
            brasa_vm::Opcode::Len {} => {}
            brasa_vm::Opcode::ArrayPush {} => {}
            brasa_vm::Opcode::ArrayPop {} => {}
            brasa_vm::Opcode::ArrayInsert {} => {}
            brasa_vm::Opcode::ArrayRemove {} => {}
            brasa_vm::Opcode::ArraySlice {} => {}
            brasa_vm::Opcode::ArrayExtend {} => {}
            brasa_vm::Opcode::ArrayFind {} => {}
            brasa_vm::Opcode::ArrayTruncate {} => {}
            brasa_vm::Opcode::ArraySort {} => {}
            brasa_vm::Opcode::ArrayReverse {} => {}
            brasa_vm::Opcode::Copy {} => {}
            brasa_vm::Opcode::NewMap {} => {}
            brasa_vm::Opcode::MapGet {} => {}
            brasa_vm::Opcode::MapSet {} => {}
            brasa_vm::Opcode::MapHas {} => {}
            brasa_vm::Opcode::MapRemove {} => {}
            brasa_vm::Opcode::MapKeys {} => {}
            brasa_vm::Opcode::MapValues {} => {}
            brasa_vm::Opcode::MapClear {} => {}
            brasa_vm::Opcode::TryBegin {} => {}
            brasa_vm::Opcode::TryEnd {} => {}
            brasa_vm::Opcode::Raise {} => {}
            brasa_vm::Opcode::Emit {} => {}
            brasa_vm::Opcode::SetGuard {} => {}
            _ => {}
        }
    }
    const _: &[brasa_vm::Opcode] = brasa_vm::Opcode::ALL;
    const fn from_number(number: u16) -> Option<brasa_vm::Opcode> {
        brasa_vm::Opcode::from_number(number)
    }
    fn from_name(name: &str) -> Option<brasa_vm::Opcode> {
        brasa_vm::Opcode::from_name(name)
    }
    const fn name(it: brasa_vm::Opcode) -> &'static str {
        brasa_vm::Opcode::name(it)
    }
    const fn operands(it: brasa_vm::Opcode) -> &'static [brasa_vm::Operand] {
        brasa_vm::Opcode::operands(it)
    }
    const fn summary(it: brasa_vm::Opcode) -> &'static str {
        brasa_vm::Opcode::summary(it)
    }
    const fn number(it: brasa_vm::Opcode) -> u16 {
        brasa_vm::Opcode::number(it)
    }
    fn traits()
    where
        brasa_vm::Opcode: Clone,
        brasa_vm::Opcode: Copy,
        brasa_vm::Opcode: Eq,
        brasa_vm::Opcode: PartialEq,
        brasa_vm::Opcode: Send,
        brasa_vm::Opcode: Sync,
        brasa_vm::Opcode: Unpin,
        brasa_vm::Opcode: std::fmt::Debug,
        brasa_vm::Opcode: std::hash::Hash,
        brasa_vm::Opcode: std::panic::RefUnwindSafe,
        brasa_vm::Opcode: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Operand) {
        match it {
            brasa_vm::Operand::Int32 {} => {}
            brasa_vm::Operand::Int64 {} => {}
            brasa_vm::Operand::Float {} => {}
            brasa_vm::Operand::Bool {} => {}
            brasa_vm::Operand::Count {} => {}
            brasa_vm::Operand::Local {} => {}
            brasa_vm::Operand::Global {} => {}
            brasa_vm::Operand::Constant {} => {}
            brasa_vm::Operand::Function {} => {}
            brasa_vm::Operand::Event {} => {}
            brasa_vm::Operand::Jump {} => {}
            brasa_vm::Operand::Import {} => {}
            brasa_vm::Operand::Syscall {} => {}
            _ => {}
        }
    }
    const fn size(it: brasa_vm::Operand) -> usize {
        brasa_vm::Operand::size(it)
    }
    fn traits()
    where
        brasa_vm::Operand: Clone,
        brasa_vm::Operand: Copy,
        brasa_vm::Operand: Eq,
        brasa_vm::Operand: PartialEq,
        brasa_vm::Operand: Send,
        brasa_vm::Operand: Sync,
        brasa_vm::Operand: Unpin,
        brasa_vm::Operand: std::fmt::Debug,
        brasa_vm::Operand: std::panic::RefUnwindSafe,
        brasa_vm::Operand: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Param) {
        match it {
            brasa_vm::Param { name, ty, default, .. } => {
                let _: String = name;
                let _: brasa_vm::Type = ty;
                let _: Option<brasa_vm::Constant> = default;
            }
        }
    }
    fn traits()
    where
        brasa_vm::Param: Clone,
        brasa_vm::Param: Eq,
        brasa_vm::Param: PartialEq,
        brasa_vm::Param: Send,
        brasa_vm::Param: Sync,
        brasa_vm::Param: Unpin,
        brasa_vm::Param: serde::Serialize,
        brasa_vm::Param: serde::de::DeserializeOwned,
        brasa_vm::Param: std::fmt::Debug,
        brasa_vm::Param: std::panic::RefUnwindSafe,
        brasa_vm::Param: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Program) {
        match it {
            brasa_vm::Program { .. } => {}
        }
    }
    fn load(
        image: &brasa_vm::Image,
        host: &brasa_vm::Interface,
        denied: &[String],
    ) -> Result<brasa_vm::Program, brasa_vm::LoadError> {
        brasa_vm::Program::load(image, host, denied)
    }
    fn traits()
    where
        brasa_vm::Program: Clone,
        brasa_vm::Program: Default,
        brasa_vm::Program: Send,
        brasa_vm::Program: Sync,
        brasa_vm::Program: Unpin,
        brasa_vm::Program: std::fmt::Debug,
        brasa_vm::Program: std::panic::RefUnwindSafe,
        brasa_vm::Program: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Rule) {
        match it {
            brasa_vm::Rule::Decode { 0: _0 } => {
                let _: brasa_vm::DecodeError = _0;
            }
            brasa_vm::Rule::Bounds { 0: _0 } => {
                let _: &'static str = _0;
            }
            brasa_vm::Rule::Entry {} => {}
            brasa_vm::Rule::RawSyscall {} => {}
            brasa_vm::Rule::Unpatched {} => {}
            brasa_vm::Rule::JumpOutside { 0: _0 } => {
                let _: u32 = _0;
            }
            brasa_vm::Rule::JumpIntoInstruction { 0: _0 } => {
                let _: u32 = _0;
            }
            brasa_vm::Rule::RunsOffEnd {} => {}
            brasa_vm::Rule::Underflow { opcode, needs, holds } => {
                let _: brasa_vm::Opcode = opcode;
                let _: usize = needs;
                let _: usize = holds;
            }
            brasa_vm::Rule::Overflow { height, maximum } => {
                let _: usize = height;
                let _: usize = maximum;
            }
            brasa_vm::Rule::JoinHeight { 0: _0, 1: _1 } => {
                let _: usize = _0;
                let _: usize = _1;
            }
            brasa_vm::Rule::JoinTryDepth { 0: _0, 1: _1 } => {
                let _: usize = _0;
                let _: usize = _1;
            }
            brasa_vm::Rule::ReturnHeight { height, returns } => {
                let _: usize = height;
                let _: usize = returns;
            }
            brasa_vm::Rule::ReturnInTry {} => {}
            brasa_vm::Rule::NoOpenTry {} => {}
            brasa_vm::Rule::Missing { what, index } => {
                let _: &'static str = what;
                let _: usize = index;
            }
            brasa_vm::Rule::Shape { 0: _0 } => {
                let _: String = _0;
            }
            brasa_vm::Rule::NotAClosure {} => {}
            brasa_vm::Rule::SuspendWithOperands { 0: _0 } => {
                let _: brasa_vm::Opcode = _0;
            }
            brasa_vm::Rule::SuspendInHandler { 0: _0 } => {
                let _: brasa_vm::Opcode = _0;
            }
            _ => {}
        }
    }
    fn traits()
    where
        brasa_vm::Rule: Clone,
        brasa_vm::Rule: Eq,
        brasa_vm::Rule: From<brasa_vm::DecodeError>,
        brasa_vm::Rule: PartialEq,
        brasa_vm::Rule: Send,
        brasa_vm::Rule: Sync,
        brasa_vm::Rule: Unpin,
        brasa_vm::Rule: std::error::Error,
        brasa_vm::Rule: std::fmt::Debug,
        brasa_vm::Rule: std::fmt::Display,
        brasa_vm::Rule: std::panic::RefUnwindSafe,
        brasa_vm::Rule: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Signature) {
        match it {
            brasa_vm::Signature {
                module,
                name,
                version,
                params,
                returns,
                capability,
                cycles,
                doc,
                ..
            } => {
                let _: String = module;
                let _: String = name;
                let _: u16 = version;
                let _: Vec<brasa_vm::Param> = params;
                let _: Vec<brasa_vm::Type> = returns;
                let _: Option<String> = capability;
                let _: u32 = cycles;
                let _: String = doc;
            }
        }
    }
    fn parse(
        declaration: &str,
        types: &brasa_vm::Interface,
    ) -> Result<brasa_vm::Signature, String> {
        brasa_vm::Signature::parse(declaration, types)
    }
    fn contract_hash<'s>(it: &'s brasa_vm::Signature) -> u64 {
        brasa_vm::Signature::contract_hash(it)
    }
    fn import<'s>(it: &'s brasa_vm::Signature) -> brasa_vm::Import {
        brasa_vm::Signature::import(it)
    }
    fn path<'s>(it: &'s brasa_vm::Signature) -> String {
        brasa_vm::Signature::path(it)
    }
    fn traits()
    where
        brasa_vm::Signature: Clone,
        brasa_vm::Signature: Eq,
        brasa_vm::Signature: PartialEq,
        brasa_vm::Signature: Send,
        brasa_vm::Signature: Sync,
        brasa_vm::Signature: Unpin,
        brasa_vm::Signature: serde::Serialize,
        brasa_vm::Signature: serde::de::DeserializeOwned,
        brasa_vm::Signature: std::fmt::Debug,
        brasa_vm::Signature: std::fmt::Display,
        brasa_vm::Signature: std::panic::RefUnwindSafe,
        brasa_vm::Signature: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Slot) {
        match it {
            brasa_vm::Slot::Int {} => {}
            brasa_vm::Slot::Float {} => {}
            brasa_vm::Slot::Bool {} => {}
            brasa_vm::Slot::Str {} => {}
            brasa_vm::Slot::Handle {} => {}
            brasa_vm::Slot::Any {} => {}
        }
    }
    const fn code(it: brasa_vm::Slot) -> u8 {
        brasa_vm::Slot::code(it)
    }
    fn traits()
    where
        brasa_vm::Slot: Clone,
        brasa_vm::Slot: Copy,
        brasa_vm::Slot: Eq,
        brasa_vm::Slot: PartialEq,
        brasa_vm::Slot: Send,
        brasa_vm::Slot: Sync,
        brasa_vm::Slot: Unpin,
        brasa_vm::Slot: serde::Serialize,
        brasa_vm::Slot: serde::de::DeserializeOwned,
        brasa_vm::Slot: std::fmt::Debug,
        brasa_vm::Slot: std::panic::RefUnwindSafe,
        brasa_vm::Slot: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Snapshot) {
        match it {
            brasa_vm::Snapshot { .. } => {}
        }
    }
    fn traits()
    where
        brasa_vm::Snapshot: Clone,
        brasa_vm::Snapshot: PartialEq,
        brasa_vm::Snapshot: Send,
        brasa_vm::Snapshot: Sync,
        brasa_vm::Snapshot: Unpin,
        brasa_vm::Snapshot: serde::Serialize,
        brasa_vm::Snapshot: serde::de::DeserializeOwned,
        brasa_vm::Snapshot: std::fmt::Debug,
        brasa_vm::Snapshot: std::panic::RefUnwindSafe,
        brasa_vm::Snapshot: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::SnapshotError) {
        match it {
            brasa_vm::SnapshotError { .. } => {}
        }
    }
    fn traits()
    where
        brasa_vm::SnapshotError: Clone,
        brasa_vm::SnapshotError: Eq,
        brasa_vm::SnapshotError: PartialEq,
        brasa_vm::SnapshotError: Send,
        brasa_vm::SnapshotError: Sync,
        brasa_vm::SnapshotError: Unpin,
        brasa_vm::SnapshotError: std::error::Error,
        brasa_vm::SnapshotError: std::fmt::Debug,
        brasa_vm::SnapshotError: std::fmt::Display,
        brasa_vm::SnapshotError: std::panic::RefUnwindSafe,
        brasa_vm::SnapshotError: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Stats) {
        match it {
            brasa_vm::Stats {
                instructions,
                cycles,
                frames,
                collections,
                heap_bytes,
                coroutines,
                ..
            } => {
                let _: u64 = instructions;
                let _: u64 = cycles;
                let _: u64 = frames;
                let _: u64 = collections;
                let _: u64 = heap_bytes;
                let _: usize = coroutines;
            }
        }
    }
    fn traits()
    where
        brasa_vm::Stats: Clone,
        brasa_vm::Stats: Copy,
        brasa_vm::Stats: Default,
        brasa_vm::Stats: Eq,
        brasa_vm::Stats: PartialEq,
        brasa_vm::Stats: Send,
        brasa_vm::Stats: Sync,
        brasa_vm::Stats: Unpin,
        brasa_vm::Stats: std::fmt::Debug,
        brasa_vm::Stats: std::panic::RefUnwindSafe,
        brasa_vm::Stats: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Stop) {
        match it {
            brasa_vm::Stop::FrameSync {} => {}
            brasa_vm::Stop::BudgetExhausted {} => {}
            brasa_vm::Stop::Halted {} => {}
            brasa_vm::Stop::EndOfRom {} => {}
            brasa_vm::Stop::Breakpoint {} => {}
            brasa_vm::Stop::Trap { 0: _0 } => {
                let _: Box<brasa_vm::TrapInfo> = _0;
            }
            brasa_vm::Stop::Panic { 0: _0 } => {
                let _: String = _0;
            }
        }
    }
    fn traits()
    where
        brasa_vm::Stop: Clone,
        brasa_vm::Stop: Eq,
        brasa_vm::Stop: PartialEq,
        brasa_vm::Stop: Send,
        brasa_vm::Stop: Sync,
        brasa_vm::Stop: Unpin,
        brasa_vm::Stop: serde::Serialize,
        brasa_vm::Stop: serde::de::DeserializeOwned,
        brasa_vm::Stop: std::fmt::Debug,
        brasa_vm::Stop: std::panic::RefUnwindSafe,
        brasa_vm::Stop: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::StructType) {
        match it {
            brasa_vm::StructType { name, fields, doc, .. } => {
                let _: String = name;
                let _: Vec<brasa_vm::Param> = fields;
                let _: String = doc;
            }
        }
    }
    fn traits()
    where
        brasa_vm::StructType: Clone,
        brasa_vm::StructType: Eq,
        brasa_vm::StructType: PartialEq,
        brasa_vm::StructType: Send,
        brasa_vm::StructType: Sync,
        brasa_vm::StructType: Unpin,
        brasa_vm::StructType: serde::Serialize,
        brasa_vm::StructType: serde::de::DeserializeOwned,
        brasa_vm::StructType: std::fmt::Debug,
        brasa_vm::StructType: std::panic::RefUnwindSafe,
        brasa_vm::StructType: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::TrapCode) {
        match it {
            brasa_vm::TrapCode::InvalidGate {} => {}
            brasa_vm::TrapCode::DeadGate {} => {}
            brasa_vm::TrapCode::Oob {} => {}
            brasa_vm::TrapCode::Type {} => {}
            brasa_vm::TrapCode::InvalidSyscall {} => {}
            brasa_vm::TrapCode::StackUnderflow {} => {}
            brasa_vm::TrapCode::InvalidLocal {} => {}
            brasa_vm::TrapCode::OpcodeBudget {} => {}
            brasa_vm::TrapCode::HeapLimit {} => {}
            brasa_vm::TrapCode::EventStorm {} => {}
            brasa_vm::TrapCode::DivZero {} => {}
            brasa_vm::TrapCode::Overflow {} => {}
            brasa_vm::TrapCode::CallDepth {} => {}
            brasa_vm::TrapCode::Explicit {} => {}
            brasa_vm::TrapCode::Capability {} => {}
            brasa_vm::TrapCode::BadSuspend {} => {}
            brasa_vm::TrapCode::Limit {} => {}
            brasa_vm::TrapCode::BadArgument {} => {}
            _ => {}
        }
    }
    const _: &[brasa_vm::TrapCode] = brasa_vm::TrapCode::ALL;
    const fn from_number(number: u32) -> Option<brasa_vm::TrapCode> {
        brasa_vm::TrapCode::from_number(number)
    }
    const fn name(it: brasa_vm::TrapCode) -> &'static str {
        brasa_vm::TrapCode::name(it)
    }
    const fn number(it: brasa_vm::TrapCode) -> u32 {
        brasa_vm::TrapCode::number(it)
    }
    fn traits()
    where
        brasa_vm::Fault: From<brasa_vm::TrapCode>,
        brasa_vm::TrapCode: Clone,
        brasa_vm::TrapCode: Copy,
        brasa_vm::TrapCode: Eq,
        brasa_vm::TrapCode: PartialEq,
        brasa_vm::TrapCode: Send,
        brasa_vm::TrapCode: Sync,
        brasa_vm::TrapCode: Unpin,
        brasa_vm::TrapCode: std::fmt::Debug,
        brasa_vm::TrapCode: std::panic::RefUnwindSafe,
        brasa_vm::TrapCode: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::TrapInfo) {
        match it {
            brasa_vm::TrapInfo { code, opcode, pc, message, backtrace, .. } => {
                let _: u32 = code;
                let _: u16 = opcode;
                let _: u32 = pc;
                let _: String = message;
                let _: Vec<brasa_vm::Location> = backtrace;
            }
        }
    }
    fn name<'s>(it: &'s brasa_vm::TrapInfo) -> &'static str {
        brasa_vm::TrapInfo::name(it)
    }
    fn traits()
    where
        brasa_vm::TrapInfo: Clone,
        brasa_vm::TrapInfo: Eq,
        brasa_vm::TrapInfo: PartialEq,
        brasa_vm::TrapInfo: Send,
        brasa_vm::TrapInfo: Sync,
        brasa_vm::TrapInfo: Unpin,
        brasa_vm::TrapInfo: serde::Serialize,
        brasa_vm::TrapInfo: serde::de::DeserializeOwned,
        brasa_vm::TrapInfo: std::error::Error,
        brasa_vm::TrapInfo: std::fmt::Debug,
        brasa_vm::TrapInfo: std::fmt::Display,
        brasa_vm::TrapInfo: std::panic::RefUnwindSafe,
        brasa_vm::TrapInfo: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Type) {
        match it {
            brasa_vm::Type::Int {} => {}
            brasa_vm::Type::Float {} => {}
            brasa_vm::Type::Bool {} => {}
            brasa_vm::Type::Str {} => {}
            brasa_vm::Type::Json {} => {}
            brasa_vm::Type::Any {} => {}
            brasa_vm::Type::Array { 0: _0 } => {
                let _: Box<brasa_vm::Type> = _0;
            }
            brasa_vm::Type::Optional { 0: _0 } => {
                let _: Box<brasa_vm::Type> = _0;
            }
            brasa_vm::Type::Enum { 0: _0 } => {
                let _: String = _0;
            }
            brasa_vm::Type::Struct { 0: _0 } => {
                let _: String = _0;
            }
            _ => {}
        }
    }
    fn slot<'s>(it: &'s brasa_vm::Type) -> brasa_vm::Slot {
        brasa_vm::Type::slot(it)
    }
    fn traits()
    where
        brasa_vm::Type: Clone,
        brasa_vm::Type: Eq,
        brasa_vm::Type: PartialEq,
        brasa_vm::Type: Send,
        brasa_vm::Type: Sync,
        brasa_vm::Type: Unpin,
        brasa_vm::Type: serde::Serialize,
        brasa_vm::Type: serde::de::DeserializeOwned,
        brasa_vm::Type: std::fmt::Debug,
        brasa_vm::Type: std::fmt::Display,
        brasa_vm::Type: std::panic::RefUnwindSafe,
        brasa_vm::Type: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_vm::Value) {
        match it {
            brasa_vm::Value { .. } => {}
        }
    }
    const _: brasa_vm::Value = brasa_vm::Value::NULL;
    const fn kind(it: brasa_vm::Value) -> brasa_vm::Kind {
        brasa_vm::Value::kind(it)
    }
    fn as_int(it: brasa_vm::Value) -> Option<i64> {
        brasa_vm::Value::as_int(it)
    }
    fn as_float(it: brasa_vm::Value) -> Option<f64> {
        brasa_vm::Value::as_float(it)
    }
    fn as_bool(it: brasa_vm::Value) -> Option<bool> {
        brasa_vm::Value::as_bool(it)
    }
    fn traits()
    where
        (brasa_vm::Kind, u64): From<brasa_vm::Value>,
        brasa_vm::Value: Clone,
        brasa_vm::Value: Copy,
        brasa_vm::Value: Default,
        brasa_vm::Value: Eq,
        brasa_vm::Value: From<(brasa_vm::Kind, u64)>,
        brasa_vm::Value: From<Option<i64>>,
        brasa_vm::Value: From<bool>,
        brasa_vm::Value: From<f64>,
        brasa_vm::Value: From<i64>,
        brasa_vm::Value: PartialEq,
        brasa_vm::Value: Send,
        brasa_vm::Value: Sync,
        brasa_vm::Value: Unpin,
        brasa_vm::Value: serde::Serialize,
        brasa_vm::Value: serde::de::DeserializeOwned,
        brasa_vm::Value: std::fmt::Debug,
        brasa_vm::Value: std::hash::Hash,
        brasa_vm::Value: std::panic::RefUnwindSafe,
        brasa_vm::Value: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape<S>(it: brasa_vm::Vm<S>) {
        match it {
            brasa_vm::Vm { .. } => {}
        }
    }
    fn new<S>(host: std::sync::Arc<brasa_vm::Host<S>>) -> brasa_vm::Vm<S> {
        brasa_vm::Vm::new(host)
    }
    fn set_guards<'s, S>(it: &'s mut brasa_vm::Vm<S>, floors: brasa_vm::Guards) {
        brasa_vm::Vm::set_guards(it, floors)
    }
    fn set_strict<'s, S>(it: &'s mut brasa_vm::Vm<S>, strict: bool) {
        brasa_vm::Vm::set_strict(it, strict)
    }
    fn set_collect_every_frame<'s, S>(it: &'s mut brasa_vm::Vm<S>, collect: bool) {
        brasa_vm::Vm::set_collect_every_frame(it, collect)
    }
    fn load<'s, S>(
        it: &'s mut brasa_vm::Vm<S>,
        program: brasa_vm::Program,
    ) -> Result<(), brasa_vm::LoadError> {
        brasa_vm::Vm::load(it, program)
    }
    fn restart<'s, S>(it: &'s mut brasa_vm::Vm<S>) {
        brasa_vm::Vm::restart(it)
    }
    fn revoke<'s, S>(it: &'s mut brasa_vm::Vm<S>, capability: &str) {
        brasa_vm::Vm::revoke(it, capability)
    }
    fn run<'s, S>(it: &'s mut brasa_vm::Vm<S>, state: &mut S, cycles: u64) -> brasa_vm::Stop {
        brasa_vm::Vm::run(it, state, cycles)
    }
    fn run_observed<'s, S>(
        it: &'s mut brasa_vm::Vm<S>,
        state: &mut S,
        cycles: u64,
        observer: &mut dyn FnMut(&brasa_vm::Inspector<'_>) -> bool,
    ) -> brasa_vm::Stop {
        brasa_vm::Vm::run_observed(it, state, cycles, observer)
    }
    fn call<'s, S>(
        it: &'s mut brasa_vm::Vm<S>,
        state: &mut S,
        export: &str,
        args: &[brasa_vm::Value],
    ) -> Result<Vec<brasa_vm::Value>, brasa_vm::CallError> {
        brasa_vm::Vm::call(it, state, export, args)
    }
    fn call_with_budget<'s, S>(
        it: &'s mut brasa_vm::Vm<S>,
        state: &mut S,
        export: &str,
        args: &[brasa_vm::Value],
        instructions: u64,
    ) -> Result<Vec<brasa_vm::Value>, brasa_vm::CallError> {
        brasa_vm::Vm::call_with_budget(it, state, export, args, instructions)
    }
    fn abort<'s, S>(
        it: &'s mut brasa_vm::Vm<S>,
        code: brasa_vm::TrapCode,
        message: &str,
    ) -> brasa_vm::TrapInfo {
        brasa_vm::Vm::abort(it, code, message)
    }
    fn guards<'s, S>(it: &'s brasa_vm::Vm<S>) -> brasa_vm::Guards {
        brasa_vm::Vm::guards(it)
    }
    fn stats<'s, S>(it: &'s brasa_vm::Vm<S>) -> brasa_vm::Stats {
        brasa_vm::Vm::stats(it)
    }
    fn inspect<'s, S>(it: &'s brasa_vm::Vm<S>) -> brasa_vm::Inspector<'s> {
        brasa_vm::Vm::inspect(it)
    }
    fn heap<'s, S>(it: &'s brasa_vm::Vm<S>) -> &'s brasa_vm::Heap {
        brasa_vm::Vm::heap(it)
    }
    fn heap_mut<'s, S>(it: &'s mut brasa_vm::Vm<S>) -> brasa_vm::HeapMut<'s> {
        brasa_vm::Vm::heap_mut(it)
    }
    fn snapshot<'s, S>(it: &'s brasa_vm::Vm<S>) -> brasa_vm::Snapshot {
        brasa_vm::Vm::snapshot(it)
    }
    fn restore<'s, S>(
        it: &'s mut brasa_vm::Vm<S>,
        snapshot: &brasa_vm::Snapshot,
    ) -> Result<(), brasa_vm::SnapshotError> {
        brasa_vm::Vm::restore(it, snapshot)
    }
    fn traits()
    where
        brasa_vm::Vm<()>: Send,
        brasa_vm::Vm<()>: Sync,
        brasa_vm::Vm<()>: Unpin,
    {
    }
};
