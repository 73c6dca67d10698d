//! The two commands as people use them: flags, bad input, odd files and limits.

mod encodings;
mod flags;
mod limits;
mod output;
mod several;

const PROGRAM: &str = "def id = λa : ⋆. λx : a. x;\n-- é\nassume n : Int;\nid Int 3;\n";
