//! Thick lines from supertypes to subtypes, forked as supertype expressions say.

use std::collections::{BTreeMap, BTreeSet};

use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode, SupertypeExpr};

use super::catalog::EntryId;
use super::entities::Builder;
use express_layout::graph::{Edge, Node, NodeId, Stroke};

const ONEOF: &str = "1";
const AND: &str = "&";
const ANDOR: &str = "";
/// Forks nest no deeper in a drawing; deeper operands hang as if unconstrained.
const DEEPEST: usize = 16;

#[derive(PartialEq)]
enum Term {
    Subtype(NodeId),
    Fork(&'static str, Vec<Term>),
}

#[derive(Default)]
struct Family<'db> {
    subtypes: Vec<NodeId>,
    /// Each with the declaration that it stands in.
    expressions: Vec<(EntryId, SupertypeExpr<'db>)>,
}

#[derive(Default)]
pub(super) struct Inheritance<'db> {
    families: BTreeMap<NodeId, Family<'db>>,
}

impl<'db> Inheritance<'db> {
    pub(super) fn entity(
        &mut self,
        builder: &mut Builder<'_, 'db>,
        id: EntryId,
        entity: ast::Entity<'db>,
    ) {
        let own: NodeId = builder.node(id);
        for name in entity.supertypes() {
            self.families.entry(builder.named(id, name)).or_default().subtypes.push(own);
        }
        let Some(clause) = entity.supertype_clause() else { return };
        if clause.is_abstract() {
            let is_supertype: bool = clause.node().token(Kind::SupertypeKw).is_some();
            builder.prefix(own, if is_supertype { "(ABS) " } else { "(AE) " });
        }
        let family: &mut Family<'db> = self.families.entry(own).or_default();
        family.expressions.extend(clause.expression().map(|expression| (id, expression)));
    }

    pub(super) fn constraint(
        &mut self,
        builder: &mut Builder<'_, 'db>,
        id: EntryId,
        constraint: ast::SubtypeConstraint<'db>,
    ) {
        let own: NodeId = builder.node(id);
        let Some(entity) = constraint.entity().map(|name| builder.named(id, name)) else { return };
        builder.graph.edges.push(Edge::line(own, entity, Stroke::Normal));
        if constraint.is_abstract() {
            builder.prefix(entity, "(ABS) ");
        }
        let family: &mut Family<'db> = self.families.entry(entity).or_default();
        family.expressions.extend(constraint.expressions().map(|expression| (id, expression)));
    }

    pub(super) fn draw(self, builder: &mut Builder<'_, 'db>) {
        for (supertype, family) in self.families {
            let mut drawn: BTreeSet<NodeId> = BTreeSet::new();
            let mut terms: Vec<Term> = Vec::new();
            for (within, expression) in family.expressions {
                match term(builder, within, expression, 0) {
                    Some(Term::Fork(ANDOR, operands)) => terms.extend(operands),
                    other => terms.extend(other),
                }
            }
            // A lone name says no more than SUBTYPE OF does, so it comes after the forks.
            terms.sort_by_key(|term| matches!(term, Term::Subtype(_)));
            terms.dedup();
            for term in terms.into_iter().chain(family.subtypes.into_iter().map(Term::Subtype)) {
                if !matches!(term, Term::Subtype(node) if drawn.contains(&node)) {
                    hang(builder, supertype, term, &mut drawn);
                }
            }
        }
    }
}

fn term<'db>(
    builder: &mut Builder<'_, 'db>,
    within: EntryId,
    expression: SupertypeExpr<'db>,
    depth: usize,
) -> Option<Term> {
    let mark: &str = match expression {
        SupertypeExpr::Name(name) => {
            return Some(Term::Subtype(builder.named(within, name.name()?)));
        }
        _ if depth > DEEPEST => return None,
        SupertypeExpr::OneOf(_) => ONEOF,
        SupertypeExpr::And(_) => AND,
        SupertypeExpr::AndOr(_) | SupertypeExpr::Paren(_) => ANDOR,
    };
    let mut operands: Vec<Term> = Vec::new();
    for operand in expression.operands() {
        let is_chain: bool = operand.node().kind() == expression.node().kind();
        match term(builder, within, operand, depth + usize::from(!is_chain)) {
            Some(Term::Fork(inner, nested)) if inner == mark => operands.extend(nested),
            other => operands.extend(other),
        }
    }
    if operands.len() < 2 { operands.pop() } else { Some(Term::Fork(mark, operands)) }
}

fn hang(builder: &mut Builder<'_, '_>, from: NodeId, term: Term, drawn: &mut BTreeSet<NodeId>) {
    let to: NodeId = match term {
        Term::Subtype(node) => {
            drawn.insert(node);
            node
        }
        Term::Fork(mark, operands) => {
            let junction: Node = Node::junction(mark, &builder.graph.nodes[from]);
            let junction: NodeId = builder.graph.add(junction);
            operands.into_iter().for_each(|operand| hang(builder, junction, operand, drawn));
            junction
        }
    };
    builder.graph.edges.push(Edge::branch(from, to, Stroke::Thick));
}
