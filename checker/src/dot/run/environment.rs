//! Persistent lists whose every prefix is logarithmically far, by skew-binary jump pointers.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Environment(u32);

impl Environment {
    pub const EMPTY: Self = Self(0);
}

struct Link<T> {
    last: T,
    length: u32,
    previous: Environment,
    jump: Environment,
}

pub struct Environments<T>(Vec<Link<T>>);

impl<T: Copy> Environments<T> {
    /// `nothing` is what the empty environment has for its last entry.
    pub fn new(nothing: T) -> Self {
        Self(vec![Link {
            last: nothing,
            length: 0,
            previous: Environment::EMPTY,
            jump: Environment::EMPTY,
        }])
    }

    fn link(&self, environment: Environment) -> &Link<T> {
        &self.0[environment.0 as usize]
    }

    pub fn length(&self, environment: Environment) -> u32 {
        self.link(environment).length
    }

    pub fn last(&self, environment: Environment) -> T {
        self.link(environment).last
    }

    pub fn push(&mut self, previous: Environment, last: T) -> Environment {
        let before = self.link(previous);
        let jumped = self.link(before.jump);
        let is_even = before.length - jumped.length == jumped.length - self.length(jumped.jump);
        let jump = if is_even { jumped.jump } else { previous };
        self.0.push(Link {
            last,
            length: before.length + 1,
            previous,
            jump,
        });
        Environment(self.0.len() as u32 - 1)
    }

    pub fn prefix(&self, mut environment: Environment, length: u32) -> Environment {
        while self.length(environment) > length {
            let Link { previous, jump, .. } = *self.link(environment);
            environment = if self.length(jump) >= length {
                jump
            } else {
                previous
            };
        }
        environment
    }

    pub fn get(&self, environment: Environment, position: u32) -> T {
        self.last(self.prefix(environment, position + 1))
    }
}
