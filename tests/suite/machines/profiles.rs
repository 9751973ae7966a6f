//! Users' profiles: good ones, bad ones, and ones past the limits.

use std::fs;

use tramline::{Feature, Machine, Quirk};

use super::{json, tramline};

fn refusal(text: &str) -> String {
    Machine::from_profile("mine", text).unwrap_err().to_string()
}

#[test]
fn a_profile_changes_only_what_it_names() {
    let text = "Machine(extends: \"re2\", quirks: [BorderIgnored], without_quirks: [no_border],
        extensions: (add: [GL_SGIX_clipmap], remove: [GL_SGIS_multisample]))";
    let (mine, parent) = (Machine::from_profile("mine", text).unwrap(), Machine::load("re2").unwrap());
    assert_eq!(mine.quirks().without(parent.quirks()).to_string(), "border-ignored");
    assert_eq!(parent.quirks().without(mine.quirks()).iter().collect::<Vec<_>>(), [Quirk::NoBorder]);
    assert!(mine.has(Feature::SgixClipmap) && !mine.has(Feature::SgisMultisample));
    assert_eq!((mine.id(), mine.visuals()), ("mine", parent.visuals()));
}

#[test]
fn a_bad_profile_gets_its_file_line_and_cause() {
    let cases = [
        ("rastr: ()", "mine.ron:3:", "unknown section `rastr`; did you mean `raster`?"),
        ("raster: (manager: 2)", "mine.ron:3:", "did you mean `managers`?"),
        ("raster: (managers: 0)", "mine.ron:3:", "`managers` is 0, but must be from 1 to 256"),
        ("raster: (\nmanagers: 999,\n\nlanes: 1)", "mine.ron:4:", "`managers` is 999"),
        ("raster: (managers: \"two\")", "mine.ron:3:", "integer"),
        ("raster: (clock_mhz: NaN)", "mine.ron:3:", "`clock_mhz` is NaN"),
        ("raster: (lanes: 1, lanes: 2)", "mine.ron:3:", "`lanes` is given twice"),
        ("limits: (texture_size: 1000)", "mine.ron:3:", "a power of two"),
        ("quirks: [NarowTram]", "mine.ron:3:", "did you mean `NarrowTram`?"),
        ("quirks: [narrow-tram]", "mine.ron:3:", "without hyphens"),
        ("name: \"two\\nlines\"", "mine.ron:3:", "one line"),
        ("format: 2", "mine.ron:3:", "the newest is 1"),
        ("command_fifo: (low_water: 4000)", "mine.ron:3:", "`low_water` < `high_water`"),
        ("tram: (pages: 1)", "mine.ron:3:", "from 64 KB to 4 GB"),
    ];
    for (line, place, cause) in cases {
        let message = refusal(&format!("Machine(\n    extends: \"ir\",\n    {line},\n)\n"));
        assert!(message.starts_with(place) && message.contains(cause), "{message}");
    }
    assert!(
        refusal("Machine(\n extends: \"vpro-v11\")").starts_with("mine.ron:2: there is no machine `vpro-v11`; did you")
    );
    assert!(refusal("Machine(raster: (clock_mhz: 50))").contains("also needs host_link.clock_mhz"));
    assert!(refusal("Machine(extends: \"other.ron\")").contains("only a built-in one"));
}

#[test]
fn empty_truncated_nested_and_oversized_profiles_are_refused() {
    assert!(refusal(" \n").contains("the file is empty"));
    assert!(refusal(&" ".repeat(300_000)).contains("larger than the limit of 262144 bytes"));
    assert!(refusal(&format!("Machine(tram: {}", "[".repeat(100_000))).contains("nest deeper than the limit of 16"));
    for opening in ["(", "Machine(tram: (", "(name:", "Some("] {
        assert!(refusal(&opening.repeat(15_000)).starts_with("mine.ron:1:"));
    }
    let whole = include_str!("../../../machines/re2.ron").trim_end();
    assert!((0..whole.len()).all(|length| refusal(&whole[..length]).starts_with("mine.ron:")));
}

#[test]
fn files_extend_their_neighbours_but_not_in_circles_or_for_ever() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, parent: &str| {
        fs::write(folder.path().join(name), format!("Machine(extends: {parent:?})")).unwrap();
        Machine::load(folder.path().join(name).to_str().unwrap()).map_err(|error| error.to_string())
    };
    assert!(write("a.ron", "b.ron").unwrap_err().contains("b.ron: No such file"));
    assert!(write("b.ron", "./a.ron").unwrap_err().contains("`extends` runs in a circle"));
    assert!(write("device.ron", "/dev/null").unwrap_err().contains("not a regular file"));
    write("1.ron", "o2").unwrap();
    for link in 2..=16 {
        assert!(write(&format!("{link}.ron"), &format!("{}.ron", link - 1)).unwrap().has_quirk(Quirk::TexelWidths));
    }
    assert!(write("17.ron", "16.ron").unwrap_err().contains("limit of 16 files"));
}

#[test]
fn a_profile_reads_the_same_however_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    let clean = "Machine(\n    extends: \"ir\",\n    raster: (managers: 1, basis: Inferred(\"café\")),\n)\n";
    let utf16: Vec<_> = "\u{feff}".encode_utf16().chain(clean.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let shouted = clean.to_ascii_uppercase().replace("CAF", "caf");
    let saved = [clean.into(), utf16, format!("\u{feff}{}", clean.replace('\n', "\r\n")).into(), shouted.into()];
    let sheets = saved.map(|bytes: Vec<u8>| {
        fs::write(folder.path().join("un écran.RON"), bytes).unwrap();
        json(folder.path(), &["machines", "un écran.RON"])
    });
    assert_eq!((sheets[0]["id"].as_str(), sheets[0]["raster_managers"].as_u64()), (Some("un écran"), Some(1)));
    assert!(sheets.iter().all(|sheet| *sheet == sheets[0]));

    fs::write(folder.path().join("latin.ron"), b"Machine(\nname: \"caf\xe9\")").unwrap();
    assert!(
        tramline(folder.path(), &["machines", "latin.ron"]).unwrap_err().contains("latin.ron: line 2 is not UTF-8")
    );
}

#[test]
fn the_manuals_profiles_load() {
    for manual in [include_str!("../../../docs/extending.md"), include_str!("../../../docs/profiles.md")] {
        let blocks: Vec<_> = manual.split("```").filter_map(|block| block.strip_prefix("ron\n")).collect();
        assert!(!blocks.is_empty());
        blocks.iter().for_each(|text| _ = Machine::from_profile("manual", text).unwrap());
    }
}
