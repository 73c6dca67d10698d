//! The random choices of the generator.
//!
//! Each case has a mood of its own, in which some rules are common and others all but missing. A
//! mistake that takes a few rules to show is so met far sooner than with one set of weights.

use fastrand::Rng;
use kernel::trusted::RuleId;

use crate::Theory;
use crate::store::Guess;

const RARE: f32 = 0.003;
const COMMON: f32 = 6.0;
/// After so many guesses for the unknowns that are left, the smallest terms are taken.
const MOST_FREE_GUESSES: usize = 12;

pub struct Dice {
    pub rng: Rng,
    /// By rule.
    weights: Vec<f32>,
    /// In percent: how often a subject takes the outline of a pattern in the rules.
    outline_share: u8,
}

impl Dice {
    pub fn new(theory: &Theory, seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            weights: vec![1.0; theory.rule_count()],
            outline_share: 0,
        }
    }

    pub fn change_mood(&mut self) {
        self.outline_share = [0, 40, 65, 80][self.rng.usize(..4)];
        let rare_share = [0, 0, 25, 50, 80][self.rng.usize(..5)];
        for weight in &mut self.weights {
            *weight = match self.rng.u8(..100) {
                roll if roll < rare_share => RARE,
                roll if roll % 4 == 0 => COMMON,
                _ => 1.0,
            };
        }
    }

    /// A size from 2 to 18, with as many below 6 as above.
    pub fn size(&mut self) -> i32 {
        (1.0 + 3.2 * self.rng.f32()).exp2() as i32
    }

    pub fn wants_an_outline(&mut self) -> bool {
        self.rng.u8(..100) < self.outline_share
    }

    pub fn weight(&self, rule: RuleId) -> f32 {
        self.weights[usize::from(rule)]
    }

    /// A key by which to sort alternatives. The chance that one has the least is its share of the weight.
    #[inline]
    pub fn key(&mut self, weight: f32) -> f32 {
        -(1.0 - self.rng.f32()).ln() / weight
    }

    /// Shuffles the guesses for an unknown, with the one to try first at the end.
    pub fn shuffle(&mut self, theory: &Theory, guesses: &mut Vec<Guess>, made: usize) {
        let mut keyed = Vec::with_capacity(guesses.len());
        for &guess in guesses.iter() {
            let weight = match guess {
                Guess::Head(_, head) => {
                    let fields = theory.signature().constructors[head].fields.len() as i32;
                    let size = theory.least_size(head).unwrap_or(1) as i32;
                    match made < MOST_FREE_GUESSES {
                        true => 0.7f32.powi(fields),
                        false => 0.02f32.powi(size.min(8)),
                    }
                }
                _ => 1.5,
            };
            keyed.push((self.key(weight), guess));
        }
        keyed.sort_unstable_by(|one, other| other.0.total_cmp(&one.0));
        guesses.clear();
        guesses.extend(keyed.iter().map(|it| it.1));
    }
}
