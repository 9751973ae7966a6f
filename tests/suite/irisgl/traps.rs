//! Where IRIS GL differs from OpenGL. Each case is a function of a C program, which checks its own results.

use super::harness::*;

/// Makes a test of each case. They run on RealityEngine2 with `--strict`, where OpenGL is at its most particular.
macro_rules! cases {
    ($program:ident: $($case:ident)*) => {
        $(#[test]
        fn $case() {
            let output = WorkDir::new().run(Some(&Xvfb::start()), "--machine re2 --strict", program(stringify!($program)), &[stringify!($case)]);
            succeeds(&output);
            assert!(!stderr(&output).contains("fault in Tramline"), "{}", stderr(&output));
        })*
    };
}

cases! { drawing:
    projections_replace_and_views_multiply angles_are_tenths_and_lookat_twists viewports_are_inclusive_and_mirror
    lines_snap_and_include_their_last_pixel depth_is_a_signed_range gconfig_changes_buffers_and_keeps_the_map
    mapcolor_recolours_what_is_drawn masks_work_bit_by_bit patterns_are_fixed_to_the_screen colours_span_bytes
    layers_have_maps_of_their_own depth_cueing_replaces_the_colour flat_polygons_take_the_last_colour
    old_polygons_include_their_outline swaptmesh_makes_a_fan concave_polygons_fill_properly
    text_moves_the_character_position lmdef_changes_only_what_it_lists lights_are_placed_when_bound
    the_last_of_colour_and_normal_decides objects_are_edited_through_tags pushattributes_saves_its_own_set
    selecting_records_the_names curves_pass_through_their_points pixels_are_words_of_32_bits
    depths_are_masked_bit_by_bit one_value_goes_to_both_buffers
}

cases! { textures:
    both_must_be_bound rows_are_padded_and_components_reversed any_size_is_scaled_and_mipmapped
    clamping_never_reaches_a_border trilinear_filters_volumes detail_and_sharpen_share_control_points
    parts_are_replaced_and_looked_up coordinates_are_generated_and_transformed fog_and_samples
}

cases! { input:
    constraints_apply_to_the_next_window tied_valuators_follow_their_button menus_block_and_call_functions
    images_are_written_and_read hostile_arguments xlib_windows_are_linked
}
