//! The findings as a page, with the pictures side by side.

use std::io::{self, Write};

use crate::cli::page::{Images, Template};
use crate::survey::{CaseFindings, Findings, Picture};

const TEMPLATE: Template = Template {
    title: "Tramline survey",
    body: include_str!("body.html"),
    style: include_str!("style.css"),
    script: include_str!("page.js"),
};

pub fn write(findings: &Findings, file: &mut impl Write) -> io::Result<()> {
    let mut images = Images::default();
    // For each case: the board's picture, the machine's, and where they differ.
    let mut keys = |CaseFindings { pictures: [measured, modelled], .. }: &CaseFindings| {
        let map = measured.as_ref().zip(modelled.as_ref()).map(|(a, b)| map(a, b, findings.tolerance));
        let key = |picture: &Option<Picture>| picture.as_ref().map(|picture| images.keep(&picture.image())).transpose();
        [measured, modelled, &map].into_iter().map(key).collect::<io::Result<Vec<_>>>()
    };
    let pictures = findings.cases.iter().map(&mut keys).collect::<io::Result<Vec<_>>>()?;
    let outcomes: Vec<_> = findings.quirks.iter().map(|quirk| quirk.id.outcome()).collect();
    TEMPLATE.write(
        &serde_json::json!({ "findings": findings, "pictures": pictures, "images": images, "outcomes": outcomes }),
        file,
    )
}

/// Black where the pictures agree, and from blue for one step to yellow for many.
fn map(a: &Picture, b: &Picture, tolerance: u8) -> Picture {
    let color = |steps: f64| {
        let heat = (libm::log2(steps.max(1.0)) / 7.0).min(1.0);
        let color = [0.2 + 0.8 * heat, 0.3 + 0.55 * heat, 0.9 - 0.7 * heat].map(|part| (part * 65535.0) as u16);
        if steps > tolerance.into() { color } else { [0; 3] }
    };
    Picture { size: a.size, sample_bytes: 1, pixels: a.differences(b).map(color).collect() }
}
