//! Object creation: TNew and the rules for members.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::{Term, Theorem};

use super::{Checker, Variable};
use crate::dot::derive::Context;
use crate::dot::syntax::{Binder, Expr, Member, MemberKind, Method, Object, Role, position_of};
use crate::dot::theory::{Rule, Tm};
use crate::shared::{Diagnostic, Result};

/// A method with a self variable is checked once more for each such method around it whose result type is
/// inferred, so the work grows with the square of this.
const DEEPEST_INFERENCE: u32 = 200;

/// For each label, the signature that the expected type asks for. `None` if it asks for several.
type Expected = HashMap<Term, Option<Term>>;

#[derive(Clone, Copy)]
enum Signature {
    Known(Term),
    /// A method without a result type, with its parameter's type.
    Wanted(Term),
    BeingInferred,
}

/// An object with a self variable, whose type is needed before its methods can be checked.
struct Draft<'s> {
    /// Without the self variable.
    context: Context,
    members: &'s [Member<'s>],
    signatures: Vec<Signature>,
    /// The intersection of its type members.
    types: Term,
}

fn in_source_order(members: &[Member]) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..members.len());
    positions.sort_by_key(|&position| members[position].span.start);
    positions
}

pub(super) fn body<'s>(method: &Method<'s>) -> Result<Expr<'s>> {
    method.body.ok_or_else(|| Diagnostic::internal("a definition has no body"))
}

impl<'s> Checker<'s> {
    pub(super) fn object(
        &mut self,
        context: Context,
        object: &Object<'s>,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let (members, name) = (object.members, object.self_name.text);
        Self::refuse_bad_members(members)?;
        let methods = || {
            members.iter().filter_map(|it| if let MemberKind::Method(it) = it.kind { Some(it) } else { None })
        };
        let needs_parameters = methods().any(|method| method.parameter.annotation.is_none());
        let expected =
            expected.filter(|_| needs_parameters || methods().any(|method| method.result.is_none()));
        if !object.may_use_self && !needs_parameters {
            let expected = self.expected_methods(context, expected, None)?;
            let members = self.definitions(context, members, |checker, _, member| {
                checker.signature_or_parameter(context, member, &expected)
            })?;
            return self.without_self(context, members);
        }
        self.with_variable(Variable { name, role: Role::Value, members: Some(members) }, |checker, path| {
            let expected = checker.expected_methods(context, expected, Some(path))?;
            let (types, hint) = (checker.member_types(context, members, &expected)?, checker.hint(name)?);
            let whole = checker.intersect(&types, checker.top)?;
            let inner = checker.extend(context, whole, hint)?;
            let members = checker
                .definitions(inner, members, |_, position, _| Ok(Signature::Known(types[position])))?;
            checker.derive_named(context, Rule::TNew, &[members], &[], hint)
        })
    }

    /// The methods that a type asks for. Those that mention a self variable count only if `path` can stand for it.
    pub(super) fn expected_methods(
        &mut self,
        context: Context,
        expected: Option<Term>,
        path: Option<Term>,
    ) -> Result<Expected> {
        let (mut pending, mut seen, mut methods) =
            (Vec::from_iter(expected), HashSet::new(), Expected::new());
        self.renew_budget();
        while let Some(part) = pending.pop() {
            match self.view(part) {
                _ if !seen.insert(part) => {}
                Tm::And(left, right) => pending.extend([left, right]),
                Tm::Rec(body) => pending.push(path.map_or(Ok(body), |path| self.open(body, path))?),
                Tm::Sel(on, label) if Some(on) != path => {
                    pending.extend(self.bounds(context, on, label)?.lower.map(|sel2| self.left(sel2)));
                }
                Tm::Fun(label, ..) => {
                    let usable = (self.terms().loose(part) == 0).then_some(part);
                    methods.entry(label).and_modify(|known| *known = None).or_insert(usable);
                }
                _ => {}
            }
        }
        Ok(methods)
    }

    /// The result type of the expected method, unless it relies on another parameter type than `domain`.
    pub(super) fn expected_result(&self, expected: Option<Term>, domain: Term) -> Option<Term> {
        let Tm::Fun(_, parameter, result) = self.view(expected?) else { return None };
        (parameter == domain || self.terms().loose(result) == 0).then_some(result)
    }

