//! Every public item of `brasa_compiler`. Written by scripts/list-api, and never again.

const _: () = {
    fn shape(it: brasa_compiler::Compiled) {
        match it {
            brasa_compiler::Compiled { image, debug, .. } => {
                let _: brasa_vm::Image = image;
                let _: brasa_compiler::DebugInfo = debug;
            }
        }
    }
    fn traits()
    where
        brasa_compiler::Compiled: Clone,
        brasa_compiler::Compiled: Send,
        brasa_compiler::Compiled: Sync,
        brasa_compiler::Compiled: Unpin,
        brasa_compiler::Compiled: std::fmt::Debug,
        brasa_compiler::Compiled: std::panic::RefUnwindSafe,
        brasa_compiler::Compiled: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_compiler::DebugInfo) {
        match it {
            brasa_compiler::DebugInfo { .. } => {}
        }
    }
    fn function_name<'s>(it: &'s brasa_compiler::DebugInfo, function: u32) -> Option<&'s str> {
        brasa_compiler::DebugInfo::function_name(it, function)
    }
    fn frames_at<'s>(
        it: &'s brasa_compiler::DebugInfo,
        pc: u32,
    ) -> Vec<brasa_compiler::SourceFrame<'s>> {
        brasa_compiler::DebugInfo::frames_at(it, pc)
    }
    fn traits()
    where
        brasa_compiler::DebugInfo: Clone,
        brasa_compiler::DebugInfo: Send,
        brasa_compiler::DebugInfo: Sync,
        brasa_compiler::DebugInfo: Unpin,
        brasa_compiler::DebugInfo: std::fmt::Debug,
        brasa_compiler::DebugInfo: std::panic::RefUnwindSafe,
        brasa_compiler::DebugInfo: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_compiler::Diagnostics) {
        match it {
            brasa_compiler::Diagnostics { .. } => {}
        }
    }
    fn traits()
    where
        brasa_compiler::Diagnostics: Clone,
        brasa_compiler::Diagnostics: Eq,
        brasa_compiler::Diagnostics: PartialEq,
        brasa_compiler::Diagnostics: Send,
        brasa_compiler::Diagnostics: Sync,
        brasa_compiler::Diagnostics: Unpin,
        brasa_compiler::Diagnostics: std::error::Error,
        brasa_compiler::Diagnostics: std::fmt::Debug,
        brasa_compiler::Diagnostics: std::fmt::Display,
        brasa_compiler::Diagnostics: std::panic::RefUnwindSafe,
        brasa_compiler::Diagnostics: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape<'a>(it: brasa_compiler::Options<'a>) {
        match it {
            brasa_compiler::Options { interface, assets, capabilities, release, .. } => {
                let _: &'a brasa_vm::Interface = interface;
                let _: Vec<(String, u32)> = assets;
                let _: Option<Vec<String>> = capabilities;
                let _: bool = release;
            }
        }
    }
    fn new<'a>(interface: &'a brasa_vm::Interface) -> brasa_compiler::Options<'a> {
        brasa_compiler::Options::new(interface)
    }
    fn traits()
    where
        brasa_compiler::Options<'static>: Clone,
        brasa_compiler::Options<'static>: Send,
        brasa_compiler::Options<'static>: Sync,
        brasa_compiler::Options<'static>: Unpin,
        brasa_compiler::Options<'static>: std::fmt::Debug,
        brasa_compiler::Options<'static>: std::panic::RefUnwindSafe,
        brasa_compiler::Options<'static>: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape<'a>(it: brasa_compiler::SourceFrame<'a>) {
        match it {
            brasa_compiler::SourceFrame { function, location, .. } => {
                let _: &'a str = function;
                let _: brasa_compiler::SourceLocation<'a> = location;
            }
        }
    }
    fn traits()
    where
        brasa_compiler::SourceFrame<'static>: Clone,
        brasa_compiler::SourceFrame<'static>: Copy,
        brasa_compiler::SourceFrame<'static>: Send,
        brasa_compiler::SourceFrame<'static>: Sync,
        brasa_compiler::SourceFrame<'static>: Unpin,
        brasa_compiler::SourceFrame<'static>: std::fmt::Debug,
        brasa_compiler::SourceFrame<'static>: std::panic::RefUnwindSafe,
        brasa_compiler::SourceFrame<'static>: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape<'a>(it: brasa_compiler::SourceLocation<'a>) {
        match it {
            brasa_compiler::SourceLocation { file, line, column, .. } => {
                let _: &'a str = file;
                let _: u32 = line;
                let _: u32 = column;
            }
        }
    }
    fn traits()
    where
        brasa_compiler::SourceLocation<'static>: Clone,
        brasa_compiler::SourceLocation<'static>: Copy,
        brasa_compiler::SourceLocation<'static>: Eq,
        brasa_compiler::SourceLocation<'static>: PartialEq,
        brasa_compiler::SourceLocation<'static>: Send,
        brasa_compiler::SourceLocation<'static>: Sync,
        brasa_compiler::SourceLocation<'static>: Unpin,
        brasa_compiler::SourceLocation<'static>: std::fmt::Debug,
        brasa_compiler::SourceLocation<'static>: std::fmt::Display,
        brasa_compiler::SourceLocation<'static>: std::panic::RefUnwindSafe,
        brasa_compiler::SourceLocation<'static>: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn assemble(
        name: &str,
        text: &str,
        interface: &brasa_vm::Interface,
    ) -> Result<brasa_compiler::Compiled, brasa_compiler::Diagnostics> {
        brasa_compiler::assemble(name, text, interface)
    }
};

