//! The tokens of a line of a text certificate.

use crate::Error;
use crate::error::invalid;
use crate::print::excerpt;

/// The rest of a line, from its next token, with its line feed and perhaps more lines.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'l>(pub &'l [u8]);

#[inline]
pub(super) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_'
}

impl<'l> Tokens<'l> {
    /// Skips blanks, no-break spaces and byte-order marks among them.
    #[inline]
    pub fn new(bytes: &'l [u8]) -> Self {
        match bytes {
            [b' ', b'!'..=b'~', ..] => Self(&bytes[1..]),
            [b'!'..=b'~' | b'\n', ..] => Self(bytes),
            _ => Self::after_blanks(bytes),
        }
    }

    fn after_blanks(mut bytes: &'l [u8]) -> Self {
        while let [b' ' | b'\t' | b'\r', rest @ ..]
        | [0xC2, 0xA0, rest @ ..]
        | [0xEF, 0xBB, 0xBF, rest @ ..] = bytes
        {
            bytes = rest;
        }
        Self(bytes)
    }

    #[cold]
    pub fn unexpected(self, expected: &str) -> Error {
        let line = self.0.split(|&byte| byte == b'\n').next();
        match line.unwrap_or_default().trim_ascii() {
            [] => invalid(format!("expected {expected}, but the line is cut short")),
            found => invalid(format!("expected {expected}, found {}", excerpt(found))),
        }
    }

    #[inline]
    pub fn expect(&mut self, byte: u8, expected: &str) -> Result<(), Error> {
        match self.0 {
            [first, rest @ ..] if *first == byte => *self = Self::new(rest),
            _ => return Err(self.unexpected(expected)),
        }
        Ok(())
    }

    #[inline]
    pub fn word(&mut self) -> &'l [u8] {
        let end = self.0.iter().position(|&byte| !is_in_word(byte));
        let (word, rest) = self.0.split_at(end.unwrap_or(self.0.len()));
        *self = Self::new(rest);
        word
    }

    pub fn keyword(&mut self, keyword: &str) -> Result<(), Error> {
        let before = *self;
        if self.word() == keyword.as_bytes() {
            Ok(())
        } else {
            Err(before.unexpected(&format!("`{keyword}`")))
        }
    }

    #[inline]
    pub fn int(&mut self) -> Result<i64, Error> {
        let before = *self;
        let value = str::from_utf8(self.word())
            .ok()
            .and_then(|word| word.parse().ok());
        value.ok_or_else(|| before.unexpected("a 64-bit integer"))
    }

    /// A word such as `s12`, if one is next.
    #[inline]
    pub fn reference(&mut self, letter: u8) -> Result<Option<u32>, Error> {
        let digits = match self.0 {
            [first, b'0'..=b'9', ..] if *first == letter => &self.0[1..],
            _ => return Ok(None),
        };
        let length = digits.iter().take_while(|it| it.is_ascii_digit()).count();
        let (digits, rest) = digits.split_at(length);
        let is_whole =
            length <= "4294967295".len() && !rest.first().is_some_and(|&it| is_in_word(it));
        let append =
            |number: u32, digit: &u8| number.checked_mul(10)?.checked_add((digit - b'0').into());
        let number = digits.iter().try_fold(0, append).filter(|_| is_whole);
        let number = number.ok_or_else(|| self.unexpected("a number below 2^32"))?;
        *self = Self::new(rest);
        Ok(Some(number))
    }

    /// Appends a quoted text, in which `%` and two hexadecimal digits stand for a byte.
    #[inline]
    pub fn text(&mut self, text: &mut String) -> Result<(), Error> {
        let [b'"', inside @ ..] = self.0 else {
            return Err(self.unexpected("a quoted text"));
        };
        self.0 = inside;
        while let [byte @ b' '..=b'~', rest @ ..] = self.0
            && !matches!(byte, b'"' | b'%' | b'\\')
        {
            text.push(char::from(*byte));
            self.0 = rest;
        }
        if !self.0.starts_with(b"\"") {
            let (rest, after) = self.rest_of_text()?;
            text.push_str(&rest);
            *self = after;
        }
        self.expect(b'"', "`\"`")
    }

    /// From the first escape, or the first byte beyond ASCII, up to the closing quote.
    fn rest_of_text(mut self) -> Result<(String, Self), Error> {
        let mut bytes = Vec::new();
        let digit = |byte: &u8| char::from(*byte).to_digit(16).map(|value| value as u8);
        loop {
            let (byte, rest) = match self.0 {
                [b'"', ..] => break,
                [b'%', high, low, rest @ ..] => {
                    let digits = digit(high).zip(digit(low));
                    (digits.map(|(high, low)| high * 16 + low), rest)
                }
                [] | [0..0x20 | 0x7F | b'\\' | b'%', ..] => (None, self.0),
                [byte, rest @ ..] => (Some(*byte), rest),
            };
            let expected = "`\"`, a printable character or an escape such as %0A";
            bytes.push(byte.ok_or_else(|| self.unexpected(expected))?);
            self.0 = rest;
        }
        let text = String::from_utf8(bytes)
            .map_err(|_| invalid("this text is not UTF-8: was it saved in a legacy code page?"))?;
        Ok((text, self))
    }

    /// Gives what follows the line.
    #[inline]
    pub fn finish(mut self) -> Result<&'l [u8], Error> {
        self.expect(b')', "`)`")?;
        match self.0 {
            [b'\n', rest @ ..] => Ok(rest),
            _ => Err(self.unexpected("the end of the line, as LF or CRLF")),
        }
    }
}
