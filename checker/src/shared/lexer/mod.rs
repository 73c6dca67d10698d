//! Cuts text into tokens, on demand.

mod pierce;

pub(super) use self::pierce::PierceNames;
pub use self::pierce::is_pierce_file;
use super::{Language, Span, Token};

/// Keeps every name and string within what a certificate can hold.
const LONGEST_TOKEN: usize = 16 << 10;
pub(super) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme {
    pub token: Token,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'s> {
    text: &'s str,
    offset: usize,
    /// One bit for each token.
    reserved: u128,
    pub pierce: Option<PierceNames<'s>>,
}

/// A line such as `#lang fun`, at the start of a file.
#[derive(Clone, Debug)]
pub struct Directive {
    pub name: String,
    pub words: Vec<String>,
    pub span: Span,
}

pub fn directives(text: &str) -> Vec<Directive> {
    let mut lexer = Lexer::new(text, &[]);
    let lines = std::iter::repeat_with(|| lexer.next())
        .take_while(|lexeme| lexeme.token == Token::Directive);
    let directive = |Lexeme { span, .. }| {
        let mut words = text[span.range()][1..]
            .split_whitespace()
            .map(str::to_owned);
        Directive {
            name: words.next().unwrap_or_default(),
            words: words.collect(),
            span,
        }
    };
    lines.map(directive).collect()
}

/// The tokens of a text, as far as all calculi agree on them.
pub fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> {
    let mut lexer = Lexer::new(text, &[]);
    std::iter::repeat_with(move || lexer.next())
        .take_while(|lexeme| lexeme.token != Token::End)
        .map(|lexeme| (lexeme.token, lexeme.span))
}

impl Language {
    /// Whether this word is no name here.
    pub fn has_keyword(&self, word: &str) -> bool {
        Token::of_word(word).is_some_and(|token| Lexer::new("", self.reserved).reserves(token))
    }
}

fn continues_name(c: char) -> bool {
    c.is_alphabetic()
        || matches!(c, '0'..='9' | '_' | '\'' | '′' | '₀'..='₉' | '\u{300}'..='\u{36F}')
}

fn length_while(text: &str, holds: impl Fn(char) -> bool) -> usize {
    text.find(|c| !holds(c)).unwrap_or(text.len())
}

/// The length of the comment that `text` starts with, if it is closed. Comments nest.
fn block_comment(text: &str) -> Option<usize> {
    let (mut depth, mut rest) = (0usize, text.as_bytes());
    loop {
        (depth, rest) = match rest {
            [b'*', b'/', rest @ ..] if depth == 1 => return Some(text.len() - rest.len()),
            [b'*', b'/', rest @ ..] => (depth - 1, rest),
            [b'/', b'*', rest @ ..] => (depth + 1, rest),
            [_, rest @ ..] => (depth, rest),
            [] => return None,
        };
    }
}

/// The length of the string that `text` starts with, if it is closed.
pub fn string_length(text: &str) -> Option<usize> {
    let mut escaped = true;
    let closes = |c: char| {
        let was_escaped = escaped;
        escaped = !was_escaped && c == '\\';
        !was_escaped && c == '"'
    };
    text.find(closes).map(|end| end + 1)
}

impl<'s> Lexer<'s> {
    pub fn new(text: &'s str, reserved: &[Token]) -> Self {
        let reserved = reserved
            .iter()
            .chain(&Token::ALWAYS_RESERVED)
            .fold(0, |bits, &token| bits | 1 << token as u32);
        Self {
            text,
            offset: 0,
            reserved,
            pierce: None,
        }
    }

    pub fn reserves(&self, token: Token) -> bool {
        self.reserved >> token as u32 & 1 == 1
    }

    pub fn next(&mut self) -> Lexeme {
        if matches!(self.text.as_bytes().get(self.offset), Some(b' ' | b'\n')) {
            self.offset += 1;
        }
        let (token, length) = self.usual().unwrap_or_else(|| self.any());
        let span = Span {
            start: self.offset as u32,
            end: (self.offset + length) as u32,
        };
        self.offset += length;
        Lexeme {
            token: if length > LONGEST_TOKEN {
                Token::Invalid
            } else {
                token
            },
            span,
        }
    }

    /// A shortcut to what `any` gives, for most tokens. A test holds the two against each other.
    #[inline(always)]
    fn usual(&self) -> Option<(Token, usize)> {
        if self.pierce.is_some() {
            return None;
        }
        let rest = self.text.as_bytes().get(self.offset..)?;
        let token = match rest {
            [b'(', ..] => Token::OpenParen,
            [b')', ..] => Token::CloseParen,
            [b'[', ..] => Token::OpenBracket,
            [b']', ..] => Token::CloseBracket,
            [b';', ..] => Token::Semicolon,
            [b'=', b' ', ..] => Token::Equals,
            [b'-', b'>', ..] => return Some((Token::Arrow, 2)),
            [b'\\', ..] => Token::Lambda,
            [b'.', next, ..] if *next != b'.' => Token::Dot,
            [b':', next, ..] if *next != b'=' => Token::Colon,
            [b'a'..=b'z' | b'A'..=b'Z', ..] => return self.ascii_word(rest),
            _ => return None,
        };
        Some((token, 1))
    }

