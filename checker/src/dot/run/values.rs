//! The typing of locations in the empty context, and its canonical forms (Lemmas 6, 7, 10 and 13).

use hashbrown::{HashMap, HashSet};
use kernel::trusted::{Namespace, Term, Theorem};

use super::environment::Environment;
use super::heap::Location;
use super::pushback::Mode;
use super::runtime::{Runtime, impossible};
use super::substitute::Image;
use crate::dot::core::{Rule, Tm};
use crate::shared::Result;

/// A derivation of `ρ ∅ ⊢ y : T` without VarUnpack, whose steps are taken only if a claim needs them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(u32);

/// TLoc or VarPack, and then Sub.
#[derive(Clone, Copy)]
struct Typing {
    location: Location,
    path: Term,
    /// VarPack's premise.
    packed: Option<Value>,
    /// The paper's metric: how many times VarPack is used.
    packs: u32,
    /// The type that the last TLoc or VarPack gives.
    own: Term,
    widening: Option<Theorem>,
}

/// How an object came to be: TNew's premise, and the values of its variables.
#[derive(Clone, Copy)]
pub struct Origin {
    pub members: Theorem,
    pub environment: Environment,
    with_self: Environment,
}

#[derive(Default)]
pub struct Values {
    typings: Vec<Typing>,
    /// For each location, its typing by TLoc, and its origin unless it holds a constant.
    locations: Vec<(Value, Option<Origin>)>,
    /// The typing with the fewest packs for each location and type.
    best: HashMap<(Location, Term), Value>,
    derived: HashMap<Value, Theorem>,
    /// The stored terms whose locations have been typed.
    explored: HashSet<Term>,
}

impl Values {
    fn get(&self, value: Value) -> Typing {
        self.typings[value.0 as usize]
    }

    pub fn location(&self, value: Value) -> Location {
        self.get(value).location
    }

    pub fn path(&self, value: Value) -> Term {
        self.get(value).path
    }

    /// The object's members, and the environment of their definitions.
    pub fn object(&self, value: Value) -> Option<(Theorem, Environment)> {
        self.locations[self.location(value).0 as usize]
            .1
            .map(|origin| (origin.members, origin.with_self))
    }
}

impl Runtime<'_, '_> {
    fn type_of(&self, typing: &Typing) -> Term {
        typing
            .widening
            .map_or(typing.own, |widening| self.core.right(widening))
    }

    fn keep(&mut self, typing: Typing) -> Value {
        let (key, values) = (
            (typing.location, self.type_of(&typing)),
            &mut self.memory.values,
        );
        if let Some(&known) = values
            .best
            .get(&key)
            .filter(|&&known| values.get(known).packs <= typing.packs)
        {
            return known;
        }
        let value = Value(values.typings.len() as u32);
        values.typings.push(typing);
        values.best.insert(key, value);
        value
    }

    /// The next location, as a path.
    fn next_location(&mut self) -> Result<(Location, Term)> {
        let location = Location(self.memory.values.locations.len() as u64);
        let number = self.number(location)?;
        Ok((location, self.core.theory.make(Tm::Loc(number))?))
    }

    pub fn allocate_constant(&mut self, own: Term) -> Result<Value> {
        let (location, path) = self.next_location()?;
        let value = self.keep(Typing {
            location,
            path,
            packed: None,
            packs: 0,
            own,
            widening: None,
        });
        self.memory.values.locations.push((value, None));
        Ok(value)
    }

    /// From TNew to TLoc and VarPack.
    pub fn allocate_object(&mut self, t_new: Theorem, environment: Environment) -> Result<Value> {
        let ((location, path), members) = (self.next_location()?, self.core.premise(t_new, 0));
        let (value, empty) = (
            Value(self.memory.values.typings.len() as u32),
            self.core.empty,
        );
        let with_self = self.push(environment, Image::Value(path, value), empty);
        let own = self.substitute_term(self.core.right(members), with_self)?;
        self.keep(Typing {
            location,
            path,
            packed: None,
            packs: 0,
            own,
            widening: None,
        });
        self.memory.values.locations.push((
            value,
            Some(Origin {
                members,
                environment,
                with_self,
            }),
        ));
        let recursive = self.substitute_term(self.core.right(t_new), environment)?;
        Ok(self.pack(value, recursive))
    }

    fn pack(&mut self, value: Value, own: Term) -> Value {
        let typing = self.memory.values.get(value);
        self.keep(Typing {
            packed: Some(value),
            packs: typing.packs + 1,
            own,
            widening: None,
            ..typing
        })
    }

    /// Sub, with a subtyping that is first instantiated.
    pub fn widen(
        &mut self,
        value: Value,
        subtyping: Theorem,
        environment: Environment,
    ) -> Result<Value> {
        let typing = self.memory.values.get(value);
        let subtyping = self.substitute(subtyping, environment)?;
        let widening = typing
            .widening
            .map_or(Ok(subtyping), |earlier| self.compose(earlier, subtyping))?;
        Ok(self.keep(Typing {
            widening: Some(widening).filter(|&it| self.core.right(it) != typing.own),
            ..typing
        }))
    }

    /// Lemma 10: the typing of a variable, by `:` or `:!`, becomes one of its value.
    pub fn value_of(&mut self, typing: Theorem, environment: Environment) -> Result<Value> {
        let typing = self.core.unweakened(typing);
        let rule = self.core.rule(typing)?;
        if let Rule::Var | Rule::VarPath = rule {
            let Image::Value(_, value) = self.entry_of(environment, typing)?.image else {
                return Err(impossible("a variable has no value"));
            };
            return Ok(value);
        }
        let value = self
            .core
            .session
            .nested(|| self.value_of(self.core.premise(typing, 0), environment))?;
        match rule {
            Rule::Sub | Rule::SubPath => {
                self.widen(value, self.core.premise(typing, 1), environment)
            }
            Rule::VarUnpack | Rule::VarUnpackPath => self.unpack(value),
            _ => {
                let recursive = self.substitute_term(self.core.right(typing), environment)?;
                Ok(self.pack(value, recursive))
            }
        }
    }

