//! The reference interpreter's instructions that need only the operand stack.

use super::value::{Failure, Shared, Value, Value::*, check_size};
use brasa_vm::{Instruction, Opcode, TrapCode};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

type Results = Result<Vec<Value>, Failure>;

fn shared<T>(items: Vec<T>) -> Shared<T> {
    Rc::new(RefCell::new(items))
}

pub fn apply(instruction: &Instruction, stack: &mut Vec<Value>) -> Results {
    use Opcode::*;
    let (opcode, a) = (instruction.opcode, instruction.a);
    let mut take = |count: i64| stack.split_off(stack.len() - count as usize);
    Ok(vec![match opcode {
        Nop | Pop | PopN => {
            take(if opcode == Pop { 1 } else { a });
            return Ok(Vec::new());
        }
        Dup => return Ok(vec![take(1).remove(0); 2]),
        Swap => return Ok(take(2).into_iter().rev().collect()),
        PushNull => Null,
        PushBool => Bool(a == 1),
        PushI32 | PushI64 => Int(a),
        PushF64 => Float(f64::from_bits(a as u64)),
        NewArray => Array(shared(take(a))),
        NewRecord => Record(shared(take(a))),
        NewMap => Map(shared(Vec::new())),
        MakeClosure => Closure(Rc::new((a as usize, take(instruction.b.into())))),
        Concat => concat(&take(a))?,
        GetField | SetField => {
            let args = take(if opcode == GetField { 1 } else { 2 });
            return access(&args[0].record()?, a, args.get(1));
        }
        Neg | Abs | Sqrt | Floor | ToInt | ToFloat | Not | BitNot | Unwrap | Len | Copy
        | TaskDone => unary(opcode, &take(1)[0])?,
        TaskCancel => return take(1)[0].task().map(|done| done.set(true)).map(|()| Vec::new()),
        ArrayPop | ArraySort | ArrayReverse => return array(opcode, &take(1)),
        ArrayFill | GetIndex | ArrayPush | ArrayRemove | ArrayExtend | ArrayFind
        | ArrayTruncate => {
            return array(opcode, &take(2));
        }
        SetIndex | ArrayInsert | ArraySlice => return array(opcode, &take(3)),
        MapKeys | MapValues | MapClear => return map(opcode, &take(1)),
        MapGet | MapHas | MapRemove => return map(opcode, &take(2)),
        MapSet => return map(opcode, &take(3)),
        _ => {
            let args = take(2);
            binary(opcode, &args[0], &args[1])?
        }
    }])
}

fn concat(values: &[Value]) -> Result<Value, Failure> {
    let text = values.iter().map(Value::text).collect::<Result<String, _>>()?;
    Ok(Str(text.into()))
}

fn fit(wide: i128) -> Result<Value, Failure> {
    Ok(Int(wide.try_into().map_err(|_| TrapCode::Overflow)?))
}

fn order(a: &Value, b: &Value) -> Result<Option<Ordering>, Failure> {
    Ok(match (a, b) {
        (Int(a), Int(b)) => a.partial_cmp(b),
        (Str(a), Str(b)) => a.partial_cmp(b),
        _ => a.number()?.partial_cmp(&b.number()?),
    })
}

fn binary(opcode: Opcode, a: &Value, b: &Value) -> Result<Value, Failure> {
    use Opcode::*;
    Ok(match (opcode, a, b) {
        (Eq | Neq, ..) => Bool(a.equals(b) == (opcode == Eq)),
        (Lt, ..) => Bool(order(a, b)?.is_some_and(Ordering::is_lt)),
        (Lte, ..) => Bool(order(a, b)?.is_some_and(Ordering::is_le)),
        (Gt, ..) => Bool(order(a, b)?.is_some_and(Ordering::is_gt)),
        (Gte, ..) => Bool(order(a, b)?.is_some_and(Ordering::is_ge)),
        (Add, Str(_), Str(_)) => concat(&[a.clone(), b.clone()])?,
        (_, &Int(a), &Int(b)) => on_ints(opcode, a.into(), b.into())?,
        _ => Float(match (opcode, a.number()?, b.number()?) {
            (Div | Mod, _, 0.0) => return Err(TrapCode::DivZero.into()),
            (Add, a, b) => a + b,
            (Sub, a, b) => a - b,
            (Mul, a, b) => a * b,
            (Div, a, b) => a / b,
            (Mod, a, b) => a % b,
            (Min, a, b) if b < a => b,
            (Max, a, b) if b > a => b,
            (Min | Max, a, _) => a,
            _ => return Err(TrapCode::Type.into()),
        }),
    })
}

fn on_ints(opcode: Opcode, a: i128, b: i128) -> Result<Value, Failure> {
    use Opcode::*;
    let wrap = |wide: i128| i128::from(wide as i64);
    fit(match opcode {
        Div | Mod if b == 0 => return Err(TrapCode::DivZero.into()),
        Shl | Shr if !(0..=63).contains(&b) => return Err(TrapCode::Overflow.into()),
        Add => a + b,
        Sub => a - b,
        Mul => a * b,
        Div => a / b,
        Mod => fit(a / b).map(|_| a % b)?,
        WrapAdd => wrap(a + b),
        WrapSub => wrap(a - b),
        WrapMul => wrap(a * b),
        Min => a.min(b),
        Max => a.max(b),
        BitAnd => a & b,
        BitOr => a | b,
        BitXor => a ^ b,
        Shl => wrap(a << b),
        Shr => a >> b,
        _ => panic!("the reference has no {}", opcode.name()),
    })
}

