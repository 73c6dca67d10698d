//! Sig's traits and objects, by the translation of the thesis's Figures 6.7 to 6.9.
//!
//! A type of Sig is represented by its translation. An object variable `x` is defined as the pair
//! `⟨x₁, x₂⟩` of two variables of the context.

use kernel::trusted::Term;

use super::Elaborator;
use crate::iso::core::{TYPE_MEMBER, Tm, Variant};
use crate::iso::derive::{Binding, Casts, Context, Shape, Typed};
use crate::iso::syntax::{Expr, Kind, Members};
use crate::shared::{Diagnostic, Name, Result, sort_by_label};

impl<'s> Elaborator<'s> {
    #[inline]
    pub fn is_trait(&self, of_type: Term) -> bool {
        self.deriver.variant == Variant::Sig && self.deriver.has_shape(of_type, Shape::StrongSum)
    }

    /// Figure 6.4 leaves traits out of the values: a function on `a` would not be translated as one on the
    /// trait that `a` became.
    pub(super) fn expect_no_trait(&self, expr: Expr, term: Term) -> Result<()> {
        match self.is_trait(term) {
            true => Err(Diagnostic::type_error(
                expr.span,
                "a trait cannot stand for a type parameter or a type member",
            )
            .note("a function on a trait must be written for that trait")),
            false => Ok(()),
        }
    }

    /// Adds the field that records the type member's label, where labels are kept.
    pub(super) fn labelled(
        &mut self,
        mut fields: Vec<(Term, Typed)>,
        name: Name,
        context: Context,
    ) -> Result<Vec<(Term, Typed)>> {
        if self.keeps_labels {
            fields.push((
                self.deriver
                    .theory
                    .proof
                    .text(&format!("{TYPE_MEMBER}{}", name.text))?,
                self.deriver.star(context)?,
            ));
            fields.sort_by_key(|&(label, _)| self.deriver.theory.proof.terms().as_text(label));
        }
        Ok(fields)
    }

    /// TR-Sig.
    pub(super) fn trait_type(&mut self, context: Context, members: &Members) -> Result<Typed> {
        let &Members {
            type_member: (name, kind),
            values,
        } = members;
        sort_by_label(
            &mut values
                .iter()
                .map(|field| field.0)
                .chain([name])
                .collect::<Vec<_>>(),
            |&name| name,
        )?;
        let (domain, hint) = (self.as_type(context, kind)?, self.hint(name.text)?);
        if self.is_trait(domain.term) {
            return Err(Diagnostic::type_error(
                kind.span,
                "the type of a type member cannot be a trait",
            ));
        }
        let member = self.deriver.bind(context, domain, hint)?;
        self.name_variable(name, member);
        let fields = self.fields(values, |this, _, (_, of_type)| {
            this.as_type(member.inner, of_type)
        })?;
        let fields = self.labelled(fields, name, member.inner)?;
        self.deriver
            .record_type(member.inner, &fields)
            .and_then(|record| self.deriver.sigma(member, record))
    }

