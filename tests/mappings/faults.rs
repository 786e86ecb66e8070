//! The eight kinds of fault, and where each can be planted in a path.

use express_syntax::TextRange;
use express_syntax::path::{GroupKind, OperatorKind, Path, PathKind, PathToken, Step, Term};
use fastrand::Rng;

use super::oracle::Oracle;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fault {
    MisspeltName,
    AnotherAttribute,
    ReversedOperator,
    UnrelatedTarget,
    NonMember,
    IndexOnScalar,
    LostBracket,
    StepLeftOut,
}

pub(super) const FAULTS: [Fault; 8] = [
    Fault::MisspeltName,
    Fault::AnotherAttribute,
    Fault::ReversedOperator,
    Fault::UnrelatedTarget,
    Fault::NonMember,
    Fault::IndexOnScalar,
    Fault::LostBracket,
    Fault::StepLeftOut,
];

pub(super) type Edit = (TextRange, String);

/// `left operator right`, and what stands around it.
struct Hop {
    left: Term,
    operator: OperatorKind,
    right: Term,
    /// The names just before and just after it.
    before: Option<Term>,
    after: Option<Term>,
    /// Whether an operator or a group follows, which would then start from `left`.
    goes_on: bool,
    /// Whether a constraint stands between the operator and `right`.
    is_split: bool,
}

pub(super) struct Sites<'a> {
    oracle: &'a Oracle,
    entities: &'a [&'a str],
    tokens: Vec<PathToken>,
    terms: Vec<Term>,
    hops: Vec<Hop>,
}

fn lower(token: &PathToken) -> String {
    token.text().to_lowercase()
}

