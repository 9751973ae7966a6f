/* Times one OpenGL state at a time in a 1280x1024 GLX pbuffer, to find any that is far slower than its neighbours.
 *
 *   states                 list the states
 *   states NAME SECONDS    print frames per second, or 0 if the library lacks the extension
 */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glx.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { W = 1280, H = 1024, SIDE = 256 };
static GLubyte image[W * H * 4];
static int keeps_picture;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec * 1e-9;
}

static void load(GLenum target, int level, GLenum internal, GLenum format) {
    glTexImage2D(target, level, internal, SIDE >> level, SIDE >> level, 0, format, GL_UNSIGNED_BYTE, image);
}

static void parameter(GLenum name, GLint value) { glTexParameteri(GL_TEXTURE_2D, name, value); }

static void texture(GLenum internal, GLenum min, GLenum mag) {
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE);
    glEnable(GL_TEXTURE_2D);
    for (int level = 0; SIDE >> level; level++) load(GL_TEXTURE_2D, level, internal, GL_RGBA);
    parameter(GL_TEXTURE_MIN_FILTER, min);
    parameter(GL_TEXTURE_MAG_FILTER, mag);
}

static void blend(GLenum source, GLenum destination) { glEnable(GL_BLEND), glBlendFunc(source, destination); }

static void nothing(void) {}
static void trilinear(void) { texture(GL_RGBA8, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR); }
static void nearest(void) { texture(GL_RGBA8, GL_NEAREST, GL_NEAREST); }
static void twelve_bits(void) { texture(GL_RGBA12, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR); }
static void clamp(void) { trilinear(), parameter(GL_TEXTURE_WRAP_S, GL_CLAMP), parameter(GL_TEXTURE_WRAP_T, GL_CLAMP); }
static void sharpen(void) { texture(GL_RGBA8, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR_SHARPEN_SGIS); }
static void filter4(void) { texture(GL_RGBA8, GL_FILTER4_SGIS, GL_FILTER4_SGIS); }
static void alpha_test(void) { trilinear(), glEnable(GL_ALPHA_TEST), glAlphaFunc(GL_GREATER, 0.25f); }
static void fog(void) { trilinear(), glEnable(GL_FOG), glFogi(GL_FOG_MODE, GL_EXP2), glFogf(GL_FOG_DENSITY, 0.1f); }
static void additive(void) { blend(GL_SRC_ALPHA, GL_ONE); }
static void stencil(void) { glEnable(GL_STENCIL_TEST), glStencilOp(GL_KEEP, GL_INVERT, GL_INCR); }
static void logic_op(void) { glEnable(GL_COLOR_LOGIC_OP), glLogicOp(GL_XOR); }
static void stipple(void) { glEnable(GL_POLYGON_STIPPLE), glPolygonStipple(image); }
static void wireframe(void) { glPolygonMode(GL_FRONT_AND_BACK, GL_LINE); }
static void dashed(void) { glEnable(GL_LINE_STIPPLE), glLineStipple(2, 0x0F0F), glLineWidth(2); }

static void smooth(void) {
    blend(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnable(GL_POINT_SMOOTH), glEnable(GL_LINE_SMOOTH), glEnable(GL_POLYGON_SMOOTH), glPointSize(3);
}

static void detail(void) {
    texture(GL_RGBA8, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR_DETAIL_SGIS);
    load(GL_DETAIL_TEXTURE_2D_SGIS, 0, GL_RGBA8, GL_RGBA);
}

static void shadow(void) {
    texture(GL_RGBA8, GL_LINEAR, GL_LINEAR);
    load(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16_SGIX, GL_DEPTH_COMPONENT);
    parameter(GL_TEXTURE_COMPARE_SGIX, GL_TRUE);
}

static void color_table(void) {
    PFNGLCOLORTABLESGIPROC table = (PFNGLCOLORTABLESGIPROC)glXGetProcAddress((const GLubyte *)"glColorTableSGI");
    trilinear();
    table(GL_TEXTURE_COLOR_TABLE_SGI, GL_RGBA8, 256, GL_RGBA, GL_UNSIGNED_BYTE, image);
    glEnable(GL_TEXTURE_COLOR_TABLE_SGI);
}

static void lights(void) {
    glEnable(GL_LIGHTING), glEnable(GL_NORMALIZE), glEnable(GL_COLOR_MATERIAL);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1), glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, 1);
    glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, (GLfloat[]){1, 1, 1, 1});
    for (int i = 0; i < 4; i++) glEnable(GL_LIGHT0 + i), glLightfv(GL_LIGHT0 + i, GL_POSITION, (GLfloat[]){i, 1, 0, 1});
}

