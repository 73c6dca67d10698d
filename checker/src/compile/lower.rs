//! From the surface tree of a well-typed program to untyped code.

use hashbrown::HashMap;
use kernel::print::tame;

use super::code::{Code, Helper, Program};
use super::identifiers::{Identifier, Identifiers};
use crate::iso::{Branch, Data, DataLayout, Declaration, Expr, Item, Kind, Layout, Survey};
use crate::shared::{Diagnostic, Result, Scope, Session, Span};

/// Node's parser recurses, and runs out of stack at about twice this.
const MOST_NESTING: usize = 500;

struct Lowering<'s, 'v> {
    survey: &'v Survey<'s>,
    identifiers: Identifiers,
    /// A name that stands for a type has no identifier.
    scope: Scope<'s, Option<Identifier>>,
    data_types: HashMap<Declaration, Identifier>,
    definitions: Vec<(Identifier, Code)>,
    nesting: usize,
}

/// `precomputed` has the lines of the expressions that are not compiled.
pub fn program<'s>(
    session: &'s Session,
    survey: &Survey<'s>,
    precomputed: Vec<String>,
    mut identifiers: Identifiers,
) -> Result<Program> {
    let layouts: Vec<_> = (1..=survey.layouts.len())
        .map(|number| identifiers.take(&format!("layout{number}")))
        .collect();
    let mut lowering = Lowering {
        survey,
        identifiers,
        scope: Scope::default(),
        data_types: HashMap::new(),
        definitions: Vec::new(),
        nesting: 0,
    };
    let mut precomputed = precomputed.into_iter();
    let mut results = Vec::new();
    for surveyed in &survey.items {
        match (&surveyed.item, &surveyed.result) {
            (Item::Expression(expr), Some((layout, of_type))) => {
                let value = lowering.expression(expr)?;
                let arguments = vec![value, layout_code(*layout, &layouts), text(of_type)];
                results.push(Code::Runtime(Helper::Report, arguments));
            }
            (Item::Expression(_), None) => results.extend(precomputed.next().map(line_code)),
            (item, _) => lowering.declaration(item)?,
        }
    }
    for (identifier, layout) in layouts.iter().zip(&survey.layouts) {
        let code = lowering.data_layout(layout, &layouts)?;
        lowering.definitions.push((identifier.clone(), code));
    }
    let name = tame(session.source.base_name());
    let language = session.language.name;
    Ok(Program {
        title: format!("Compiled from {name} ({language}) by cert. The compiler is not certified."),
        is_strict: survey.is_strict,
        max_print: session.settings.max_print,
        definitions: lowering.definitions,
        results,
    })
}

fn text(text: &str) -> Code {
    Code::Text(text.to_owned())
}

fn layout_code(layout: Layout, identifiers: &[Identifier]) -> Code {
    match layout {
        Layout::Scalar => Helper::Scalar.into(),
        Layout::Data(position) => Code::Name(identifiers[position].clone()),
    }
}

fn line_code(line: String) -> Code {
    let helper = match &*line {
        "error" | "overflow" | "stuck" => Helper::Stop,
        _ => Helper::Say,
    };
    Code::Runtime(helper, vec![Code::Text(line)])
}

