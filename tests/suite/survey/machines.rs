//! The survey run on Tramline itself, where the right answers are the profiles.

use tramline::{Machine, OutcomeBasis, Quirk};

use super::*;

/// One of each family, and enough of them to have every quirk that is not of speed.
const MACHINES: [&str; 6] = ["re2", "ir", "indigo2-high", "indigo2-max-tram", "vpro-v6", "o2"];

fn quick(machine: &str) -> String {
    results(&format!("--machine {machine}"), "--quick")
}

fn ids(quirks: impl IntoIterator<Item = Quirk>) -> BTreeSet<String> {
    quirks.into_iter().map(|quirk| quirk.id().to_owned()).collect()
}

fn has_known_outcome(quirk: &Quirk) -> bool {
    quirk.basis() != OutcomeBasis::Unknown
}

#[test]
fn each_machine_is_recognised_and_agrees_with_itself_and_its_cases_tell_its_quirks() {
    let mut confirmed = BTreeSet::new();
    for machine in MACHINES {
        let findings = findings(quick(machine), "--exit-code");
        assert_eq!([&findings["machine"], &findings["origin"]], [machine, "tramline"]);
        assert_eq!(list(&findings, "notes").count(), 0);
        for verdict in ["refuted", "found", "other-outcome", "seen"] {
            assert_eq!(judged(&findings, verdict), BTreeSet::new(), "{verdict} on {machine}");
        }
        confirmed.extend(judged(&findings, "confirmed"));
    }
    // The tests below take these, and those of speed are in fit.rs.
    confirmed.extend(ids([Quirk::VirtualClipmapMemory, Quirk::DeepPbufferFirst].into_iter().chain(fit::OF_SPEED)));
    let expected = ids(Quirk::ALL.iter().copied().filter(has_known_outcome));
    assert_eq!(Vec::from_iter(expected.difference(&confirmed)), [""; 0], "their cases do not tell them");
}

#[test]
fn a_risky_case_runs_on_request() {
    for (flags, verdict) in [("", "confirmed"), ("--without virtual-clipmap-memory", "refuted")] {
        let findings = findings(results(&format!("--machine ir {flags}"), "virtual-clipmap-memory"), "--machine ir");
        assert_eq!(named(&findings, "quirks", "virtual-clipmap-memory")["verdict"], verdict);
    }
}

#[test]
fn a_board_that_enforces_a_rule_has_another_outcome() {
    // On the built-in machines the banks run out before the order of pbuffers matters.
    let dir = WorkDir::new();
    fs::write(
        dir.path("banks.ron"),
        "Machine(extends: \"indigo2-max\", quirks: [LoadNeedsEnable], limits: (pbuffer_banks: 4))",
    )
    .unwrap();
    let machine = format!("--machine {}", dir.path("banks.ron").display());
    let rules = ids(Quirk::ALL.iter().copied().filter(|quirk| quirk.is_rule()));
    let cases = Vec::from_iter(rules.iter().cloned()).join(" ");
    assert_eq!(judged(&findings(results(&machine, &cases), &machine), "confirmed"), rules);
    assert_eq!(judged(&findings(results(&format!("{machine} --strict"), &cases), &machine), "other-outcome"), rules);
}

#[test]
fn the_case_of_each_unknown_fault_provokes_it() {
    let xvfb = display();
    for fault in Quirk::ALL.iter().filter(|quirk| !has_known_outcome(quirk)) {
        let has_it = |machine: &Machine| machine.has_quirk(*fault);
        // The summary of a process that leaves by `_exit` is printed only along with some file.
        let flags = format!("--report report.json --machine {}", Machine::all().find(has_it).unwrap().id());
        let summary = crate::common::stderr(&WorkDir::new().run(Some(&xvfb), &flags, binary(), &[fault.id()]));
        assert!(summary.contains(&format!("not emulated ({fault}, ")), "{fault}:\n{summary}");
    }
}

#[test]
fn against_another_machine_the_right_quirks_are_named() {
    let pairs = [
        ("re2", "ir", "no-border no-proxy no-packed-pixels no-3d-mipmap", "zoom-limit no-offset-lines zero-size-range"),
        ("ir", "indigo2-high", "border-ignored texel-widths zoom-limit", "narrow-tram paired-fog half-detail"),
        ("indigo2-high", "vpro-v12", "narrow-tram two-pixel-lines no-alpha-format", "eye-space-depth"),
        ("vpro-v6", "o2", "3d-base-level-only hard-line-ends eye-space-depth", "fixed-point-zoom"),
        ("o2", "re2", "fixed-point-zoom", "no-border no-load-histogram no-shared-textures"),
    ];
    for (board, other, some_found, some_refuted) in pairs {
        let output = verify_in(&WorkDir::new(), quick(board), &format!("--json --exit-code --machine {other}"));
        assert_eq!(output.status.code(), Some(1));
        let findings: Value = serde_json::from_slice(&output.stdout).unwrap();
        let [has, thought] = [board, other].map(|id| Machine::load(id).unwrap().quirks());
        for (verdict, right, some) in
            [("found", has.without(thought), some_found), ("refuted", thought.without(has), some_refuted)]
        {
            let (named, right) = (judged(&findings, verdict), ids(right.iter()));
            assert!(named.is_subset(&right), "{board} as {other}: wrongly {verdict}: {:?}", named.difference(&right));
            assert!(some.split(' ').all(|id| named.contains(id)), "{board} as {other}: {verdict} only {named:?}");
        }
    }
}

#[test]
fn a_fitted_profile_draws_as_the_board_did() {
    let (dir, results) = (WorkDir::new(), quick("indigo2-high"));
    succeeds(&verify_in(&dir, &results, "--machine octane-mxi --json --fit fitted.ron"));
    succeeds(&verify_in(&dir, &results, "--machine fitted.ron --json --exit-code"));
}

#[test]
fn another_error_is_another_outcome_and_a_picture_like_neither_replay_is_undecided() {
    let results =
        edited(&results("--machine indigo2-high", "no-alpha-format paired-fog packed-pixel-order"), |case, record| {
            Some(match (case, record.split(',').collect::<Vec<_>>().as_slice()) {
                ("no-alpha-format", ["error", step, "1281"]) => format!("error,{step},1280"),
                // One blue pixel, and then sixteen runs that repeat it.
                ("paired-fog", ["picture", ..]) => "picture,32,32,1,AAAA/7+/v7+/v7+/v7+/v7+/v74".into(),
                ("packed-pixel-order", ["values", step, _, rest @ ..]) => format!("values,{step},7,{}", rest.join(",")),
                _ => record.into(),
            })
        });
    let findings = findings(results, "--machine indigo2-high");
    let verdicts =
        ["no-alpha-format", "paired-fog", "packed-pixel-order"].map(|id| &named(&findings, "quirks", id)["verdict"]);
    assert_eq!(verdicts, ["other-outcome", "undecided", "seen"]);
    assert_eq!(
        named(&findings, "quirks", "no-alpha-format")["reason"],
        "the error is GL_INVALID_ENUM, not GL_INVALID_VALUE"
    );
    assert_eq!(named(&findings, "cases", "paired-fog")["pixels_changed"], 32 * 32);
}
