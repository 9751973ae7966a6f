/* Images that every machine refuses, given with no memory behind them. A list or a capture must not copy them. */

#include <GL/osmesa.h>
#include <assert.h>
#include <stdio.h>
#include <sys/mman.h>

#define FAILS(call, code) (call, assert(glGetError() == code))

/* Directly, and then from a list, where the error waits for glCallList. */
#define REFUSED(call, code)                \
    do {                                   \
        FAILS(call, code);                 \
        glNewList(1, GL_COMPILE);          \
        call;                              \
        glEndList();                       \
        assert(!glGetError());             \
        FAILS(glCallList(1), code);        \
    } while (0)

#define PIXELS GL_RGBA, GL_UNSIGNED_BYTE, nothing

static void *nothing;

static void textures(void)
{
    REFUSED(glTexImage2D(GL_TEXTURE_3D, 0, 4, 64, 64, 0, PIXELS), GL_INVALID_ENUM);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, -1, 4, 64, 64, 0, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 32, 4, 64, 64, 0, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 0, 5, 64, 64, 0, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 0, 4, 68, 68, 2, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 0, 4, 100, 100, 0, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 0, 4, 65536, 1, 0, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 0, 4, 16384, 16384, 0, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 0, 4, 64, 64, 0, GL_STENCIL_INDEX, GL_BYTE, nothing), GL_INVALID_ENUM);
    REFUSED(glTexImage2D(GL_TEXTURE_2D, 0, 4, 64, 64, 0, GL_DEPTH_COMPONENT, GL_BYTE, nothing), GL_INVALID_OPERATION);
    REFUSED(glTexImage1D(GL_TEXTURE_1D, 12, 4, 64, 0, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexImage3D(GL_TEXTURE_3D, 0, 4, 4, 4, 3, 0, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexImage3D(GL_TEXTURE_3D, 0, 4, 1024, 1024, 1024, 0, PIXELS), GL_INVALID_VALUE);

    glTexImage2D(GL_TEXTURE_2D, 0, 4, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    REFUSED(glTexSubImage2D(GL_FOG, 0, 0, 0, 4, 4, PIXELS), GL_INVALID_ENUM);
    REFUSED(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 30000, 30000, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexSubImage2D(GL_TEXTURE_2D, 0, -2, 0, 2, 2, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 1 << 20, 2, 2, PIXELS), GL_INVALID_VALUE);
    REFUSED(glTexImage3DEXT(GL_TEXTURE_3D, 0, 4, 4, 4, 4, 0, PIXELS), GL_INVALID_ENUM);
}

/* A list must keep these, since it may run with another texture or table. A capture knows better. */
static void parts(void)
{
    glTexImage2D(GL_TEXTURE_2D, 0, 4, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexImage2D(GL_TEXTURE_2D, 0, 4, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    FAILS(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 5, 4, PIXELS), GL_INVALID_VALUE);
    FAILS(glTexSubImage2D(GL_TEXTURE_2D, 0, 3, 0, 2, 2, PIXELS), GL_INVALID_VALUE);
    FAILS(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, -1, 2, 2, PIXELS), GL_INVALID_VALUE);
    FAILS(glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 2, 2, PIXELS), GL_INVALID_OPERATION);
    FAILS(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_DEPTH_COMPONENT, GL_BYTE, nothing), GL_INVALID_OPERATION);
    FAILS(glColorSubTable(GL_COLOR_TABLE, 0, 4, PIXELS), GL_INVALID_VALUE);
}

static void functions(void)
{
    REFUSED(glPixelMapfv(GL_FOG, 4, nothing), GL_INVALID_ENUM);
    REFUSED(glPixelMapusv(GL_PIXEL_MAP_I_TO_A, 3, nothing), GL_INVALID_VALUE);
    REFUSED(glDetailTexFuncSGIS(GL_TEXTURE_1D, 2, nothing), GL_INVALID_ENUM);
    REFUSED(glSharpenTexFuncSGIS(GL_FOG, 2, nothing), GL_INVALID_ENUM);
    REFUSED(glTexFilterFuncSGIS(GL_TEXTURE_2D, GL_LINEAR, 5, nothing), GL_INVALID_ENUM);
    REFUSED(glTexFilterFuncSGIS(GL_TEXTURE_2D, GL_FILTER4_SGIS, 4, nothing), GL_INVALID_VALUE);
}

static void imaging(void)
{
    REFUSED(glColorTable(GL_TEXTURE_2D, GL_RGBA, 256, PIXELS), GL_INVALID_ENUM);
    REFUSED(glColorTable(GL_COLOR_TABLE, GL_RGBA, 255, PIXELS), GL_INVALID_VALUE);
    REFUSED(glColorTable(GL_COLOR_TABLE, GL_RGBA, 1 << 17, PIXELS), GL_TABLE_TOO_LARGE);
    REFUSED(glColorSubTable(GL_COLOR_TABLE, -1, 4, PIXELS), GL_INVALID_VALUE);
    REFUSED(glConvolutionFilter1D(GL_CONVOLUTION_2D, GL_RGBA, 3, PIXELS), GL_INVALID_ENUM);
    REFUSED(glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_RGBA, 1000, 1000, PIXELS), GL_INVALID_VALUE);
    REFUSED(glSeparableFilter2D(GL_SEPARABLE_2D, GL_RGBA, 3, 1000, PIXELS, nothing), GL_INVALID_VALUE);
}

/* A size that is wrong when the list is compiled may be right under the filter that it runs with. */
static void convolved_later(void)
{
    static GLubyte image[66][66][4];
    GLint width;

    glNewList(1, GL_COMPILE);
    glTexImage2D(GL_TEXTURE_2D, 0, 4, 66, 66, 0, GL_RGBA, GL_UNSIGNED_BYTE, image);
    glEndList();
    glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_RGBA, 3, 3, GL_RGBA, GL_UNSIGNED_BYTE, image);
    glEnable(GL_CONVOLUTION_2D);
    glCallList(1);
    glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
    assert(!glGetError() && width == 64);
}

int main(void)
{
    static GLubyte window[4];

    nothing = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), window, GL_UNSIGNED_BYTE, 1, 1));
    textures();
    imaging();
    parts();
    functions();
    REFUSED(glDrawElements(GL_FOG, 3, GL_UNSIGNED_BYTE, nothing), GL_INVALID_ENUM);
    REFUSED(glDrawRangeElements(GL_POINTS, 1, 0, 3, GL_UNSIGNED_BYTE, nothing), GL_INVALID_VALUE);
    glBegin(GL_POINTS);
    glDrawPixels(4, 4, PIXELS);
    glEnd();
    assert(glGetError() == GL_INVALID_OPERATION);
    convolved_later();
    assert(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL), window, GL_UNSIGNED_BYTE, 1, 1));
    FAILS(glDrawPixels(4, 4, PIXELS), GL_INVALID_OPERATION);
    puts("done");
    return 0;
}
