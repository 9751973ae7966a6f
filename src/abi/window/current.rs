//! Which context and drawables each thread has current. All three window systems share this.

use std::any::Any;
use std::cell::{Cell, UnsafeCell};
use std::ffi::c_void;
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use super::bound::BoundDrawable;
use super::config::is_rgba;
use super::interpose::show_changes;
use super::table::Handle;
use crate::abi::session::Session;
use crate::abi::{dispatch, guard};
use crate::gl::{Context, ShareGroup};
use crate::machine::Visual;
use crate::pipe::DrawableKind;

/// A context, which one thread at a time may claim.
pub struct SharedContext {
    context: UnsafeCell<Context>,
    is_claimed: AtomicBool,
    group: ShareGroup,
    visual: Visual,
}

// SAFETY: the context is reached only through a `Claim`, and there is one of those at a time.
unsafe impl Sync for SharedContext {}

/// Another thread has the context current.
pub struct Busy;

struct Claim(Arc<SharedContext>);

impl SharedContext {
    pub fn new(session: &Session, visual: Visual, sharer: Option<&Self>) -> Arc<Self> {
        let context = match sharer {
            Some(sharer) => Context::sharing(&session.pipe, visual, &sharer.group),
            None => Context::new(&session.pipe, visual),
        };
        let group = context.share_group();
        Arc::new(Self { context: UnsafeCell::new(context), is_claimed: AtomicBool::new(false), group, visual })
    }

    /// The board can do more than GLX promises: only colour indices and RGBA do not mix.
    pub fn can_draw_to(&self, target: &BoundDrawable) -> bool {
        is_rgba(self.visual) == is_rgba(target.drawable.visual())
    }

    /// What GLX 1.3 and EGL do promise: the buffers that both have are equally deep.
    pub fn is_compatible_with(&self, target: &BoundDrawable) -> bool {
        let (own, other) = (self.visual, target.drawable.visual());
        let ancillary = |visual: Visual| [visual.depth, visual.stencil, visual.accum];
        let agrees = |(own, other): (u8, u8)| own == other || own == 0 || other == 0;
        own.color == other.color && ancillary(own).into_iter().zip(ancillary(other)).all(agrees)
    }

    /// Lends a context that no thread has current.
    pub fn with_idle<T>(self: &Arc<Self>, action: impl FnOnce(&mut Context) -> T) -> Result<T, Busy> {
        Ok(action(self.claim()?.context()))
    }

    /// Lends a context that no other thread has current.
    pub fn with<T>(self: &Arc<Self>, action: impl FnOnce(&mut Context) -> T) -> Result<T, Busy> {
        with_slot(|slot| match slot {
            Some(current) if Arc::ptr_eq(&current.claim.0, self) => Ok(action(current.claim.context())),
            _ => self.with_idle(action),
        })
    }

    fn claim(self: &Arc<Self>) -> Result<Claim, Busy> {
        if self.is_claimed.swap(true, Ordering::Acquire) { Err(Busy) } else { Ok(Claim(Arc::clone(self))) }
    }
}

