//! Every public item of `brasa_hostcalls`. Written by scripts/list-api, and never again.

const _: () = {
    fn shape(it: brasa_hostcalls::Button) {
        match it {
            brasa_hostcalls::Button::Up {} => {}
            brasa_hostcalls::Button::Down {} => {}
            brasa_hostcalls::Button::Left {} => {}
            brasa_hostcalls::Button::Right {} => {}
            brasa_hostcalls::Button::A {} => {}
            brasa_hostcalls::Button::B {} => {}
            brasa_hostcalls::Button::X {} => {}
            brasa_hostcalls::Button::Y {} => {}
            brasa_hostcalls::Button::L {} => {}
            brasa_hostcalls::Button::R {} => {}
            brasa_hostcalls::Button::Start {} => {}
            brasa_hostcalls::Button::Select {} => {}
        }
    }
    const _: &[brasa_hostcalls::Button] = brasa_hostcalls::Button::ALL;
    const fn name(it: brasa_hostcalls::Button) -> &'static str {
        brasa_hostcalls::Button::name(it)
    }
    fn from_name(name: &str) -> Option<brasa_hostcalls::Button> {
        brasa_hostcalls::Button::from_name(name)
    }
    fn traits()
    where
        brasa_hostcalls::Button: Clone,
        brasa_hostcalls::Button: Copy,
        brasa_hostcalls::Button: Eq,
        brasa_hostcalls::Button: Ord,
        brasa_hostcalls::Button: PartialEq,
        brasa_hostcalls::Button: PartialOrd,
        brasa_hostcalls::Button: Send,
        brasa_hostcalls::Button: Sync,
        brasa_hostcalls::Button: Unpin,
        brasa_hostcalls::Button: serde::Serialize,
        brasa_hostcalls::Button: serde::de::DeserializeOwned,
        brasa_hostcalls::Button: std::fmt::Debug,
        brasa_hostcalls::Button: std::hash::Hash,
        brasa_hostcalls::Button: std::panic::RefUnwindSafe,
        brasa_hostcalls::Button: std::panic::UnwindSafe,
        brasa_hostcalls::Buttons: From<brasa_hostcalls::Button>,
        brasa_hostcalls::Buttons: FromIterator<brasa_hostcalls::Button>,
    {
    }
};

const _: () = {
    fn shape(it: brasa_hostcalls::Buttons) {
        match it {
            brasa_hostcalls::Buttons { .. } => {}
        }
    }
    const _: brasa_hostcalls::Buttons = brasa_hostcalls::Buttons::NONE;
    const fn from_bits(bits: u16) -> brasa_hostcalls::Buttons {
        brasa_hostcalls::Buttons::from_bits(bits)
    }
    const fn bits(it: brasa_hostcalls::Buttons) -> u16 {
        brasa_hostcalls::Buttons::bits(it)
    }
    const fn is_empty(it: brasa_hostcalls::Buttons) -> bool {
        brasa_hostcalls::Buttons::is_empty(it)
    }
    const fn contains(it: brasa_hostcalls::Buttons, button: brasa_hostcalls::Button) -> bool {
        brasa_hostcalls::Buttons::contains(it, button)
    }
    const fn with(
        it: brasa_hostcalls::Buttons,
        button: brasa_hostcalls::Button,
    ) -> brasa_hostcalls::Buttons {
        brasa_hostcalls::Buttons::with(it, button)
    }
    const fn set<'s>(
        it: &'s mut brasa_hostcalls::Buttons,
        button: brasa_hostcalls::Button,
        down: bool,
    ) {
        brasa_hostcalls::Buttons::set(it, button, down)
    }
    fn iter(it: brasa_hostcalls::Buttons) -> impl Iterator<Item = brasa_hostcalls::Button> {
        brasa_hostcalls::Buttons::iter(it)
    }
    fn traits()
    where
        brasa_hostcalls::Buttons: Clone,
        brasa_hostcalls::Buttons: Copy,
        brasa_hostcalls::Buttons: Default,
        brasa_hostcalls::Buttons: Eq,
        brasa_hostcalls::Buttons: From<brasa_hostcalls::Button>,
        brasa_hostcalls::Buttons: From<u16>,
        brasa_hostcalls::Buttons: FromIterator<brasa_hostcalls::Button>,
        brasa_hostcalls::Buttons: PartialEq,
        brasa_hostcalls::Buttons: Send,
        brasa_hostcalls::Buttons: Sync,
        brasa_hostcalls::Buttons: Unpin,
        brasa_hostcalls::Buttons: serde::Serialize,
        brasa_hostcalls::Buttons: serde::de::DeserializeOwned,
        brasa_hostcalls::Buttons: std::fmt::Debug,
        brasa_hostcalls::Buttons: std::hash::Hash,
        brasa_hostcalls::Buttons: std::ops::BitOr,
        brasa_hostcalls::Buttons: std::ops::BitOrAssign,
        brasa_hostcalls::Buttons: std::panic::RefUnwindSafe,
        brasa_hostcalls::Buttons: std::panic::UnwindSafe,
        u16: From<brasa_hostcalls::Buttons>,
    {
    }
};

