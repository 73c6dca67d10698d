//! Reads the abbreviations and the judgments of one file.

use std::ops::Range;
use std::sync::Arc;

use kernel::trusted::{Sort, Term, Terms};

use super::declared::Declared;
use super::grammar::{Category, Grammar, Symbol, Wish};
use super::lexer::Terminal;
use super::locate::locate;
use super::parser::{Forest, NodeId, Parser};
use super::prefix::in_prefix_form;
use super::resolve::{Meaning, Reading, Resolver};
use super::scope::{Definition, Definitions};
use super::sharing::{Refusal, Spelling, share};
use super::unknowns::gather;
use super::{Misreading, Problem, Read};
use crate::Query;
use crate::Theory;
use crate::clause::{Clause, Pattern};

/// The sorts of so many unknowns may be settled by trying.
const MOST_CLASHES: usize = 6;

pub struct Reader<'t> {
    theory: Arc<Theory>,
    text: &'t str,
    most_depth: u32,
    grammar: Grammar,
    /// It has the same productions, in the same order.
    lenient: Option<Grammar>,
    forest: Forest,
    definitions: Definitions<'t>,
    /// The nodes of the judgments that were read last.
    roots: Vec<NodeId>,
}

impl<'t> Reader<'t> {
    pub fn new(theory: Arc<Theory>, text: &'t str, most_depth: u32) -> Self {
        Self {
            grammar: Grammar::new(&theory, false),
            lenient: None,
            forest: Forest::default(),
            definitions: Definitions::default(),
            roots: Vec::new(),
            theory,
            text,
            most_depth,
        }
    }

    pub fn starts_comment(&self, text: &str) -> bool {
        self.theory.vocabulary.starts_comment(text)
    }

    /// Reads `def name = body`. If that fails, uses of the name are errors that follow from this one.
    pub fn define(
        &mut self,
        terms: &mut Terms,
        name: Range<usize>,
        body: Range<usize>,
    ) -> Read<()> {
        let (written, vocabulary) = (&self.text[name.clone()], &self.theory.vocabulary);
        if vocabulary.is_keyword(written) {
            return Err(Misreading::other(
                name,
                format!("`{written}` is a word of the notation"),
            ));
        } else if !vocabulary.is_word(written) {
            return Err(Misreading::other(name, "this is not a name".into()));
        }
        let mut definition = Definition {
            name,
            readings: Vec::new(),
            unknown_name: None,
        };
        let read = self.read_definition(terms, body, &mut definition);
        if read.is_err() {
            definition.readings.clear();
        }
        self.definitions
            .by_name
            .insert(written, self.definitions.all.len());
        self.definitions.all.push(definition);
        read
    }

    fn read_definition(
        &mut self,
        terms: &mut Terms,
        body: Range<usize>,
        definition: &mut Definition,
    ) -> Read<()> {
        let start = self.tokenize(body)?;
        let tokens = &self.forest.tokens[start as usize..];
        if let Some(unknown) = tokens.iter().find(|it| it.is(Terminal::UNKNOWN)) {
            return Err(Misreading::other(
                unknown.span(),
                "an abbreviation cannot hold an unknown".into(),
            ));
        }
        let is_quoted = self.text[tokens[0].span()].starts_with('"');
        let root = self.parse(start, self.grammar.any_term, false)?;
        let mut resolver = self.resolver(terms, &[]);
        let (forest, grammar) = (resolver.forest, resolver.grammar);
        let (mut errors, mut readings) = (Vec::new(), Vec::new());
        for id in forest.alternatives(root) {
            let node = forest.node(id);
            let Symbol::Hole(wish) = grammar.productions[node.production as usize].symbols[0]
            else {
                continue;
            };
            let (sort, child) = (
                Sort::from(wish.category() as u16),
                forest.children[node.first_child as usize],
            );
            match resolver.resolve(child) {
                _ if sort == Sort::TEXT && !is_quoted => {}
                Ok(reading) => readings.push((sort, child, reading)),
                Err(error) if matches!(error.problem, Problem::UnknownName(_)) => {
                    definition.readings.push((sort, child, None));
                    errors.push(error);
                }
                Err(error) => errors.push(error),
            }
        }
        readings.sort_by_key(|it| (it.0.is_literal(), it.2.rank(), it.2.doubt.is_some()));
        let Some(&(.., best)) = readings.first() else {
            let error = errors.into_iter().max_by_key(|it| it.span.start);
            let error = error.unwrap_or_else(|| {
                Misreading::new(forest.span(root), Problem::UnknownName(Vec::new()))
            });
            if !matches!(error.problem, Problem::UnknownName(_)) {
                return Err(error);
            }
            definition.unknown_name = Some(error);
            return Ok(());
        };
        expect_one_reading(&resolver, best)?;
        let sure = readings
            .into_iter()
            .map(|(sort, node, it)| (sort, node, it.doubt.is_none().then_some(it)));
        definition.readings.splice(..0, sure);
        Ok(())
    }