/* Four sheets that fill the screen, far to near. */
static void sheets(float repeat) {
    for (int z = -8; z < -4; z++) {
        glBegin(GL_QUADS);
        for (int i = 0; i < 4; i++) {
            float s = i == 1 || i == 2, t = i > 1;
            glColor4f(1, 0.5f + s / 2, 0.5f + t / 2, 0.8f), glTexCoord3f(s * repeat, t * repeat, 0.5f);
            glVertex3f(24 * s - 12, 24 * t - 12, z + 4 * (0.5f - t));
        }
        glEnd();
    }
}

static void minified(void) { sheets(24); }
static void magnified(void) { sheets(1); }
static void near_first(void) { glTranslatef(0, 0, -13), glScalef(1, 1, -1), sheets(24); }

/* 40,000 vertices on a grid, as small primitives of `corners` vertices, each with its own glBegin. */
static void grid(GLenum mode, int corners) {
    for (int i = 0; i < 40000 / corners; i++) {
        glBegin(mode);
        glColor3ub(i, i >> 3, 200);
        for (int c = 0; c < corners; c++)
            glVertex3f((i % 100 + (c == 1 || c == 2)) * 0.04f - 2, (i / 100 % 100 + (c > 1)) * 0.04f - 2, -5);
        glEnd();
    }
}

static void points(void) { grid(GL_POINTS, 4); }
static void lines(void) { grid(GL_LINE_LOOP, 4); }
static void polygons(void) { grid(GL_POLYGON, 4); }

static void long_lines(void) {
    glBegin(GL_LINES);
    for (int i = 0; i < 2000; i++) glVertex3f(2 * sinf(i * 2.4f), 2 * cosf(i * 2.4f), -5);
    glEnd();
}

/* 5,000 objects of one triangle, each with its own matrix. */
static void objects(void) {
    for (int i = 0; i < 5000; i++) {
        glPushMatrix();
        glTranslatef(i % 70 * 0.06f - 2, i / 70 * 0.06f - 2, -5);
        glBegin(GL_TRIANGLES), glVertex2f(0, 0), glVertex2f(0.05f, 0), glVertex2f(0, 0.05f), glEnd();
        glPopMatrix();
    }
}

static void home(void) { glRasterPos3f(0, 0, -5), glBitmap(0, 0, 0, 0, -W / 2, -H / 2, NULL); }
static void draw_pixels(void) { home(), glDrawPixels(W, H, GL_RGBA, GL_UNSIGNED_BYTE, image); }
static void read_pixels(void) { magnified(), glReadPixels(0, 0, W, H, GL_RGBA, GL_UNSIGNED_BYTE, image); }
static void copy_pixels(void) { magnified(), home(), glCopyPixels(8, 8, W - 8, H - 8, GL_COLOR); }
static void copy_texture(void) { magnified(), glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 0, 0, 1024, 1024, 0); }
static void accumulate(void) { magnified(), glAccum(GL_MULT, 0.5f), glAccum(GL_ACCUM, 0.5f), glAccum(GL_RETURN, 1); }

/* These do nothing else, so the call's own cost shows. */
static void drawn(void) { magnified(), glFinish(), keeps_picture = 1; }
static void read_rgb(void) { glReadPixels(0, 0, W, H, GL_RGB, GL_UNSIGNED_BYTE, image); }
static void read_depth(void) { glReadPixels(0, 0, W, H, GL_DEPTH_COMPONENT, GL_FLOAT, image); }
static void copy_target(void) { drawn(), glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 1024, 1024, 0); }
static void copy_part(void) { glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 512, 512); }

