/* The display, and a case's window or pixmap. */

static Display *display;
static XVisualInfo *visual;
static GLXDrawable drawable;
static GLXContext context;
static int x_error;

/* GLX_SAMPLES_SGIS, which old headers lack. */
#define SAMPLES_ATTRIBUTE 100001

static int note_x_error(Display *where, XErrorEvent *event)
{
    (void)where;
    x_error = event->error_code;
    return 0;
}

/* Whether the server has refused a request since the last call. */
static int was_refused(void)
{
    int code;
    XSync(display, False);
    code = x_error;
    x_error = 0;
    return code != 0;
}

static int attribute(XVisualInfo *info, int name)
{
    int value = 0;
    return glXGetConfig(display, info, name, &value) == 0 ? value : 0;
}

static XVisualInfo *list_visuals(int *count)
{
    XVisualInfo wanted;
    wanted.screen = DefaultScreen(display);
    return XGetVisualInfo(display, VisualScreenMask, &wanted, count);
}

/* A bit too few weighs more than a bit too many. */
static long misfit(XVisualInfo *info, int name, int wanted)
{
    int bits = attribute(info, name);
    return bits < wanted ? 4 * (wanted - bits) : bits - wanted;
}

/* One colour buffer is best: on many boards it has twice the bits of each of two. */
static void choose_visual(const Case *survey_case)
{
    int count = 0;
    XVisualInfo *info = list_visuals(&count);
    long cost, least = 0;

    for (; count > 0; count--, info++) {
        if (!attribute(info, GLX_USE_GL) || !attribute(info, GLX_RGBA) || attribute(info, GLX_LEVEL) != 0)
            continue;
        cost = 1000 * (misfit(info, SAMPLES_ATTRIBUTE, survey_case->samples) + attribute(info, GLX_STEREO));
        cost += 100 * misfit(info, GLX_RED_SIZE, survey_case->red);
        cost += 20 * misfit(info, GLX_DEPTH_SIZE, survey_case->depth);
        cost += 10 * attribute(info, GLX_DOUBLEBUFFER) + 5 * misfit(info, GLX_ACCUM_RED_SIZE, survey_case->accum);
        cost += attribute(info, GLX_ALPHA_SIZE) == 0;
        if (!visual || cost < least) {
            visual = info;
            least = cost;
        }
    }
    if (!visual)
        end_case("skipped", "the display has no RGBA visual for OpenGL");
    if (survey_case->samples && !attribute(visual, SAMPLES_ATTRIBUTE))
        end_case("skipped", "no visual has samples");
    if (survey_case->accum && !attribute(visual, GLX_ACCUM_RED_SIZE))
        end_case("skipped", "no visual has an accumulation buffer");
}

/* No window manager places it, so it comes up at once and on top. Pixels that are covered cannot be read back. */
static Window open_window(int width, int height)
{
    Window root = DefaultRootWindow(display), window;
    XSetWindowAttributes settings;

    if (width > DisplayWidth(display, visual->screen) || height > DisplayHeight(display, visual->screen))
        end_case("skipped", "the screen is too small");
    settings.colormap = XCreateColormap(display, root, visual->visual, AllocNone);
    settings.border_pixel = 0;
    settings.override_redirect = True;
    settings.event_mask = VisibilityChangeMask;
    window = XCreateWindow(display, root, 0, 0, (unsigned)width, (unsigned)height, 0, visual->depth, InputOutput,
                           visual->visual, CWColormap | CWBorderPixel | CWOverrideRedirect | CWEventMask, &settings);
    XResetScreenSaver(display);
    XMapRaised(display, window);
    if (was_refused())
        end_case("skipped", "the server refused the window");
    return window;
}

static int was_covered(void)
{
    XEvent event;
    XSync(display, False);
    while (XCheckTypedEvent(display, VisibilityNotify, &event))
        if (event.xvisibility.state != VisibilityUnobscured)
            return 1;
    return 0;
}

static int make_context(GLXContext sharer, Bool is_direct)
{
    context = glXCreateContext(display, visual, sharer, is_direct);
    return !was_refused() && context && glXMakeCurrent(display, drawable, context) && !was_refused();
}

static void open_drawable(const Case *survey_case)
{
    int width = survey_case->width, height = survey_case->height, on_pixmap = survey_case->flags & ON_PIXMAP;
    Pixmap pixmap;

    display = XOpenDisplay(NULL);
    if (!display)
        end_case("skipped", "the X display cannot be opened; is DISPLAY set?");
    XSetErrorHandler(note_x_error);
    if (!glXQueryExtension(display, NULL, NULL))
        end_case("skipped", "the X server has no GLX");
    choose_visual(survey_case);
    if (on_pixmap) {
        pixmap = XCreatePixmap(display, DefaultRootWindow(display), (unsigned)width, (unsigned)height,
                               (unsigned)visual->depth);
        drawable = glXCreateGLXPixmap(display, visual, pixmap);
        if (was_refused())
            end_case("skipped", "the server refused the pixmap");
    } else {
        drawable = open_window(width, height);
    }
    /* IRIX draws to a pixmap only through the server, and later servers only directly. */
    if (!(on_pixmap && make_context(NULL, False)) && !make_context(NULL, True))
        end_case("skipped", "no context could be made current");
    if (!glGetString(GL_VERSION))
        end_case("skipped", "the context does not answer");
}

void share_context(void)
{
    glFinish();
    if (!make_context(context, True))
        end_case("skipped", "no sharing context could be made current");
}

static const char *glx_extensions(void)
{
#ifdef GLX_VERSION_1_1
    int major = 1, minor = 0;
    if (glXQueryVersion(display, &major, &minor) && (major > 1 || minor > 0))
        return glXQueryExtensionsString(display, visual->screen);
#endif
    return "";
}

/* Whether the board has the version or extension whose name is the first `length` characters. */
static int has_feature(const char *name, size_t length)
{
    const char *list = strncmp(name, "GLX_", 4) ? (const char *)glGetString(GL_EXTENSIONS) : glx_extensions();
    int major = 1, minor = 0;

    if (strncmp(name, "GL_VERSION_1_", 13) == 0) {
        sscanf((const char *)glGetString(GL_VERSION), "%d.%d", &major, &minor);
        return major > 1 || minor >= name[13] - '0';
    }
    for (; list && *list; list += strspn(list, " ")) {
        if (strcspn(list, " ") == length && strncmp(list, name, length) == 0)
            return 1;
        list += strcspn(list, " ");
    }
    return 0;
}

static void check_needs(const char *needs)
{
    char reason[100];
    size_t length;
    int is_met = 0;

    for (; *needs; needs += length + (needs[length] != 0)) {
        length = strcspn(needs, " /");
        is_met |= has_feature(needs, length);
        if (needs[length] == '/')
            continue;
        if (!is_met) {
            sprintf(reason, "it needs %.*s", (int)length, needs);
            end_case("skipped", reason);
        }
        is_met = 0;
    }
}
