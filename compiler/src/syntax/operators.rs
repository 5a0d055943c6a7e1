//! The operators, and the instructions and methods that they stand for.

use brasa_vm::Opcode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Negate,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    And,
    Or,
    Coalesce,
    Equality(Opcode),
    Order(Opcode),
    Arithmetic(Opcode),
    Bitwise(Opcode),
}

impl UnaryOp {
    pub fn opcode(self) -> Opcode {
        match self {
            Self::Negate => Opcode::Neg,
            Self::Not => Opcode::Not,
            Self::Complement => Opcode::BitNot,
        }
    }
}

impl BinaryOp {
    /// The instruction of an operator that evaluates both its operands.
    pub fn opcode(self) -> Option<Opcode> {
        match self {
            Self::And | Self::Or | Self::Coalesce => None,
            Self::Equality(it) | Self::Order(it) | Self::Arithmetic(it) | Self::Bitwise(it) => {
                Some(it)
            }
        }
    }

    /// The method that gives a struct this operator.
    pub fn method(self) -> Option<&'static str> {
        match self.opcode()? {
            Opcode::Add => Some("add"),
            Opcode::Sub => Some("sub"),
            Opcode::Mul => Some("mul"),
            Opcode::Div => Some("div"),
            _ => None,
        }
    }
}
