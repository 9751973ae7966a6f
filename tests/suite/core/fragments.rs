//! Per-fragment and whole-framebuffer operations (4.1 and 4.2).

use tramline::ColorModel;
use tramline::token::*;

use super::{WHITE, rig, rig_with};
use crate::common::{Outcome, assert_near};

/// Each comparison's verdicts on an incoming value that is less, equal and greater.
const VERDICTS: [(u32, &str); 8] = [
    (NEVER, "..."),
    (LESS, "#.."),
    (EQUAL, ".#."),
    (LEQUAL, "##."),
    (GREATER, "..#"),
    (NOTEQUAL, "#.#"),
    (GEQUAL, ".##"),
    (ALWAYS, "###"),
];

#[test]
fn the_three_tests_make_every_comparison() -> Outcome {
    for test in [ALPHA_TEST, STENCIL_TEST, DEPTH_TEST] {
        for (func, verdicts) in VERDICTS {
            let mut rig = rig([3, 1]);
            let mut gl = rig.gl();
            gl.clear_stencil(1).and(gl.clear(STENCIL_BUFFER_BIT)).and(gl.enable(DEPTH_TEST))?;
            rig.fill([0.0; 4], 0.4)?;
            let mut gl = rig.gl();
            gl.disable(DEPTH_TEST).and(gl.enable(test)).and(gl.enable(SCISSOR_TEST))?;
            for (x, value) in (0..).zip([0.2, 0.4, 0.6]) {
                let mut gl = rig.gl();
                gl.alpha_func(func, 0.4).and(gl.stencil_func(func, x, !0)).and(gl.depth_func(func))?;
                gl.scissor(x, 0, 1, 1)?;
                rig.fill([1.0, 1.0, 1.0, value], value)?;
            }
            assert_eq!(rig.sketch(), [verdicts], "{test:#x} {func:#x}");
        }
    }
    Ok(())
}

#[test]
fn stencil_operations_saturate_and_obey_the_mask() -> Outcome {
    let cases = [
        (KEEP, 5, !0, 5),
        (ZERO, 5, !0, 0),
        (REPLACE, 5, !0, 9),
        (INCR, 5, !0, 6),
        (INCR, 255, !0, 255),
        (DECR, 0, !0, 0),
        (INVERT, 5, 0x0F, 10),
    ];
    for (op, before, mask, after) in cases {
        let outcomes =
            [([op, KEEP, KEEP], NEVER, LESS), ([KEEP, op, KEEP], ALWAYS, NEVER), ([KEEP, KEEP, op], ALWAYS, LESS)];
        for ([fail, depth_fail, pass], stencil_func, depth_func) in outcomes {
            let mut rig = rig([1, 1]);
            let mut gl = rig.gl();
            gl.clear_stencil(before).and(gl.clear(STENCIL_BUFFER_BIT)).and(gl.stencil_mask(mask))?;
            gl.enable(STENCIL_TEST)
                .and(gl.stencil_func(stencil_func, 9, !0))
                .and(gl.stencil_op(fail, depth_fail, pass))?;
            gl.enable(DEPTH_TEST).and(gl.depth_func(depth_func))?;
            rig.fill(WHITE, 0.5)?;
            assert_eq!(rig.read::<u8>(STENCIL_INDEX, UNSIGNED_BYTE), [after], "{op:#x}");
        }
    }
    Ok(())
}

#[test]
fn blending_has_every_factor_and_equation() -> Outcome {
    // Red and alpha are 0.8 and 0.6 in the source, 0.4 and 0.2 in the buffer, and 0.5 and 0.25 in the constant.
    let cases = [
        (FUNC_ADD, SRC_ALPHA, ONE_MINUS_SRC_ALPHA, 0.64),
        (FUNC_ADD, DST_COLOR, SRC_COLOR, 0.64),
        (FUNC_ADD, ONE_MINUS_DST_COLOR, ONE_MINUS_SRC_COLOR, 0.56),
        (FUNC_ADD, DST_ALPHA, ONE_MINUS_DST_ALPHA, 0.48),
        (FUNC_ADD, SRC_ALPHA_SATURATE, ZERO, 0.48),
        (FUNC_ADD, CONSTANT_COLOR, ONE_MINUS_CONSTANT_ALPHA, 0.7),
        (FUNC_ADD, CONSTANT_ALPHA, ONE_MINUS_CONSTANT_COLOR, 0.4),
        (FUNC_ADD, ONE, ONE, 1.0),
        (FUNC_SUBTRACT, ONE, SRC_ALPHA, 0.56),
        (FUNC_REVERSE_SUBTRACT, DST_ALPHA, ONE, 0.24),
        (FUNC_REVERSE_SUBTRACT, ONE, ONE, 0.0),
        (MIN, ZERO, ZERO, 0.4),
        (MAX, ZERO, ZERO, 0.8),
    ];
    let mut rig = crate::common::Rig::new("ir", [1, 1]);
    for (equation, source, destination, red) in cases {
        let mut gl = rig.gl();
        gl.clear_color([0.4, 0.0, 0.0, 0.2]).and(gl.clear(COLOR_BUFFER_BIT))?;
        gl.enable(BLEND).and(gl.blend_color([0.5, 0.0, 0.0, 0.25]))?;
        gl.blend_equation(equation).and(gl.blend_func(source, destination))?;
        rig.fill([0.8, 0.0, 0.0, 0.6], 0.5)?;
        assert_near([rig.pixel(0, 0)[0]], [255.0 * red], 1.0);
    }
    Ok(())
}

