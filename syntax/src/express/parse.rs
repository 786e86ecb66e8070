//! Parses a whole file: afresh, on every core, or reusing the tree of an earlier text.
//!
//! All three run the same loop over the file. They differ only in which declarations that loop
//! finds ready-made, so they cannot differ in their result.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rayon::prelude::*;

use super::lexer::Lexeme;
use super::parser::Parser;
use super::ready::{Earlier, Ready};
use super::tree::{Event, Events, GreenBuilder};
use super::unchanged::Unchanged;
use super::{ErrorKind, Kind, Node, Subtree, SyntaxError, ast, grammar, lexer};

/// Below this many bytes for each core, splitting the work costs more than it saves.
const BYTES_PER_CORE: usize = 64 * 1024;
/// Small, so that a core that starts late or meets dense text holds nobody up.
const CHUNK: usize = 16 * 1024;

#[derive(Clone, Debug, Eq)]
pub struct Parse {
    root: Subtree,
    errors: Arc<[SyntaxError]>,
    /// Where the errors were before any were merged, in order.
    error_offsets: Arc<[usize]>,
    may_address_tools: bool,
}

impl PartialEq for Parse {
    fn eq(&self, other: &Parse) -> bool {
        (&self.root, &self.errors) == (&other.root, &other.errors)
    }
}

/// What becomes of the parser's events.
enum Target {
    Rowan,
    /// They are kept, with the text.
    Tape(Arc<String>),
}

impl Target {
    fn parser<'t>(&self, text: &'t str, before: Option<Lexeme>) -> Parser<'t> {
        let mut parser = Parser::new(text, before);
        parser.number_words(matches!(self, Target::Tape(_)));
        parser
    }

    fn subtrees(
        &self,
        text: &str,
        events: Events,
        nodes: &[(usize, Event)],
    ) -> Vec<(usize, Subtree)> {
        let convert = |subtree: &mut dyn FnMut(Event) -> Subtree| {
            nodes.iter().map(|&(start, node)| (start, subtree(node))).collect()
        };
        match self {
            Target::Rowan => {
                let mut builder = GreenBuilder::new(text, &events);
                convert(&mut |node| builder.subtree(node))
            }
            Target::Tape(text) => convert(&mut events.keep(text.clone())),
        }
    }
}

impl Parse {
    /// Offsets are 32 bits wide, so `text` must be shorter than 4 GiB.
    pub fn new(text: &str) -> Parse {
        Parse::afresh(text, &Target::Rowan)
    }

    /// Equal to [`Parse::new`] and sooner done, but slow to [reparse](Parse::reparse).
    #[doc(hidden)]
    pub fn for_reading(text: &Arc<String>) -> Parse {
        Parse::afresh(text, &Target::Tape(text.clone()))
    }

    fn afresh(text: &str, target: &Target) -> Parse {
        if text.len() < 2 * BYTES_PER_CORE {
            return Parse::with_ready(text, Ready::Nothing, target);
        }
        let cores = (text.len() / BYTES_PER_CORE).min(rayon::current_num_threads());
        let (taken, may_address_tools) = (AtomicUsize::new(0), AtomicBool::new(false));
        let share = |_| {
            let mut parser = target.parser(text, None);
            let (mut subtrees, mut found) = (Vec::new(), Vec::new());
            loop {
                let from = taken.fetch_add(CHUNK, Ordering::Relaxed);
                let is_done = from >= text.len();
                if !is_done {
                    let reached = parse_declarations(&mut parser, from..from + CHUNK, &mut found);
                    // Chunks inside one huge declaration or remark would each read to its end again.
                    taken.fetch_max(reached / CHUNK * CHUNK, Ordering::Relaxed);
                }
                // Rowan trees share their tokens if they are made together.
                if is_done || matches!(target, Target::Tape(_)) {
                    let events = parser.take_events();
                    may_address_tools.fetch_or(events.may_address_tools, Ordering::Relaxed);
                    subtrees.extend(target.subtrees(text, events, &std::mem::take(&mut found)));
                }
                if is_done {
                    return subtrees;
                }
            }
        };
        let found = (0..cores).into_par_iter().flat_map_iter(share).collect();
        let mut parse = Parse::with_ready(text, Ready::from_declarations(found), target);
        parse.may_address_tools |= may_address_tools.into_inner();
        parse
    }

