//! Charges every cycle to the calls that were in progress, at nearly the fast tier's speed.
//!
//! A function has **parts**: one for its own code, one for each function that was inlined in it, and
//! one for each syscall that those make. Each chain of calls that reaches the function has an
//! **account** for each part. Those of one chain lie together, from its **base**.
//!
//! A profiled program is lowered again, with a **probe** wherever control can enter another part.
//! A probe charges the cycles since the last one to the current account, and makes its own current.
//! The stepper does the same before each instruction.

mod probes;

pub(crate) use probes::{Arrival, Probe, Probes};

use crate::coroutine::Frame;
use crate::exec::Core;
use std::collections::BTreeMap;
use std::iter;

/// Beyond this, new chains of calls are cut short, so that no program can fill the memory.
const MOST_ACCOUNTS: usize = 1 << 21;
const RECENT_CALLS: usize = 1 << 10;
/// The caller of each coroutine's first function. Nothing is charged to it.
const ROOT: u32 = 0;

/// What an account stands for. Internal to Brasa.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Account {
    /// The account of the instruction that called the function. In recursion, that is the
    /// outermost call.
    pub caller: Option<u32>,
    pub function: u32,
    /// The host's number for the source function.
    pub scope: u32,
    /// The syscall's id, if it is one's.
    pub syscall: Option<usize>,
}

/// What an account has been charged since it was last taken. Internal to Brasa.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Charges {
    pub cycles: u64,
    /// For a syscall, its calls.
    pub count: u64,
}

#[derive(Clone, Copy)]
struct Chain {
    caller: u32,
    function: u32,
    base: u32,
}

/// The default is that of a program that is not being profiled.
#[derive(Default)]
pub(crate) struct Profile {
    probes: Probes,
    /// By account.
    charges: Vec<Charges>,
    /// The accounts whose count is not 0.
    charged: Vec<u32>,
    /// In the order of their bases.
    chains: Vec<Chain>,
    /// The base that each account leads to by calling each function.
    calls: BTreeMap<(u32, u32), u32>,
    /// Some of `calls`, where a probe can find them quickly.
    recent_calls: Vec<Option<Chain>>,
    /// The base of each call in progress, by its depth. Those beyond `depth` are stale.
    bases: Vec<u32>,
    depth: usize,
    base: u32,
    current: u32,
    /// The account that an [`Arrival::Recursion`] last led to.
    recurring: u32,
    /// The program's cycles when `current` was last charged.
    since: u64,
}

impl Profile {
    /// A profile of the cycles from `since` on.
    pub fn new(probes: Probes, since: u64) -> Self {
        let (charges, recent_calls) = (vec![Charges::default()], vec![None; RECENT_CALLS]);
        Self { probes, charges, recent_calls, since, ..Self::default() }
    }

    #[inline(always)]
    pub fn is_on(&self) -> bool {
        !self.charges.is_empty()
    }

    /// The usual case of a probe, which calls nothing. It gives none, and changes nothing, if
    /// [`Self::locate`] is needed instead.
    #[inline(always)]
    pub fn pass(&mut self, probe: Probe, depth: usize, now: u64) -> Option<()> {
        if probe.arrival == Arrival::Recursion && depth > 0 && self.current == self.recurring {
            return Some(());
        }
        let charges = self.charges.get_mut(self.current as usize).filter(|it| it.count != 0)?;
        match probe.arrival {
            Arrival::Within => {}
            Arrival::Call | Arrival::Recursion => {
                let call = (*self.recent_calls.get(recent_place(self.current, probe.function))?)?;
                let is_known = call.caller == self.current && call.function == probe.function;
                *self.bases.get_mut(depth).filter(|_| is_known && depth == self.depth + 1)? =
                    call.base;
                (self.base, self.depth) = (call.base, depth);
            }
            Arrival::Return => (self.base, self.depth) = (*self.bases.get(depth)?, depth),
            Arrival::Turn => return None,
        }
        charges.cycles += now - self.since;
        charges.count += u64::from(now != self.since);
        (self.current, self.since) = (self.base + probe.part, now);
        if probe.arrival == Arrival::Recursion {
            self.recurring = self.current;
        }
        Some(())
    }

