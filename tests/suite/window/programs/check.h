/* A test program is a list of cases. It runs the one that its argument names, and fails at the first bad check. */
#define _GNU_SOURCE
#include <GL/gl.h>
#include <dirent.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), _exit(1)))

#define CASE(name)                                                                \
    static void name(void);                                                       \
    __attribute__((constructor)) static void offer_##name(int argc, char **argv) { \
        if (argc > 1 && !strcmp(argv[1], #name)) chosen = name;                   \
    }                                                                             \
    static void name(void)

static void (*chosen)(void);

int main(void) {
    CHECK(chosen);
    chosen();
    return 0;
}

enum { BLACK = 0, RED = 0xff0000, GREEN = 0x00ff00, BLUE = 0x0000ff, WHITE = 0xffffff };

static inline void clear(int color) {
    glDisable(GL_DITHER);
    glClearColor((color >> 16) / 255.f, (color >> 8 & 255) / 255.f, (color & 255) / 255.f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
}

static inline int gl_pixel(int x, int y) {
    GLubyte rgba[4] = {1, 2, 3};
    glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    return rgba[0] << 16 | rgba[1] << 8 | rgba[2];
}

static inline int entries(const char *path) {
    int count = 0;
    DIR *folder = opendir(path);
    while (readdir(folder)) count++;
    closedir(folder);
    return count;
}

static inline size_t heap(void) { return mallinfo2().uordblks + mallinfo2().hblkhd; }

/* After a warm-up, more rounds may not leave more threads or files, nor 256 bytes each. */
static inline void check_flat(void (*round)(void), int rounds) {
    for (int i = 0; i < rounds / 4; i++) round();
    size_t bytes = heap(), threads = entries("/proc/self/task"), files = entries("/proc/self/fd");
    for (int i = 0; i < rounds; i++) round();
    CHECK(heap() < bytes + 256 * rounds);
    CHECK(entries("/proc/self/task") == threads && entries("/proc/self/fd") == files);
}
