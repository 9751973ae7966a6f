/* Sends random images in and out under random formats, types and storage modes. Every image ends at a page that
   cannot be touched. Addresses are worked out here from OpenGL 1.2.1, 3.6.4, so any OpenGL must pass. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/osmesa.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { TRIALS = 6000, ROOM = 1 << 18, UNTOUCHED = 0xA5 };

static uint32_t seed = 1992;

static uint32_t below(uint64_t limit) {
    seed ^= seed << 13, seed ^= seed >> 17, seed ^= seed << 5;
    return (uint32_t)(seed * limit >> 32);
}

#define ANY(table) (table)[below(sizeof(table) / sizeof *(table))]

static const struct format {
    GLenum token;
    int elements;
} formats[] = {{GL_RED, 1},  {GL_GREEN, 1}, {GL_BLUE, 1},     {GL_ALPHA, 1},     {GL_RGB, 3},            {GL_BGR, 3},
               {GL_RGBA, 4}, {GL_BGRA, 4},  {GL_ABGR_EXT, 4}, {GL_LUMINANCE, 1}, {GL_LUMINANCE_ALPHA, 2}};

/* A unit is an element, or a whole pixel of `fields` elements. */
static const struct type {
    GLenum token;
    int bits, is_signed, fields;
} types[] = {
    {GL_BITMAP, 1, 0, 0},
    {GL_UNSIGNED_BYTE, 8, 0, 0},
    {GL_UNSIGNED_SHORT, 16, 0, 0},
    {GL_UNSIGNED_INT, 32, 0, 0},
    {GL_BYTE, 8, 1, 0},
    {GL_SHORT, 16, 1, 0},
    {GL_INT, 32, 1, 0},
    {GL_FLOAT, 32, 0, 0},
    {GL_UNSIGNED_BYTE_3_3_2, 8, 0, 3},
    {GL_UNSIGNED_BYTE_2_3_3_REV, 8, 0, 3},
    {GL_UNSIGNED_SHORT_5_6_5, 16, 0, 3},
    {GL_UNSIGNED_SHORT_5_6_5_REV, 16, 0, 3},
    {GL_UNSIGNED_SHORT_4_4_4_4, 16, 0, 4},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV, 16, 0, 4},
    {GL_UNSIGNED_SHORT_5_5_5_1, 16, 0, 4},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, 16, 0, 4},
    {GL_UNSIGNED_INT_8_8_8_8, 32, 0, 4},
    {GL_UNSIGNED_INT_8_8_8_8_REV, 32, 0, 4},
    {GL_UNSIGNED_INT_10_10_10_2, 32, 0, 4},
    {GL_UNSIGNED_INT_2_10_10_10_REV, 32, 0, 4},
};

static struct format format;
static struct type type;
static int dimensions, size[3], units;

struct image {
    int swap, lsb_first, row_length, skip_rows, skip_pixels, alignment, skip_images, image_height;
    uint8_t *start, *end;
};

/* The first bit of a unit, counting the units in the order of the image. */
static size_t bit_of(const struct image *image, int nth) {
    int x = nth / units % size[0], y = nth / units / size[0] % size[1], z = nth / units / size[0] / size[1];
    size_t pixel = (size_t)units * type.bits, padding = 8 * (size_t)image->alignment;
    size_t row = ((image->row_length ? image->row_length : size[0]) * pixel + padding - 1) / padding * padding;
    size_t slice = dimensions < 3 ? 0 : row * (image->image_height ? image->image_height : size[1]);
    return (image->skip_images + z) * slice + (image->skip_rows + y) * row + (image->skip_pixels + x) * pixel +
           (size_t)(nth % units) * type.bits;
}

/* Stores `value` in a unit, and gives what was there. */
static uint32_t exchange(const struct image *image, int nth, uint32_t value) {
    static const uint16_t one = 1;
    size_t bit = bit_of(image, nth);
    uint8_t *bytes = image->start + bit / 8;
    uint32_t old = 0;
    if (type.bits == 1) {
        int shift = image->lsb_first ? bit % 8 : 7 - bit % 8;
        old = *bytes >> shift & 1;
        *bytes ^= (old ^ value) << shift;
    }
    for (int byte = 0, count = type.bits / 8; byte < count; byte++) {
        int shift = 8 * (*(const uint8_t *)&one != image->swap ? byte : count - 1 - byte);
        old |= (uint32_t)bytes[byte] << shift;
        bytes[byte] = (uint8_t)(value >> shift);
    }
    return old;
}

/* Sets random storage modes, which begin at the tokens `first` and `first_3d`, and places an image before `end`. */
static struct image place(uint8_t *end, GLenum first, GLenum first_3d, int count) {
    struct image image = {below(2), below(2), 0, below(3), 0, 1 << below(4), below(3), 0, NULL, end};
    if (below(2)) image.skip_pixels = below(11), image.row_length = size[0] + image.skip_pixels + below(4);
    if (below(2)) image.image_height = size[1] + below(3);
    const int modes[] = {image.swap, image.lsb_first, image.row_length, image.skip_rows, image.skip_pixels, image.alignment};
    for (int nth = 0; nth < 6; nth++) glPixelStorei(first + nth, modes[nth]);
    glPixelStorei(first_3d, image.skip_images);
    glPixelStorei(first_3d + 1, image.image_height);
    image.start = end - (bit_of(&image, count - 1) + type.bits + 7) / 8;
    memset(image.start, UNTOUCHED, end - image.start);
    return image;
}

