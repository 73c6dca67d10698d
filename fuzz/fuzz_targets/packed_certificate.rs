#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.first() == kernel::format::MAGIC.first() {
        cert_fuzz::judge(bytes);
    }
});
