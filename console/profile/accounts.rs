//! Moves cycles from the VM's accounts to the tree, which has the names of the source.

use super::tree::{Label, NodeId, ROOT, Tree};
use brasa_compiler::DebugInfo;
use brasa_machine::{Error, Machine};
use brasa_vm::Charges;
use std::collections::BTreeMap;

pub(super) struct Accounts {
    /// The source functions that each scope is in, outermost first. Inlining makes several, and
    /// code with no source has none.
    scopes: Vec<Vec<Label>>,
    /// By account, once looked up.
    nodes: Vec<Option<NodeId>>,
    taken: Vec<(u32, Charges)>,
}

impl Accounts {
    pub fn open(
        machine: &mut Machine,
        debug: Option<&DebugInfo>,
        tree: &mut Tree,
    ) -> Result<Self, Error> {
        let (mut scopes, mut numbers, mut names) = (Vec::new(), BTreeMap::new(), Vec::new());
        let mut last = (vec![""], 0);
        machine.start_profile(&mut |pc| {
            names.clear();
            debug.inspect(|debug| names.extend(debug.functions_at(pc)));
            // Nearly every instruction is in the scope of the one before.
            if names != last.0 {
                let number = *numbers.entry(names.clone()).or_insert_with(|| {
                    scopes.push(names.iter().rev().map(|name| tree.function(name)).collect());
                    scopes.len() as u32 - 1
                });
                last = (names.clone(), number);
            }
            last.1
        })?;
        Ok(Self { scopes, nodes: Vec::new(), taken: Vec::new() })
    }

    /// Charges `tree` with all that `machine` has done since the last call.
    pub fn settle(&mut self, machine: &mut Machine, tree: &mut Tree) {
        let mut taken = std::mem::take(&mut self.taken);
        taken.extend(machine.take_charges());
        for (account, charges) in taken.drain(..) {
            let known = self.nodes.get(account as usize).copied().flatten();
            let node = known.unwrap_or_else(|| self.node(account, machine, tree));
            tree.charge(node, charges.cycles, charges.count);
        }
        self.taken = taken;
    }

    #[cold]
    fn node(&mut self, number: u32, machine: &Machine, tree: &mut Tree) -> NodeId {
        let place = number as usize;
        self.nodes.resize(self.nodes.len().max(place + 1), None);
        if let Some(node) = self.nodes[place] {
            return node;
        }
        let account = machine.vm().account(number).expect("the VM gave this number");
        let caller = account.caller.map_or(ROOT, |caller| self.node(caller, machine, tree));
        let mut node = match &self.scopes[account.scope as usize][..] {
            [] => {
                let label = tree.function(&machine.cartridge().function_name(account.function));
                tree.child(caller, label)
            }
            labels => labels.iter().fold(caller, |parent, &label| tree.child(parent, label)),
        };
        if let Some(id) = account.syscall {
            let label = tree.syscall(&brasa_hostcalls::host().interface().functions[id].path());
            node = tree.child(node, label);
        }
        *self.nodes[place].insert(node)
    }
}
