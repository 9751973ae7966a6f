/* Draws small triangles scattered over 1280x1024, all of a frame in one glBegin, through the OSMesa API.
 *
 *   crowd TRIANGLES FRAMES
 */
#include <GL/osmesa.h>
#include <stdio.h>
#include <stdlib.h>

enum { W = 1280, H = 1024 };

int main(int argc, char **argv) {
    if (argc < 3) return fputs("usage: crowd TRIANGLES FRAMES\n", stderr), 2;
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 0, 0, NULL);
    if (!OSMesaMakeCurrent(context, calloc(W * H, 4), GL_UNSIGNED_BYTE, W, H)) return fputs("no context\n", stderr), 1;
    glOrtho(0, W, 0, H, -1, 1);
    glEnable(GL_DEPTH_TEST);
    unsigned seed = 1;
    for (int frames = atoi(argv[2]); frames > 0; frames--) {
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glBegin(GL_TRIANGLES);
        for (int triangles = atoi(argv[1]); triangles > 0; triangles--) {
            seed = seed * 1664525 + 1013904223;
            float x = (seed >> 8) % W, y = (seed >> 20) % H, z = (seed >> 12 & 255) / 256.0f;
            glColor3ub(seed >> 8, seed >> 16, seed >> 24);
            glVertex3f(x, y, z), glVertex3f(x + 6, y, z), glVertex3f(x, y + 6, z);
        }
        glEnd();
        glFinish();
    }
    OSMesaDestroyContext(context);
    return 0;
}