impl Claim {
    fn context(&mut self) -> &mut Context {
        // SAFETY: this is the only claim. The GL exports use their pointer on the same thread, between our calls.
        unsafe { &mut *self.0.context.get() }
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.0.is_claimed.store(false, Ordering::Release);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Api {
    Glx,
    Egl,
    OsMesa,
}

/// What the program calls the things that it has made current.
#[derive(Clone, Copy, Default)]
pub struct Names {
    pub display: Handle,
    pub context: Handle,
    pub draw: Handle,
    pub read: Handle,
}

/// It keeps the context and drawables alive, even if the program destroys them.
#[derive(Clone)]
pub struct Binding {
    pub api: Api,
    pub names: Names,
    pub draw: Arc<BoundDrawable>,
    pub read: Arc<BoundDrawable>,
    /// The API's own record of the context.
    pub owner: Arc<dyn Any + Send + Sync>,
}

struct Current {
    claim: Claim,
    binding: Binding,
    _uses: [Arc<()>; 2],
}

thread_local! {
    /// It has no destructor, because those run before the program's exit handlers, which may still call OpenGL.
    static CURRENT: Cell<*mut Current> = const { Cell::new(ptr::null_mut()) };
    /// Whether the next drawing starts a picture, for which the window may have a new size.
    static IS_BETWEEN_FRAMES: Cell<bool> = const { Cell::new(true) };
}

/// Takes the thread's binding out for the length of `action`, which so has the only reference to it.
fn with_slot<T>(action: impl FnOnce(&mut Option<Box<Current>>) -> T) -> T {
    struct Taken(Option<Box<Current>>);
    impl Drop for Taken {
        fn drop(&mut self) {
            let context = self.0.as_ref().map_or(ptr::null_mut(), |current| current.claim.0.context.get());
            // SAFETY: the claim keeps the context alive and to this thread, until we are here again.
            unsafe { dispatch::set(context) };
            CURRENT.set(self.0.take().map_or(ptr::null_mut(), Box::into_raw));
        }
    }
    // SAFETY: null is no context.
    unsafe { dispatch::set(ptr::null_mut()) };
    let current = CURRENT.replace(ptr::null_mut());
    // SAFETY: it came from `Box::into_raw` above.
    action(&mut Taken((!current.is_null()).then(|| unsafe { Box::from_raw(current) })).0)
}

/// On failure, what was current stays so.
pub fn make_current(session: &Session, shared: &Arc<SharedContext>, binding: Binding) -> Result<(), Busy> {
    with_slot(|slot| {
        let same = slot.take_if(|current| Arc::ptr_eq(&current.claim.0, shared));
        let mut claim = same.map_or_else(|| shared.claim(), |current| Ok(current.claim))?;
        if let Some(mut other) = slot.take() {
            other.claim.context().release();
        }
        session.will_draw_to(&binding.draw.drawable);
        claim.context().submit();
        binding.draw.follow_window();
        binding.read.follow_window();
        claim.context().make_current_read(&binding.draw.drawable, &binding.read.drawable);
        binding.draw.drawable.prepare_first_frame();
        *slot = Some(Box::new(Current {
            claim,
            _uses: [&binding.draw, &binding.read].map(|target| target.uses.clone()),
            binding,
        }));
        release_when_thread_ends();
        IS_BETWEEN_FRAMES.set(true);
        Ok(())
    })
}

/// Leaves the thread with no context, if it has one of this API.
pub fn release(api: Api) {
    release_if(|binding| binding.api == api);
}

pub fn release_if(is_meant: impl FnOnce(&Binding) -> bool) {
    with_slot(|slot| {
        if let Some(mut current) = slot.take_if(|current| is_meant(&current.binding)) {
            current.claim.context().release();
        }
    });
}

fn release_when_thread_ends() {
    extern "C" fn destructor(_: *mut c_void) {
        guard("releasing a context", (), || release_if(|_| true));
    }
    static KEY: OnceLock<Option<libc::pthread_key_t>> = OnceLock::new();
    let mut key = 0;
    // SAFETY: the key is ours, and its value is only a sign that the destructor is wanted.
    unsafe {
        if let Some(key) =
            KEY.get_or_init(|| (libc::pthread_key_create(&mut key, Some(destructor)) == 0).then_some(key))
        {
            libc::pthread_setspecific(*key, ptr::dangling());
        }
    }
}

pub fn binding(api: Api) -> Option<Binding> {
    with_current(|_, binding| binding.clone()).filter(|binding| binding.api == api)
}

pub fn is_in_another_thread(target: &Arc<BoundDrawable>) -> bool {
    let own =
        |binding: &Binding| [&binding.draw, &binding.read].into_iter().filter(|&own| Arc::ptr_eq(own, target)).count();
    Arc::strong_count(&target.uses) > 1 + with_current(|_, binding| own(binding)).unwrap_or(0)
}

/// All null if the thread has no context of this API.
pub fn names(api: Api) -> Names {
    binding(api).map(|binding| binding.names).unwrap_or_default()
}

pub fn with_current<T>(action: impl FnOnce(&mut Context, &Binding) -> T) -> Option<T> {
    with_slot(|slot| slot.as_mut().map(|current| action(current.claim.context(), &current.binding)))
}

/// Swaps after the calls of the thread's context, if it has one.
pub fn swap_buffers(target: &BoundDrawable) {
    let drawable = &target.drawable;
    if drawable.kind() == DrawableKind::Pixmap {
        return finish();
    }
    with_current(|context, _| context.swap_buffers(drawable)).unwrap_or_else(|| drawable.swap());
    target.follow_window();
    after_flush();
}

/// glFinish, and then waits until the X server has the picture too.
pub fn finish() {
    with_current(|context, binding| {
        let _ = context.gl().finish();
        binding.draw.wait_until_shown();
    });
    after_flush();
}

/// Takes in what X has done to the current drawable. The program's display must have been synchronised.
pub fn catch_up_with_x() {
    with_current(|context, binding| {
        context.submit();
        if binding.draw.drawable.kind() == DrawableKind::Pixmap {
            // Or loading the pixmap would undo what has not reached it yet.
            let _ = context.gl().flush();
        }
        binding.draw.wait_until_shown();
        binding.draw.follow_window();
        binding.draw.load_pixmap(context.pipe());
    });
    after_flush();
}

/// GLX's flushes send the program's X requests too.
pub fn after_flush() {
    IS_BETWEEN_FRAMES.set(true);
    show_changes();
}

/// Has the buffers follow their window at the first drawing since a flush. Asking at every call would be slow.
#[inline]
pub fn before_drawing() {
    if IS_BETWEEN_FRAMES.get() {
        follow_resize();
    }
}

/// A clear starts a picture even in a program that never flushes.
#[inline(never)]
pub fn follow_resize() {
    IS_BETWEEN_FRAMES.set(false);
    guard("following a window", None, || {
        with_current(|context, binding| {
            if let Some(size) = binding.draw.new_size().filter(|_| !context.in_primitive()) {
                context.submit();
                binding.draw.resize(size);
            }
        })
    });
}

/// X does not tell a library that a window has been resized, but a program that has heard sets its viewport.
pub fn before_viewport([x, y, width, height]: [i32; 4]) {
    with_current(|context, binding| {
        let extent = [x.saturating_add(width), y.saturating_add(height)].map(i32::cast_unsigned);
        if let Some(size) = binding.draw.new_size_for(extent, context.pipe().frames()) {
            context.submit();
            binding.draw.resize(size);
        }
    });
}
