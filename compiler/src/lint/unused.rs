//! Variables and imports that nothing uses.

use crate::diagnostics::{Problem, Problems};
use crate::resolve::{Names, Origin, Target};
use crate::source::{Source, Span};
use crate::syntax::ast::{Expr, ExprKind, Import, Item};

/// Parameters and the names of loops and patterns are often there only to say what something is.
pub(super) fn variables(names: &Names, sources: &[Source], problems: &mut Problems) {
    for variable in
        names.variables.iter().filter(|it| !it.is_read && matches!(it.origin, Origin::Declared(_)))
    {
        let (text, span) = (variable.name.text, variable.name.span);
        if !text.starts_with('_') && !sources[span.file as usize].is_library {
            let state = if variable.reassigned { "assigned, but never read" } else { "never used" };
            let warning = Problem::warning(span, format!("`{text}` is {state}"));
            problems.report(
                warning
                    .help(format!("remove it, or call it `_{text}`"))
                    .fix(span, format!("_{text}")),
            );
        }
    }
}

pub(super) fn imports(
    names: &Names,
    items: &[Vec<Item>],
    sources: &[Source],
    problems: &mut Problems,
) {
    for (file, own) in items.iter().enumerate() {
        let is_unused = |name: &str| !names.modules[file].used.contains(name);
        for item in own {
            let Item::Import(Import { alias, items: taken, span, .. }) = item else { continue };
            let acts = matches!(names.target(alias), Some(Target::Module(it)) if items.get(it).is_some_and(|it| it.iter().any(acts_by_itself)));
            if is_unused(alias.text) && taken.iter().all(|name| is_unused(name.text)) && !acts {
                let ends_line = sources[file].text[span.range().end..].starts_with('\n');
                let warning =
                    Problem::warning(*span, format!("nothing of `{}` is used here", alias.text));
                problems.report(
                    warning
                        .help("remove the import")
                        .fix(Span { end: span.end + u32::from(ends_line), ..*span }, ""),
                );
                continue;
            }
            for name in taken.iter().filter(|name| is_unused(name.text)) {
                problems.report(Problem::warning(
                    name.span,
                    format!("`{}` is imported, but never used", name.text),
                ));
            }
        }
    }
}

/// Whether an item does something as soon as its file is part of the program.
fn acts_by_itself(item: &Item) -> bool {
    match item {
        Item::Handler { .. } | Item::Test { .. } => true,
        Item::Function(function) => function.owner.is_some() || function.exported,
        Item::Global(global) => has_call(&global.value),
        _ => false,
    }
}

fn has_call(expr: &Expr) -> bool {
    let mut found =
        matches!(expr.kind, ExprKind::Call(..) | ExprKind::Spawn(_) | ExprKind::Emit(..));
    expr.each_child(&mut |child| found |= has_call(child));
    found
}
