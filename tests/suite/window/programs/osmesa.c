/* OSMesa, as osmesa.h describes it. */
#include "check.h"
#include <GL/osmesa.h>

static OSMesaContext start(GLenum format, void *buffer, GLenum type, int width, int height) {
    OSMesaContext context = OSMesaCreateContext(format, NULL);
    CHECK(context && OSMesaMakeCurrent(context, buffer, type, width, height));
    CHECK(OSMesaGetCurrentContext() == context);
    return context;
}

static void check_pixel(GLenum format, GLenum type, const void *expected, size_t bytes) {
    GLubyte buffer[17];
    memset(buffer, 0xaa, sizeof buffer);
    OSMesaContext context = start(format, buffer, type, 1, 1);
    glDisable(GL_DITHER);
    glClearColor(1, 0.2, 0, 0.6);
    glClearIndex(77);
    glClear(GL_COLOR_BUFFER_BIT);
    glFinish();
    CHECK(!memcmp(buffer, expected, bytes) && buffer[bytes] == 0xaa);
    OSMesaDestroyContext(context);
}

CASE(formats_and_types) {
    check_pixel(OSMESA_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){255, 51, 0, 153}, 4);
    check_pixel(OSMESA_BGRA, GL_UNSIGNED_BYTE, (GLubyte[]){0, 51, 255, 153}, 4);
    check_pixel(OSMESA_ARGB, GL_UNSIGNED_BYTE, (GLubyte[]){153, 255, 51, 0}, 4);
    check_pixel(OSMESA_RGB, GL_UNSIGNED_BYTE, (GLubyte[]){255, 51, 0}, 3);
    check_pixel(OSMESA_BGR, GL_UNSIGNED_BYTE, (GLubyte[]){0, 51, 255}, 3);
    check_pixel(OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, (GLushort[]){31 << 11 | 13 << 5}, 2);
    check_pixel(OSMESA_COLOR_INDEX, GL_UNSIGNED_BYTE, (GLubyte[]){77}, 1);
    check_pixel(OSMESA_RGBA, GL_UNSIGNED_SHORT, (GLushort[]){65535, 13107, 0, 39321}, 8);
    check_pixel(OSMESA_RGBA, GL_FLOAT, (GLfloat[]){1, 0.2, 0, 0.6}, 16);
}

CASE(row_length_and_direction) {
    GLubyte rows[2][3][4];
    memset(rows, 7, sizeof rows);
    start(OSMESA_RGBA, rows, GL_UNSIGNED_BYTE, 2, 2);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
    for (int up = 0; up < 2; up++) {
        OSMesaPixelStore(OSMESA_Y_UP, up);
        clear(BLACK);
        glRectf(-1, -1, 1, 0);
        glFlush();
        CHECK(rows[!up][1][0] == 255 && rows[up][1][0] == 0 && rows[0][2][0] == 7 && rows[1][2][0] == 7);
    }
    GLint length;
    OSMesaGetIntegerv(OSMESA_ROW_LENGTH, &length);
    CHECK(length == 3);
}

CASE(depth_buffer) {
    GLuint pixels[6], *depth;
    GLint width, height, bytes;
    OSMesaContext context = start(OSMESA_RGBA, pixels, GL_UNSIGNED_BYTE, 3, 2);
    glClearDepth(0.25);
    glClear(GL_DEPTH_BUFFER_BIT);
    CHECK(OSMesaGetDepthBuffer(context, &width, &height, &bytes, (void **)&depth));
    CHECK(width == 3 && height == 2 && bytes == 4 && labs(depth[5] - 0x400000L) <= 1);

    GLushort *short_depth;
    context = OSMesaCreateContextExt(OSMESA_RGBA, 16, 0, 0, NULL);
    CHECK(OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 3, 2));
    glClear(GL_DEPTH_BUFFER_BIT);
    CHECK(OSMesaGetDepthBuffer(context, &width, &height, &bytes, (void **)&short_depth));
    CHECK(bytes == 2 && short_depth[5] == 0xffff);
}

CASE(switching_buffers) {
    GLuint small[1], large[16];
    OSMesaContext context = start(OSMESA_BGRA, small, GL_UNSIGNED_BYTE, 1, 1);
    clear(RED);
    CHECK(OSMesaMakeCurrent(context, large, GL_UNSIGNED_BYTE, 4, 4));
    clear(BLUE);
    CHECK(OSMesaMakeCurrent(NULL, NULL, 0, 0, 0) && !OSMesaGetCurrentContext());
    CHECK((small[0] & WHITE) == RED && (large[15] & WHITE) == BLUE);
}

CASE(sharing) {
    GLuint pixel;
    OSMesaContext first = start(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1);
    GLuint list = glGenLists(1);
    OSMesaContext second = OSMesaCreateContextAttribs((int[]){OSMESA_DEPTH_BITS, 16, 0}, first);
    OSMesaDestroyContext(first);
    CHECK(OSMesaMakeCurrent(second, &pixel, GL_UNSIGNED_BYTE, 1, 1) && glIsList(list));
    start(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1);
    CHECK(!glIsList(list));
}

CASE(refusals) {
    GLuint pixel;
    CHECK(!OSMesaCreateContext(GL_LUMINANCE, NULL));
    CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 3, 0}, NULL));
    OSMesaContext context = start(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1);
    CHECK(!OSMesaMakeCurrent(context, NULL, GL_UNSIGNED_BYTE, 1, 1));
    CHECK(!OSMesaMakeCurrent(context, &pixel, GL_INT, 1, 1));
    CHECK(!OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, -1, 1));
    CHECK(!OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1 << 30));
    CHECK(OSMesaGetCurrentContext() == context);
    OSMesaDestroyContext(context);
    OSMesaDestroyContext(context);
    CHECK(!OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1));
}
