//! A profile's figures, as the results give them.

use std::collections::BTreeSet;
use std::fmt::Debug;

use serde::Serialize;

use super::case::{Query, Step};
use super::cases::limits::{CONVOLUTION_LIMITS, FIGURES, FILLER_BYTES, LARGE_MEMORY, LIMITS, TEXEL_BITS};
use super::replay::{Emulation, Survey, Trial};
use super::results::{About, Outcome, VisualSizes};
use crate::gl::Call;
use crate::machine::{Feature, Layout, Machine, Quirk, TextureMemory};

/// As many as a profile may list.
const MAX_NOT_EMULATED: usize = 256;
const MAX_STRING: usize = 200;
const MAX_3D_LEVEL: u32 = 14;

#[derive(Clone, Serialize)]
pub struct Figure {
    pub section: &'static str,
    pub name: &'static str,
    /// As a profile writes them. The machine may have none.
    pub measured: String,
    pub modelled: Option<String>,
    pub differs: bool,
    /// Why no profile can hold it.
    pub refusal: Option<String>,
}

impl Figure {
    fn new<T: Debug + PartialEq>(section: &'static str, name: &'static str, measured: T, modelled: Option<T>) -> Self {
        let differs = modelled.as_ref() != Some(&measured);
        let [measured, modelled] = [Some(measured), modelled].map(|value| value.map(|value| format!("{value:?}")));
        let whole = |text: String| text.strip_suffix(".0").map_or_else(|| text.clone(), String::from);
        Self {
            section,
            name,
            measured: whole(measured.unwrap_or_default()),
            modelled: modelled.map(whole),
            differs,
            refusal: None,
        }
    }

    /// Sets it in `machine`, or notes why that cannot be.
    pub fn adopt(mut self, machine: &mut Machine) -> Self {
        match machine.amended(&format!("({}: ({}: {}))", self.section, self.name, self.measured)) {
            Ok(amended) => *machine = amended,
            Err(cause) => self.refusal = Some(cause),
        }
        self
    }
}

/// Those that do not depend on quirks.
pub fn plain(survey: &Survey<'_>, machine: &Machine) -> Vec<Figure> {
    let about = &survey.results.about;
    let mut figures = strings(about, machine);
    figures.extend(extensions(about, machine));
    figures.extend(visuals(&about.visuals, machine));
    figures.extend(
        [LIMITS, CONVOLUTION_LIMITS].iter().filter_map(|name| survey.named(name)).flat_map(|t| limits(t, machine)),
    );
    let sides = survey.named(Quirk::UnderstatedTextureSize.id()).and_then(texture_sides);
    figures.extend(sides.map(|[_, accepted]| {
        Figure::new("limits", "texture_side_accepted", accepted, Some(machine.limits.longest_texture_side()))
    }));
    figures.extend(survey.named(Quirk::No3dMipmap.id()).and_then(|trial| last_3d_level(trial, machine)));
    figures.extend(pbuffers(survey, machine));
    figures
}

fn strings(about: &About, machine: &Machine) -> Vec<Figure> {
    let own = &machine.strings;
    let figure = |(name, own): (&'static str, &String)| {
        Figure::new("strings", name, &format!("{:.MAX_STRING$}", about.string(name)), Some(own))
    };
    [("vendor", &own.vendor), ("renderer", &own.renderer), ("version", &own.version)].map(figure).into()
}

fn extensions(about: &About, machine: &Machine) -> Vec<Figure> {
    let mut names: BTreeSet<&str> =
        ["extensions", "glx-extensions"].iter().flat_map(|list| about.string(list).split(' ')).collect();
    let mut numbers = about.string("version").split(['.', ' ']).map(|number| number.parse::<u32>().unwrap_or(0));
    let version = (numbers.next().unwrap_or(0), numbers.next().unwrap_or(0));
    let versions =
        [((1, 1), Feature::Gl11), ((1, 2), Feature::Gl12)].into_iter().filter(|&(since, _)| version >= since);
    names.extend(versions.map(|(_, feature)| feature.name()));

    let changes = |name, is_had: bool| {
        let changed = Feature::ALL.iter().filter(|f| names.contains(f.name()) == is_had && machine.has(**f) != is_had);
        let list = changed.map(|feature| feature.name()).collect::<Vec<_>>().join(", ");
        (!list.is_empty())
            .then(|| Figure { measured: format!("[{list}]"), ..Figure::new("extensions", name, (), None) })
    };
    let is_news = |name: &&&str| {
        let is_listed = machine.not_emulated.iter().any(|listed| listed == **name);
        (1..MAX_STRING).contains(&name.len()) && Feature::named(name).is_none() && !is_listed
    };
    let others: Vec<_> = names.iter().filter(is_news).take(MAX_NOT_EMULATED).collect();
    // That a board has more than we emulate is no difference from the profile.
    let others = (!others.is_empty())
        .then(|| Figure { differs: false, ..Figure::new("extensions", "not_emulated", others, None) });
    [changes("add", true), changes("remove", false), others].into_iter().flatten().collect()
}

