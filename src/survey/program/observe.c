/* What a case records. The functions that are not static may go unused, with other headers or without the rates. */

#define MAX_VALUES 16
#define UNWRITTEN (-12345.0f)

/* Where queries put their answers, and read-backs their pixels. */
static GLfloat answer[256];
static GLuint readback[256 * 256];

/* Records the error of step `step`, if it raised one. */
static void E(int step)
{
    GLenum code = glGetError();
    int others = 8;
    if (code == GL_NO_ERROR)
        return;
    while (others-- > 0 && glGetError() != GL_NO_ERROR)
        continue;
    fprintf(records, "error,%d,%u", step, (unsigned)code);
    end_record();
}

static void put_value(double value)
{
    fprintf(records, ",%.17g", value > -1e30 && value < 1e30 ? value : 1e30);
}

void record_pair(int step, int count, double first, double second)
{
    fprintf(records, "values,%d", step);
    put_value(first);
    if (count > 1)
        put_value(second);
    end_record();
}

static void clear_answer(void)
{
    int i;
    glFinish();
    for (i = 0; i < MAX_VALUES; i++) {
        answer[i] = UNWRITTEN;
        readback[i] = 0;
    }
}

void record_answer(int step)
{
    int i;
    fprintf(records, "values,%d", step);
    for (i = 0; i < MAX_VALUES && answer[i] != UNWRITTEN; i++)
        put_value(answer[i]);
    end_record();
}

/* As numbers, so that the host's byte order does not show. */
void record_readback(int step, int number_bytes)
{
    GLubyte bytes[MAX_VALUES];
    GLushort shorts[MAX_VALUES];
    int i;

    memcpy(bytes, readback, sizeof bytes);
    memcpy(shorts, readback, sizeof shorts);
    fprintf(records, "values,%d", step);
    for (i = 0; i < MAX_VALUES; i++)
        put_value(number_bytes == 1 ? bytes[i] : number_bytes == 2 ? shorts[i] : readback[i]);
    end_record();
}

#ifdef GL_EXT_texture_object
/* Mesa fails the extension's form of this query. */
static int is_resident(GLuint name)
{
    GLboolean flag;
#ifdef GL_VERSION_1_1
    if (has_feature("GL_VERSION_1_1", 14))
        return glAreTexturesResident(1, &name, &flag) != GL_FALSE;
#endif
    return glAreTexturesResidentEXT(1, &name, &flag) != GL_FALSE;
}

/* How many of the textures from 1 to `count` are resident. */
void record_resident(int step, int count)
{
    GLuint name;
    int resident = 0;

    glFinish();
    for (name = 1; name <= (GLuint)count; name++)
        resident += is_resident(name);
    record_pair(step, 1, resident, 0);
}
#endif

#ifdef GLX_SGIX_pbuffer
static int config_attribute(GLXFBConfigSGIX config, int name)
{
    int value = 0;
    glXGetFBConfigAttribSGIX(display, config, name, &value);
    return value;
}

static GLXFBConfigSGIX pbuffer_config(int red, int has_depth)
{
    static int wanted[] = {GLX_DRAWABLE_TYPE_SGIX, GLX_PBUFFER_BIT_SGIX, GLX_RENDER_TYPE_SGIX, GLX_RGBA_BIT_SGIX, None};
    int count = 0;
    GLXFBConfigSGIX *config = glXChooseFBConfigSGIX(display, visual->screen, wanted, &count);

    for (; config && count > 0; count--, config++)
        if (config_attribute(*config, GLX_RED_SIZE) == red
            && (config_attribute(*config, GLX_DEPTH_SIZE) > 0) == has_depth)
            return *config;
    end_case("skipped", "no pbuffer has the bits that it needs");
    return NULL;
}

