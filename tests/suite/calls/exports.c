/* The C functions: their conversions, how much of our memory they touch, and what they make of bad arguments. */

#define _GNU_SOURCE
#include <GL/osmesa.h>
#include <assert.h>
#include <fenv.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define REFUSED(call, code) (call, assert(glGetError() == code))
#define ACCEPTED(call) REFUSED(call, GL_NO_ERROR)
#define FLOATS(...) ((const GLfloat[]){__VA_ARGS__})

extern void glActiveTexture(GLenum texture);

static GLubyte window[8][8][4];

/* A copy of `bytes` that ends where memory ends. */
static void *at_end(const void *bytes, size_t length)
{
    size_t page = sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert(pages != MAP_FAILED && mprotect(pages + page, page, PROT_NONE) == 0);
    return memcpy(pages + page - length, bytes, length);
}

#define AT_END(type, ...) at_end((type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}))

static int near(const GLfloat *actual, const GLfloat *expected, int count)
{
    return count == 0 || (fabs(*actual - *expected) < 1e-6 && near(actual + 1, expected + 1, count - 1));
}

static int holds(GLenum pname, int count, const GLfloat *expected)
{
    GLfloat actual[16];
    glGetFloatv(pname, actual);
    return near(actual, expected, count);
}

static void without_a_context(void)
{
    GLint untouched = 7;
    glBegin(GL_POINTS);
    glVertex3fv(NULL);
    glEnd();
    glGetIntegerv(GL_RED_BITS, &untouched);
    glTexImage2D(GL_TEXTURE_2D, 0, 4, 64, 64, 0, GL_RGBA, GL_FLOAT, &untouched);
    assert(untouched == 7 && !glGetString(GL_VENDOR) && !glGenLists(1) && !glIsEnabled(GL_DITHER) && !glGetError());
}

/* OpenGL 1.2.1, table 2.6. */
static void conversions(void)
{
    GLfloat values[4];
    GLushort shorts[2];
    GLuint integers[2];

    glColor3ub(255, 51, 0);
    assert(holds(GL_CURRENT_COLOR, 4, FLOATS(1, 0.2, 0, 1)));
    glColor4bv(AT_END(GLbyte, 127, -128, 0, 25));
    assert(holds(GL_CURRENT_COLOR, 4, FLOATS(1, -1, 1 / 255.0, 0.2)));
    glColor3usv(AT_END(GLushort, 65535, 13107, 0));
    assert(holds(GL_CURRENT_COLOR, 4, FLOATS(1, 0.2, 0, 1)));
    glColor4ui(0, UINT_MAX, UINT_MAX / 4, 0);
    assert(holds(GL_CURRENT_COLOR, 4, FLOATS(0, 1, 0.25, 0)));
    glNormal3s(32767, -32768, 0);
    assert(holds(GL_CURRENT_NORMAL, 3, FLOATS(1, -1, 1 / 65535.0)));
    glNormal3i(INT_MAX, INT_MIN, 0);
    assert(holds(GL_CURRENT_NORMAL, 3, FLOATS(1, -1, 0)));
    glTexCoord1iv(AT_END(GLint, 300));
    assert(holds(GL_CURRENT_TEXTURE_COORDS, 4, FLOATS(300, 0, 0, 1)));
    glIndexubv(AT_END(GLubyte, 200));
    assert(holds(GL_CURRENT_INDEX, 1, FLOATS(200)));
    glEdgeFlagv(AT_END(GLboolean, 0));
    assert(holds(GL_EDGE_FLAG, 1, FLOATS(0)));

    /* The name of a parameter says whether its integers are colours, and how many there are. */
    glLightiv(GL_LIGHT1, GL_DIFFUSE, AT_END(GLint, INT_MAX, INT_MAX / 2, 0, INT_MIN));
    glGetLightfv(GL_LIGHT1, GL_DIFFUSE, values);
    assert(near(values, FLOATS(1, 0.5, 0, -1), 4));
    glLightiv(GL_LIGHT1, GL_SPOT_DIRECTION, AT_END(GLint, 1, 2, 3));
    glGetLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, values);
    assert(near(values, FLOATS(1, 2, 3), 3));
    glFogfv(GL_FOG_START, AT_END(GLfloat, 5));
    assert(holds(GL_FOG_START, 1, FLOATS(5)));
    REFUSED(glLightf(GL_LIGHT1, GL_DIFFUSE, 1), GL_INVALID_ENUM);

    glPixelMapusv(GL_PIXEL_MAP_I_TO_R, 2, AT_END(GLushort, 13107, 65535));
    glGetPixelMapfv(GL_PIXEL_MAP_I_TO_R, values);
    glGetPixelMapusv(GL_PIXEL_MAP_I_TO_R, shorts);
    assert(near(values, FLOATS(0.2, 1), 2) && shorts[0] == 13107 && shorts[1] == 65535);
    glPixelMapuiv(GL_PIXEL_MAP_I_TO_I, 2, AT_END(GLuint, 9, 70000));
    glGetPixelMapuiv(GL_PIXEL_MAP_I_TO_I, integers);
    assert(integers[0] == 9 && integers[1] == 70000);

    /* The core name of an extension's function works too. */
    ACCEPTED(glActiveTexture(GL_TEXTURE1_ARB));
    assert(holds(GL_ACTIVE_TEXTURE_ARB, 1, FLOATS(GL_TEXTURE1_ARB)));
    glActiveTextureARB(GL_TEXTURE0_ARB);
}

