//! The steps of a path or a MIM element.

use express_syntax::mapping::Text;
use express_syntax::path::{self as syntax, OperatorKind, Path, PathToken, TemplateKind};
use express_syntax::{TextRange, TextSize};

use super::Lowering;
use crate::mapping::{
    Comparison, Found, Group, Index, Literal, Notation, NotationId, NotationSource, Scope, Step,
    StepId, StepSource, Term,
};
use crate::{Ident, Simple};

impl<'db> Lowering<'db> {
    pub(super) fn notation(&mut self, text: &Text, is_element: bool) -> Notation<'db> {
        let parse = if is_element { Path::parse_element } else { Path::parse };
        let path = parse(text.as_str());
        let (arm, mim) = (self.arm, self.mim);
        let mut arena =
            Arena { arm, mim, text: text.as_str(), steps: Vec::new(), sources: Vec::new() };
        let top = arena.sequence(&path.steps());
        let id = NotationId(self.source.notations.len() as u32);
        let error = path.error().map(|error| (error.clone(), path.mend()));
        let is_malformed = error.is_some();
        self.source.notations.push(NotationSource {
            text: text.clone(),
            steps: arena.sources,
            error,
        });
        Notation { id, steps: arena.steps, top, is_malformed }
    }

    /// Text with an XML element in it has its error already.
    pub(super) fn lose_text(&mut self, notation: &mut Notation<'db>, is_lost: bool) {
        if is_lost {
            notation.is_malformed = true;
            self.source.notations[notation.id.0 as usize].error = None;
        }
    }
}

struct Arena<'a, 'db> {
    arm: Option<Scope<'db>>,
    mim: Option<Scope<'db>>,
    text: &'a str,
    steps: Vec<Step<'db>>,
    sources: Vec<StepSource>,
}

impl<'db> Arena<'_, 'db> {
    fn sequence(&mut self, steps: &[syntax::Step]) -> Vec<StepId> {
        steps.iter().map(|step| self.step(step)).collect()
    }

    fn step(&mut self, step: &syntax::Step) -> StepId {
        let at = self.steps.len();
        let range = step.range();
        let mut source = StepSource { range, name: range, ..StepSource::default() };
        self.steps.push(Step::Error);
        self.sources.push(StepSource::default());
        self.steps[at] = match step {
            syntax::Step::Term(written) => {
                let term = term(self.mim, written, &mut source);
                let simple = simple_type(term.name).filter(|_| term.is_plain());
                simple.map_or(Step::Term(term), Step::Simple)
            }
            syntax::Step::Template(template) => {
                let mut term = term(self.arm, &template.argument, &mut source);
                // A supertype's module does not know the modules that add subtypes.
                if let (TemplateKind::Subtype, Some(item)) = (template.kind, term.found.item()) {
                    term.found = Found::Seen(item);
                }
                Step::Template(template.kind, term)
            }
            syntax::Step::Operator(it) => {
                Step::Operator(it.kind, comparison(it.kind, &self.text[range]))
            }
            syntax::Step::Literal(written) => Step::Literal(literal(written, &mut source)),
            syntax::Step::Group(group) => {
                source.marks = group.labels.iter().map(PathToken::text_range).collect();
                let label =
                    |it: &PathToken| Ident::new(it.text().trim_matches(['#', ':', ',', ' ']));
                let labels = group.labels.iter().map(label).collect();
                Step::Group(Group { kind: group.kind, labels, steps: self.sequence(&group.steps) })
            }
            syntax::Step::Keyword(keyword, _) => Step::Keyword(*keyword),
            syntax::Step::Error(_) => Step::Error,
        };
        self.sources[at] = source;
        StepId(at as u32)
    }
}

pub(super) fn simple_type(name: Ident) -> Option<Simple> {
    Some(match name.name.as_str() {
        "binary" => Simple::Binary,
        "boolean" => Simple::Boolean,
        "integer" => Simple::Integer,
        "logical" => Simple::Logical,
        "number" => Simple::Number,
        "real" => Simple::Real,
        "string" => Simple::String,
        _ => return None,
    })
}

fn term<'db>(
    scope: Option<Scope<'db>>,
    written: &syntax::Term,
    source: &mut StepSource,
) -> Term<'db> {
    source.name = written.name.text_range();
    source.attribute = written.attribute.as_ref().map(PathToken::text_range);
    source.schema = written.schema.as_ref().map(PathToken::text_range);
    source.label = written.schema.as_ref().and_then(|_| label(written));
    source.marks = written.indexes.iter().map(PathToken::text_range).collect();
    let ident = |token: &PathToken| Ident::new(token.text());
    let mut term = Term {
        name: ident(&written.name),
        found: Found::Hidden,
        schema: written.schema.as_ref().map(ident),
        attribute: written.attribute.as_ref().map(ident),
        member: None,
        indexes: written.indexes.iter().map(index).collect(),
    };
    scope.into_iter().for_each(|scope| term.resolve(scope));
    term
}

/// A link's label that repeats its last name is renamed with it.
fn label(term: &syntax::Term) -> Option<TextRange> {
    let link = term.name.parent()?;
    let (close, inside) = (link.last_token()?, term.attribute.as_ref());
    let last = inside.filter(|it| it.parent().as_ref() == Some(&link)).unwrap_or(&term.name);
    let label = close.text().trim_start_matches(',').trim_end_matches('>').trim();
    let at = close.text().find(label).filter(|_| label.eq_ignore_ascii_case(last.text()))?;
    Some(TextRange::at(close.text_range().start() + TextSize::new(at as u32), TextSize::of(label)))
}

fn index(token: &PathToken) -> Index {
    match token.text().trim_matches(['[', ']', ' ']) {
        "n" => Index::Ordered,
        inner => inner.parse().map_or(Index::Any, Index::At),
    }
}

fn comparison(kind: OperatorKind, written: &str) -> Option<Comparison> {
    Some(match (kind, written) {
        (OperatorKind::Equals, _) => Comparison::Equal,
        (OperatorKind::NotEquals, _) => Comparison::NotEqual,
        (OperatorKind::Compares, "<") => Comparison::Less,
        (OperatorKind::Compares, "<=") => Comparison::AtMost,
        (OperatorKind::Compares, ">") => Comparison::Greater,
        (OperatorKind::Compares, _) => Comparison::AtLeast,
        _ => return None,
    })
}

fn literal(written: &syntax::Literal, source: &mut StepSource) -> Literal {
    let text = written.token().text();
    let mut inner = text.chars();
    inner.next();
    inner.next_back();
    let inner = inner.as_str();
    match written {
        syntax::Literal::Number(_) => Literal::Number(text.parse().unwrap_or_default()),
        syntax::Literal::Item(_) => {
            source.name =
                TextRange::at(source.range.start() + TextSize::of('.'), TextSize::of(inner));
            Literal::Item(Ident::new(inner))
        }
        syntax::Literal::String(_) if inner.contains(['\n', '\r']) => {
            let lines = inner.split(['\n', '\r']).map(str::trim).filter(|it| !it.is_empty());
            Literal::Text(lines.collect::<Vec<_>>().join(" ").replace("''", "'"))
        }
        syntax::Literal::String(_) => Literal::Text(inner.replace("''", "'")),
    }
}
