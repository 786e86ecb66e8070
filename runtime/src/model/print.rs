//! Compiled code and types as EXPRESS, for explanations.

use std::borrow::Cow;

use super::*;
use crate::finding::shortened;
use crate::value::Shown;

/// Longer expressions are cut.
const LENGTH: usize = 120;
/// The operands and operators of a query's condition that is printed.
const SHORT_CONDITION: usize = 12;
/// A longer name of a schema is left out of the strings that start with it.
const SHORT_SCHEMA: usize = 12;

pub(crate) struct Printer<'a> {
    pub(crate) model: &'a Model,
    pub(crate) variables: Vec<&'a str>,
}

impl Printer<'_> {
    pub(crate) fn print(&self, expr: &Expr) -> String {
        let mut text = String::new();
        self.write(expr, 0, &mut text);
        shortened(&text, LENGTH)
    }

    pub(crate) fn variable(&self, variable: u32) -> &str {
        self.variables.get(variable as usize).copied().unwrap_or("?")
    }

    fn is_long(&self, expr: &Expr, depth: usize) -> bool {
        let (mut pending, mut count) = (vec![expr], depth);
        while let Some(expr) = pending.pop().filter(|_| count <= SHORT_CONDITION) {
            count += if matches!(expr, Expr::IsA(..) | Expr::UsedIn(..)) { 4 } else { 1 };
            expr.for_each_operand(|operand| pending.push(operand));
        }
        count > SHORT_CONDITION
    }

    fn write(&self, expr: &Expr, depth: usize, out: &mut String) {
        if out.len() > 4 * LENGTH || depth > LENGTH {
            return out.push('…');
        }
        let model = self.model;
        // Each `%` stands for the next operand, and each `^` for one that may need brackets.
        let list = |count: usize| vec!["%"; count].join(", ");
        let pattern = match expr {
            Expr::Literal(value) => {
                let shown = Shown { value, model, exchange: None, is_brief: true };
                return out.push_str(&shown.to_string());
            }
            Expr::IsA(of, _, name) => {
                out.push_str(&format!("'{}' IN TYPEOF(", model.abridged(name)));
                self.write(of, depth + 1, out);
                return out.push(')');
            }
            Expr::UsedIn(used, _, role) => {
                out.push_str("USEDIN(");
                self.write(used, depth + 1, out);
                return out.push_str(&format!(", '{}')", model.abridged(role)));
            }
            Expr::Attribute(of, name) => match **of {
                Expr::Variable(variable) if self.variable(variable) == "SELF" => {
                    return out.push_str(model.words.text(name.name));
                }
                _ => format!("^.{}", model.words.text(name.name)),
            },
            Expr::Faulty => "…".to_owned(),
            Expr::Variable(variable) => self.variable(*variable).to_owned(),
            Expr::Outer(owner, variable) => {
                model.algorithms[*owner].variables[*variable as usize].name.to_string()
            }
            Expr::Constant(constant) => model.constants[*constant].name.clone(),
            Expr::Extent(entity) => model.entities[*entity].name.clone(),
            Expr::Group(_, entity) => format!("^\\{}", model.entities[*entity].name),
            Expr::Visited(_) => "^ IN ^".to_owned(),
            Expr::Index(_) => "^[%]".to_owned(),
            Expr::Slice(_) => "^[%:%]".to_owned(),
            Expr::Not(_) => "NOT ^".to_owned(),
            Expr::Negate(_) => "-^".to_owned(),
            Expr::Binary(operator, _) => format!("^ {} ^", operator.spelling()),
            Expr::Interval(_, strict) => {
                let [low, high] = strict.map(|is_strict| if is_strict { "<" } else { "<=" });
                format!("{{% {low} % {high} %}}")
            }
            Expr::Initialiser(elements) => {
                let repeats = elements.iter().map(|(_, n)| if n.is_some() { "% : %" } else { "%" });
                format!("[{}]", repeats.collect::<Vec<_>>().join(", "))
            }
            // The lines below it explain the condition.
            Expr::Query(variable, operands) if self.is_long(&operands[1], depth) => {
                format!("QUERY({} <* % | …)", self.variable(*variable))
            }
            Expr::Query(variable, _) => format!("QUERY({} <* % | %)", self.variable(*variable)),
            Expr::Call(called, all) if all.is_empty() => model.algorithms[*called].name.clone(),
            Expr::Call(called, all) => {
                format!("{}({})", model.algorithms[*called].name, list(all.len()))
            }
            Expr::BuiltIn(called, all) => format!("{}({})", called.spelling(), list(all.len())),
            Expr::Construct(entity, all) => {
                format!("{}({})", model.entities[*entity].name, list(all.len()))
            }
            Expr::Convert(defined, _) => format!("{}(%)", model.types[*defined].name),
            Expr::Remembered(..) => "%".to_owned(),
        };
        let mut operands = Vec::new();
        expr.for_each_operand(|operand| operands.push(operand));
        let mut operands = operands.into_iter().enumerate();
        for mark in pattern.chars() {
            match matches!(mark, '%' | '^').then(|| operands.next()).flatten() {
                Some((index, operand)) if mark == '^' && needs_brackets(expr, operand, index) => {
                    out.push('(');
                    self.write(operand, depth + 1, out);
                    out.push(')');
                }
                Some((_, operand)) => self.write(operand, depth + 1, out),
                None => out.push(mark),
            }
        }
    }
}

