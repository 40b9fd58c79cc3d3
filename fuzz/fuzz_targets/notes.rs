#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| deltahat::fuzz_notes(bytes));
