//! What a call takes and gives.

use std::ops::Range;

use express_analysis::{
    Attribute, AttributeKind, AttributeSignature, BuiltIn, Database, ItemKind, Symbol, Ty,
};

pub(crate) struct Callable<'db> {
    name: &'static str,
    pub(crate) parameters: Vec<Parameter<'db>>,
    result: Option<String>,
}

pub(crate) struct Parameter<'db> {
    pub(crate) name: &'static str,
    /// As in `VAR name : type`.
    text: String,
    /// The attribute that it sets in a constructor.
    pub(crate) attribute: Option<Attribute<'db>>,
}

impl<'db> Callable<'db> {
    /// For a function, a procedure, or an entity as its constructor.
    pub(crate) fn of(db: &'db Database, symbol: Symbol<'db>) -> Option<Callable<'db>> {
        let item = match symbol {
            Symbol::Item(item) => item,
            Symbol::BuiltIn(built_in) => return Callable::built_in(built_in),
            _ => return None,
        };
        let name = item.ident(db).as_str();
        if let Some(entity) = item.entity(db) {
            // Inherited attributes are set by the constructors of the supertypes (9.2.6).
            let own = entity.attributes.iter();
            let own =
                own.filter(|it| it.kind == AttributeKind::Explicit && it.redeclares.is_none());
            let parameters = own.map(|it| Parameter {
                name: it.ident.as_str(),
                text: format!("{} : {}", it.ident, attribute_type(db, it)),
                attribute: Some(Attribute { entity: item, name: it.ident.name }),
            });
            return Some(Callable { name, parameters: parameters.collect(), result: None });
        }
        let algorithm = item.algorithm(db).filter(|_| item.kind(db) != ItemKind::Rule)?;
        let parameters = algorithm.parameters.iter().map(|it| Parameter {
            name: it.ident.as_str(),
            text: format!(
                "{}{} : {}",
                if it.is_var { "VAR " } else { "" },
                it.ident,
                it.ty.display(db)
            ),
            attribute: None,
        });
        let result = (algorithm.result != Ty::Unknown).then(|| algorithm.result.display(db));
        Some(Callable { name, parameters: parameters.collect(), result })
    }

    fn built_in(built_in: BuiltIn) -> Option<Callable<'db>> {
        let parameters = built_in.parameters().iter().map(|&text| Parameter {
            name: text.trim_start_matches("VAR ").split(' ').next().unwrap_or(text),
            text: text.to_owned(),
            attribute: None,
        });
        (built_in.kind() != ItemKind::Constant).then(|| Callable {
            name: built_in.name(),
            parameters: parameters.collect(),
            result: built_in.result().map(str::to_owned),
        })
    }

    /// `name(a : A, b : B) : R`, and the bytes of each parameter in it.
    pub(super) fn label(&self, separator: &str) -> (String, Vec<Range<usize>>) {
        let mut label = format!("{}(", self.name);
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for parameter in &self.parameters {
            label += if ranges.is_empty() { "" } else { separator };
            ranges.push(label.len()..label.len() + parameter.text.len());
            label += &parameter.text;
        }
        label.push(')');
        label.extend(self.result.iter().map(|result| format!(" : {result}")));
        (label, ranges)
    }
}

pub(crate) fn attribute_type<'db>(
    db: &'db Database,
    attribute: &AttributeSignature<'db>,
) -> String {
    format!("{}{}", if attribute.is_optional { "OPTIONAL " } else { "" }, attribute.ty.display(db))
}