static void replies(void)
{
    const GLubyte *vendor = glGetString(GL_VENDOR);
    GLuint names[2], hits[4] = {9, 9, 9, 9};
    GLboolean residences[2] = {9, 9};
    void *address;

    assert(glGetString(GL_EXTENSIONS) && glGetString(GL_VENDOR) == vendor);
    assert(!glGetString(GL_FOG) && glGetError() == GL_INVALID_ENUM);

    glGenTextures(2, names);
    glBindTexture(GL_TEXTURE_2D, names[1]);
    glTexImage2D(GL_TEXTURE_2D, 0, 4, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, window);
    assert(names[0] != names[1] && glAreTexturesResident(1, names + 1, residences) && residences[0] == 9);
    ACCEPTED(glDeleteTextures(2, at_end(names, sizeof names)));

    glSelectBuffer(4, hits);
    glGetPointerv(GL_SELECTION_BUFFER_POINTER, &address);
    glRenderMode(GL_SELECT);
    glPushName(42);
    glRectiv(AT_END(GLint, 0, 0), AT_END(GLint, 1, 1));
    assert(address == hits && glRenderMode(GL_RENDER) == 1 && hits[0] == 1 && hits[3] == 42);
}

/* Everything is read twice: by the command, and by the list that copies it. */
static void extents(void)
{
    GLubyte *image = at_end(window, 4 + 3), *misaligned = (GLubyte *)at_end(window, 17 * 4 + 1);

    glNewList(1, GL_COMPILE_AND_EXECUTE);
    ACCEPTED(glTexImage2D(GL_TEXTURE_2D, 0, 3, 1, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, image));
    ACCEPTED(glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE, image));
    ACCEPTED(glTexImage2D(GL_PROXY_TEXTURE_2D, 0, 3, 512, 512, 0, GL_RGB, GL_FLOAT, image));
    ACCEPTED(glBitmap(17, 2, 0, 0, 0, 0, image));
    ACCEPTED(glBitmap(0, 0, 0, 0, 0, 0, NULL));
    ACCEPTED(glMap1d(GL_MAP1_INDEX, 0, 1, 3, 2, AT_END(GLdouble, 1, 0, 0, 2)));
    ACCEPTED(glCallLists(2, GL_3_BYTES, AT_END(GLubyte, 9, 9, 9, 8, 8, 8)));
    ACCEPTED(glMultMatrixf((GLfloat *)misaligned));
    ACCEPTED(glLightfv(GL_LIGHT2, GL_AMBIENT, (GLfloat *)misaligned));
    glLoadIdentity();
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_SHORT, 6, AT_END(GLshort, 0, 0, 9, 1, 1));
    ACCEPTED(glDrawArrays(GL_LINES, 0, 2));
    ACCEPTED(glDrawElements(GL_LINES, 2, GL_UNSIGNED_BYTE, AT_END(GLubyte, 1, 0)));
    glEndList();
    ACCEPTED(glCallList(1));
}

