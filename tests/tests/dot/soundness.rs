//! Well-typed programs are never stuck, and the kernel accepts their runs.

use support::*;

use crate::generator::Generator;

const PROGRAMS: u64 = 24;
const ITEMS: usize = 6;

#[test]
fn generated_programs_run_and_get_their_three_claims() {
    in_parallel(&Vec::from_iter(0..PROGRAMS), |&seed| {
        let program = Generator::program(seed, ITEMS);
        let sandbox = Sandbox::with("test.fun", &program);
        let run = sandbox.cert(&["run", "test.fun", "--cert", "run.cert"]);
        assert_eq!(
            (run.code, &*run.stderr),
            (Some(0), ""),
            "seed {seed}\n{program}"
        );
        let verdict = sandbox.verdict("run.cert");
        let count = |judgment| {
            verdict["claims"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|it| it["judgment"] == judgment)
                .count()
        };
        let counts = ["types", "evaluates", "value-has-type", "precise-subtype"].map(count);
        assert_eq!(counts, [2 * ITEMS, 2 * ITEMS, ITEMS, ITEMS], "seed {seed}");
        let unchecked = sandbox.cert(&["run", "test.fun", "--unchecked"]).success();
        let values: Vec<_> = run
            .stdout
            .lines()
            .filter_map(|line| line.split(" : ").next())
            .collect();
        assert_eq!(values, Vec::from_iter(unchecked.lines()), "seed {seed}");
    });
}
