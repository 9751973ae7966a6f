//! Machine profiles: limits, formats, quirks and clocks.
//!
//! **Contract.** A [`Machine`] is plain data, read from a RON profile and the ones that it extends. Each parameter has
//! been checked against its range and carries its basis. Other code reads parameters and quirks, and never a machine's
//! name. A profile may be a stranger's file.
//!
//! **Threads and locks.** None: a machine never changes once it is loaded.
//!
//! **Read in this order.** `section`, which declares parameters; `limits`, an example; `profile` and `load`; then `quirk`
//! and `feature`. The other files are sections.

mod bit_set;
mod feature;
mod format;
mod limits;
mod load;
mod memory;
mod profile;
mod quirk;
mod rasterization;
mod section;
mod timing;
mod visual;

use std::path::PathBuf;

pub use feature::Feature;
pub use format::{BaseFormat, InternalFormat, StoredFormat};
pub use limits::{Limits, Strings};
pub use load::ProfileError;
pub use memory::{Layout, TextureMemory};
pub use profile::Parameter;
pub use quirk::{OutcomeBasis, Quirk, QuirkSet, UnknownQuirk};
pub use rasterization::{Diagonal, Effects, RasterRules};
pub use timing::Timing;
pub use visual::{ColorModel, Visual};

/// One configuration of a graphics board, as its profile describes it.
#[derive(Clone, Debug)]
pub struct Machine {
    id: String,
    name: String,
    quirks: QuirkSet,
    features: feature::FeatureSet,
    pub(crate) framebuffer: visual::Framebuffer,
    visuals: Vec<Visual>,
    rasterization: rasterization::Rasterization,
    texels: format::TexelTable,
    pub(crate) strings: Strings,
    pub(crate) limits: Limits,
    pub(crate) tram: TextureMemory,
    pub(crate) timing: Timing,
    /// Extensions that the real machine had and we lack.
    pub(crate) not_emulated: Vec<String>,
    /// The computers whose names stand for this board.
    pub(crate) workstations: Vec<String>,
    pub(crate) figures: Vec<Parameter>,
    /// The files that it was read from: its own, and then those that it extends. A built-in machine has none.
    pub(crate) files: Vec<PathBuf>,
}

impl Machine {
    /// A built-in machine by its id or by a workstation's name, such as `octane2`; or a profile by its path.
    pub fn load(id_or_path: &str) -> Result<Self, ProfileError> {
        load::load(id_or_path)
    }

    /// A machine from the text of a profile, which may extend a built-in one. Reports call it `id`.
    pub fn from_profile(id: &str, text: &str) -> Result<Self, ProfileError> {
        load::parse(id, text)
    }

    /// A copy with the changes that the text of a profile makes. Its `extends` and `name` are ignored.
    pub(crate) fn amended(&self, changes: &str) -> Result<Self, String> {
        load::amend(self.clone(), changes)
    }

    /// The ids of the built-in machines.
    pub fn ids() -> impl ExactSizeIterator<Item = &'static str> + Clone {
        load::MACHINES.iter().map(|&(id, _)| id)
    }

    /// The built-in machines.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ids().map(|id| Self::load(id).expect("built-in profiles are tested"))
    }

    /// The built-in id, or the stem of the profile's file name.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The name on the data sheet.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What to tell a user who asked for this machine as `asked`, if that is a workstation's name.
    pub(crate) fn choice(&self, asked: &str) -> Option<String> {
        let workstation = self.workstations.iter().find(|name| crate::text::same_name(name, asked.trim()))?;
        let Self { id, name, .. } = self;
        self.files
            .is_empty()
            .then(|| format!("{workstation}: using the board {id} ({name}); `tramline machines` lists the others"))
    }

    /// Whether the real machine had the feature.
    #[inline]
    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(feature)
    }

    /// Whether the profile switches the quirk on.
    pub fn has_quirk(&self, quirk: Quirk) -> bool {
        self.quirks.contains(quirk)
    }

    /// The quirks that the profile switches on.
    pub fn quirks(&self) -> QuirkSet {
        self.quirks
    }

    /// Every configuration of the main planes, the plainer before the richer. Stereo ones are left out.
    pub fn visuals(&self) -> &[Visual] {
        &self.visuals
    }

    /// The visual that serves best in place of `wanted`, which may be another machine's.
    pub fn nearest_visual(&self, wanted: Visual) -> Visual {
        if wanted.is_layer() {
            return wanted;
        }
        let nearest = self.visuals.iter().copied().min_by_key(|visual| visual.distance(wanted)).unwrap_or(wanted);
        Visual { stereo: wanted.stereo && self.framebuffer.stereo, ..nearest }
    }

    /// The GL_EXTENSIONS string.
    pub fn extensions(&self) -> String {
        self.feature_names(|feature| !feature.is_glx() && !feature.is_version())
    }

    /// The GLX_EXTENSIONS string.
    pub fn glx_extensions(&self) -> String {
        self.feature_names(Feature::is_glx)
    }

    fn feature_names(&self, is_wanted: fn(Feature) -> bool) -> String {
        let features = Feature::ALL.iter().copied().filter(|&feature| self.has(feature) && is_wanted(feature));
        features.map(Feature::name).collect::<Vec<_>>().join(" ")
    }

    fn blank(id: String, name: String) -> Self {
        Self {
            id,
            name,
            quirks: Default::default(),
            features: Default::default(),
            framebuffer: Default::default(),
            visuals: Vec::new(),
            rasterization: Default::default(),
            texels: Default::default(),
            strings: Default::default(),
            limits: Default::default(),
            tram: Default::default(),
            timing: Default::default(),
            not_emulated: Vec::new(),
            workstations: Vec::new(),
            figures: Vec::new(),
            files: Vec::new(),
        }
    }

    /// Checks what no figure can show alone, once all the files have had their say.
    fn finish(mut self) -> Result<Self, section::Conflict> {
        self.limits.check()?;
        self.tram.check()?;
        self.timing.check()?;
        self.visuals = self.framebuffer.visuals();
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use super::section::Basis;
    use super::*;

    #[test]
    fn every_machine_loads_and_offers_the_common_visual() {
        for id in Machine::ids() {
            let machine = Machine::load(id).unwrap_or_else(|error| panic!("{error}"));
            for double_buffered in [false, true] {
                let common = Visual { double_buffered, ..Visual::default() };
                assert_eq!(machine.nearest_visual(common), common, "{id}");
            }
        }
    }

    #[test]
    fn every_built_in_figure_has_a_basis() {
        for machine in Machine::all() {
            let unstated = machine.figures.iter().find(|figure| figure.basis == Basis::Unstated);
            assert_eq!(unstated, None, "{}", machine.id());
        }
    }
}
