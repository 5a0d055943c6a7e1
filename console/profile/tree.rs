//! The call tree: cycles by the chain of calls that led to them.

use std::collections::BTreeMap;

/// A function or a syscall, by its place in [`Tree::names`].
pub(super) type Label = usize;
pub(super) type NodeId = usize;
pub(super) const ROOT: NodeId = 0;

pub(super) struct Name {
    pub text: String,
    pub is_syscall: bool,
    /// Counted for syscalls only.
    pub calls: u64,
    cycles_this_frame: u64,
}

pub(super) struct Node {
    pub label: Label,
    pub parent: NodeId,
    /// Cycles spent here and not in a child.
    pub own: u64,
    /// Each label seen directly beneath, and its node. That is an ancestor in the case of recursion.
    next: Vec<(Label, NodeId)>,
}

/// A node's parent always comes before it.
pub(super) struct Tree {
    pub names: Vec<Name>,
    pub nodes: Vec<Node>,
    functions: BTreeMap<String, Label>,
    syscalls: BTreeMap<i64, Label>,
}

impl Tree {
    pub fn new() -> Self {
        let (names, nodes, functions, syscalls) = Default::default();
        let mut tree = Self { names, nodes, functions, syscalls };
        let label = tree.name("(all)".to_owned(), false);
        tree.nodes.push(Node { label, parent: ROOT, own: 0, next: Vec::new() });
        tree
    }

    fn name(&mut self, text: String, is_syscall: bool) -> Label {
        self.names.push(Name { text, is_syscall, calls: 0, cycles_this_frame: 0 });
        self.names.len() - 1
    }

    pub fn function(&mut self, name: &str) -> Label {
        let known = self.functions.get(name).copied();
        let label = known.unwrap_or_else(|| self.name(name.to_owned(), false));
        *self.functions.entry(name.to_owned()).or_insert(label)
    }

    /// Counts a call of syscall `id` from `parent`, and gives its node.
    pub fn call_host(&mut self, parent: NodeId, id: i64, name: impl FnOnce() -> String) -> NodeId {
        let known = self.syscalls.get(&id).copied();
        let label = known.unwrap_or_else(|| self.name(name(), true));
        self.syscalls.insert(id, label);
        self.names[label].calls += 1;
        self.child(parent, label)
    }

    /// The node for `label` called from `parent`. Recursion goes back to the node that the
    /// function already has, which keeps the tree small and counts no cycle twice.
    pub fn child(&mut self, parent: NodeId, label: Label) -> NodeId {
        if let Some(&(_, node)) = self.nodes[parent].next.iter().find(|(seen, _)| *seen == label) {
            return node;
        }
        let mut chain = std::iter::successors(Some(parent), |&node| {
            (node != ROOT).then(|| self.nodes[node].parent)
        });
        let node = chain.find(|&node| self.nodes[node].label == label).unwrap_or(self.nodes.len());
        if node == self.nodes.len() {
            self.nodes.push(Node { label, parent, own: 0, next: Vec::new() });
        }
        self.nodes[parent].next.push((label, node));
        node
    }

    pub fn charge(&mut self, node: NodeId, cycles: u64) {
        let node = &mut self.nodes[node];
        node.own += cycles;
        self.names[node.label].cycles_this_frame += cycles;
    }

    /// What has used the most cycles of its own since the last call.
    pub fn take_heaviest(&mut self) -> Option<(Label, u64)> {
        let spent = self.names.iter_mut().map(|name| std::mem::take(&mut name.cycles_this_frame));
        spent.enumerate().max_by_key(|&(_, cycles)| cycles)
    }

    /// Each node's cycles with those of all beneath it.
    pub fn totals(&self) -> Vec<u64> {
        let mut totals: Vec<u64> = self.nodes.iter().map(|node| node.own).collect();
        for (id, node) in self.nodes.iter().enumerate().skip(1).rev() {
            totals[node.parent] += totals[id];
        }
        totals
    }
}

/// `part` as a percentage of `whole`.
pub(super) fn percent(part: u64, whole: u64) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64)
}
