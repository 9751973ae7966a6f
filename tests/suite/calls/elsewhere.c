/* Calls that the recording machine refuses, and others that build on them. Each case draws one white pixel. */

#include <GL/osmesa.h>
#include <string.h>

static GLubyte white[16 * 16 * 4], black[16 * 16 * 4];

/* Shows the far corner of a level of 16x16, once a part of it has been loaded. */
static void show_corner(int x)
{
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 8, 8, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, white);
    glTexCoord2f(0.9f, 0.9f);
    glRecti(x, 0, x + 1, 1);
}

static void define(GLenum format, int side)
{
    glTexImage2D(GL_TEXTURE_2D, 0, format, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, black);
}

int main(void)
{
    static GLubyte window[5][4];
    static GLfloat curve[10][3] = {[9] = {4.5f, 0.5f, 0}};

    memset(white, 255, sizeof white);
    OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), window, GL_UNSIGNED_BYTE, 5, 1);
    glOrtho(0, 5, 0, 1, -1, 1);
    glClear(GL_COLOR_BUFFER_BIT);

    /* Black is looked up as white. */
    glColorTable(GL_COLOR_TABLE, GL_RGB, 2, GL_RGBA, GL_UNSIGNED_BYTE, black);
    glColorTable(GL_COLOR_TABLE, GL_RGB, 256, GL_RGBA, GL_UNSIGNED_BYTE, black);
    glColorSubTable(GL_COLOR_TABLE, 0, 128, GL_RGBA, GL_UNSIGNED_BYTE, white);
    glEnable(GL_COLOR_TABLE);
    glRasterPos2i(3, 0);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, black);
    glDisable(GL_COLOR_TABLE);

    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 10, curve[0]);
    glEnable(GL_MAP1_VERTEX_3);
    glBegin(GL_POINTS);
    glEvalCoord1f(1);
    glEnd();

    glEnable(GL_TEXTURE_2D);
    define(GL_RGB8, 4);
    define(GL_INTENSITY8, 16);
    show_corner(0);

    define(GL_RGB8, 4);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_INTENSITY8, 0, 0, 16, 16, 0);
    show_corner(1);

    /* With one texture unit, the second definition replaces the first. */
    define(GL_RGB8, 16);
    glActiveTextureARB(GL_TEXTURE1_ARB);
    glBindTexture(GL_TEXTURE_2D, 1);
    define(GL_RGB8, 4);
    glActiveTextureARB(GL_TEXTURE0_ARB);
    show_corner(2);

    glFinish();
    return 0;
}