    /// TR-Mod.
    pub(super) fn object(
        &mut self,
        context: Context,
        members: &Members,
        stated: Option<Expr>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let &Members {
            type_member: (name, actual),
            values,
        } = members;
        let expected = match (stated, expected) {
            (None, None) => self.trait_in_scope(members)?,
            _ => expected,
        };
        let Some(sum) = self.trait_of_object(context, stated, expected)? else {
            return self.object_of_its_own_trait(context, members);
        };
        if self.keeps_labels && self.deriver.theory.type_label(sum) != name.text {
            let ([shown], label) = (self.show([sum]), self.deriver.theory.type_label(sum));
            return Err(Diagnostic::type_error(
                name.span,
                format!("`{shown}` has no type member `{}`", name.text),
            )
            .label(format!("its type member is `{label}`")));
        }
        let (first, record) = self.first_component(context, sum, actual, "a type member")?;
        self.expect_no_trait(actual, first.term)?;
        self.define(name.text, first);
        let fields = self.fields(values, |this, label, (name, value)| {
            let expected = this.deriver.theory.expected_field(Some(record), label);
            let expected = expected.ok_or_else(|| {
                this.no_label(sum, this.deriver.theory.members_of(sum), name, "member")
            })?;
            this.check(context, value, expected)
        })?;
        let fields = self.labelled(fields, name, context)?;
        let second = self.deriver.record(context, &fields)?;
        if second.of_type != record {
            let labels = self
                .deriver
                .theory
                .fields(self.deriver.theory.members_of(sum))
                .into_iter()
                .map(|(label, _)| label);
            let missing = labels.filter(|&label| {
                self.deriver
                    .theory
                    .expected_field(Some(second.of_type), label)
                    .is_none()
            });
            let missing: Vec<_> = missing
                .filter_map(|label| self.deriver.theory.proof.terms().as_text(label))
                .collect();
            let [sum] = self.show([sum]);
            return Err(
                Diagnostic::ill_typed(format!("this object lacks members of `{sum}`"))
                    .label(format!("missing `{}`", missing.join("`, `"))),
            );
        }
        self.deriver
            .pair(context, sum, first, second)?
            .ok_or_else(|| Diagnostic::internal("a value is no value"))
    }

    fn trait_of_object(
        &mut self,
        context: Context,
        stated: Option<Expr>,
        expected: Option<Term>,
    ) -> Result<Option<Term>> {
        let sum = stated
            .map(|stated| self.as_type(context, stated))
            .transpose()?
            .map(|typed| typed.term);
        let error = match sum.or(expected) {
            Some(sum) if self.is_trait(sum) => return Ok(Some(sum)),
            Some(other) => {
                let [other] = self.show([other]);
                Diagnostic::ill_typed("the type of an object must be a trait")
                    .label(format!("`{other}` is not one"))
            }
            None => return Ok(None),
        };
        Err(stated
            .into_iter()
            .fold(error, |error, stated| error.or_at(stated.span)))
    }

    /// TRW-Mod and TR-VarM: brings an object variable into scope, as its two components.
    pub fn introduce_object(
        &mut self,
        context: Context,
        name: Name,
        sum: Term,
    ) -> Result<[Binding; 2]> {
        let (object, label) = (name.text, self.deriver.theory.type_label(sum));
        let stem = if object == "_" { "x" } else { object };
        let names = match self.keeps_labels {
            true => [
                &*self
                    .deriver
                    .session
                    .arena
                    .alloc_str(&format!("{object}.{label}")),
                object,
            ],
            false => [label, "members"].map(|part| self.unused_name(&format!("{stem}_{part}"))),
        };
        let hints = [self.hint(names[0])?, self.hint(names[1])?];
        let bindings @ [first, second] = self.deriver.components(context, sum, hints)?;
        names
            .into_iter()
            .zip(bindings)
            .for_each(|(text, binding)| self.name_variable(Name { text, ..name }, binding));
        let pair = self
            .deriver
            .theory
            .make(Tm::Pair(first.variable, second.variable, sum))?;
        let pair = self.deriver.derive(second.inner, pair)?;
        self.define(object, pair);
        Ok(bindings)
    }

    /// Definition 6.4.1.
    fn expect_only_projection(
        &self,
        [first, _]: [Binding; 2],
        name: Name,
        expr: Expr,
        of_type: Term,
    ) -> Result<()> {
        if self.deriver.theory.reach(of_type) <= self.deriver.length(first.inner) {
            return Ok(());
        }
        let [found, member] = self.show([of_type, first.variable]);
        Err(Diagnostic::type_error(
            expr.span,
            format!(
                "a result type may mention `{}` only as `{member}`",
                name.text
            ),
        )
        .label(format!("the result type is `{found}`")))
    }

