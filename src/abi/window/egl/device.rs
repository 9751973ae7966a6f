//! EGL_EXT_device_base, by which programs find a board that has no display. There is one device: the pipe.

use std::ffi::{c_char, c_int, c_uint};
use std::ptr;

use super::token::{self, Fault};
use super::{attempt, call, hand_over};
use crate::abi::window::client::Out;
use crate::abi::window::table::Handle;

pub const DEVICE: Handle = 16;

#[unsafe(no_mangle)]
extern "C" fn eglQueryDevicesEXT(room: c_int, array: Out<Handle>, count: Out<c_int>) -> c_uint {
    call(|| {
        if room <= 0 && !array.is_null() {
            return Err(Fault::Parameter);
        }
        hand_over(&[DEVICE], &array, room, &count).map(|()| 1)
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryDeviceStringEXT(device: Handle, name: c_int) -> *const c_char {
    let string = call(|| match (device, name) {
        (DEVICE, token::EXTENSIONS) => Ok(Some(c"".as_ptr())),
        (DEVICE, _) => Err(Fault::Parameter),
        _ => Err(Fault::Device),
    });
    string.unwrap_or(ptr::null())
}

/// Only a device's extensions give it attributes, and ours has none.
#[unsafe(no_mangle)]
extern "C" fn eglQueryDeviceAttribEXT(device: Handle, _name: c_int, _value: Out<isize>) -> c_uint {
    call(|| Err(if device == DEVICE { Fault::Attribute } else { Fault::Device }))
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryDisplayAttribEXT(display: Handle, name: c_int, value: Out<Handle>) -> c_uint {
    attempt(display, |_| (name == token::DEVICE_EXT).then(|| value.set(DEVICE)).ok_or(Fault::Attribute))
}
