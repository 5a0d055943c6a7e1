//! The reference interpreter's values, which Rust counts references to.

use brasa_vm::TrapCode;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

const MAX_SIZE: usize = 4000;

pub enum Failure {
    Trap(TrapCode),
    Raise(i64),
    /// The reference gives up, having no heap guard.
    TooLarge,
}

impl From<TrapCode> for Failure {
    fn from(code: TrapCode) -> Self {
        Self::Trap(code)
    }
}

pub fn check_size(size: usize) -> Result<(), Failure> {
    if size > MAX_SIZE { Err(Failure::TooLarge) } else { Ok(()) }
}

pub type Shared<T> = Rc<RefCell<Vec<T>>>;

#[derive(Clone)]
pub enum Value {
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(Rc<str>),
    Array(Shared<Value>),
    Record(Shared<Value>),
    Map(Shared<(Value, Value)>),
    Closure(Rc<(usize, Vec<Value>)>),
    /// Whether it is done.
    Task(Rc<Cell<bool>>),
}

macro_rules! accessors {
    ($($name:ident $variant:ident $ty:ty;)*) => {$(
        pub fn $name(&self) -> Result<$ty, Failure> {
            if let Self::$variant(inner) = self { Ok(inner.to_owned()) } else { Err(TrapCode::Type.into()) }
        }
    )*};
}

impl Value {
    accessors! {
        bool Bool bool;
        int Int i64;
        array Array Shared<Value>;
        record Record Shared<Value>;
        map Map Shared<(Value, Value)>;
        closure Closure Rc<(usize, Vec<Value>)>;
        task Task Rc<Cell<bool>>;
    }

    pub fn number(&self) -> Result<f64, Failure> {
        if let Self::Float(value) = self { Ok(*value) } else { Ok(self.int()? as f64) }
    }

    pub fn equals(&self, other: &Self) -> bool {
        use Value::*;
        match (self, other) {
            (Null, Null) => true,
            (Bool(a), Bool(b)) => a == b,
            (Int(a), Int(b)) => a == b,
            (Int(_) | Float(_), Int(_) | Float(_)) => self.number().ok() == other.number().ok(),
            (Str(a), Str(b)) => a == b,
            (Array(a), Array(b)) | (Record(a), Record(b)) => Rc::ptr_eq(a, b),
            (Map(a), Map(b)) => Rc::ptr_eq(a, b),
            (Closure(a), Closure(b)) => Rc::ptr_eq(a, b),
            (Task(a), Task(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    pub fn same_key(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Float(a), Self::Float(b)) => a == b || (a.is_nan() && b.is_nan()),
            (Self::Float(_), _) | (_, Self::Float(_)) => false,
            _ => self.equals(other),
        }
    }

    pub fn text(&self) -> Result<String, Failure> {
        self.text_at(0)
    }

    fn text_at(&self, depth: usize) -> Result<String, Failure> {
        let text = match self {
            Self::Null => "null".into(),
            Self::Bool(value) => value.to_string(),
            Self::Int(value) => value.to_string(),
            Self::Float(value) => value.to_string(),
            Self::Str(text) => text.to_string(),
            Self::Closure(_) => "<function>".into(),
            Self::Task(_) => "<task>".into(),
            _ if depth == 256 => return Err(TrapCode::Limit.into()),
            Self::Array(items) | Self::Record(items) => {
                let items: Result<Vec<_>, _> =
                    items.borrow().iter().map(|item| item.json(depth + 1)).collect();
                format!("[{}]", items?.join(","))
            }
            Self::Map(entries) => {
                let entry = |(key, value): &(Value, Value)| -> Result<_, Failure> {
                    Ok(format!("{}:{}", quote(&key.text_at(depth + 1)?), value.json(depth + 1)?))
                };
                let entries: Result<Vec<_>, _> = entries.borrow().iter().map(entry).collect();
                format!("{{{}}}", entries?.join(","))
            }
        };
        check_size(text.len()).map(|()| text)
    }

    fn json(&self, depth: usize) -> Result<String, Failure> {
        match self {
            Self::Str(_) | Self::Closure(_) | Self::Task(_) => Ok(quote(&self.text()?)),
            Self::Float(value) if !value.is_finite() => Ok("null".into()),
            _ => self.text_at(depth),
        }
    }
}

fn quote(text: &str) -> String {
    serde_json::to_string(text).unwrap()
}
