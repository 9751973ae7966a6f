//! OpenGL's symbolic constants.
