/* Things that programs do to their process. Frame N is cleared to a red of N. */
#include "check.h"
#include <GL/osmesa.h>
#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>

static GLuint pixels[64 * 64];

static OSMesaContext start(void) {
    OSMesaContext context = OSMesaCreateContext(OSMESA_BGRA, NULL);
    CHECK(OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 64, 64));
    return context;
}

static void frame(int number) {
    clear((number & 255) << 16);
    glFinish();
    CHECK((pixels[0] & WHITE) == (number & 255) << 16);
}

static void begin_drawing(void) {
    signal(SIGINT, SIG_DFL); /* A shell has its background jobs ignore it. */
    start();
    frame(1);
    /* Not through stdout's buffer: a handler that exits in the middle of a flush would write the line again. */
    CHECK(write(STDOUT_FILENO, "drawing\n", 8) == 8);
}

CASE(endless) {
    begin_drawing();
    puts("buffered");
    for (int number = 2;; number++) frame(number);
}

CASE(idle) {
    begin_drawing();
    for (;;) pause();
}

static void leave(int signal) { _exit(42); }

CASE(idle_with_a_handler) {
    signal(SIGTERM, leave);
    idle();
}

static void exit_3(int signal) { exit(3); }

static void raise_again(int number) {
    signal(number, SIG_DFL);
    raise(number);
}

static void (*replaced)(int);
static void pass_on(int number) { replaced(number); }

/* Handlers that come after the first context. The library looks for them at the end of each frame. */
static void idle_with_late(void (*handler)(int)) {
    start();
    replaced = signal(SIGTERM, handler);
    idle();
}

CASE(late_handler_that_exits) { idle_with_late(exit_3); }
CASE(late_handler_that_leaves) { idle_with_late(leave); }
CASE(late_handler_that_raises) { idle_with_late(raise_again); }

CASE(late_handler_that_chains) {
    signal(SIGTERM, leave);
    idle_with_late(pass_on);
}

CASE(late_handler_taken_back) {
    signal(SIGTERM, leave);
    start();
    replaced = signal(SIGTERM, exit_3);
    begin_drawing();
    signal(SIGTERM, replaced);
    raise(SIGTERM);
}

/* It also looks ten times a second. */
CASE(handler_after_the_last_frame) {
    struct sigaction action;
    start();
    frame(1);
    signal(SIGTERM, leave);
    while (!sigaction(SIGTERM, NULL, &action) && action.sa_handler == leave) usleep(1000);
    raise(SIGTERM);
}

CASE(raises) {
    begin_drawing();
    raise(SIGTERM);
    _exit(1);
}

CASE(raises_for_a_handler_that_exits) {
    signal(SIGTERM, exit_3);
    raises();
}

/* The signal finds it in malloc, or in the library with a lock held, much of the time. */
CASE(busy_with_a_handler) {
    start();
    signal(SIGTERM, leave);
    begin_drawing();
    for (;;) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
        glFinish();
        malloc_trim(0);
    }
}

/* As with gfortran -ffpe-trap, for every kind of exception. */
CASE(traps_arithmetic) {
    feenableexcept(FE_ALL_EXCEPT);
    OSMesaContext context = OSMesaCreateContext(OSMESA_BGRA, NULL);
    CHECK(OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 63, 61));
    glClear(GL_COLOR_BUFFER_BIT);
    /* A capture packs this colour when the next call comes. */
    glColor3f(0.3f, 0.3f, 0.3f);
    glEnable(GL_COLOR_MATERIAL), glPushMatrix(), glBindTexture(GL_TEXTURE_2D, 1), glDisable(GL_COLOR_MATERIAL);
    CHECK(glGetError() == GL_NO_ERROR);
    glFinish();
    CHECK(fegetexcept() == FE_ALL_EXCEPT);
}

/* The signal comes half way through a call, as that reaches an image's unreadable rows. */
CASE(exit_from_a_handler) {
    begin_drawing();
    char *image = mmap(NULL, 1 << 18, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(mprotect(image + (1 << 17), 1 << 17, PROT_NONE) == 0);
    signal(SIGSEGV, exit_3);
    glRectf(-1, -1, 1, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 256, 256, 0, GL_RGBA, GL_UNSIGNED_BYTE, image);
}

/* The timer's signal goes to any running thread that has not blocked it. This one takes it only between calls, since
   one that came inside malloc could stop the saving. */
CASE(exit_from_a_timer) {
    sigset_t timer = {0};
    sigaddset(&timer, SIGVTALRM);
    begin_drawing();
    signal(SIGVTALRM, exit_3);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 20000}, NULL);
    for (;;) {
        pthread_sigmask(SIG_BLOCK, &timer, NULL);
        for (int count = 0; count < 1000; count++) glRectf(-1, -1, 1, 1);
        pthread_sigmask(SIG_UNBLOCK, &timer, NULL);
    }
}

static void *exit_now(void *unused) { exit(3); }

CASE(exit_from_a_thread) {
    pthread_t thread;
    begin_drawing();
    frame(2);
    pthread_create(&thread, NULL, exit_now, NULL);
    for (;;) glRectf(2, 2, 3, 3);
}

CASE(forks) {
    begin_drawing();
    for (int draws = 0, status; draws < 2; draws++) {
        if (fork() == 0) {
            if (draws) frame(200);
            exit(0);
        }
        CHECK(wait(&status) > 0 && status == 0);
    }
    frame(2);
}

CASE(crashes) {
    begin_drawing();
    frame(2);
    raise(SIGKILL);
}

CASE(no_context) {
    clear(RED);
    glViewport(0, 0, 1, 1);
    CHECK(!glGetString(GL_VENDOR) && !glGenLists(1));
    OSMesaPixelStore(OSMESA_Y_UP, 0);
}

static void last_frame(void) { frame(9); }

CASE(calls_from_exit_handlers) {
    atexit(last_frame);
    begin_drawing();
}

CASE(out_of_memory) {
    long pages;
    begin_drawing();
    CHECK(fscanf(fopen("/proc/self/statm", "r"), "%ld", &pages) == 1);
    struct rlimit limit = {pages * getpagesize() + (200 << 20), RLIM_INFINITY};
    CHECK(!setrlimit(RLIMIT_AS, &limit));
    GLenum error = GL_NO_ERROR;
    for (GLuint texture = 1; texture < 64 && !error; texture++) {
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16, 4096, 4096, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        error = glGetError();
    }
    CHECK(error == GL_OUT_OF_MEMORY);
    frame(2);
}

static void short_life(void) {
    OSMesaContext context = start();
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    frame(1);
    OSMesaDestroyContext(context);
}

CASE(contexts_leave_nothing_behind) { check_flat(short_life, 1000); }