    fn signature_or_parameter(
        &mut self,
        context: Context,
        member: &Member<'s>,
        expected: &Expected,
    ) -> Result<Signature> {
        let MemberKind::Method(Method { parameter, result, .. }) = member.kind else {
            return self.declaration(context, member).map(Signature::Known);
        };
        let (label, hint) = (self.text(member.label.text)?, self.hint(parameter.name.text)?);
        let expected = expected.get(&label).copied().flatten();
        let domain = self.parameter(context, &parameter, expected)?;
        let written = result.map(|result| self.result_type(context, &parameter, result)).transpose()?;
        Ok(match written.or(self.expected_result(expected, domain)) {
            Some(result) => Signature::Known(self.make_named(Tm::Fun(label, domain, result), hint)?),
            None => Signature::Wanted(domain),
        })
    }

    /// The type of each member, with the self variable in scope.
    fn member_types(
        &mut self,
        context: Context,
        members: &'s [Member<'s>],
        expected: &Expected,
    ) -> Result<Vec<Term>> {
        let (order, mut types) = (in_source_order(members), self.top);
        let mut signatures = vec![Signature::BeingInferred; members.len()];
        for &position in &order {
            signatures[position] = self.signature_or_parameter(context, &members[position], expected)?;
            if let (MemberKind::Alias(_), Signature::Known(alias)) =
                (members[position].kind, signatures[position])
            {
                types = self.make(Tm::And(alias, types))?;
            }
        }
        let (mut draft, mut found) =
            (Draft { context, members, signatures, types }, vec![self.top; members.len()]);
        for position in order {
            found[position] = self.member_type(&mut draft, position)?.unwrap_or(self.top);
        }
        Ok(found)
    }

    /// `None` if it is being inferred, so that the method which asks for it is recursive.
    fn member_type(&mut self, draft: &mut Draft<'s>, position: usize) -> Result<Option<Term>> {
        let member = &draft.members[position];
        let (domain, method) = match (draft.signatures[position], &member.kind) {
            (Signature::Known(known), _) => return Ok(Some(known)),
            (Signature::Wanted(domain), MemberKind::Method(method)) => (domain, method),
            _ => return Ok(None),
        };
        let place = (member.label.span, self.length(draft.context));
        let signature = match self.inferred.get(&place) {
            Some(&known) => known,
            None => {
                draft.signatures[position] = Signature::BeingInferred;
                let self_type = self.session.nested(|| self.provisional_type(draft, method))?;
                let inner = self.extend(draft.context, self_type, None)?;
                self.infer_signature(inner, member, domain)?
            }
        };
        self.inferred.insert(place, signature);
        draft.signatures[position] = Signature::Known(signature);
        Ok(Some(signature))
    }

    /// As much of the object's type as a method needs: the type members, and the methods that it uses.
    fn provisional_type(&mut self, draft: &mut Draft<'s>, method: &Method<'s>) -> Result<Term> {
        let mut used = Vec::new();
        for position in method.uses_of_self.iter().filter_map(|&label| position_of(draft.members, label?)) {
            used.extend(self.member_type(draft, position)?);
        }
        if method.uses_of_self.contains(&None) {
            used = draft
                .signatures
                .iter()
                .filter_map(|it| if let Signature::Known(it) = *it { Some(it) } else { None })
                .collect();
        }
        used.retain(|&member| matches!(self.view(member), Tm::Fun(..)));
        let mut seen = HashSet::new();
        used.retain(|&member| seen.insert(member));
        self.intersect(&used, draft.types)
    }

    fn infer_signature(&mut self, context: Context, member: &Member<'s>, domain: Term) -> Result<Term> {
        if self.inferring == DEEPEST_INFERENCE {
            let message =
                format!("this is inside {DEEPEST_INFERENCE} methods whose result types are being inferred");
            return Err(Diagnostic::gave_up(message)
                .or_at(member.label.span)
                .help("state their result types"));
        }
        self.inferring += 1;
        let definition = self.definition(context, member, Signature::Wanted(domain));
        self.inferring -= 1;
        Ok(self.right(definition?))
    }

    /// Derives `Γ ⊢ d1 … dn : T1 ∧ … ∧ Tn ∧ ⊤`. Errors come in the order of the source.
    fn definitions(
        &mut self,
        context: Context,
        members: &[Member<'s>],
        mut signature: impl FnMut(&mut Self, usize, &Member<'s>) -> Result<Signature>,
    ) -> Result<Theorem> {
        let mut definitions = Vec::with_capacity(members.len());
        for position in in_source_order(members) {
            let signature = signature(self, position, &members[position])?;
            definitions.push((position, self.definition(context, &members[position], signature)?));
        }
        definitions.sort_unstable();
        let Some((_, last)) = definitions.pop() else { return self.derive(context, Rule::DNone, &[], &[]) };
        let last = self.derive(context, Rule::DLast, &[last], &[])?;
        definitions
            .iter()
            .try_rfold(last, |rest, &(_, first)| self.derive(context, Rule::DMore, &[first, rest], &[]))
    }

    fn definition(&mut self, context: Context, member: &Member<'s>, signature: Signature) -> Result<Theorem> {
        let (domain, result) = match signature {
            Signature::Known(known) => match self.view(known) {
                Tm::Typ(label, alias, _) => return self.alias(context, label, alias),
                Tm::Fun(_, domain, result) => (Some(domain), Some(result)),
                _ => (None, None),
            },
            Signature::Wanted(domain) => (Some(domain), None),
            Signature::BeingInferred => (None, None),
        };
        let (Some(domain), MemberKind::Method(method)) = (domain, &member.kind) else {
            return Err(Diagnostic::internal("a member's signature is not of its kind"));
        };
        let body = self.method_body(context, &method.parameter, domain, body(method)?, result)?;
        let (label, hint) = (self.text(member.label.text)?, self.hint(method.parameter.name.text)?);
        self.derive_named(context, Rule::DFun, &[body], &[label], hint)
    }

    /// DFun's premise. `result` is the body of the parameter's binder.
    pub(super) fn method_body(
        &mut self,
        context: Context,
        parameter: &Binder<'s>,
        domain: Term,
        body: Expr<'s>,
        result: Option<Term>,
    ) -> Result<Theorem> {
        let hint = self.hint(parameter.name.text)?;
        let inner = self.extend(context, domain, hint)?;
        self.with_variable(Variable::new(parameter.name.text, parameter.role), |checker, path| {
            let result = result.map(|result| checker.open(result, path)).transpose()?;
            checker.check_or_infer(inner, body, result)
        })
    }

    pub(super) fn alias(&mut self, context: Context, label: Term, alias: Term) -> Result<Theorem> {
        let same = self.reflexivity(context, alias)?;
        self.derive(context, Rule::DTyp, &[same], &[label])
    }

    /// TNew for members that do not use the self variable, and so were typed without it.
    pub(super) fn without_self(&mut self, context: Context, members: Theorem) -> Result<Theorem> {
        let whole = self.right(members);
        let inner = self.extend(context, whole, None)?;
        let members = self.weaken(inner, members)?;
        self.derive(context, Rule::TNew, &[members], &[])
    }

    /// An object of one member, at that member's type.
    pub(super) fn with_one_member(&mut self, context: Context, member: Theorem) -> Result<Theorem> {
        let (of_type, top) = (self.right(member), self.top);
        let members = self.derive(context, Rule::DLast, &[member], &[])?;
        let (whole, object) = (self.right(members), self.without_self(context, members)?);
        let outer = self.prefix(context, self.scope(of_type));
        let (inner, same) = (self.extend(outer, whole, None)?, self.reflexivity(outer, of_type)?);
        let projection = self.derive(inner, Rule::And11, &[same], &[top])?;
        let unwrapped = self.derive(outer, Rule::Bind1, &[projection], &[])?;
        self.sub(context, object, unwrapped)
    }

    /// A function, from the typing of its body in the context with its parameter.
    pub(super) fn function(
        &mut self,
        context: Context,
        body: Theorem,
        hint: Option<Term>,
    ) -> Result<Theorem> {
        let label = self.apply;
        let method = self.derive_named(context, Rule::DFun, &[body], &[label], hint)?;
        self.with_one_member(context, method)
    }
}
