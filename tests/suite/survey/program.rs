//! The C file, and how it behaves on a machine that lets it down.

use tramline::Quirk;

use super::*;
use crate::common::stderr;

fn on_mesa(binary: &Path, arguments: &[&str]) -> Output {
    let xvfb = display();
    Command::new(binary).args(arguments).env("DISPLAY", format!(":{}", xvfb.number)).output().unwrap()
}

#[test]
fn every_quirk_has_a_case() {
    let listed = succeeds(&WorkDir::new().tramline(None, "survey --list").output().unwrap());
    let names: Vec<_> = listed.lines().map(|line| line.split(' ').next().unwrap()).collect();
    for quirk in Quirk::ALL {
        assert!(names.contains(&quirk.id()), "{quirk} needs a scene of its name, or a case in src/survey/cases");
    }
    assert_eq!(names.len(), BTreeSet::from_iter(&names).len(), "two cases have one name");
}

#[test]
fn it_keeps_to_what_irix_had() {
    let text = fs::read_to_string(source()).unwrap();
    for later in ["//", "snprintf", "GetProcAddress", "long long", "stdint"] {
        assert!(!text.contains(later), "{later}");
    }
    let longest_function = text.split("\n}").map(|part| part.rsplit("\n{").next().unwrap().matches(';').count()).max();
    assert!(longest_function.unwrap() < 400 && text.len() < 600_000 && text.is_ascii());
}

#[test]
fn it_builds_against_our_headers_and_against_those_of_opengl_1_0_alone() {
    let dir = WorkDir::new();
    succeeds(&dir.tramline(None, "sdk sdk").output().unwrap());
    let [include, library] = [("-I", "sdk/include/tramline"), ("-L", "sdk/lib/tramline")]
        .map(|(flag, path)| format!("{flag}{}", dir.path(path).display()));
    compile(&dir.path("ours"), &[&include, &library]);

    let header = fs::read_to_string(dir.path("sdk/include/tramline/GL/gl.h")).unwrap();
    let original = header.split("#define GL_VERSION_1_1 1").next().unwrap();
    fs::write(dir.path("sdk/include/tramline/GL/gl.h"), format!("{original}#endif\n")).unwrap();
    compile(&dir.path("original"), &[&include, "-DGLX_GLXEXT_LEGACY"]);
    let results = succeeds(&on_mesa(&dir.path("original"), &["no-3d-border", "fill-rule"]));
    let findings = findings(results, "");
    let reason = "it was skipped (the headers lack one of its functions)";
    assert_eq!(named(&findings, "cases", "no-3d-border")["not_compared"], reason);
    assert_eq!(named(&findings, "cases", "fill-rule")["pixels"], 32 * 32);
}

#[test]
fn it_outlives_a_case_that_crashes_and_one_that_hangs() {
    let dir = WorkDir::new();
    let faulty = "#include <signal.h>\n#include <stdio.h>\n#include <unistd.h>\n
        void glPixelZoom(float x, float y) { puts(\"@0002:noise\"); fflush(stdout); raise(SIGSEGV); }
        void glFogi(unsigned pname, int value) { pause(); } void glFogf(unsigned pname, float value) { pause(); }";
    fs::write(dir.path("faulty.c"), faulty).unwrap();
    compile(&dir.path("survey"), &["-DCASE_SECONDS=5", dir.path("faulty.c").to_str().unwrap()]);
    let output = on_mesa(&dir.path("survey"), &["fog", "zoom-limit", "raster-distance-z"]);
    assert!(stderr(&output).contains("4/4 raster-distance-z"), "{}", stderr(&output));

    let findings = findings(succeeds(&output), "");
    let endings =
        ["fog", "zoom-limit", "raster-distance-z"].map(|name| &named(&findings, "cases", name)["not_compared"]);
    assert_eq!(endings.map(Value::as_str), [Some("it timed out"), Some("it crashed (signal 11)"), None]);
    assert_eq!(named(&findings, "cases", "zoom-limit")["differs"], true);
    assert_eq!(list(&findings, "notes").count(), 0);
}

#[test]
fn it_skips_the_rest_when_its_time_is_up() {
    let dir = WorkDir::new();
    compile(&dir.path("survey"), &["-DSURVEY_SECONDS=4"]);
    let records = records(&succeeds(&on_mesa(&dir.path("survey"), &[])));
    assert_eq!(records[records.len() - 2..], ["end,skipped,the+survey+ran+out+of+time", "done"]);
}

#[test]
fn it_says_when_there_is_no_display_or_no_such_case() {
    let run = |argument| Command::new(binary()).arg(argument).env_remove("DISPLAY").output().unwrap();
    for (argument, message) in [("--quick", "is DISPLAY set?"), ("--fast", "no option or case `--fast`")] {
        let output = run(argument);
        assert!(output.status.code() == Some(2) && stderr(&output).contains(message), "{}", stderr(&output));
    }
}

#[test]
fn a_quick_run_is_small_and_has_no_rate_no_risk_and_no_name() {
    let results = results("--machine ir", "--quick");
    assert!(results.len() < 128 << 10 && results.lines().all(|line| line.len() <= 70 && !line.contains(' ')));
    let records = records(&results).join("\n");
    assert!(records.contains("case,texture-paging,") && records.contains("string,renderer,IRS/L/4/64/4"));
    for absent in ["seconds,", "case,large-texture-memory", "case,pbuffer-in-depth-buffer"] {
        assert!(!records.contains(absent), "{absent}");
    }
    let strings = records.lines().filter_map(|record| record.strip_prefix("string,")?.split(',').next());
    let allowed = "system processor vendor renderer version extensions glx-extensions connection tramline";
    assert_eq!(strings.collect::<Vec<_>>().join(" "), allowed);
}

#[test]
fn mesa_is_reported_as_a_software_renderer_without_the_boards_quirks() {
    let results = succeeds(&on_mesa(binary(), &["--quick"]));
    let plain = findings(&results, "");
    assert_eq!([&plain["origin"], &plain["machine"]], ["software", "reference"]);
    // OpenGL leaves these no freedom, so an independent renderer checks the C program's images and read-backs.
    for name in ["no-packed-pixels", "texture-readback-gaps", "zoom-limit", "short-copy", "no-shared-textures"] {
        let case = named(&plain, "cases", name);
        let is_close = case["largest_difference"].as_f64().unwrap() <= 3.0 && list(case, "steps").count() == 0;
        assert!(is_close && case["not_compared"].is_null(), "{case}");
    }
    let refuted = judged(&findings(&results, "--machine indigo2-high"), "refuted");
    for quirk in ["no-alpha-format", "narrow-tram", "3d-no-perspective", "table-fog", "raster-distance-z"] {
        assert!(refuted.contains(quirk), "{quirk} is not in {refuted:?}");
    }
}
