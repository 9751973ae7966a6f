//! GLU for FORTRAN: its cameras, mipmaps and quadrics. The system's libGLU does the work, and draws with our GL.

#![allow(clippy::too_many_arguments, reason = "they are GLU's")]

use std::ffi::{CString, c_void};
use std::mem::transmute;
use std::ptr::NonNull;

use crate::abi::warn;

/// An array, which C takes by address too.
type Array = *mut c_void;

fn find(name: &str) -> Option<NonNull<c_void>> {
    let symbol = CString::new(name).ok()?;
    // SAFETY: both are C strings. The library stays open, as its functions may be called at any time.
    let found = unsafe {
        let library = NonNull::new(libc::dlopen(c"libGLU.so.1".as_ptr(), libc::RTLD_LAZY));
        library.and_then(|library| NonNull::new(libc::dlsym(library.as_ptr(), symbol.as_ptr())))
    };
    if found.is_none() {
        warn(format_args!("f{name} needs libGLU.so.1, which is not installed"));
    }
    found
}

/// An argument that FORTRAN passes by address, as C takes it.
trait Argument {
    type Value;

    fn value(self) -> Self::Value;
}

impl<T: Copy> Argument for &T {
    type Value = T;

    fn value(self) -> T {
        *self
    }
}

impl Argument for Array {
    type Value = Self;

    fn value(self) -> Self {
        self
    }
}

macro_rules! forward {
    ($($export:ident $name:ident($($argument:ident: $ty:ty),*) $(-> $result:ty)?;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $export($($argument: $ty),*) $(-> $result)? {
            let Some(function) = find(stringify!($name)) else { return Default::default() };
            // SAFETY: this is the function's type in GLU 1.3, and the program answers for its arguments.
            unsafe {
                let function: unsafe extern "C" fn($(<$ty as Argument>::Value),*) $(-> $result)? = transmute(function);
                function($($argument.value()),*)
            }
        }
    )*};
}

forward! {
    fgluperspective_ gluPerspective(fovy: &f64, aspect: &f64, near: &f64, far: &f64);
    fgluortho2d_ gluOrtho2D(left: &f64, right: &f64, bottom: &f64, top: &f64);
    fglulookat_ gluLookAt(ex: &f64, ey: &f64, ez: &f64, cx: &f64, cy: &f64, cz: &f64, ux: &f64, uy: &f64, uz: &f64);
    fglupickmatrix_ gluPickMatrix(x: &f64, y: &f64, width: &f64, height: &f64, viewport: Array);
    fgluproject_ gluProject(x: &f64, y: &f64, z: &f64, modelview: Array, projection: Array, viewport: Array,
        window_x: Array, window_y: Array, window_z: Array) -> i32;
    fgluunproject_ gluUnProject(x: &f64, y: &f64, z: &f64, modelview: Array, projection: Array, viewport: Array,
        object_x: Array, object_y: Array, object_z: Array) -> i32;
    fgluscaleimage_ gluScaleImage(format: &u32, width: &i32, height: &i32, ty: &u32, data: Array,
        new_width: &i32, new_height: &i32, new_ty: &u32, new_data: Array) -> i32;
    fglubuild1dmipmaps_ gluBuild1DMipmaps(target: &u32, internal: &i32, width: &i32,
        format: &u32, ty: &u32, data: Array) -> i32;
    fglubuild2dmipmaps_ gluBuild2DMipmaps(target: &u32, internal: &i32, width: &i32, height: &i32,
        format: &u32, ty: &u32, data: Array) -> i32;
    fglubuild3dmipmaps_ gluBuild3DMipmaps(target: &u32, internal: &i32, width: &i32, height: &i32, depth: &i32,
        format: &u32, ty: &u32, data: Array) -> i32;
    fglunewquadric_ gluNewQuadric() -> usize;
    fgludeletequadric_ gluDeleteQuadric(quadric: &usize);
    fgluquadricdrawstyle_ gluQuadricDrawStyle(quadric: &usize, style: &u32);
    fgluquadricnormals_ gluQuadricNormals(quadric: &usize, normals: &u32);
    fgluquadricorientation_ gluQuadricOrientation(quadric: &usize, orientation: &u32);
    fgluquadrictexture_ gluQuadricTexture(quadric: &usize, texture: &u8);
    fglusphere_ gluSphere(quadric: &usize, radius: &f64, slices: &i32, stacks: &i32);
    fglucylinder_ gluCylinder(quadric: &usize, base: &f64, top: &f64, height: &f64, slices: &i32, stacks: &i32);
    fgludisk_ gluDisk(quadric: &usize, inner: &f64, outer: &f64, slices: &i32, loops: &i32);
    fglupartialdisk_ gluPartialDisk(quadric: &usize, inner: &f64, outer: &f64, slices: &i32, loops: &i32,
        start: &f64, sweep: &f64);
}
