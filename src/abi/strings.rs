//! The strings that programs are given, and never free.

use std::collections::BTreeSet;
use std::ffi::{CString, c_char};
use std::ptr;
use std::sync::Mutex;

use crate::lock::lock;

/// A C string that lasts as long as the process. Each different one is stored once.
pub(super) fn lasting(text: &str) -> *const c_char {
    static STRINGS: Mutex<BTreeSet<CString>> = Mutex::new(BTreeSet::new());
    let (text, mut strings) = (CString::new(text.replace('\0', "")).unwrap_or_default(), lock(&STRINGS));
    strings.insert(text.clone());
    strings.get(&text).map_or(ptr::null(), |stored| stored.as_ptr())
}
