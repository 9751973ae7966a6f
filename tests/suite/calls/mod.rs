//! The table of calls as users meet it: display lists, the C and FORTRAN exports, the headers and the examples.

mod examples;
mod exports;
mod headers;
mod lists;
pub mod sdk;