impl<'s> Lowering<'s, '_> {
    fn declaration(&mut self, item: &Item<'s>) -> Result<()> {
        match item {
            Item::Define(binder, value) => {
                let value = self.expression(value)?;
                let definition = self.define(binder.name.text, value);
                self.definitions.extend(definition);
            }
            Item::Assume(binder) => {
                let definition = self.define(binder.name.text, Helper::Stuck.into());
                self.definitions.extend(definition);
            }
            Item::Data(data) => self.data(data),
            Item::Assert(..) | Item::AssertBelow(..) | Item::StandIn(_) | Item::Expression(_) => {}
        }
        Ok(())
    }

    fn bind(&mut self, name: &'s str) -> Identifier {
        let identifier = self.identifiers.take(name);
        self.scope.push(name, Some(identifier.clone()));
        identifier
    }

    /// Nothing is left of the definition of a type.
    fn define(&mut self, name: &'s str, value: Code) -> Option<(Identifier, Code)> {
        if is_erased(&value) {
            self.scope.push(name, None);
            return None;
        }
        Some((self.bind(name), value))
    }

    fn data(&mut self, data: &Data<'s>) {
        let identifier = self.identifiers.take(data.name.text);
        self.scope.push(data.name.text, None);
        self.data_types.insert(data.name.span, identifier.clone());
        let constructors = data.constructors.iter().map(|constructor| {
            let fields = Code::Count(constructor.fields.len());
            Code::Pair(text(constructor.name.text).into(), fields.into())
        });
        let parameters = Code::Count(data.parameters.len());
        let arguments = vec![parameters, Code::List(constructors.collect())];
        let described = Code::Runtime(Helper::DataType, arguments);
        self.definitions.push((identifier.clone(), described));
        let mut define = |name: &'s str, helper, positions: &[usize]| {
            let mut arguments = vec![Code::Name(identifier.clone())];
            arguments.extend(positions.iter().copied().map(Code::Count));
            let definition = (self.bind(name), Code::Runtime(helper, arguments));
            self.definitions.push(definition);
        };
        for (position, constructor) in data.constructors.iter().enumerate() {
            define(constructor.name.text, Helper::Constructor, &[position]);
            for (field, (name, _)) in constructor.fields.iter().enumerate() {
                if constructor.is_record {
                    define(name.text, Helper::Accessor, &[position, field]);
                }
            }
        }
    }

    fn data_type(&self, declaration: Option<&Declaration>) -> Result<Code> {
        let identifier = declaration.and_then(|it| self.data_types.get(it));
        let unknown = || Diagnostic::internal("the compiler met an undeclared data type");
        identifier.cloned().map(Code::Name).ok_or_else(unknown)
    }

    fn data_layout(&self, layout: &DataLayout, identifiers: &[Identifier]) -> Result<Code> {
        let of_constructor = |fields: &Vec<Layout>| {
            Code::List(
                fields
                    .iter()
                    .map(|it| layout_code(*it, identifiers))
                    .collect(),
            )
        };
        let fields = Code::List(layout.fields.iter().map(of_constructor).collect());
        let data_type = self.data_type(Some(&layout.data))?;
        let arguments = vec![
            data_type,
            text(&layout.parameters),
            Code::Delayed(fields.into()),
        ];
        Ok(Code::Runtime(Helper::Layout, arguments))
    }

    /// Goes one level deeper, and forgets the names that are bound there.
    fn inside<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let depths = (self.scope.depth(), self.identifiers.depth(), self.nesting);
        self.deepen(span)?;
        let lowered = lower(self);
        self.scope.truncate(depths.0);
        self.identifiers.truncate(depths.1);
        self.nesting = depths.2;
        lowered
    }

    fn deepen(&mut self, span: Span) -> Result<()> {
        self.nesting += 1;
        if self.nesting <= MOST_NESTING {
            return Ok(());
        }
        let message = format!("compiled code is nested at most {MOST_NESTING} deep");
        Err(Diagnostic::gave_up(message)
            .or_at(span)
            .help("give the parts names, with `def` or `let`"))
    }

    fn expression(&mut self, expr: Expr<'s>) -> Result<Code> {
        self.inside(expr.span, |this| this.by_form(without_casts(expr)))
    }

    fn by_form(&mut self, expr: Expr<'s>) -> Result<Code> {
        Ok(match expr.kind {
            Kind::Name(name) => self.name(name),
            Kind::Integer(value) => Code::Integer(value),
            Kind::Boolean(value) => Code::Boolean(value),
            Kind::Star | Kind::Pi(..) => Helper::Erased.into(),
            Kind::Apply(..) => self.application(expr)?,
            Kind::Lambda(..) => self.lambda(expr)?,
            Kind::Let(..) => self.block(expr)?,
            Kind::Mu(binder, _) if self.survey.written_errors.contains(&binder.name.span) => {
                self.written_error()
            }
            Kind::Mu(binder, body) => {
                let itself = self.bind(binder.name.text);
                let body = Code::Lambda(vec![itself], self.expression(body)?.into());
                Code::Runtime(Helper::Fix, vec![body])
            }
            Kind::Binary(operator, left, right) => {
                let left = self.expression(left)?;
                Code::Binary(operator, left.into(), self.expression(right)?.into())
            }
            Kind::If(condition, yes, no) => {
                let parts = [condition, yes, no].map(|part| self.expression(part));
                Code::Runtime(Helper::Choose, parts.into_iter().collect::<Result<_>>()?)
            }
            Kind::Case(scrutinee, branches) => self.case(expr.span, scrutinee, branches)?,
            _ => return Err(Diagnostic::internal("this form is not Fun's").or_at(expr.span)),
        })
    }

    /// By value a `mu` is a value until it is called. The survey lets only functions be compiled.
    fn written_error(&mut self) -> Code {
        let error: Code = Helper::Error.into();
        if self.survey.is_strict {
            Code::Lambda(vec![self.bind("_")], error.into())
        } else {
            error
        }
    }

    /// A name that the program does not bind is predefined.
    fn name(&self, name: &str) -> Code {
        match (self.scope.get(name), name) {
            (Some(Some(identifier)), _) => Code::Name(identifier.clone()),
            (None, "error") => Helper::Error.into(),
            (None, "mul") => Helper::Multiplication.into(),
            _ => Helper::Erased.into(),
        }
    }

    fn application(&mut self, mut head: Expr<'s>) -> Result<Code> {
        let mut arguments = Vec::new();
        while let Kind::Apply(function, argument) = head.kind {
            arguments.push(argument);
            head = without_casts(function);
        }
        // `unfold N e` is a cast.
        if matches!(head.kind, Kind::Name("unfold")) && self.scope.get("unfold").is_none() {
            arguments.pop();
            head = arguments.pop().unwrap_or(head);
        }
        let function = self.expression(head)?;
        let arguments = arguments.into_iter().rev().map(|it| self.expression(it));
        let arguments: Vec<Code> = arguments.collect::<Result<_>>()?;
        // By value, the arguments of a type are evaluated, and one may fail.
        let is_only_a_type =
            is_erased(&function) && (!self.survey.is_strict || arguments.iter().all(is_erased));
        Ok(if is_only_a_type || arguments.is_empty() {
            function
        } else {
            Code::Call(function.into(), arguments)
        })
    }

    fn lambda(&mut self, mut body: Expr<'s>) -> Result<Code> {
        let mut parameters = Vec::new();
        while let Kind::Lambda(binder, inner) = body.kind {
            self.deepen(body.span)?;
            parameters.push(self.bind(binder.name.text));
            body = without_casts(inner);
        }
        Ok(match self.expression(body)? {
            body if is_erased(&body) => body,
            body => Code::Lambda(parameters, body.into()),
        })
    }

    fn block(&mut self, mut body: Expr<'s>) -> Result<Code> {
        let mut definitions = Vec::new();
        while let Kind::Let(binder, value, rest) = body.kind {
            let value = self.expression(value)?;
            definitions.extend(self.define(binder.name.text, value));
            body = without_casts(rest);
        }
        let body = self.expression(body)?;
        Ok(if definitions.is_empty() {
            body
        } else {
            Code::Let(definitions, body.into())
        })
    }

    fn case(&mut self, span: Span, scrutinee: Expr<'s>, branches: &[Branch<'s>]) -> Result<Code> {
        let data_type = self.data_type(self.survey.cases.get(&span))?;
        let scrutinee = self.expression(scrutinee)?;
        let lower = |branch: &Branch<'s>| {
            self.inside(branch.body.span, |this| {
                let fields = branch.fields.iter().map(|it| this.bind(it.name.text));
                let fields = fields.collect();
                let body = this.expression(branch.body)?;
                Ok(Code::Branch(
                    branch.constructor.text.into(),
                    fields,
                    body.into(),
                ))
            })
        };
        let branches = Code::List(branches.iter().map(lower).collect::<Result<_>>()?);
        Ok(Code::Runtime(
            Helper::Match,
            vec![scrutinee, data_type, branches],
        ))
    }
}

fn is_erased(code: &Code) -> bool {
    matches!(code, Code::Runtime(Helper::Erased, _))
}

fn without_casts(mut expr: Expr<'_>) -> Expr<'_> {
    loop {
        expr = match expr.kind {
            Kind::CastUp(cast) | Kind::CastDown(cast) => cast.operand,
            Kind::Convert(_, inner, _) | Kind::Ascribe(inner, _) | Kind::Expansion(inner) => inner,
            _ => return expr,
        };
    }
}
