//! The stages that an image meets on each of its routes through the machine.

use super::Switches;
use super::convolution::enabled_filter;
use crate::board::geometry::IDENTITY;
use crate::gl::{Context, GlError};
use crate::machine::Quirk;
use crate::pixel::{ClientImage, Format, Imaging, Layout, Pipeline, Row, Transfer};
use crate::timing::{PixelWork, Work};

/// Each can stop the histogram and minmax stages.
const STATISTICS_QUIRKS: [Quirk; 2] = [Quirk::NoLoadHistogram, Quirk::NoHistogramOnPixmap];

/// Where an image is going, and by which call.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    pub call: &'static str,
    /// Of the image: 1, 2 or 3.
    pub dimensions: usize,
    way: Way,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Way {
    /// Between the host and the framebuffer.
    Host,
    /// Within the framebuffer.
    Copy,
    Load,
    ReadBack,
}

impl Route {
    pub(super) const DRAW: Self = Self { call: "glDrawPixels", dimensions: 2, way: Way::Host };
    pub(super) const READ: Self = Self { call: "glReadPixels", dimensions: 2, way: Way::Host };
    pub(super) const COPY: Self = Self { call: "glCopyPixels", dimensions: 2, way: Way::Copy };

    /// Into texture memory.
    pub fn load(call: &'static str, dimensions: usize) -> Self {
        Self { call, dimensions, way: Way::Load }
    }

    /// Out of texture memory.
    pub fn read_back(dimensions: usize) -> Self {
        Self { call: "glGetTexImage", dimensions, way: Way::ReadBack }
    }
}

impl Context {
    /// The size that an image has after convolution. Only colours are filtered.
    ///
    /// A skipped filter is reported here, since the size that it would have changed may get the image refused.
    pub(crate) fn filtered_size(&self, route: Route, format: Format, size: [u32; 3]) -> [u32; 3] {
        let path = &self.pixel;
        let filter = enabled_filter(&path.filters, &path.modes.filters, path.switches, route.dimensions)
            .filter(|_| self.becomes_color(route, format) && self.runs(route, Quirk::NoLoadConvolution, "convolution"));
        let [width, height] = filter.map_or([size[0], size[1]], |filter| filter.filtered_size([size[0], size[1]]));
        [width, height, size[2]]
    }

    /// Whether the histogram or the minmax stage swallows such an image.
    pub(crate) fn sinks(&self, route: Route, format: Format) -> bool {
        let (switches, statistics) = (self.pixel.switches, &self.pixel.statistics);
        let sinks = switches.contains(Switches::HISTOGRAM) && statistics.histogram.sink
            || switches.contains(Switches::MINMAX) && statistics.minmax.sink;
        sinks && self.becomes_color(route, format) && !STATISTICS_QUIRKS.iter().any(|&quirk| self.skips(route, quirk))
    }

    /// Colour indices stay indices only on their way to or within a colour-index framebuffer.
    pub(super) fn becomes_color(&self, route: Route, format: Format) -> bool {
        format.is_color() || format == Format::ColorIndex && (route.way == Way::Load || !self.is_color_index())
    }

    fn skips(&self, route: Route, quirk: Quirk) -> bool {
        let on_route = route.way == Way::Load || route.way == Way::ReadBack && quirk == Quirk::NoLoadColorMatrix;
        let applies = if quirk == Quirk::NoHistogramOnPixmap { self.draws_to_pixmap() } else { on_route };
        applies && self.pipe.has(quirk)
    }

    /// Whether a stage that is switched on runs. If not, the quirk that stops it fires.
    fn runs(&self, route: Route, quirk: Quirk, stage: &str) -> bool {
        !(self.skips(route, quirk)
            && self.pipe.fire_if_present(quirk, route.call, || format!("the {stage} was skipped")))
    }

    /// Takes colours, or indices that become colours, through every stage. `client` is the image in the host's memory.
    pub(crate) fn transfer_colors(
        &mut self,
        route: Route,
        image: &ClientImage<'_>,
        client: Layout,
        sink: &mut dyn FnMut([u32; 2], Row<'_>),
    ) -> Result<(), GlError> {
        Ok(self.color_pipeline(route, image.layout.format, client).run(image, sink)?)
    }

    /// Charges for the same, and leaves it to the caller.
    pub(crate) fn color_pipeline(&mut self, route: Route, format: Format, client: Layout) -> Pipeline<'_> {
        let (switches, matrix) = (self.pixel.switches, *self.color_matrix());
        let convolves = !self.skips(route, Quirk::NoLoadConvolution);
        let transforms = matrix != IDENTITY && self.runs(route, Quirk::NoLoadColorMatrix, "colour matrix");
        let counts = switches.intersects(Switches::HISTOGRAM | Switches::MINMAX)
            && STATISTICS_QUIRKS.iter().all(|&quirk| self.runs(route, quirk, "histogram or minmax stage"));
        let convolution = enabled_filter(&self.pixel.filters, &self.pixel.modes.filters, switches, route.dimensions)
            .filter(|_| convolves);
        let matrix = transforms.then_some(matrix);
        let on_host = self.check_coefficients(route, convolution, matrix);

        let table = |switch, nth: usize| switches.contains(switch).then(|| &self.pixel.tables[nth].lookup);
        let imaging = Imaging {
            tables: [
                table(Switches::COLOR_TABLE, 0),
                table(Switches::POST_CONVOLUTION_COLOR_TABLE, 1),
                table(Switches::POST_COLOR_MATRIX_COLOR_TABLE, 2),
            ],
            convolution,
            matrix,
            histogram: (counts && switches.contains(Switches::HISTOGRAM))
                .then_some(&mut self.pixel.statistics.histogram),
            minmax: (counts && switches.contains(Switches::MINMAX)).then_some(&mut self.pixel.statistics.minmax),
            sums_luminance: route.call == Route::READ.call && client.format.is_luminance(),
        };
        let kernel = imaging.convolution.map_or(0, |filter| filter.kernel.size[0].max(filter.kernel.size[1]) as u8);
        let pipeline = Pipeline::new(format, &self.pixel.modes.transfer, &self.pixel.maps, imaging);
        let (stages, separable) =
            (pipeline.stages() as u8, route.dimensions == 1 || !switches.contains(Switches::CONVOLUTION_2D));
        self.fifo.charge(Work::Pixels(PixelWork { stages, kernel, separable, on_host, ..work(route, client) }));
        pipeline
    }

    /// Charges for an image of depths, and gives their scale and bias.
    pub(crate) fn depth_transfer(&mut self, route: Route, client: Layout) -> &Transfer {
        self.fifo.charge(Work::Pixels(work(route, client)));
        &self.pixel.modes.transfer
    }

    /// Takes colour or stencil indices through their shift, offset and map.
    pub(super) fn transfer_indices(
        &mut self,
        route: Route,
        image: &ClientImage<'_>,
        client: Layout,
        sink: &mut dyn FnMut([u32; 2], &[i64]),
    ) {
        self.fifo.charge(Work::Pixels(work(route, client)));
        self.pixel.modes.transfer.indices(&self.pixel.maps, image, sink);
    }
}

/// The cost of an image that meets no stage. A load's bytes are charged as its download.
pub(super) fn work(route: Route, client: Layout) -> PixelWork {
    PixelWork {
        pixels: client.pixels(),
        bytes: if matches!(route.way, Way::Host | Way::ReadBack) { client.bytes() } else { 0 },
        components: client.format.components().len() as u8,
        ..PixelWork::default()
    }
}
