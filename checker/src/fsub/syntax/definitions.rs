//! Definitions with parameters: `f [X <: U] (x : S) : T = t`.

use super::ast::{Binder, Expr, Kind, Type, TypeBinder, TypeKind};
use super::{Grammar, TypePassing};
use crate::shared::{Diagnostic, Parser, Result, Token};

#[derive(Clone, Copy)]
enum Parameter<'s> {
    Term(Binder<'s>),
    Type(&'s TypeBinder<'s>),
}

/// What precedes the `=` of a definition.
pub(super) struct Signature<'s> {
    /// With the type of the whole function, if its result type is stated.
    pub binder: Binder<'s>,
    parameters: Vec<Parameter<'s>>,
}

impl<'s> Grammar {
    pub(super) fn signature(self, parser: &mut Parser<'s>) -> Result<Signature<'s>> {
        let name = parser.name()?;
        let parameters = self.parameters(parser)?;
        let mut annotation = self.optional_type(parser, Token::Colon)?;
        for &parameter in parameters.iter().rev() {
            let function = annotation.map(|result| self.function_type(parser, parameter, result));
            annotation = function.transpose()?;
        }
        Ok(Signature {
            binder: Binder { name, annotation },
            parameters,
        })
    }

    fn parameters(self, parser: &mut Parser<'s>) -> Result<Vec<Parameter<'s>>> {
        let mut parameters = Vec::new();
        loop {
            let group = match parser.peek() {
                Token::OpenParen => parser.group(Token::CloseParen, |parser| {
                    self.binder(parser).map(Parameter::Term)
                })?,
                Token::OpenBracket => parser.group(Token::CloseBracket, |parser| {
                    Ok(Parameter::Type(
                        parser.trees.alloc(self.type_binder(parser)?),
                    ))
                })?,
                Token::Name => vec![Parameter::Term(Binder {
                    name: parser.name()?,
                    annotation: None,
                })],
                _ => return Ok(parameters),
            };
            parameters.extend(group);
        }
    }

    fn function_type(
        self,
        parser: &Parser<'s>,
        parameter: Parameter<'s>,
        result: Type<'s>,
    ) -> Result<Type<'s>> {
        let (name, kind) = match parameter {
            Parameter::Type(binder) => (binder.name, TypeKind::All(binder, result)),
            Parameter::Term(Binder { name, annotation }) => {
                let domain = annotation.ok_or_else(|| Diagnostic::untyped_parameter(name))?;
                let bound = (self.type_passing == TypePassing::AsValues).then_some(name);
                (name, TypeKind::Function(bound, domain, result))
            }
        };
        Ok(parser.node(name.span, kind))
    }

    /// From the `=` on, as a function of the parameters.
    pub(super) fn defined_value(
        self,
        parser: &mut Parser<'s>,
        signature: &Signature<'s>,
    ) -> Result<Expr<'s>> {
        let body = self.expression_after(parser, Token::Equals)?;
        let function = |body, parameter: &Parameter<'s>| match *parameter {
            Parameter::Term(binder) => parser.node(
                binder.name.span,
                Kind::Lambda(parser.trees.alloc(binder), body),
            ),
            Parameter::Type(binder) => {
                parser.node(binder.name.span, Kind::TypeLambda(binder, body))
            }
        };
        Ok(signature.parameters.iter().rfold(body, function))
    }
}
