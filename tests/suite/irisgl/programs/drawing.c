/* Matrices, colour, primitives, lighting and objects, with values worked from IBM's reference for GL 3.2. */
#include "check.h"
#include <fmclient.h>
#include <sphere.h>

static Matrix identity = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
static unsigned short left_column[16] = {0x8000, 0x8000, 0x8000, 0x8000, 0x8000, 0x8000, 0x8000, 0x8000,
                                         0x8000, 0x8000, 0x8000, 0x8000, 0x8000, 0x8000, 0x8000, 0x8000};

static float element(int row, int column)
{
    Matrix m;
    getmatrix(m);
    return m[row][column];
}

static void projections_replace_and_views_multiply(void)
{
    open_indexed();
    EQUAL(getmmode(), MSINGLE);
    translate(5, 0, 0);
    perspective(900, 2, 1, 3);
    NEAR(element(0, 0), 0.5, 1e-6); NEAR(element(2, 2), -2, 1e-6); NEAR(element(3, 2), -3, 1e-6); EQUAL(element(3, 0), 0);
    mmode(MVIEWING);
    loadmatrix(identity);
    window(-1, 3, -1, 1, 2, 4);
    EQUAL(element(0, 0), 1); EQUAL(element(2, 3), 0);
    translate(1, 0, 0);
    polarview(7, 0, 0, 0);
    EQUAL(element(3, 0), 1); EQUAL(element(3, 2), -7);
    mmode(MPROJECTION);
    NEAR(element(2, 0), 0.5, 1e-6);
    pushmatrix(); scale(2, 2, 2); popmatrix(); /* It has no stack. */
    NEAR(element(0, 0), 2, 1e-6);
}

static void angles_are_tenths_and_lookat_twists(void)
{
    open_indexed();
    loadmatrix(identity); rotate(300, 'Z');
    NEAR(element(0, 1), 0.5, 1e-6);
    loadmatrix(identity); rot(30, 'z');
    NEAR(element(0, 1), 0.5, 1e-6);
    loadmatrix(identity); lookat(0, 0, 0, 1, 0, 0, 0);
    NEAR(element(0, 2), -1, 1e-6); NEAR(element(1, 1), 1, 1e-6);
    loadmatrix(identity); lookat(0, 0, 5, 0, 0, 0, 900);
    NEAR(element(1, 0), 1, 1e-6); NEAR(element(3, 2), -5, 1e-6);
    loadmatrix(identity); polarview(1, 0, 900, 0);
    NEAR(element(2, 1), 1, 1e-6);
}

static void viewports_are_inclusive_and_mirror(void)
{
    Screencoord left, right, bottom, top;
    open_indexed();
    viewport(2, 5, 3, 4);
    getscrmask(&left, &right, &bottom, &top);
    EQUAL(right, 5); EQUAL(top, 4);
    clear();
    EQUAL(covered(), 8);
    viewport(SIDE - 1, 0, 0, SIDE - 1);
    pnt2i(1, 20);
    EQUAL(at(SIDE - 2, 20), 1);
    winposition(LEFT, LEFT + 63, BOTTOM, BOTTOM + 39);
    getviewport(&left, &right, &bottom, &top);
    EQUAL(left, SIDE - 1);
    reshapeviewport();
    getviewport(&left, &right, &bottom, &top);
    EQUAL(right, 63); EQUAL(top, 39);
}

static void lines_snap_and_include_their_last_pixel(void)
{
    open_indexed();
    move2(1.3, 2.4); draw2(9.8, 1.6);
    EQUAL(covered(), 10); EQUAL(at(1, 2), 1); EQUAL(at(10, 2), 1);
    rdr2i(0, 5);
    EQUAL(covered(), 15); EQUAL(at(10, 7), 1);
    rpmv2i(5, 0); rpdr2i(1, 0); rpdr2i(0, 1); rpdr2i(-1, 0); pclos();
    EQUAL(covered(), 19); EQUAL(at(16, 8), 1);
    wipe();
    subpixel(TRUE);
    move2i(1, 2); draw2i(10, 2);
    EQUAL(covered(), 9);
}

