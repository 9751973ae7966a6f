//! SGIX_async and SGIX_async_pixel, as glTexImage3D(3G) describes them.

use super::*;
use crate::common::code;

fn asynchronous() -> Rig {
    let mut rig = rig("vpro-v12");
    rig.gl().enable(TEXTURE_3D).unwrap();
    rig.gl().enable(ASYNC_TEX_IMAGE_SGIX).unwrap();
    rig
}

fn load_marked(rig: &mut Rig, marker: u32, side: i32) -> Outcome {
    rig.gl().async_marker(marker)?;
    rig.load_flat(Load::of(&[side; 3]), RED_TEXEL)
}

#[test]
fn a_load_is_synchronous_unless_asked() -> Outcome {
    let mut rig = rig("vpro-v12");
    load_marked(&mut rig, 7, 2)?;
    assert_eq!([rig.gl().poll_async()?, rig.gl().finish_async()?], [None; 2]);
    Ok(())
}

#[test]
fn each_load_is_reported_once_with_the_marker_that_it_was_issued_under() -> Outcome {
    let mut rig = asynchronous();
    [7, 7, 9].into_iter().try_for_each(|marker| load_marked(&mut rig, marker, 2))?;
    assert_eq!(rig.get(ASYNC_MARKER_SGIX), [9.0]);
    assert_eq!([(); 4].map(|()| rig.gl().finish_async().unwrap()), [Some(7), Some(7), Some(9), None]);
    assert_eq!(rig.sample([0.5; 3]), RED_TEXEL);
    Ok(())
}

#[test]
fn a_load_takes_its_state_from_the_moment_of_issue() -> Outcome {
    let mut rig = asynchronous();
    rig.gl().pixel_transfer(GREEN_BIAS, 1.0)?;
    load_marked(&mut rig, 1, 2)?;
    rig.gl().pixel_transfer(GREEN_BIAS, 0.0)?;
    rig.gl().finish_async()?;
    assert_eq!(rig.sample([0.5; 3]), [255, 255, 0, 255]);
    Ok(())
}

#[test]
fn a_load_completes_in_emulated_time_and_disabling_does_not_wait_for_it() -> Outcome {
    let polls = || {
        let mut rig = asynchronous();
        load_marked(&mut rig, 3, 32)?;
        rig.gl().disable(ASYNC_TEX_IMAGE_SGIX)?;
        let polls = (0..).take_while(|_| rig.gl().poll_async() == Ok(None)).count();
        load_marked(&mut rig, 4, 2)?;
        assert_eq!(rig.gl().finish_async()?, None);
        Ok::<_, GlError>(polls)
    };
    assert!(polls()? > 0);
    assert_eq!(polls()?, polls()?);
    Ok(())
}

#[test]
fn finishing_completes_every_command_and_keeps_its_report() -> Outcome {
    let mut rig = asynchronous();
    rig.gl().enable(ASYNC_DRAW_PIXELS_SGIX)?;
    rig.gl().enable(ASYNC_READ_PIXELS_SGIX)?;
    load_marked(&mut rig, 1, 32)?;
    rig.gl().async_marker(2)?;
    rig.gl().draw_pixels(1, 1, RGBA, UNSIGNED_BYTE, bytes(&WHITE))?;
    rig.gl().async_marker(3)?;
    rig.pixels();
    rig.gl().finish()?;
    assert_eq!([(); 4].map(|()| rig.gl().poll_async().unwrap()), [Some(1), Some(2), Some(3), None]);
    Ok(())
}

#[test]
fn only_so_many_loads_may_wait_to_be_queried() -> Outcome {
    let mut rig = asynchronous();
    for _ in 0..rig.get(MAX_ASYNC_TEX_IMAGE_SGIX)[0] as u32 {
        load_marked(&mut rig, 1, 1)?;
    }
    assert_eq!(code(load_marked(&mut rig, 1, 2)), INVALID_OPERATION);
    assert_eq!(rig.sides(TEXTURE_3D), [1; 3]);
    rig.gl().finish_async()?;
    load_marked(&mut rig, 1, 2)
}

#[test]
fn a_marker_is_in_use_while_it_is_reserved_current_or_unreported() -> Outcome {
    let mut rig = asynchronous();
    load_marked(&mut rig, 2, 1)?;
    let mut gl = rig.gl();
    gl.async_marker(4)?;
    assert_eq!([gl.gen_async_markers(3)?, gl.gen_async_markers(1)?, gl.gen_async_markers(0)?], [5, 1, 0]);
    gl.delete_async_markers(6, 1)?;
    gl.delete_async_markers(2, 3)?;
    let used: Vec<_> = (1..10).filter(|&marker| gl.is_async_marker(marker).unwrap()).collect();
    assert_eq!(used, [1, 2, 4, 5, 7]);
    assert_eq!(code(gl.gen_async_markers(-1)), INVALID_VALUE);
    Ok(())
}

#[test]
fn a_list_keeps_the_marker_call() -> Outcome {
    let mut rig = asynchronous();
    rig.gl().new_list(1, COMPILE)?;
    rig.gl().async_marker(5)?;
    rig.gl().end_list()?;
    assert_eq!(rig.get(ASYNC_MARKER_SGIX), [0.0]);
    rig.gl().call_list(1)?;
    assert_eq!(rig.get(ASYNC_MARKER_SGIX), [5.0]);
    Ok(())
}