const _: &[&str] = brasa_hostcalls::CAPABILITIES;

const _: () = {
    fn shape(it: brasa_hostcalls::CardError) {
        match it {
            brasa_hostcalls::CardError::NoSuchSlot { 0: _0 } => {
                let _: usize = _0;
            }
            brasa_hostcalls::CardError::TooLarge { 0: _0 } => {
                let _: usize = _0;
            }
            _ => {}
        }
    }
    fn traits()
    where
        brasa_hostcalls::CardError: Clone,
        brasa_hostcalls::CardError: Eq,
        brasa_hostcalls::CardError: PartialEq,
        brasa_hostcalls::CardError: Send,
        brasa_hostcalls::CardError: Sync,
        brasa_hostcalls::CardError: Unpin,
        brasa_hostcalls::CardError: std::error::Error,
        brasa_hostcalls::CardError: std::fmt::Debug,
        brasa_hostcalls::CardError: std::fmt::Display,
        brasa_hostcalls::CardError: std::panic::RefUnwindSafe,
        brasa_hostcalls::CardError: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_hostcalls::Devices) {
        match it {
            brasa_hostcalls::Devices { .. } => {}
        }
    }
    fn new(
        assets: std::sync::Arc<brasa_assets::AssetTable>,
        seed: u64,
        card: brasa_hostcalls::MemoryCard,
    ) -> brasa_hostcalls::Devices {
        brasa_hostcalls::Devices::new(assets, seed, card)
    }
    fn begin_frame<'s>(it: &'s mut brasa_hostcalls::Devices, input: brasa_hostcalls::Input) {
        brasa_hostcalls::Devices::begin_frame(it, input)
    }
    fn end_frame<'s>(it: &'s mut brasa_hostcalls::Devices) {
        brasa_hostcalls::Devices::end_frame(it)
    }
    fn picture<'s>(it: &'s brasa_hostcalls::Devices) -> &'s brasa_hostcalls::Picture {
        brasa_hostcalls::Devices::picture(it)
    }
    fn mix<'s>(it: &'s mut brasa_hostcalls::Devices) -> &'s [[i16; 2]; 800] {
        brasa_hostcalls::Devices::mix(it)
    }
    fn skip_audio<'s>(it: &'s mut brasa_hostcalls::Devices) {
        brasa_hostcalls::Devices::skip_audio(it)
    }
    fn voices<'s>(it: &'s brasa_hostcalls::Devices) -> usize {
        brasa_hostcalls::Devices::voices(it)
    }
    fn take_log<'s>(it: &'s mut brasa_hostcalls::Devices) -> Vec<String> {
        brasa_hostcalls::Devices::take_log(it)
    }
    fn card<'s>(it: &'s brasa_hostcalls::Devices) -> &'s brasa_hostcalls::MemoryCard {
        brasa_hostcalls::Devices::card(it)
    }
    fn take_committed<'s>(it: &'s mut brasa_hostcalls::Devices) -> bool {
        brasa_hostcalls::Devices::take_committed(it)
    }
    fn snapshot<'s>(it: &'s brasa_hostcalls::Devices) -> brasa_hostcalls::DevicesSnapshot {
        brasa_hostcalls::Devices::snapshot(it)
    }
    fn restore<'s>(
        it: &'s mut brasa_hostcalls::Devices,
        snapshot: &brasa_hostcalls::DevicesSnapshot,
    ) -> Result<(), brasa_hostcalls::RestoreError> {
        brasa_hostcalls::Devices::restore(it, snapshot)
    }
    fn traits()
    where
        brasa_hostcalls::Devices: Send,
        brasa_hostcalls::Devices: Sync,
        brasa_hostcalls::Devices: Unpin,
        brasa_hostcalls::Devices: std::panic::RefUnwindSafe,
        brasa_hostcalls::Devices: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_hostcalls::DevicesSnapshot) {
        match it {
            brasa_hostcalls::DevicesSnapshot { .. } => {}
        }
    }
    fn traits()
    where
        brasa_hostcalls::DevicesSnapshot: Clone,
        brasa_hostcalls::DevicesSnapshot: Send,
        brasa_hostcalls::DevicesSnapshot: Sync,
        brasa_hostcalls::DevicesSnapshot: Unpin,
        brasa_hostcalls::DevicesSnapshot: serde::Serialize,
        brasa_hostcalls::DevicesSnapshot: serde::de::DeserializeOwned,
        brasa_hostcalls::DevicesSnapshot: std::fmt::Debug,
        brasa_hostcalls::DevicesSnapshot: std::panic::RefUnwindSafe,
        brasa_hostcalls::DevicesSnapshot: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_hostcalls::Input) {
        match it {
            brasa_hostcalls::Input { pads, pointer } => {
                let _: [brasa_hostcalls::Buttons; 4] = pads;
                let _: brasa_hostcalls::Pointer = pointer;
            }
        }
    }
    fn traits()
    where
        brasa_hostcalls::Input: Clone,
        brasa_hostcalls::Input: Copy,
        brasa_hostcalls::Input: Default,
        brasa_hostcalls::Input: Eq,
        brasa_hostcalls::Input: PartialEq,
        brasa_hostcalls::Input: Send,
        brasa_hostcalls::Input: Sync,
        brasa_hostcalls::Input: Unpin,
        brasa_hostcalls::Input: serde::Serialize,
        brasa_hostcalls::Input: serde::de::DeserializeOwned,
        brasa_hostcalls::Input: std::fmt::Debug,
        brasa_hostcalls::Input: std::hash::Hash,
        brasa_hostcalls::Input: std::panic::RefUnwindSafe,
        brasa_hostcalls::Input: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_hostcalls::MemoryCard) {
        match it {
            brasa_hostcalls::MemoryCard { .. } => {}
        }
    }
    const _: usize = brasa_hostcalls::MemoryCard::SLOTS;
    const _: usize = brasa_hostcalls::MemoryCard::SLOT_BYTES;
    fn is_empty<'s>(it: &'s brasa_hostcalls::MemoryCard) -> bool {
        brasa_hostcalls::MemoryCard::is_empty(it)
    }
    fn slot<'s>(it: &'s brasa_hostcalls::MemoryCard, index: usize) -> &'s [u8] {
        brasa_hostcalls::MemoryCard::slot(it, index)
    }
    fn set_slot<'s>(
        it: &'s mut brasa_hostcalls::MemoryCard,
        index: usize,
        bytes: &[u8],
    ) -> Result<(), brasa_hostcalls::CardError> {
        brasa_hostcalls::MemoryCard::set_slot(it, index, bytes)
    }
    fn slots<'s>(it: &'s brasa_hostcalls::MemoryCard) -> impl Iterator<Item = (usize, &'s [u8])> {
        brasa_hostcalls::MemoryCard::slots(it)
    }
    fn traits()
    where
        brasa_hostcalls::MemoryCard: Clone,
        brasa_hostcalls::MemoryCard: Default,
        brasa_hostcalls::MemoryCard: Eq,
        brasa_hostcalls::MemoryCard: PartialEq,
        brasa_hostcalls::MemoryCard: Send,
        brasa_hostcalls::MemoryCard: Sync,
        brasa_hostcalls::MemoryCard: TryFrom<std::collections::BTreeMap<u8, std::sync::Arc<[u8]>>>,
        brasa_hostcalls::MemoryCard: Unpin,
        brasa_hostcalls::MemoryCard: serde::Serialize,
        brasa_hostcalls::MemoryCard: serde::de::DeserializeOwned,
        brasa_hostcalls::MemoryCard: std::fmt::Debug,
        brasa_hostcalls::MemoryCard: std::panic::RefUnwindSafe,
        brasa_hostcalls::MemoryCard: std::panic::UnwindSafe,
        std::collections::BTreeMap<u8, std::sync::Arc<[u8]>>: From<brasa_hostcalls::MemoryCard>,
    {
    }
};