static void depth_is_a_signed_range(void)
{
    int z;
    open_indexed();
    EQUAL(getgdesc(GD_ZMIN), -0x800000); EQUAL(getgdesc(GD_ZMAX), 0x7fffff);
    zbuffer(TRUE);
    lsetdepth(-1000, 3000);
    fill(0.5, 0);
    color(2); fill(0.5, 0); /* Less or equal. */
    color(3); fill(0, 0);
    EQUAL(at(4, 4), 2);
    readsource(SRC_ZBUFFER);
    lrectread(4, 4, 4, 4, &z);
    NEAR(z, 0, 1);
    readsource(SRC_AUTO);
    lsetdepth(3000, -1000);
    color(4); fill(-0.9, 0);
    EQUAL(at(4, 4), 4);
    zclear(); zwritemask(0);
    color(5); fill(-0.9, 0);
    color(6); fill(0.9, 0);
    EQUAL(at(4, 4), 6);
    lsetdepth(0, 0x7fffff);
    czclear(0, 0); fill(0, 0);
    EQUAL(at(4, 4), 0);
    czclear(0, 0xffffffff); fill(0, 0);
    EQUAL(at(4, 4), 6);
}

static void gconfig_changes_buffers_and_keeps_the_map(void)
{
    short red, green, blue;
    open_indexed();
    mapcolor(4000, 1, 2, 3);
    writemask(1);
    doublebuffer();
    EQUAL(getdisplaymode(), DMSINGLE); EQUAL(getplanes(), 12);
    gconfig();
    EQUAL(getdisplaymode(), DMDOUBLE); EQUAL(getwritemask(), 0xfff); EQUAL(getcolor(), 0);
    getmcolor(4000, &red, &green, &blue);
    EQUAL(blue, 3);
    color(4000); frontbuffer(TRUE); clear();
    EQUAL(getbuffer(), BOTHBUFFERS); EQUAL(at(0, 0), 4000); EQUAL(shown(0, 0), 0x030201);
    RGBmode(); gconfig();
    EQUAL(getdisplaymode(), DMRGBDOUBLE); EQUAL(getplanes(), 24);
}

static void mapcolor_recolours_what_is_drawn(void)
{
    open_indexed();
    color(YELLOW); clear();
    EQUAL(shown(3, 3), 0x00ffff);
    mapcolor(YELLOW, 10, 20, 30);
    EQUAL(shown(3, 3), 0x1e140a);
    multimap(); gconfig();
    setmap(2); mapcolor(YELLOW, 9, 0, 0);
    EQUAL(shown(3, 3), 9);
    setmap(3);
    EQUAL(shown(3, 3), 0x00ffff);
}

static void masks_work_bit_by_bit(void)
{
    open_indexed();
    color(0x0a5); clear();
    writemask(0x10f); color(0x35a); rectfi(0, 0, 3, 3);
    EQUAL(at(1, 1), 0x1aa);
    clear();
    EQUAL(at(9, 9), 0x1aa);
    defpattern(1, 16, left_column); setpattern(1);
    czclear(0x777, 0);
    EQUAL(at(9, 9), 0x777);
    RGBmode(); gconfig(); setpattern(0);
    cpack(0xa5a5a5); clear();
    RGBwritemask(0x0f, 0xff, 0); cpack(0x5a5a5a); rectfi(0, 0, 3, 3);
    EQUAL(at(1, 1), 0xa55aaa);
}

static int depth_at(int x, int y)
{
    int z;
    readsource(SRC_ZBUFFER);
    lrectread(x, y, x, y, &z);
    readsource(SRC_AUTO);
    return z;
}

static void depths_are_masked_bit_by_bit(void)
{
    open_indexed();
    czclear(0, 0x123456);
    zbuffer(TRUE); zfunction(ZF_ALWAYS);
    zwritemask(0x0ff0f0); lsetdepth(0x6dcba8, 0x6dcba8); fill(0, 0);
    EQUAL(depth_at(4, 4), 0x1dc4a6);
    zwritemask(0x00000f); zclear();
    EQUAL(depth_at(4, 4), 0x1dc4af);
    czclear(0, 0x700001);
    EQUAL(depth_at(4, 4), 0x700001);
}

static unsigned in_buffer(int source)
{
    unsigned pixel;
    readsource(source);
    pixel = at(4, 4);
    readsource(SRC_AUTO);
    return pixel;
}

