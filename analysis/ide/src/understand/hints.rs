//! Inlay hints: the types of QUERY and ALIAS variables, and the names of arguments.

use express_analysis::{Database, Db, File, Ty};
use express_syntax::express::ast::{self, AstNode, Expr};
use express_syntax::express::{Element, Kind, Node, Token};
use express_syntax::{TextRange, TextSize};

use super::callable::Callable;
use crate::text::shortened;

const TYPE_WIDTH: usize = 48;

pub struct Hint {
    pub offset: TextSize,
    pub label: String,
    pub kind: HintKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HintKind {
    Type,
    Parameter,
}

/// In the order of the text.
pub fn hints(db: &Database, file: File, range: TextRange) -> Vec<Hint> {
    let mut hints: Vec<Hint> = Vec::new();
    let declarations = file.parse(db).schemas().flat_map(|schema| schema.node().children());
    for declaration in declarations.filter(|it| it.range().intersect(range).is_some()) {
        db.unwind_if_revision_cancelled();
        let occurrences = std::cell::LazyCell::new(|| file.occurrences_in(db, declaration.range()));
        let symbol_of = |name: Token<'_>| {
            let at = occurrences.partition_point(|it| it.range.start() < name.range().start());
            occurrences.get(at).filter(|it| it.range == name.range()).map(|it| it.symbol)
        };
        for node in declaration.descendants().filter_map(Element::as_node) {
            if matches!(node.kind(), Kind::QueryExpr | Kind::AliasStmt) {
                let Some(name) = node.token(Kind::Name) else { continue };
                let ty = symbol_of(name).and_then(|symbol| symbol.ty(db));
                hints.extend(ty.filter(is_informative).map(|ty| Hint {
                    offset: name.range().end(),
                    label: format!(": {}", shortened(ty.display(db), TYPE_WIDTH)),
                    kind: HintKind::Type,
                }));
            } else if let Some((name, arguments)) = call(node)
                && let Some(callable) = symbol_of(name).and_then(|it| Callable::of(db, it))
            {
                let pairs = callable.parameters.iter().zip(arguments);
                let pairs =
                    pairs.filter(|(parameter, argument)| !is_named(*argument, parameter.name));
                hints.extend(pairs.map(|(parameter, argument)| Hint {
                    offset: argument.range().start(),
                    label: format!("{}:", parameter.name),
                    kind: HintKind::Parameter,
                }));
            }
        }
    }
    hints.retain(|hint| range.contains_inclusive(hint.offset));
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn is_informative(ty: &Ty<'_>) -> bool {
    !matches!(ty, Ty::Unknown | Ty::Indeterminate | Ty::Generic(None))
}

/// Built-in algorithms are left out: their parameters have names like `v`.
fn call(node: Node<'_>) -> Option<(Token<'_>, Vec<Expr<'_>>)> {
    let (name, arguments) = match ast::CallStmt::cast(node) {
        Some(call) => (call.procedure()?, call.arguments().collect()),
        None => ast::CallExpr::cast(node)
            .and_then(|it| Some((it.callee()?, it.arguments().collect())))?,
    };
    express_analysis::BuiltIn::named(name.text()).is_none().then_some((name, arguments))
}

/// Whether the argument already says what the hint would.
fn is_named(argument: Expr<'_>, parameter: &str) -> bool {
    let name = match argument {
        Expr::Name(name) => name.name(),
        Expr::Attribute(access) => access.name(),
        _ => None,
    };
    name.is_some_and(|name| name.text().eq_ignore_ascii_case(parameter))
}
