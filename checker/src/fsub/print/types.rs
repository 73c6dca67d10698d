//! The notation of types.

use kernel::trusted::Term;

use super::{ARGUMENT, ATOM, LOOSEST, Place, Precedence, Printer};
use crate::fsub::core::{Bounds, Tm, Value};
use crate::shared::may_use;

const ARROW: Precedence = 2;

impl Printer<'_, '_> {
    /// Prints the term if it is a type, and says so.
    pub(super) fn of_type(&mut self, term: Term, place: Place, wanted: Precedence) -> bool {
        let core = self.core;
        match core.theory.view(term) {
            Tm::Top => self.write("Top"),
            Tm::Bot => self.global(&["Bot"]),
            Tm::Int => self.global(&["Int", "Nat"]),
            Tm::Bool => self.global(&["Bool"]),
            Tm::Unit => self.global(&["Unit"]),
            Tm::String => self.global(&["String"]),
            Tm::Float => self.global(&["Float"]),
            Tm::Base(name) => self.global(&[core.spelling(name)]),
            Tm::Arrow(domain, codomain) => self.bracketed(ARROW, wanted, |this| {
                this.parts(place, &[("", domain, ARROW + 1), (" -> ", codomain, ARROW)])
            }),
            Tm::Pi(domain, codomain) => self.bracketed(ARROW, wanted, |this| {
                let body = |this: &mut Self| this.parts(place, &[(" -> ", codomain, ARROW)]);
                if may_use(&core.theory.proof, codomain, 0) {
                    let head = |this: &mut Self| this.enclosed(" : ", domain, ")", place);
                    return this.binder("(", term, head, body);
                }
                this.part(domain, place, ARROW + 1);
                this.under_unused(body);
            }),
            Tm::All(..) if self.package(term, place) => {}
            Tm::All(head, body) => self.quantifier("All ", term, [head, body], place, wanted),
            Tm::RecordType(fields) => {
                self.fields(core.labelled(fields).collect(), " : ", |this, field| {
                    this.part(field, place, LOOSEST)
                })
            }
            Tm::Ref(content) => self.bracketed(ARGUMENT - 1, wanted, |this| {
                this.parts(place, &[("Ref ", content, ARGUMENT)])
            }),
            Tm::Type(lower, upper) => match (core.theory.view(lower), core.theory.view(upper)) {
                _ if lower == upper => self.enclosed("{Type = ", upper, "}", place),
                (Tm::Bot, Tm::Top) => self.write("{Type}"),
                (Tm::Bot, _) => self.enclosed("{Type <: ", upper, "}", place),
                _ => {
                    self.parts(
                        place,
                        &[("{Type : ", lower, ARROW + 1), ("..", upper, ARROW + 1)],
                    );
                    self.write("}");
                }
            },
            Tm::Select(variable) => match self.meaning(variable, place) {
                Ok(Value::Type(environment, held)) => self.closed(&environment, held, wanted),
                _ => {
                    self.part(variable, place, ATOM);
                    self.write(".Type");
                }
            },
            _ => return false,
        }
        true
    }

    pub(super) fn enclosed(&mut self, before: &str, term: Term, after: &str, place: Place) {
        self.parts(place, &[(before, term, LOOSEST)]);
        self.write(after);
    }

    pub(super) fn quantifier(
        &mut self,
        keyword: &str,
        whole: Term,
        [head, body]: [Term; 2],
        place: Place,
        wanted: Precedence,
    ) {
        self.bracketed(LOOSEST, wanted, |this| {
            this.binder(
                keyword,
                whole,
                |this| _ = this.bounds(head, place),
                |this| this.parts(place, &[(". ", body, LOOSEST)]),
            )
        });
    }

    fn informative(&self, head: Term) -> Bounds {
        let Bounds { lower, upper } = self.core.bounds(head);
        let differs = |trivial| move |&bound: &Term| self.core.theory.view(bound) != trivial;
        Bounds {
            lower: lower.filter(differs(Tm::Bot)),
            upper: upper.filter(differs(Tm::Top)),
        }
    }

    /// Prints the bounds that say something, and says whether there are any.
    pub(super) fn bounds(&mut self, head: Term, place: Place) -> bool {
        let Bounds { lower, upper } = self.informative(head);
        for (sign, bound) in [(" >: ", lower), (" <: ", upper)] {
            bound
                .into_iter()
                .for_each(|bound| self.parts(place, &[(sign, bound, LOOSEST + 1)]));
        }
        lower.or(upper).is_some()
    }

    /// Prints the encoding of an existential type as one, and says whether it is.
    fn package(&mut self, term: Term, place: Place) -> bool {
        let core = self.core;
        let is_index = |term, index| matches!(core.theory.view(term), Tm::TBound(found) if core.number(found) == index);
        if let Tm::All(any, body) = core.theory.view(term)
            && let Bounds {
                lower: None,
                upper: None,
            } = self.informative(any)
            && let Tm::Arrow(client, result) = core.theory.view(body)
            && let Tm::All(head, inner) = core.theory.view(client)
            && let Tm::Arrow(content, inner_result) = core.theory.view(inner)
            && is_index(result, 0)
            && is_index(inner_result, 1)
            && !may_use(&core.theory.proof, head, 0)
            && !may_use(&core.theory.proof, content, 1)
        {
            let body = |this: &mut Self| this.enclosed(", ", content, "}", place);
            self.under_unused(|this| {
                this.binder("{Some ", client, |this| _ = this.bounds(head, place), body)
            });
            return true;
        }
        false
    }
}
