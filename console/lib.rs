//! Brasa, a fantasy console.
