//! Infers the type of an object whose methods use a self variable that has no annotation.
//!
//! An object is first typed as if no method needed that. If one does, the members' types are guessed, and
//! the object is checked against the guess, so a wrong guess is an ordinary type error.

use hashbrown::HashSet;
use kernel::trusted::Term;

use super::{Elaborator, Typed};
use crate::obj::core::{Member, Variance};
use crate::obj::derive::Context;
use crate::obj::syntax::{Expr, Kind, Method, SelfUses};
use crate::shared::{Diagnostic, Name, Result, Span};

/// A guess reads each method once more, which doubles the work at each level.
const DEEPEST_GUESS: u32 = 6;

#[derive(Default)]
pub struct Guesses<'s> {
    /// The declaration of the variable whose type has just caused an error.
    blamed: Option<&'s str>,
    /// The objects that need a guess, by the address of their methods.
    needed: HashSet<*const [Method<'s>]>,
    depth: u32,
}

fn position(methods: &[Method], label: &Name) -> Option<usize> {
    methods
        .binary_search_by_key(&label.text, |method| method.label.text)
        .ok()
}

#[cold]
fn no_method(methods: &[Method], name: Name) -> Diagnostic {
    let labels = methods.iter().map(|method| method.label.text);
    let labels = labels.filter(|_| name.text.chars().count() > 1);
    Diagnostic::type_error(name.span, format!("no member `{}`", name.text))
        .label("the object has no method of this name")
        .near_name(name.text, name.span, labels)
}

/// Each method after those that it uses, as far as no cycle prevents that. Those that use the whole object
/// come as late as they can.
fn by_dependency(methods: &[Method], uses: &[SelfUses]) -> Vec<usize> {
    let mut starts = Vec::from_iter(0..methods.len());
    starts.sort_by_key(|&at| (uses[at].whole, methods[at].label.span.start));
    let mut pending = Vec::from_iter(starts.into_iter().rev().map(|at| (at, false)));
    let mut is_seen = vec![false; methods.len()];
    let mut order = Vec::with_capacity(methods.len());
    while let Some((at, is_ready)) = pending.pop() {
        if is_ready {
            order.push(at);
        } else if !std::mem::replace(&mut is_seen[at], true) {
            pending.push((at, true));
            let used = uses[at].labels.iter();
            pending.extend(used.filter_map(|label| Some((position(methods, label)?, false))));
        }
    }
    order
}

impl<'s> Elaborator<'s> {
    /// Notes that the coming error would not arise if this variable had a better type.
    pub fn blame(&mut self, variable: &str) {
        self.guesses.blamed = self.term_names.declaration(variable);
    }

    pub fn blame_variable(&mut self, receiver: Expr) {
        if let Kind::Name(variable) = receiver.kind {
            self.blame(variable);
        }
    }

