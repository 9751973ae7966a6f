/* C as it was written in 1988, which must build with no flags but pkg-config's. */
#include <gl.h>
#include <device.h>
#include <math.h>
#include <X11/Xlib.h>

float y1;
Int32 width;
Cursor of_xlib;

/* One of the library's names. */
void ringbell() { printf("my own bell\n"); }

main()
{
    Int16 height[2];
    prefsize(40, 30);
    winopen("old");
    ringbell();
    y1 = fsqrt(atof("16")) + rand() / 32768 + (drand48() >= 1);
    translate(1, 2, y1);
    getsize(&width, height);
    printf("%d %d %g\n", width, height[0], y1);
    exit();
}
