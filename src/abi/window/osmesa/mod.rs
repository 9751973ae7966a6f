//! OSMesa: drawing into a program's own memory, with no window system.

mod buffer;

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::ptr;
use std::sync::{Arc, Mutex};

use self::buffer::{Buffer, Format};
use super::bound::BoundDrawable;
use super::client::{Attributes, Out, ProcName};
use super::config::offers_version;
use super::current::{self, Api, Binding, Names, SharedContext};
use super::table::{Handle, Table};
use crate::abi::{guard, session, warn};
use crate::board::raster::Rect;
use crate::gl::token;
use crate::lock::lock;
use crate::machine::Visual;
use crate::pipe::{Drawable, DrawableKind};

const ROW_LENGTH: c_int = 0x10;
const Y_UP: c_int = 0x11;
const WIDTH: c_int = 0x20;
const HEIGHT: c_int = 0x21;
const FORMAT: c_int = 0x22;
const TYPE: c_int = 0x23;
const MAX_WIDTH: c_int = 0x24;
const MAX_HEIGHT: c_int = 0x25;
const DEPTH_BITS: c_int = 0x30;
const STENCIL_BITS: c_int = 0x31;
const ACCUM_BITS: c_int = 0x32;
const PROFILE: c_int = 0x33;
const COMPAT_PROFILE: c_int = 0x35;
const CONTEXT_MAJOR_VERSION: c_int = 0x36;
const CONTEXT_MINOR_VERSION: c_int = 0x37;

static CONTEXTS: Table<OsMesaContext> = Table::new();

struct OsMesaContext {
    shared: Arc<SharedContext>,
    format: Format,
    /// What was asked for. The colour depth waits for the buffer's type.
    wanted: Visual,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    row_length: usize,
    top_down: bool,
    bound: Option<(Buffer, Arc<BoundDrawable>)>,
    /// The copy that OSMesaGetDepthBuffer last lent.
    depth: Vec<u8>,
}

impl State {
    /// Points the board at the buffer, as it is now laid out.
    fn attach(&mut self) {
        if let Some((buffer, target)) = &mut self.bound {
            (buffer.row_length, buffer.top_down) = (self.row_length, self.top_down);
            target.drawable.surface().set_screen(Some(Box::new(buffer.clone())));
            target.drawable.prepare_first_frame();
        }
    }
}

