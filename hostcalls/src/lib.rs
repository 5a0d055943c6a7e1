//! Brasa's syscall table and the devices behind it.
