//! Contexts, drawables and frames.

use tramline::token::*;
use tramline::{Context, Drawable, SetupError, Visual};

use super::{WHITE, rig, rig_with};
use crate::common::Outcome;

#[test]
fn a_swap_shows_the_back_buffer_and_ends_a_frame() -> Outcome {
    let mut rig = rig([1, 1]);
    rig.fill(WHITE, 0.5)?;
    rig.gl().finish()?;
    assert_eq!((rig.window.read_color()[0][0], rig.pipe.frames()), (0, 0));
    rig.context.swap_buffers(&rig.window);
    assert_eq!((rig.window.read_color()[0][0], rig.pipe.frames()), (u16::MAX, 1));
    Ok(())
}

#[test]
fn without_a_back_buffer_a_flush_after_drawing_ends_a_frame() -> Outcome {
    let mut rig = rig_with([1, 1], |visual| visual.double_buffered = false);
    for frames in 1..=2 {
        rig.fill(WHITE, 0.5)?;
        let mut gl = rig.gl();
        gl.flush().and(gl.finish())?;
        assert_eq!(rig.pipe.frames(), frames);
    }
    Ok(())
}

#[test]
fn only_the_first_drawable_sizes_the_viewport() {
    let mut rig = rig([3, 2]);
    rig.context.make_current(&Drawable::new(&rig.pipe, Visual::default(), [9, 9]).unwrap());
    assert_eq!(rig.get(VIEWPORT), [0.0, 0.0, 3.0, 2.0]);
}

#[test]
fn resizing_keeps_the_lower_left_pixels() -> Outcome {
    let mut rig = rig([2, 2]);
    rig.draw(POINTS, &[[1.5, 0.5, 0.5]])?;
    rig.gl().finish()?;
    rig.window.resize([3, 1]).unwrap();
    assert!(rig.sketch()[0].starts_with(".#"));
    Ok(())
}

#[test]
fn a_context_reads_from_one_drawable_and_draws_into_another() -> Outcome {
    let mut rig = rig([1, 1]);
    rig.fill(WHITE, 0.5)?;
    let other = Drawable::new(&rig.pipe, Visual::default(), [1, 1]).unwrap();
    rig.context.make_current_read(&other, &rig.window);
    rig.gl().copy_pixels(0, 0, 1, 1, COLOR)?;
    rig.context.swap_buffers(&other);
    assert_eq!(other.read_color(), [[u16::MAX; 4]]);
    Ok(())
}

#[test]
fn sharing_covers_lists_and_textures_and_outlives_the_first_context() -> Outcome {
    let mut rig = rig([1, 1]);
    let mut gl = rig.gl();
    gl.new_list(3, COMPILE).and(gl.end_list()).and(gl.bind_texture(TEXTURE_2D, 4)).and(gl.line_width(2.0))?;
    let (mut sharer, mut stranger) = (rig.context.share(Visual::default()), Context::new(&rig.pipe, Visual::default()));
    drop(rig);
    for (mut gl, shared) in [(sharer.gl(), true), (stranger.gl(), false)] {
        assert_eq!([gl.is_list(3)?, gl.is_texture(4)?], [shared; 2]);
        assert_eq!(gl.get(LINE_WIDTH)?.floats().next(), Some(1.0));
    }
    Ok(())
}

#[test]
fn contexts_on_several_threads_draw_into_one_window_with_their_own_state() {
    let mut rig = rig([4, 1]);
    rig.gl().finish().unwrap();
    std::thread::scope(|scope| {
        for x in 0..4u8 {
            let mut context = rig.context.share(Visual::default());
            context.make_current(&rig.window);
            scope.spawn(move || {
                let mut gl = context.gl();
                gl.disable(DITHER).and(gl.viewport(x.into(), 0, 1, 1)).and(gl.color([f32::from(x) / 5.0; 4])).unwrap();
                (0..100).for_each(|_| gl.rect([-1.0; 2], [1.0; 2]).and(gl.flush()).unwrap());
            });
        }
    });
    assert_eq!(rig.pixels(), [[0; 4], [51; 4], [102; 4], [153; 4]]);
}

#[test]
fn a_released_context_keeps_its_state_and_draws_nothing() -> Outcome {
    let mut rig = rig([1, 1]);
    rig.context.release();
    rig.fill([0.5; 4], 0.5)?;
    rig.context.make_current(&rig.window);
    assert_eq!((rig.pixel(0, 0), rig.get(CURRENT_COLOR)[0]), ([0; 4], 0.5));
    Ok(())
}

#[test]
fn impossible_drawables_are_refused() {
    let rig = rig([1, 1]);
    let too_wide = [Drawable::MAX_SIDE + 1, 1];
    assert_eq!(Drawable::new(&rig.pipe, Visual::default(), too_wide), Err(SetupError::TooLarge(too_wide)));
    assert_eq!(rig.window.resize(too_wide), Err(SetupError::TooLarge(too_wide)));
    let mut visual = Visual::default();
    visual.samples = 3;
    assert!(matches!(Drawable::new(&rig.pipe, visual, [1, 1]), Err(SetupError::Visual(_))));
}
