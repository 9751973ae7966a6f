//! Selection and feedback (5.2 and 5.3).

use tramline::Data;
use tramline::token::*;

use super::{WHITE, rig};
use crate::common::{Outcome, Rig, assert_near, code};

/// What `draw` feeds back.
pub fn feedback(rig: &mut Rig, kind: u32, draw: impl FnOnce(&mut Rig) -> Outcome) -> Vec<f32> {
    let mut gl = rig.gl();
    gl.feedback_buffer(1 << 16, kind, &Data::NULL).and(gl.render_mode(FEEDBACK)).unwrap();
    draw(rig).unwrap();
    let count = rig.gl().render_mode(RENDER).unwrap();
    assert_eq!(count as usize, rig.context.feedback().len());
    rig.context.feedback().to_vec()
}

fn selecting(size: i32) -> Rig {
    let mut rig = rig([4, 4]);
    let mut gl = rig.gl();
    gl.select_buffer(size, &Data::NULL).and(gl.render_mode(SELECT)).unwrap();
    rig
}

#[test]
fn hits_carry_the_name_stack_and_the_range_of_depth() -> Outcome {
    let mut rig = selecting(64);
    rig.gl().push_name(7)?;
    rig.fill(WHITE, 0.0)?;
    rig.fill(WHITE, 1.0)?;
    rig.gl().push_name(8)?;
    rig.draw(POINTS, &[[9.0, 1.0, 0.5]])?;
    rig.gl().load_name(9)?;
    // Clipping cuts it at z = 0.5.
    rig.draw(LINES, &[[2.0, 1.0, 0.25], [6.0, 1.0, 0.75]])?;
    rig.gl().init_names()?;
    rig.gl().raster_pos([1.0, 1.0, 1.0, 1.0])?;

    assert_eq!(rig.gl().render_mode(RENDER)?, 3);
    let far = f64::from(u32::MAX);
    let expected = [1.0, 0.0, far, 7.0, 2.0, far / 4.0, far / 2.0, 7.0, 9.0, 0.0, far, far];
    assert_near(rig.context.selection(), expected, 0.6);
    assert_eq!(rig.sketch(), ["...."; 4]);
    Ok(())
}

#[test]
fn a_culled_polygon_is_no_hit() -> Outcome {
    let mut rig = selecting(64);
    let mut gl = rig.gl();
    gl.enable(CULL_FACE).and(gl.cull_face(FRONT))?;
    rig.fill(WHITE, 0.5)?;
    assert_eq!(rig.gl().render_mode(RENDER)?, 0);
    Ok(())
}

#[test]
fn a_buffer_may_be_filled_exactly_and_reports_overflow() -> Outcome {
    for (size, count) in [(3, 1), (2, -1), (0, -1)] {
        let mut rig = selecting(size);
        rig.fill(WHITE, 0.5)?;
        assert_eq!(rig.gl().render_mode(SELECT)?, count);
        assert_eq!(rig.context.selection().len(), size as usize);
        assert_eq!(rig.gl().render_mode(RENDER)?, 0);
    }
    Ok(())
}

#[test]
fn the_name_stack_has_limits_only_while_selecting() -> Outcome {
    let mut rig = selecting(8);
    let depth = rig.get(MAX_NAME_STACK_DEPTH)[0] as u32;
    let mut gl = rig.gl();
    assert_eq!([gl.pop_name(), gl.load_name(1)].map(code), [STACK_UNDERFLOW, INVALID_OPERATION]);
    (0..depth).try_for_each(|name| gl.push_name(name))?;
    assert_eq!([gl.push_name(0), gl.select_buffer(8, &Data::NULL)].map(code), [STACK_OVERFLOW, INVALID_OPERATION]);
    gl.render_mode(RENDER)?;
    gl.pop_name().and(gl.load_name(1)).and(gl.push_name(1))?;
    assert_eq!(rig.get(NAME_STACK_DEPTH), [0.0]);
    Ok(())
}

#[test]
fn each_feedback_type_has_its_own_values() {
    let (position, color, tex) = ([1.0, 2.0, 0.5, 1.0], [0.25, 0.5, 0.75, 1.0], [5.0, 6.0, 7.0, 8.0]);
    let table_5_2 = [
        (_2D, position[..2].to_vec()),
        (_3D, position[..3].to_vec()),
        (_3D_COLOR, [&position[..3], &color].concat()),
        (_3D_COLOR_TEXTURE, [&position[..3], &color, &tex].concat()),
        (_4D_COLOR_TEXTURE, [position, color, tex].concat()),
    ];
    for (kind, values) in table_5_2 {
        let fed = feedback(&mut rig([4, 4]), kind, |rig| {
            rig.gl().color(color)?;
            rig.gl().tex_coord(tex)?;
            rig.draw(POINTS, &[[1.0, 2.0, 0.5]])
        });
        assert_eq!(fed, [&[POINT_TOKEN as f32], &values[..]].concat());
    }
}

#[test]
fn feedback_marks_every_kind_of_primitive() {
    let mut rig = rig([4, 4]);
    let fed = feedback(&mut rig, _2D, |rig| {
        let corners = [[0.0, 0.0, 0.5], [2.0, 0.0, 0.5], [2.0, 3.0, 0.5]];
        rig.draw(LINE_STRIP, &corners)?;
        rig.gl().pass_through(-3.0)?;
        rig.draw(TRIANGLES, &corners)?;
        let mut gl = rig.gl();
        gl.raster_pos([1.0, 1.0, 0.5, 1.0])?;
        gl.bitmap(0, 0, 0.0, 0.0, 2.0, 0.0, None)?;
        gl.draw_pixels(1, 1, RGBA, UNSIGNED_BYTE, Some(&[255; 4]))?;
        gl.copy_pixels(0, 0, 1, 1, COLOR)
    });
    let expected: [(u32, &[f32]); 7] = [
        (LINE_RESET_TOKEN, &[0., 0., 2., 0.]),
        (LINE_TOKEN, &[2., 0., 2., 3.]),
        (PASS_THROUGH_TOKEN, &[-3.]),
        (POLYGON_TOKEN, &[3., 0., 0., 2., 0., 2., 3.]),
        (BITMAP_TOKEN, &[1., 1.]),
        (DRAW_PIXEL_TOKEN, &[3., 1.]),
        (COPY_PIXEL_TOKEN, &[3., 1.]),
    ];
    assert_eq!(fed, expected.map(|(token, values)| [&[token as f32], values].concat()).concat());
    assert_eq!(rig.sketch(), ["...."; 4]);
}