    /// Parses `new`, keeping the declarations that the change from `old`, this tree's text, spared.
    pub fn reparse(&self, old: &str, new: &str) -> Parse {
        self.reparse_between(old, new, Unchanged::default())
    }

    /// The same, where some of what the texts have in common is known.
    #[doc(hidden)]
    pub fn reparse_between(&self, old: &str, new: &str, known: Unchanged) -> Parse {
        let Unchanged { prefix, suffix } = known.widened(old, new);
        let earlier = Earlier {
            root: self.root().to_green(),
            error_offsets: &self.error_offsets,
            prefix,
            old_suffix: old.len() - suffix,
            new_suffix: new.len() - suffix,
        };
        let mut parse = Parse::with_ready(new, Ready::Earlier(earlier), &Target::Rowan);
        parse.may_address_tools |= self.may_address_tools;
        parse
    }

    fn with_ready(text: &str, mut ready: Ready<'_>, target: &Target) -> Parse {
        let prose = lexer::leading_prose(text);
        let is_interleaved = prose.is_some();
        let mut parser = target.parser(text, prose);
        if matches!(ready, Ready::Nothing) {
            parser.reserve_for(text.len());
        }
        grammar::source_file(&mut parser, &mut ready);
        let (root, events, mut errors) = parser.into_tree();
        let may_address_tools = events.may_address_tools;
        errors.sort_by_key(|error| error.range.start());
        let error_offsets = errors.iter().map(|error| error.range.start().into()).collect();
        let (_, root) = target.subtrees(text, events, &[(0, root)]).remove(0);
        if is_interleaved {
            // The prose after the last listing is opened by a `(*` that nothing closes.
            errors.retain(|e| e.kind != ErrorKind::Unterminated || &text[e.range] != "(*");
        }
        grammar::merge_errors(text, root.node(), &mut errors);
        Parse { root, errors: errors.into(), error_offsets, may_address_tools }
    }

    pub fn root(&self) -> Node<'_> {
        self.root.node()
    }

    pub fn schemas(&self) -> impl Iterator<Item = ast::Schema<'_>> {
        ast::children(self.root())
    }

    /// False if no remark begins with `"` or holds `express:` or `express-`: none is then a tag, a
    /// link or an order. It spares a search of the text after each edit.
    #[doc(hidden)]
    pub fn may_address_tools(&self) -> bool {
        self.may_address_tools
    }

    /// In the order of the text.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }
}

/// Parses what look like the declarations that begin in `span`, and returns where the next one
/// begins. A guess that lands in a remark or inside a function is harmless: the main loop never
/// asks for that offset.
fn parse_declarations(
    parser: &mut Parser<'_>,
    span: Range<usize>,
    found: &mut Vec<(usize, Event)>,
) -> usize {
    let text = parser.source();
    let mut next = next_declaration_line(text, span.start);
    while let Some(start) = next.filter(|&start| start < span.end) {
        found.extend(parser.parse_alone(start, grammar::top_level_declaration).map(|n| (start, n)));
        next = if parser.kind().starts_declaration() {
            Some(parser.offset())
        } else {
            next_declaration_line(text, parser.offset())
        };
    }
    next.unwrap_or(text.len())
}

fn next_declaration_line(text: &str, from: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes.get(from..)?).find_map(|line_end| {
        let line = from + line_end + 1;
        let start = line + bytes[line..].iter().take_while(|b| matches!(b, b' ' | b'\t')).count();
        let is_word = bytes.get(start).is_some_and(u8::is_ascii_alphabetic);
        (is_word && Kind::starts_declaration(lexer::lex(text, start).kind)).then_some(start)
    })
}
