//! The FORTRAN binding: `f`, the C name in lower case and an underscore, with every argument passed by address.

#![allow(clippy::too_many_arguments, reason = "they are OpenGL's")]

use std::ffi::CStr;

use super::{c, client};

include!(concat!(env!("OUT_DIR"), "/fortran.rs"));

/// A CHARACTER function is given the place and length of its result, which is cut short or padded with blanks.
#[unsafe(no_mangle)]
unsafe extern "C" fn fglgetstring_(result: *mut u8, length: usize, name: &u32) {
    // SAFETY: the compiler passes `length` bytes at `result`, and our own strings end in a zero.
    let (result, text) = unsafe {
        let text = c::glGetString(*name);
        (client::bytes_mut(result, length), if text.is_null() { c"" } else { CStr::from_ptr(text.cast()) })
    };
    result.fill(b' ');
    result.iter_mut().zip(text.to_bytes()).for_each(|(place, &letter)| *place = letter);
}
