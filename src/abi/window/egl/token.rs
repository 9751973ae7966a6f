//! The constants of egl.h, without `EGL_`.

use std::ffi::c_int;

pub const SUCCESS: c_int = 0x3000;

/// What eglGetError can return besides.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    NotInitialized = 0x3001,
    Access,
    Alloc,
    Attribute,
    Config,
    Context,
    Display = 0x3008,
    Match,
    NativePixmap,
    NativeWindow,
    Parameter,
    Surface,
}

pub const BUFFER_SIZE: c_int = 0x3020;
pub const ALPHA_SIZE: c_int = 0x3021;
pub const BLUE_SIZE: c_int = 0x3022;
pub const GREEN_SIZE: c_int = 0x3023;
pub const RED_SIZE: c_int = 0x3024;
pub const DEPTH_SIZE: c_int = 0x3025;
pub const STENCIL_SIZE: c_int = 0x3026;
pub const CONFIG_CAVEAT: c_int = 0x3027;
pub const CONFIG_ID: c_int = 0x3028;
pub const LEVEL: c_int = 0x3029;
pub const MAX_PBUFFER_HEIGHT: c_int = 0x302a;
pub const MAX_PBUFFER_PIXELS: c_int = 0x302b;
pub const MAX_PBUFFER_WIDTH: c_int = 0x302c;
pub const NATIVE_RENDERABLE: c_int = 0x302d;
pub const NATIVE_VISUAL_ID: c_int = 0x302e;
pub const NATIVE_VISUAL_TYPE: c_int = 0x302f;
pub const SAMPLES: c_int = 0x3031;
pub const SAMPLE_BUFFERS: c_int = 0x3032;
pub const SURFACE_TYPE: c_int = 0x3033;
pub const TRANSPARENT_TYPE: c_int = 0x3034;
pub const TRANSPARENT_BLUE_VALUE: c_int = 0x3035;
pub const TRANSPARENT_GREEN_VALUE: c_int = 0x3036;
pub const TRANSPARENT_RED_VALUE: c_int = 0x3037;
pub const NONE: c_int = 0x3038;
pub const BIND_TO_TEXTURE_RGB: c_int = 0x3039;
pub const BIND_TO_TEXTURE_RGBA: c_int = 0x303a;
pub const MIN_SWAP_INTERVAL: c_int = 0x303b;
pub const MAX_SWAP_INTERVAL: c_int = 0x303c;
pub const LUMINANCE_SIZE: c_int = 0x303d;
pub const ALPHA_MASK_SIZE: c_int = 0x303e;
pub const COLOR_BUFFER_TYPE: c_int = 0x303f;
pub const RENDERABLE_TYPE: c_int = 0x3040;
pub const MATCH_NATIVE_PIXMAP: c_int = 0x3041;
pub const CONFORMANT: c_int = 0x3042;
pub const SLOW_CONFIG: c_int = 0x3050;
pub const VENDOR: c_int = 0x3053;
pub const VERSION: c_int = 0x3054;
pub const EXTENSIONS: c_int = 0x3055;
pub const HEIGHT: c_int = 0x3056;
pub const WIDTH: c_int = 0x3057;
pub const LARGEST_PBUFFER: c_int = 0x3058;
pub const DRAW: c_int = 0x3059;
pub const READ: c_int = 0x305a;
pub const BACK_BUFFER: c_int = 0x3084;
pub const SINGLE_BUFFER: c_int = 0x3085;
pub const RENDER_BUFFER: c_int = 0x3086;
pub const CLIENT_APIS: c_int = 0x308d;
pub const RGB_BUFFER: c_int = 0x308e;
pub const HORIZONTAL_RESOLUTION: c_int = 0x3090;
pub const PIXEL_ASPECT_RATIO: c_int = 0x3092;
pub const SWAP_BEHAVIOR: c_int = 0x3093;
pub const BUFFER_DESTROYED: c_int = 0x3095;
pub const CONTEXT_CLIENT_TYPE: c_int = 0x3097;
pub const CONTEXT_MAJOR_VERSION: c_int = 0x3098;
pub const OPENGL_API: c_int = 0x30a2;
pub const CONTEXT_MINOR_VERSION: c_int = 0x30fb;
pub const PLATFORM_X11: c_int = 0x31d5;
pub const PLATFORM_SURFACELESS_MESA: c_int = 0x31dd;
pub const UNKNOWN: c_int = -1;

pub const PBUFFER_BIT: c_int = 1;
pub const PIXMAP_BIT: c_int = 2;
pub const WINDOW_BIT: c_int = 4;
pub const OPENGL_ES_BIT: c_int = 1;
pub const OPENGL_BIT: c_int = 8;
