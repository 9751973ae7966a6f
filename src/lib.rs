//! A cycle-approximate emulator of SGI graphics hardware, behind an IRIX-style OpenGL.
//!
//! A [`Machine`] is a profile of one board, and a [`Pipe`] is that machine running. A [`Context`] draws into a
//! [`Drawable`] through [`Gl`], which has a method for each OpenGL command; the constants are in [`token`].
//! The pipe's [`Report`] says which quirks the calls met, and how long the real board would have taken.
//!
//! ```
//! use tramline::token::*;
//! use tramline::{Context, Drawable, Machine, Options, Pipe, Visual};
//!
//! let pipe = Pipe::new(Machine::load("indigo2-max")?, Options::default());
//! let window = Drawable::new(&pipe, Visual::default(), [64, 64])?;
//! let mut context = Context::new(&pipe, window.visual());
//! context.make_current(&window);
//!
//! let mut gl = context.gl();
//! gl.clear(COLOR_BUFFER_BIT)?;
//! gl.color([1.0, 0.0, 0.0, 1.0])?;
//! gl.begin(TRIANGLES)?;
//! for [x, y] in [[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]] {
//!     gl.vertex([x, y, 0.0, 1.0])?;
//! }
//! gl.end()?;
//! context.swap_buffers(&window);
//!
//! assert_eq!(window.read_color()[32 * 64 + 32], [65535, 0, 0, 65535]);
//! assert!(pipe.report().frames[0].emulated_seconds > 0.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A call that the machine refuses returns a [`GlError`], which says why.
//!
//! ```
//! # use tramline::token::*;
//! # use tramline::{Context, GlError, Machine, Options, Pipe, Quirk, Visual};
//! let pipe = Pipe::new(Machine::load("o2")?, Options::default());
//! let mut context = Context::new(&pipe, Visual::default());
//!
//! let error = context.gl().enable(MULTISAMPLE_SGIS).unwrap_err();
//! assert_eq!(error.code(), INVALID_ENUM);
//! assert!(matches!(error, GlError::Quirk { quirk: Quirk::MissingFeature, .. }));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An [`Input`] is a capture, scene or image, and a [`Player`] draws it a frame at a time.
//!
//! ```
//! use tramline::{Input, Machine, Options, Pipe};
//!
//! let capture = Input::open("tests/suite/formats/v1/gears.tram")?;
//! let pipe = Pipe::new(Machine::load("re2")?, Options::default());
//! let mut player = capture.play(&pipe);
//! while player.next_frame()? {}
//!
//! let window = player.shown().expect("a frame has ended");
//! assert_eq!((player.frames_played(), window.size()), (5, [128, 128]));
//! assert!(window.read_color().iter().any(|&[red, green, ..]| red > 40000 && green < 10000), "the red gear");
//! assert!(!pipe.report().has_lost_drawing());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! All but `web` are on by default. Without them the crate is the emulator and the player alone.
//!
//! | Feature | Adds |
//! |---|---|
//! | `threads` | The board's own threads. Without them it draws on the caller's |
//! | `abi` | The C and FORTRAN exports of GL, GLX, EGL and OSMesa, and X11 |
//! | `cli` | The `tramline` command |
//! | `web` | On WebAssembly, the export that the browser player calls |

#![warn(missing_docs)]
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "only the command uses all of the crate"))]
#![cfg_attr(test, allow(clippy::disallowed_methods, reason = "the host's mathematics is an independent judge"))]

#[cfg(feature = "abi")]
mod abi;
mod board;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[path = "../roms-free/demos/mod.rs"]
mod demos;
mod fifo;
mod formats;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzz;
mod gl;
#[cfg(feature = "abi")]
mod irisgl;
mod lock;
mod machine;
mod pipe;
mod pixel;
mod replay;
mod simd;
#[cfg(feature = "cli")]
mod survey;
mod text;
mod timing;
mod tram;
mod viewer;
#[cfg(all(feature = "web", target_family = "wasm"))]
mod web;

pub use board::display::Stereo;
pub use gl::{Context, Data, Gl, GlError, Value, token};
pub use machine::{ColorModel, Feature, Machine, OutcomeBasis, ProfileError, Quirk, QuirkSet, UnknownQuirk, Visual};
pub use pipe::{Drawable, ErrorCount, Options, Pipe, QuirkCount, Report, SetupError, TramUse, Warning};
pub use replay::{Input, InputError, Player};
pub use simd::SimdLevel;
pub use timing::{FifoUse, Frame, Stage, StageUse, Totals};
