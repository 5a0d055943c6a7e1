//! Brasa's virtual machine: the PBX format, loader, verifier and interpreter.
