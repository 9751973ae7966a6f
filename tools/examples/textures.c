/* Draws a 2D texture beside a slanted slice of a 3D one, and writes textures.ppm. textures.f90 is its twin.
 *
 *     cc textures.c $(pkg-config --cflags --libs tramline) -o textures
 *     TRAMLINE_MACHINE=ir ./textures
 */

#include <GL/osmesa.h>
#include <stdio.h>

enum { SIDE = 32, WIDTH = 256, HEIGHT = 128 };

static GLfloat picture[SIDE][SIDE][3];
static GLshort volume[SIDE][SIDE][SIDE];
static GLubyte window[HEIGHT][WIDTH][4];
static GLubyte pixels[HEIGHT][WIDTH][3];

static void paint(void)
{
    for (int t = 0; t < SIDE; t++)
        for (int s = 0; s < SIDE; s++) {
            picture[t][s][0] = s / 32.0f;
            picture[t][s][1] = t / 32.0f;
            picture[t][s][2] = (s / 8 + t / 8) % 2;
            for (int r = 0; r < SIDE; r++)
                volume[r][t][s] = (s ^ t ^ r) * 1024;
        }
}

/* RealityEngine wants texturing on, and an environment, before it takes an image. */
static void choose(GLenum target)
{
    glEnable(target);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

/* Covers half the window. */
static void draw(GLfloat left)
{
    static const GLfloat corners[4][3] = {{0, 0, 0}, {1, 0, 0.5f}, {1, 1, 1}, {0, 1, 0.5f}};

    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        glTexCoord3fv(corners[i]);
        glVertex2f(left + corners[i][0], 2 * corners[i][1] - 1);
    }
    glEnd();
}

int main(void)
{
    OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
    if (!context || !OSMesaMakeCurrent(context, window, GL_UNSIGNED_BYTE, WIDTH, HEIGHT))
        return 1;
    printf("%s\n", glGetString(GL_RENDERER));

    paint();
    glDisable(GL_DITHER);
    choose(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, SIDE, SIDE, 0, GL_RGB, GL_FLOAT, picture);
    draw(-1);
    choose(GL_TEXTURE_3D);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_LUMINANCE12, SIDE, SIDE, SIDE, 0, GL_LUMINANCE, GL_SHORT, volume);
    draw(0);
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    if (glGetError() != GL_NO_ERROR)
        return 1;
    OSMesaDestroyContext(context);

    FILE *file = fopen("textures.ppm", "wb");
    if (!file)
        return 1;
    fprintf(file, "P6\n%d %d\n255\n", WIDTH, HEIGHT);
    for (int y = HEIGHT - 1; y >= 0; y--)
        fwrite(pixels[y], sizeof pixels[y], 1, file);
    return fclose(file) != 0;
}
