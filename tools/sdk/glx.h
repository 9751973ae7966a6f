/* The system's GLX header, as IRIX had it: with the functions of SGI's extensions declared. */

#ifndef TRAMLINE_GLX_H
#define TRAMLINE_GLX_H

#pragma GCC system_header

#include <GL/gl.h>

#ifndef GLX_GLXEXT_PROTOTYPES
#define GLX_GLXEXT_PROTOTYPES
#endif

/* glxext.h names these two types of OpenGL 1.5. */
#ifndef GL_VERSION_1_5
typedef long GLintptr;
typedef long GLsizeiptr;
#endif

#include_next <GL/glx.h>

#endif
