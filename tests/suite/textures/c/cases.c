/* The extensions' worked examples, and faults that users have reported in public, through the C interface.
   `cases NAME` runs one, and fails if a value is not the stated one. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/osmesa.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 256, HEIGHT = 4 };
static GLubyte window[HEIGHT][WIDTH][4], texels[1024 * 1024][4];
static int failures;

#define EXPECT(holds) ((holds) ? 0 : (failures++, fprintf(stderr, "line %d: not %s\n", __LINE__, #holds)))

static int is(const GLubyte *pixel, double r, double g, double b, double a) {
    const double wanted[] = {r, g, b, a};
    for (int c = 0; c < 4; c++) {
        if (fabs(pixel[c] - wanted[c]) > 1) {
            fprintf(stderr, "found (%d, %d, %d, %d)\n", pixel[0], pixel[1], pixel[2], pixel[3]);
            return 0;
        }
    }
    return 1;
}

static int is_grey(const GLubyte *pixel, double level) { return is(pixel, 255 * level, 255 * level, 255 * level, 255); }

/* Draws with (s, t) in the middle of the first pixel, and a pixel spanning `step` of each. */
static void draw(double s, double t, double step) {
    glBegin(GL_QUADS);
    for (int corner = 0; corner < 4; corner++) {
        int x = corner == 1 || corner == 2 ? WIDTH : 0, y = corner > 1 ? HEIGHT : 0;
        glTexCoord2d(s + (x - 0.5) * step, t + (y - 0.5) * step);
        glVertex2i(x, y);
    }
    glEnd();
}

static const GLubyte *sample(double s, double t, double step) {
    draw(s, t, step);
    glFinish();
    return window[0][0];
}

static void parameter(GLenum name, GLint value) { glTexParameteri(GL_TEXTURE_2D, name, value); }

static void filters(GLint min, GLint mag) {
    parameter(GL_TEXTURE_MIN_FILTER, min);
    parameter(GL_TEXTURE_MAG_FILTER, mag);
}

static void load_grey(GLenum target, int level, GLint format, int side, GLubyte grey) {
    memset(texels, grey, (size_t)side * side);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(target, level, format, side, side, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
}

static GLint level_parameter(GLenum target, GLenum name) {
    GLint value = -1;
    glGetTexLevelParameteriv(target, 0, name, &value);
    return value;
}

static void detail_example(int side, int level, double s, double t, double lambda, GLubyte base, double add,
                           double modulate) {
    load_grey(GL_TEXTURE_2D, 0, GL_RGB8, side, base);
    parameter(GL_DETAIL_TEXTURE_LEVEL_SGIS, level);
    parameter(GL_DETAIL_TEXTURE_MODE_SGIS, GL_ADD);
    EXPECT(is_grey(sample(s, t, exp2(lambda) / side), add));
    parameter(GL_DETAIL_TEXTURE_MODE_SGIS, GL_MODULATE);
    EXPECT(is_grey(sample(s, t, exp2(lambda) / side), modulate));
    load_grey(GL_TEXTURE_2D, 0, GL_RGB12, side, base);
    EXPECT(is_grey(sample(s, t, exp2(lambda) / side), base / 255.0));
}

static void detail_examples(void) {
    static GLubyte detail[256][256];
    static const GLubyte by_parity[2][2] = {{204, 51}, {102, 255}};
    static const GLfloat points[] = {-3, 0.75f, 0, 0, -1, 0.25f};
    for (int j = 0; j < 256; j++)
        for (int i = 0; i < 256; i++) detail[j][i] = by_parity[j % 2][i % 2];
    glTexImage2D(GL_DETAIL_TEXTURE_2D_SGIS, 0, GL_RGB8, 256, 256, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, detail);
    filters(GL_LINEAR, GL_LINEAR_DETAIL_SGIS);
    detail_example(256, -2, 1 / 2048.0, 1 / 2048.0, -2, 102, 0.70, 0.52);
    detail_example(256, -2, 1025 / 4096.0, 1 / 1024.0, -3, 102, 0.55, 0.46);
    glDetailTexFuncSGIS(GL_TEXTURE_2D, 3, points);
    detail_example(16, -4, 3 / 512.0, 3 / 512.0, -2, 153, 1.0, 0.90);
    detail_example(16, -4, 3 / 512.0, 3 / 512.0, -6, 153, 1.0, 1.0);
}

static void sharpen_example(void) {
    load_grey(GL_TEXTURE_2D, 0, GL_RGB8, 16, 153);
    load_grey(GL_TEXTURE_2D, 1, GL_RGB8, 8, 102);
    filters(GL_LINEAR, GL_LINEAR_SHARPEN_SGIS);
    EXPECT(is_grey(sample(0.5, 0.5, 0.25 / 16), 0.7));
}

static void mismatched_detail(void) {
    static const GLfloat half[] = {0, 0.5f};
    load_grey(GL_TEXTURE_2D, 0, GL_RGB8, 16, 128);
    load_grey(GL_DETAIL_TEXTURE_2D_SGIS, 0, GL_RGB8, 256, 191);
    glDetailTexFuncSGIS(GL_TEXTURE_2D, 1, half);
    filters(GL_LINEAR, GL_LINEAR_DETAIL_SGIS);
    EXPECT(is_grey(sample(0.5, 0.5, 0.001), 0.75));
    load_grey(GL_DETAIL_TEXTURE_2D_SGIS, 0, GL_LUMINANCE8, 256, 191);
    EXPECT(is_grey(sample(0.5, 0.5, 0.001), 0.5));
}

static void slanting_rows(void) {
    static const GLubyte counting[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13};
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, counting);
    EXPECT(!memcmp(sample(0.25, 0.75, 0), counting + 8, 3));
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, counting);
    EXPECT(!memcmp(sample(0.25, 0.75, 0), counting + 6, 3));
}