/* The Porting Guide's "multi-buffer drawing". IBM's page on blendfunction says which buffer is read. */
static void one_value_goes_to_both_buffers(void)
{
    open_rgb();
    doublebuffer(); gconfig();
    cpack(0x000040); clear(); swapbuffers();
    cpack(0x002000); clear();
    frontbuffer(TRUE);
    blendfunction(BF_ONE, BF_ONE); cpack(0x100000); fill(0, 0);
    EQUAL(in_buffer(SRC_BACK), 0x102000); EQUAL(in_buffer(SRC_FRONT), 0x102000);
    backbuffer(FALSE); fill(0, 0);
    EQUAL(in_buffer(SRC_BACK), 0x102000); EQUAL(in_buffer(SRC_FRONT), 0x202000);
    backbuffer(TRUE); frontbuffer(FALSE); readsource(SRC_FRONT); fill(0, 0);
    EQUAL(in_buffer(SRC_BACK), 0x302000); EQUAL(in_buffer(SRC_FRONT), 0x202000);
    blendfunction(BF_ONE, BF_ZERO); frontbuffer(TRUE); logicop(LO_XOR); cpack(0x0000ff); fill(0, 0);
    EQUAL(in_buffer(SRC_BACK), 0x3020ff); EQUAL(in_buffer(SRC_FRONT), 0x3020ff);
}

static void patterns_are_fixed_to_the_screen(void)
{
    unsigned short corner[16] = {0x4000};
    open_indexed();
    defpattern(1, 16, corner); setpattern(1);
    clear();
    /* The screen's (113, 64) is one right of a multiple of 16. */
    EQUAL(covered(), 4); EQUAL(at(113 - LEFT, 64 - BOTTOM), 1);
    wipe();
    rectfi(0, 0, SIDE - 1, SIDE - 1);
    EQUAL(covered(), 4);
}

static void colours_span_bytes(void)
{
    int ints[3] = {255, 128, 1};
    long longs[3] = {3, 4, 5};
    short shorts[3] = {6, 7, 8};
    open_rgb();
    c3i(ints); clear(); EQUAL(at(0, 0), 0x0180ff);
    c3i(longs); clear(); EQUAL(at(0, 0), 0x050403);
    c3s(shorts); clear(); EQUAL(at(0, 0), 0x080706);
    cpack(0x80112233); clear(); EQUAL(shown(0, 0), 0x112233);
}

static void layers_have_maps_of_their_own(void)
{
    open_indexed();
    overlay(2); underlay(2); gconfig();
    color(GREEN); rectfi(0, 0, 9, 9);
    drawmode(OVERDRAW); mapcolor(1, 1, 2, 3); color(1); rectfi(5, 5, 14, 14);
    drawmode(PUPDRAW); color(PUP_WHITE); pnt2i(6, 6);
    drawmode(UNDERDRAW); mapcolor(1, 7, 8, 9); color(1); clear();
    drawmode(NORMALDRAW);
    EQUAL(getcolor(), GREEN); EQUAL(at(5, 5), GREEN);
    EQUAL(shown(1, 1), 0x00ff00); EQUAL(shown(5, 5), 0x030201); EQUAL(shown(6, 6), 0xffffff); EQUAL(shown(20, 20), 0x090807);
}

static void depth_cueing_replaces_the_colour(void)
{
    open_indexed();
    lsetdepth(0, 1000); lshaderange(100, 200, 0, 500); depthcue(TRUE);
    pnt(1, 1, 1); pnt(2, 1, 0.5); pnt(3, 1, -0.5);
    EQUAL(at(1, 1), 200); EQUAL(at(2, 1), 150); EQUAL(at(3, 1), 100);
}

static void flat_polygons_take_the_last_colour(void)
{
    open_indexed();
    shademodel(FLAT);
    bgnpolygon();
    color(1); vertex(0, 0, 0); color(2); vertex(20, 0, 0); color(3); vertex(20, 20, 0); color(4); vertex(0, 20, 0);
    endpolygon();
    EQUAL(at(15, 3), 4); EQUAL(at(3, 15), 4);
}

static void old_polygons_include_their_outline(void)
{
    Icoord triangle[3][2] = {{0, 0}, {0, 8}, {8, 0}};
    open_indexed();
    logicop(LO_XOR); /* Each pixel is drawn once. */
    rectfi(2, 3, 6, 5);
    EQUAL(covered(), 5 * 3);
    wipe(); polf2i(3, triangle);
    EQUAL(covered(), 9 * 10 / 2);
    wipe(); rectfi(4, 4, 4, 4);
    EQUAL(covered(), 1);
    wipe(); backface(TRUE); polf2i(3, triangle); backface(FALSE);
    EQUAL(covered(), 0);
    glcompat(GLC_OLDPOLYGON, FALSE);
    rectfi(2, 3, 6, 5);
    EQUAL(covered(), 4 * 2);
}