static void load_as(GLenum internal, GLenum format, GLenum type) {
    for (int i = 0; i < 4; i++) glTexImage2D(GL_TEXTURE_2D, 0, internal, 512, 512, 0, format, type, image);
}

static void load_luminance(void) { load_as(GL_LUMINANCE8, GL_LUMINANCE, GL_UNSIGNED_BYTE); }
static void load_packed(void) { load_as(GL_RGBA4, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4); }
static void load_shorts(void) { load_as(GL_RGBA12, GL_RGBA, GL_UNSIGNED_SHORT); }
static void load_floats(void) { load_as(GL_RGBA8, GL_RGBA, GL_FLOAT); }

/* A light map's worth at a time, each drawn at once. */
static void small_loads(void) {
    for (int i = 0; i < 500; i++) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, i % 16 * 16, i / 16 % 16 * 16, 16, 16, GL_RGBA, GL_UNSIGNED_BYTE, image);
        glBegin(GL_TRIANGLES), glVertex3f(0, 0, -5), glVertex3f(0.1f, 0, -5), glVertex3f(0, 0.1f, -5), glEnd();
    }
}

/* Picking by colour. */
static void probes(void) {
    for (int i = 0; i < 100; i++) {
        glBegin(GL_TRIANGLES), glVertex3f(0, 0, -5), glVertex3f(0.1f, 0, -5), glVertex3f(0, 0.1f, -5), glEnd();
        glReadPixels(W / 2, H / 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, image);
    }
}

static void selection(void) {
    glSelectBuffer(1000, (GLuint *)image), glRenderMode(GL_SELECT), polygons(), glRenderMode(GL_RENDER);
}

static void patches(void) {
    GLfloat points[16][3];
    for (int i = 0; i < 16; i++) points[i][0] = i % 4 - 1.5f, points[i][1] = i / 4 - 1.5f, points[i][2] = i % 3 - 9;
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 4, 0, 1, 12, 4, *points), glEnable(GL_MAP2_VERTEX_3), glEnable(GL_AUTO_NORMAL);
    glMapGrid2f(100, 0, 1, 100, 0, 1), glEvalMesh2(GL_FILL, 0, 100, 0, 100);
}

/* What a scene graph does between its draws. */
static void settings(void) {
    for (int i = 0; i < 5000; i++) {
        GLfloat matrix[16];
        glPushAttrib(GL_ENABLE_BIT | GL_LIGHTING_BIT), glPushMatrix();
        glRotatef(i, 1, 1, 0), glGetFloatv(GL_MODELVIEW_MATRIX, matrix), glMaterialfv(GL_FRONT, GL_DIFFUSE, matrix);
        glEnable(GL_BLEND), glDisable(GL_TEXTURE_2D), glBindTexture(GL_TEXTURE_2D, i % 8), glGetError();
        glPopMatrix(), glPopAttrib();
    }
}

static void text(void) {
    home();
    for (int i = 1; i <= 5000; i++) glBitmap(8, 13, 0, 0, i % 100 ? 10 : -990, i % 100 ? 0 : 16, image + i);
}

