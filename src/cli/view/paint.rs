//! The window's contents: the pictures, the status bar, the overlay and the help.

use super::keys;
use super::viewer::Viewer;
use crate::viewer::MachinePlayer;
use crate::viewer::canvas::{Canvas, Color, GLYPH_WIDTH, LINE_HEIGHT, OPAQUE, Rect};
use crate::viewer::overlay::{BACKGROUND, Overlay, Row, TRACK};

pub const BAR_HEIGHT: usize = LINE_HEIGHT + 6;
const MARGIN: usize = 8;

// The comparison page's colours.
const PANEL: Color = 0x1B1B2A;
const TEXT: Color = 0xE6E5F2;
const DIM: Color = 0x9D9BB8;
const SIDES: [Color; 2] = [0x5FD4C4, 0xFFB454];
const GAUGE: Color = 0xA395FF;
const ALARM: Color = 0xFF6B81;

const GAUGE_WIDTH: usize = 96;

/// Gives the place of the picture.
pub fn paint(canvas: &mut Canvas, size: (usize, usize), viewer: &Viewer) -> Rect {
    canvas.clear(size, BACKGROUND);
    let place = canvas
        .fit(&viewer.players().find(|player| player.picture().is_some()).unwrap_or(&viewer.player).canvas, BAR_HEIGHT);
    let seam = if viewer.rival.is_some() { (viewer.wipe * place.width as f32) as usize } else { place.width };
    canvas.stretch(&viewer.player.canvas, place, 0..seam);
    if let Some(rival) = &viewer.rival {
        canvas.stretch(&rival.canvas, place, seam..place.width);
        for (x, color) in [(place.x + seam).saturating_sub(1), place.x + seam].into_iter().zip(SIDES) {
            canvas.fill(Rect { x, width: 1, ..place }, color, OPAQUE);
        }
    }
    status_bar(canvas, viewer);
    if viewer.overlay {
        let corners = [MARGIN, canvas.width.saturating_sub(Overlay::WIDTH + 3 * MARGIN)];
        viewer.players().zip(corners).zip(SIDES).for_each(|((player, x), color)| overlay(canvas, player, x, color));
    }
    let catching_up = viewer.laggard().map(|player| format!("{}: replaying frame {}", player.id(), player.frame()));
    if let Some(notice) = catching_up.as_deref().or(viewer.notice()) {
        placard(canvas, notice, canvas.height.saturating_sub(BAR_HEIGHT + 2 * LINE_HEIGHT));
    }
    if viewer.help {
        placard(canvas, &keys::help(), canvas.height / 2);
    }
    place
}

fn text_width(text: &str) -> usize {
    text.chars().count() * GLYPH_WIDTH
}

fn status_bar(canvas: &mut Canvas, viewer: &Viewer) {
    let (width, top) = (canvas.width, canvas.height.saturating_sub(BAR_HEIGHT));
    canvas.fill(Rect { x: 0, y: top, width, height: BAR_HEIGHT }, PANEL, OPAQUE);
    let label = |player: &MachinePlayer| match player.statistics().filter(|frame| frame.emulated_seconds > 0.0) {
        Some(frame) => format!("{} {:.1} ms", player.id(), 1e3 * frame.emulated_seconds),
        None => player.id().to_owned(),
    };
    let (left, middle) = (label(&viewer.player), viewer.status());
    let (right, color) = viewer.rival.as_ref().map_or(("H for help".to_owned(), DIM), |rival| (label(rival), SIDES[1]));
    let [left_end, right_start] = [MARGIN + text_width(&left), width.saturating_sub(MARGIN + text_width(&right))];
    canvas.text(MARGIN, top + 4, &left, SIDES[0]);
    if left_end < right_start {
        canvas.text(right_start, top + 4, &right, color);
    }
    let start = width.saturating_sub(text_width(&middle)) / 2;
    if left_end < start && width - start < right_start {
        canvas.text(start, top + 4, &middle, TEXT);
    }
}

/// Lines of text on a panel whose middle is at height `middle`.
fn placard(canvas: &mut Canvas, text: &str, middle: usize) {
    let width = text.lines().map(text_width).fold(0, usize::max) + 4 * MARGIN;
    let height = text.lines().count() * LINE_HEIGHT + 2 * MARGIN;
    let (x, y) = (canvas.width.saturating_sub(width) / 2, middle.saturating_sub(height / 2));
    canvas.fill(Rect { x, y, width, height }, PANEL, 240);
    for (row, line) in text.lines().enumerate() {
        canvas.text(x + 2 * MARGIN, y + MARGIN + row * LINE_HEIGHT, line, TEXT);
    }
}

fn overlay(canvas: &mut Canvas, player: &MachinePlayer, left: usize, color: Color) {
    let Some(Overlay { usage, extent, map, rows }) = Overlay::of(player) else { return };
    let height = map.height + (rows.len() + 3) * LINE_HEIGHT + 3 * MARGIN;
    canvas.fill(Rect { x: left, y: MARGIN, width: Overlay::WIDTH + 2 * MARGIN, height }, BACKGROUND, 224);
    let (x, mut y) = (left + MARGIN, 2 * MARGIN);
    let name: String = player.pipe.machine().name().chars().take(Overlay::WIDTH / GLYPH_WIDTH).collect();
    for (line, color) in [(name, color), (usage, TEXT), (extent, DIM)] {
        canvas.text(x, y, &line, color);
        y += LINE_HEIGHT;
    }
    canvas.paste(&map, x, y);
    y += map.height + MARGIN;

    for Row { label, level, is_alarming } in rows {
        if let Some(level) = level {
            let end = x + Overlay::WIDTH - 5 * GLYPH_WIDTH;
            let track = Rect { x: end - GAUGE_WIDTH, y: y + 4, width: GAUGE_WIDTH, height: 8 };
            let filled = Rect { width: (level * GAUGE_WIDTH as f64).round() as usize, ..track };
            canvas.text(x, y, &label, TEXT);
            canvas.fill(track, TRACK, OPAQUE);
            canvas.fill(filled, if is_alarming { ALARM } else { GAUGE }, OPAQUE);
            canvas.text(end, y, &format!("{:4.0}%", 100.0 * level), DIM);
        } else {
            canvas.text(x, y, &label, if is_alarming { ALARM } else { DIM });
        }
        y += LINE_HEIGHT;
    }
}
