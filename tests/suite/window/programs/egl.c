/* EGL 1.5, as its specification describes it. */
#define EGL_EGLEXT_PROTOTYPES
#include "check.h"
#include "x11.h"
#include <EGL/egl.h>
#include <EGL/eglext.h>

#define FAILS(call, error) CHECK(!(call) && eglGetError() == (error) && eglGetError() == EGL_SUCCESS)

static EGLDisplay egl;
static EGLConfig config;

static void start(EGLDisplay chosen, EGLint surface_type) {
    EGLint count, wanted[] = {EGL_SURFACE_TYPE, surface_type, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8, EGL_NONE};
    CHECK(eglInitialize(egl = chosen, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglChooseConfig(egl, wanted, &config, 1, &count) && count == 1);
}

static void draw_on(EGLSurface surface) {
    EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 1, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE};
    EGLContext context = eglCreateContext(egl, config, EGL_NO_CONTEXT, version);
    CHECK(eglMakeCurrent(egl, surface, surface, context));
    CHECK(eglGetCurrentContext() == context && eglGetCurrentSurface(EGL_READ) == surface);
    clear(GREEN);
}

CASE(window) {
    EGLint id, count;
    display = XOpenDisplay(NULL);
    start(eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, display, NULL), EGL_WINDOW_BIT);
    CHECK(eglGetDisplay(display) == egl && eglGetConfigAttrib(egl, config, EGL_NATIVE_VISUAL_ID, &id));
    Window window = x_window(XGetVisualInfo(display, VisualIDMask, &(XVisualInfo){.visualid = id}, &count), 9, 5);
    EGLSurface surface = eglCreatePlatformWindowSurface(egl, config, &window, NULL);
    draw_on(surface);
    CHECK(eglSwapInterval(egl, 0) && eglSwapBuffers(egl, surface) && eglWaitClient() && x_shows(window, 8, 4, GREEN));
    CHECK(eglQuerySurface(egl, surface, EGL_WIDTH, &count) && count == 9);
}

CASE(pbuffer) {
    start(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_PBUFFER_BIT);
    draw_on(eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, 8, EGL_HEIGHT, 4, EGL_NONE}));
    glFinish();
    CHECK(eglTerminate(egl) && gl_pixel(7, 3) == GREEN);
    CHECK(eglMakeCurrent(egl, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT) && !eglGetCurrentContext());
}

/* One config serves all three kinds of surface. Only a window's buffers are swapped. */
CASE(surfaces_of_one_config) {
    EGLint count;
    start(eglGetDisplay(display = XOpenDisplay(NULL)), EGL_WINDOW_BIT | EGL_PIXMAP_BIT | EGL_PBUFFER_BIT);
    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 8, 4, DefaultDepth(display, 0));
    draw_on(eglCreatePixmapSurface(egl, config, pixmap, NULL));
    CHECK(eglWaitClient() && x_shows(pixmap, 7, 3, GREEN));

    EGLSurface pbuffer = eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, 8, EGL_HEIGHT, 4, EGL_NONE});
    draw_on(pbuffer);
    glDrawBuffer(GL_BACK);
    glReadBuffer(GL_BACK);
    clear(BLUE);
    CHECK(eglSwapBuffers(egl, pbuffer) && gl_pixel(7, 3) == BLUE && !glGetError());
    CHECK(eglCopyBuffers(egl, pbuffer, pixmap) && x_shows(pixmap, 7, 3, BLUE));

    XVisualInfo wanted = {.visualid = DefaultVisual(display, 0)->visualid};
    Window window = x_window(XGetVisualInfo(display, VisualIDMask, &wanted, &count), 8, 4);
    EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);
    draw_on(surface);
    glRectf(-1, -1, 1, 0);
    CHECK(eglCopyBuffers(egl, surface, pixmap) && x_shows(pixmap, 0, 0, GREEN) && x_shows(pixmap, 0, 3, WHITE));
    FAILS(eglCreateWindowSurface(egl, config, window, NULL), EGL_BAD_ALLOC);
}

static EGLint of_surface(EGLSurface surface, EGLint name) {
    EGLint value = -2;
    CHECK(eglQuerySurface(egl, surface, name, &value));
    return value;
}