static float as_float(uint32_t bits) {
    float value;
    return memcpy(&value, &bits, 4), value;
}

/* A value that sixteen bits of texel, or eight of stencil, can hold. */
static uint32_t any_value(void) {
    if (format.token == GL_STENCIL_INDEX) return below(type.bits == 1 ? 2 : 128);
    if (type.token != GL_FLOAT) return below((uint64_t)1 << (type.bits - type.is_signed));
    float value = below(65536) / 65535.0f;
    uint32_t bits;
    return memcpy(&bits, &value, 4), bits;
}

static int agree(uint32_t sent, uint32_t back) {
    if (type.token == GL_FLOAT) return fabsf(as_float(sent) - as_float(back)) < 1e-6;
    int is_rounded = type.bits == 32 && !type.fields && format.token != GL_STENCIL_INDEX;
    return llabs((long long)sent - back) <= (is_rounded ? 1 << 16 : 0);
}

static void send_and_fetch(const void *in, void *out, int border) {
    static const GLenum targets[] = {0, GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D};
    GLenum target = targets[dimensions], f = format.token, t = type.token;
    if (f == GL_STENCIL_INDEX) {
        glDrawPixels(size[0], size[1], f, t, in);
        glReadPixels(0, 0, size[0], size[1], f, t, out);
        return;
    }
    /* Bytes have a fast path into 8-bit texels. */
    GLint internal = type.token == GL_UNSIGNED_BYTE && below(2) ? GL_RGBA8 : GL_RGBA16;
    const void *whole = below(2) ? in : NULL;
    if (dimensions == 1) glTexImage1D(target, 0, internal, size[0], border, f, t, whole);
    if (dimensions == 2) glTexImage2D(target, 0, internal, size[0], size[1], border, f, t, whole);
    if (dimensions == 3) glTexImage3D(target, 0, internal, size[0], size[1], size[2], border, f, t, whole);
    if (!whole && dimensions == 1) glTexSubImage1D(target, 0, -border, size[0], f, t, in);
    if (!whole && dimensions == 2) glTexSubImage2D(target, 0, -border, -border, size[0], size[1], f, t, in);
    if (!whole && dimensions == 3) glTexSubImage3D(target, 0, -border, -border, -border, size[0], size[1], size[2], f, t, in);
    glGetTexImage(target, 0, f, t, out);
}

static int trial(uint8_t *in_end, uint8_t *out_end) {
    int is_stencil = below(5) == 0, border = !is_stencil && below(2);
    do {
        format = is_stencil ? (struct format){GL_STENCIL_INDEX, 1} : ANY(formats);
        type = is_stencil ? types[below(7)] : below(4) ? ANY(types) : types[1];
    } while (type.fields ? type.fields != format.elements || format.token == GL_BGR : type.bits == 1 && !is_stencil);
    dimensions = is_stencil ? 2 : 1 + below(3);
    units = type.fields ? 1 : format.elements;
    for (int axis = 0; axis < 3; axis++) {
        int side = is_stencil ? 1 + (int)below(20) : (1 << below(axis ? 3 : 6)) + 2 * border;
        size[axis] = axis < dimensions ? side : 1;
    }

    int count = size[0] * size[1] * size[2] * units, wrong = 0;
    struct image in = place(in_end, GL_UNPACK_SWAP_BYTES, GL_UNPACK_SKIP_IMAGES, count);
    struct image out = place(out_end, GL_PACK_SWAP_BYTES, GL_PACK_SKIP_IMAGES, count);
    uint32_t *blank = malloc(count * sizeof *blank);
    for (int nth = 0; nth < count; nth++) exchange(&in, nth, any_value()), blank[nth] = exchange(&out, nth, 0);
    send_and_fetch(in.start, out.start, border);
    for (int nth = 0; nth < count; nth++) wrong += !agree(exchange(&in, nth, 0), exchange(&out, nth, blank[nth]));
    for (uint8_t *byte = out.start; byte < out.end; byte++) wrong += *byte != UNTOUCHED;
    free(blank);
    return !wrong && glGetError() == GL_NO_ERROR;
}

static uint8_t *guard_page(void) {
    uint8_t *memory = mmap(NULL, 2 * ROOM, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED || mprotect(memory + ROOM, ROOM, PROT_NONE)) abort();
    return memory + ROOM;
}

int main(void) {
    static GLubyte window[32][32][4];
    uint8_t *in_end = guard_page(), *out_end = guard_page();
    int failures = 0;
    OSMesaMakeCurrent(OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 0, NULL), window, GL_UNSIGNED_BYTE, 32, 32);
    glRasterPos2i(-1, -1);
    for (int nth = 0; nth < TRIALS; nth++) {
        if (!trial(in_end, out_end)) {
            fprintf(stderr, "trial %d: format %#x, type %#x, %dx%dx%d\n", nth, format.token, type.token, size[0], size[1], size[2]);
            failures++;
        }
    }
    return failures > 0;
}