    #[inline(always)]
    fn ascii_word(&self, rest: &[u8]) -> Option<(Token, usize)> {
        let mut length = 1;
        while rest.get(length)?.is_ascii_alphanumeric() {
            length += 1;
        }
        if matches!(rest[length], b'_' | b'\'' | 0x80..) {
            return None;
        }
        let word = &self.text[self.offset..self.offset + length];
        let keyword = Token::of_word(word).filter(|&it| self.reserves(it));
        Some((keyword.unwrap_or(Token::Name), length))
    }

    #[inline(never)]
    fn any(&mut self) -> (Token, usize) {
        self.skip_blanks();
        let rest = &self.text[self.offset..];
        match self.pierce {
            Some(names) => names.read(rest, self.scan(rest), self.reserves(Token::Raise)),
            None => self.scan(rest),
        }
    }

    pub fn skip(&mut self, bytes: usize) {
        self.offset += bytes;
    }

    pub fn catch_up_with(&mut self, ahead: &Lexer) {
        self.offset = ahead.offset;
    }

    fn skip_blanks(&mut self) {
        loop {
            let rest = &self.text[self.offset..];
            let length = match rest.as_bytes() {
                [b' ' | b'\n' | b'\t', ..] => 1,
                [b'-', b'-', ..] | [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => block_comment(rest).unwrap_or(0),
                [b'!'..=b'~', ..] => 0,
                _ => length_while(rest, |c| {
                    c.is_whitespace() || c == '\u{FEFF}' || c == '\u{200B}'
                }),
            };
            if length == 0 {
                return;
            }
            self.offset += length;
        }
    }

    fn scan(&self, rest: &str) -> (Token, usize) {
        let Some(first) = rest.chars().next() else {
            return (Token::End, 0);
        };
        match first {
            'a'..='z' | 'A'..='Z' | '_' => self.word(rest),
            '0'..='9' => self.number(rest),
            '"' => {
                string_length(rest).map_or((Token::Invalid, 1), |length| (Token::String, length))
            }
            '#' => {
                let line = &rest[..rest.find('\n').unwrap_or(rest.len())];
                (
                    Token::Directive,
                    ["--", "//", "/*"]
                        .iter()
                        .filter_map(|mark| line.find(mark))
                        .min()
                        .unwrap_or(line.len()),
                )
            }
            _ => match Token::of_sign(rest) {
                Some(sign) => sign,
                None if first.is_alphabetic() => self.word(rest),
                None if SUPERSCRIPTS.contains(first) => (
                    Token::Superscript,
                    length_while(rest, |c| SUPERSCRIPTS.contains(c)),
                ),
                None => (Token::Invalid, first.len_utf8()),
            },
        }
    }

    fn word(&self, rest: &str) -> (Token, usize) {
        let (word, after) = rest.split_at(length_while(rest, continues_name));
        match Token::of_word(word) {
            Some(Token::Cast) if after.starts_with('↑') => (Token::CastUp, "cast↑".len()),
            Some(Token::Cast) if after.starts_with('↓') => (Token::CastDown, "cast↓".len()),
            Some(keyword) if self.reserves(keyword) => (keyword, word.len()),
            _ => (Token::Name, word.len()),
        }
    }

    fn number(&self, rest: &str) -> (Token, usize) {
        let digits = |text: &str| length_while(text, |c| c.is_ascii_digit());
        let whole = digits(rest);
        let fraction = rest[whole..].strip_prefix('.').map_or(0, digits);
        // `p.1.2` selects twice.
        if fraction > 0 && self.reserves(Token::Float) && !self.text[..self.offset].ends_with('.') {
            (Token::Float, whole + 1 + fraction)
        } else {
            (Token::Integer, whole)
        }
    }
}

/// What is wrong with the text of a [`Token::Invalid`], which `rest` follows.
pub(super) fn complaint(text: &str, rest: &str) -> String {
    match text {
        "\"" => "this string is never closed".into(),
        "/" if rest.starts_with('*') => "this comment is never closed".into(),
        _ if text.len() > LONGEST_TOKEN => {
            format!("a name, number or string has at most {LONGEST_TOKEN} bytes")
        }
        _ => format!(
            "unexpected character `{text}` (U+{:04X})",
            text.chars().next().map_or(0, u32::from)
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcut_reads_each_token_as_the_whole_lexer_does() {
        let starts = (' '..='~').map(String::from);
        let starts = starts.chain(["cast", "if", "new", "x1", "λ"].map(String::from));
        let mut shortcuts = 0;
        for start in starts {
            for next in (' '..='~').chain("\n↑′₁é\u{301}".chars()) {
                let text = format!("{start}{next} ");
                let mut lexer = Lexer::new(&text, &[Token::Cast]);
                if let Some(read) = lexer.usual() {
                    assert_eq!((read, 0), (lexer.any(), lexer.offset), "{text}");
                    shortcuts += 1;
                }
            }
        }
        assert!(shortcuts > 5000);
    }
}
