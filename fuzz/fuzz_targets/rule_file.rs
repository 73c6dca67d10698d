#![no_main]

use kernel::Calculus;
use kernel::print::{Abbreviations, Printer};
use kernel::trusted::Kernel;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(calculus) = Calculus::parse("fuzz", text, None) else {
        return;
    };
    let (kernel, no_names) = (Kernel::new(calculus.rules.clone(), 0), Abbreviations::new());
    let mut printer = Printer::new(&calculus, kernel.terms(), &no_names, usize::MAX);
    calculus
        .rules
        .rules
        .ids()
        .for_each(|rule| drop(printer.rule(rule)));
    let flattened =
        Calculus::parse("flattened", &calculus.text, None).expect("the flattened text loads");
    assert_eq!(flattened.digest(), calculus.digest());
});
