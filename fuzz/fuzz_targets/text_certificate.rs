#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !bytes.starts_with(kernel::format::MAGIC) {
        cert_fuzz::judge(bytes);
    }
});
