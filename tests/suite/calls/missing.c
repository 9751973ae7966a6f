/* Calls functions that an O2 lacks. */

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <GL/glext.h>
#include <assert.h>

int main(void)
{
    static GLubyte window[4];
    static const GLfloat points[] = {0, 0};

    assert(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), window, GL_UNSIGNED_BYTE, 1, 1));
    assert(glCreateShader(GL_VERTEX_SHADER) == 0 && glGetError() == GL_INVALID_OPERATION);
    assert(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY) == NULL && glGetError() == GL_INVALID_OPERATION);
    glDetailTexFuncSGIS(GL_TEXTURE_2D, 1, points);
    assert(glGetError() == GL_INVALID_OPERATION);
    glActiveTexture(GL_TEXTURE0);
    assert(glGetError() == GL_INVALID_OPERATION);
    return 0;
}
