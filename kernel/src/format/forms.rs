//! Cuts a rule file into its top-level forms, and finds the parts of a form in its text again.

use std::ops::Range;

use sexp::{Atom, Sexp};

use super::mistake::parts;

/// Forms are walked recursively, and a rule is compiled in quadratic time.
const MOST_NESTING: usize = 64;
const MOST_FORM_BYTES: usize = 8 << 10;

pub struct Form {
    pub form: Sexp,
    pub span: Range<usize>,
}

/// A place, and what is wrong there.
type Unreadable = (Range<usize>, String);

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Open,
    Close,
    Word,
    Quoted,
}

/// A string that is never closed ends with the text.
struct Tokens<'t> {
    text: &'t str,
    position: usize,
}

impl Iterator for Tokens<'_> {
    type Item = (Token, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let mut rest = after_blanks(&self.text[self.position..]);
        while rest.starts_with(';') {
            rest = after_blanks(rest.split_once('\n')?.1);
        }
        let (token, length) = match rest.bytes().next()? {
            b'(' => (Token::Open, 1),
            b')' => (Token::Close, 1),
            b'"' => (Token::Quoted, quoted_length(rest)),
            _ => (Token::Word, word_length(rest)),
        };
        let start = self.text.len() - rest.len();
        self.position = start + length;
        Some((token, start..self.position))
    }
}

/// Most of a rule file is ASCII, which needs no decoding.
#[inline]
fn after_blanks(text: &str) -> &str {
    let rest = text.trim_ascii_start();
    match rest.as_bytes() {
        [b'!'..=b'~', ..] => rest,
        _ => rest.trim_start(),
    }
}

fn word_length(text: &str) -> usize {
    let is_plain = |byte: &u8| matches!(byte, b'*'..=b'~') && *byte != b';';
    let plain = text.bytes().take_while(is_plain).count();
    let ends_word = |c: char| c.is_whitespace() || matches!(c, '(' | ')' | ';');
    text[plain..]
        .find(ends_word)
        .map_or(text.len(), |more| plain + more)
}

fn quoted_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (offset, byte) in text.bytes().enumerate().skip(1) {
        if byte == b'"' && !is_escaped {
            return offset + 1;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    text.len()
}

/// The first form at or after this position.
pub fn next(text: &str, position: usize) -> Result<Option<Form>, Unreadable> {
    let mut tokens = Tokens { text, position };
    match tokens.next() {
        None => Ok(None),
        Some((Token::Open, span)) => rest_of_form(&mut tokens, span).map(Some),
        Some((Token::Close, span)) => Err((span, "this `)` closes nothing".into())),
        Some((_, span)) => Err((span, "expected a form in parentheses".into())),
    }
}

/// The form whose first parenthesis was just read, at `open`.
fn rest_of_form(tokens: &mut Tokens, open: Range<usize>) -> Result<Form, Unreadable> {
    let text = tokens.text;
    // The items of all the lists that are open, and where each inner list starts among them.
    let (mut items, mut starts) = (Vec::with_capacity(16), Vec::new());
    for (token, span) in tokens {
        if span.start - open.start > MOST_FORM_BYTES {
            let message = format!("a form has at most {MOST_FORM_BYTES} bytes: is a `)` missing?");
            return Err((open, message));
        }
        match token {
            Token::Open if starts.len() + 1 == MOST_NESTING => {
                return Err((span, format!("nested more than {MOST_NESTING} deep")));
            }
            Token::Open => starts.push(items.len()),
            Token::Close => {
                let Some(start) = starts.pop() else {
                    let span = open.start..span.end;
                    return Ok(Form {
                        form: Sexp::List(items),
                        span,
                    });
                };
                let list = items.drain(start..).collect();
                items.push(Sexp::List(list));
            }
            Token::Quoted if span.end == text.len() => break,
            Token::Word | Token::Quoted => {
                items.push(atom(&text[span.clone()]).map_err(|it| (span, it))?)
            }
        }
    }
    Err((open, "this form is never closed".into()))
}

/// `sexp` reads numbers and escapes. It would also take `inf` and `NaN` for numbers, and is slow.
fn atom(written: &str) -> Result<Sexp, String> {
    let may_be_number =
        written.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | '.'));
    let inside = written
        .strip_prefix('"')
        .and_then(|it| it.strip_suffix('"'));
    if may_be_number || inside.is_some_and(|text| text.contains('\\')) {
        return sexp::parse(written).map_err(|error| error.message.into());
    }
    Ok(Sexp::Atom(Atom::S(inside.unwrap_or(written).to_owned())))
}

impl Form {
    /// Where `part`, which lies within this form, is in the file's `text`.
    pub fn locate(&self, part: &Sexp, text: &str) -> Range<usize> {
        let found = || {
            let earlier = parts(&self.form).position(|it| std::ptr::eq(it, part))?;
            let mut tokens = Tokens {
                text,
                position: self.span.start,
            };
            let mut starts = tokens.by_ref().filter(|(token, _)| *token != Token::Close);
            let (token, first) = starts.nth(earlier)?;
            if token == Token::Open {
                return rest_of_form(&mut tokens, first).ok().map(|it| it.span);
            }
            Some(first)
        };
        found().unwrap_or(self.span.clone())
    }
}
