//! Cuts a rule file into its top-level forms, and parses each.

use std::ops::Range;

use sexp::Sexp;

/// `sexp` recurses, and a rule is compiled in quadratic time.
const MOST_NESTING: usize = 64;
const MOST_FORM_BYTES: usize = 8 << 10;
/// `sexp` reads these as floats, whatever their case, unless they are quoted.
const FLOAT_WORDS: [&str; 3] = ["inf", "infinity", "nan"];

pub struct Form<'t> {
    pub form: Sexp,
    pub source: &'t str,
    pub line: usize,
}

/// A line, and what is wrong there.
type Mistake = (usize, String);

enum Token {
    Open,
    Close,
    Word,
    Quoted,
}

/// The first token at or after `from`. A string that is never closed ends with the text.
fn next_token(text: &str, from: usize) -> Option<(Token, Range<usize>)> {
    let mut rest = text[from..].trim_start();
    while rest.starts_with(';') {
        rest = rest.split_once('\n')?.1.trim_start();
    }
    let ends_word = |c: char| c.is_whitespace() || "();".contains(c);
    let (token, length) = match rest.chars().next()? {
        '(' => (Token::Open, 1),
        ')' => (Token::Close, 1),
        '"' => (Token::Quoted, quoted_length(rest)),
        _ => (Token::Word, rest.find(ends_word).unwrap_or(rest.len())),
    };
    let start = text.len() - rest.len();
    Some((token, start..start + length))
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

pub fn read(text: &str) -> Result<Vec<Form<'_>>, Mistake> {
    let mut forms = Vec::new();
    let mut line = 1;
    let mut end = 0;
    while let Some((token, span)) = next_token(text, end) {
        line += line_feeds(&text[end..span.start]);
        if !matches!(token, Token::Open) {
            return Err((line, "expected a form in parentheses".into()));
        }
        let form = first_form(&text[span.start..], line)?;
        line += line_feeds(form.source);
        end = span.start + form.source.len();
        forms.push(form);
    }
    Ok(forms)
}

/// The form with which `text` starts, on this `line`.
fn first_form(text: &str, line: usize) -> Result<Form<'_>, Mistake> {
    let mut for_sexp = String::new();
    let mut depth = 0;
    let mut end = 0;
    while let Some((token, span)) = next_token(text, end) {
        if span.start > MOST_FORM_BYTES {
            return Err((line, format!("a form has at most {MOST_FORM_BYTES} bytes")));
        }
        end = span.end;
        let written = &text[span];
        let is_float_word = |word: &&str| word.eq_ignore_ascii_case(written);
        let quote = if FLOAT_WORDS.iter().any(is_float_word) {
            "\""
        } else {
            ""
        };
        for_sexp.extend([quote, written, quote, " "]);
        match token {
            Token::Open => depth += 1,
            Token::Close => depth -= 1,
            Token::Word | Token::Quoted => {}
        }
        if depth > MOST_NESTING {
            let line = line + line_feeds(&text[..end]);
            return Err((line, format!("nested more than {MOST_NESTING} deep")));
        }
        if depth == 0 {
            let form = sexp::parse(&for_sexp).map_err(|error| (line, error.message.into()))?;
            let source = &text[..end];
            return Ok(Form { form, source, line });
        }
    }
    Err((line, "this form is never closed".into()))
}

fn line_feeds(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count()
}
