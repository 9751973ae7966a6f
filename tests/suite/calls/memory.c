/* Compiles lists with little address space to spare. */

#include <GL/osmesa.h>
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum { SIDE = 4096, SPARE = 16 << 20 };

static void limit_memory(void)
{
    unsigned long pages;
    FILE *sizes = fopen("/proc/self/statm", "r");
    assert(sizes && fscanf(sizes, "%lu", &pages) == 1);
    rlim_t bytes = pages * sysconf(_SC_PAGESIZE) + SPARE;
    assert(setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}) == 0);
}

int main(void)
{
    static GLubyte window[4];
    void *image = calloc(SIDE * SIDE, 16);
    GLfloat width;

    assert(image && OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), window, GL_UNSIGNED_BYTE, 1, 1));
    glNewList(1, GL_COMPILE);
    glLineWidth(3);
    glDrawPixels(1, 1, GL_RED, GL_BYTE, image);
    glFinish();
    limit_memory();
    glDrawPixels(SIDE, SIDE, GL_RGBA, GL_FLOAT, image);
    assert(glGetError() == GL_OUT_OF_MEMORY);
    glEndList();

    glNewList(1, GL_COMPILE);
    glColor3f(1, 1, 1);
    glNormal3f(0, 0, 1);
    glTexCoord1f(0);
    for (int i = 0; i < 2 << 20; i++)
        glVertex2f(0, 0);
    glEndList();
    assert(glGetError() == GL_OUT_OF_MEMORY);

    glCallList(1);
    glGetFloatv(GL_LINE_WIDTH, &width);
    assert(width == 3 && glGetError() == GL_NO_ERROR);
    puts("done");
    return 0;
}
