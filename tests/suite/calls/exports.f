C     Passes each kind of argument, and takes each kind of result. A failure stops with its number.
      PROGRAM EXPORTS
      USE ISO_C_BINDING
      IMPLICIT NONE
      INCLUDE 'GL/fgl.h'
      INTERFACE
        TYPE(C_PTR) FUNCTION CREATE(FORMAT, SHARE)
     &      BIND(C, NAME='OSMesaCreateContext')
          IMPORT
          INTEGER(C_INT), VALUE :: FORMAT
          TYPE(C_PTR), VALUE :: SHARE
        END FUNCTION
        LOGICAL(C_BOOL) FUNCTION ATTACH(CONTEXT, BUFFER, TYPE, W, H)
     &      BIND(C, NAME='OSMesaMakeCurrent')
          IMPORT
          TYPE(C_PTR), VALUE :: CONTEXT, BUFFER
          INTEGER(C_INT), VALUE :: TYPE, W, H
        END FUNCTION
      END INTERFACE
      INTEGER*4, TARGET :: WINDOW(16)
      INTEGER*4 NUMBER(4), LIST
      INTEGER*8 QUAD
      LOGICAL*1 FLAGS(4)
      REAL*4 FLOATS(4)
      REAL*8 MATRIX(4, 4)
      CHARACTER*8 LETTERS

      IF (.NOT. ATTACH(CREATE(GL_RGBA, C_NULL_PTR), C_LOC(WINDOW),
     &    GL_UNSIGNED_BYTE, 4, 4)) STOP 1
      IF (fglGetString(GL_VENDOR) .NE. 'SGI') STOP 2

      CALL fglColor4ub(-1_1, 0_1, 0_1, -1_1)
      CALL fglGetFloatv(GL_CURRENT_COLOR, FLOATS)
      IF (ANY(FLOATS .NE. (/1., 0., 0., 1./))) STOP 3
      CALL fglTexCoord2s(3_2, -4_2)
      CALL fglGetFloatv(GL_CURRENT_TEXTURE_COORDS, FLOATS)
      IF (ANY(FLOATS .NE. (/3., -4., 0., 1./))) STOP 4
      CALL fglTranslated(1D0, 2D0, 3D0)
      CALL fglGetDoublev(GL_MODELVIEW_MATRIX, MATRIX)
      IF (ANY(MATRIX(:, 4) .NE. (/1, 2, 3, 1/))) STOP 5

      CALL fglColorMask(.TRUE., .FALSE., .FALSE., .TRUE.)
      CALL fglGetBooleanv(GL_COLOR_WRITEMASK, FLAGS)
      IF (.NOT. FLAGS(1) .OR. FLAGS(2) .OR. .NOT. FLAGS(4)) STOP 6
      IF (fglIsEnabled(GL_FOG) .OR. .NOT. fglIsEnabled(GL_DITHER))
     &    STOP 7
      LIST = fglGenLists(2)
      IF (.NOT. fglIsList(LIST + 1)) STOP 8

C     One routine takes reals, characters and a null pointer.
      FLOATS = 1
      LETTERS = 'ABCDEFGH'
      CALL fglTexImage2D(GL_TEXTURE_2D, 0, 4, 1, 1, 0, GL_RGBA,
     &    GL_FLOAT, FLOATS)
      CALL fglTexImage2D(GL_TEXTURE_2D, 0, 4, 8, 8, 0, GL_RGBA,
     &    GL_FLOAT, %VAL(0_8))
      CALL fglTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 1, 0, GL_RGBA,
     &    GL_UNSIGNED_BYTE, LETTERS)
      LETTERS = ' '
      CALL fglGetTexImage(GL_TEXTURE_2D, 0, GL_ABGR_EXT,
     &    GL_UNSIGNED_BYTE, LETTERS)
      IF (LETTERS .NE. 'DCBAHGFE') STOP 9

C     GLU draws with our GL.
      CALL fglLoadIdentity
      CALL fgluOrtho2D(0D0, 4D0, 0D0, 8D0)
      CALL fglGetDoublev(GL_MODELVIEW_MATRIX, MATRIX)
      IF (MATRIX(1, 1) .NE. 0.5 .OR. MATRIX(2, 2) .NE. 0.25) STOP 10
      IF (fgluBuild2DMipmaps(GL_TEXTURE_2D, 4, 4, 4, GL_RGBA,
     &    GL_UNSIGNED_BYTE, WINDOW) .NE. 0) STOP 11
      CALL fglGetTexLevelParameteriv(GL_TEXTURE_2D, 1,
     &    GL_TEXTURE_WIDTH, NUMBER)
      IF (NUMBER(1) .NE. 2) STOP 12
      QUAD = fgluNewQuadric()
      CALL fgluDisk(QUAD, 0D0, 100D0, 8, 1)
      CALL fgluDeleteQuadric(QUAD)
      CALL fglFinish
      IF (IAND(WINDOW(6), 255) .NE. 255) STOP 13

      IF (fglGetError() .NE. GL_NO_ERROR) STOP 14
      PRINT '(A)', 'done'
      END
