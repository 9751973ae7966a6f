/* X windows, and the colours that the server really has in them. */
#include <X11/Xutil.h>

static Display *display;

static inline Window x_window(XVisualInfo *info, int width, int height) {
    XSetWindowAttributes attributes = {
        .colormap = XCreateColormap(display, DefaultRootWindow(display), info->visual, AllocNone)};
    Window window = XCreateWindow(display, DefaultRootWindow(display), 0, 0, width, height, 0, info->depth, InputOutput,
                                  info->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    return window;
}

/* From the top left. */
static inline unsigned long x_value(Drawable drawable, int x, int y) {
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    unsigned long value = XGetPixel(image, 0, 0);
    XDestroyImage(image);
    return value;
}

/* A primary or a mix of them, on a TrueColor screen of any depth. */
static inline unsigned long x_color(int color) {
    Visual *visual = DefaultVisual(display, 0);
    return (color & RED ? visual->red_mask : 0) | (color & GREEN ? visual->green_mask : 0) |
           (color & BLUE ? visual->blue_mask : 0);
}

static inline int x_shows(Drawable drawable, int x, int y, int color) { return x_value(drawable, x, y) == x_color(color); }
