//! Parses the text with which a host declares a function: `gfx.clear(color: int = 0)`.

use crate::image::Constant;
use crate::signature::{Interface, Param, Signature, Type};

/// Enough for any type that a person would write.
const MAX_TYPE_LENGTH: usize = 128;

impl Signature {
    /// Parses a declaration such as `dice.roll(sides: int = 6) -> (int, bool)`, as version 1 with
    /// no capability. Enums and structs are looked up in `types`.
    pub fn parse(declaration: &str, types: &Interface) -> Result<Self, String> {
        let declaration = declaration.split_whitespace().collect::<Vec<_>>().join(" ");
        let (path, rest) = declaration.split_once('(').ok_or("expected `(`")?;
        let (module, name) = path.split_once('.').ok_or("expected `module.name`")?;
        let close = unquoted(rest, ')').next().ok_or("expected `)`")?;
        let returns = match rest[close + 1..].trim() {
            "" => "",
            arrow => arrow.strip_prefix("->").ok_or("expected `->`")?.trim(),
        };
        let returns = enclosed(returns, '(', ')').unwrap_or(returns);
        Ok(Self {
            module: module.into(),
            name: name.into(),
            version: 1,
            params: params(&rest[..close], types)?,
            returns: list(returns).map(|ty| parse_type(ty, types)).collect::<Result<_, _>>()?,
            capability: None,
            cycles: 0,
            doc: String::new(),
            declaration,
        })
    }
}

/// Parses `name: type = default, …`.
pub(crate) fn params(text: &str, types: &Interface) -> Result<Vec<Param>, String> {
    let param = |text: &str| {
        let (name, rest) = text.split_once(':').ok_or(format!("`{text}` has no type"))?;
        let (ty, default) = rest.split_once('=').map_or((rest, None), |(ty, d)| (ty, Some(d)));
        let ty = parse_type(ty.trim(), types)?;
        let default = default.map(|text| {
            literal(text.trim(), &ty, types).ok_or(format!("`{}` is no {ty}", text.trim()))
        });
        Ok(Param { name: name.trim().into(), default: default.transpose()?, ty })
    };
    list(text).map(param).collect()
}

fn unquoted(text: &str, wanted: char) -> impl Iterator<Item = usize> {
    let mut quoted = false;
    text.char_indices().filter_map(move |(index, character)| {
        quoted ^= character == '"';
        (character == wanted && !quoted).then_some(index)
    })
}

fn list(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    let items = unquoted(text, ',').chain([text.len()]);
    items
        .map(move |end| text[std::mem::replace(&mut start, end + 1)..end].trim())
        .filter(|item| !item.is_empty())
}

fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

fn parse_type(text: &str, types: &Interface) -> Result<Type, String> {
    if text.len() > MAX_TYPE_LENGTH {
        return Err("a type is too long".into());
    }
    if let Some(inner) = text.strip_suffix('?') {
        return Ok(Type::Optional(Box::new(parse_type(inner, types)?)));
    }
    if let Some(item) = enclosed(text, '[', ']') {
        return Ok(Type::Array(Box::new(parse_type(item, types)?)));
    }
    let plain = [Type::Int, Type::Float, Type::Bool, Type::Str, Type::Json, Type::Any];
    let enums = types.enums.iter().map(|ty| Type::Enum(ty.name.clone()));
    let structs = types.structs.iter().map(|ty| Type::Struct(ty.name.clone()));
    let mut known = plain.into_iter().chain(enums).chain(structs);
    known.find(|ty| ty.to_string() == text).ok_or(format!("unknown type `{text}`"))
}

fn literal(text: &str, ty: &Type, types: &Interface) -> Option<Constant> {
    match ty {
        Type::Optional(_) | Type::Json | Type::Any if text == "none" => Some(Constant::Null),
        Type::Optional(inner) => literal(text, inner, types),
        Type::Int => match text.strip_prefix("0x") {
            Some(digits) => i64::from_str_radix(digits, 16).ok().map(Constant::Int),
            None => text.parse().ok().map(Constant::Int),
        },
        Type::Float => text.parse().ok().map(Constant::Float),
        Type::Bool => text.parse().ok().map(Constant::Bool),
        Type::Str => enclosed(text, '"', '"').map(|text| Constant::Str(text.into())),
        Type::Enum(name) => {
            let variant = text.strip_prefix(name.as_str())?.strip_prefix('.')?;
            let variants = &types.enums.iter().find(|ty| ty.name == *name)?.variants;
            variants.iter().position(|name| name == variant).map(|at| Constant::Int(at as i64))
        }
        _ => None,
    }
}
