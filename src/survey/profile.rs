//! Findings as a profile that extends the machine.

use super::figures::{self, Figure};
use super::findings::Findings;
use super::fit::Fitted;
use super::results::Origin;
use super::verdicts::{QuirkFindings, Verdict};
use crate::machine::Machine;

/// Figures of one section that share a basis.
struct Group {
    section: &'static str,
    figures: Vec<String>,
    basis: String,
}

/// `extends` is how the profile's file must name `machine`.
pub fn profile(findings: &Findings, machine: &Machine, extends: &str) -> String {
    let subject = &findings.subject;
    let mut text = comment(&format!("Written by `tramline verify --fit`. What was measured is {subject}."));
    let mut name = format!("{:.120}, as surveyed", machine.name());
    if findings.origin != Origin::Sgi {
        text += &comment("NO SGI BOARD WAS MEASURED. `Measured` says here only that the survey found the figure.");
        name += " on no real board";
    }
    text.extend(remarks(findings).iter().map(|remark| comment(remark)));
    text += &format!("Machine(\n    format: 1,\n    name: {name:?},\n    extends: {extends:?},\n");
    for (key, is_on) in [("quirks", true), ("without_quirks", false)] {
        let is_switched = |quirk: &&QuirkFindings| quirk.switched_on == is_on && quirk.in_profile != is_on;
        let line = |quirk: &QuirkFindings| format!("        {:?}, // Measured: {}\n", quirk.id, quirk.reason);
        let lines: String = findings.quirks.iter().filter(is_switched).map(line).collect();
        text.extend((!lines.is_empty()).then(|| format!("    {key}: [\n{lines}    ],\n")));
    }
    let mut groups = groups(findings, machine);
    while let Some(section) = groups.first().map(|group| group.section) {
        text += &format!("    {section}: [\n");
        for Group { figures, basis, .. } in groups.extract_if(.., |group| group.section == section) {
            let lines =
                figures.into_iter().chain([format!("basis: {basis}")]).map(|line| format!("            {line},\n"));
            text += &format!("        (\n{}        ),\n", lines.collect::<String>());
        }
        text += "    ],\n";
    }
    text + ")\n"
}

/// Later groups replace the figures of earlier ones.
fn groups(findings: &Findings, machine: &Machine) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let mut add = |section, name, value: &str, basis: String| {
        let figure = format!("{name}: {value}");
        match groups.iter_mut().find(|group| group.section == section && group.basis == basis) {
            Some(group) => group.figures.push(figure),
            None => groups.push(Group { section, figures: vec![figure], basis }),
        }
    };
    let measured = |how: &str| format!("Measured({:?})", format!("{how} {}", findings.subject));
    for quirk in findings.quirks.iter().filter(|quirk| quirk.switched_on) {
        for Figure { section, name, measured: value, .. } in figures::lent(quirk.id, machine) {
            add(section, name, &value, format!("Inferred(\"as on other machines with {}\")", quirk.id));
        }
    }
    for figure in findings.figures.iter().filter(|figure| figure.refusal.is_none()) {
        add(figure.section, figure.name, &figure.measured, measured("the survey of"));
    }
    for constant in findings.fit.iter().flat_map(|fit| &fit.constants) {
        let how = if constant.separated { "fitted to" } else { "not separated from other constants, but fitted to" };
        if let Some(value) = constant.fitted {
            add(constant.section, constant.name, &value.to_string(), measured(&format!("{how} the rates of")));
        }
    }
    groups
}

/// What the profile cannot hold.
fn remarks(findings: &Findings) -> Vec<String> {
    let refused = findings.figures.iter().filter_map(|figure| figure.refusal.as_ref());
    let mut remarks: Vec<_> = refused.map(|cause| format!("Left as it was: {cause}.")).collect();
    let others = findings.quirks.iter().filter(|quirk| quirk.verdict == Verdict::OtherOutcome);
    remarks.extend(others.map(|quirk| format!("{} has another outcome than Tramline's: {}.", quirk.id, quirk.reason)));
    let Some(fit) = &findings.fit else {
        let reason = findings.doubt_of_rates.unwrap_or("the results have no rates");
        return remarks.into_iter().chain([format!("No timing constant was fitted: {reason}.")]).collect();
    };
    let name = |constant: &Fitted| format!("{}.{}", constant.section, constant.name);
    let loose: Vec<_> = fit.constants.iter().filter(|constant| !constant.separated).map(name).collect();
    remarks.extend((!loose.is_empty()).then(|| format!("The rates could not separate {}.", loose.join(", "))));
    remarks
}

fn comment(text: &str) -> String {
    let mut lines = vec![String::from("//")];
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.len() + word.len() < 119) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("//   {word}")),
        }
    }
    lines.join("\n") + "\n"
}