static void clamp(GLint mode) {
    filters(GL_LINEAR, GL_LINEAR);
    parameter(GL_TEXTURE_WRAP_S, mode);
    parameter(GL_TEXTURE_WRAP_T, mode);
}

static void sky_box_seams(void) {
    load_grey(GL_TEXTURE_2D, 0, GL_RGB8, 4, 255);
    clamp(GL_CLAMP);
    EXPECT(is_grey(sample(0, 0.5, 0), 0.5));
    EXPECT(is_grey(sample(0, 0, 0), 0.25));
    clamp(GL_CLAMP_TO_EDGE_SGIS);
    EXPECT(is_grey(sample(0, 0.5, 0), 1));
}

static void borders(void) {
    for (int nth = 0; nth < 36; nth++) {
        int is_border = nth % 6 % 5 == 0 || nth / 6 % 5 == 0;
        memcpy(texels[nth], is_border ? "\0\0\377\377" : "\377\0\0\377", 4);
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 6, 6, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    clamp(GL_CLAMP);
    EXPECT(is(sample(0, 0.5, 0), 128, 0, 128, 255));
    EXPECT(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_WIDTH) == 6);
    EXPECT(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_BORDER) == 1);
}

static void proxies(void) {
    GLint most;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &most);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_LUMINANCE, most + 2, 3, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, NULL);
    EXPECT(level_parameter(GL_PROXY_TEXTURE_2D, GL_TEXTURE_WIDTH) == most + 2);
    glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_LUMINANCE, 2 * most, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, NULL);
    EXPECT(level_parameter(GL_PROXY_TEXTURE_2D, GL_TEXTURE_WIDTH) == 0);
}

static void incomplete_mipmap(void) {
    filters(GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR);
    for (int level = 0; level < 3; level++) {
        load_grey(GL_TEXTURE_2D, level, GL_RGB8, 4 >> level, 255);
        EXPECT(level < 2 ? is(sample(0.5, 0.5, 0), 0, 255, 0, 255) : is_grey(sample(0.5, 0.5, 0), 1));
    }
}

static void abgr(void) {
    static const GLubyte bytes[] = {64, 48, 32, 16};
    static const GLushort packed = 0xF801;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_ABGR_EXT, GL_UNSIGNED_BYTE, bytes);
    EXPECT(is(sample(0.5, 0.5, 0), 16, 32, 48, 64));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_ABGR_EXT, GL_UNSIGNED_SHORT_5_5_5_1_EXT, &packed);
    EXPECT(is(sample(0.5, 0.5, 0), 255, 0, 0, 255));
}

