//! The streaming reader of S-expression certificates.

use std::io::{BufRead, BufReader, Read};

use super::{BUFFER_BYTES, Counts, Header, Kind, Line, MOST_TEXT_BYTES, Reader, expect_version};
use crate::error::invalid;
use crate::print::excerpt;
use crate::trusted::{Constructor, Rules};
use crate::{Digest, Error};

/// Room for the longest text with every byte escaped.
const MOST_LINE_BYTES: u64 = 4 * MOST_TEXT_BYTES as u64;

pub struct TextReader<R> {
    input: BufReader<R>,
    /// The length of the current line, if it is still in the buffer of `input`.
    lent: usize,
    buffer: Vec<u8>,
    line_number: u64,
}

impl<R: Read> TextReader<R> {
    pub fn new(input: R) -> Self {
        Self {
            input: BufReader::with_capacity(BUFFER_BYTES, input),
            lent: 0,
            buffer: Vec::new(),
            line_number: 0,
        }
    }

    /// The next line that is not blank.
    #[inline(always)]
    fn next(&mut self) -> Result<Option<Tokens<'_>>, Error> {
        loop {
            self.line_number += 1;
            self.input.consume(std::mem::take(&mut self.lent));
            self.buffer.clear();
            // Only a line that crosses the end of the input's own buffer is copied.
            match memchr::memchr(b'\n', self.input.buffer()) {
                Some(end) => self.lent = end + 1,
                None => match self
                    .input
                    .by_ref()
                    .take(MOST_LINE_BYTES)
                    .read_until(b'\n', &mut self.buffer)? as u64
                {
                    0 => return Ok(None),
                    MOST_LINE_BYTES => {
                        return Err(invalid(format!(
                            "no line of a certificate has {MOST_LINE_BYTES} bytes"
                        )));
                    }
                    _ => {}
                },
            }
            if !self.tokens().0.is_empty() {
                return Ok(Some(self.tokens()));
            }
        }
    }

    #[inline(always)]
    fn tokens(&self) -> Tokens<'_> {
        Tokens::new(if self.lent > 0 {
            &self.input.buffer()[..self.lent - 1]
        } else {
            &self.buffer
        })
    }

    #[inline(always)]
    fn form(&mut self) -> Result<Tokens<'_>, Error> {
        let empty = self.line_number == 0;
        let cause = if empty {
            "the certificate is empty"
        } else {
            "the certificate is cut short: (end) is missing"
        };
        let mut tokens = self.next()?.ok_or_else(|| invalid(cause))?;
        tokens.expect(
            b'(',
            if empty {
                "a certificate, which starts with (certificate 1)"
            } else {
                "`(`"
            },
        )?;
        Ok(tokens)
    }

    fn named_digest(&mut self, keyword: &str) -> Result<(String, Digest), Error> {
        let (mut tokens, mut name, mut digest) = (self.form()?, String::new(), String::new());
        tokens.keyword(keyword)?;
        tokens.text(&mut name)?;
        tokens.text(&mut digest)?;
        tokens.finish()?;
        Ok((name, digest.parse().map_err(invalid)?))
    }
}

impl<R: Read> Reader for TextReader<R> {
    fn header(&mut self) -> Result<Header, Error> {
        let mut tokens = self.form()?;
        tokens.keyword("certificate")?;
        expect_version(tokens.int()?)?;
        tokens.finish()?;
        let ((calculus, rules), (source_name, source)) =
            (self.named_digest("rules")?, self.named_digest("source")?);
        Ok(Header {
            calculus,
            rules,
            source_name,
            source,
        })
    }

    fn line(&mut self, rules: &Rules, before: Counts, line: &mut Line) -> Result<(), Error> {
        let mut tokens = self.form()?;
        let unknown = |what: &str, name: &[u8]| {
            invalid(format!("the rule set has no {what} {}", excerpt(name)))
        };
        let kind = if let Some(number) = tokens.reference(b's')? {
            expect_number('s', before.steps, number)?;
            let name = tokens.word();
            Kind::Step(
                rules
                    .rules
                    .find(name)
                    .ok_or_else(|| unknown("rule", name))?,
            )
        } else if let Some(number) = tokens.reference(b't')? {
            expect_number('t', before.terms, number)?;
            let name = tokens.word();
            match rules
                .signature
                .constructors
                .find(name)
                .ok_or_else(|| unknown("constructor", name))?
            {
                Constructor::INT => Kind::Int(tokens.int()?),
                head => Kind::Term(head),
            }
        } else {
            match tokens.word() {
                b"name" => Kind::Name,
                b"end" => Kind::End,
                b"claim" => {
                    let name = tokens.word();
                    Kind::Claim(
                        rules
                            .signature
                            .judgments
                            .find(name)
                            .ok_or_else(|| unknown("judgment", name))?,
                    )
                }
                other => {
                    return Err(
                        Tokens(other).unexpected("a term, a step, `name`, `claim` or `end`")
                    );
                }
            }
        };
        line.reset(kind);
        while let Some(step) = tokens.reference(b's')? {
            line.steps.push(step);
        }
        while let Some(term) = tokens.reference(b't')? {
            line.terms.push(term);
        }
        if tokens.0.starts_with(b"\"") {
            tokens.text(&mut line.text)?;
        }
        tokens.finish()
    }