fn visuals(visuals: &[VisualSizes], machine: &Machine) -> Vec<Figure> {
    // A profile prefers the earlier choice, so its own order stands.
    fn choices<T: Ord + Clone + Debug>(name: &'static str, found: impl Iterator<Item = T>, own: &[T]) -> Figure {
        let mut found = Vec::from_iter(found.collect::<BTreeSet<_>>().into_iter().rev());
        found.sort_by_key(|choice| own.iter().position(|other| other == choice).unwrap_or(usize::MAX));
        Figure::new("visuals", name, &found[..], Some(own))
    }
    let (own, main) = (&machine.framebuffer, visuals.iter().filter(|visual| visual.level == 0));
    let sizes = |size: fn(&VisualSizes) -> u8| main.clone().map(size).filter(|&size| size > 0);
    let colors = main
        .clone()
        .filter(|visual| visual.is_rgba)
        .map(|visual| visual.rgba.into_iter().filter(|&bits| bits > 0).collect());
    vec![
        choices("rgba", colors, &own.rgba),
        choices("index", sizes(|visual| if visual.is_rgba { 0 } else { visual.buffer }), &own.index),
        choices("depth", sizes(|visual| visual.depth), &own.depth),
        choices("samples", sizes(|visual| visual.samples), &own.samples),
        choices("overlay", visuals.iter().filter(|visual| visual.level > 0).map(|visual| visual.buffer), &own.overlay),
        Figure::new("visuals", "stencil", sizes(|visual| visual.stencil).max().unwrap_or(0), Some(own.stencil)),
        Figure::new("visuals", "accum", sizes(|visual| visual.accum).max().unwrap_or(0), Some(own.accum)),
        Figure::new("visuals", "stereo", main.clone().any(|visual| visual.stereo), Some(own.stereo)),
    ]
}

fn limits(trial: Trial<'_>, machine: &Machine) -> Vec<Figure> {
    let replayed = trial.replay(Emulation::plain(machine)).map(|replay| replay.outcome).unwrap_or_default();
    let mut figures = Vec::new();
    for (number, step) in trial.case.steps.iter().enumerate() {
        let Step::Query(
            Query::State(asked) | Query::Texture { pname: asked, .. } | Query::Convolution { pname: asked, .. },
        ) = step
        else {
            continue;
        };
        let names = FIGURES.iter().filter(|(pname, _)| pname == asked).flat_map(|(_, names)| names.iter().enumerate());
        for (index, name) in names {
            let value = |outcome: &Outcome| Some(*outcome.values.get(&number)?.get(index)? as f32);
            // A range that starts at 0 is the quirk `zero-size-range`, and no limit.
            let measured = value(trial.measured()).filter(|&value| value > 0.0);
            figures.extend(measured.map(|measured| Figure::new("limits", name, measured, value(&replayed))));
        }
    }
    figures
}

/// GL_MAX_TEXTURE_SIZE, and the longest side that was accepted.
pub fn texture_sides(trial: Trial<'_>) -> Option<[u32; 2]> {
    let accepted = trial.case.steps.iter().enumerate().filter_map(|(number, step)| match step {
        Step::Call(Call::TexImage2D(_, _, _, width, ..)) if !trial.measured().errors.contains_key(&number) => {
            Some(*width)
        }
        _ => None,
    });
    Some([only_value(trial.measured())? as u32, accepted.max()? as u32])
}

/// The last level of a 3D texture that a load may name.
fn last_3d_level(trial: Trial<'_>, machine: &Machine) -> Option<Figure> {
    let refused = trial.measured().errors.keys().find_map(|&number| match trial.case.steps.get(number)? {
        Step::Call(Call::TexImage3DEXT(_, level, ..)) => Some(*level as u32),
        _ => None,
    });
    let measured = refused.map_or(Some(MAX_3D_LEVEL), |level| level.checked_sub(1))?;
    let own = if machine.has_quirk(Quirk::No3dMipmap) { machine.limits.texture_3d_level } else { MAX_3D_LEVEL };
    // That the case's few levels were taken does not measure a limit.
    (refused.is_some() || measured != own).then(|| Figure::new("limits", "texture_3d_level", measured, Some(own)))
}

fn only_value(outcome: &Outcome) -> Option<f64> {
    outcome.values.values().flatten().next().copied()
}

