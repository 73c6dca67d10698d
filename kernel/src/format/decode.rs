//! Text as editors and shells save it.

use memchr::memchr;

/// Whether UTF-16 that starts with these bytes is little-endian, if they start UTF-16 at all.
pub(crate) fn utf16_order(bytes: &[u8]) -> Option<bool> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, 1..=255, 0..=0x2F, ..] => Some(true),
        [0xFE, 0xFF, ..] | [0, 1..=127, 0..=0x2F, 1..=255, ..] => Some(false),
        _ => None,
    }
}

/// Decodes UTF-8 or UTF-16, drops a byte-order mark and ends every line with LF.
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    let line_after = |before: &[u8]| 1 + before.iter().filter(|&&byte| byte == b'\n').count();
    let text = match utf16_order(&bytes) {
        _ if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") => {
            return Err("the text is UTF-32: save it as UTF-8".into());
        }
        Some(little) => {
            let unit = if little { u16::from_le_bytes } else { u16::from_be_bytes };
            let (pairs, rest) = bytes.as_chunks();
            let text: Option<String> = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok).collect();
            text.filter(|_| rest.is_empty()).ok_or("the text starts as UTF-16 but is cut or damaged")?
        }
        None if memchr(0, &bytes).is_some() => return Err("this is not a text file: it holds a zero byte".into()),
        None => String::from_utf8(bytes).map_err(|error| {
            let line = line_after(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
            format!("line {line} is not UTF-8 or UTF-16 text: if the file uses a legacy code page, save it as UTF-8")
        })?,
    };
    let changes = text.starts_with('\u{FEFF}') || memchr(b'\r', text.as_bytes()).is_some();
    Ok(if changes {
        text.trim_start_matches('\u{FEFF}')
            .replace("\r\n", "\n")
            .replace('\r', "\n")
    } else {
        text
    })
}