static int ramp_steps(void) {
    int steps = 1;
    for (int x = 0; x < 256; x++) memset(texels[x], x, 4);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 256, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    sample(0.5 / 256, 0, 1.0 / 256);
    for (int x = 1; x < 256; x++) steps += window[0][x][0] != window[0][x - 1][0];
    return steps;
}

static void one_tram(void) {
    EXPECT(ramp_steps() == 16);
    EXPECT(level_parameter(GL_TEXTURE_2D, GL_TEXTURE_RED_SIZE) == 4);
    glBindTexture(GL_TEXTURE_2D, 1);
    filters(GL_NEAREST, GL_NEAREST);
    load_grey(GL_TEXTURE_2D, 0, GL_RGBA, 1024, 255);
    EXPECT(glGetError() == GL_INVALID_VALUE);
    EXPECT(is(sample(0.5, 0.5, 0), 0, 255, 0, 255));
}

static void four_trams(void) { EXPECT(ramp_steps() == 256); }

static void load_set(GLuint first, GLuint last, GLint format) {
    for (GLuint name = first; name <= last; name++) {
        glBindTexture(GL_TEXTURE_2D, name);
        filters(GL_NEAREST, GL_NEAREST);
        load_grey(GL_TEXTURE_2D, 0, format, 256, 255);
    }
}

static void frame_of_set(GLuint last) {
    for (GLuint name = 1; name <= last; name++) {
        glBindTexture(GL_TEXTURE_2D, name);
        draw(0, 0, 0.001);
    }
    glFinish();
}

/* Fifteen RGB8 textures take 240 of the 256 pages, and as many of luminance fit beside them. */
static void shared_pages(void) {
    GLuint names[30];
    GLboolean resident[30];
    load_set(1, 15, GL_RGB8);
    load_set(16, 30, GL_LUMINANCE8);
    frame_of_set(30);
    frame_of_set(30);
    for (GLuint nth = 0; nth < 30; nth++) names[nth] = nth + 1;
    EXPECT(glAreTexturesResident(30, names, resident));
}

/* Two frames that fit, three that do not, one with a small part reloaded, and one with a whole texture. */
static void paging(void) {
    load_set(1, 8, GL_RGBA8);
    for (int frame = 0; frame < 2; frame++) frame_of_set(8);
    load_set(9, 20, GL_RGBA8);
    for (int frame = 0; frame < 3; frame++) frame_of_set(20);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 32, 32, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
    sample(0, 0, 0.001);
    load_set(20, 20, GL_RGBA8);
    sample(0, 0, 0.001);
}

static void fifteen_bit_video(void) {
    static const GLushort red = 0x001F;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB5, 1, 1, 0, GL_RGBA, GL_UNSIGNED_SHORT_1_5_5_5_REV, &red);
    EXPECT(is(sample(0.5, 0.5, 0), 255, 0, 0, 255));
    EXPECT(!strcmp((const char *)glGetString(GL_VENDOR), "SGI"));
    EXPECT(!strcmp((const char *)glGetString(GL_RENDERER), "VPRO/B/32"));
    EXPECT(!strcmp((const char *)glGetString(GL_VERSION), "1.2 Irix 6.5"));
}

#define CASE(name) {#name, name}
static const struct {
    const char *name;
    void (*run)(void);
} cases[] = {
    CASE(detail_examples), CASE(sharpen_example), CASE(mismatched_detail), CASE(slanting_rows), CASE(sky_box_seams),
    CASE(borders),         CASE(proxies),         CASE(incomplete_mipmap), CASE(abgr),          CASE(one_tram),
    CASE(four_trams),      CASE(shared_pages),    CASE(paging),            CASE(fifteen_bit_video),
};

int main(int argc, char **argv) {
    OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), window, GL_UNSIGNED_BYTE, WIDTH, HEIGHT);
    glOrtho(0, WIDTH, 0, HEIGHT, -1, 1);
    glDisable(GL_DITHER);
    glEnable(GL_TEXTURE_2D);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glColor3f(0, 1, 0);
    filters(GL_NEAREST, GL_NEAREST);
    for (size_t nth = 0; argc == 2 && nth < sizeof cases / sizeof *cases; nth++) {
        if (!strcmp(argv[1], cases[nth].name)) {
            cases[nth].run();
            EXPECT(glGetError() == GL_NO_ERROR);
            return failures > 0;
        }
    }
    return 2;
}
