//! Images as the C file holds them: packed for `unpack` in program/head.c.

use std::collections::HashMap;

const MAX_LITERALS: usize = 128;
/// A repeat takes seven bytes.
const MIN_REPEAT: usize = 8;
/// Lengths and distances have three bytes.
const MAX_SPAN: usize = (1 << 24) - 1;

pub fn pack(bytes: &[u8]) -> Vec<u8> {
    // The first and the last place of each run of bytes. The first finds whole rows, and the last a pixel again.
    let mut places: HashMap<&[u8], [usize; 2]> = HashMap::new();
    let (mut packed, mut literals_from, mut at) = (Vec::new(), 0, 0);
    while let Some(key) = bytes.get(at..at + MIN_REPEAT) {
        let seen = places.entry(key).or_insert([at; 2]);
        let length = |from: usize| bytes[at..].iter().zip(&bytes[from..]).take_while(|(a, b)| a == b).count();
        let earlier = seen.iter().filter(|&&from| (1..=MAX_SPAN).contains(&(at - from)));
        let longest = earlier.map(|&from| (length(from).min(MAX_SPAN), at - from)).max();
        seen[1] = at;
        let Some((length, distance)) = longest else {
            at += 1;
            continue;
        };
        push_literals(&mut packed, &bytes[literals_from..at]);
        packed.push(MAX_LITERALS as u8);
        packed.extend([length, distance].iter().flat_map(|&span| (span as u32).to_be_bytes().into_iter().skip(1)));
        at += length;
        literals_from = at;
    }
    push_literals(&mut packed, &bytes[literals_from..]);
    packed
}

fn push_literals(packed: &mut Vec<u8>, bytes: &[u8]) {
    for run in bytes.chunks(MAX_LITERALS) {
        packed.push(run.len() as u8 - 1);
        packed.extend(run);
    }
}