fn needs_brackets(outer: &Expr, operand: &Expr, index: usize) -> bool {
    let strength = |expr: &Expr| match expr {
        Expr::Binary(operator, _) => match operator {
            Operator::Power => 3,
            Operator::Multiply | Operator::Divide | Operator::Div | Operator::Mod => 2,
            Operator::And | Operator::Combine => 2,
            Operator::Add | Operator::Subtract | Operator::Or | Operator::Xor => 1,
            _ => 0,
        },
        Expr::IsA(..) | Expr::Visited(_) => 0,
        Expr::Not(_) | Expr::Negate(_) => 4,
        _ => 5,
    };
    let (outer, inner) = (strength(outer), strength(operand));
    inner < outer || inner == outer && inner < 5 && (index > 0 || !matches!(inner, 1 | 2))
}

impl Model {
    /// `….PRODUCT` for `AUTOMOTIVE_DESIGN.PRODUCT`.
    pub(crate) fn abridged<'t>(&self, text: &'t str) -> Cow<'t, str> {
        match text.split_once('.') {
            Some((schema, rest))
                if schema.len() > SHORT_SCHEMA && self.schemas.iter().any(|it| it == schema) =>
            {
                format!("….{rest}").into()
            }
            _ => text.into(),
        }
    }

    /// As EXPRESS writes it, but for computed bounds.
    pub fn type_text(&self, ty: &Type) -> String {
        let limit = |limit: &Limit| match limit {
            Limit::Fixed(value) => value.to_string(),
            Limit::Open => "?".to_owned(),
            _ => "…".to_owned(),
        };
        let sized = |keyword: &str, width: &Option<Box<Width>>| match width {
            Some(width) if width.is_fixed => format!("{keyword}({}) FIXED", limit(&width.limit)),
            Some(width) => format!("{keyword}({})", limit(&width.limit)),
            None => keyword.to_owned(),
        };
        match ty {
            Type::Any => "GENERIC".to_owned(),
            Type::AnyEntity => "GENERIC_ENTITY".to_owned(),
            Type::Integer => "INTEGER".to_owned(),
            Type::Real => "REAL".to_owned(),
            Type::Number => "NUMBER".to_owned(),
            Type::Boolean => "BOOLEAN".to_owned(),
            Type::Logical => "LOGICAL".to_owned(),
            Type::String(width) => sized("STRING", width),
            Type::Binary(width) => sized("BINARY", width),
            Type::Entity(entity) => self.entities[*entity].name.clone(),
            Type::Defined(defined) => self.types[*defined].name.clone(),
            Type::Aggregate(aggregate) => {
                let bounds = aggregate.bounds.as_ref();
                let bounds = bounds.map(|(low, high)| format!(" [{}:{}]", limit(low), limit(high)));
                format!(
                    "{}{} OF {}{}{}",
                    aggregate.kind.keyword(),
                    bounds.unwrap_or_default(),
                    if aggregate.is_optional { "OPTIONAL " } else { "" },
                    if aggregate.is_unique { "UNIQUE " } else { "" },
                    self.type_text(&aggregate.element),
                )
            }
        }
    }
}
