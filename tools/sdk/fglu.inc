! GLU. A quadric is an INTEGER*8.
      INTEGER*4 GLU_SMOOTH, GLU_FLAT, GLU_NONE
      PARAMETER(GLU_SMOOTH=100000, GLU_FLAT=100001, GLU_NONE=100002)
      INTEGER*4 GLU_POINT, GLU_LINE, GLU_FILL, GLU_SILHOUETTE
      PARAMETER(GLU_POINT=100010, GLU_LINE=100011, GLU_FILL=100012)
      PARAMETER(GLU_SILHOUETTE=100013)
      INTEGER*4 GLU_OUTSIDE, GLU_INSIDE
      PARAMETER(GLU_OUTSIDE=100020, GLU_INSIDE=100021)
      INTEGER*8 fgluNewQuadric
      INTEGER*4 fgluProject, fgluUnProject, fgluScaleImage
      INTEGER*4 fgluBuild1DMipmaps, fgluBuild2DMipmaps
      INTEGER*4 fgluBuild3DMipmaps
      EXTERNAL fgluNewQuadric
      EXTERNAL fgluProject, fgluUnProject, fgluScaleImage
      EXTERNAL fgluBuild1DMipmaps, fgluBuild2DMipmaps
      EXTERNAL fgluBuild3DMipmaps