static void swaptmesh_makes_a_fan(void)
{
    open_indexed();
    backface(TRUE);
    bgntmesh();
    vertex(10, 10, 0); vertex(20, 10, 0); swaptmesh(); vertex(10, 20, 0); swaptmesh(); vertex(0, 10, 0);
    swaptmesh(); vertex(10, 0, 0);
    endtmesh();
    EQUAL(at(13, 13), 1); EQUAL(at(7, 13), 1); EQUAL(at(7, 7), 1); EQUAL(at(13, 7), 0);
}

static void concave_polygons_fill_properly(void)
{
    long u[8][2] = {{0, 0}, {14, 0}, {14, 14}, {10, 14}, {10, 4}, {4, 4}, {4, 14}, {0, 14}};
    open_indexed();
    concave(TRUE);
    polf2i(8, u);
    EQUAL(covered(), 15 * 15 - 5 * 10);
}

static void text_moves_the_character_position(void)
{
    Fontchar characters[2] = {{0}, {0, 3, 2, 1, -1, 5}};
    unsigned short raster[2] = {0xa000, 0x4000};
    short x, y;
    open_indexed();
    cmov2i(2, 5); charstr("Hi");
    getcpos(&x, &y);
    EQUAL(x, LEFT + 2 + 18); EQUAL(y, BOTTOM + 5); EQUAL(getheight(), 16); EQUAL(covered() > 20, 1);
    wipe();
    defrasterfont(1, 2, 2, characters, 2, raster); font(1);
    cmov2i(10, 10); charstr("\1\1");
    EQUAL(covered(), 6); EQUAL(at(11, 9), 1); EQUAL(at(12, 10), 1); EQUAL(at(18, 9), 1); EQUAL(getdescender(), 1);
    cmov2i(-1, 20); charstr("\1\1");
    EQUAL(covered(), 6);
    fmsetfont(fmscalefont(fmfindfont("Times-Bold"), 12));
    cmov2i(2, 15); fmprstr("A");
    EQUAL(covered() > 20, 1);
}

static float up[3] = {0, 0, 1};

static void light(void)
{
    float material[] = {AMBIENT, 0, 0, 0, DIFFUSE, 0.4, 0, 0, SPECULAR, 0.2, 0, 0, LMNULL};
    open_rgb();
    lmdef(DEFMATERIAL, 1, 0, material); lmdef(DEFLIGHT, 1, 0, NULL); lmdef(DEFLMODEL, 1, 0, NULL);
    lmbind(MATERIAL, 1); lmbind(LMODEL, 1);
    mmode(MVIEWING); loadmatrix(identity);
    ortho2(-0.5, SIDE - 0.5, -0.5, SIDE - 0.5);
    lmbind(LIGHT0, 1);
}

static int lit(void)
{
    n3f(up); fill(0, 0);
    return red_at(16, 16);
}

static void lmdef_changes_only_what_it_lists(void)
{
    float shiny[] = {SHININESS, 10, LMNULL}, dim[] = {LCOLOR, 0.5, 0, 0, LMNULL}, nothing[] = {LMNULL};
    light();
    NEAR(lit(), 0.4 * 255, 1); /* No highlight at a shininess of 0. */
    lmdef(DEFMATERIAL, 1, 3, shiny);
    NEAR(lit(), 0.6 * 255, 1);
    lmdef(DEFLIGHT, 1, 5, dim);
    NEAR(lit(), 0.3 * 255, 1);
    lmdef(DEFMATERIAL, 1, 1, nothing);
    NEAR(lit(), (0.2 * 0.2 + 0.8 * 0.5) * 255, 1);
    lmbind(LIGHT0, 0);
    NEAR(lit(), 0.2 * 0.2 * 255, 1);
    lmbind(LMODEL, 0);
    EQUAL(lit(), 255);
    lmbind(LMODEL, 1); lmbind(MATERIAL, 0);
    EQUAL(lit(), 255);
}

