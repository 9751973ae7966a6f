//! Results as they arrive, and as the page shows them.

use serde_json::json;

use super::*;
use crate::cli::page::{MARKUP, probe};
use crate::common::stderr;

const FLAGS: &str = "--machine indigo2-high-tram";

fn sound() -> String {
    excerpt(&["limits", "fog", "no-border"])
}

fn each_line(text: &str, change: impl Fn(&str) -> String) -> String {
    text.lines().map(|line| change(line) + "\n").collect()
}

fn wrapped(text: &str, width: usize, end: &str) -> String {
    let pieces = |line: &str| {
        line.as_bytes().chunks(width).map(|piece| str::from_utf8(piece).unwrap()).collect::<Vec<_>>().join(end)
    };
    each_line(text, pieces)
}

/// The number of the first line that holds `text`.
fn line_of(results: &str, text: &str) -> usize {
    results.lines().position(|line| line.contains(text)).unwrap() + 1
}

#[test]
fn mailers_shells_and_editors_change_nothing() {
    let sound = sound();
    let quoted = |text: &str| each_line(text, |line| format!("> > {line}  "));
    let utf16 = |text: String| [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_be_bytes).collect();
    let forms: [Vec<u8>; _] = [
        sound.replace('\n', "\r\n").into(),
        sound.replace('\n', "\r").into(),
        sound.replace('\n', " ").into(),
        quoted(&wrapped(&sound, 40, "\n")).into(),
        wrapped(&sound, 31, "=\r\n").into(),
        each_line(&sound, |line| format!("JD&gt; {line}<br>")).into(),
        each_line(&sound, |line| format!("\x1b[0m 12/160 fog   {line}\nran")).into(),
        [b"From: Ren\xe9 <r@0001.example>\n\nguest@iris 1% ./survey\n\0", sound.as_bytes(), b"guest@iris 2% exit"]
            .concat(),
        format!("{}\nThanks!\n{sound}", quoted(&sound).replacen("fog", "f0g", 2)).into(),
        utf16(sound.replace('\n', "\r\n")),
    ];
    let expected = findings(&sound, FLAGS);
    assert_eq!((list(&expected, "cases").count(), list(&expected, "notes").count()), (3, 0));
    for (index, form) in forms.iter().enumerate() {
        assert!(findings(form, FLAGS) == expected, "form {index}");
    }
}

#[test]
fn a_fault_costs_its_own_case_and_names_its_line() {
    let sound = sound();
    let (fog, last) = (line_of(&sound, "case,fog,"), sound.lines().count());
    let change = |number: usize, to: fn(&str) -> String| -> String {
        (1..)
            .zip(sound.split_inclusive('\n'))
            .map(|(at, line)| if at == number { to(line) } else { line.into() })
            .collect()
    };
    let lose_fog = |fault: String| format!("{fault}, so the case fog is left out");
    let stranger = |edit: fn(&str) -> String| {
        edited(&sound, |case, record| Some(if case == "fog" { edit(record) } else { record.into() }))
    };
    let forms = [
        (change(fog + 3, |line| line.replacen('+', "+x", 1)), lose_fog(format!("line {} is damaged", fog + 3))),
        (change(fog + 3, |_| String::new()), lose_fog(format!("line {0}: @{0:04} is missing before it", fog + 3))),
        (change(fog, |line| line[..20].to_owned() + "\n"), format!("line {fog} is damaged, so a case may be left out")),
        (
            stranger(|record| record.replace("picture,48,6", "picture,48,7")),
            lose_fog(format!("line {}: this `picture` record cannot be read", fog + 2)),
        ),
        (stranger(|record| record.replace("case,fog,", "case,fog,0")), format!("line {fog}: the case fog is left out")),
        (sound[..sound.len() - 40].into(), format!("line {} is damaged or cut short, so the case no-border", last - 2)),
    ];
    for (form, note) in forms {
        let output = verify_in(&WorkDir::new(), form, &format!("--json {FLAGS}"));
        let findings: Value = serde_json::from_str(&succeeds(&output)).unwrap();
        assert!(stderr(&output).contains(&format!("results.txt: {note}")), "{note}\n{}", stderr(&output));
        assert_eq!(list(&findings, "cases").count(), 2, "{note}");
    }
    let unfinished = findings(change(last, |_| String::new()), FLAGS);
    assert_eq!(unfinished["notes"], json!([format!("line {}: the results are cut short", last - 1)]));
}

