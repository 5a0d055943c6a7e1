//! The core, driven through its C interface as a front end drives it.
#![allow(unsafe_code)]

mod cards;
mod frontend;
mod input;
mod messages;
mod states;
