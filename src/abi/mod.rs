//! The C boundary: GL, GLX, EGL, OSMesa and FORTRAN exports, and the only home of clients' pointers.
//!
//! [`launch`] starts a program on the library, and [`session`] is what the library keeps in that program's process.
//! Imports run one way: `guard` <- `dispatch` <- `session` <- `window` <- `gl`, `launch`.

mod dispatch;
mod float_mode;
mod gl;
mod guard;
pub(crate) mod launch;
pub(crate) mod session;
mod strings;
mod window;

use guard::{guard, warn};
