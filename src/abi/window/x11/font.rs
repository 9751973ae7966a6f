//! The glyphs of an X font, which only the server can draw.

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    Char2b, Charinfo, ConnectionExt, CreateGCAux, GcontextWrapper, ImageFormat, ImageOrder, PixmapWrapper,
    QueryFontReply,
};

use super::Server;

pub struct Font<'a> {
    server: &'a Server,
    id: u32,
    metrics: QueryFontReply,
}

/// The arguments of glBitmap.
#[derive(Default)]
pub struct Glyph {
    pub size: [u16; 2],
    pub origin: [i16; 2],
    pub advance: i16,
    /// Rows from the bottom, each of whole bytes with the leftmost pixel in the top bit.
    pub bits: Vec<u8>,
}

impl<'a> Font<'a> {
    pub fn find(server: &'a Server, id: usize) -> Option<Self> {
        let id = u32::try_from(id).ok()?;
        Some(Self { server, id, metrics: server.connection.query_font(id).ok()?.reply().ok()? })
    }

    /// `None` if the font has no such character.
    pub fn glyph(&self, code: u16) -> Option<Glyph> {
        let info = self.char_info(code)?;
        let (width, height) = (info.right_side_bearing - info.left_side_bearing, info.ascent + info.descent);
        let size = [width, height].map(|side| side.max(0).cast_unsigned());
        let bits = if size.contains(&0) { Vec::new() } else { self.draw(code, info, size)? };
        Some(Glyph { size, origin: [-info.left_side_bearing, info.descent], advance: info.character_width, bits })
    }

    /// The X protocol, QueryFont: a font is a row of characters, or a matrix indexed by the two bytes.
    fn char_info(&self, code: u16) -> Option<Charinfo> {
        let font = &self.metrics;
        let (row, column) = if font.max_byte1 == 0 { (0, code) } else { (code >> 8, code & 0xff) };
        let (rows, columns) =
            (font.min_byte1.into()..=font.max_byte1.into(), font.min_char_or_byte2..=font.max_char_or_byte2);
        if !rows.contains(&row) || !columns.contains(&column) {
            return None;
        }
        let index = usize::from(row - rows.start()) * columns.len() + usize::from(column - columns.start());
        Some(font.char_infos.get(index).copied().unwrap_or(font.max_bounds))
    }

    fn draw(&self, code: u16, info: Charinfo, [width, height]: [u16; 2]) -> Option<Vec<u8>> {
        let connection = &self.server.connection;
        let pixmap = PixmapWrapper::create_pixmap(connection, 1, self.server.screens()[0].root, width, height).ok()?;
        let id = pixmap.pixmap();
        let pen = |ink| {
            GcontextWrapper::create_gc(connection, id, &CreateGCAux::new().font(self.id).foreground(ink).background(0))
        };
        let (eraser, pen) = (pen(0).ok()?, pen(1).ok()?);
        let whole = x11rb::protocol::xproto::Rectangle { x: 0, y: 0, width, height };
        connection.poly_fill_rectangle(id, eraser.gcontext(), &[whole]).ok()?;
        let [byte1, byte2] = code.to_be_bytes();
        connection
            .image_text16(id, pen.gcontext(), -info.left_side_bearing, info.ascent, &[Char2b { byte1, byte2 }])
            .ok()?;
        let image = connection.get_image(ImageFormat::XY_PIXMAP, id, 0, 0, width, height, 1).ok()?.reply().ok()?.data;

        let setup = connection.setup();
        let is_lsb_first = setup.bitmap_format_bit_order == ImageOrder::LSB_FIRST;
        let swaps_bytes = setup.bitmap_format_bit_order != setup.image_byte_order;
        let swap = if swaps_bytes { usize::from(setup.bitmap_format_scanline_unit / 8 - 1) } else { 0 };
        let rows = image.chunks_exact(image.len() / usize::from(height)).rev();
        let bytes = rows.flat_map(|row| (0..usize::from(width.div_ceil(8))).map(move |index| row[index ^ swap]));
        Some(bytes.map(|byte| if is_lsb_first { byte.reverse_bits() } else { byte }).collect())
    }
}
