//! The instruction table. Everything else about an opcode is derived from its row.

/// The kind of an immediate operand, which fixes its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operand {
    /// A signed 32-bit integer.
    Int32,
    /// A signed 64-bit integer.
    Int64,
    /// The bits of an IEEE double.
    Float,
    /// One byte, 0 or 1.
    Bool,
    /// A number of values, or the position of a field or capture.
    Count,
    /// A local slot; parameters come first.
    Local,
    /// A global slot.
    Global,
    /// An index into the constant pool.
    Constant,
    /// An index into the function table.
    Function,
    /// An index into the event table.
    Event,
    /// A byte offset from the start of the function.
    Jump,
    /// An index into the SYSC table.
    Import,
    /// A host's own number for one of its functions.
    Syscall,
}

impl Operand {
    /// The operand's size in bytes.
    pub const fn size(self) -> usize {
        match self {
            Self::Bool => 1,
            Self::Count | Self::Local | Self::Global => 2,
            Self::Int64 | Self::Float => 8,
            _ => 4,
        }
    }
}

/// What an instruction does to the height of the operand stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    /// Pops and pushes these many values.
    Fixed(u16, u16),
    /// Pops as many values as its last operand says, and pushes these many.
    Counted(u16),
    /// Follows the shape of the function, event or syscall concerned.
    Shaped,
}

/// What an instruction costs, which decides whether the limits are checked before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cost {
    /// One cycle, never checked.
    Unit,
    /// One cycle, checked when it goes backward.
    Branch,
    /// One cycle on numbers; by size, and checked, on strings.
    Strings,
    /// One cycle plus work by size, always checked.
    Sized,
}

macro_rules! instructions {
    ($($variant:ident = $number:literal $name:literal [$($operand:ident)*] $effect:expr, $cost:ident, $summary:literal;)*) => {
        /// An operation of the PBX stack machine.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u16)]
        #[non_exhaustive]
        pub enum Opcode {
            $(#[doc = concat!("`", $name, "`: ", $summary)] $variant = $number,)*
        }

        impl Opcode {
            /// Every opcode, in the order of their numbers.
            pub const ALL: &[Opcode] = &[$(Self::$variant),*];

            /// The opcode with this number.
            pub const fn from_number(number: u16) -> Option<Self> {
                match number { $($number => Some(Self::$variant),)* _ => None }
            }

            /// The opcode with this mnemonic.
            pub fn from_name(name: &str) -> Option<Self> {
                match name { $($name => Some(Self::$variant),)* _ => None }
            }

            /// The mnemonic, such as `JMP_IF_TRUE`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The immediates that follow the opcode.
            pub const fn operands(self) -> &'static [Operand] {
                match self { $(Self::$variant => &[$(Operand::$operand),*],)* }
            }

            /// The stack before and after, top last, and what happens.
            pub const fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)* }
            }

            pub(crate) const fn effect(self) -> Effect {
                use Effect::*;
                match self { $(Self::$variant => $effect,)* }
            }

            pub(crate) const fn cost(self) -> Cost {
                match self { $(Self::$variant => Cost::$cost,)* }
            }
        }
    };
}