static const struct state {
    const char *name;
    void (*setup)(void), (*draw)(void);
    const char *extension;
    int samples;
} states[] = {
    {"trilinear", trilinear, minified},
    {"detail", detail, magnified, "GL_SGIS_detail_texture"},
    {"sharpen", sharpen, magnified, "GL_SGIS_sharpen_texture"},
    {"filter4", filter4, minified, "GL_SGIS_texture_filter4"},
    {"shadow", shadow, minified, "GL_SGIX_shadow"},
    {"color-table", color_table, minified, "GL_SGI_texture_color_table"},
    {"four-samples", trilinear, minified, NULL, 4},
    {"nearest", nearest, minified},
    {"twelve-bits", twelve_bits, minified},
    {"clamp", clamp, magnified},
    {"alpha-test", alpha_test, minified},
    {"alpha-behind", alpha_test, near_first},
    {"fog", fog, minified},
    {"additive", additive, minified},
    {"stencil", stencil, minified},
    {"logic-op", logic_op, minified},
    {"stipple", stipple, minified},
    {"points", nothing, points},
    {"smooth-points", smooth, points},
    {"lines", nothing, lines},
    {"long-lines", nothing, long_lines},
    {"smooth-lines", smooth, long_lines},
    {"dashed-lines", dashed, long_lines},
    {"polygons", nothing, polygons},
    {"smooth-polygons", smooth, polygons},
    {"wireframe", wireframe, polygons},
    {"four-lights", lights, polygons},
    {"objects", lights, objects},
    {"text", nothing, text},
    {"draw-pixels", nothing, draw_pixels},
    {"read-pixels", nothing, read_pixels},
    {"copy-pixels", nothing, copy_pixels},
    {"copy-texture", nothing, copy_texture},
    {"accumulate", nothing, accumulate},
    {"read-rgb", drawn, read_rgb},
    {"read-depth", drawn, read_depth},
    {"copy-part", copy_target, copy_part},
    {"load-luminance", drawn, load_luminance},
    {"load-packed", drawn, load_packed},
    {"load-shorts", drawn, load_shorts},
    {"load-floats", drawn, load_floats},
    {"small-loads", trilinear, small_loads},
    {"probes", nothing, probes},
    {"selection", nothing, selection},
    {"patches", lights, patches},
    {"settings", drawn, settings},
};

static int make_current(const struct state *state) {
    int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_RED_SIZE, 8, GLX_DEPTH_SIZE, 23, GLX_STENCIL_SIZE, 1,
                    GLX_ACCUM_RED_SIZE, state->draw == accumulate, GLX_SAMPLES, state->samples, None};
    int count = 0;
    Display *display = XOpenDisplay(NULL);
    GLXFBConfig *configs = display ? glXChooseFBConfig(display, DefaultScreen(display), wanted, &count) : NULL;
    if (!count) return 0;
    GLXPbuffer buffer = glXCreatePbuffer(display, *configs, (int[]){GLX_PBUFFER_WIDTH, W, GLX_PBUFFER_HEIGHT, H, None});
    return glXMakeContextCurrent(display, buffer, buffer, glXCreateNewContext(display, *configs, GLX_RGBA_TYPE, 0, 1));
}

static void frame(const struct state *state, int number) {
    if (!keeps_picture) glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glLoadIdentity();
    glRotatef(number + 10, 0, 0, 1);
    state->draw();
    glFinish();
}

int main(int argc, char **argv) {
    const struct state *state = NULL;
    for (size_t i = 0; i < sizeof states / sizeof *states; i++)
        if (argc < 3) puts(states[i].name);
        else if (!strcmp(argv[1], states[i].name)) state = &states[i];
    if (argc < 3) return 0;
    if (!state) return fprintf(stderr, "no state named %s\n", argv[1]), 2;
    if (!make_current(state)) return fputs("no pbuffer; is there an X display?\n", stderr), 1;

    double rate = 0;
    if (!state->extension || strstr((const char *)glGetString(GL_EXTENSIONS), state->extension)) {
        for (size_t i = 0; i < sizeof image; i++) image[i] = 128 + 120 * sin(i / 4 % 256 * 0.1 + i / 1024 * 0.2 + i % 4);
        glMatrixMode(GL_PROJECTION), glFrustum(-0.625, 0.625, -0.5, 0.5, 1, 200), glMatrixMode(GL_MODELVIEW);
        glEnable(GL_DEPTH_TEST), glDepthFunc(GL_LEQUAL);
        state->setup();
        frame(state, 0);
        int frames = 0;
        double start = now();
        do frame(state, ++frames);
        while (now() - start < atof(argv[2]));
        rate = frames / (now() - start);
    }
    GLenum error = glGetError();
    if (error) return fprintf(stderr, "GL error 0x%04x\n", error), 1;
    printf("%.3f\t%s\n", rate, glGetString(GL_RENDERER));
    return 0;
}
