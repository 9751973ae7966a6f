//! The findings in a terminal.

use crate::cli::terminal::{table, wrap};
use crate::survey::{CaseFindings, Findings, Verdict};

/// Longer values are on the page and in the JSON.
const MAX_CELL: usize = 44;

const VERDICTS: [(Verdict, &str); 7] = [
    (Verdict::Refuted, "Refuted: the profile has these, and the results do not show them"),
    (Verdict::Found, "Found: the results show these, and the profile lacks them"),
    (Verdict::OtherOutcome, "With another outcome than the profile's"),
    (Verdict::Seen, "Faults of unknown outcome that showed"),
    (Verdict::Confirmed, "Confirmed"),
    (Verdict::NotSeen, "Faults of unknown outcome that did not show"),
    (Verdict::Undecided, "Undecided, of those in the profile"),
];

pub fn text(findings: &Findings) -> String {
    let Findings { subject, machine, machine_name, chosen_because, .. } = findings;
    let head = wrap(&format!("Results of {subject}."), 0)
        + &wrap(&format!("Held against {machine} ({machine_name}): {chosen_because}."), 0);
    let parts =
        [head, figures(findings), cases(findings), quirks(findings), rates(findings), fit(findings), summary(findings)];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

fn cell(text: &str) -> String {
    if text.len() > MAX_CELL { format!("{text:.0$}...", MAX_CELL - 3) } else { text.into() }
}

fn titled(titles: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rows: Vec<_> = [titles.iter().map(|&title| title.into()).collect()].into_iter().chain(rows).collect();
    if rows.len() > 1 { table(&rows) } else { String::new() }
}

fn figures(findings: &Findings) -> String {
    let rows = findings.figures.iter().filter(|figure| figure.differs).map(|figure| {
        let modelled = cell(figure.modelled.as_deref().unwrap_or("-"));
        vec![format!("{}.{}", figure.section, figure.name), cell(&figure.measured), modelled]
    });
    titled(&["Figure", "Measured", "Modelled"], rows)
}

fn cases(findings: &Findings) -> String {
    let row = |case: &CaseFindings| {
        let pixels = match case.pixels_changed {
            0 => "-".into(),
            changed => format!("{changed} of {}, by {:.0}", case.pixels, case.largest_difference.ceil()),
        };
        let first = case.steps.first().map(|step| {
            let function = step.call.split('(').next().unwrap_or_default();
            let more = if case.steps.len() > 1 { format!("; {} more", case.steps.len() - 1) } else { String::new() };
            format!("{function}: {}, not {}{more}", cell(&step.measured), cell(&step.modelled))
        });
        vec![case.name.into(), pixels, first.or_else(|| case.not_compared.clone()).unwrap_or("-".into())]
    };
    titled(
        &["Case", "Pixels changed", "Errors and answers"],
        findings.cases.iter().filter(|case| case.differs).map(row),
    )
}

fn quirks(findings: &Findings) -> String {
    let mut text = String::new();
    for (verdict, title) in VERDICTS {
        let is_listed = |in_profile| in_profile || verdict != Verdict::Undecided;
        let quirks: Vec<_> =
            findings.quirks.iter().filter(|q| q.verdict == verdict && is_listed(q.in_profile)).collect();
        if quirks.is_empty() {
            continue;
        }
        text += &format!("{title} ({}):\n", quirks.len());
        if matches!(verdict, Verdict::Undecided | Verdict::OtherOutcome) {
            text += &table(&quirks.iter().map(|q| vec![format!("  {}", q.id), q.reason.clone()]).collect::<Vec<_>>());
        } else {
            let star = |is_inferred| if is_inferred { "*" } else { "" };
            let names: Vec<_> = quirks.iter().map(|q| format!("{}{}", q.id, star(q.id.is_inferred()))).collect();
            text += &wrap(&names.join(", "), 2);
        }
    }
    if text.contains('*') { text + "* The outcome was our inference.\n" } else { text }
}

/// Three digits, with K, M or G.
fn magnitude(number: f64) -> String {
    let units = [(1e9, " G"), (1e6, " M"), (1e3, " K")];
    let (unit, letter) = units.into_iter().find(|&(unit, _)| number >= unit).unwrap_or((1.0, ""));
    let decimals = [100.0, 10.0].iter().filter(|&&bound| number / unit < bound).count();
    format!("{:.decimals$}{letter}", number / unit)
}

fn rates(findings: &Findings) -> String {
    let rows = findings.rates.iter().map(|rate| {
        let beside = |model: Option<f64>| {
            model.map_or(["-".into(), "-".into()], |model| {
                [magnitude(model), format!("{:+.0}%", 100.0 * (model / rate.measured - 1.0))]
            })
        };
        let fitted = findings.fit.iter().flat_map(|_| beside(rate.fitted));
        let start = [rate.name.into(), rate.unit.into(), magnitude(rate.measured)];
        start.into_iter().chain(beside(rate.modelled)).chain(fitted).collect()
    });
    let titles = ["Rate", "A second", "Measured", "Modelled", "Error", "Fitted", "Error"];
    let doubt = findings.doubt_of_rates.map(|doubt| wrap(&format!("These settle nothing: {doubt}."), 0));
    titled(&titles[..if findings.fit.is_some() { 7 } else { 5 }], rows) + &doubt.unwrap_or_default()
}

fn fit(findings: &Findings) -> String {
    let Some(fit) = &findings.fit else { return String::new() };
    let names = |names: Vec<String>| if names.is_empty() { "-".into() } else { names.join(", ") };
    let rows = fit.constants.iter().filter(|c| c.fitted.is_some() || !c.tied_to.is_empty()).map(|constant| {
        let fitted = constant.fitted.map_or("-".into(), |value| value.to_string());
        let doubt = match &constant.tied_to[..] {
            [] if !constant.separated => "(only a bound, or too slight a cost)".into(),
            tied => names(tied.into()),
        };
        vec![format!("{}.{}", constant.section, constant.name), constant.was.to_string(), fitted, doubt]
    });
    let hidden = fit.constants.iter().filter(|c| c.fitted.is_none() && c.tied_to.is_empty());
    let hidden = names(hidden.map(|constant| format!("{}.{}", constant.section, constant.name)).collect());
    let [before, after] = [fit.error_before, fit.error_after].map(|error| 100.0 * error);
    titled(&["Constant", "Was", "Fitted", "Not separated from"], rows)
        + "Not separated either, since no rate depends on them enough:\n"
        + &wrap(&hidden, 2)
        + &format!("The median error of a rate falls from {before:.1}% to {after:.1}%.\n")
}

fn summary(findings: &Findings) -> String {
    let (cases, figures) = (&findings.cases, findings.figures.iter().filter(|figure| figure.differs).count());
    let differing = cases.iter().filter(|case| case.differs).count();
    let left = cases.iter().filter(|case| case.not_compared.is_some() && !case.differs).count();
    let compared = cases.len() - left;
    let verdict = match findings.differs {
        true => format!("{differing} of {compared} cases and {figures} of {} figures differ.", findings.figures.len()),
        false => format!("No difference in {compared} cases and {} figures.", findings.figures.len()),
    };
    let left = (left > 0).then(|| format!(" Another {left} could not be compared, as for lack of an extension."));
    let damage = (!findings.notes.is_empty()).then_some(" Part of the results was left out.");
    wrap(&format!("{verdict}{}{}", left.unwrap_or_default(), damage.unwrap_or_default()), 0)
}