    /// Charges the cycles up to `now`, and finds the account of the instruction at `position` from
    /// its callers alone.
    pub fn locate(&mut self, callers: &[Frame], position: usize, now: u64) {
        self.charge(now);
        self.depth = callers.len();
        self.bases.resize(self.bases.len().max(self.depth + 1), 0);
        self.current = ROOT;
        let calls = callers.iter().map(|caller| caller.next as usize - 1);
        for (depth, position) in calls.chain([position]).enumerate() {
            let (function, part) = self.probes.places[position];
            self.base = self.base_of(self.current, function);
            (self.bases[depth], self.current) = (self.base, self.base + part);
        }
    }

    fn charge(&mut self, now: u64) {
        if now != self.since && self.current != ROOT {
            let charges = &mut self.charges[self.current as usize];
            if charges.count == 0 {
                self.charged.push(self.current);
            }
            charges.cycles += now - self.since;
            charges.count += 1;
            self.since = now;
        }
    }

    #[inline]
    fn base_of(&mut self, caller: u32, function: u32) -> u32 {
        let place = recent_place(caller, function);
        match self.recent_calls[place] {
            Some(call) if (call.caller, call.function) == (caller, function) => call.base,
            _ => {
                let base = self.find_or_open(caller, function);
                self.recent_calls[place].insert(Chain { caller, function, base }).base
            }
        }
    }

    #[cold]
    fn find_or_open(&mut self, caller: u32, function: u32) -> u32 {
        if let Some(&base) = self.calls.get(&(caller, function)) {
            return base;
        }
        if caller != ROOT && self.charges.len().max(self.calls.len()) >= MOST_ACCOUNTS {
            return self.find_or_open(ROOT, function);
        }
        // Recursion goes back to the accounts that the function already has.
        let mut outer = iter::successors(self.chain_of(caller), |it| self.chain_of(it.caller));
        let base =
            outer.find(|it| it.function == function).map(|it| it.base).unwrap_or_else(|| {
                let (base, parts) =
                    (self.charges.len(), self.probes.parts[function as usize].len());
                self.charges.resize(base + parts, Charges::default());
                self.chains.push(Chain { caller, function, base: base as u32 });
                base as u32
            });
        self.calls.insert((caller, function), base);
        base
    }

    fn chain_of(&self, account: u32) -> Option<Chain> {
        self.chains[..self.chains.partition_point(|chain| chain.base <= account)].last().copied()
    }

    pub fn account(&self, number: u32) -> Option<Account> {
        let Chain { caller, function, base } = self.chain_of(number)?;
        let part = self.probes.parts[function as usize].get((number - base) as usize)?;
        let caller = (caller != ROOT).then_some(caller);
        Some(Account { caller, function, scope: part.scope, syscall: part.syscall })
    }

    /// Empties each account that has been charged up to `now`, in the order of their first charges.
    pub fn take(&mut self, now: u64) -> impl Iterator<Item = (u32, Charges)> {
        self.charge(now);
        let Self { charged, charges, .. } = self;
        charged.drain(..).map(|number| (number, std::mem::take(&mut charges[number as usize])))
    }
}

#[inline(always)]
fn recent_place(caller: u32, function: u32) -> usize {
    caller.wrapping_add(function.wrapping_mul(101)) as usize % RECENT_CALLS
}

impl Core {
    /// Makes the running coroutine's next instruction the one that is charged, if any is.
    #[inline]
    pub(crate) fn locate_in_profile(&mut self) {
        if self.profile.is_on() {
            let (now, coroutine) = (self.cycles(), &self.scheduler.running);
            self.profile.locate(&coroutine.frames, coroutine.next, now);
        }
    }
}
