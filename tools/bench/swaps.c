/* Preloaded into a program, this counts its buffer swaps for SWAP_SECONDS, prints their rate, and ends it.
 * The first half second, in which textures and lists are made, does not count.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void count(void) {
    static double first, start;
    static long frames;
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    double now = t.tv_sec + t.tv_nsec * 1e-9;
    if (!first) first = start = now;
    if (now - first < 0.5) start = now;
    else if (++frames && now - start > atof(getenv("SWAP_SECONDS"))) {
        const char *(*string)(unsigned) = dlsym(RTLD_NEXT, "glGetString");
        printf("%.3f\t%s\n", frames / (now - start), string(0x1F01 /* GL_RENDERER */));
        exit(0);
    }
}

void glXSwapBuffers(void *display, unsigned long drawable) {
    ((void (*)(void *, unsigned long))dlsym(RTLD_NEXT, __func__))(display, drawable);
    count();
}

unsigned eglSwapBuffers(void *display, void *surface) {
    unsigned done = ((unsigned (*)(void *, void *))dlsym(RTLD_NEXT, __func__))(display, surface);
    count();
    return done;
}
