//! The C boundary: GL, GLX, EGL, OSMesa and FORTRAN exports, and the only home of clients' pointers.
//!
//! [`launch`] starts a program on the library, and [`session`] is what the library keeps in that program's process.

mod gl;
pub(crate) mod launch;
pub(crate) mod session;
mod window;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::lock::lock;

/// Runs the body of the export `name`. A panic must not reach C, so it gives `fallback`.
#[inline(always)]
fn guard<T>(name: &'static str, fallback: T, body: impl FnOnce() -> T) -> T {
    #[cold]
    fn apologize(name: &str, _panic: Box<dyn Any + Send>) {
        session::warn(format_args!("{name} failed because of a fault in Tramline"));
    }
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        apologize(name, panic);
        fallback
    })
}
