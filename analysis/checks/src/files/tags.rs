//! Tags and links in remarks that name nothing.

use express_hir::remarks::{Absence, Annotation, Miss, annotations_in, tagged_members};
use express_hir::resolve::{names_like, schema_names};
use express_hir::{Db, File, Ident, Name, Schema, closest};
use rustc_hash::FxHashSet;

use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    UNRESOLVED_TAG = "unresolved-tag", Warning,
    "The tag of a remark names nothing.",
    "A tag is `schema`, `schema.item` or `schema.item.member`, whole or from the remark's scope. \
     Its description would be left out of the document.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nEND_SCHEMA;\n\
     (*\"s.pump.flwo\" The volume in a second. *)";

    UNRESOLVED_LINK = "unresolved-link", Warning,
    "A link in a remark names nothing.",
    "A link is `<<express:tag>>` or `<<express:tag,label>>`. A schema that is missing is reported \
     once in each file.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nEND_SCHEMA;\n\
     (*\"s.pump\" It feeds a <<express:s.valve,valve>>. *)";
}

/// The kinds of text that are common. Others are allowed, unless they look like a slip for one.
const KINDS: [&str; 4] = ["note", "example", "figure", "title"];

#[salsa::tracked(returns(deref))]
pub(super) fn findings_in<'db>(db: &'db dyn Db, file: File) -> Vec<Finding<'db>> {
    // A syntax error may hide what a tag names.
    if file.parse(db).root().children().any(|it| it.is_damaged()) {
        return Vec::new();
    }
    let annotations = annotations_in(db, file);
    let mut absent_schemas = FxHashSet::default();
    let misses =
        annotations.misses.iter().filter_map(|miss| unresolved(db, miss, &mut absent_schemas));
    misses.chain(annotations.texts.iter().filter_map(misspelt_kind)).collect()
}

/// A schema that is not there is worth saying only once.
fn unresolved<'db>(
    db: &'db dyn Db,
    miss: &Miss<'db>,
    absent_schemas: &mut FxHashSet<Name>,
) -> Option<Finding<'db>> {
    let text = miss.written;
    let item_of = |schema: Schema<'db>| {
        let near = names_like(db, schema, text.name).iter().map(|it| it.0);
        (format!("`{}` has no `{text}`", schema.ident(db)), closest(text.as_str(), near))
    };
    let (message, meant) = match miss.absence {
        Absence::ItemOf(schema) => item_of(schema),
        Absence::First => match item_of(miss.viewer) {
            misspelt @ (_, Some(_)) => misspelt,
            _ if !absent_schemas.insert(text.name) => return None,
            _ => (
                format!("there is no schema or item `{text}`"),
                closest(text.as_str(), schema_names(db)),
            ),
        },
        Absence::MemberOf(item) | Absence::RuleOf(item) => {
            let is_rule = miss.absence == Absence::RuleOf(item);
            let members = tagged_members(db, miss.viewer, item, is_rule).map(|it| it.0);
            let noun = if is_rule { "rule " } else { "" };
            (format!("`{}` has no {noun}`{text}`", item.ident(db)), closest(text.as_str(), members))
        }
        Absence::PastLeaf(leaf) => (
            format!(
                "`{leaf}` has no members, so the tag must end there, or go on with `__note` or the like"
            ),
            None,
        ),
    };
    let code = if miss.is_link { UNRESOLVED_LINK } else { UNRESOLVED_TAG };
    Some(Finding::new(code, miss.range, message).suggest(meant))
}

fn misspelt_kind<'db>(annotation: &Annotation<'db>) -> Option<Finding<'db>> {
    let (kind, range) = annotation.kind.as_ref()?;
    let meant = closest(kind, KINDS.map(Ident::new)).filter(|it| !kind.starts_with(it.as_str()))?;
    let finding =
        Finding::new(UNRESOLVED_TAG, *range, format!("`__{kind}` is no usual kind of text"));
    Some(finding.suggest(Some(Ident::new(&format!("__{meant}")))))
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn tags_and_links() {
        check_in_plant(
            r#"ENTITY e SUBTYPE OF (part); SELF\part.tag : label; --"tag" Relative.
               WHERE wr1 : tag <> ''; END_ENTITY;
             FUNCTION f(x : REAL) : REAL; RETURN (x); END_FUNCTION;
             (*"s.__title" *) (*"s.e.wr:WR1.__note" *) (*"s.e.wr:IP1" *) (*"s.e.SELF\part.tag" *)
             (*"s.f.x" *) (*"s.f.return" *) (*"s.finish.matt" <<express:s.pump.flow,flow>> *)
             (*"Quoted prose" is no tag. *)
             (*"s.e.wr:WR2" *) --! unresolved-tag
             (*"s.f.y" *) --! unresolved-tag
             (* <<express:s.pump.bore>> *) --! unresolved-link
             (* <<express:elsewhere.a>> <<express:elsewhere.b>> *) --! unresolved-link"#,
        );
    }

    #[test]
    fn every_name_can_be_tagged_and_a_leaf_ends_a_tag() {
        check_in_plant(
            r#"FUNCTION f(l : LIST OF GENERIC : t) : REAL;
               TYPE side = ENUMERATION OF (near); END_TYPE;
               FUNCTION g(m : REAL) : REAL; --"m" From the innermost scope.
                 RETURN (m); END_FUNCTION;
               REPEAT i := 1 TO 2; ; END_REPEAT; RETURN (SIZEOF(QUERY(q <* l | EXISTS(q))));
             END_FUNCTION;
             ENTITY e SUBTYPE OF (person); WHERE wr1 : SIZEOF(QUERY(p <* owns | p.tag = '')) = 0; END_ENTITY;
             (*"s.gloss" *) (*"s.f.g.m" *) (*"s.f.i" *) (*"s.f.q" *) (*"s.f.t" *) (*"s.f.near" *)
             (*"s.e.p" *) (*"s.e.wr1.p" *) (*"s.e.__notes" *) (*"s.e.__history" *)
             (*"s.f.m" *) --! unresolved-tag
             (*"s.e.owns.size" *) --! unresolved-tag
             (*"s.finish.matt.more" *) --! unresolved-tag
             (*"s.e.__exmaple" *) --! unresolved-tag"#,
        );
    }
}
