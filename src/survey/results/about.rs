//! What a run says of its system and its board, and what kind of renderer that makes it.

use std::collections::BTreeMap;

use serde::Serialize;

/// What drew the results, by their own account.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Origin {
    /// SGI's OpenGL under IRIX, or over the network on an X server of SGI's.
    Sgi,
    Tramline,
    /// Mesa's, or another that draws on the processor.
    Software,
    Other,
}

/// Visuals that have the same sizes.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct VisualSizes {
    pub level: i32,
    pub is_rgba: bool,
    pub buffer: u8,
    pub rgba: [u8; 4],
    pub depth: u8,
    pub stencil: u8,
    pub accum: u8,
    pub samples: u8,
    pub single_buffered: bool,
    pub double_buffered: bool,
    pub stereo: bool,
}

#[derive(Clone, Default)]
pub struct About {
    /// Printable ASCII, by name.
    pub strings: BTreeMap<String, String>,
    pub screen: [u32; 2],
    pub visuals: Vec<VisualSizes>,
}

impl VisualSizes {
    pub(super) fn parse(field: &str) -> Option<Self> {
        let (level, sizes) = field.split_once('/')?;
        let sizes: Vec<u8> = sizes.split('/').map(|size| size.parse().ok()).collect::<Option<_>>()?;
        let [is_rgba, buffer, red, green, blue, alpha, depth, stencil, accum, samples, kinds] =
            sizes.try_into().ok()?;
        let [single_buffered, double_buffered, stereo] = [1, 2, 4].map(|bit| kinds & bit != 0);
        let (level, is_rgba, rgba) = (level.parse().ok()?, is_rgba != 0, [red, green, blue, alpha]);
        Some(Self {
            level,
            is_rgba,
            buffer,
            rgba,
            depth,
            stencil,
            accum,
            samples,
            single_buffered,
            double_buffered,
            stereo,
        })
    }
}

impl About {
    /// Empty if it was not recorded.
    pub fn string(&self, name: &str) -> &str {
        self.strings.get(name).map_or("", String::as_str)
    }

    /// Tramline gives a machine's own strings. But only IRIX has SGI's library, so elsewhere a direct context is ours.
    pub fn origin(&self) -> Origin {
        let renderer = self.string("renderer").to_ascii_lowercase();
        let is_irix = self.string("system").starts_with("IRIX");
        let is_sgi = self.string("vendor").starts_with("SGI") || self.string("vendor").starts_with("Silicon Graphics");
        if ["llvmpipe", "softpipe", "swrast", "software", "mesa x11", "swiftshader"]
            .iter()
            .any(|name| renderer.contains(name))
        {
            Origin::Software
        } else if renderer.contains("tramline") || self.strings.contains_key("tramline") {
            Origin::Tramline
        } else if is_sgi && (is_irix || self.is_indirect()) {
            Origin::Sgi
        } else if is_sgi {
            Origin::Tramline
        } else {
            Origin::Other
        }
    }

    fn is_indirect(&self) -> bool {
        self.string("connection") == "indirect"
    }

    /// What was measured, as a phrase. Every output that shows results has it.
    pub fn subject(&self) -> String {
        let renderer = format!("{:.60}", self.string("renderer"));
        match self.origin() {
            Origin::Sgi => {
                let system = ["system", "release", "processor"].map(|name| format!("{:.16}", self.string(name)));
                let system = system.join(" ").replace("  ", " ");
                format!("the SGI board {renderer}, from {system}, by the results' own account")
            }
            Origin::Tramline => format!("Tramline's emulation of {renderer}, not a real board"),
            Origin::Software => format!("the software renderer {renderer}, not a real board"),
            Origin::Other => format!("{renderer}, which is not an SGI board"),
        }
    }

    /// Why the times say nothing of the board, if they do not.
    pub fn doubt_of_rates(&self) -> Option<&'static str> {
        if self.origin() == Origin::Tramline && self.string("tramline") != "paced" {
            Some("Tramline ran without --pace, so the rates are its host's")
        } else if self.is_indirect() {
            Some("the calls went through the X server, so the rates are the connection's")
        } else {
            None
        }
    }
}