static void bad_arguments(void)
{
    void *nothing = at_end("", 0);

    REFUSED(glVertex3fv(NULL), GL_INVALID_VALUE);
    REFUSED(glLoadMatrixd(NULL), GL_INVALID_VALUE);
    REFUSED(glLightfv(GL_LIGHT0, GL_AMBIENT, NULL), GL_INVALID_ENUM);
    REFUSED(glReadPixels(0, 0, 8, 8, GL_RGB, GL_FLOAT, NULL), GL_INVALID_OPERATION);
    REFUSED(glDrawElements(GL_POINTS, 3, GL_UNSIGNED_INT, NULL), GL_INVALID_OPERATION);
    ACCEPTED(glGetIntegerv(GL_VIEWPORT, NULL));
    ACCEPTED(glTexImage2D(GL_TEXTURE_2D, 0, 4, 4, 4, 0, GL_RGBA, GL_FLOAT, NULL));
    ACCEPTED(glDeleteTextures(0, NULL));

    REFUSED(glGetFloatv(0x12345, nothing), GL_INVALID_ENUM);
    REFUSED(glGenTextures(-1, nothing), GL_INVALID_VALUE);
    REFUSED(glDeleteTextures(-1, nothing), GL_INVALID_VALUE);
    REFUSED(glCallLists(INT_MAX, GL_DOUBLE, nothing), GL_INVALID_ENUM);
    REFUSED(glPixelMapuiv(GL_PIXEL_MAP_R_TO_R, INT_MAX, nothing), GL_INVALID_VALUE);
    REFUSED(glMap1d(GL_MAP1_VERTEX_3, 0, 1, 3, INT_MAX, nothing), GL_INVALID_VALUE);
    REFUSED(glDrawPixels(-1, 4, GL_RGB, GL_BYTE, nothing), GL_INVALID_VALUE);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 0, 4, 1 << 30, 1 << 30, 0, GL_RGBA, GL_FLOAT, nothing), GL_INVALID_VALUE);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 0, 4, 100, 100, 0, GL_RGBA, GL_FLOAT, nothing), GL_INVALID_VALUE);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 0, 4, 64, 64, 0, GL_FOG, GL_FLOAT, nothing), GL_INVALID_ENUM);

    glBegin(GL_TRIANGLE_STRIP);
    for (int i = 0; i < 64; i++) {
        const GLdouble wild[] = {NAN, INFINITY, -1e300, 0.5};
        glColor3d(wild[i % 4], 0, 1);
        glVertex3d(wild[i % 4], wild[i / 4 % 4], wild[i / 16]);
    }
    assert(glGetError() == 0);
    REFUSED(glEnd(), GL_INVALID_OPERATION);
    ACCEPTED(glFinish());
}

/* The program's rounding and traps are its own. */
static void float_mode(void)
{
    GLfloat matrices[2][16];

    for (int i = 0; i < 2; i++) {
        glLoadIdentity();
        glRotatef(10, 1, 2, 3);
        glGetFloatv(GL_MODELVIEW_MATRIX, matrices[i]);
        fesetround(i ? FE_TONEAREST : FE_UPWARD);
    }
    assert(memcmp(matrices[0], matrices[1], sizeof matrices[0]) == 0);

    feenableexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO);
    glScalef(0, 1e30, 1);
    glScaled(1, 1e300, 1);
    glRasterPos4f(0, 0, 0, 0);
    glRectf(0, 0, 1, 1);
    ACCEPTED(glFinish());
    fedisableexcept(FE_ALL_EXCEPT);
}

int main(void)
{
    without_a_context();
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    assert(OSMesaMakeCurrent(context, window, GL_UNSIGNED_BYTE, 8, 8));
    conversions();
    replies();
    extents();
    bad_arguments();
    float_mode();
    OSMesaDestroyContext(context);
    without_a_context();
    puts("done");
    return 0;
}
