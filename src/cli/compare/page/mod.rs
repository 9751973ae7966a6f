//! The comparison as a page.

use std::io::{self, Write};

use serde::Serialize;

use super::difference::{Difference, HEAT};
use super::findings::Comparison;
use super::runs::MachineRuns;
use crate::cli::page::{Images, Template};
use crate::formats::image::Image;

const TEMPLATE: Template = Template {
    title: "Tramline comparison",
    body: include_str!("body.html"),
    style: include_str!("style.css"),
    script: concat!(
        include_str!("common.js"),
        include_str!("png.js"),
        include_str!("findings.js"),
        include_str!("chart.js"),
        include_str!("viewer.js"),
        include_str!("main.js"),
    ),
};

/// The pictures of a comparison.
#[derive(Default)]
pub struct Page {
    images: Images,
    figures: Vec<Figures>,
}

/// One machine's pictures, as keys to [`Page::images`].
#[derive(Serialize)]
struct Figures {
    picture: String,
    difference: String,
    /// The pixels that each of its quirks changed.
    quirks: Vec<String>,
}

impl Page {
    /// Adds the next machine.
    pub fn add(&mut self, runs: &MachineRuns, baseline: &MachineRuns, tolerance: u8) -> io::Result<()> {
        let picture = &runs.plain.picture;
        let mut map = |other: &Image| self.images.keep(&Difference::between(picture, other, tolerance).map());
        let difference = map(&baseline.plain.picture)?;
        let quirks = runs.lifted.iter().map(|(_, run)| map(&run.picture)).collect::<io::Result<_>>()?;
        let picture = self.images.keep(picture)?;
        self.figures.push(Figures { picture, difference, quirks });
        Ok(())
    }

    pub fn write(&self, comparison: &Comparison, file: &mut impl Write) -> io::Result<()> {
        let Self { images, figures } = self;
        let data = serde_json::json!({ "comparison": comparison, "figures": figures, "images": images, "heat": HEAT });
        TEMPLATE.write(&data, file)
    }
}
