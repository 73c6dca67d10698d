//! Object creation: TNew and the rules for members.

use kernel::trusted::{Term, Theorem};

use super::signatures::Signature;
use super::{Checker, Variable};
use crate::dot::core::{Context, Rule, Tm};
use crate::dot::syntax::{Binder, Expr, Member, Object, Role};
use crate::shared::{Name, Result};

pub(super) fn in_source_order(members: &[Member]) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..members.len());
    positions.sort_by_key(|&position| members[position].span.start);
    positions
}

impl<'t> Checker<'t, '_> {
    pub(super) fn object(
        &mut self,
        context: Context,
        object: &Object<'t>,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let (members, name) = (object.members, object.self_name.text);
        Self::refuse_bad_members(members)?;
        let methods = || members.iter().filter_map(Member::as_method);
        let needs_parameters = methods().any(|method| method.parameter.annotation.is_none());
        let expected = expected
            .filter(|_| needs_parameters || methods().any(|method| method.result.is_none()));
        let may_use_self = object.may_use_self || self.has_implicit_self && object.may_name_members;
        if !may_use_self && !needs_parameters {
            let expected = self.expected_methods(context, expected, None)?;
            let members = self.definitions(context, members, |checker, _, member| {
                checker.written_signature(context, member, &expected)
            })?;
            return self.without_self(context, members);
        }
        self.with_variable(Variable::self_of(name, members), |checker, path| {
            let expected = checker.expected_methods(context, expected, Some(path))?;
            let (signatures, mut types) =
                (checker.signatures(context, members, &expected)?, Vec::new());
            for (member, &signature) in members.iter().zip(&signatures) {
                types.extend(checker.member_type(member, signature)?);
            }
            let (whole, hint) = (
                checker.intersect(&types, checker.core.top)?,
                checker.hint(name)?,
            );
            let inner = checker.core.extend(context, whole, hint)?;
            let members =
                checker.definitions(inner, members, |_, position, _| Ok(signatures[position]))?;
            checker
                .core
                .derive_named(context, Rule::TNew, &[members], &[], hint)
        })
    }

    /// Derives `Γ ⊢ d1 … dn : T1 ∧ … ∧ Tn ∧ ⊤`. Errors come in the order of the source.
    fn definitions(
        &mut self,
        context: Context,
        members: &[Member<'t>],
        mut signature: impl FnMut(&mut Self, usize, &Member<'t>) -> Result<Signature>,
    ) -> Result<Theorem> {
        let mut definitions = Vec::with_capacity(members.len());
        for position in in_source_order(members) {
            let signature = signature(self, position, &members[position])?;
            let definition = self.definition(context, &members[position], signature)?;
            self.note_member(
                context,
                members[position].label,
                self.core.right(definition),
            );
            definitions.push((position, definition));
        }
        definitions.sort_unstable();
        let Some((_, last)) = definitions.pop() else {
            return self.core.derive(context, Rule::DNone, &[], &[]);
        };
        let last = self.core.derive(context, Rule::DLast, &[last], &[])?;
        definitions.iter().try_rfold(last, |rest, &(_, first)| {
            self.core.derive(context, Rule::DMore, &[first, rest], &[])
        })
    }

    /// A member has no type of its own, so its declaration is shown. `declared` is the type that has just that.
    fn note_member(&self, context: Context, label: Name, declared: Term) {
        self.core.session.note_statement(label.span, || {
            let shown = self.show(context, declared).unwrap_or_default();
            match shown
                .strip_prefix("{ ")
                .and_then(|it| it.strip_suffix(" }"))
            {
                Some(declaration) => declaration.to_owned(),
                None => format!("{}, as declared by {shown}", label.text),
            }
        });
    }

    fn definition(
        &mut self,
        context: Context,
        member: &Member<'t>,
        signature: Signature,
    ) -> Result<Theorem> {
        let label = self.core.theory.proof.text(member.label.text)?;
        let (domain, result) = match signature {
            Signature::Alias(alias) => return self.alias(context, label, alias),
            Signature::Stated { domain, result } => (domain, Some(result)),
            Signature::Omitted { domain, expected } => (domain, expected),
        };
        let method = member.method()?;
        let body = self.method_body(context, &method.parameter, domain, method.body()?, result)?;
        let hint = self.hint(Variable::of(method.parameter).name)?;
        self.core
            .derive_named(context, Rule::DFun, &[body], &[label], hint)
    }

    /// DFun's premise. `result` is the body of the parameter's binder.
    pub(super) fn method_body(
        &mut self,
        context: Context,
        parameter: &Binder<'t>,
        domain: Term,
        body: Expr<'t>,
        result: Option<Term>,
    ) -> Result<Theorem> {
        let hint = self.hint(Variable::of(*parameter).name)?;
        let inner = self.core.extend(context, domain, hint)?;
        if parameter.role == Role::Value {
            self.note_type(context, parameter.name.span, domain);
        }
        self.with_variable(Variable::of(*parameter), |checker, path| {
            let result = result
                .map(|result| checker.core.theory.proof.open(result, path))
                .transpose()?;
            checker.check_or_infer(inner, body, result)
        })
    }

    fn alias(&mut self, context: Context, label: Term, alias: Term) -> Result<Theorem> {
        let same = self.core.reflexivity(context, alias)?;
        self.core.derive(context, Rule::DTyp, &[same], &[label])
    }

    /// TNew for members that do not use the self variable, and so were typed without it.
    pub(super) fn without_self(&mut self, context: Context, members: Theorem) -> Result<Theorem> {
        let whole = self.core.right(members);
        let inner = self.core.extend(context, whole, None)?;
        let members = self.core.weaken(inner, members)?;
        self.core.derive(context, Rule::TNew, &[members], &[])
    }

    /// An object of one member, at that member's type. `same` says that this type is below itself.
    fn unwrapped(&mut self, context: Context, object: Theorem, same: Theorem) -> Result<Theorem> {
        let (of_type, top) = (self.core.right(same), self.core.top);
        let outer = self.core.prefix(context, self.core.scope(of_type));
        let whole = self.core.theory.make(Tm::And(of_type, top))?;
        let inner = self.core.extend(outer, whole, None)?;
        let projection = self.core.derive(inner, Rule::And11, &[same], &[top])?;
        let unwrapped = self.core.derive(outer, Rule::Bind1, &[projection], &[])?;
        self.core.sub(context, object, unwrapped)
    }

    /// `new { type A = alias }`. Its type is known beforehand, so all is derived under the self variable.
    pub(super) fn type_object(&mut self, context: Context, alias: Term) -> Result<Theorem> {
        let (core, label) = (&mut *self.core, self.type_argument);
        let context = core.prefix(context, core.scope(alias));
        let of_type = core.theory.make(Tm::Typ(label, alias, alias))?;
        let whole = core.theory.make(Tm::And(of_type, core.top))?;
        let inner = core.extend(context, whole, None)?;
        let bound = core.reflexivity(context, alias)?;
        let bound = core.weaken(inner, bound)?;
        let member = core.derive(inner, Rule::DTyp, &[bound], &[label])?;
        let members = core.derive(inner, Rule::DLast, &[member], &[])?;
        let object = core.derive(context, Rule::TNew, &[members], &[])?;
        let same = core.derive(inner, Rule::Typ, &[bound, bound], &[label])?;
        self.unwrapped(context, object, same)
    }

    /// A function, from the typing of its body in the context with its parameter.
    pub(super) fn function(
        &mut self,
        context: Context,
        body: Theorem,
        hint: Option<Term>,
    ) -> Result<Theorem> {
        let label = self.apply;
        let method = self
            .core
            .derive_named(context, Rule::DFun, &[body], &[label], hint)?;
        let members = self.core.derive(context, Rule::DLast, &[method], &[])?;
        let object = self.without_self(context, members)?;
        let same = self.core.reflexivity(context, self.core.right(method))?;
        self.unwrapped(context, object, same)
    }
}
