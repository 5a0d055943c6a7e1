//! The backslash escapes of string literals, in assembly and in the language.

/// Reads what follows a backslash: the character meant, and how many bytes stand for it.
pub(crate) fn unescape(text: &str) -> Result<(char, usize), &'static str> {
    let meant = match text.chars().next() {
        Some('n') => '\n',
        Some('t') => '\t',
        Some('r') => '\r',
        Some('0') => '\0',
        Some(itself @ ('\\' | '"' | '\'' | '{' | '}')) => itself,
        Some('u') => return unicode(text).ok_or("a Unicode escape looks like `\\u{e9}`"),
        _ => return Err(r#"unknown escape; there are `\n \t \r \0 \\ \" \{ \}` and `\u{…}`"#),
    };
    Ok((meant, 1))
}

fn unicode(text: &str) -> Option<(char, usize)> {
    let rest = text.strip_prefix("u{")?;
    let digits = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
    let meant = char::from_u32(u32::from_str_radix(&rest[..digits], 16).ok()?)?;
    rest[digits..].starts_with('}').then_some((meant, "u{}".len() + digits))
}
