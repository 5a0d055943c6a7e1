//! The call tree: cycles by the chain of calls that led to them.

use std::collections::BTreeMap;

/// A function or a syscall, by its place in [`Tree::names`].
pub(super) type Label = usize;
pub(super) type NodeId = usize;
pub(super) const ROOT: NodeId = 0;

pub(super) struct Name {
    pub text: String,
    pub is_syscall: bool,
    /// It means nothing for a function.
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
    labels: BTreeMap<(String, bool), Label>,
    /// Those that have been charged in this frame.
    charged: Vec<Label>,
}

impl Tree {
    pub fn new() -> Self {
        let (names, nodes, labels, charged) = Default::default();
        let mut tree = Self { names, nodes, labels, charged };
        let label = tree.name("(all)".to_owned(), false);
        tree.nodes.push(Node { label, parent: ROOT, own: 0, next: Vec::new() });
        tree
    }

    fn name(&mut self, text: String, is_syscall: bool) -> Label {
        self.names.push(Name { text, is_syscall, calls: 0, cycles_this_frame: 0 });
        self.names.len() - 1
    }

    fn label(&mut self, name: &str, is_syscall: bool) -> Label {
        let key = (name.to_owned(), is_syscall);
        let known = self.labels.get(&key).copied();
        let label = known.unwrap_or_else(|| self.name(name.to_owned(), is_syscall));
        *self.labels.entry(key).or_insert(label)
    }

    pub fn function(&mut self, name: &str) -> Label {
        self.label(name, false)
    }

    pub fn syscall(&mut self, name: &str) -> Label {
        self.label(name, true)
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

    pub fn charge(&mut self, node: NodeId, cycles: u64, calls: u64) {
        let node = &mut self.nodes[node];
        node.own += cycles;
        let name = &mut self.names[node.label];
        if name.cycles_this_frame == 0 {
            self.charged.push(node.label);
        }
        name.cycles_this_frame += cycles;
        name.calls += calls;
    }

    /// What has used the most cycles of its own since the last call.
    pub fn take_heaviest(&mut self) -> Option<(Label, u64)> {
        let spent =
            |label: Label| (label, std::mem::take(&mut self.names[label].cycles_this_frame));
        self.charged.drain(..).map(spent).max_by_key(|&(_, cycles)| cycles)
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