    fn is_at_end(&mut self) -> Result<bool, Error> {
        Ok(self.next()?.is_none())
    }

    fn line_number(&self) -> u64 {
        self.line_number
    }
}

fn expect_number(letter: char, expected: u32, found: u32) -> Result<(), Error> {
    if expected == found {
        Ok(())
    } else {
        Err(invalid(format!(
            "expected {letter}{expected} next, found {letter}{found}"
        )))
    }
}

/// What is left of a line, from its next token.
struct Tokens<'l>(&'l [u8]);

impl<'l> Tokens<'l> {
    /// Skips blanks, no-break spaces and byte-order marks among them.
    #[inline(always)]
    fn new(mut bytes: &'l [u8]) -> Self {
        if let [b' ', rest @ ..] = bytes {
            bytes = rest;
        }
        while !bytes.first().is_some_and(u8::is_ascii_graphic)
            && let [b' ' | b'\t' | b'\r' | b'\n', rest @ ..]
            | [0xC2, 0xA0, rest @ ..]
            | [0xEF, 0xBB, 0xBF, rest @ ..] = bytes
        {
            bytes = rest;
        }
        Self(bytes)
    }

    #[cold]
    fn unexpected(&self, expected: &str) -> Error {
        match self.0.trim_ascii() {
            [] => invalid(format!("expected {expected}, but the line is cut short")),
            found => invalid(format!("expected {expected}, found {}", excerpt(found))),
        }
    }

    #[inline(always)]
    fn expect(&mut self, byte: u8, expected: &str) -> Result<(), Error> {
        *self = Self::new(
            self.0
                .strip_prefix(&[byte])
                .ok_or_else(|| self.unexpected(expected))?,
        );
        Ok(())
    }

    #[inline(always)]
    fn word(&mut self) -> &'l [u8] {
        let (word, rest) = self.0.split_at(
            self.0
                .iter()
                .position(|&byte| !is_in_word(byte))
                .unwrap_or(self.0.len()),
        );
        *self = Self::new(rest);
        word
    }

    fn keyword(&mut self, keyword: &str) -> Result<(), Error> {
        let before = Tokens(self.0);
        if self.word() == keyword.as_bytes() {
            Ok(())
        } else {
            Err(before.unexpected(&format!("`{keyword}`")))
        }
    }

    fn int(&mut self) -> Result<i64, Error> {
        let before = Tokens(self.0);
        str::from_utf8(self.word())
            .ok()
            .and_then(|word| word.parse().ok())
            .ok_or_else(|| before.unexpected("a 64-bit integer"))
    }

    /// A word such as `s12`, if one is next.
    #[inline(always)]
    fn reference(&mut self, letter: u8) -> Result<Option<u32>, Error> {
        let (true, [_, first @ b'0'..=b'9', rest @ ..]) = (self.0.first() == Some(&letter), self.0)
        else {
            return Ok(None);
        };
        let (mut number, mut rest) = (u64::from(first - b'0'), rest);
        while let [digit @ b'0'..=b'9', after @ ..] = rest {
            (number, rest) = (
                number
                    .wrapping_mul(10)
                    .wrapping_add(u64::from(digit - b'0')),
                after,
            );
        }
        let is_whole = self.0.len() - rest.len() <= "s4294967295".len()
            && !rest.first().is_some_and(|&it| is_in_word(it));
        let number = u32::try_from(number).ok().filter(|_| is_whole);
        let number = number.ok_or_else(|| self.unexpected("a number below 2^32"))?;
        *self = Self::new(rest);
        Ok(Some(number))
    }

    /// A quoted text, in which `%` and two hexadecimal digits stand for a byte.
    fn text(&mut self, text: &mut String) -> Result<(), Error> {
        self.0 = self
            .0
            .strip_prefix(b"\"")
            .ok_or_else(|| self.unexpected("a quoted text"))?;
        let mut bytes = std::mem::take(text).into_bytes();
        let digit = |byte: &u8| char::from(*byte).to_digit(16).map(|value| value as u8);
        loop {
            let (byte, rest) = match self.0 {
                [b'"', ..] => break,
                [b'%', high, low, rest @ ..] => (
                    digit(high)
                        .zip(digit(low))
                        .map(|(high, low)| high * 16 + low),
                    rest,
                ),
                [] | [0..0x20 | 0x7F | b'\\' | b'%', ..] => (None, self.0),
                [byte, rest @ ..] => (Some(*byte), rest),
            };
            bytes.push(byte.ok_or_else(|| {
                self.unexpected("`\"`, a printable character or an escape such as %0A")
            })?);
            self.0 = rest;
        }
        *text = String::from_utf8(bytes)
            .map_err(|_| invalid("this text is not UTF-8: was it saved in a legacy code page?"))?;
        self.expect(b'"', "`\"`")
    }

    #[inline(always)]
    fn finish(&mut self) -> Result<(), Error> {
        self.expect(b')', "`)`")?;
        if self.0.is_empty() {
            Ok(())
        } else {
            Err(self.unexpected("the end of the line, as LF or CRLF"))
        }
    }
}

pub(super) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_'
}