const _: () = {
    fn shape(it: brasa_hostcalls::MmlError) {
        match it {
            brasa_hostcalls::MmlError { line, column, message, .. } => {
                let _: usize = line;
                let _: usize = column;
                let _: String = message;
            }
        }
    }
    fn traits()
    where
        brasa_hostcalls::MmlError: Clone,
        brasa_hostcalls::MmlError: Eq,
        brasa_hostcalls::MmlError: PartialEq,
        brasa_hostcalls::MmlError: Send,
        brasa_hostcalls::MmlError: Sync,
        brasa_hostcalls::MmlError: Unpin,
        brasa_hostcalls::MmlError: std::error::Error,
        brasa_hostcalls::MmlError: std::fmt::Debug,
        brasa_hostcalls::MmlError: std::fmt::Display,
        brasa_hostcalls::MmlError: std::panic::RefUnwindSafe,
        brasa_hostcalls::MmlError: std::panic::UnwindSafe,
    {
    }
};

const _: usize = brasa_hostcalls::PADS;

const _: () = {
    fn shape(it: brasa_hostcalls::Picture) {
        match it {
            brasa_hostcalls::Picture { .. } => {}
        }
    }
    const _: usize = brasa_hostcalls::Picture::WIDTH;
    const _: usize = brasa_hostcalls::Picture::HEIGHT;
    fn pixels<'s>(it: &'s brasa_hostcalls::Picture) -> &'s [u16] {
        brasa_hostcalls::Picture::pixels(it)
    }
    fn to_rgb<'s>(it: &'s brasa_hostcalls::Picture) -> Vec<u8> {
        brasa_hostcalls::Picture::to_rgb(it)
    }
    fn digest<'s>(it: &'s brasa_hostcalls::Picture) -> u64 {
        brasa_hostcalls::Picture::digest(it)
    }
    fn traits()
    where
        brasa_hostcalls::Picture: Clone,
        brasa_hostcalls::Picture: Default,
        brasa_hostcalls::Picture: Eq,
        brasa_hostcalls::Picture: PartialEq,
        brasa_hostcalls::Picture: Send,
        brasa_hostcalls::Picture: Sync,
        brasa_hostcalls::Picture: Unpin,
        brasa_hostcalls::Picture: std::fmt::Debug,
        brasa_hostcalls::Picture: std::panic::RefUnwindSafe,
        brasa_hostcalls::Picture: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_hostcalls::Pointer) {
        match it {
            brasa_hostcalls::Pointer { x, y, down } => {
                let _: i16 = x;
                let _: i16 = y;
                let _: bool = down;
            }
        }
    }
    fn traits()
    where
        brasa_hostcalls::Pointer: Clone,
        brasa_hostcalls::Pointer: Copy,
        brasa_hostcalls::Pointer: Default,
        brasa_hostcalls::Pointer: Eq,
        brasa_hostcalls::Pointer: PartialEq,
        brasa_hostcalls::Pointer: Send,
        brasa_hostcalls::Pointer: Sync,
        brasa_hostcalls::Pointer: Unpin,
        brasa_hostcalls::Pointer: serde::Serialize,
        brasa_hostcalls::Pointer: serde::de::DeserializeOwned,
        brasa_hostcalls::Pointer: std::fmt::Debug,
        brasa_hostcalls::Pointer: std::hash::Hash,
        brasa_hostcalls::Pointer: std::panic::RefUnwindSafe,
        brasa_hostcalls::Pointer: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa_hostcalls::RestoreError) {
        match it {
            brasa_hostcalls::RestoreError { .. } => {}
        }
    }
    fn traits()
    where
        brasa_hostcalls::RestoreError: Clone,
        brasa_hostcalls::RestoreError: Eq,
        brasa_hostcalls::RestoreError: PartialEq,
        brasa_hostcalls::RestoreError: Send,
        brasa_hostcalls::RestoreError: Sync,
        brasa_hostcalls::RestoreError: Unpin,
        brasa_hostcalls::RestoreError: std::error::Error,
        brasa_hostcalls::RestoreError: std::fmt::Debug,
        brasa_hostcalls::RestoreError: std::fmt::Display,
        brasa_hostcalls::RestoreError: std::panic::RefUnwindSafe,
        brasa_hostcalls::RestoreError: std::panic::UnwindSafe,
    {
    }
};

const _: usize = brasa_hostcalls::SAMPLES_PER_TICK;

const _: u32 = brasa_hostcalls::SAMPLE_RATE;

const _: fn(brasa_hostcalls::Samples) -> [[i16; 2]; 800] = |it| it;

const _: u32 = brasa_hostcalls::TICKS_PER_SECOND;

const _: usize = brasa_hostcalls::VOICES;

const _: () = {
    fn check_mml(text: &str) -> Result<(), brasa_hostcalls::MmlError> {
        brasa_hostcalls::check_mml(text)
    }
};

const _: () = {
    fn host() -> std::sync::Arc<brasa_vm::Host<brasa_hostcalls::Devices>> {
        brasa_hostcalls::host()
    }
};
