//! The instructions that work on the heap alone. Both tiers call these.

use crate::heap::Heap;
use crate::isa::Opcode;
use crate::trap::Fault;
use crate::value::{Kind, Value};

/// Runs one of them on its operands. On a fault the objects are as they were.
#[inline(always)]
pub(crate) fn execute(
    heap: &mut Heap,
    opcode: Opcode,
    immediate: usize,
    args: &[Value],
) -> Result<Option<Value>, Fault> {
    let result = match opcode {
        Opcode::Concat => heap.concat(args)?,
        Opcode::MakeClosure => heap.new_closure(immediate as i64, args)?,
        Opcode::TaskDone => heap.task_done(args[0])?.into(),
        Opcode::NewRecord => heap.new_list(Kind::Record, args)?,
        Opcode::GetField => *heap.item_mut(args[0], Kind::Record, immediate as i64)?,
        Opcode::NewArray => heap.new_list(Kind::Array, args)?,
        Opcode::ArrayFill => heap.fill(args[0], args[1].int()?)?,
        Opcode::GetIndex => *heap.item_mut(args[0], Kind::Array, args[1].int()?)?,
        Opcode::Len => (heap.len_of(args[0])? as i64).into(),
        Opcode::ArrayPop => heap.pop(args[0])?,
        Opcode::ArrayRemove => heap.remove(args[0], args[1].int()?)?,
        Opcode::ArraySlice => heap.slice(args[0], args[1].int()?, args[2].int()?)?,
        Opcode::ArrayFind => heap.find(args[0], args[1])?.into(),
        Opcode::Copy => heap.copy(args[0])?,
        Opcode::NewMap => heap.new_map()?,
        Opcode::MapGet => heap.get(args[0], args[1])?.into(),
        Opcode::MapHas => heap.get(args[0], args[1])?.is_some().into(),
        Opcode::MapRemove => heap.delete(args[0], args[1])?.into(),
        Opcode::MapKeys => heap.column(args[0], |(key, _)| key)?,
        Opcode::MapValues => heap.column(args[0], |(_, value)| value)?,
        _ => return change(heap, opcode, immediate, args).map(|()| None),
    };
    Ok(Some(result))
}

#[inline(always)]
fn change(heap: &mut Heap, opcode: Opcode, immediate: usize, args: &[Value]) -> Result<(), Fault> {
    match opcode {
        Opcode::SetField => *heap.item_mut(args[0], Kind::Record, immediate as i64)? = args[1],
        Opcode::SetIndex => *heap.item_mut(args[0], Kind::Array, args[1].int()?)? = args[2],
        Opcode::ArrayPush => heap.push(args[0], args[1])?,
        Opcode::ArrayInsert => heap.insert(args[0], args[1].int()?, args[2])?,
        Opcode::ArrayExtend => heap.extend(args[0], args[1])?,
        Opcode::ArrayTruncate => heap.truncate(args[0], args[1].int()?)?,
        Opcode::ArraySort => heap.sort(args[0])?,
        Opcode::ArrayReverse => heap.reverse(args[0])?,
        Opcode::MapSet => heap.set(args[0], args[1], args[2])?,
        Opcode::MapClear => heap.clear_map(args[0])?,
        _ => unreachable!("{} does not work on the heap alone", opcode.name()),
    }
    Ok(())
}

/// Evaluates `$found` with `$number` as a constant, if the opcode is one of these with a fixed
/// number of operands and no immediate; otherwise `$other`.
macro_rules! with_object_opcode {
    ([$($name:ident)*] $opcode:expr, $number:ident => $found:expr, _ => $other:expr) => {
        match $opcode {
            $($crate::isa::Opcode::$name => {
                const $number: u16 = $crate::isa::Opcode::$name.number();
                $found
            })*
            _ => $other,
        }
    };
    ($($rest:tt)*) => {
        with_object_opcode!([TaskDone ArrayFill ArrayPush ArrayPop ArrayInsert ArrayRemove
            ArraySlice ArrayExtend ArrayFind ArrayTruncate ArraySort ArrayReverse Copy NewMap MapGet
            MapSet MapHas MapRemove MapKeys MapValues MapClear] $($rest)*)
    };
}
pub(crate) use with_object_opcode;