    /// TR-PiM.
    pub(super) fn trait_product(
        &mut self,
        whole: Binding,
        name: Name,
        body: Expr,
    ) -> Result<Typed> {
        let bindings @ [first, second] =
            self.introduce_object(whole.inner, name, whole.domain.term)?;
        let result = self.as_type(second.inner, body)?.term;
        self.expect_only_projection(bindings, name, body, result)?;
        let result = self.deriver.derive_type(first.inner, result)?;
        let function = self.deriver.abstraction(first, result)?;
        let member = self.deriver.theory.make(Tm::First(whole.variable))?;
        let member = self.deriver.derive(whole.inner, member)?;
        self.deriver
            .application(function, member)
            .and_then(|codomain| self.deriver.product(whole, codomain))
    }

    /// TR-LamM. `expected` is the translated codomain.
    pub(super) fn trait_function(
        &mut self,
        whole: Binding,
        name: Name,
        body: Expr,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let pair = self.deriver.derive(whole.inner, whole.variable)?;
        let bindings @ [first, second] =
            self.introduce_object(whole.inner, name, whole.domain.term)?;
        let expected = self.deriver.expected_inside(expected, pair, first)?;
        let typed = self.elaborate(second.inner, body, expected)?;
        self.expect_only_projection(bindings, name, body, typed.of_type)?;
        let opened = self.deriver.opening(pair, bindings, typed)?;
        self.deriver.abstraction(
            whole,
            opened.ok_or_else(|| Diagnostic::internal("a variable is no value"))?,
        )
    }

    /// TR-AppX and TR-AppM.
    pub(super) fn apply_to_object(
        &mut self,
        context: Context,
        function: Typed,
        argument: Expr,
        object: Typed,
    ) -> Result<Typed> {
        if !matches!(self.deriver.theory.view(object.term), Tm::Pair(..)) {
            return Err(Diagnostic::type_error(argument.span, "this argument must be a variable or an `obj`")
                .label("its type member is not known")
                .note("a function on a trait has a result type only for an object whose type member can be named"));
        }
        let applied = self.deriver.application(function, object)?;
        self.instantiate(context, applied)
    }

    /// Casts from `(λx₁ : A. C) ⟨v, e⟩.1` to `C` with `v` for `x₁`.
    fn instantiate(&mut self, context: Context, typed: Typed) -> Result<Typed> {
        let down = self.deriver.head_steps(context, typed.of_type, 2)?;
        self.deriver.cast_along(
            context,
            typed,
            &Casts {
                down,
                up: Vec::new(),
            },
        )
    }

    /// TR-ProjT and TR-Proj. A name for an `obj` is opened, as if it were passed to a function.
    pub(super) fn member(
        &mut self,
        context: Context,
        expr: Expr,
        object: Typed,
        label: Name,
    ) -> Result<Typed> {
        let (Kind::Name(_), Tm::Pair(first, second, sum)) =
            (expr.kind, self.deriver.theory.view(object.term))
        else {
            return Err(Diagnostic::type_error(
                expr.span,
                "members are selected only from a variable",
            )
            .label("this is no variable, and no name for an `obj`")
            .note("the type of a member may mention the object's type member, as in `x.L`"));
        };
        let (text, fields) = (
            self.deriver.theory.proof.text(label.text)?,
            self.deriver.theory.members_of(sum),
        );
        if self.deriver.theory.field(fields, text).is_none() {
            return match self.keeps_labels && self.deriver.theory.type_label(sum) != label.text {
                true => Err(self.no_label(sum, fields, label, "member")),
                false => self.deriver.derive(context, first),
            };
        }
        if let Tm::Var(_) = self.deriver.theory.view(second) {
            let selection = self.deriver.theory.make(Tm::Select(second, text))?;
            return self.deriver.derive(context, selection);
        }
        let hints = [None, self.hint("members")?];
        let bindings @ [_, members] = self.deriver.components(context, sum, hints)?;
        let selection = self
            .deriver
            .theory
            .make(Tm::Select(members.variable, text))?;
        let selection = self.deriver.derive(members.inner, selection)?;
        let opened = self.deriver.opening(object, bindings, selection)?;
        self.instantiate(
            context,
            opened.ok_or_else(|| Diagnostic::internal("an object is no value"))?,
        )
    }
}
