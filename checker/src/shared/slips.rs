//! The ordinary mistakes, which are told from an error and the tokens around it in the same way in every calculus.

use std::path::Path;

use super::diagnostic::{Cause, Kind};
use super::outline::Placed;
use super::{Diagnostic, FailedItem, ItemKind, Session, Span, Token};

/// The calculi whose names are not enough as a file's extension, since Fun programs may have them.
const LIKE_EXTENSIONS: [&str; 2] = ["dot", "obj"];

fn after(span: Span) -> Span {
    Span {
        start: span.end,
        end: span.end,
    }
}

/// The calculus that the file's name suggests, if it is read as Fun only for want of a `#lang` line.
pub fn calculus_meant(session: &Session) -> Option<&'static str> {
    let extension = Path::new(&session.source.name).extension()?;
    let is_default = session.language.name == "fun" && session.directives.is_empty();
    let is_meant = |name: &&str| is_default && extension.eq_ignore_ascii_case(name);
    LIKE_EXTENSIONS.into_iter().find(is_meant)
}

impl FailedItem<'_> {
    /// The error, with its likely cause.
    pub fn explain(&self, error: Diagnostic) -> Diagnostic {
        let Some(span) = error.0.span.filter(|_| error.is_mistake()) else {
            return error;
        };
        if let Some(calculus) = calculus_meant(self.start.session) {
            let line = format!("#lang {calculus}");
            return error
                .note("this file has no `#lang` line, so it is read as fun")
                .help(format!("start it with `{line}`"))
                .fix(format!("Add `{line}`"), Span::default(), line + "\n");
        }
        let at = self.tokens.partition_point(|it| it.span.start < span.start);
        if let Some(lacking) = self.lacking_feature(&error, at) {
            return lacking;
        }
        let is_syntax = error.0.kind == Kind::Syntax;
        if let Some(condition) = self.condition_without_then(at).filter(|_| is_syntax) {
            return Diagnostic::syntax(condition, "this condition is not followed by `then`")
                .help("a conditional is written `if c then a else b`")
                .fix("Insert `then`", after(condition), " then");
        }
        if let Some(star) = self.star_as_operator(&error, span) {
            return error
                .help("`*` does not multiply: write `a × b` or `mul a b`")
                .fix("Change to `×`", star, "×");
        }
        if let Some(number) = self.negative_argument(&error, span) {
            let bracketed = format!("({})", self.start.session.source.slice(number));
            return error
                .help(format!(
                    "this `-` subtracts: a negative argument is written `{bracketed}`"
                ))
                .fix("Add parentheses", number, bracketed);
        }
        if let Some((brackets, name)) = self.bracketed_type_argument(at).filter(|_| is_syntax) {
            return error
                .help(format!("a type argument is written `@{name}`"))
                .fix("Change to `@`", brackets, format!("@{name}"));
        }
        let wants_keyword = ["`in`", "`then`", "`else`", "`of`"]
            .iter()
            .any(|word| error.0.message.starts_with(&format!("expected {word}")));
        if let Some(next) = self.unmarked_starts().next().filter(|_| !wants_keyword) {
            return self.missing_semicolon(error, next);
        }
        match error.0.cause {
            Cause::UnknownName => self.recursion(error, span),
            _ if is_syntax => self.misused_word(error, at),
            _ => error,
        }
    }

    /// The `(c)` of an `if (c) a`, if that `if` still waits for its `then` at this token.
    fn condition_without_then(&self, at: usize) -> Option<Span> {
        let mut waiting = Vec::new();
        for (position, token) in self.tokens[..at].iter().enumerate() {
            match token.token {
                Token::If => waiting.push(position),
                Token::Then => drop(waiting.pop()),
                _ => {}
            }
        }
        let keyword = waiting.pop()?;
        let (opening, rest) = self.tokens[keyword + 1..].split_first()?;
        let length = rest.iter().position(|it| it.depth == opening.depth)?;
        let is_passed = keyword + 2 + length < at;
        let beside = rest[length..].iter().filter(|it| it.depth == opening.depth);
        let mut keywords = beside.map(|it| it.token);
        let has_then = keywords.find(|it| matches!(it, Token::If | Token::Then | Token::Else))
            == Some(Token::Then);
        (opening.token == Token::OpenParen && is_passed && !has_then)
            .then(|| opening.span.to(rest[length].span))
    }

    /// A `*` between two operands that the error is about. Where `*` is a type, it was read as an argument.
    fn star_as_operator(&self, error: &Diagnostic, span: Span) -> Option<Span> {
        let is_blamed =
            |star: Span| span == star || error.0.related.iter().any(|(other, _)| *other == star);
        let is_about_integers = error.0.kind == Kind::Syntax
            || error
                .0
                .label
                .as_ref()
                .is_some_and(|label| label.contains("`Int`"));
        let is_operator = |window: &&[Placed]| {
            window[1].text == "*"
                && is_blamed(window[1].span)
                && window[0].token.ends_operand()
                && (window[2].token.starts_operand() || window[2].token == Token::Minus)
        };
        let window = self.tokens.windows(3).find(is_operator)?;
        is_about_integers.then_some(window[1].span)
    }

    /// The `-5` of an `f -5`, if the error is that `f` is a function and no integer.
    fn negative_argument(&self, error: &Diagnostic, span: Span) -> Option<Span> {
        let label = error.0.label.as_ref()?;
        let is_function = label.starts_with("expected `Int`") && label.contains("->");
        let next = self.tokens.partition_point(|it| it.span.start < span.end);
        let [sign, digits, ..] = self.tokens[next..] else {
            return None;
        };
        let is_number = (sign.token, digits.token) == (Token::Minus, Token::Integer);
        let stands_apart = span.end < sign.span.start && sign.span.end == digits.span.start;
        (is_function && is_number && stands_apart).then(|| sign.span.to(digits.span))
    }

    /// The `[A]` of an `f [A]` that ends at this token, and its name, where brackets make objects.
    fn bracketed_type_argument(&self, at: usize) -> Option<(Span, &str)> {
        use Token::*;
        let &[function, opening, name, closing] = self.tokens.get(at.checked_sub(3)?..=at)? else {
            return None;
        };
        let is_bracketed =
            [opening, name, closing].map(|it| it.token) == [OpenBracket, Name, CloseBracket];
        let is_type = name.text.starts_with(char::is_uppercase);
        let is_argument = self.start.reserves(SelfBinder) && function.token.ends_operand();
        (is_bracketed && is_type && is_argument).then(|| (opening.span.to(closing.span), name.text))
    }

    fn missing_semicolon(&self, mut error: Diagnostic, next: usize) -> Diagnostic {
        let source = &self.start.session.source;
        let end = after(self.tokens[next - 1].span);
        let (line, next_line) = (
            source.line(end.start),
            source.line(self.tokens[next].span.start),
        );
        // Other advice would be about a reading that was not meant.
        error.0.helps.clear();
        error.0.fixes.clear();
        if error.0.span != Some(self.tokens[next].span) {
            error = error.note(format!("line {next_line} continues the item before it"));
        }
        error
            .help(format!("a `;` may be missing at the end of line {line}"))
            .fix("Insert `;`", end, ";")
    }

    /// The first token of the innermost definition of `name` that the use at `span` is inside.
    fn definition_around(&self, name: &str, span: Span) -> Option<Placed<'_>> {
        use Token::*;
        let mut locals = Vec::new();
        for pair in self
            .tokens
            .windows(2)
            .take_while(|pair| pair[0].span.start < span.start)
        {
            match pair[0].token {
                Let | Letrec | Open | Unpack => locals.push(pair),
                In => drop(locals.pop()),
                _ => {}
            }
        }
        let local = locals
            .iter()
            .rfind(|pair| pair[0].token == Let && pair[1].text == name);
        let heading = self.heading();
        let is_defined = matches!(heading.kind, ItemKind::Definition | ItemKind::Abbreviation)
            && heading.names.first().is_some_and(|it| it.text == name);
        local
            .map(|pair| pair[0])
            .or(is_defined.then(|| self.tokens[0]))
    }

    fn recursion(&self, mut error: Diagnostic, span: Span) -> Diagnostic {
        let name = self
            .start
            .session
            .source
            .slice(span)
            .trim_matches(['(', ')', ' ']);
        let Some(keyword) = self.definition_around(name, span) else {
            return error;
        };
        error.0.helps.clear();
        error.0.fixes.clear();
        let error = error.note(format!("`{name}` is not in scope in its own definition"));
        let has = |token| self.start.reserves(token);
        match keyword.token {
            Token::Type if has(Token::Mu) => {
                error.help(format!("a recursive type is written `mu {name}. A`"))
            }
            Token::Type if has(Token::New) => error.help(format!(
                "only a type member can be recursive, as in `{{ z => type {name} = … z.{name} … }}`"
            )),
            Token::Type => error,
            Token::Let if has(Token::Letrec) => error
                .help(format!(
                    "a recursive definition is written `letrec {name} : T = … in …`"
                ))
                .fix("Change to `letrec`", keyword.span, "letrec"),
            Token::Defrec => error,
            _ if has(Token::Defrec) => error
                .help(format!(
                    "a recursive definition is written `defrec {name} : T = …`"
                ))
                .fix("Change to `defrec`", keyword.span, "defrec"),
            _ => error.help(self.way_to_recurse(name)),
        }
    }

    /// For a calculus without `defrec`.
    fn way_to_recurse(&self, name: &str) -> String {
        let has = |token| self.start.reserves(token);
        if has(Token::Letrec) {
            format!("recursion is written `def {name} = letrec {name} : T = … in {name}`")
        } else if has(Token::New) {
            format!(
                "only methods recurse, as in `new {{ z => def {name}(x: S): T = … z.{name}(…) … }}`"
            )
        } else if has(Token::SelfBinder) {
            format!("only methods recurse, as in `[{name} = sigma(self : A) … self.{name} …]`")
        } else {
            format!("{} has no recursion", self.start.session.language.name)
        }
    }

    /// A keyword that stands where a name was meant, or a keyword of another calculus.
    fn misused_word(&self, mut error: Diagnostic, at: usize) -> Diagnostic {
        let language = self.start.session.language.name;
        if let [first, name, ..] = self.tokens[..]
            && first.token == Token::Name
            && matches!(first.text, "defrec" | "letrec")
            && error.0.notes.is_empty()
        {
            error.0.helps.clear();
            let error = error.note(format!("{language} has no `{}`", first.text));
            return error.help(self.way_to_recurse(name.text));
        }
        if let [first, name, sign, ..] = self.tokens[..]
            && (first.token, first.text, sign.token) == (Token::Name, "type", Token::Equals)
            && error.0.helps.is_empty()
        {
            return error
                .help(format!(
                    "a type is named like any term, as in `def {} = …`",
                    name.text
                ))
                .fix("Change to `def`", first.span, "def");
        }
        match self.keyword_as_name(&error, at) {
            Some(word) => error
                .note(format!(
                    "`{word}` is a keyword in {language}, so it cannot be a name"
                ))
                .help(format!("choose another name, such as `{word}'`")),
            None => error,
        }
    }

    fn keyword_as_name(&self, error: &Diagnostic, at: usize) -> Option<&str> {
        use Token::*;
        let token = |position: usize| self.tokens.get(position).map_or(End, |it| it.token);
        let keyword = |position: usize| {
            let text = self.tokens.get(position)?.text;
            (token(position) != Name && Token::of_word(text).is_some()).then_some(text)
        };
        let may_follow_name = |position: usize| {
            matches!(
                token(position),
                Equals
                    | Colon
                    | Semicolon
                    | Comma
                    | Dot
                    | Plus
                    | Times
                    | EqualsEquals
                    | Less
                    | CloseParen
                    | CloseBrace
                    | End
            )
        };
        let wants_name = error.0.message.starts_with("expected a name");
        if let Some(found) = keyword(at).filter(|_| wants_name || may_follow_name(at + 1)) {
            return Some(found);
        }
        // The keyword was taken for one, and the error is at what follows it.
        let before = at.checked_sub(1)?;
        let starts_binding = before == 0 || matches!(token(before - 1), OpenBrace | Comma);
        let is_declared = starts_binding && matches!(token(at), Equals | Colon);
        // After these, it is more likely that an expression is missing.
        let joins = matches!(
            token(before),
            If | Then | Else | In | Of | As | Assert | Lambda | Let | Def
        );
        let is_operand = may_follow_name(at) && !joins && !token(before).ends_operand();
        keyword(before).filter(|_| is_declared || is_operand)
    }
}