    /// Takes away the last VarPack, whose type was widened by BindX or Bind1. The flag tells which: after
    /// BindX, the value has the body of its earlier type.
    fn peel(&mut self, packed: Value, widening: Theorem) -> Result<(Value, bool)> {
        let bind = self.push_back(widening, Mode::Whole)?;
        let rule = self.core.rule(bind)?;
        if !matches!(rule, Rule::BindX | Rule::Bind1) {
            return Err(impossible(
                "a self type is below a type by neither BindX nor Bind1",
            ));
        }
        let environment = self.push_value(Environment::EMPTY, packed);
        Ok((
            self.widen(packed, self.core.premise(bind, 0), environment)?,
            rule == Rule::BindX,
        ))
    }

    /// Lemma 6: from `y : {z ⇒ T}` to `y : T[y]`, with one pack less.
    fn unpack(&mut self, mut value: Value) -> Result<Value> {
        loop {
            let Typing {
                packed, widening, ..
            } = self.memory.values.get(value);
            let packed =
                packed.ok_or_else(|| impossible("a value has a self type without VarPack"))?;
            match widening.map_or(Ok((packed, true)), |widening| self.peel(packed, widening))? {
                (unpacked, true) => return Ok(unpacked),
                (peeled, false) => value = peeled,
            }
        }
    }

    /// Lemmas 7 and 13: for a value whose type is a member, the Typ or Fun step from the member that the
    /// object itself has.
    pub fn canonical_member(&mut self, mut value: Value) -> Result<Theorem> {
        loop {
            let Typing {
                packed, widening, ..
            } = self.memory.values.get(value);
            let widening = widening.ok_or_else(|| impossible("a member is a value's own type"))?;
            match packed {
                Some(packed) => value = self.peel(packed, widening)?.0,
                None => return self.push_back(widening, Mode::Operand),
            }
        }
    }

    /// That the value's own type is below its type.
    pub fn widening(&mut self, value: Value) -> Result<Theorem> {
        let (Typing { own, widening, .. }, empty) =
            (self.memory.values.get(value), self.core.empty);
        widening.map_or_else(|| self.core.reflexivity(empty, own), Ok)
    }

    /// The same value at its own type.
    pub fn unwidened(&mut self, value: Value) -> Value {
        let typing = self.memory.values.get(value);
        self.keep(Typing {
            widening: None,
            ..typing
        })
    }

    /// Derives `value-has-type`. Objects mention only older ones, and are typed oldest first so that the
    /// recursion stays shallow.
    pub fn value_has_type(&mut self, value: Value) -> Result<Theorem> {
        let (mut pending, mut reached) = (vec![self.memory.values.path(value)], Vec::new());
        while let Some(term) = pending.pop() {
            match self.core.theory.view(term) {
                _ if self.core.terms().scope(term, Namespace::Concrete) == 0
                    || !self.memory.values.explored.insert(term) => {}
                Tm::Alias(_) => {}
                Tm::Loc(number) => {
                    reached.push(self.location(number)?);
                    pending.push(self.content(self.location(number)?)?);
                }
                _ => pending.extend(self.core.terms().children(term)),
            }
        }
        reached.sort_unstable();
        for location in reached {
            self.typing(self.memory.values.locations[location.0 as usize].0)?;
        }
        let (empty, typing) = (self.core.empty, self.typing(value)?);
        self.core.derive(empty, Rule::Value, &[typing], &[])
    }

    /// Takes the steps that a value stands for.
    pub fn typing(&mut self, value: Value) -> Result<Theorem> {
        if let Some(&known) = self.memory.values.derived.get(&value) {
            return Ok(known);
        }
        let theorem = self.core.session.nested(|| self.derive_typing(value))?;
        self.memory.values.derived.insert(value, theorem);
        Ok(theorem)
    }

    fn derive_typing(&mut self, value: Value) -> Result<Theorem> {
        let (
            Typing {
                location,
                packed,
                own,
                widening,
                ..
            },
            empty,
        ) = (self.memory.values.get(value), self.core.empty);
        let ((stored, origin), number) = (
            self.memory.values.locations[location.0 as usize],
            self.number(location)?,
        );
        let own = match (packed, origin) {
            (Some(packed), _) => {
                let (body, hint, premise) = (
                    self.core.terms().children(own)[0],
                    self.core.terms().hint(own),
                    self.typing(packed)?,
                );
                self.core
                    .derive_named(empty, Rule::VarPack, &[premise], &[body], hint)?
            }
            (None, _) if value != stored => self.typing(stored)?,
            (
                None,
                Some(Origin {
                    members,
                    environment,
                    ..
                }),
            ) => {
                let hint = self.core.terms().hint(self.core.context(members).0);
                let members = self.substitute_under_binder(members, environment, hint)?;
                self.core
                    .derive_named(empty, Rule::TLoc, &[members], &[number], hint)?
            }
            (None, None) => {
                let literal = self.content(location)?;
                let literal = self.core.literal(literal)?;
                self.core
                    .derive(empty, Rule::TConstant, &[literal], &[number])?
            }
        };
        widening.map_or(Ok(own), |widening| self.core.sub(empty, own, widening))
    }
}
