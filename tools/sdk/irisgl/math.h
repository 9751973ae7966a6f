/* The system's math.h, with IRIX's names for the functions of floats. */
#pragma GCC system_header

/* Old programs have variables with the names of the Bessel functions. */
#define y0 irisgl_hidden_y0
#define y1 irisgl_hidden_y1
#include_next <math.h>
#undef y0
#undef y1

/* IRIX's declared these too. */
#ifndef __cplusplus
extern double atof(const char *), drand48(void);
#endif

#define fsin sinf
#define fcos cosf
#define ftan tanf
#define fasin asinf
#define facos acosf
#define fatan atanf
#define fatan2 atan2f
#define fsqrt sqrtf
#define fexp expf
#define flog logf
#define flog10 log10f
#define fhypot hypotf
#define ffloor floorf
#define fceil ceilf
#define ftrunc truncf