instructions! {
    Nop = 0x00 "NOP" [] Fixed(0, 0), Unit, "Does nothing.";
    Halt = 0x01 "HALT" [] Fixed(0, 0), Unit, "Ends the program.";
    Jmp = 0x02 "JMP" [Jump] Fixed(0, 0), Branch, "Jumps.";
    JmpIfFalse = 0x03 "JMP_IF_FALSE" [Jump] Fixed(1, 0), Branch, "`bool →` Jumps on false.";
    JmpIfTrue = 0x04 "JMP_IF_TRUE" [Jump] Fixed(1, 0), Branch, "`bool →` Jumps on true.";
    Trap = 0x05 "TRAP" [] Fixed(0, 0), Unit, "Traps with `EXPLICIT`.";

    PushConst = 0x10 "PUSH_CONST" [Constant] Fixed(0, 1), Unit, "`→ value` From the pool.";
    Pop = 0x11 "POP" [] Fixed(1, 0), Unit, "`a →`";
    Dup = 0x12 "DUP" [] Fixed(1, 2), Unit, "`a → a a`";
    Swap = 0x13 "SWAP" [] Fixed(2, 2), Unit, "`a b → b a`";
    PushI64 = 0x14 "PUSH_I64" [Int64] Fixed(0, 1), Unit, "`→ int`";
    PushF64 = 0x15 "PUSH_F64" [Float] Fixed(0, 1), Unit, "`→ float`";
    PushBool = 0x16 "PUSH_BOOL" [Bool] Fixed(0, 1), Unit, "`→ bool`";
    PushI32 = 0x17 "PUSH_I32" [Int32] Fixed(0, 1), Unit, "`→ int` The short form.";
    PopN = 0x18 "POP_N" [Count] Counted(0), Unit, "`values… →`";
    PushNull = 0x19 "PUSH_NULL" [] Fixed(0, 1), Unit, "`→ null`";

    Add = 0x20 "ADD" [] Fixed(2, 1), Strings, "`a b → a+b` Also joins two strings.";
    Sub = 0x21 "SUB" [] Fixed(2, 1), Unit, "`a b → a-b`";
    Mul = 0x22 "MUL" [] Fixed(2, 1), Unit, "`a b → a*b`";
    Div = 0x23 "DIV" [] Fixed(2, 1), Unit, "`a b → a/b` Two ints truncate.";
    Mod = 0x24 "MOD" [] Fixed(2, 1), Unit, "`a b → a%b` Has the sign of `a`.";
    Neg = 0x25 "NEG" [] Fixed(1, 1), Unit, "`a → -a`";
    WrapAdd = 0x26 "WRAP_ADD" [] Fixed(2, 1), Unit, "`int int → int` Adds modulo 2⁶⁴.";
    WrapSub = 0x27 "WRAP_SUB" [] Fixed(2, 1), Unit, "`int int → int` Subtracts modulo 2⁶⁴.";
    WrapMul = 0x28 "WRAP_MUL" [] Fixed(2, 1), Unit, "`int int → int` Multiplies modulo 2⁶⁴.";
    Abs = 0x29 "ABS" [] Fixed(1, 1), Unit, "`a → magnitude`";
    Min = 0x2A "MIN" [] Fixed(2, 1), Unit, "`a b → c` Gives `b` if `b < a`, else `a`.";
    Max = 0x2B "MAX" [] Fixed(2, 1), Unit, "`a b → c` Gives `b` if `b > a`, else `a`.";
    Sqrt = 0x2C "SQRT" [] Fixed(1, 1), Unit, "`a → float` NaN for a negative number.";
    Floor = 0x2D "FLOOR" [] Fixed(1, 1), Unit, "`a → int` Rounds down; `OVERFLOW` if no int fits.";

    Eq = 0x30 "EQ" [] Fixed(2, 1), Strings, "`a b → bool` Numbers by value, strings by content, handles by identity.";
    Neq = 0x31 "NEQ" [] Fixed(2, 1), Strings, "`a b → bool` The opposite of `EQ`.";
    Lt = 0x32 "LT" [] Fixed(2, 1), Strings, "`a b → a<b` Two numbers, or two strings by their bytes.";
    Lte = 0x33 "LTE" [] Fixed(2, 1), Strings, "`a b → a<=b`";
    Gt = 0x34 "GT" [] Fixed(2, 1), Strings, "`a b → a>b`";
    Gte = 0x35 "GTE" [] Fixed(2, 1), Strings, "`a b → a>=b`";
    Not = 0x36 "NOT" [] Fixed(1, 1), Unit, "`bool → bool`";
    BitAnd = 0x37 "BIT_AND" [] Fixed(2, 1), Unit, "`int int → int`";
    BitOr = 0x38 "BIT_OR" [] Fixed(2, 1), Unit, "`int int → int`";
    BitXor = 0x39 "BIT_XOR" [] Fixed(2, 1), Unit, "`int int → int`";
    Shl = 0x3A "SHL" [] Fixed(2, 1), Unit, "`int n → int` `OVERFLOW` unless `n` is 0 to 63; high bits are lost.";
    Shr = 0x3B "SHR" [] Fixed(2, 1), Unit, "`int n → int` Keeps the sign; `n` as for `SHL`.";
    BitNot = 0x3C "BIT_NOT" [] Fixed(1, 1), Unit, "`int → int`";

    GetGlobal = 0x40 "GET_GLOBAL" [Global] Fixed(0, 1), Unit, "`→ value` Int 0 until written.";
    SetGlobal = 0x41 "SET_GLOBAL" [Global] Fixed(1, 0), Unit, "`value →`";
    GetLocal = 0x42 "GET_LOCAL" [Local] Fixed(0, 1), Unit, "`→ value` Null until written.";
    SetLocal = 0x43 "SET_LOCAL" [Local] Fixed(1, 0), Unit, "`value →`";
    GetCapture = 0x44 "GET_CAPTURE" [Count] Fixed(0, 1), Unit, "`→ value` From the closure in local 0.";

    ToInt = 0x48 "TO_INT" [] Fixed(1, 1), Unit, "`a → int` Truncates; `OVERFLOW` if no int fits.";
    ToFloat = 0x49 "TO_FLOAT" [] Fixed(1, 1), Unit, "`a → float`";
    Concat = 0x4A "CONCAT" [Count] Counted(1), Sized, "`values… → string` Joins their texts.";
    Unwrap = 0x4B "UNWRAP" [] Fixed(1, 1), Unit, "`a → a` `BAD_ARGUMENT` on null.";

    Call = 0x50 "CALL" [Function] Shaped, Sized, "`arguments… → results…`";
    Ret = 0x51 "RET" [] Shaped, Sized, "`results… →` Returns, or ends the coroutine.";
    MakeClosure = 0x52 "MAKE_CLOSURE" [Function Count] Counted(1), Sized, "`captures… → closure`";
    CallClosure = 0x53 "CALL_CLOSURE" [Count Count] Shaped, Sized, "`arguments… closure → results…` The operands count arguments and results. The closure becomes a further argument, number 0.";
    Spawn = 0x54 "SPAWN" [Function Count] Counted(1), Sized, "`arguments… → task` Starts a coroutine, whose results are dropped.";
    Yield = 0x55 "YIELD" [] Fixed(0, 0), Unit, "Asks to go on in the next frame.";
    Sleep = 0x56 "SLEEP" [] Fixed(1, 0), Unit, "`frames →` Asks to go on that many frames later.";
    TaskDone = 0x57 "TASK_DONE" [] Fixed(1, 1), Unit, "`task → bool` Whether it has ended or been cancelled.";
    TaskCancel = 0x58 "TASK_CANCEL" [] Fixed(1, 0), Unit, "`task →`";
    TaskSelf = 0x59 "TASK_SELF" [] Fixed(0, 1), Unit, "`→ task` The running coroutine.";

    NewRecord = 0x60 "NEW_RECORD" [Count] Counted(1), Sized, "`fields… → record`";
    GetField = 0x61 "GET_FIELD" [Count] Fixed(1, 1), Unit, "`record → value`";
    SetField = 0x62 "SET_FIELD" [Count] Fixed(2, 0), Unit, "`record value →`";

    Syscall = 0x70 "SYSCALL" [Syscall] Shaped, Sized, "`arguments… → results…` Written by the loader only.";
    Hostcall = 0x71 "HOSTCALL" [Import] Shaped, Sized, "`arguments… → results…` Calls the host function that a SYSC entry declares.";
    FrameSync = 0x80 "FRAME_SYNC" [] Fixed(0, 0), Unit, "The safepoint: acts on the latest `YIELD` or `SLEEP`.";

    NewArray = 0x90 "NEW_ARRAY" [Count] Counted(1), Sized, "`items… → array`";
    ArrayFill = 0x91 "ARRAY_FILL" [] Fixed(2, 1), Sized, "`value length → array`";
    GetIndex = 0x92 "GET_INDEX" [] Fixed(2, 1), Unit, "`array index → value`";
    SetIndex = 0x93 "SET_INDEX" [] Fixed(3, 0), Unit, "`array index value →`";
    Len = 0x94 "LEN" [] Fixed(1, 1), Unit, "`a → int` Items of an array, entries of a map or characters of a string.";
    ArrayPush = 0x95 "ARRAY_PUSH" [] Fixed(2, 0), Sized, "`array value →`";
    ArrayPop = 0x96 "ARRAY_POP" [] Fixed(1, 1), Unit, "`array → value` Null when empty.";
    ArrayInsert = 0x97 "ARRAY_INSERT" [] Fixed(3, 0), Sized, "`array index value →` The index may equal the length.";
    ArrayRemove = 0x98 "ARRAY_REMOVE" [] Fixed(2, 1), Sized, "`array index → value`";
    ArraySlice = 0x99 "ARRAY_SLICE" [] Fixed(3, 1), Sized, "`array from to → array` A copy, without item `to`.";
    ArrayExtend = 0x9A "ARRAY_EXTEND" [] Fixed(2, 0), Sized, "`array other →` Appends the items of `other`.";
    ArrayFind = 0x9B "ARRAY_FIND" [] Fixed(2, 1), Sized, "`array value → index` The first that is `EQ`, or -1.";
    ArrayTruncate = 0x9C "ARRAY_TRUNCATE" [] Fixed(2, 0), Unit, "`array length →` Shortens only.";
    ArraySort = 0x9D "ARRAY_SORT" [] Fixed(1, 0), Sized, "`array →` All numbers or all strings, ascending and stable; NaN goes last.";
    ArrayReverse = 0x9E "ARRAY_REVERSE" [] Fixed(1, 0), Sized, "`array →`";
    Copy = 0x9F "COPY" [] Fixed(1, 1), Sized, "`a → copy` Of an array, record or map, one level deep.";

    NewMap = 0xA0 "NEW_MAP" [] Fixed(0, 1), Sized, "`→ map`";
    MapGet = 0xA1 "MAP_GET" [] Fixed(2, 1), Sized, "`map key → value` Null when absent.";
    MapSet = 0xA2 "MAP_SET" [] Fixed(3, 0), Sized, "`map key value →` A new key goes last. Null is no key, and 1 is not 1.0.";
    MapHas = 0xA3 "MAP_HAS" [] Fixed(2, 1), Sized, "`map key → bool`";
    MapRemove = 0xA4 "MAP_REMOVE" [] Fixed(2, 1), Sized, "`map key → value` Null when absent.";
    MapKeys = 0xA5 "MAP_KEYS" [] Fixed(1, 1), Sized, "`map → array` In insertion order.";
    MapValues = 0xA6 "MAP_VALUES" [] Fixed(1, 1), Sized, "`map → array` In insertion order.";
    MapClear = 0xA7 "MAP_CLEAR" [] Fixed(1, 0), Unit, "`map →`";

    TryBegin = 0xE0 "TRY_BEGIN" [Jump] Fixed(0, 0), Sized, "Opens a `try`. Its handler starts with `code message` pushed.";
    TryEnd = 0xE1 "TRY_END" [] Fixed(0, 0), Unit, "Closes the innermost `try`.";
    Raise = 0xE2 "RAISE" [] Fixed(2, 0), Unit, "`code message →` Hands this int and string to the nearest handler; with none, traps with `EXPLICIT`.";
    Emit = 0xE8 "EMIT" [Event] Shaped, Sized, "`arguments… →` Calls each of the event's handlers.";
    SetGuard = 0xE9 "SET_GUARD" [] Fixed(3, 0), Unit, "`ops heap emits →`";
}

