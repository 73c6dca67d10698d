//! What only a `.f` file reads as Pierce does. `tests/programs/fsub` has the forms themselves.

use support::{Output, Sandbox};

fn run(name: &str, program: &str) -> Output {
    Sandbox::with(name, program).cert(&["run", name, "--lang", "fsub"])
}

#[test]
fn his_keywords_stay_names_where_a_file_binds_them() {
    for program in [
        "error = 1; error;",
        "def with : Int = 1; with;",
        "(\\inert. inert : Int -> Int) 1;",
        "def f (x : Int, error : Int) = error; f 0 1;",
        "import = lambda s:String. 1; import \"a\";",
    ] {
        assert_eq!(run("a.f", program).success(), "1 : Int\n", "{program}");
    }
}

#[test]
fn other_files_keep_our_keywords() {
    run("a.fun", "ref = 1;").fails(1, &["`ref` is a keyword in fsub"]);
    run("a.fun", "error;").fails(1, &["unknown name `error`"]);
}

#[test]
fn import_is_said_to_be_unsupported() {
    run("a.f", "import \"lists.f\";").fails(1, &["`import` is not supported"]);
}

#[test]
fn his_names_are_respelled_in_a_translation() {
    let sandbox = Sandbox::with(
        "a.f",
        "++ = lambda ref:Nat. {$$ = ref, def = 2}; exists = 1; (++ exists).$$;",
    );
    for target in ["dot", "iso-sub", "dsubsup"] {
        sandbox.write(
            "b.fun",
            sandbox
                .cert(&["translate", "a.f", "--to", target])
                .success(),
        );
        assert_eq!(
            sandbox.cert(&["run", "b.fun"]).success(),
            "1 : Int\n",
            "{target}"
        );
    }
}
