//! SGIS_multisample.

use tramline::token::*;
use tramline::{Options, Visual};

use super::WHITE;
use crate::common::{Outcome, Rig, assert_near};

fn sampled(machine: &str, samples: u8, size: [u32; 2]) -> Rig {
    let mut visual = Visual::default();
    visual.samples = samples;
    let rig = Rig::with(machine, Options::default(), visual, size).flat();
    assert!(rig.pipe.machine().visuals().contains(&visual));
    rig
}

fn mean_red(rig: &mut Rig) -> [f64; 1] {
    let pixels = rig.pixels();
    [pixels.iter().map(|pixel| f64::from(pixel[0]) / 255.0).sum::<f64>() / pixels.len() as f64]
}

#[test]
fn an_edge_shows_one_level_for_each_sample() -> Outcome {
    for (machine, samples) in [("re2", 4), ("ir", 4), ("ir", 8), ("reference", 2)] {
        let mut rig = sampled(machine, samples, [64, 1]);
        assert_eq!([rig.get(SAMPLE_BUFFERS_SGIS), rig.get(SAMPLES_SGIS)], [[1.0], [f64::from(samples)]]);
        let mut levels = || {
            rig.gl().clear(COLOR_BUFFER_BIT).unwrap();
            rig.draw(TRIANGLES, &[[0.0, 0.0, 0.5], [64.0, 0.0, 0.5], [64.0, 1.0, 0.5]]).unwrap();
            rig.gl().disable(MULTISAMPLE_SGIS).unwrap();
            rig.pixels().into_iter().collect::<std::collections::BTreeSet<_>>().len()
        };
        assert_eq!([levels(), levels()], [usize::from(samples) + 1, 2], "{machine}");
    }
    Ok(())
}

#[test]
fn each_sample_has_its_own_depth() -> Outcome {
    let mut rig = sampled("ir", 8, [1, 1]);
    rig.gl().enable(DEPTH_TEST)?;
    rig.fill([0.0; 4], 0.5)?;
    rig.gl().color(WHITE)?;
    rig.draw(QUADS, &[[0.0, 0.0, 0.0], [1.0, 0.0, 1.0], [1.0, 1.0, 1.0], [0.0, 1.0, 0.0]])?;
    assert_near(mean_red(&mut rig), [0.5], 0.13);
    Ok(())
}

#[test]
fn a_mask_and_its_inverse_share_out_the_samples() -> Outcome {
    let mut rig = sampled("ir", 4, [4, 4]);
    let mut gl = rig.gl();
    gl.enable(SAMPLE_MASK_SGIS).and(gl.sample_mask(0.25, false))?;
    rig.fill([1.0, 0.0, 0.0, 1.0], 0.5)?;
    rig.gl().sample_mask(0.25, true)?;
    rig.fill([0.0, 1.0, 0.0, 1.0], 0.5)?;
    assert_near(mean_red(&mut rig), [0.25], 0.01);
    assert!(rig.pixels().iter().all(|pixel| pixel[3] == 255));
    Ok(())
}

#[test]
fn alpha_becomes_coverage_and_then_one() -> Outcome {
    let mut rig = sampled("re2", 4, [4, 4]);
    let mut gl = rig.gl();
    gl.enable(SAMPLE_ALPHA_TO_MASK_SGIS).and(gl.enable(SAMPLE_ALPHA_TO_ONE_SGIS))?;
    gl.enable(ALPHA_TEST).and(gl.alpha_func(EQUAL, 1.0))?;
    rig.fill([1.0, 1.0, 1.0, 0.5], 0.5)?;
    assert_near(mean_red(&mut rig), [0.5], 0.01);
    Ok(())
}

#[test]
fn only_a_multisampled_point_fades_below_its_threshold() -> Outcome {
    let mut rig = sampled("ir", 4, [8, 8]);
    let mut gl = rig.gl();
    gl.point_size(2.0).and(gl.point_parameter(POINT_FADE_THRESHOLD_SIZE_SGIS, &[4.0]))?;
    rig.draw(POINTS, &[[4.0, 4.0, 0.5]])?;
    assert_eq!(rig.pixel(4, 4), [255, 255, 255, 64]);
    let mut gl = rig.gl();
    gl.clear(COLOR_BUFFER_BIT).and(gl.disable(MULTISAMPLE_SGIS))?;
    rig.draw(POINTS, &[[4.0, 4.0, 0.5]])?;
    assert_eq!((rig.pixel(4, 4), rig.sketch().concat().matches('#').count()), ([255; 4], 4));
    Ok(())
}

#[test]
fn the_line_stipple_keeps_the_samples_in_its_dashes() -> Outcome {
    let mut rig = sampled("ir", 4, [6, 1]);
    let mut gl = rig.gl();
    gl.enable(LINE_STIPPLE).and(gl.line_stipple(2, 0b101))?;
    rig.draw(LINES, &[[0.5, 0.5, 0.5], [5.5, 0.5, 0.5]])?;
    let reds: Vec<_> = rig.pixels().iter().map(|pixel| f64::from(pixel[0]) / 255.0).collect();
    assert_near(reds, [0.5, 1.0, 0.5, 0.0, 0.5, 0.5], 0.01);
    Ok(())
}

#[test]
fn the_passes_of_a_pattern_sample_different_places() -> Outcome {
    let mut rig = sampled("ir", 4, [32, 32]);
    let mut pictures = std::collections::BTreeSet::new();
    for pattern in _4PASS_0_SGIS..=_4PASS_3_SGIS {
        let mut gl = rig.gl();
        gl.sample_pattern(pattern).and(gl.clear(COLOR_BUFFER_BIT))?;
        // One edge sweeps slowly across a row of pixels, and another across a column.
        rig.draw(TRIANGLES, &[[0.0, 0.0, 0.5], [32.0, 1.0, 0.5], [1.0, 32.0, 0.5]])?;
        pictures.insert(rig.pixels());
    }
    assert_eq!(pictures.len(), 4);
    Ok(())
}
