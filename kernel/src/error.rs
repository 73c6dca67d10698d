//! Why a certificate was not accepted.

use std::{fmt, io};

#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The certificate or a rule file is wrong.
    Invalid(String),
    /// The input is past a stated limit. It may be valid.
    Limit(String),
    /// The input could not be read.
    Io(io::Error),
}

impl Error {
    #[doc(hidden)]
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Invalid(_) => 1,
            Self::Io(_) => 2,
            Self::Limit(_) => 3,
        }
    }

    #[cold]
    pub(crate) fn at_line(self, number: u64) -> Self {
        self.at(format_args!("line {number}"))
    }

    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        match self {
            Self::Invalid(message) => Self::Invalid(format!("{place}: {message}")),
            Self::Limit(message) => Self::Limit(format!("{place}: {message}")),
            Self::Io(error) => Self::Io(error),
        }
    }
}

#[cold]
pub(crate) fn invalid(message: impl fmt::Display) -> Error {
    Error::Invalid(message.to_string())
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::OutOfMemory => crate::memory::exhausted(error),
            _ => Self::Io(error),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Invalid(message) | Self::Limit(message) => out.write_str(message),
            Self::Io(error) => error.fmt(out),
        }
    }
}

impl std::error::Error for Error {}