fn unary(opcode: Opcode, a: &Value) -> Result<Value, Failure> {
    use Opcode::*;
    Ok(match (opcode, a) {
        (Neg, &Int(a)) => fit(-i128::from(a))?,
        (Abs, &Int(a)) => fit(i128::from(a).abs())?,
        (Neg, Float(a)) => Float(-a),
        (Abs, Float(a)) => Float(a.abs()),
        (Floor | ToInt, Float(a)) if a.is_nan() => return Err(TrapCode::Overflow.into()),
        (Floor, Float(a)) => fit(a.floor() as i128)?,
        (ToInt, &Float(a)) => fit(a as i128)?,
        (Unwrap, Null) => return Err(TrapCode::BadArgument.into()),
        (Floor | ToInt, Int(_)) | (Unwrap, _) => a.clone(),
        (Sqrt, _) => Float(a.number()?.sqrt()),
        (ToFloat, _) => Float(a.number()?),
        (Not, Bool(a)) => Bool(!a),
        (BitNot, Int(a)) => Int(!a),
        (Len, Str(text)) => Int(text.chars().count() as i64),
        (Len, Array(items)) => Int(items.borrow().len() as i64),
        (Len, Map(entries)) => Int(entries.borrow().len() as i64),
        (Copy, Array(items)) => Array(shared(items.borrow().clone())),
        (Copy, Record(items)) => Record(shared(items.borrow().clone())),
        (Copy, Map(entries)) => Map(shared(entries.borrow().clone())),
        (TaskDone, Task(done)) => Bool(done.get()),
        _ => return Err(TrapCode::Type.into()),
    })
}

fn within(index: i64, bound: usize) -> Result<usize, Failure> {
    Ok(usize::try_from(index).ok().filter(|&index| index < bound).ok_or(TrapCode::Oob)?)
}

fn length(value: &Value) -> Result<usize, Failure> {
    Ok(usize::try_from(value.int()?).map_err(|_| TrapCode::BadArgument)?)
}

/// Reads an item, or writes it if there is a value.
fn access(items: &Shared<Value>, index: i64, value: Option<&Value>) -> Results {
    let index = within(index, items.borrow().len())?;
    let Some(value) = value else { return Ok(vec![items.borrow()[index].clone()]) };
    items.borrow_mut()[index] = value.clone();
    Ok(Vec::new())
}

fn array(opcode: Opcode, args: &[Value]) -> Results {
    use Opcode::*;
    if opcode == ArrayFill {
        let length = length(&args[1])?;
        return check_size(length).map(|()| vec![Array(shared(vec![args[0].clone(); length]))]);
    }
    let array = args[0].array()?;
    let mut items = array.borrow().clone();
    let mut results = Vec::new();
    match opcode {
        GetIndex | SetIndex => return access(&array, args[1].int()?, args.get(2)),
        ArrayPush => items.push(args[1].clone()),
        ArrayPop => results.push(items.pop().unwrap_or(Null)),
        ArrayInsert => items.insert(within(args[1].int()?, items.len() + 1)?, args[2].clone()),
        ArrayRemove => results.push(items.remove(within(args[1].int()?, items.len())?)),
        ArrayExtend => items.extend(args[1].array()?.borrow().clone()),
        ArrayTruncate => items.truncate(length(&args[1])?),
        ArrayReverse => items.reverse(),
        ArraySlice => {
            let (from, to) = (args[1].int()?, args[2].int()?);
            let to = within(to, items.len() + 1)?;
            results.push(Array(shared(items[within(from, to + 1)?..to].to_vec())));
        }
        ArrayFind => {
            let found = items.iter().position(|item| item.equals(&args[1]));
            results.push(Int(found.map_or(-1, |index| index as i64)));
        }
        _ => sort(&mut items)?,
    }
    check_size(items.len())?;
    *array.borrow_mut() = items;
    Ok(results)
}

fn sort(items: &mut [Value]) -> Result<(), Failure> {
    for item in &*items {
        order(&items[0], item)?;
    }
    if items.iter().any(|item| matches!(item, Float(_))) {
        let key = |item: &Value| {
            item.number().ok().map(|n| (n.is_nan(), if n.is_nan() { 0.0 } else { n }))
        };
        items.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap());
    } else {
        items.sort_by(|a, b| order(a, b).ok().flatten().unwrap());
    }
    Ok(())
}

fn map(opcode: Opcode, args: &[Value]) -> Results {
    use Opcode::*;
    let map = args[0].map()?;
    let mut entries = map.borrow_mut();
    let key = match args.get(1) {
        Some(Null) => return Err(TrapCode::Type.into()),
        Some(Float(0.0)) => Float(0.0),
        key => key.cloned().unwrap_or(Null),
    };
    let found = entries.iter().position(|(other, _)| other.same_key(&key));
    Ok(vec![match opcode {
        MapKeys => Array(shared(entries.iter().map(|entry| entry.0.clone()).collect())),
        MapValues => Array(shared(entries.iter().map(|entry| entry.1.clone()).collect())),
        MapGet => found.map_or(Null, |index| entries[index].1.clone()),
        MapHas => Bool(found.is_some()),
        MapRemove => found.map_or(Null, |index| entries.remove(index).1),
        _ => {
            match found {
                _ if opcode == MapClear => entries.clear(),
                Some(index) => entries[index].1 = args[2].clone(),
                None => entries.push((key, args[2].clone())),
            }
            return Ok(Vec::new());
        }
    }])
}