    pub fn object(
        &mut self,
        context: Context,
        span: Span,
        methods: &'s [Method<'s>],
        expected: Option<Term>,
    ) -> Result<Typed> {
        if !self.needs_guess(methods) {
            let typed = self.plain_object(context, span, methods, expected);
            if typed.is_ok() || !self.is_blamed(methods) {
                return typed;
            }
            self.guesses.needed.insert(std::ptr::from_ref(methods));
        }
        self.guessing(span, |this| {
            this.guessed_object(context, span, methods, expected)
        })
    }

    fn guessing<T>(
        &mut self,
        object: Span,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.guesses.depth == DEEPEST_GUESS {
            let limit =
                format!("self types are inferred for at most {DEEPEST_GUESS} nested objects");
            return Err(Diagnostic::type_error(
                object,
                "the type of this object is not known here",
            )
            .note(limit)
            .help("give its type in one of its methods: `sigma(x : A)`"));
        }
        self.guesses.depth += 1;
        let result = work(self);
        self.guesses.depth -= 1;
        result
    }

    fn guessed_object(
        &mut self,
        context: Context,
        span: Span,
        methods: &'s [Method<'s>],
        expected: Option<Term>,
    ) -> Result<Typed> {
        let guess = self.guess(context, methods, expected)?;
        let typed = self.plain_object(context, span, methods, Some(guess));
        typed.map_err(|error| {
            let [guess] = self.show([guess]);
            error.note(format!(
                "the type of the self variable was inferred as `{guess}`"
            ))
        })
    }

    fn needs_guess(&self, methods: &[Method<'s>]) -> bool {
        self.guesses.needed.contains(&std::ptr::from_ref(methods))
    }

    /// Whether the last error is due to the self variable of one of these methods, and none is annotated.
    fn is_blamed(&mut self, methods: &[Method]) -> bool {
        let is_own = |blamed: &mut &str| {
            let mut selves = methods.iter().map(|method| method.this.name.text);
            selves.any(|name| std::ptr::eq(name, *blamed))
        };
        self.guesses.blamed.take_if(is_own).is_some()
            && methods
                .iter()
                .all(|method| method.this.annotation.is_none())
    }

    /// All members are invariant, so that the methods may invoke and update any. A method that is used before
    /// its type is known, as in a recursion, is taken to have the type `Bot` there.
    fn guess(
        &mut self,
        context: Context,
        methods: &'s [Method<'s>],
        expected: Option<Term>,
    ) -> Result<Term> {
        let mut labels = Vec::with_capacity(methods.len());
        let mut known = Vec::with_capacity(methods.len());
        for method in methods {
            let label = self.deriver.theory.proof.text(method.label.text)?;
            let member = expected.and_then(|expected| self.member_of(expected, label));
            labels.push(label);
            known.push(member.map(|member| member.of_type));
        }
        let uses = Vec::from_iter(methods.iter().map(Method::self_uses));
        for at in by_dependency(methods, &uses) {
            if known[at].is_some() {
                continue;
            }
            let used = uses[at].labels.iter();
            let used = used
                .map(|label| position(methods, label).ok_or_else(|| no_method(methods, *label)));
            let mut visible = used.collect::<Result<Vec<_>>>()?;
            if uses[at].whole {
                visible.extend((0..methods.len()).filter(|&other| known[other].is_some()));
            }
            visible.sort_unstable();
            visible.dedup();
            let this = self.invariant_type(visible.iter().map(|&at| (labels[at], known[at])))?;
            let method = &methods[at];
            let variable = (method.this.name, this);
            let (_, body) = self.under_variable(context, variable, method.body, None)?;
            known[at] = Some(body.of_type);
        }
        self.invariant_type(labels.into_iter().zip(known))
    }

    fn invariant_type(
        &mut self,
        members: impl Iterator<Item = (Term, Option<Term>)>,
    ) -> Result<Term> {
        let members = members.map(|(label, of_type)| Member {
            label,
            variance: Variance::Invariant,
            of_type: of_type.unwrap_or(self.deriver.bot),
        });
        let members = Vec::from_iter(members);
        self.deriver.theory.object_type(&members)
    }

    /// A method that only invokes itself has every type. So where its object is updated on the spot, it is
    /// given the type of the new method. `None` if that is not the case.
    pub fn update_unset(
        &mut self,
        context: Context,
        (object, typed): (Expr<'s>, Typed),
        update: &Method<'s>,
    ) -> Result<Option<Typed>> {
        let Kind::Object(methods) = object.kind else {
            return Ok(None);
        };
        let label = self.deriver.theory.proof.text(update.label.text)?;
        let member = self.member_of(typed.of_type, label);
        let is_unset = member.is_some_and(|member| member.of_type == self.deriver.bot);
        if !is_unset || !self.needs_guess(methods) {
            return Ok(None);
        }
        self.guessing(object.span, |this| {
            let variable = (update.this.name, typed.of_type);
            let (_, body) = this.under_variable(context, variable, update.body, None)?;
            let expected = this.invariant_type([(label, Some(body.of_type))].into_iter())?;
            let typed = this.guessed_object(context, object.span, methods, Some(expected))?;
            this.update_typed(context, object, typed, update).map(Some)
        })
    }
}