#[test]
fn logical_operations_work_by_the_switch_and_by_the_blend_equation() -> Outcome {
    let (s, d) = (0b0011_1010u8, 0b0101_0110u8);
    let table_4_3 =
        [0, s & d, s & !d, s, !s & d, d, s ^ d, s | d, !(s | d), !(s ^ d), !d, s | !d, !s, !s | d, !(s & d), !0];
    for cap in [COLOR_LOGIC_OP, BLEND] {
        let mut rig = rig([1, 1]);
        for (opcode, expected) in (CLEAR..).zip(table_4_3) {
            let mut gl = rig.gl();
            gl.clear_color([f32::from(d) / 255.0; 4]).and(gl.clear(COLOR_BUFFER_BIT))?;
            gl.enable(cap).and(gl.logic_op(opcode)).and(gl.blend_equation(if cap == BLEND {
                LOGIC_OP
            } else {
                MIN
            }))?;
            rig.fill([f32::from(s) / 255.0; 4], 0.5)?;
            assert_eq!(rig.pixel(0, 0), [expected; 4], "{opcode:#x}");
        }
    }
    Ok(())
}

#[test]
fn dithering_mixes_the_two_nearest_levels_of_the_visual() -> Outcome {
    let mut rig = rig_with([8, 8], |visual| visual.color = ColorModel::Rgba(4, 4, 4, 4));
    let mut levels = |dither: bool| {
        if dither {
            rig.gl().enable(DITHER).unwrap();
        }
        rig.fill([6.25 / 15.0; 4], 0.5).unwrap();
        rig.pixels().iter().map(|pixel| f64::from(pixel[0]) / 17.0).collect::<Vec<_>>()
    };
    assert_eq!(levels(false), [6.0; 64]);
    let dithered = levels(true);
    assert!(dithered.iter().all(|level| [6.0, 7.0].contains(level)));
    assert_near([dithered.iter().sum::<f64>() / 64.0], [6.25], 0.07);
    Ok(())
}

#[test]
fn clearing_obeys_the_scissor_and_the_masks() -> Outcome {
    let mut rig = rig([2, 1]);
    let mut gl = rig.gl();
    gl.clear_color(WHITE).and(gl.clear_depth(0.0)).and(gl.clear_stencil(0x1FF))?;
    gl.color_mask(true, false, true, false).and(gl.depth_mask(false)).and(gl.stencil_mask(0xF0))?;
    gl.enable(SCISSOR_TEST).and(gl.scissor(1, -4, 9, 9))?;
    gl.clear(COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT | STENCIL_BUFFER_BIT)?;
    assert_eq!(rig.pixels(), [[0; 4], [255, 0, 255, 0]]);
    assert_eq!(rig.read::<f32>(DEPTH_COMPONENT, FLOAT), [1.0; 2]);
    assert_eq!(rig.read::<u8>(STENCIL_INDEX, UNSIGNED_BYTE), [0, 0xF0]);
    Ok(())
}

#[test]
fn drawing_goes_to_the_chosen_buffers() -> Outcome {
    for (buffer, expected) in [(NONE, [".", "."]), (FRONT, ["#", "."]), (BACK_LEFT, [".", "#"]), (LEFT, ["#", "#"])] {
        let mut rig = rig([1, 1]);
        let mut gl = rig.gl();
        gl.draw_buffer(FRONT_AND_BACK).and(gl.clear(COLOR_BUFFER_BIT)).and(gl.draw_buffer(buffer))?;
        rig.fill(WHITE, 0.5)?;
        for (read, expected) in [FRONT, BACK].into_iter().zip(expected) {
            rig.gl().read_buffer(read)?;
            assert_eq!(rig.sketch(), [expected]);
        }
    }
    Ok(())
}

#[test]
fn the_accumulation_buffer_is_signed_and_has_every_operation() -> Outcome {
    let mut rig = rig_with([1, 1], |visual| visual.accum = 16);
    rig.fill([0.8, 0.4, 0.0, 1.0], 0.5)?;
    let mut gl = rig.gl();
    gl.clear_accum([-0.5; 4]).and(gl.clear(ACCUM_BUFFER_BIT))?;
    gl.accum(ACCUM, 0.5).and(gl.accum(MULT, -1.0)).and(gl.accum(ADD, 0.1)).and(gl.accum(RETURN, 2.0))?;
    assert_near(rig.pixel(0, 0), [102.0, 204.0, 255.0, 51.0], 1.0);
    let mut gl = rig.gl();
    gl.accum(LOAD, 0.5).and(gl.color_mask(true, true, false, true)).and(gl.accum(RETURN, 1.0))?;
    assert_near(rig.pixel(0, 0), [51.0, 102.0, 255.0, 25.5], 1.0);
    Ok(())
}
