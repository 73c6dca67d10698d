//! One page that needs nothing else: an explorer of derivations, or the rules of a calculus.

use std::io::{self, Write};

use kernel::print::Style;
use serde::Serialize;

use super::outline::{Above, Outline};
use super::{Figure, Styled};

/// `explorer.js` reads the fields by position: the rule, the judgment, the first premise, the number
/// of premises, and whether the step is routine. In place of a number, `SAME_AS` says that the third
/// field is the node which has the premises.
#[derive(Serialize)]
struct Row<'o>(usize, &'o str, usize, isize, u8);

const SAME_AS: isize = -1;
const OMITTED: isize = -2;
const EVIDENT: isize = -3;

pub fn derivations(
    outline: &Outline,
    figures: &[Figure],
    about: &[String],
    shows_routine: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    begin(about, out)?;
    write!(
        out,
        "{}<div id=\"figures\" hidden>",
        include_str!("explorer.html")
    )?;
    figures.iter().try_for_each(|rule| figure(rule, out))?;
    let definitions = Vec::from_iter(
        outline
            .definitions
            .iter()
            .map(|it| (&it.name, it.body.marked())),
    );
    write!(
        out,
        "</div>\n<script id=\"data\" type=\"application/json\">"
    )?;
    write!(
        out,
        "{{\"routine\":{shows_routine},\"claims\":{},",
        json(&outline.claims)?
    )?;
    write!(out, "\"definitions\":{},\"nodes\":[", json(&definitions)?)?;
    for (id, node) in outline.nodes.iter().enumerate() {
        let (first, count) = match &node.above {
            Above::Premises(premises) => (premises.start, premises.len() as isize),
            Above::SameAs(first) => (*first, SAME_AS),
            Above::Evident => (0, EVIDENT),
            Above::Omitted => (0, OMITTED),
        };
        let row = Row(
            node.rule.into(),
            node.judgment.marked(),
            first,
            count,
            node.is_routine.into(),
        );
        writeln!(out, "{}{}", if id == 0 { "" } else { "," }, json(&row)?)?;
    }
    writeln!(out, "]}}</script>")?;
    end(include_str!("explorer.js"), out)
}

pub fn rules(figures: &[Figure], about: &[String], out: &mut dyn Write) -> io::Result<()> {
    begin(about, out)?;
    writeln!(
        out,
        "<nav><input id=\"search\" type=\"search\" placeholder=\"Search the rules  ( / )\" aria-label=\"Search\"></nav>"
    )?;
    writeln!(out, "<main id=\"figures\">")?;
    figures.iter().try_for_each(|rule| figure(rule, out))?;
    writeln!(out, "</main>")?;
    end(include_str!("rules.js"), out)
}

fn begin(about: &[String], out: &mut dyn Write) -> io::Result<()> {
    let title = escaped(&about[0]);
    let notes: String = about[1..]
        .iter()
        .map(|line| format!("<p>{}</p>", escaped(line)))
        .collect();
    writeln!(
        out,
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<style>
{}</style>
</head>
<body>
<header><div><h1>{title}</h1>{notes}</div><button id="theme">Light or dark</button></header>"#,
        include_str!("page.css")
    )
}

fn end(script: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "<script>\n{}\n{script}</script>\n</body>\n</html>",
        include_str!("page.js")
    )
}

fn figure(
    Figure {
        name,
        origin,
        citation,
        premises,
        conclusion,
    }: &Figure,
    out: &mut dyn Write,
) -> io::Result<()> {
    let premises: String = premises
        .iter()
        .map(|premise| format!("<span>{}</span> ", spans(premise)))
        .collect();
    writeln!(
        out,
        "<figure data-origin=\"{origin}\"><figcaption><b>{name}</b> <span class=\"origin\">{origin}</span> {}</figcaption>\
         <div class=\"inference\"><div class=\"premises\">{premises}</div><div>{}</div></div></figure>",
        escaped(citation),
        spans(conclusion)
    )
}

fn spans(text: &Styled) -> String {
    let span = |(style, piece)| {
        let class = match style {
            Style::Notation => return escaped(piece),
            Style::Variable => "variable",
            Style::Abbreviation => "defined",
            Style::Literal => "literal",
        };
        format!("<span class=\"{class}\">{}</span>", escaped(piece))
    };
    text.pieces().map(span).collect()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// JSON that cannot end the script element around it.
fn json(value: &impl Serialize) -> io::Result<String> {
    Ok(serde_json::to_string(value)?.replace('<', "\\u003c"))
}