static void lights_are_placed_when_bound(void)
{
    float local[] = {POSITION, 16, 16, 1000, 1, LMNULL}, fading[] = {ATTENUATION, 1, 0.001, LMNULL};
    light();
    pushmatrix(); rotate(600, 'y'); lmbind(LIGHT0, 1); popmatrix();
    NEAR(lit(), 0.2 * 255, 1);
    scale(2, 2, 2); /* Unit normals stay correct. */
    NEAR(lit(), 0.2 * 255, 1);
    loadmatrix(identity);
    lmdef(DEFLIGHT, 1, 0, local); lmdef(DEFLMODEL, 1, 0, fading);
    NEAR(lit(), 0.2 * 255, 1);
    pushmatrix(); translate(0, 0, -500); lmdef(DEFLIGHT, 1, 0, local); popmatrix();
    NEAR(lit(), 0.4 / 1.5 * 255, 1);
    mmode(MSINGLE);
    EQUAL(lit(), 255);
}

static void the_last_of_colour_and_normal_decides(void)
{
    light();
    bgnpoint();
    n3f(up); vertex(1, 1, 0);
    cpack(0x20); vertex(2, 1, 0);
    n3f(up); vertex(3, 1, 0);
    lmcolor(LMC_DIFFUSE); cpack(0x30); vertex(4, 1, 0);
    lmcolor(LMC_COLOR); n3f(up); vertex(5, 1, 0);
    lmbind(MATERIAL, 1); vertex(6, 1, 0);
    endpoint();
    EQUAL(at(1, 1), 102); EQUAL(at(2, 1), 0x20); EQUAL(at(3, 1), 102);
    EQUAL(at(4, 1), 0x30); EQUAL(at(5, 1), 0x30); EQUAL(at(6, 1), 102);
}

static void objects_are_edited_through_tags(void)
{
    long first = open_indexed();
    makeobj(5);
    maketag(1); color(2); pnt2i(1, 1);
    maketag(2); pnt2i(2, 1);
    maketag(3); pnt2i(3, 1);
    closeobj();
    EQUAL(covered(), 0); EQUAL(getcolor(), 1);
    editobj(5);
    objreplace(1); color(3);
    objdelete(2, 3);
    objinsert(3); color(4);
    EQUAL(istag(2), TRUE); EQUAL(getopenobj(), 5);
    closeobj();
    linewidth(3);
    open_indexed(); /* Objects are shared, and modes are not. */
    EQUAL(getlwidth(), 1);
    callobj(5);
    EQUAL(at(1, 1), 3); EQUAL(at(2, 1), 0); EQUAL(at(3, 1), 4);
    winset(first);
    EQUAL(getlwidth(), 3); EQUAL(getcolor(), 1); EQUAL(covered(), 0);
}

static void pushattributes_saves_its_own_set(void)
{
    open_indexed();
    pushattributes();
    color(5); writemask(3); linewidth(4); shademodel(FLAT); zbuffer(TRUE);
    popattributes();
    EQUAL(getcolor(), 1); EQUAL(getwritemask(), 0xfff); EQUAL(getlwidth(), 1); EQUAL(getsm(), GOURAUD);
    EQUAL(getzbuffer(), TRUE);
}

static void selecting_records_the_names(void)
{
    short names[8];
    float values[8];
    Coord x, y;
    open_indexed();
    gselect(names, 8);
    loadname(1); rectfi(-50, -50, 90, 90); pnt2i(1, 1);
    loadname(2); pnt2i(99, 1);
    pushname(3); move2i(-5, 5); draw2i(50, 5);
    EQUAL(endselect(names), 2);
    EQUAL(names[0], 1); EQUAL(names[1], 1); EQUAL(names[2], 2); EQUAL(names[3], 2); EQUAL(names[4], 3);
    EQUAL(covered(), 0);
    gselect(names, 3); initnames();
    loadname(1); pnt2i(1, 1); loadname(2); pnt2i(1, 1);
    EQUAL(endselect(names), -1);
    feedback(values, 8); pnt2i(7, 9);
    EQUAL(endfeedback(values), 6); EQUAL(values[0], FB_POINT); NEAR(values[3], 9, 1e-4);
    makeobj(1); viewport(0, 9, 0, 9); ortho2(0, 100, 0, 10); closeobj();
    mapw2(1, 2, 7, &x, &y);
    NEAR(x, 25, 1e-3); NEAR(y, 7.5, 1e-3);
}

