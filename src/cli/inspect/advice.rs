//! Advice. The records only suggest a remedy: it is given if a replay with it makes the frame faster, and with that
//! replay's figures.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::names::{Names, amount, format_name, milliseconds};
use super::origin::Key;
use super::remedy::{Experiment, Remedy};
use super::replay::{Observed, Played, Replays};
use super::textures::Record;
use crate::cli::Result;
use crate::gl::internal_format;
use crate::gl::token::*;
use crate::machine::BaseFormat;
use crate::tram::Tram;

/// A remedy must save this share of the frame's time.
const LEAST_GAIN: f64 = 0.02;
/// How many shuffled orders of loads are tried on an empty memory, if the documented one does not fit.
const SHUFFLES: u64 = 256;

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    LoadOrder,
    Priorities,
    NarrowerFormat,
    HalfSize,
    TextureObjects,
}

/// A remedy, and the frame as it was replayed with it.
#[derive(Serialize)]
pub struct Advice {
    kind: Kind,
    pub sentence: String,
    /// For a load order, in that order.
    textures: Vec<String>,
    /// Whether there was thrashing, and now nothing is evicted.
    stops_thrashing: bool,
    keeps_picture: bool,
    emulated_seconds: f64,
    texture_bytes_downloaded: u64,
    texture_evictions: u64,
}

struct Proposal {
    kind: Kind,
    remedy: Remedy,
    textures: Vec<Key>,
    /// The sentence's subject.
    action: String,
}

struct Adviser<'a> {
    replays: &'a Replays<'a>,
    plain: &'a Observed,
    names: &'a Names,
    /// The textures that the frame draws with, and that take pages.
    used: Vec<(Key, &'a Record)>,
}

/// The most helpful first.
pub fn advise(replays: &Replays, plain: &Observed, names: &Names) -> Result<Vec<Advice>> {
    let records = plain.textures.records.iter().map(|(&key, record)| (key, record));
    let used = records.filter(|(key, record)| plain.is_drawn(*key) && record.placement.pages > 0).collect();
    let adviser = Adviser { replays, plain, names, used };
    let mut advice = Vec::from_iter(adviser.best_of(adviser.objects())?);
    if adviser.thrashes() {
        let order = adviser.best_of(adviser.order())?.filter(|advice| advice.stops_thrashing);
        let format = adviser.best_of(adviser.formats())?;
        // These two are second best: one only eases the thrashing, and the other costs the picture most.
        if order.is_none() {
            advice.extend(adviser.best_of(adviser.priorities())?);
        }
        advice.extend(order.into_iter().chain(format));
        if !advice.iter().any(|advice| advice.stops_thrashing) {
            advice.extend(adviser.best_of(adviser.halving())?);
        }
    }
    advice.sort_by(|a, b| a.emulated_seconds.total_cmp(&b.emulated_seconds));
    Ok(advice)
}