/* Records whether a pbuffer is made. One that is gets cleared, which would show in any memory that it shares. */
void record_pbuffer(int step, int red, int has_depth)
{
    static int settings[] = {GLX_PRESERVED_CONTENTS_SGIX, True, None};
    GLXFBConfigSGIX config = pbuffer_config(red, has_depth);
    GLXPbufferSGIX pbuffer = glXCreateGLXPbufferSGIX(display, config, 64, 64, settings);
    int is_made = !was_refused() && pbuffer != None;
    GLXContext own = is_made ? glXCreateContextWithConfigSGIX(display, config, GLX_RGBA_TYPE_SGIX, NULL, True) : NULL;

    record_pair(step, 1, is_made, 0);
    if (own && glXMakeCurrent(display, pbuffer, own)) {
        glClear(GL_COLOR_BUFFER_BIT);
        glFinish();
        glXMakeCurrent(display, drawable, context);
    }
    was_refused();
}

void record_largest_pbuffer(int step)
{
    GLXFBConfigSGIX config = pbuffer_config(8, 0);
    record_pair(step, 2, config_attribute(config, GLX_MAX_PBUFFER_WIDTH_SGIX),
                config_attribute(config, GLX_MAX_PBUFFER_HEIGHT_SGIX));
}
#endif

static void put_base64(const unsigned char *bytes, long length)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    unsigned bits = 0;
    int held = 0;

    putc(',', records);
    for (; length > 0; length--)
        for (bits = (bits << 8 | *bytes++) & 0xffff, held += 8; held >= 6; held -= 6)
            putc(digits[bits >> (held - 6) & 63], records);
    if (held > 0)
        putc(digits[bits << (6 - held) & 63], records);
}

/* How many pixels from `at` on, up to 64, are the same as those `back` before them. */
static int run_length(const unsigned char *pixels, int size, int count, int at, int back)
{
    int run = 0;
    while (at >= back && at + run < count && run < 64
           && memcmp(pixels + (at + run) * size, pixels + (at + run - back) * size, (size_t)size) == 0)
        run++;
    return run;
}

/* A byte n is followed by n + 1 pixels. From 128, it repeats the last pixel n - 127 times, and from 192 it takes
 * n - 191 from the row before. */
static void put_pixels(const unsigned char *pixels, int size, int columns, int count)
{
    unsigned char *packed = (unsigned char *)allocate((long)count * (size + 1)), *to = packed, *literals = NULL;
    int at = 0, along, across;

    while (at < count) {
        along = run_length(pixels, size, count, at, 1);
        across = run_length(pixels, size, count, at, columns);
        if (along > 0 || across > 0) {
            *to++ = (unsigned char)(along >= across ? 127 + along : 191 + across);
            at += along >= across ? along : across;
            literals = NULL;
            continue;
        }
        if (literals && *literals < 127)
            ++*literals;
        else
            literals = to++;
        memcpy(to, pixels + at++ * size, (size_t)size);
        to += size;
    }
    put_base64(packed, (long)(to - packed));
}

/* Records red, green and blue, in one or two bytes each, of pixels that lie `pitch` apart. */
void record_picture(int x, int y, int columns, int rows, int pitch, int sample_bytes)
{
    int width = (columns - 1) * pitch + 1, height = (rows - 1) * pitch + 1, pixel, channel;
    void *read_back = allocate(4L * width * height * sample_bytes);
    unsigned char *pixels = (unsigned char *)allocate(3L * columns * rows * sample_bytes), *to = pixels;
    long at;

    /* Some renderers read a front buffer from the X server, which has only what was flushed. */
    glFinish();
    glReadPixels(x, y, width, height, GL_RGBA, sample_bytes == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE, read_back);
    for (pixel = 0; pixel < columns * rows; pixel++)
        for (channel = 0; channel < 3; channel++) {
            at = 4L * pitch * (pixel / columns * width + pixel % columns) + channel;
            if (sample_bytes == 2)
                *to++ = (unsigned char)(((GLushort *)read_back)[at] >> 8);
            *to++ = sample_bytes == 2 ? (unsigned char)((GLushort *)read_back)[at] : ((GLubyte *)read_back)[at];
        }
    fprintf(records, "picture,%d,%d,%d", columns, rows, sample_bytes);
    put_pixels(pixels, 3 * sample_bytes, columns, columns * rows);
    end_record();
}

/* Long enough for a clock that ticks a hundred times a second. */
#define TRIAL_SECONDS 0.2

static double time_trial(void (*work)(void), long repeats)
{
    double start = seconds_now();
    for (; repeats > 0; repeats--)
        work();
    glFinish();
    return seconds_now() - start;
}

