//! The scenes in roms-free/scenes. Each but the first is named for the quirk that it shows.

macro_rules! scenes {
    ($($name:literal)*) => {
        /// Names and sources.
        pub const BUILTIN: &[(&str, &str)] =
            &[$(($name, include_str!(concat!("../../../roms-free/scenes/", $name, ".ron")))),*];
    };
}

scenes! {
    "ramp"
    "3d-base-level-only"
    "3d-narrow-wrap"
    "3d-no-perspective"
    "border-ignored"
    "detail-level-limit"
    "detail-size"
    "listed-texture-reload"
    "load-needs-enable"
    "missing-feature"
    "narrow-tram"
    "no-3d-border"
    "no-3d-mipmap"
    "no-3d-on-pixmap"
    "no-alpha-format"
    "no-border"
    "no-detail-on-pixmap"
    "no-intensity-format"
    "no-interlaced-load"
    "no-load-color-matrix"
    "no-load-convolution"
    "no-load-histogram"
    "no-null-image-in-list"
    "no-packed-pixels"
    "texel-widths"
    "texture-paging"
    "texture-too-large"
    "uniform-component-bits"
}
