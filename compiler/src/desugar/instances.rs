//! The functions that are still to be written, each made once for the types that it is needed for.

use super::plain::Purpose;
use super::*;
use crate::resolve;
use crate::types::KeyKind;

/// How many types a list of type arguments may be written with. Only one that grows for ever, as
/// when `f<T>` calls `f<[T]>`, comes near it.
const MAX_ARGUMENTS_SIZE: usize = 256;
/// How many copies of generics there may be, and how many expressions in them all.
const MAX_INSTANCES: usize = 20_000;
const MAX_EXPRESSIONS: usize = 1_000_000;

/// A function that the compiler writes for a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Helper {
    Equals,
    Text,
    Plain(Purpose),
    Decode,
    Key,
    /// Calls this method of an interface.
    Dispatch(resolve::FnId),
    /// Whether a value of any interface belongs to this one.
    Belongs,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Job {
    Function(resolve::FnId, TypeList),
    Helper(Helper, Type),
}

#[derive(Clone)]
struct Order {
    id: FnId,
    job: Job,
    origin: Option<Span>,
}

#[derive(Default)]
pub(super) struct Instances {
    made: HashMap<Job, FnId>,
    /// The latest is done first, so that a chain without end is soon found out.
    waiting: Vec<Order>,
    /// The helpers of interfaces, each with how many tagged types it knew of.
    open: Vec<(Order, usize)>,
    /// Every copy of the program's own functions.
    pub own: std::collections::HashSet<FnId>,
    copies: usize,
    pub expressions: usize,
    gave_up: bool,
}

impl Desugarer<'_, '_> {
    /// The copy of a function for some type arguments.
    pub(super) fn instance(&mut self, id: resolve::FnId, args: &[Type], at: At) -> FnId {
        let args = if self.is_shared(id, args) { &[] } else { args };
        if let Some(unknown) = args.iter().find(|arg| !arg.is_known()) {
            let message = format!(
                "a type argument cannot be told here: it is only known to be {}",
                self.types.describe(unknown)
            );
            self.refuse(
                Problem::new(at.0, message)
                    .help("write it, as in `Stack<int> {}` or `first<int>(…)`"),
            );
            self.instances.gave_up = true;
        }
        let instance = self.order(Job::Function(id, args.into()), args, at);
        if id < self.names.functions.len() && self.module_of(id).is_none() {
            self.instances.own.insert(instance);
        }
        instance
    }

    pub(super) fn helper(&mut self, helper: Helper, ty: &Type, at: At) -> FnId {
        let is_applied =
            |part: &Type| part.declaration().is_some() && part.parts().next().is_some();
        let args = if ty.mentions(&mut { is_applied }) { std::slice::from_ref(ty) } else { &[] };
        self.order(Job::Helper(helper, ty.clone()), args, at)
    }

    /// The library's module that a function is in.
    pub(super) fn module_of(&self, id: resolve::FnId) -> Option<&str> {
        let span = match self.names.functions.get(id) {
            Some(declared) => declared.syntax.tree.name.span,
            None => self.typed.functions[id].as_ref()?.body.at,
        };
        Some(&self.sources[span.file as usize]).filter(|it| it.is_library).map(|it| &*it.name)
    }

    /// Whether the one copy that leaves its type parameters open will do.
    pub(super) fn is_shared(&self, id: resolve::FnId, args: &[Type]) -> bool {
        let module = self.module_of(id).unwrap_or_default();
        library::SHARED.contains(&module)
            && !args.iter().any(|arg| self.types.is_value(arg))
            && (module != library::MAP || self.types.key_kind(&args[0]) == KeyKind::Direct)
    }

    fn order(&mut self, job: Job, args: &[Type], at: At) -> FnId {
        let is_endless = args.iter().any(|arg| arg.is_larger_than(MAX_ARGUMENTS_SIZE));
        if let Some(&id) = (!is_endless).then(|| self.instances.made.get(&job)).flatten() {
            return id;
        }
        self.instances.copies += usize::from(!args.is_empty());
        let is_flood =
            self.instances.copies > MAX_INSTANCES || self.instances.expressions > MAX_EXPRESSIONS;
        if (is_endless || is_flood) && !std::mem::replace(&mut self.instances.gave_up, true) {
            let problem = self.runaway(&job, is_endless, at);
            self.problems.report(problem);
        }
        let (id, origin) = (
            self.program.functions.len(),
            Some(self.blamed(at.0)).filter(|span| self.is_own(*span)),
        );
        self.program.functions.push(None);
        if !self.instances.gave_up {
            self.instances.made.insert(job.clone(), id);
            self.instances.waiting.push(Order { id, job, origin });
        }
        id
    }

    fn runaway(&self, job: &Job, is_endless: bool, at: At) -> Problem {
        let name = match job {
            Job::Function(id, _) => {
                self.typed.functions[*id].as_ref().and_then(|it| it.name.clone())
            }
            Job::Helper(_, ty) => Some(self.types.name(&ty.map_parts(|_| Type::Open))),
        };
        let (name, span) = (name.unwrap_or_default(), self.blamed(at.0));
        match is_endless {
            true => Problem::new(span, format!("`{name}` is needed for ever larger types"))
                .help("a generic may use itself with `T`, but not with something made of `T`, such as `[T]`"),
            false => Problem::new(span, format!("generics are needed for too many types, and `{name}` is one more"))
                .help("each is copied for every type that it is used with; an interface needs no copies"),
        }
    }

    /// Writes every function that has been asked for, and those that they ask for in turn.
    pub(super) fn write_instances(&mut self) {
        while let Some(order) = self.instances.waiting.pop().or_else(|| self.outdated_helper()) {
            if self.instances.gave_up {
                return;
            }
            self.frame = Frame { origin: order.origin, ..Frame::default() };
            let function = match &order.job {
                Job::Function(id, args) => self.declared_function(*id, args.clone()),
                Job::Helper(helper, ty) => {
                    if let Type::Interface(..) = ty {
                        self.instances.open.push((order.clone(), self.tagged.len()));
                    }
                    self.helper_function(*helper, ty)
                }
            };
            self.program.functions[order.id] = Some(function);
        }
    }

    /// A helper that has a branch for each type of an interface, and may lack some by now.
    fn outdated_helper(&mut self) -> Option<Order> {
        let position =
            self.instances.open.iter().position(|(_, known)| *known < self.tagged.len())?;
        Some(self.instances.open.swap_remove(position).0)
    }

    fn helper_function(&mut self, helper: Helper, ty: &Type) -> ir::Function {
        match helper {
            Helper::Equals => self.equals_function(ty),
            Helper::Text => self.text_function(ty),
            Helper::Plain(purpose) => self.plain_function(ty, purpose),
            Helper::Decode => self.decode_function(ty),
            Helper::Key => self.key_function(ty),
            Helper::Dispatch(method) => self.dispatch_function(method, ty),
            Helper::Belongs => self.belongs_function(ty),
        }
    }

    /// A helper with one result, named for a profile after its type and its work.
    pub(super) fn named_helper(
        &self,
        ty: &Type,
        work: &str,
        params: Vec<VarId>,
        body: Node,
    ) -> ir::Function {
        ir::Function::new(format!("<{} {work}>", self.types.name(ty)), params, 1, body)
    }
}
