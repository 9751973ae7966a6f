//! `verify --fit`, on recorded times.

use tramline::Quirk;

use super::*;

pub const OF_SPEED: [Quirk; 5] =
    [Quirk::ListedTextureReload, Quirk::SoftTexture, Quirk::ImagingFallback, Quirk::SoftClipPlanes, Quirk::SoftSmooth];

fn with_slow_profile() -> WorkDir {
    let dir = WorkDir::new();
    fs::write(dir.path("slow.ron"), include_str!("../../../tools/bench/fit/slow.ron")).unwrap();
    dir
}

#[test]
fn the_recorded_run_gives_its_three_rates_and_two_quirks() {
    let dir = with_slow_profile();
    let table = succeeds(&verify_in(&dir, PACED, "--machine slow.ron --fit fitted.ron"));
    assert!(!table.contains("left out"), "a case has changed, so results that owners have sent lose it:\n{table}");
    assert!(table.contains("Not separated from") && table.contains("not a real board"), "{table}");

    let [slow, fitted] = ["slow.ron", "fitted.ron"].map(|file| dir.ask(&format!("machines {file}")));
    let [before, after] =
        [&slow, &fitted].map(|sheet| BTreeSet::from_iter(list(sheet, "quirks").map(|id| id.as_str().unwrap())));
    assert_eq!(
        Vec::from_iter(after.difference(&before).chain(before.difference(&after))),
        [&"no-border", &"paired-fog"]
    );
    // The values of tools/bench/fit/changed.ron.
    for (name, truth) in [("fragment_cycles", 1.7), ("vertex_cycles", 90.0), ("mb_s", 12.0), ("texture_size", 1024.0)] {
        let figure = named(&fitted, "figures", name);
        let value: f64 = figure["value"].as_str().unwrap().parse().unwrap();
        assert!((value / truth - 1.0).abs() < 0.15, "{figure}");
        assert!(
            figure["basis"] == "measured" && figure["source"].as_str().unwrap().contains("not a real board"),
            "{figure}"
        );
    }
    let text = fs::read_to_string(dir.path("fitted.ron")).unwrap();
    assert!(text.contains("NO SGI BOARD WAS MEASURED") && text.contains("The rates could not separate"), "{text}");
    assert!(fitted["name"].as_str().unwrap().ends_with("on no real board"));
}

/// The recorded results, but with the times that `machine` is modelled to take, each off by up to 3%.
fn as_timed_on(dir: &WorkDir, machine: &str) -> String {
    let is_rate = |case: &str| case != "paging" && PACED_RATES.contains(case);
    let rates = edited(PACED, |case, record| (["", "about"].contains(&case) || is_rate(case)).then(|| record.into()));
    // Unpaced results are not fitted to, which saves time here.
    let unpaced = edited(&rates, |_, record| Some(record.replace(",paced", ",unpaced")));
    fs::write(dir.path("board.ron"), machine).unwrap();
    let findings: Value =
        serde_json::from_str(&succeeds(&verify_in(dir, unpaced, "--machine board.ron --json"))).unwrap();
    let mut rng = fastrand::Rng::with_seed(17);
    edited(&rates, |case, record| {
        let Some(seconds) = record.strip_prefix("seconds,") else { return Some(record.into()) };
        let [measured, modelled] =
            ["measured", "modelled"].map(|field| named(&findings, "rates", case)[field].as_f64().unwrap());
        Some(format!("seconds,{:e}", seconds.parse::<f64>().unwrap() * measured / modelled * (0.97 + 0.06 * rng.f64())))
    })
}

static PACED_RATES: LazyLock<BTreeSet<String>> = LazyLock::new(|| {
    let mut rates = BTreeSet::new();
    edited(PACED, |case, record| {
        rates.extend(record.starts_with("seconds,").then(|| case.to_owned()));
        None
    });
    rates
});

fn fitted(dir: &WorkDir, results: &str, machine: &str) -> Value {
    serde_json::from_str(&succeeds(&verify_in(dir, results, &format!("--machine {machine} --json --fit fitted.ron"))))
        .unwrap()
}

#[test]
fn each_quirk_of_speed_is_told_from_its_absence() {
    let (dir, names) = (WorkDir::new(), format!("{OF_SPEED:?}"));
    let ids = BTreeSet::from(OF_SPEED.map(|quirk| quirk.id().to_owned()));
    let [with, without] = ["quirks", "without_quirks"]
        .map(|key| format!("Machine(extends: \"vpro-v12\", imaging: (host_mpixels: 0.3), {key}: {names})"));
    for (board, machine, verdict) in [(&with, &without, "found"), (&without, &with, "refuted")] {
        let results = as_timed_on(&dir, board);
        fs::write(dir.path("machine.ron"), machine).unwrap();
        assert_eq!(judged(&fitted(&dir, &results, "machine.ron"), verdict), ids);
    }
}

#[test]
fn large_changes_are_found_and_constants_that_stand_in_for_each_other_are_named() {
    let dir = WorkDir::new();
    let board = "Machine(extends: \"ir\", raster: (fragment_cycles: 30, access_cycles: 40), download: (mb_s: 6),
        geometry: (vertex_cycles: 300, lit_vertex_cycles: 500, textured_vertex_cycles: 400,
            lit_textured_vertex_cycles: 600))";
    let findings = fitted(&dir, &as_timed_on(&dir, board), "ir");
    for (name, truth) in
        [("fragment_cycles", 30.0), ("vertex_cycles", 300.0), ("lit_vertex_cycles", 500.0), ("mb_s", 6.0)]
    {
        let constant = named(&findings["fit"], "constants", name);
        assert!(
            (constant["fitted"].as_f64().unwrap() / truth - 1.0).abs() < 0.15 && constant["separated"] == true,
            "{constant}"
        );
    }
    // Every list is now held up by the geometry, and nothing is drawn by the host.
    for name in ["list_mb_s", "fragment_ns"] {
        let constant = named(&findings["fit"], "constants", name);
        assert!(constant["separated"] == false && constant["fitted"].is_null(), "{constant}");
    }
    assert_eq!(judged(&findings, "found").len() + judged(&findings, "refuted").len(), 0);
}

#[test]
fn rates_that_are_the_hosts_fit_nothing() {
    let (dir, results) = (with_slow_profile(), excerpt(&["fill-flat", "soft-smooth"]));
    let findings = fitted(&dir, &edited(&results, |_, record| Some(record.replace(",paced", ",unpaced"))), "slow.ron");
    assert!(findings["fit"].is_null() && named(&findings, "quirks", "soft-smooth")["verdict"] == "undecided");
    assert!(fs::read_to_string(dir.path("fitted.ron")).unwrap().contains("ran without --pace"));
}

#[test]
fn the_profile_replaces_neither_the_results_nor_what_it_extends() {
    let dir = with_slow_profile();
    for (file, cause) in [("results.txt", "it holds the results"), ("slow.ron", "it is the machine's profile")] {
        let output = verify_in(&dir, excerpt(&[]), &format!("--machine slow.ron --fit {file}"));
        assert!(output.status.code() == Some(2) && crate::common::stderr(&output).contains(cause));
    }
}
