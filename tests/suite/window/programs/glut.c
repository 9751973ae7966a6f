/* A freeglut program with a menu, which fills its window with a minified check from gluBuild2DMipmaps. */
#include <GL/glut.h>

static void draw(void) {
    glBegin(GL_QUADS);
    for (int corner = 0; corner < 4; corner++) {
        int x = corner == 1 || corner == 2, y = corner >= 2;
        glTexCoord2i(8 * x, 8 * y);
        glVertex2i(2 * x - 1, 2 * y - 1);
    }
    glEnd();
    glutSwapBuffers();
}

static void choose(int entry) {}

int main(int argc, char **argv) {
    static GLubyte check[64][64][3];
    for (int y = 0; y < 64; y++)
        for (int x = 0; x < 64; x++) check[y][x][(x ^ y) & 1] = 255;
    glutInit(&argc, argv);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
    glutInitWindowSize(64, 64);
    glutCreateWindow("mipmaps");
    glutCreateMenu(choose);
    glutAddMenuEntry("Nothing", 0);
    glutAttachMenu(GLUT_RIGHT_BUTTON);
    glEnable(GL_TEXTURE_2D);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_DECAL);
    if (gluBuild2DMipmaps(GL_TEXTURE_2D, 3, 64, 64, GL_RGB, GL_UNSIGNED_BYTE, check)) return 1;
    glutDisplayFunc(draw);
    glutMainLoop();
}
