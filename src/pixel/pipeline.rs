//! The path of a colour image through the transfer and imaging stages (OpenGL 1.2.1, figure 3.7).

use super::{ColorTable, Convolution, Format, Histogram, Image, Maps, Minmax, OutOfMemory, Rgba, ScaleBias, Transfer};

/// One row of RGBA colours, at whatever precision it came in.
#[derive(Clone, Copy, Debug)]
pub enum Row<'a> {
    Bytes(&'a [[u8; 4]]),
    Shorts(&'a [[u16; 4]]),
    Floats(&'a [Rgba]),
}

/// Each of these converts into `scratch` if it must.
impl<'a> Row<'a> {
    pub fn as_bytes(self, scratch: &'a mut Vec<[u8; 4]>) -> &'a [[u8; 4]] {
        match self {
            Self::Bytes(row) => row,
            // Rounds a division by 257, in 16-bit lanes.
            Self::Shorts(row) => {
                convert(row, scratch, |c| ((c.saturating_add(128) - (c.saturating_add(128) >> 8)) >> 8) as u8)
            }
            Self::Floats(row) => convert(row, scratch, |c| (c * 255.0 + 0.5) as u8),
        }
    }

    pub fn as_shorts(self, scratch: &'a mut Vec<[u16; 4]>) -> &'a [[u16; 4]] {
        match self {
            Self::Bytes(row) => convert(row, scratch, |c| u16::from(c) * 257),
            Self::Shorts(row) => row,
            Self::Floats(row) => convert(row, scratch, |c| (c * 65535.0 + 0.5) as u16),
        }
    }

    pub fn as_floats(self, scratch: &'a mut Vec<Rgba>) -> &'a [Rgba] {
        match self {
            Self::Bytes(row) => convert(row, scratch, |c| f32::from(c) / 255.0),
            Self::Shorts(row) => convert(row, scratch, |c| f32::from(c) / 65535.0),
            Self::Floats(row) => row,
        }
    }
}

fn convert<'a, T: Copy, U: Copy + Default>(
    row: &[[T; 4]],
    out: &'a mut Vec<[U; 4]>,
    f: impl Fn(T) -> U,
) -> &'a [[U; 4]] {
    out.resize(row.len(), [U::default(); 4]);
    out.as_flattened_mut().iter_mut().zip(row.as_flattened()).for_each(|(to, &from)| *to = f(from));
    out
}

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
}

/// A stage that treats each colour on its own.
enum Stage<'a> {
    ScaleBias(&'a ScaleBias),
    Maps(&'a Maps),
    Table(&'a ColorTable),
    Matrix([Rgba; 4]),
}

impl<'a> Stage<'a> {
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
    before: Vec<Stage<'a>>,
    convolution: Option<Convolution<'a>>,
    after: Vec<Stage<'a>>,
    histogram: Option<&'a mut Histogram>,
    minmax: Option<&'a mut Minmax>,
}

impl<'a> Pipeline<'a> {
    /// For an image of `format`: colours, or colour indices that are to become colours.
    pub fn new(format: Format, transfer: &'a Transfer, maps: &'a Maps, imaging: Imaging<'a>) -> Self {
        let Imaging { tables, convolution, matrix, histogram, minmax } = imaging;
        let [first, second, third] =
            tables.map(|table| table.filter(|table| !table.entries.is_empty()).map(Stage::Table));
        let colors = format.is_color();
        let before = [
            Stage::scale_bias(&transfer.color).filter(|_| colors),
            (transfer.map_color && colors).then_some(Stage::Maps(maps)),
            first,
        ];
        let after = [
            Stage::scale_bias(&transfer.post_convolution).filter(|_| convolution.is_some()),
            second,
            matrix.map(Stage::Matrix),
            Stage::scale_bias(&transfer.post_color_matrix),
            third,
        ];
        let minmax = minmax.filter(|_| !histogram.as_ref().is_some_and(|histogram| histogram.sink));
        let (before, after) = (before.into_iter().flatten().collect(), after.into_iter().flatten().collect());
        Self { transfer, maps, before, convolution, after, histogram, minmax }
    }

    /// How many stages there are, convolution aside.
    pub fn stages(&self) -> usize {
        self.before.len()
            + self.after.len()
            + usize::from(self.histogram.is_some())
            + usize::from(self.minmax.is_some())
    }

    /// Whether the histogram or minmax stage swallows the image.
    fn sinks(&self) -> bool {
        self.histogram.as_ref().is_some_and(|stage| stage.sink) || self.minmax.as_ref().is_some_and(|stage| stage.sink)
    }

    /// Hands `sink` each finished row, clamped, with its `[y, z]`. Only convolution holds more than a row at a time.
    pub fn run(mut self, image: &Image<'_>, sink: &mut dyn FnMut([u32; 2], Row<'_>)) -> Result<(), OutOfMemory> {
        if self.stages() == 0 && self.convolution.is_none() && image.pass_through(sink) {
            return Ok(());
        }
        let (mut elements, mut row) = (Vec::new(), Vec::new());
        let Some(convolution) = self.convolution else {
            for at in image.layout.rows() {
                self.start_row(image, at, &mut elements, &mut row);
                self.finish_row(at, &mut row, sink);
            }
            return Ok(());
        };
        let mut whole = super::reserve(image.layout.pixels() as usize)?;
        for at in image.layout.rows() {
            self.start_row(image, at, &mut elements, &mut row);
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

    fn start_row(&self, image: &Image<'_>, at: [u32; 2], elements: &mut Vec<f64>, row: &mut Vec<Rgba>) {
        image.elements(at, elements);
        if image.layout.format.is_index() {
            row.clear();
            row.extend(elements.iter().copied().map(self.transfer.shift()).map(|index| self.maps.color_of(index)));
        } else {
            image.assemble(elements, row);
        }
        self.before.iter().for_each(|stage| stage.apply(row));
    }

    fn finish_row(&mut self, at: [u32; 2], row: &mut [Rgba], sink: &mut dyn FnMut([u32; 2], Row<'_>)) {
        self.after.iter().for_each(|stage| stage.apply(row));
        self.histogram.iter_mut().for_each(|histogram| histogram.count(row));
        self.minmax.iter_mut().for_each(|minmax| minmax.watch(row));
        if !self.sinks() {
            row.as_flattened_mut().iter_mut().for_each(|component| *component = component.clamp(0.0, 1.0));
            sink(at, Row::Floats(row));
        }
    }
}