#[test]
fn what_cannot_be_read_is_refused_by_its_cause() {
    let sound = sound();
    let other_run = edited(&sound, |_, record| Some(record.replace("IMPACT", "CRIME")));
    let second = sound.lines().count() + line_of(&other_run, "CRIME");
    let many: Vec<_> =
        records(&sound).into_iter().chain(["case,x,0", "end,ran"].repeat(600).into_iter().map(String::from)).collect();
    let forms: [(Vec<u8>, String); _] = [
        (Vec::new(), "This file is empty".into()),
        (b"\x1f\x8b\x08".into(), "Uncompress".into()),
        (fs::read(source()).unwrap(), "This is the survey's source".into()),
        (b"Content-Transfer-Encoding: base64\n\nQDAwMDE6".into(), "save the attachment".into()),
        (vec![b'@'; (8 << 20) + 1], "larger than the limit".into()),
        (format!("{sound}{other_run}").into(), format!("line {second} is of another run")),
        (lines(&["tramline-survey,2,9.0".into()]).into(), "line 1: the results have format version 2".into()),
        (sound.split_inclusive('\n').skip(3).collect::<String>().into(), "line 1: @0001 to @0003 are missing".into()),
        (sound.split_inclusive('\n').take(5).collect::<String>().into(), "line 5: the results are cut short".into()),
        (lines(&many).into(), "more cases than the limit".into()),
    ];
    for (form, message) in forms {
        let dir = WorkDir::new();
        let output = verify_in(&dir, form, "");
        assert!(
            output.status.code() == Some(2) && stderr(&output).contains(&message),
            "{message}\n{}",
            stderr(&output)
        );
        assert!(!dir.path("tramline-verify").exists());
    }
}

#[test]
fn only_sgis_own_library_passes_for_a_board() {
    let origin = |changes: &[(&str, &str)]| {
        let change =
            |record: &str| changes.iter().fold(record.to_owned(), |record, (from, to)| record.replace(from, to));
        findings(edited(&excerpt(&[]), |_, record| Some(change(record))), FLAGS)["origin"].clone()
    };
    let (unmarked, irix) = (("string,tramline", "string,other"), ("system,Linux", "system,IRIX64"));
    assert_eq!([origin(&[]), origin(&[unmarked]), origin(&[irix])], ["tramline"; 3]);
    assert_eq!(origin(&[unmarked, irix]), "sgi");
    assert_eq!(origin(&[unmarked, irix, ("vendor,SGI", "vendor,Mesa")]), "other");
}

#[test]
fn the_page_has_the_pictures_and_a_strangers_words_stay_text() {
    let escaped: String = format!("{MARKUP}\")\x1b").bytes().map(|byte| format!("%{byte:02X}")).collect();
    let results = edited(&sound(), |case, record| {
        Some(match record {
            _ if record.starts_with("string,renderer,") => format!("string,renderer,{escaped}"),
            "end,ran" if case == "limits" => format!("end,crashed,{escaped}"),
            _ => record.into(),
        })
    });
    let dir = WorkDir::new();
    assert!(!succeeds(&verify_in(&dir, results, &format!("{FLAGS} -o . --fit fitted.ron"))).contains('\x1b'));
    let shown = format!("{MARKUP}\")?");
    assert_eq!(dir.ask("machines fitted.ron")["renderer"], shown);

    let seen = probe(&dir, include_str!("probe.js"));
    assert_eq!(seen["injected"], 0);
    assert!(seen["heading"].as_str().unwrap().starts_with(&shown) && seen["crash"].as_str().unwrap().contains(&shown));
    assert!(seen["subject"].as_str().unwrap().ends_with("not a real board."), "{seen}");
    assert_eq!([&seen["first_quirk"], &seen["widths"]], [&json!(["no-border", "found"]), &json!([48, 48, 48])]);
    assert!(seen["rows"][0].as_u64() < seen["rows"][1].as_u64(), "the switch shows what agrees: {seen}");
}
