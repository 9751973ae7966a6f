//! The examples in tools/examples.

use std::fs;

use super::sdk::{Sdk, text};

#[path = "../../../tools/examples/ramp.rs"]
mod ramp;

/// The pixel at a column and a row from the top, in a PPM file 256 wide.
fn pixel(ppm: &[u8], x: usize, y: usize) -> &[u8] {
    &ppm["P6\n256 128\n255\n".len() + 3 * (256 * y + x)..][..3]
}

#[test]
fn the_rust_example_shows_the_narrow_tram() {
    ramp::main().unwrap();
    let narrow = ramp::describe("indigo2-high").unwrap();
    assert!(narrow.contains(": 16 greys") && narrow.contains("narrow-tram"), "{narrow}");
    let wide = ramp::describe("indigo2-high-tram").unwrap();
    assert!(wide.contains(": 256 greys") && !wide.contains("narrow-tram"), "{wide}");
}

#[test]
fn fortran_loads_2d_and_3d_textures_as_its_c_twin_does() {
    let sdk = Sdk::install();
    let run = |machine| (text(&sdk.run(machine, &[]).stdout), fs::read(sdk.path("textures.ppm")).unwrap());
    let [c, fortran] = [("cc", "textures.c"), ("gfortran", "textures.f90")].map(|(compiler, source)| {
        sdk.compile(compiler, format!("tools/examples/{source}"), "");
        ["reference", "re2", "indigo2-high", "vpro-v12"].map(run)
    });
    assert!(c == fortran);
    assert!(c[1].0.starts_with("RE") && c[2].0.starts_with("IMPACT"));

    // Texel (8, 4) of the picture is (8/32, 4/32, 1).
    let (_, reference) = &c[0];
    assert_eq!(pixel(reference, 33, 127 - 17), [64, 32, 255]);
    // There the slice is at r = (8.375 + 4.375) / 2, and (8 ^ 4 ^ 6) / 32 of white is 79.7.
    assert_eq!(pixel(reference, 128 + 33, 127 - 17), [80; 3]);
}

#[test]
fn the_detail_example_uses_sgis_names_and_falls_back() {
    let sdk = Sdk::install();
    sdk.compile("cc", "tools/examples/detail.c", "");
    // Inside a square of grey 96, detail adds 2 * 144 - 255 or 2 * 112 - 255.
    for (machine, says, greys) in [("re2", "with detail\n", [129, 65]), ("o2", "without detail\n", [96, 96])] {
        assert_eq!(text(&sdk.run(machine, &[]).stdout), says);
        let picture = fs::read(sdk.path("detail.ppm")).unwrap();
        assert_eq!([32, 34].map(|t| pixel(&picture, 32, 255 - t)[0]), greys, "{machine}");
    }
}