/* Records the seconds that `work` takes once it is warm: the median of three trials. */
void record_rate(int step, void (*work)(void))
{
    long repeats = 1;
    double a, b, c;

    time_trial(work, 1);
    while ((a = time_trial(work, repeats)) < TRIAL_SECONDS && repeats < 10000000L)
        repeats = a < TRIAL_SECONDS / 8 ? 8 * repeats : (long)(repeats * 1.2 * TRIAL_SECONDS / a) + 1;
    b = a > 2 ? a : time_trial(work, repeats);
    c = a > 2 ? a : time_trial(work, repeats);
    E(step);
    fprintf(records, "seconds,%.4e", ((a < b) == (b < c) ? b : (b < a) == (a < c) ? a : c) / repeats);
    end_record();
}

static void record_string(const char *name, const char *text)
{
    fprintf(records, "string,%s", name);
    put_text(text);
    end_record();
}

/* Level, whether it is RGBA, five sizes of colour, and those of the other buffers. */
static void describe_visual(XVisualInfo *info, char *text)
{
    sprintf(text, "%d/%d/%d/%d/%d/%d/%d/%d/%d/%d/%d", attribute(info, GLX_LEVEL), attribute(info, GLX_RGBA) != 0,
            attribute(info, GLX_BUFFER_SIZE), attribute(info, GLX_RED_SIZE), attribute(info, GLX_GREEN_SIZE),
            attribute(info, GLX_BLUE_SIZE), attribute(info, GLX_ALPHA_SIZE), attribute(info, GLX_DEPTH_SIZE),
            attribute(info, GLX_STENCIL_SIZE), attribute(info, GLX_ACCUM_RED_SIZE), attribute(info, SAMPLES_ATTRIBUTE));
}

/* Visuals of the same sizes are listed once. A last number has 1 if one of them has a single buffer, 2 if one has two,
 * and 4 if one is stereo. */
static void record_visuals(void)
{
    int count = 0, kinds = 0, i, kind;
    XVisualInfo *info = list_visuals(&count);
    struct Kind {
        char sizes[140];
        int buffers;
    } *seen = (struct Kind *)allocate((count + 1L) * (long)sizeof *seen);

    for (i = 0; i < count; i++) {
        if (!attribute(info + i, GLX_USE_GL))
            continue;
        describe_visual(info + i, seen[kinds].sizes);
        for (kind = 0; strcmp(seen[kind].sizes, seen[kinds].sizes) != 0; kind++)
            continue;
        seen[kind].buffers |= attribute(info + i, GLX_DOUBLEBUFFER) ? 2 : 1;
        seen[kind].buffers |= attribute(info + i, GLX_STEREO) ? 4 : 0;
        kinds += kind == kinds;
    }
    fputs("visuals", records);
    for (kind = 0; kind < kinds; kind++)
        fprintf(records, ",%s/%d", seen[kind].sizes, seen[kind].buffers);
    end_record();
}

/* The first case. Of what uname tells, the host's name is left out. */
static void case_about(void)
{
    struct utsname names;
    const char *pace = getenv("TRAMLINE_PACE");

    if (uname(&names) >= 0) {
        record_string("system", names.sysname);
        /* Elsewhere a kernel's release may have been named by its owner. */
        if (strncmp(names.sysname, "IRIX", 4) == 0)
            record_string("release", names.release);
        record_string("processor", names.machine);
    }
    record_string("vendor", (const char *)glGetString(GL_VENDOR));
    record_string("renderer", (const char *)glGetString(GL_RENDERER));
    record_string("version", (const char *)glGetString(GL_VERSION));
    record_string("extensions", (const char *)glGetString(GL_EXTENSIONS));
    record_string("glx-extensions", glx_extensions());
    record_string("connection", glXIsDirect(display, context) ? "direct" : "indirect");
    /* `tramline run` sets these. */
    if (pace || getenv("TRAMLINE_ROSTER"))
        record_string("tramline", pace && strcmp(pace, "0") != 0 ? "paced" : "unpaced");
    fprintf(records, "screen,%d,%d", DisplayWidth(display, visual->screen), DisplayHeight(display, visual->screen));
    end_record();
    record_visuals();
}