static void curves_pass_through_their_points(void)
{
    Matrix bezier = {{-1, 3, -3, 1}, {3, -6, 3, 0}, {-3, 3, 0, 0}, {1, 0, 0, 0}};
    Coord arch[4][3] = {{2, 2, 0}, {2, 18, 0}, {18, 18, 0}, {18, 2, 0}};
    double knots[4] = {0, 0, 1, 1}, square[2][2][3] = {{{0, 0, 0}, {0, 30, 0}}, {{30, 0, 0}, {30, 30, 0}}};
    double half[4][2] = {{0, 0}, {1, 0}, {0, 1}, {0, 0}};
    float ball[4] = {16, 16, 0, 10};
    open_indexed();
    defbasis(1, bezier); curvebasis(1); curveprecision(2);
    crv(arch);
    EQUAL(at(2, 2), 1); EQUAL(at(10, 14), 1); EQUAL(at(18, 2), 1);
    wipe();
    bgnsurface();
    nurbssurface(4, knots, 4, knots, sizeof square[0], sizeof square[0][0], square, 2, 2, N_XYZ);
    bgntrim(); pwlcurve(4, half, sizeof half[0], N_ST); endtrim();
    endsurface();
    NEAR(covered(), 450, 20); EQUAL(at(5, 5), 1); EQUAL(at(20, 20), 0);
    wipe();
    ortho(-0.5, SIDE - 0.5, -0.5, SIDE - 0.5, -20, 20); backface(TRUE); sphmode(SPH_HEMI, TRUE);
    sphdraw(ball);
    NEAR(covered(), 314, 15);
}

static void pixels_are_words_of_32_bits(void)
{
    unsigned words[2] = {0xff030201, 0xff060504}, bits = 0x40000000;
    unsigned long longs[2] = {0x11, 0x22};
    Colorindex indices[2] = {300, 4000};
    open_rgb();
    lrectwrite(0, 0, 1, 0, (unsigned long *)words);
    EQUAL(at(1, 0), 0x060504);
    rectzoom(2, 1); lrectwrite(4, 0, 5, 0, longs);
    EQUAL(at(5, 0), 0x11); EQUAL(at(6, 0), 0x22);
    rectzoom(1, 1); rectcopy(0, 0, 1, 0, 10, 10);
    lrectread(10, 10, 11, 10, longs);
    EQUAL(longs[1], 0xff060504);
    pixmode(PM_SIZE, 1); pixmode(PM_EXPAND, 1); pixmode(PM_C1, 0x99);
    lrectwrite(0, 5, 2, 5, &bits);
    pixmode(PM_SIZE, 32); pixmode(PM_EXPAND, 0);
    EQUAL(at(0, 5), 0); EQUAL(at(1, 5), 0x99);
    cmode(); gconfig();
    rectwrite(0, 0, 0, 1, indices);
    EQUAL(at(0, 1), 4000);
}

int main(int argc, char **argv)
{
    CASE(projections_replace_and_views_multiply)
    CASE(angles_are_tenths_and_lookat_twists)
    CASE(viewports_are_inclusive_and_mirror)
    CASE(lines_snap_and_include_their_last_pixel)
    CASE(depth_is_a_signed_range)
    CASE(gconfig_changes_buffers_and_keeps_the_map)
    CASE(mapcolor_recolours_what_is_drawn)
    CASE(masks_work_bit_by_bit)
    CASE(depths_are_masked_bit_by_bit)
    CASE(one_value_goes_to_both_buffers)
    CASE(patterns_are_fixed_to_the_screen)
    CASE(colours_span_bytes)
    CASE(layers_have_maps_of_their_own)
    CASE(depth_cueing_replaces_the_colour)
    CASE(flat_polygons_take_the_last_colour)
    CASE(old_polygons_include_their_outline)
    CASE(swaptmesh_makes_a_fan)
    CASE(concave_polygons_fill_properly)
    CASE(text_moves_the_character_position)
    CASE(lmdef_changes_only_what_it_lists)
    CASE(lights_are_placed_when_bound)
    CASE(the_last_of_colour_and_normal_decides)
    CASE(objects_are_edited_through_tags)
    CASE(pushattributes_saves_its_own_set)
    CASE(selecting_records_the_names)
    CASE(curves_pass_through_their_points)
    CASE(pixels_are_words_of_32_bits)
    return 2;
}