fn create(format: c_uint, [depth, stencil, accum]: [c_int; 3], sharer: Handle) -> Option<Handle> {
    let (session, format) = (session::get()?, Format::from_token(format)?);
    let sharer = if sharer == 0 { None } else { Some(CONTEXTS.get(sharer)?) };
    let bits = |asked: c_int| asked.clamp(0, 32) as u8;
    let (depth, stencil, accum) = (bits(depth), bits(stencil), bits(accum));
    let wanted = Visual { color: format.color(8), double_buffered: false, depth, stencil, accum, ..Visual::default() };
    let visual = session.machine().nearest_visual(wanted);
    let shared = SharedContext::new(session, visual, sharer.as_ref().map(|sharer| &*sharer.shared));
    Some(CONTEXTS.add(OsMesaContext { shared, format, wanted, state: Mutex::default() }))
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaCreateContext(format: c_uint, sharer: Handle) -> Handle {
    OSMesaCreateContextExt(format, 24, 8, 0, sharer)
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaCreateContextExt(
    format: c_uint,
    depth: c_int,
    stencil: c_int,
    accum: c_int,
    sharer: Handle,
) -> Handle {
    guard("OSMesaCreateContext", None, || create(format, [depth, stencil, accum], sharer)).unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaCreateContextAttribs(attributes: Attributes, sharer: Handle) -> Handle {
    let (mut format, mut bits, mut version) = (token::RGBA, [0; 3], [1, 0]);
    for (name, value) in attributes.pairs(0) {
        match name {
            FORMAT => format = value.cast_unsigned(),
            DEPTH_BITS | STENCIL_BITS | ACCUM_BITS if value >= 0 => bits[(name - DEPTH_BITS) as usize] = value,
            PROFILE if value == COMPAT_PROFILE => {}
            CONTEXT_MAJOR_VERSION if value >= 1 => version[0] = value,
            CONTEXT_MINOR_VERSION if value >= 0 => version[1] = value,
            _ => return 0,
        }
    }
    if !guard("OSMesaCreateContext", false, || session::get().is_some_and(|it| offers_version(it.machine(), version))) {
        return 0;
    }
    OSMesaCreateContextExt(format, bits[0], bits[1], bits[2], sharer)
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaDestroyContext(handle: Handle) {
    guard("OSMesaDestroyContext", (), || {
        // Programs often free the buffer first.
        if let Some((_, target)) = CONTEXTS.remove(handle).and_then(|context| lock(&context.state).bound.take()) {
            target.drawable.surface().set_screen(None);
        }
        current::release_if(|binding| binding.api == Api::OsMesa && binding.names.context == handle);
    });
}

/// # Safety
/// `pixels` must hold the picture for as long as the program flushes to it.
#[unsafe(no_mangle)]
unsafe extern "C" fn OSMesaMakeCurrent(
    handle: Handle,
    pixels: *mut u8,
    kind: c_uint,
    width: c_int,
    height: c_int,
) -> u8 {
    let make_current = || {
        let session = session::get()?;
        if handle == 0 && pixels.is_null() {
            current::release(Api::OsMesa);
            return Some(());
        }
        let context = CONTEXTS.get(handle)?;
        let longest = if session.pipe.is_strict() { session.machine().limits.viewport } else { Drawable::MAX_SIDE };
        let side = |side| u32::try_from(side).ok().filter(|side| (1..=longest).contains(side));
        let size = [side(width)?, side(height)?];
        // SAFETY: the caller promises it.
        let buffer = unsafe { Buffer::new(pixels, context.format, kind, size) }?;
        let visual = session.machine().nearest_visual(Visual { color: buffer.color(), ..context.wanted });

        let mut state = lock(&context.state);
        let target = match state.bound.as_ref().filter(|(_, target)| target.drawable.visual() == visual) {
            Some((_, target)) => Arc::clone(target),
            None => BoundDrawable::off_screen(&session.pipe, visual, DrawableKind::Window, size).ok()?,
        };
        let names = Names { context: handle, ..Names::default() };
        let binding =
            Binding { api: Api::OsMesa, names, draw: target.clone(), read: target.clone(), owner: context.clone() };
        current::make_current(session, &context.shared, binding).ok()?;
        target.resize(size);
        state.bound = Some((buffer, target));
        state.attach();
        Some(())
    };
    guard("OSMesaMakeCurrent", None, make_current).is_some().into()
}

fn with_current_state<T>(action: impl FnOnce(&OsMesaContext, &mut State) -> T) -> Option<T> {
    CONTEXTS.get(current::names(Api::OsMesa).context).map(|context| action(&context, &mut lock(&context.state)))
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaGetCurrentContext() -> Handle {
    current::names(Api::OsMesa).context
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaPixelStore(name: c_int, value: c_int) {
    guard("OSMesaPixelStore", None, || {
        with_current_state(|_, state| {
            match (name, usize::try_from(value)) {
                (ROW_LENGTH, Ok(length)) => state.row_length = length,
                (Y_UP, _) => state.top_down = value == 0,
                _ => return warn(format_args!("OSMesaPixelStore cannot set {name:#x} to {value}")),
            }
            state.attach();
        })
    });
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaGetIntegerv(name: c_int, value: Out<c_int>) {
    let of_context = |context: &OsMesaContext, state: &mut State| {
        let buffer = state.bound.as_ref().map(|(buffer, _)| buffer);
        match name {
            WIDTH | HEIGHT => buffer.map(|buffer| buffer.size[(name - WIDTH) as usize]),
            FORMAT => Some(context.format as u32),
            TYPE => buffer.map(|buffer| buffer.kind),
            ROW_LENGTH => Some(state.row_length as u32),
            Y_UP => Some((!state.top_down).into()),
            _ => None,
        }
    };
    let answer = guard("OSMesaGetIntegerv", None, || match name {
        MAX_WIDTH | MAX_HEIGHT => Some(session::get()?.machine().limits.viewport),
        _ => with_current_state(of_context)?,
    });
    value.set(answer.unwrap_or(0).cast_signed());
}

/// Lends a copy, since the board keeps depth in tiles. As in Mesa, rows run from the bottom, and a value has 16 bits
/// if no more were asked for and no stencil, or else 24 in a 32-bit word.
#[unsafe(no_mangle)]
extern "C" fn OSMesaGetDepthBuffer(
    handle: Handle,
    width: Out<c_int>,
    height: Out<c_int>,
    value_bytes: Out<c_int>,
    values: Out<*mut u8>,
) -> u8 {
    let lent = guard("OSMesaGetDepthBuffer", None, || {
        let context = CONTEXTS.get(handle)?;
        let _busy = context.shared.with(|context| context.submit());
        let mut state = lock(&context.state);
        let drawable = state.bound.as_ref()?.1.drawable.clone();
        let [width, height] = Some(drawable.size()).filter(|_| drawable.visual().depth > 0)?;
        let mut depth = vec![0; width as usize * height as usize];
        drawable.surface().read(|buffers| buffers.read_depth(Rect { x: 0, y: 0, width, height }, &mut depth));
        // The address stays the same while the size does.
        state.depth.clear();
        let is_short = context.wanted.depth <= 16 && context.wanted.stencil == 0;
        if is_short {
            state.depth.extend(depth.iter().flat_map(|depth| ((depth >> 16) as u16).to_ne_bytes()));
        } else {
            state.depth.extend(depth.iter().flat_map(|depth| (depth >> 8).to_ne_bytes()));
        }
        Some(([width, height, if is_short { 2 } else { 4 }], state.depth.as_mut_ptr()))
    });
    lend(lent, [width, height, value_bytes], &values)
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaGetColorBuffer(
    handle: Handle,
    width: Out<c_int>,
    height: Out<c_int>,
    format: Out<c_int>,
    pixels: Out<*mut u8>,
) -> u8 {
    let lent = CONTEXTS.get(handle).and_then(|context| {
        let buffer = lock(&context.state).bound.as_ref()?.0.clone();
        Some(([buffer.size[0], buffer.size[1], context.format as u32], buffer.pixels))
    });
    lend(lent, [width, height, format], &pixels)
}

/// Hands over a buffer and three figures about it, or zeros.
fn lend(lent: Option<([u32; 3], *mut u8)>, figures: [Out<c_int>; 3], buffer: &Out<*mut u8>) -> u8 {
    let (values, address) = lent.unwrap_or(([0; 3], ptr::null_mut()));
    figures.iter().zip(values).for_each(|(figure, value)| figure.set(value.cast_signed()));
    buffer.set(address);
    lent.is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaGetProcAddress(name: ProcName) -> *mut c_void {
    name.address()
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaColorClamp(clamp: u8) {
    if clamp == 0 {
        warn("OSMesaColorClamp cannot stop clamping: these machines keep colour in fixed point");
    }
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaPostprocess(_context: Handle, _filter: *const c_char, strength: c_uint) {
    if strength != 0 {
        warn("OSMesaPostprocess has no effect: its filters are Mesa's, and no machine had them");
    }
}
