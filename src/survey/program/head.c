/* Tramline's survey of a graphics board: what it says of itself, what it draws, and how fast.
 *
 *     cc survey.c -o survey -lGL -lX11 -lm
 *     ./survey > results.txt
 *
 * Run it at the machine's own screen, and leave its small windows uncovered. It ends within five minutes. It writes no
 * file, and records no name of a host or a user. `./survey --help` lists its options, and `tramline verify results.txt`
 * reads what it prints.
 *
 * Written by `tramline survey`, release @RELEASE@. Licence: MIT or Apache-2.0.
 */

#ifndef __sgi
#define _XOPEN_SOURCE 600
#define GL_GLEXT_PROTOTYPES
#define GLX_GLXEXT_PROTOTYPES
#endif

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <sys/types.h>
#include <poll.h>
#include <sys/time.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include <X11/Xlib.h>
#include <X11/Xutil.h>

#include <GL/gl.h>
#include <GL/glx.h>

#define FORMAT @FORMAT@
#define RELEASE "@RELEASE@"

/* The most that one case may take, and all of them together. */
#ifndef CASE_SECONDS
#define CASE_SECONDS 20
#endif
#ifndef SURVEY_SECONDS
#define SURVEY_SECONDS 290
#endif

/* A case's flags. */
#define IS_RATE 1
#define IS_RISKY 2
#define ON_PIXMAP 4

typedef struct {
    const char *name;
    /* A hash of its calls, so that results are never held against other calls than their own. */
    const char *fingerprint;
    /* Null if the headers lack one of its functions. */
    void (*run)(void);
    /* Versions and extensions, between spaces. Of several between slashes, one will do. */
    const char *needs;
    int flags;
    int width, height;
    /* The bits and samples that it would like. */
    int red, depth, accum, samples;
} Case;

/* An image, packed as `unpack` describes. */
typedef struct {
    const unsigned char *packed;
    long length;
    /* The bytes in one of its numbers. They are stored with the least significant first. */
    int number_bytes;
    unsigned char *bytes;
} Image;

/* Each case runs in a process of its own, which writes its records here for the first process to print. */
static FILE *records;

static double seconds_now(void)
{
    struct timeval now;
    gettimeofday(&now, NULL);
    return now.tv_sec + now.tv_usec / 1e6;
}

/* Writes one field. Only characters that mailers and forums leave alone are written as they are. */
static void put_text(const char *text)
{
    const unsigned char *at = (const unsigned char *)(text ? text : "");
    putc(',', records);
    for (; *at; at++) {
        int is_letter = (*at >= 'A' && *at <= 'Z') || (*at >= 'a' && *at <= 'z');
        if (is_letter || (*at >= '0' && *at <= '9') || strchr("/._-", *at))
            putc(*at, records);
        else if (*at == ' ')
            putc('+', records);
        else
            fprintf(records, "%%%02X", *at);
    }
}

static void end_record(void)
{
    putc('\n', records);
    fflush(records);
}

/* Ends the case's process, without the exit handlers that it has inherited. */
static void end_case(const char *how, const char *detail)
{
    fprintf(records, "end,%s", how);
    if (detail)
        put_text(detail);
    end_record();
    _exit(0);
}

static void *allocate(long bytes)
{
    void *memory = calloc(1, (size_t)bytes + 1);
    if (!memory)
        end_case("skipped", "the host is out of memory");
    return memory;
}

/* A byte n below 128 is followed by n + 1 bytes as they are. Any other is followed by a length and a distance, of three
 * bytes each with the most significant first, and repeats what came that far back. */
static const void *unpack(Image *image)
{
    const unsigned char *from = image->packed;
    unsigned char *to, *end, swapped;
    unsigned short probe = 1;
    long count, distance;
    int low, high;

    if (image->bytes)
        return image->bytes;
    to = image->bytes = (unsigned char *)allocate(image->length);
    for (end = to + image->length; to < end;) {
        if (*from < 128) {
            for (count = *from++ + 1; count > 0; count--)
                *to++ = *from++;
        } else {
            count = (long)from[1] << 16 | from[2] << 8 | from[3];
            distance = (long)from[4] << 16 | from[5] << 8 | from[6];
            for (from += 7; count > 0; count--, to++)
                *to = to[-distance];
        }
    }
    if (*(unsigned char *)&probe == 0)
        for (to = image->bytes; to < end; to += image->number_bytes)
            for (low = 0, high = image->number_bytes - 1; low < high; low++, high--) {
                swapped = to[low];
                to[low] = to[high];
                to[high] = swapped;
            }
    return image->bytes;
}
