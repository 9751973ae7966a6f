//! Where a drawable's front buffer is shown.

use super::Rect;

/// A window, or a client's memory. It is called on the board's thread.
pub trait Screen: Send {
    /// Lends `paint` the memory for a picture of this size, and then shows it.
    fn show(&mut self, size: [u32; 2], paint: &mut dyn FnMut(Scanout<'_>));

    /// The same, where only `parts` have been drawn in. A screen that others draw on too leaves the rest alone.
    fn show_parts(&mut self, size: [u32; 2], _parts: &[Rect], paint: &mut dyn FnMut(Scanout<'_>)) {
        self.show(size, paint);
    }

    /// Takes the memory for its picture ahead of need, and changes none of it.
    fn reserve(&mut self) {}

    fn presentation(&self) -> Presentation;

    /// Whether it shows what a monitor would, and not the front buffer's own values.
    fn is_monitor(&self) -> bool {
        self.presentation() == Presentation::Window
    }
}

/// When drawing in the front buffer must be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presentation {
    /// Never: there is no screen.
    Offscreen,
    /// Soon, with or without a flush, because someone is watching.
    Window,
    /// Before a flush returns, because the client may read it at once.
    ClientMemory,
}

/// Memory for one picture. The board fills all of it.
pub struct Scanout<'a> {
    pub bytes: &'a mut [u8],
    /// Bytes from one row to the next.
    pub stride: usize,
    pub top_down: bool,
    pub format: ScanFormat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScanFormat {
    /// Four bytes, in this order.
    Rgba8,
    Bgra8,
    /// Four native-endian 16-bit components. A colour index comes unscaled, in red.
    Rgba16,
}
