//! The C boundary: GL, GLX, EGL, OSMesa and FORTRAN exports, and the only home of clients' pointers.

mod gl;
mod window;
