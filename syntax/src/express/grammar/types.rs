use super::{Kind, Parser, entity, expression};

/// Where a type stands. Parameters, locals and attributes may have generalised types.
#[derive(Clone, Copy, PartialEq)]
enum TypePosition {
    Instantiable,
    Parameter,
}

pub(super) fn type_declaration(p: &mut Parser<'_>) {
    p.node(Kind::TypeDecl, |p| {
        p.block(Kind::EndTypeKw, |p| {
            p.bump_keyword(Kind::TypeKw);
            p.name("a type name");
            if p.at(Kind::Colon) || p.at(Kind::Assign) {
                p.bump_keyword(Kind::Eq);
            } else {
                p.expect(Kind::Eq);
            }
            underlying_type(p);
            p.semicolon();
            if entity::at_where_clause(p) {
                entity::where_clause(p);
            }
        });
    });
}

fn underlying_type(p: &mut Parser<'_>) {
    use Kind::*;
    let is_constructed = matches!(p.kind(), ExtensibleKw | SelectKw | EnumerationKw)
        || p.at(GenericEntityKw) && p.peek() == SelectKw;
    if !is_constructed {
        return instantiable_type(p);
    }
    let marker = p.start();
    let is_extensible = p.eat(ExtensibleKw);
    if p.at(GenericEntityKw) {
        if !is_extensible {
            p.error("GENERIC_ENTITY is allowed in a select only after EXTENSIBLE");
        } else if p.peek() == EnumerationKw {
            p.error("GENERIC_ENTITY applies to selects only");
        }
        p.bump();
    }
    let node = if p.eat(EnumerationKw) {
        if p.eat(OfKw) || p.at(LParen) && !p.expect(OfKw) || extension(p) {
            p.node(NameList, |p| p.parenthesised_names(|p| p.name("an enumeration item")));
        }
        EnumerationType
    } else {
        p.expect(SelectKw);
        if p.at(LParen) || extension(p) {
            p.name_ref_list("the name of a type or an entity");
        }
        SelectType
    };
    p.wrap(&marker, node);
    p.close(marker);
}

/// `[ BASED_ON type [ WITH` — and whether a list follows.
fn extension(p: &mut Parser<'_>) -> bool {
    if !p.at(Kind::BasedOnKw) && !p.at_misspelt(Kind::BasedOnKw) {
        return false;
    }
    p.bump_keyword(Kind::BasedOnKw);
    p.name_ref("the name of an extensible type");
    p.eat(Kind::WithKw) || p.at(Kind::LParen) && !p.expect(Kind::WithKw)
}

pub(super) fn instantiable_type(p: &mut Parser<'_>) {
    any_type(p, TypePosition::Instantiable);
}

pub(super) fn parameter_type(p: &mut Parser<'_>) {
    any_type(p, TypePosition::Parameter);
}

pub(super) fn inverse_type(p: &mut Parser<'_>) {
    use Kind::*;
    match p.kind() {
        NameRef => p.bump_leaf(NamedType),
        SetKw | BagKw => p.node(AggregateType, |p| {
            p.bump();
            bounds(p);
            p.expect(OfKw);
            if !p.at(NameRef) {
                p.expected("an entity name");
            }
            parameter_type(p);
        }),
        _ => {
            p.expected("an entity, or a SET or BAG of one, as the type of an inverse attribute");
            parameter_type(p);
        }
    }
}

fn any_type(p: &mut Parser<'_>, place: TypePosition) {
    use Kind::*;
    if place == TypePosition::Instantiable
        && matches!(p.kind(), GenericKw | GenericEntityKw | AggregateKw)
    {
        p.error(format!("{} cannot be part of a defined type or a constant", p.found()));
    }
    match p.kind() {
        NameRef => p.bump_leaf(NamedType),
        BooleanKw | LogicalKw | IntegerKw | NumberKw => p.bump_leaf(SimpleType),
        RealKw | StringKw | BinaryKw => p.node(SimpleType, simple_type_with_width),
        GenericKw | GenericEntityKw => p.node(GenericType, |p| {
            p.bump();
            type_label(p);
        }),
        ArrayKw | BagKw | ListKw | SetKw | AggregateKw => {
            p.nested(|p| p.node(AggregateType, |p| aggregate_type(p, place)));
        }
        SelectKw | EnumerationKw | ExtensibleKw => {
            p.error("a select or an enumeration needs a TYPE declaration of its own");
        }
        _ => p.expected("a type"),
    }
}

fn simple_type_with_width(p: &mut Parser<'_>) {
    let is_real = p.at(Kind::RealKw);
    p.bump();
    if p.eat(Kind::LParen) {
        expression::expression(p);
        p.closing(Kind::RParen, "`)`");
        if !is_real {
            p.eat(Kind::FixedKw);
        }
    }
}

fn aggregate_type(p: &mut Parser<'_>, place: TypePosition) {
    use Kind::*;
    let keyword = p.kind();
    p.bump();
    if keyword == AggregateKw {
        type_label(p);
    } else if !bounds(p) && keyword == ArrayKw && place == TypePosition::Instantiable {
        p.expected("the bounds of the array, such as `[1:3]`");
    }
    p.expect(OfKw);
    if p.at(OptionalKw) && keyword != ArrayKw {
        p.error("only the elements of an ARRAY can be OPTIONAL");
    }
    p.eat(OptionalKw);
    if p.at(UniqueKw) && !matches!(keyword, ArrayKw | ListKw) {
        p.error("only the elements of a LIST or an ARRAY can be declared UNIQUE");
    }
    p.eat(UniqueKw);
    any_type(p, place);
}

fn bounds(p: &mut Parser<'_>) -> bool {
    let present = p.at(Kind::LBracket);
    if present {
        p.node(Kind::Bounds, |p| {
            p.bump();
            expression::expression(p);
            if p.expect(Kind::Colon) {
                expression::expression(p);
            }
            p.closing(Kind::RBracket, "`]`");
        });
    }
    present
}

fn type_label(p: &mut Parser<'_>) {
    if p.eat(Kind::Colon) {
        p.name_ref("a type label");
    }
}
