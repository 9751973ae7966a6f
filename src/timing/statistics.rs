//! What the model tells of a frame. The serialised field names are the JSON report's.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// A part of the pipeline that works at the same time as the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stage {
    /// The host, sending commands, display lists and pixels.
    HostLink,
    /// The geometry engines, which also run the imaging stages.
    Geometry,
    /// The raster and texture units.
    Raster,
    /// The way into texture memory.
    TextureDownload,
}

impl Stage {
    pub(crate) const ALL: [Self; 4] = [Self::HostLink, Self::Geometry, Self::Raster, Self::TextureDownload];

    /// The name in reports, such as `texture-download`.
    pub fn id(self) -> &'static str {
        match self {
            Self::HostLink => "host-link",
            Self::Geometry => "geometry",
            Self::Raster => "raster",
            Self::TextureDownload => "texture-download",
        }
    }

    /// Given each stage's busy seconds; `None` if none did anything.
    pub(crate) fn busiest(seconds: [f64; 4]) -> Option<Self> {
        let worked = Self::ALL.into_iter().zip(seconds).filter(|&(_, seconds)| seconds > 0.0);
        worked.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(stage, _)| stage)
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.id())
    }
}

/// One frame on the emulated machine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Frame {
    /// From the end of the frame before to the end of this one, without the wait for vertical retrace.
    pub emulated_seconds: f64,
    /// That wait.
    pub retrace_wait_seconds: f64,
    /// The stage that was busy longest; `None` on a machine that keeps no time.
    pub bottleneck: Option<Stage>,
    /// Sent to texture memory, at the stored texels' width.
    pub texture_bytes_downloaded: u64,
    /// Textures put out of texture memory to make room.
    pub texture_evictions: u64,
    /// The texture memory in use at the end.
    pub tram_used_bytes: u64,
    /// Triangles assembled, before clipping and culling.
    pub triangles: u64,
    /// Fragments generated, before the tests.
    pub fragments: u64,
    /// What each stage did.
    pub stages: BTreeMap<Stage, StageUse>,
    /// The FIFO between the host and geometry, in 32-bit words.
    pub command_fifo: FifoUse,
    /// The FIFO between geometry and raster, in vertices.
    pub raster_fifo: FifoUse,
}

/// One stage in one frame. Cycles are those of the stage's own clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StageUse {
    /// At work.
    pub busy_cycles: u64,
    /// With work in hand, but held by a full FIFO, a download or a drain.
    pub stall_cycles: u64,
    /// The busy share of the frame, from 0 to 1.
    pub load: f64,
}

/// One FIFO in one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FifoUse {
    /// The level at which its writer is stopped.
    pub capacity: u32,
    /// The highest level that it reached.
    pub high_water: u32,
    /// How many times its writer was stopped.
    pub stalls: u64,
}

/// All the frames of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Totals {
    /// How many.
    pub frames: u64,
    /// Their time, without the waits for vertical retrace.
    pub emulated_seconds: f64,
    /// Those waits.
    pub retrace_wait_seconds: f64,
    /// The stage that was busy longest; `None` on a machine that keeps no time.
    pub bottleneck: Option<Stage>,
    /// Sent to texture memory.
    pub texture_bytes_downloaded: u64,
    /// Textures put out of texture memory to make room.
    pub texture_evictions: u64,
    /// The most texture memory in use at the end of any frame.
    pub tram_peak_bytes: u64,
}

impl Totals {
    /// The mean rate if no swap waited for retrace; `None` if no time has passed.
    pub fn frames_per_second(&self) -> Option<f64> {
        (self.emulated_seconds > 0.0).then(|| self.frames as f64 / self.emulated_seconds)
    }
}
