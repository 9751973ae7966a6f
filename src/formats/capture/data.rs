//! The payload of a data block. Pixels of four bytes compress better as differences, a component at a time.

use std::io;

#[cfg(unix)]
use zstd::bulk::Compressor;

use super::block::Kind;

/// How much is tried both ways, to choose between them.
const SAMPLE_BYTES: usize = 16 << 10;

#[cfg(unix)]
pub fn compress(compressor: &mut Compressor<'_>, bytes: &[u8]) -> io::Result<(Kind, Vec<u8>)> {
    if let (pixels, []) = bytes.as_chunks::<4>() {
        let sample = &pixels[pixels.len().saturating_sub(SAMPLE_BYTES / 4) / 2..][..pixels.len().min(SAMPLE_BYTES / 4)];
        if compressor.compress(&to_planes(sample))?.len() < compressor.compress(sample.as_flattened())?.len() {
            return Ok((Kind::Planes, compressor.compress(&to_planes(pixels))?));
        }
    }
    Ok((Kind::Data, compressor.compress(bytes)?))
}

/// Takes the second byte from the first and third, as green from red and blue, and then each pixel from the next.
fn to_planes(pixels: &[[u8; 4]]) -> Vec<u8> {
    let mut planes = Vec::with_capacity(size_of_val(pixels));
    for at in 0..4 {
        let component = |pixel: &[u8; 4]| pixel[at].wrapping_sub(if at % 2 == 0 { pixel[1] } else { 0 });
        planes.extend(pixels.first().map(component));
        planes.extend(pixels.windows(2).map(|pair| component(&pair[1]).wrapping_sub(component(&pair[0]))));
    }
    planes
}

/// The reverse of [`to_planes`]. Bytes past the last whole pixel are left alone.
pub fn from_planes(planes: &[u8], bytes: &mut [u8]) {
    let (pixels, mut sums) = (bytes.as_chunks_mut::<4>().0, [0_u8; 4]);
    let [a, b, c, d] = [0, 1, 2, 3].map(|at| &planes[at * pixels.len()..][..pixels.len()]);
    for (at, pixel) in pixels.iter_mut().enumerate() {
        sums = [
            sums[0].wrapping_add(a[at]),
            sums[1].wrapping_add(b[at]),
            sums[2].wrapping_add(c[at]),
            sums[3].wrapping_add(d[at]),
        ];
        *pixel = [sums[0].wrapping_add(sums[1]), sums[1], sums[2].wrapping_add(sums[1]), sums[3]];
    }
}
