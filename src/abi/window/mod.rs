//! GLX, EGL and OSMesa.

pub(super) fn before_viewport(_rectangle: [i32; 4]) {}
