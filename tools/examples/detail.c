/* A magnified texture, with SGIS_detail_texture where the machine has it, in the names that an IRIX program used.
 * It writes detail.ppm.
 *
 *     cc detail.c $(pkg-config --cflags --libs tramline) -o detail
 *     TRAMLINE_MACHINE=re2 ./detail
 */

#include <GL/osmesa.h>
#include <stdio.h>
#include <string.h>

enum { BASE = 16, DETAIL = 256, SIDE = 256 };

static GLubyte base[BASE][BASE], detail[DETAIL][DETAIL];
static GLubyte window[SIDE][SIDE][3];

static void load_base(void)
{
    GLuint name;

    for (int t = 0; t < BASE; t++)
        for (int s = 0; s < BASE; s++)
            base[t][s] = (s / 4 + t / 4) % 2 ? 160 : 96;
    glGenTexturesEXT(1, &name);
    glBindTextureEXT(GL_TEXTURE_2D, name);
    glEnable(GL_TEXTURE_2D);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE8_EXT, BASE, BASE, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, base);
}

/* A weave about mid-grey, which fades in over four levels of magnification. */
static void load_detail(void)
{
    static const GLfloat weights[] = {0, 0, -4, 1};

    for (int t = 0; t < DETAIL; t++)
        for (int s = 0; s < DETAIL; s++)
            detail[t][s] = ((s / 8 + t / 8) % 2 ? s : t) % 4 < 2 ? 144 : 112;
    glTexImage2D(GL_DETAIL_TEXTURE_2D_SGIS, 0, GL_LUMINANCE8_EXT, DETAIL, DETAIL, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE,
                 detail);
    glTexParameteri(GL_TEXTURE_2D, GL_DETAIL_TEXTURE_LEVEL_SGIS, -4);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR_DETAIL_SGIS);
    glDetailTexFuncSGIS(GL_TEXTURE_2D, 2, weights);
}

int main(void)
{
    static const GLshort corners[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};

    OSMesaContext context = OSMesaCreateContext(OSMESA_RGB, NULL);
    if (!context || !OSMesaMakeCurrent(context, window, GL_UNSIGNED_BYTE, SIDE, SIDE))
        return 1;
    OSMesaPixelStore(OSMESA_Y_UP, 0);

    load_base();
    int has_detail = strstr((const char *)glGetString(GL_EXTENSIONS), "GL_SGIS_detail_texture") != NULL;
    if (has_detail)
        load_detail();
    puts(has_detail ? "with detail" : "without detail");

    glDisable(GL_DITHER);
    glOrtho(0, 1, 0, 1, -1, 1);
    glVertexPointerEXT(2, GL_SHORT, 0, 4, corners);
    glTexCoordPointerEXT(2, GL_SHORT, 0, 4, corners);
    glEnable(GL_VERTEX_ARRAY_EXT);
    glEnable(GL_TEXTURE_COORD_ARRAY_EXT);
    glDrawArraysEXT(GL_QUADS, 0, 4);
    glFinish();
    if (glGetError() != GL_NO_ERROR)
        return 1;
    OSMesaDestroyContext(context);

    FILE *file = fopen("detail.ppm", "wb");
    if (!file)
        return 1;
    fprintf(file, "P6\n%d %d\n255\n", SIDE, SIDE);
    fwrite(window, sizeof window, 1, file);
    return fclose(file) != 0;
}
