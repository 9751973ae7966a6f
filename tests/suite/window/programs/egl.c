/* EGL 1.5, as its specification describes it. */
#include "check.h"
#include "x11.h"
#include <EGL/egl.h>
#include <EGL/eglext.h>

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

CASE(renderable_types) {
    EGLint count;
    start(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_WINDOW_BIT);
    CHECK(eglChooseConfig(egl, NULL, NULL, 0, &count) && count > 0);
    CHECK(eglChooseConfig(egl, (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, EGL_NONE}, NULL, 0, &count) && count > 0);
    CHECK(eglChooseConfig(egl, (EGLint[]){EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE}, NULL, 0, &count) && !count);
}

#define FAILS(call, error) CHECK(!(call) && eglGetError() == (error) && eglGetError() == EGL_SUCCESS)

CASE(errors) {
    EGLint value;
    FAILS(eglInitialize(EGL_NO_DISPLAY, NULL, NULL), EGL_BAD_DISPLAY);
    FAILS(eglQueryString(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_VENDOR), EGL_NOT_INITIALIZED);
    start(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_WINDOW_BIT);
    FAILS(eglBindAPI(EGL_OPENGL_ES_API), EGL_BAD_PARAMETER);
    FAILS(eglGetConfigs(egl, NULL, 0, NULL), EGL_BAD_PARAMETER);
    FAILS(eglGetConfigAttrib(egl, config, EGL_WIDTH, &value), EGL_BAD_ATTRIBUTE);
    FAILS(eglCreateContext(egl, NULL, EGL_NO_CONTEXT, NULL), EGL_BAD_CONFIG);
    FAILS(eglCreateContext(egl, config, EGL_NO_CONTEXT, ((EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE})), EGL_BAD_MATCH);
    FAILS(eglCreateWindowSurface(egl, config, 1, NULL), EGL_BAD_NATIVE_WINDOW);
    FAILS(eglSwapBuffers(egl, EGL_NO_SURFACE), EGL_BAD_SURFACE);
    FAILS(eglDestroyContext(egl, EGL_NO_CONTEXT), EGL_BAD_CONTEXT);
}