impl Adviser<'_> {
    fn thrashes(&self) -> bool {
        self.used.iter().any(|(_, record)| record.thrashes())
    }

    /// The first that stops the thrashing, or else the fastest.
    fn best_of(&self, proposals: impl IntoIterator<Item = Proposal>) -> Result<Option<Advice>> {
        let mut best: Option<Advice> = None;
        for proposal in proposals {
            let Some(advice) = self.check(proposal)? else { continue };
            if advice.stops_thrashing {
                return Ok(Some(advice));
            }
            best = best.filter(|best| best.emulated_seconds <= advice.emulated_seconds).or(Some(advice));
        }
        Ok(best)
    }

    fn check(&self, Proposal { kind, remedy, textures, action }: Proposal) -> Result<Option<Advice>> {
        self.replays.progress.describe(&action);
        let (old, new) =
            (&self.plain.played, self.replays.experiment(|| Experiment::new(&remedy), Experiment::start_frame)?);
        let bytes = |played: &Played| played.total(|frame| frame.texture_bytes_downloaded);
        let drawing = |played: &Played| [played.total(|frame| frame.triangles), played.total(|frame| frame.fragments)];
        // A texture that the remedy has spoilt would not be drawn, which is faster too.
        let troubles = |Played { report, .. }: &Played| {
            report.errors.iter().map(|error| error.count).sum::<u64>() + report.warnings.len() as u64
        };
        let keeps_picture = new.picture == old.picture && !matches!(kind, Kind::HalfSize);
        let is_sound = drawing(&new) == drawing(old)
            && troubles(&new) <= troubles(old)
            && (keeps_picture || matches!(kind, Kind::NarrowerFormat | Kind::HalfSize));
        if !is_sound || bytes(&new) >= bytes(old) || new.seconds() > old.seconds() * (1.0 - LEAST_GAIN) {
            return Ok(None);
        }
        let texture_evictions = new.total(|frame| frame.texture_evictions);
        let stops_thrashing = self.thrashes() && texture_evictions == 0;
        let effect = match kind {
            _ if stops_thrashing => "stops the thrashing",
            Kind::TextureObjects => "stops the reloading",
            _ => "eases the thrashing",
        };
        let sentence = format!(
            "{action} {effect}: the frame takes {} instead of {}, and downloads {} instead of {}.",
            milliseconds(new.seconds()),
            milliseconds(old.seconds()),
            amount(bytes(&new)),
            amount(bytes(old)),
        );
        Ok(Some(Advice {
            kind,
            sentence,
            textures: self.names.ids(&textures),
            stops_thrashing,
            keeps_picture,
            emulated_seconds: new.seconds(),
            texture_bytes_downloaded: bytes(&new),
            texture_evictions,
        }))
    }

    fn objects(&self) -> Option<Proposal> {
        let records = self.plain.textures.records.iter();
        let repeated: Vec<_> = records.filter(|(_, record)| record.activity.is_repeated).collect();
        let textures: Vec<_> = repeated.iter().map(|&(&key, _)| key).collect();
        let is_listed = repeated.iter().any(|(_, record)| record.activity.is_listed);
        let (images, loads) = (self.names.list(&textures), if is_listed { "listed loads" } else { "repeated loads" });
        let objects = if textures.len() == 1 { "a texture object" } else { "a texture object each" };
        let images_by_name = repeated.iter().filter_map(|(_, record)| Some((record.view.name, record.hash?)));
        (!textures.is_empty()).then(|| Proposal {
            kind: Kind::TextureObjects,
            remedy: Remedy::Objects(images_by_name.collect()),
            action: format!("Keeping {images} in {objects}, in place of {loads},"),
            textures,
        })
    }

    /// Order matters only where a texture takes some of a page's chips, and keeps to them.
    fn order(&self) -> Option<Proposal> {
        let (pages, chips, _) = self.plain.played.pipe.tram().shape();
        if chips == 1 || self.plain.demand().into_iter().all(|demand| demand <= pages) {
            return None;
        }
        let mut documented = self.used.clone();
        documented.sort_by_key(|(_, record)| Reverse((record.placement.chips.len(), record.placement.pages)));
        let shuffled = (0..SHUFFLES).map(|seed| {
            let mut order = self.used.clone();
            order.sort_by_key(|(key, _)| xxh3_64_with_seed(&key.0.to_le_bytes(), seed));
            order
        });
        let empty = || Tram::new(self.replays.machine, self.replays.options.without);
        let (tries, order) = (std::iter::once(documented).chain(shuffled).enumerate())
            .find(|(_, order)| empty().holds_in_turn(order.iter().map(|(_, record)| &record.placement)))?;
        let textures: Vec<_> = order.iter().map(|&(key, _)| key).collect();
        let rule = if tries == 0 { ", with the most components first," } else { "" };
        Some(Proposal {
            kind: Kind::LoadOrder,
            remedy: Remedy::Order(order.iter().map(|(_, record)| record.placement.serial).collect()),
            action: format!("Loading {} in that order{rule}", self.names.list(&textures)),
            textures,
        })
    }

    /// Under eviction by age, a set that is drawn in turn loses every member. With priorities most can stay, while the
    /// rest take turns in the room that is left.
    fn priorities(&self) -> Option<Proposal> {
        let (pages, chips, _) = self.plain.played.pipe.tram().shape();
        let at_once = self.plain.account.draws.iter().map(|draw| draw.textures.len() as u64).max()?.min(2);
        let spare = at_once * self.used.iter().map(|(_, record)| record.placement.pages).max()?;
        let mut order = self.used.clone();
        order.sort_by_key(|(_, Record { activity, placement, .. })| {
            (activity.reloads > 0, Reverse((activity.reloads, placement.pages)))
        });
        let mut taken = vec![spare; chips];
        order.retain(|(_, Record { placement, .. })| {
            let taken = &mut taken[placement.chips.clone()];
            let fits = taken.iter().all(|taken| taken + placement.pages <= pages);
            taken.iter_mut().for_each(|taken| *taken += if fits { placement.pages } else { 0 });
            fits
        });
        let textures = Vec::from_iter(BTreeSet::from_iter(order.iter().map(|&(key, _)| key)));
        (!textures.is_empty()).then(|| Proposal {
            kind: Kind::Priorities,
            remedy: Remedy::Priorities(order.iter().map(|(_, record)| record.placement.serial).collect()),
            action: format!("Giving {} a higher priority than the rest", self.names.list(&textures)),
            textures,
        })
    }

    /// From the mildest step down to the harshest. A texture keeps its components.
    fn formats(&self) -> Vec<Proposal> {
        let mut proposals: Vec<_> = (0..3).filter_map(|step| self.narrowing(step)).collect();
        proposals.dedup_by(|a, b| a.remedy == b.remedy);
        proposals
    }

    fn narrowing(&self, step: usize) -> Option<Proposal> {
        let narrower = |record: &Record| {
            let image = record.view.finest.as_ref().filter(|image| image.request.groups == 1)?;
            let token = match image.request.base {
                BaseFormat::Rgb => [RGB8, RGB5, RGB4],
                BaseFormat::Rgba => [RGBA8, RGBA4, RGBA4],
                BaseFormat::LuminanceAlpha => [LUMINANCE8_ALPHA8, LUMINANCE8_ALPHA8, LUMINANCE4_ALPHA4],
                BaseFormat::Luminance => [LUMINANCE8, LUMINANCE8, LUMINANCE4],
                BaseFormat::Intensity => [INTENSITY8, INTENSITY8, INTENSITY4],
                BaseFormat::Alpha => [ALPHA8, ALPHA8, ALPHA4],
                BaseFormat::Depth => return None,
            }[step];
            let stored = self.plain.played.pipe.stored_format(internal_format(token)?, None);
            (stored.texel_bits < image.stored.texel_bits).then_some((record.asked?.format, token))
        };
        let changes: Vec<_> =
            self.used.iter().filter_map(|&(key, record)| Some((key, record, narrower(record)?))).collect();
        let mut by_format = BTreeMap::<u32, Vec<Key>>::new();
        changes.iter().for_each(|&(key, _, (_, new))| by_format.entry(new).or_default().push(key));
        let requests =
            by_format.iter().map(|(&new, keys)| format!("{} for {}", format_name(new), self.names.list(keys)));
        let formats = changes.iter().map(|&(_, record, (old, new))| ((record.placement.serial, old), new));
        (!changes.is_empty()).then(|| Proposal {
            kind: Kind::NarrowerFormat,
            remedy: Remedy::Formats(formats.collect()),
            action: format!("Asking for {}", Vec::from_iter(requests).join(", and ")),
            textures: changes.iter().map(|&(key, ..)| key).collect(),
        })
    }

    /// The textures that take at least a quarter of the pages of the largest. A detail texture has sizes of its own.
    fn halving(&self) -> Option<Proposal> {
        let most = self.used.iter().map(|(_, record)| record.placement.pages).max()?;
        let is_large =
            |record: &Record| 4 * record.placement.pages >= most && record.view.target != DETAIL_TEXTURE_2D_SGIS;
        let large: Vec<_> = self.used.iter().filter(|(_, record)| is_large(record)).collect();
        let textures: Vec<_> = large.iter().map(|&&(key, _)| key).collect();
        (!textures.is_empty()).then(|| Proposal {
            kind: Kind::HalfSize,
            remedy: Remedy::Halve(large.iter().map(|(_, record)| record.placement.serial).collect()),
            action: format!("Halving the sides of {}", self.names.list(&textures)),
            textures,
        })
    }
}