    /// The errors in abbreviations whose names no use has supplied.
    pub fn unknown_names(&mut self) -> Vec<Box<Misreading>> {
        self.definitions
            .all
            .iter_mut()
            .filter_map(|it| it.unknown_name.take())
            .collect()
    }

    /// Reads judgments that share their unknowns.
    pub fn query(&mut self, terms: &mut Terms, judgments: &[Range<usize>]) -> Read<Query> {
        Ok(self.property(terms, judgments, judgments.len())?.0)
    }

    /// Reads some premises, and then conclusions that share only the premises' unknowns.
    pub fn property(
        &mut self,
        terms: &mut Terms,
        judgments: &[Range<usize>],
        premises: usize,
    ) -> Read<(Query, Spelling)> {
        self.roots.clear();
        for judgment in judgments {
            let (start, category) = (self.tokenize(judgment.clone())?, self.grammar.judgment);
            let root = match self.parse(start, category, false) {
                Err(error)
                    if matches!(error.problem, Problem::Unexpected(_) | Problem::TooLoose(_)) =>
                {
                    self.parse(start, category, true)
                }
                strict => strict,
            };
            self.roots.push(root?);
        }
        let (query, declarations) = self.resolve_roots(terms, &[])?;
        share(&self.theory, terms, query, &declarations, premises).map_err(
            |Refusal { unknown, problem }| Misreading::new(self.last_place_of(&unknown), problem),
        )
    }

    fn last_place_of(&self, unknown: &str) -> Range<usize> {
        let mut spans = self.forest.tokens.iter().rev().map(|it| it.span());
        let is_it =
            |span: &Range<usize>| self.text[span.clone()].strip_prefix('?') == Some(unknown);
        spans.find(is_it).unwrap_or_default()
    }

    fn resolve_roots(
        &mut self,
        terms: &mut Terms,
        sorts: &[(String, Sort)],
    ) -> Read<(Query, Vec<Declared>)> {
        self.definitions.uses.clear();
        let (roots, mut meanings) = (self.roots.clone(), Vec::new());
        let mut resolver = self.resolver(terms, sorts);
        resolver.scope.may_number = true;
        let readings = roots
            .iter()
            .map(|&root| resolver.resolve(root))
            .collect::<Read<Vec<_>>>()?;
        meanings.extend(readings.iter().map(|it| it.meaning));
        let clash = match gather(resolver.theory.signature(), &resolver.clause, &meanings) {
            Ok(query) => {
                let Err(doubt) = readings
                    .iter()
                    .try_for_each(|&it| expect_one_reading(&resolver, it))
                else {
                    let declared = |(&root, &meaning)| match query.unknown_count() {
                        0 => Declared::default(),
                        _ => resolver.declarations(root, meaning),
                    };
                    let declarations = roots.iter().zip(&meanings).map(declared).collect();
                    return Ok((query, declarations));
                };
                // The other judgments may tell the sorts of the unknowns.
                let sure = readings
                    .iter()
                    .filter(|it| it.doubt.is_none())
                    .map(|it| it.meaning);
                let sure = gather(
                    resolver.theory.signature(),
                    &resolver.clause,
                    &Vec::from_iter(sure),
                );
                let variables = sure.map(|it| it.0.variables).unwrap_or_default();
                let settled: Vec<_> = variables.into_iter().map(|it| (it.name, it.sort)).collect();
                return match settled.len() > sorts.len() {
                    true => self.resolve_roots(terms, &settled),
                    false => Err(doubt),
                };
            }
            Err(clash) => clash,
        };
        for sort in clash
            .sorts
            .into_iter()
            .filter(|_| sorts.len() < MOST_CLASHES)
        {
            let settled = [sorts, &[(clash.name.clone(), sort)]].concat();
            if let Ok(query) = self.resolve_roots(terms, &settled) {
                return Ok(query);
            }
        }
        let [one, other] = clash.sorts.map(|it| self.theory.signature().sorts.name(it));
        Err(Misreading::other(
            self.last_place_of(&clash.name),
            format!(
                "`?{}` is used with two sorts, {one} and {other}",
                clash.name
            ),
        ))
    }

    /// The abbreviations that the last query used: where, where each is defined, and its terms.
    pub fn uses(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>, Option<Term>)> {
        self.definitions.uses.iter().map(|(span, definition)| {
            let Definition { name, readings, .. } = &self.definitions.all[*definition];
            let term = |reading: &Option<Reading>| match reading.map(Reading::pattern) {
                Some(Pattern::Ground(term)) => Some(term),
                _ => None,
            };
            let mut terms = readings
                .iter()
                .filter(|it| !it.0.is_literal())
                .filter_map(|it| term(&it.2));
            (span.clone(), name.clone(), terms.next())
        })
    }

