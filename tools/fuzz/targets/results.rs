#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tramline::fuzz::results(bytes));