impl Opcode {
    /// The number stored in a file.
    pub const fn number(self) -> u16 {
        self as u16
    }

    /// Whether the next instruction can be reached by running past this one.
    pub(crate) const fn falls_through(self) -> bool {
        !matches!(self, Self::Halt | Self::Jmp | Self::Trap | Self::Ret | Self::Raise)
    }

    pub(crate) const fn has_target(self) -> bool {
        matches!(self.operands(), [Operand::Jump])
    }
}

/// Why some bytes are not an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// No instruction has this number.
    #[error("unknown instruction {0:#06x}")]
    UnknownOpcode(u16),
    /// The bytes end inside an operand.
    #[error("cut-off instruction {}", .0.name())]
    CutOff(Opcode),
    /// Fewer bytes are left than an opcode takes.
    #[error("trailing bytes")]
    TrailingBytes,
    /// A bool operand is neither 0 nor 1.
    #[error("PUSH_BOOL of {0}, which is neither 0 nor 1")]
    BadBool(u8),
}

/// An opcode with its immediates. Operands that the opcode lacks are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// The operation.
    pub opcode: Opcode,
    /// The first operand; for a float, its bits.
    pub a: i64,
    /// The second operand, which is always a count.
    pub b: u16,
}

impl Instruction {
    /// An instruction with at most one operand.
    pub const fn new(opcode: Opcode, a: i64) -> Self {
        Self { opcode, a, b: 0 }
    }