impl<'a> Sites<'a> {
    pub(super) fn new(text: &str, oracle: &'a Oracle, entities: &'a [&'a str]) -> Sites<'a> {
        let path = Path::parse(text);
        let elements = path.syntax().descendants_with_tokens();
        let tokens = elements.filter_map(|it| it.into_token()).collect();
        let mut sites = Sites { oracle, entities, tokens, terms: Vec::new(), hops: Vec::new() };
        sites.collect(&path.steps());
        sites
    }

    fn collect(&mut self, steps: &[Step]) {
        let term = |step: Option<&Step>| match step {
            Some(Step::Term(term)) => Some(term.clone()),
            _ => None,
        };
        let is_constraint =
            |it: &&Step| matches!(it, Step::Group(group) if group.kind == GroupKind::Constraint);
        for (at, step) in steps.iter().enumerate() {
            if let Step::Group(group) = step {
                self.collect(&group.steps);
            }
            let Some(left) = term(Some(step)) else { continue };
            self.terms.push(left.clone());
            let Some(Step::Operator(operator)) = steps.get(at + 1) else { continue };
            let end = at + 2 + steps[at + 2..].iter().take_while(is_constraint).count();
            let Some(right) = term(steps.get(end)) else { continue };
            self.hops.push(Hop {
                left,
                operator: operator.kind,
                right,
                before: term(steps[..at].last()),
                after: term(steps.get(end + 1)),
                goes_on: end + 1 < steps.len(),
                is_split: end > at + 2,
            });
        }
    }

    /// A fault of this kind at a random place, if the path has a place for one.
    pub(super) fn plant(&self, fault: Fault, rng: &mut Rng) -> Option<Edit> {
        let count = match fault {
            Fault::MisspeltName | Fault::IndexOnScalar | Fault::AnotherAttribute => {
                self.terms.len()
            }
            Fault::ReversedOperator | Fault::LostBracket => self.tokens.len(),
            Fault::UnrelatedTarget | Fault::NonMember | Fault::StepLeftOut => self.hops.len(),
        };
        let mut order: Vec<usize> = (0..count).collect();
        rng.shuffle(&mut order);
        order.into_iter().find_map(|at| match fault {
            Fault::MisspeltName => self.misspell(&self.terms[at], rng),
            Fault::AnotherAttribute => self.another_attribute(&self.terms[at], rng),
            Fault::ReversedOperator => reverse(&self.tokens[at]),
            Fault::UnrelatedTarget => self.unrelated_target(&self.hops[at], rng),
            Fault::NonMember => self.non_member(&self.hops[at], rng),
            Fault::IndexOnScalar => self.index_scalar(&self.terms[at]),
            Fault::LostBracket => lose_bracket(&self.tokens[at], rng),
            Fault::StepLeftOut => self.leave_out(&self.hops[at]),
        })
    }

    fn misspell(&self, term: &Term, rng: &mut Rng) -> Option<Edit> {
        let token = term.attribute.as_ref().filter(|_| rng.bool()).unwrap_or(&term.name);
        let mut name = lower(token).into_bytes();
        let at = rng.usize(1..name.len().max(2)).min(name.len() - 1);
        match rng.u8(0..4) {
            0 if name.len() > 2 => drop(name.remove(at)),
            1 if at > 1 => name.swap(at - 1, at),
            2 => name[at] = rng.lowercase() as u8,
            _ => name.insert(at, rng.lowercase() as u8),
        }
        let name = String::from_utf8(name).unwrap();
        let exists = self.oracle.is_declared(&name)
            || self.oracle.attributes(&lower(&term.name)).contains_key(name.as_str());
        (!exists && name != lower(token)).then(|| (token.text_range(), name))
    }

    /// One of the entity's own that cannot hold the other end, else one that it does not have.
    fn another_attribute(&self, term: &Term, rng: &mut Rng) -> Option<Edit> {
        let range = term.attribute.as_ref()?.text_range();
        let entity = lower(&term.name);
        let own = self.oracle.attributes(&entity);
        let other_end = self.hops.iter().find_map(|hop| match hop.operator {
            OperatorKind::RefersTo if hop.left.range == term.range => Some(lower(&hop.right.name)),
            OperatorKind::ReferredBy if hop.right.range == term.range => {
                Some(lower(&hop.left.name))
            }
            _ => None,
        });
        let unfit = own.iter().filter(|(_, shape)| {
            let named = shape.named.as_ref();
            other_end.as_ref().is_some_and(|end| named.is_none_or(|it| !self.oracle.holds(it, end)))
        });
        let unfit: Vec<&str> = unfit.map(|(name, _)| *name).collect();
        let foreign = self.oracle.attributes(rng.choice(self.entities)?);
        let foreign: Vec<&str> = foreign.into_keys().filter(|it| !own.contains_key(it)).collect();
        rng.choice(unfit).or_else(|| rng.choice(foreign)).map(|name| (range, name.to_owned()))
    }

    fn unrelated_target(&self, hop: &Hop, rng: &mut Rng) -> Option<Edit> {
        let (target, anchor) = match hop.operator {
            OperatorKind::RefersTo => (&hop.right, self.type_of(&hop.left)?),
            OperatorKind::ReferredBy => (&hop.left, self.type_of(&hop.right)?),
            OperatorKind::Equals | OperatorKind::NotEquals | OperatorKind::Compares => return None,
            _ => (&hop.right, lower(&hop.left.name)),
        };
        Some((target.name.text_range(), self.stranger_to(&anchor, rng)?))
    }

    fn non_member(&self, hop: &Hop, rng: &mut Rng) -> Option<Edit> {
        let select = lower(&hop.left.name);
        let is_choice = hop.operator == OperatorKind::Equals && self.oracle.is_select(&select);
        Some((hop.right.name.text_range(), self.stranger_to(&select, rng).filter(|_| is_choice)?))
    }

    fn index_scalar(&self, term: &Term) -> Option<Edit> {
        let entity = lower(&term.name);
        let shape =
            *self.oracle.attributes(&entity).get(lower(term.attribute.as_ref()?).as_str())?;
        self.oracle.is_scalar(shape).then(|| (TextRange::empty(term.range.end()), "[i]".into()))
    }

    /// Drops a step between unrelated things, so that what follows hangs in the air.
    fn leave_out(&self, hop: &Hop) -> Option<Edit> {
        let is_gap = |from: &Term, to: &Term| {
            let (from, to) = (lower(&from.name), lower(&to.name));
            let is_known = self.oracle.is_declared(&from) && self.oracle.is_declared(&to);
            is_known && self.oracle.are_unrelated(&from, &to)
        };
        let whole = hop.left.range.cover(hop.right.range);
        let tail = TextRange::new(hop.left.name.text_range().end(), whole.end());
        let range = match (&hop.before, &hop.after) {
            _ if hop.is_split => return None,
            (Some(before), Some(after)) => is_gap(before, after).then_some(whole),
            (None, Some(after)) => is_gap(&hop.left, after).then_some(tail),
            (_, None) => {
                let head = TextRange::new(tail.start(), hop.right.range.start());
                return (hop.goes_on && is_gap(&hop.left, &hop.right)).then(|| (head, " ".into()));
            }
        };
        Some((range?, String::new()))
    }

    fn type_of(&self, term: &Term) -> Option<String> {
        let entity = lower(&term.name);
        match &term.attribute {
            Some(name) => self.oracle.attributes(&entity).get(lower(name).as_str())?.named.clone(),
            None => Some(entity),
        }
    }

    fn stranger_to(&self, name: &str, rng: &mut Rng) -> Option<String> {
        let drawn = (0..20).filter_map(|_| rng.choice(self.entities));
        let mut strangers = drawn.filter(|it| self.oracle.are_unrelated(name, it));
        strangers.next().map(|it| (*it).to_owned())
    }
}

fn reverse(token: &PathToken) -> Option<Edit> {
    let opposite = match token.kind() {
        PathKind::RefersTo => "<-",
        PathKind::ReferredBy => "->",
        PathKind::SubtypeOf => "=>",
        PathKind::SupertypeOf => "<=",
        PathKind::ExtendedBy => "<*",
        PathKind::Extends => "*>",
        _ => return None,
    };
    Some((token.text_range(), opposite.into()))
}

fn lose_bracket(token: &PathToken, rng: &mut Rng) -> Option<Edit> {
    let text = token.text();
    let rest = match token.kind() {
        PathKind::Index if rng.bool() => &text[1..],
        PathKind::Index => &text[..text.len() - 1],
        _ if text.len() == 1 && "()[]{}".contains(text) => " ",
        _ => return None,
    };
    Some((token.text_range(), rest.into()))
}
