//! Colour-index mode.

use tramline::token::*;
use tramline::{ColorModel, Data};

use super::{WHITE, rig_with};
use crate::common::{Outcome, Rig, assert_near};

fn indexed(size: [u32; 2]) -> Rig {
    rig_with(size, |visual| visual.color = ColorModel::Index(8))
}

fn indexes(rig: &mut Rig) -> Vec<u16> {
    rig.read(COLOR_INDEX, UNSIGNED_SHORT)
}

#[test]
fn indexes_wrap_to_the_visual_and_pass_the_mask_and_logical_operation() -> Outcome {
    let mut rig = indexed([1, 1]);
    let mut gl = rig.gl();
    gl.clear_index(256.0 + 85.0).and(gl.clear(COLOR_BUFFER_BIT))?;
    gl.index(-1.0).and(gl.index_mask(0x0F)).and(gl.enable(INDEX_LOGIC_OP)).and(gl.logic_op(XOR))?;
    // These do nothing in this mode.
    gl.enable(ALPHA_TEST).and(gl.alpha_func(NEVER, 0.0)).and(gl.enable(BLEND)).and(gl.blend_func(ZERO, ZERO))?;
    rig.fill([0.5; 4], 0.5)?;
    assert_eq!(indexes(&mut rig), [0x5A]);
    assert_eq!([rig.get(CURRENT_INDEX), rig.get(INDEX_BITS), rig.get(CURRENT_COLOR)], [&[-1.0][..], &[8.0], &[0.5; 4]]);
    Ok(())
}

#[test]
fn indexes_from_an_array_are_interpolated() -> Outcome {
    let mut rig = indexed([4, 1]);
    let mut gl = rig.gl();
    gl.vertex_pointer(2, SHORT, 0, &Data::new(&[0i16, 0, 4, 0, 4, 1, 0, 1]))?;
    gl.index_pointer(UNSIGNED_BYTE, 0, &Data::new(&[100u8, 180, 180, 100]))?;
    gl.enable_client_state(VERTEX_ARRAY).and(gl.enable_client_state(INDEX_ARRAY))?;
    gl.draw_arrays(QUADS, 0, 4)?;
    assert_eq!(indexes(&mut rig), [110, 130, 150, 170]);
    Ok(())
}

/// Section 2.13.5.
#[test]
fn lighting_runs_from_the_ambient_index_to_the_diffuse() -> Outcome {
    let mut rig = indexed([1, 1]);
    let mut gl = rig.gl();
    gl.enable(LIGHTING).and(gl.enable(LIGHT0)).and(gl.light(LIGHT0, SPECULAR, &[0.0; 4]))?;
    gl.material(FRONT, COLOR_INDEXES, &[10.0, 110.0, 200.0]).and(gl.normal([0.8, 0.0, 0.6]))?;
    rig.fill(WHITE, 0.5)?;
    assert_eq!(indexes(&mut rig), [70]);
    Ok(())
}

#[test]
fn fog_adds_a_share_of_its_index() -> Outcome {
    let mut rig = indexed([1, 1]);
    let mut gl = rig.gl();
    gl.enable(FOG).and(gl.fog(FOG_INDEX, &[40.0])).and(gl.fog(FOG_MODE, &[FOG_FUNC_SGIS as f32]))?;
    gl.fog_func(1, &[0.0, 0.25]).and(gl.index(16.0))?;
    rig.fill(WHITE, 0.5)?;
    assert_eq!(indexes(&mut rig), [46]);
    Ok(())
}

/// Section 3.2.
#[test]
fn antialiasing_puts_coverage_in_the_low_four_bits() -> Outcome {
    let mut rig = indexed([2, 1]);
    let mut gl = rig.gl();
    gl.enable(POLYGON_SMOOTH).and(gl.index(f32::from(0xA3u8)))?;
    rig.draw(TRIANGLES, &[[1.5, 0.0, 0.5], [1.5, 1.0, 0.5], [0.0, 0.0, 0.5]])?;
    // The two pixels are covered by a third and by five twelfths.
    assert_near(indexes(&mut rig), [160.0 + 5.0, 160.0 + 6.25], 1.3);
    Ok(())
}