    /// The encoded size in bytes.
    pub fn size(&self) -> usize {
        2 + self.opcode.operands().iter().map(|operand| operand.size()).sum::<usize>()
    }

    /// Appends the encoding, keeping only as many bytes of each operand as it has room for.
    pub fn encode(&self, code: &mut Vec<u8>) {
        code.extend(self.opcode.number().to_le_bytes());
        for (operand, value) in self.opcode.operands().iter().zip([self.a, self.b.into()]) {
            code.extend(&value.to_le_bytes()[..operand.size()]);
        }
    }

    /// Reads the instruction at the start of `code`.
    pub fn decode(code: &[u8]) -> Result<Self, DecodeError> {
        let (number, mut rest) = code.split_first_chunk().ok_or(DecodeError::TrailingBytes)?;
        let number = u16::from_le_bytes(*number);
        let opcode = Opcode::from_number(number).ok_or(DecodeError::UnknownOpcode(number))?;
        let mut values = [0; 2];
        for (operand, value) in opcode.operands().iter().zip(&mut values) {
            let bytes = rest.split_off(..operand.size()).ok_or(DecodeError::CutOff(opcode))?;
            *value = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | i64::from(byte));
            match operand {
                Operand::Int32 => *value = i64::from(*value as i32),
                Operand::Bool if *value > 1 => return Err(DecodeError::BadBool(bytes[0])),
                _ => {}
            }
        }
        Ok(Self { opcode, a: values[0], b: values[1] as u16 })
    }

    /// The first operand as a position in some table.
    pub(crate) const fn index(&self) -> usize {
        self.a as usize
    }

    /// Values popped and pushed, unless that takes the shape of something else.
    pub(crate) fn own_effect(&self) -> Option<(usize, usize)> {
        match self.opcode.effect() {
            Effect::Fixed(pops, pushes) => Some((pops.into(), pushes.into())),
            Effect::Counted(pushes) if self.opcode.operands().len() == 2 => {
                Some((self.b.into(), pushes.into()))
            }
            Effect::Counted(pushes) => Some((self.index(), pushes.into())),
            Effect::Shaped => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_instruction_that_works_by_size_has_a_row_in_the_benchmarks() {
        let rows = include_str!("../../tests/benchmarks/cases/work.txt");
        let by_size =
            Opcode::ALL.iter().filter(|it| matches!(it.cost(), Cost::Sized | Cost::Strings));
        let has_row = |it: &&Opcode| rows.contains(&format!("\n{}:", it.name()));
        // Each syscall has a row of its own.
        let without: Vec<_> = by_size.filter(|it| !has_row(it)).collect();
        assert_eq!(without, [&Opcode::Syscall, &Opcode::Hostcall]);
    }
}
