#![no_main]

// The `#lang` line picks the parser.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (status, certificate) = checker::check_bytes(bytes);
    assert_ne!(status, 4, "an internal error");
    if let Some(certificate) = certificate {
        kernel::verify(&certificate[..], &kernel::Options::default())
            .expect("the kernel accepts what cert writes");
    }
});