    /// Where the last query has the last of these nested terms, as far as that can be told.
    pub fn locate(&mut self, terms: &mut Terms, subjects: &[Term]) -> Option<Range<usize>> {
        let root = *self.roots.first()?;
        let mut resolver = self.resolver(terms, &[]);
        resolver.places = Some(Vec::new());
        resolver.resolve(root).ok()?;
        let (signature, places) = (resolver.theory.signature(), resolver.places.as_ref()?);
        Some(locate(
            signature,
            resolver.terms,
            places,
            subjects,
            resolver.forest.span(root),
        ))
    }

    /// Gives the position of the first token.
    fn tokenize(&mut self, range: Range<usize>) -> Read<u32> {
        let start = self.forest.tokens.len() as u32;
        let names_a_number = |name: &str| self.definitions.closed(name, Sort::INT).is_some();
        self.theory.vocabulary.tokenize(
            self.text,
            range,
            names_a_number,
            &mut self.forest.tokens,
        )?;
        Ok(start)
    }

    fn parse(&mut self, start: u32, category: Category, is_lenient: bool) -> Read<NodeId> {
        let grammar = match is_lenient {
            true => &*self
                .lenient
                .get_or_insert_with(|| Grammar::new(&self.theory, true)),
            false => &self.grammar,
        };
        let wish = Wish::new(category, 0);
        let mut parser = Parser::new(grammar, &mut self.forest, start, self.most_depth);
        if let Some(root) = parser.whole(wish, start) {
            return Ok(root);
        }
        let furthest = parser.furthest;
        let problem = parser.trouble.take().unwrap_or_else(|| {
            let mut parser = Parser::new(grammar, &mut self.forest, start, self.most_depth);
            parser.watched = Some(furthest);
            parser.whole(wish, start);
            let expected = std::mem::take(&mut parser.expected);
            let found = &self.forest.tokens[furthest as usize];
            let starts = |wish: Wish| grammar.start(wish).admits(found);
            let is_too_loose = expected.iter().any(|symbol| {
                matches!(*symbol, Symbol::Hole(wish) if !starts(wish) && starts(Wish::new(wish.category(), 0)))
            });
            let expected = describe(&self.theory, grammar, &expected);
            match is_too_loose {
                true => Problem::TooLoose(expected),
                false => Problem::Unexpected(expected),
            }
        });
        Err(Misreading::new(
            self.forest.tokens[furthest as usize].span(),
            problem,
        ))
    }

    fn resolver<'r>(
        &'r mut self,
        terms: &'r mut Terms,
        sorts: &'r [(String, Sort)],
    ) -> Resolver<'r, 't> {
        Resolver {
            theory: &self.theory,
            grammar: &self.grammar,
            forest: &self.forest,
            text: self.text,
            definitions: &mut self.definitions,
            clause: Clause::default(),
            scope: Default::default(),
            doubts: Vec::new(),
            places: None,
            state: Default::default(),
            terms,
            sorts,
        }
    }
}

fn expect_one_reading(resolver: &Resolver, reading: Reading) -> Read<()> {
    let Some(doubt) = reading.doubt else {
        return Ok(());
    };
    let (span, meanings) = resolver.doubts[doubt as usize].clone();
    let show = |it: Meaning| {
        in_prefix_form(
            resolver.theory.signature(),
            resolver.terms,
            &resolver.clause,
            it,
        )
    };
    Err(Misreading::new(
        span,
        Problem::TwoReadings(meanings.map(show)),
    ))
}

fn describe(theory: &Theory, grammar: &Grammar, expected: &[Symbol]) -> Vec<String> {
    let describe = |symbol: &Symbol| match *symbol {
        Symbol::Name => theory.vocabulary.describe(Terminal::NAME),
        Symbol::Terminal(terminal) => theory.vocabulary.describe(terminal),
        Symbol::Hole(wish) if wish.category() == grammar.judgment => "a judgment".to_owned(),
        Symbol::Hole(wish) if wish.category() == grammar.any_term => "a term".to_owned(),
        Symbol::Hole(wish) => match Sort::from(wish.category() as u16) {
            Sort::INT => theory.vocabulary.describe(Terminal::NUMBER),
            Sort::TEXT => theory.vocabulary.describe(Terminal::LABEL),
            sort => format!("a term of the sort {}", theory.signature().sorts.name(sort)),
        },
    };
    let mut descriptions: Vec<String> = expected.iter().map(describe).collect();
    descriptions.sort();
    descriptions.dedup();
    descriptions
}