const _: () = {
    fn compile(
        main: &str,
        read: &mut dyn FnMut(&str) -> Result<String, String>,
        options: &brasa_compiler::Options<'_>,
    ) -> Result<brasa_compiler::Compiled, brasa_compiler::Diagnostics> {
        brasa_compiler::compile(main, read, options)
    }
};

const _: () = {
    fn shape(it: brasa_compiler::debugger::Datum) {
        match it {
            brasa_compiler::debugger::Datum { .. } => {}
        }
    }
    fn as_bool<'s>(it: &'s brasa_compiler::debugger::Datum) -> Option<bool> {
        brasa_compiler::debugger::Datum::as_bool(it)
    }
    fn is_collection<'s>(it: &'s brasa_compiler::debugger::Datum) -> bool {
        brasa_compiler::debugger::Datum::is_collection(it)
    }
    fn traits()
    where
        brasa_compiler::debugger::Datum: Clone,
        brasa_compiler::debugger::Datum: Send,
        brasa_compiler::debugger::Datum: Sync,
        brasa_compiler::debugger::Datum: Unpin,
        brasa_compiler::debugger::Datum: std::fmt::Debug,
        brasa_compiler::debugger::Datum: std::panic::RefUnwindSafe,
        brasa_compiler::debugger::Datum: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape<'a>(it: brasa_compiler::debugger::Probe<'a>) {
        match it {
            brasa_compiler::debugger::Probe { .. } => {}
        }
    }
    fn evaluate<'s>(
        it: &'s brasa_compiler::debugger::Probe<'_>,
        text: &str,
        call: Option<(&brasa_compiler::SourceFrame<'_>, &[brasa_vm::Value])>,
    ) -> Result<brasa_compiler::debugger::Datum, String> {
        brasa_compiler::debugger::Probe::evaluate(it, text, call)
    }
    fn new<'a>(
        debug: &'a brasa_compiler::DebugInfo,
        vm: brasa_vm::Inspector<'a>,
    ) -> brasa_compiler::debugger::Probe<'a> {
        brasa_compiler::debugger::Probe::new(debug, vm)
    }
    fn locals<'a, 's>(
        it: &'s brasa_compiler::debugger::Probe<'a>,
        frame: &brasa_compiler::SourceFrame<'_>,
        slots: &[brasa_vm::Value],
    ) -> Vec<(String, brasa_compiler::debugger::Datum)> {
        brasa_compiler::debugger::Probe::locals(it, frame, slots)
    }
    fn captures<'a, 's>(
        it: &'s brasa_compiler::debugger::Probe<'a>,
        frame: &brasa_compiler::SourceFrame<'_>,
        slots: &[brasa_vm::Value],
    ) -> Vec<(String, brasa_compiler::debugger::Datum)> {
        brasa_compiler::debugger::Probe::captures(it, frame, slots)
    }
    fn globals<'a, 's>(
        it: &'s brasa_compiler::debugger::Probe<'a>,
    ) -> Vec<(String, brasa_compiler::debugger::Datum)> {
        brasa_compiler::debugger::Probe::globals(it)
    }
    fn type_name<'a, 's>(
        it: &'s brasa_compiler::debugger::Probe<'a>,
        datum: &brasa_compiler::debugger::Datum,
    ) -> String {
        brasa_compiler::debugger::Probe::type_name(it, datum)
    }
    fn part_count<'a, 's>(
        it: &'s brasa_compiler::debugger::Probe<'a>,
        datum: &brasa_compiler::debugger::Datum,
    ) -> usize {
        brasa_compiler::debugger::Probe::part_count(it, datum)
    }
    fn parts<'a, 's>(
        it: &'s brasa_compiler::debugger::Probe<'a>,
        datum: &brasa_compiler::debugger::Datum,
        skip: usize,
    ) -> impl Iterator<Item = (String, brasa_compiler::debugger::Datum)> {
        brasa_compiler::debugger::Probe::parts(it, datum, skip)
    }
    fn text<'a, 's>(
        it: &'s brasa_compiler::debugger::Probe<'a>,
        datum: &brasa_compiler::debugger::Datum,
    ) -> String {
        brasa_compiler::debugger::Probe::text(it, datum)
    }
    fn traits()
    where
        brasa_compiler::debugger::Probe<'static>: Clone,
        brasa_compiler::debugger::Probe<'static>: Copy,
        brasa_compiler::debugger::Probe<'static>: Send,
        brasa_compiler::debugger::Probe<'static>: Sync,
        brasa_compiler::debugger::Probe<'static>: Unpin,
        brasa_compiler::debugger::Probe<'static>: std::panic::RefUnwindSafe,
        brasa_compiler::debugger::Probe<'static>: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape<'a>(it: brasa_compiler::debugger::Statement<'a>) {
        match it {
            brasa_compiler::debugger::Statement { begins_line, .. } => {
                let _: bool = begins_line;
            }
        }
    }
    fn all<'a>(
        debug: &'a brasa_compiler::DebugInfo,
    ) -> Vec<brasa_compiler::debugger::Statement<'a>> {
        brasa_compiler::debugger::Statement::all(debug)
    }
    fn pc<'a, 's>(it: &'s brasa_compiler::debugger::Statement<'a>) -> u32 {
        brasa_compiler::debugger::Statement::pc(it)
    }
    fn file<'a, 's>(it: &'s brasa_compiler::debugger::Statement<'a>) -> &'a str {
        brasa_compiler::debugger::Statement::file(it)
    }
    fn line<'a, 's>(it: &'s brasa_compiler::debugger::Statement<'a>) -> u32 {
        brasa_compiler::debugger::Statement::line(it)
    }
    fn column<'a, 's>(it: &'s brasa_compiler::debugger::Statement<'a>) -> u32 {
        brasa_compiler::debugger::Statement::column(it)
    }
    fn depth<'a, 's>(it: &'s brasa_compiler::debugger::Statement<'a>) -> usize {
        brasa_compiler::debugger::Statement::depth(it)
    }
    fn frames<'a, 's>(
        it: &'s brasa_compiler::debugger::Statement<'a>,
    ) -> Vec<brasa_compiler::SourceFrame<'a>> {
        brasa_compiler::debugger::Statement::frames(it)
    }
    fn traits()
    where
        brasa_compiler::debugger::Statement<'static>: Clone,
        brasa_compiler::debugger::Statement<'static>: Copy,
        brasa_compiler::debugger::Statement<'static>: Send,
        brasa_compiler::debugger::Statement<'static>: Sync,
        brasa_compiler::debugger::Statement<'static>: Unpin,
        brasa_compiler::debugger::Statement<'static>: std::panic::RefUnwindSafe,
        brasa_compiler::debugger::Statement<'static>: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn depth_at(debug: &brasa_compiler::DebugInfo, pc: u32) -> usize {
        brasa_compiler::debugger::depth_at(debug, pc)
    }
};

const _: () = {
    fn is_own_code(debug: &brasa_compiler::DebugInfo, pc: u32) -> bool {
        brasa_compiler::debugger::is_own_code(debug, pc)
    }
};

const _: () = {
    fn disassemble(image: &brasa_vm::Image) -> String {
        brasa_compiler::disassemble(image)
    }
};
