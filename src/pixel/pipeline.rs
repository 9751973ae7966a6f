//! The path of a colour image through the transfer and imaging stages (OpenGL 1.2.1, figure 3.7).

use super::row::clamp;
use super::unpack::Reader;
use super::{
    ClientImage, ColorTable, Convolution, Format, Histogram, Maps, Minmax, OutOfMemory, Rgba, Row, ScaleBias, Transfer,
    Type,
};

/// The imaging stages that are switched on.
#[derive(Default)]
pub struct Imaging<'a> {
    /// Before convolution, after it, and after the colour matrix.
    pub tables: [Option<&'a ColorTable>; 3],
    pub convolution: Option<Convolution<'a>>,
    /// By columns.
    pub matrix: Option<[Rgba; 4]>,
    pub histogram: Option<&'a mut Histogram>,
    pub minmax: Option<&'a mut Minmax>,
    /// glReadPixels makes a luminance of red, green and blue before it clamps them (4.3.2).
    pub sums_luminance: bool,
}

/// A stage that treats each colour on its own.
enum Operation<'a> {
    ScaleBias(&'a ScaleBias),
    Maps(&'a Maps),
    Table(&'a ColorTable),
    Matrix([Rgba; 4]),
}

impl<'a> Operation<'a> {
    fn scale_bias(scale_bias: &'a ScaleBias) -> Option<Self> {
        (!scale_bias.is_identity()).then_some(Self::ScaleBias(scale_bias))
    }

    fn apply(&self, row: &mut [Rgba]) {
        let row = row.iter_mut();
        match self {
            Self::ScaleBias(scale_bias) => row.for_each(|color| *color = scale_bias.apply(*color)),
            Self::Maps(maps) => row.for_each(|color| *color = maps.look_up(*color)),
            Self::Table(table) => row.for_each(|color| *color = table.look_up(*color)),
            Self::Matrix(columns) => row.for_each(|color| {
                *color = std::array::from_fn(|c| {
                    columns.iter().zip(*color).map(|(column, weight)| column[c] * weight).sum()
                });
            }),
        }
    }
}

/// The stages that one image will pass through.
pub struct Pipeline<'a> {
    transfer: &'a Transfer,
    maps: &'a Maps,
    before: Vec<Operation<'a>>,
    convolution: Option<Convolution<'a>>,
    after: Vec<Operation<'a>>,
    histogram: Option<&'a mut Histogram>,
    minmax: Option<&'a mut Minmax>,
    sums_luminance: bool,
}

impl<'a> Pipeline<'a> {
    /// For an image of `format`: colours, or colour indices that are to become colours.
    pub fn new(format: Format, transfer: &'a Transfer, maps: &'a Maps, imaging: Imaging<'a>) -> Self {
        let Imaging { tables, convolution, matrix, histogram, minmax, sums_luminance } = imaging;
        let [first, second, third] =
            tables.map(|table| table.filter(|table| !table.entries.is_empty()).map(Operation::Table));
        let colors = format.is_color();
        let before = [
            Operation::scale_bias(&transfer.color).filter(|_| colors),
            (transfer.map_color && colors).then_some(Operation::Maps(maps)),
            first,
        ];
        let after = [
            Operation::scale_bias(&transfer.post_convolution).filter(|_| convolution.is_some()),
            second,
            matrix.map(Operation::Matrix),
            Operation::scale_bias(&transfer.post_color_matrix),
            third,
        ];
        let minmax = minmax.filter(|_| !histogram.as_ref().is_some_and(|histogram| histogram.sink));
        let (before, after) = (before.into_iter().flatten().collect(), after.into_iter().flatten().collect());
        Self { transfer, maps, before, convolution, after, histogram, minmax, sums_luminance }
    }

    /// How many stages there are, convolution aside.
    pub fn stages(&self) -> usize {
        self.before.len()
            + self.after.len()
            + usize::from(self.histogram.is_some())
            + usize::from(self.minmax.is_some())
    }

    /// Whether it leaves colours as they are.
    pub fn is_plain(&self) -> bool {
        self.stages() == 0 && self.convolution.is_none()
    }

    /// Whether the histogram or minmax stage swallows the image.
    fn sinks(&self) -> bool {
        self.histogram.as_ref().is_some_and(|stage| stage.sink) || self.minmax.as_ref().is_some_and(|stage| stage.sink)
    }

    /// Hands `sink` each finished row with its `[y, z]`. Only convolution holds more than a row at a time.
    ///
    /// What the stages give is clamped. A client's floats that meet none are left for [`Row`]'s conversions to clamp.
    pub fn run(mut self, image: &ClientImage<'_>, sink: &mut dyn FnMut([u32; 2], Row<'_>)) -> Result<(), OutOfMemory> {
        let (mut colors, mut row) = (Colors::new(image, self.transfer, self.maps), Vec::new());
        let Some(convolution) = self.convolution else {
            let is_plain = self.is_plain();
            for at in image.layout.rows() {
                match colors.read(at) {
                    given if is_plain => sink(at, given),
                    given => {
                        self.start_row(given, &mut row);
                        self.finish_row(at, &mut row, sink);
                    }
                }
            }
            return Ok(());
        };
        let mut whole = super::reserve(image.layout.pixels() as usize)?;
        for at in image.layout.rows() {
            self.start_row(colors.read(at), &mut row);
            whole.extend_from_slice(&row);
        }
        let [width, height, _] = image.layout.size();
        let [filtered_width, filtered_height] = convolution.filtered_size([width, height]);
        for y in (0..filtered_height).take_while(|_| filtered_width > 0) {
            convolution.filter_row(&whole, [width, height], y, &mut row);
            self.finish_row([y, 0], &mut row, sink);
        }
        Ok(())
    }

    fn start_row(&self, given: Row<'_>, row: &mut Vec<Rgba>) {
        given.copy_to(row);
        self.before.iter().for_each(|stage| stage.apply(row));
    }

    fn finish_row(&mut self, at: [u32; 2], row: &mut [Rgba], sink: &mut dyn FnMut([u32; 2], Row<'_>)) {
        self.after.iter().for_each(|stage| stage.apply(row));
        self.histogram.iter_mut().for_each(|histogram| histogram.count(row));
        self.minmax.iter_mut().for_each(|minmax| minmax.watch(row));
        if self.sums_luminance {
            row.iter_mut().for_each(|color| *color = [color[0] + color[1] + color[2], 0.0, 0.0, color[3]]);
        }
        if !self.sinks() {
            row.as_flattened_mut().iter_mut().for_each(|component| *component = clamp(*component));
            sink(at, Row::Floats(row));
        }
    }
}

/// The start of the path, where colour indices become colours.
enum Colors<'a> {
    Given(Reader<'a>),
    /// Indices of one byte, with the colour of each of the 256.
    Palette(ClientImage<'a>, Vec<Rgba>, Vec<Rgba>),
    Indices(ClientImage<'a>, &'a Transfer, &'a Maps, Vec<Rgba>),
}

impl<'a> Colors<'a> {
    fn new(image: &ClientImage<'a>, transfer: &'a Transfer, maps: &'a Maps) -> Self {
        if image.layout.format.is_color() {
            Self::Given(Reader::new(*image))
        } else if image.layout.ty == Type::Unsigned(1) {
            let palette = (0..=u8::MAX).map(f64::from).map(transfer.shift()).map(|index| maps.color_of(index));
            Self::Palette(*image, palette.collect(), Vec::new())
        } else {
            Self::Indices(*image, transfer, maps, Vec::new())
        }
    }

    #[inline(always)]
    fn read(&mut self, at: [u32; 2]) -> Row<'_> {
        match self {
            Self::Given(reader) => reader.read(at),
            Self::Palette(image, palette, row) => {
                row.clear();
                row.extend(image.row(at).iter().map(|&index| palette[usize::from(index)]));
                Row::Floats(row)
            }
            Self::Indices(image, transfer, maps, row) => {
                let mut indices = Vec::new();
                image.elements(at, &mut indices);
                *row = indices.into_iter().map(transfer.shift()).map(|index| maps.color_of(index)).collect();
                Row::Floats(row)
            }
        }
    }
}
