//! The words around a type in a tooltip.

use crate::shared::{Source, Span, Token, tokens};

/// A long expression is shown by at most so many characters from each of its ends.
const END_LENGTH: usize = 24;

/// Says what has the type, since that may be more than the word under the cursor.
pub fn typing(source: &Source, span: Span, of_type: &str) -> String {
    let mut text = format!("{} : {of_type}", excerpt(source.slice(span)));
    if let Some((primed, stem)) = made_up_name(source, of_type) {
        text += &format!(
            "\n-- Unless this type binds {primed}, that is an earlier {stem}, which is hidden here."
        );
    }
    text
}

/// On one line, and so without comments.
fn excerpt(expression: &str) -> String {
    let (mut line, mut end) = (Vec::new(), 0);
    for (_, span) in tokens(expression) {
        line.extend((span.start > end).then_some(' '));
        line.extend(expression[span.range()].chars());
        end = span.end;
    }
    if line.len() > 3 * END_LENGTH {
        // Half a word could be taken for another.
        let (head, tail) = (END_LENGTH, line.len() - END_LENGTH);
        let start = line[..head].iter().rposition(|&c| c == ' ');
        let end = line[tail..].iter().position(|&c| c == ' ');
        let cut = start.unwrap_or(head)..end.map_or(tail, |space| tail + space + 1);
        line.splice(cut, " … ".chars());
    }
    String::from_iter(line)
}

/// The first name in the type that only the printer has primed, with the name that it stands for.
fn made_up_name<'t>(source: &Source, of_type: &'t str) -> Option<(&'t str, &'t str)> {
    let names = tokens(of_type).filter(|&(token, _)| token == Token::Name);
    names
        .map(|(_, span)| &of_type[span.range()])
        .find_map(|name| {
            let stem = name
                .trim_end_matches(|c: char| c.is_ascii_digit())
                .strip_suffix('\'')?;
            (!source.text.contains(name)).then_some((name, stem))
        })
}