fn pbuffers(survey: &Survey<'_>, machine: &Machine) -> Vec<Figure> {
    let values = |quirk: Quirk| {
        Some(
            survey
                .named(quirk.id())?
                .measured()
                .values
                .values()
                .flatten()
                .map(|&value| value as u32)
                .collect::<Vec<_>>(),
        )
    };
    let limit = |name, measured, own| Figure::new("limits", name, measured, Some(own));
    // Under `screen-sized-pbuffer` the answer is the screen's size, which is not square.
    let side = values(Quirk::ScreenSizedPbuffer).filter(|size| matches!(size[..], [width, height] if width == height));
    let made = values(Quirk::PbufferBanks).filter(|made| made.contains(&0) && made.contains(&1));
    let banks = made.map(|made| made.iter().filter(|&&made| made == 1).count() as u32);
    let side = side.map(|size| limit("pbuffer", size[0], machine.limits.pbuffer));
    side.into_iter().chain(banks.map(|banks| limit("pbuffer_banks", banks, machine.limits.pbuffer_banks))).collect()
}

/// The shape of striped memory goes with `narrow-tram`.
pub fn page_bytes(machine: &Machine, is_narrow: bool) -> Option<Figure> {
    let tram = &machine.tram;
    let bytes = tram.chip_page_bytes * if is_narrow { 1 } else { TextureMemory::MAX_CHIPS };
    (tram.layout == Layout::Striped && bytes != tram.page_bytes)
        .then(|| Figure::new("tram", "page_bytes", bytes, Some(tram.page_bytes)))
}

/// The pages with which the machine, paging, keeps as many textures resident as the board did. If the board kept them
/// all, that is only the least that it has; and if it `is_same_model`, we take it that it does not page.
pub fn pages(survey: &Survey<'_>, paging: Emulation<'_>, is_same_model: bool) -> Option<Figure> {
    let trial = survey.named(LARGE_MEMORY).or_else(|| survey.named(Quirk::TexturePaging.id()));
    let trial = trial.filter(|trial| trial.measured().errors.is_empty())?;
    let (Some(&Step::CountResident(all)), own) = (trial.case.steps.last(), &paging.machine.tram) else { return None };
    let (all, measured) = (f64::from(all), only_value(trial.measured()).filter(|&count| count >= 1.0)?);
    if measured >= all && is_same_model {
        return None;
    }
    let mut pages = own.pages;
    for _ in 0..6 {
        let machine = paging.machine.amended(&format!("(tram: (pages: {pages}))")).ok()?;
        let resident = only_value(&trial.replay(Emulation { machine: &machine, ..paging }).ok()?.outcome)?;
        if resident == measured {
            let is_known = measured < all || pages != own.pages;
            return is_known.then(|| Figure::new("tram", "pages", pages, Some(own.pages)));
        }
        let unpadded = FILLER_BYTES as f64 / f64::from(own.page_bytes);
        let each = if resident < all { f64::from(pages) / resident.max(1.0) } else { unpadded };
        pages = (each * measured).ceil() as u32;
    }
    None
}

/// Under `texel-widths`: the formats that the board stores, and those that unsized ones get. Nothing if the machine's
/// tables give the same sizes already.
pub fn texel_formats(survey: &Survey<'_>, emulation: Emulation<'_>) -> Vec<Figure> {
    let Some(trial) = survey.named(TEXEL_BITS) else { return Vec::new() };
    let measured = trial.measured();
    if !measured.errors.is_empty() || trial.replay(emulation).is_ok_and(|replay| replay.outcome == *measured) {
        return Vec::new();
    }
    let mut stored: Vec<(u32, Vec<u8>)> = Vec::new();
    for (number, step) in trial.case.steps.iter().enumerate() {
        match (step, stored.last_mut()) {
            (Step::Call(Call::TexImage2D(_, _, format, ..)), _) => stored.push((*format, Vec::new())),
            (Step::Query(_), Some((_, sizes))) => {
                sizes.extend(measured.values.get(&number).into_iter().flatten().map(|&bits| bits as u8));
            }
            _ => {}
        }
    }
    let formats = Vec::from_iter(stored.iter().map(|(_, sizes)| sizes).collect::<BTreeSet<_>>());
    let defaults = stored.iter().filter(|(format, _)| *format <= 4).map(|(_, sizes)| sizes).collect::<Vec<_>>();
    vec![Figure::new("texels", "formats", formats, None), Figure::new("texels", "defaults", defaults, None)]
}

/// A quirk does nothing without its figures. A machine that lacks them is lent those of a built-in one that has it.
pub fn lent(quirk: Quirk, machine: &Machine) -> Vec<Figure> {
    let names: &[_] = match quirk {
        Quirk::TexelWidths => &[("texels", "formats"), ("texels", "defaults")],
        Quirk::ImagingFallback => &[("imaging", "host_mpixels")],
        _ => return Vec::new(),
    };
    let value = |machine: &Machine, key| {
        machine.figures.iter().find(|figure| (figure.section, figure.name) == key).map(|figure| figure.value.clone())
    };
    let lender =
        value(machine, names[0]).is_none().then(|| Machine::all().find(|other| other.has_quirk(quirk))).flatten();
    let lend = |&(section, name): &(&'static str, &'static str)| {
        Some(Figure { measured: value(lender.as_ref()?, (section, name))?, ..Figure::new(section, name, (), None) })
    };
    names.iter().filter_map(lend).collect()
}