/* Table 3.5. */
CASE(surface_attributes) {
    start(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_PBUFFER_BIT);
    EGLSurface surface = eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_LARGEST_PBUFFER, EGL_TRUE, EGL_NONE});
    CHECK(of_surface(surface, EGL_LARGEST_PBUFFER) == EGL_TRUE && of_surface(surface, EGL_MIPMAP_LEVEL) == 0);
    CHECK(of_surface(surface, EGL_TEXTURE_FORMAT) == EGL_NO_TEXTURE);
    CHECK(of_surface(surface, EGL_GL_COLORSPACE) == EGL_GL_COLORSPACE_LINEAR);
    CHECK(of_surface(surface, EGL_MULTISAMPLE_RESOLVE) == EGL_MULTISAMPLE_RESOLVE_DEFAULT);
    CHECK(eglSurfaceAttrib(egl, surface, EGL_SWAP_BEHAVIOR, EGL_BUFFER_DESTROYED));
    FAILS(eglSurfaceAttrib(egl, surface, EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED), EGL_BAD_MATCH);
    FAILS(eglSurfaceAttrib(egl, surface, EGL_WIDTH, 1), EGL_BAD_ATTRIBUTE);
}

#define CONTEXT(...) eglCreateContext(egl, config, EGL_NO_CONTEXT, (EGLint[]){__VA_ARGS__, EGL_NONE})

CASE(context_attributes) {
    start(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_PBUFFER_BIT);
    CHECK(CONTEXT(EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_CONTEXT_OPENGL_DEBUG, 1));
    FAILS(CONTEXT(EGL_CONTEXT_MAJOR_VERSION, 3), EGL_BAD_MATCH);
    FAILS(CONTEXT(EGL_CONTEXT_MINOR_VERSION, 6), EGL_BAD_MATCH);
    FAILS(CONTEXT(EGL_CONTEXT_OPENGL_ROBUST_ACCESS, EGL_TRUE), EGL_BAD_MATCH);
    FAILS(CONTEXT(EGL_WIDTH, 1), EGL_BAD_ATTRIBUTE);
}

#define PROC(name) ((__typeof__(&name))eglGetProcAddress(#name))

CASE(device) {
    EGLDeviceEXT devices[2];
    EGLint count;
    EGLAttrib device;
    CHECK(PROC(eglQueryDevicesEXT)(2, devices, &count) && count == 1);
    start(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[0], NULL), EGL_PBUFFER_BIT);
    CHECK(PROC(eglQueryDisplayAttribEXT)(egl, EGL_DEVICE_EXT, &device) && device == (EGLAttrib)devices[0]);
    draw_on(eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, 8, EGL_HEIGHT, 4, EGL_NONE}));
    CHECK(gl_pixel(7, 3) == GREEN);
    FAILS(eglCreateWindowSurface(egl, config, 1, NULL), EGL_BAD_NATIVE_WINDOW);
    FAILS(PROC(eglQueryDeviceStringEXT)(NULL, EGL_EXTENSIONS), EGL_BAD_DEVICE_EXT);
}

CASE(renderable_types) {
    EGLint count;
    start(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_WINDOW_BIT);
    CHECK(eglChooseConfig(egl, NULL, NULL, 0, &count) && count > 0);
    CHECK(eglChooseConfig(egl, (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, EGL_NONE}, NULL, 0, &count) && count > 0);
    CHECK(eglChooseConfig(egl, (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE}, NULL, 0, &count) && !count);
}

CASE(errors) {
    EGLint value;
    FAILS(eglInitialize(EGL_NO_DISPLAY, NULL, NULL), EGL_BAD_DISPLAY);
    FAILS(eglQueryString(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_VENDOR), EGL_NOT_INITIALIZED);
    start(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_WINDOW_BIT);
    FAILS(eglBindAPI(EGL_OPENGL_ES_API), EGL_BAD_PARAMETER);
    FAILS(eglGetConfigs(egl, NULL, 0, NULL), EGL_BAD_PARAMETER);
    FAILS(eglGetConfigAttrib(egl, config, EGL_WIDTH, &value), EGL_BAD_ATTRIBUTE);
    FAILS(eglCreateContext(egl, NULL, EGL_NO_CONTEXT, NULL), EGL_BAD_CONFIG);
    FAILS(eglCreateWindowSurface(egl, config, 1, NULL), EGL_BAD_NATIVE_WINDOW);
    FAILS(eglSwapBuffers(egl, EGL_NO_SURFACE), EGL_BAD_SURFACE);
    FAILS(eglDestroyContext(egl, EGL_NO_CONTEXT), EGL_BAD_CONTEXT);
}
