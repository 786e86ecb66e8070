//! An expression that is asked of a schema from outside it.
//!
//! It is written into a copy of the schema, as the rule of an entity, so that it is lowered like
//! any other and sees what the schema sees.

use std::fmt::{self, Write};

use express_hir::body::{Expr, Meaning, NameFault, NameId, Target};
use express_hir::types::entities_with;
use express_hir::{Change, Db, File, Ident, Item, Name, Options, Schema, closest, database, input};
use express_runtime::model::{self, Formula, Model, RuleTest};
use express_runtime::{Exchange, Instance, Value};

use crate::{Compiler, Coverage};

const HOLDER: &str = "asked__expression";
/// `#12` becomes a call of the function with this name and `12` after it.
const INSTANCE: &str = "asked__instance_";

#[derive(Debug, PartialEq, Eq)]
pub enum QuestionFault {
    Syntax(String),
    /// With a name that is like it.
    UnknownName(String, Option<String>),
    UnknownAttribute(String),
    Misused(String),
    /// The function, and how many it takes.
    ArgumentCount(String, usize),
    UnknownInstance(String),
    NoSelf,
}

impl fmt::Display for QuestionFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(why) => write!(f, "not an expression: {why}"),
            Self::UnknownName(name, None) => write!(f, "`{name}` means nothing here"),
            Self::UnknownName(name, Some(near)) => {
                write!(f, "`{name}` means nothing here; did you mean `{near}`?")
            }
            Self::UnknownAttribute(name) => write!(f, "no entity has an attribute `{name}`"),
            Self::Misused(name) => write!(f, "`{name}` cannot be used so"),
            Self::UnknownInstance(name) => write!(f, "the data has no instance #{name}"),
            Self::ArgumentCount(name, 1) => write!(f, "`{name}` takes 1 argument"),
            Self::ArgumentCount(name, count) => write!(f, "`{name}` takes {count} arguments"),
            Self::NoSelf => f.write_str("SELF stands for no instance here"),
        }
    }
}

impl std::error::Error for QuestionFault {}

pub struct Question<'a> {
    /// `#12` names an instance of `data`, and an entity's name is its extent.
    pub text: &'a str,
    pub data: &'a Exchange,
    /// SELF, whose attributes can be named alone.
    pub this: Option<Instance>,
}

impl Question<'_> {
    /// A model for the data, and the formula to evaluate in it.
    pub fn compile(
        &self,
        db: &dyn Db,
        schema: Schema<'_>,
    ) -> Result<(std::sync::Arc<Model>, Formula), QuestionFault> {
        let (expression, instances) = self.with_instances_named()?;
        let (file, range) = (schema.file(db), schema.range(db));
        let mut added = String::new();
        for (name, _) in &instances {
            let _ =
                writeln!(added, "FUNCTION {INSTANCE}{name} : GENERIC; RETURN (?); END_FUNCTION;");
        }
        let _ = write!(
            added,
            "ENTITY {HOLDER}{};\nWHERE (\n{expression}\n);\nEND_ENTITY;\n",
            self.supertypes(db, schema)
        );
        let own = &file.text(db)[range];
        let end = own.to_ascii_uppercase().rfind("END_SCHEMA").unwrap_or(own.len());
        let at = usize::from(range.start()) + end;
        let copy = copy_with(
            db,
            file,
            &[&file.text(db)[..at], "\n", &added, &file.text(db)[at..]].concat(),
        );

        let not_whole = || QuestionFault::Syntax("it does not stand alone".to_owned());
        let file = input::file_at(&copy, file.path(db)).ok_or_else(not_whole)?;
        let is_added = |offset: usize| (at..=at + added.len()).contains(&offset);
        let errors = file.parse(&copy).errors();
        if let Some(error) = errors.iter().find(|error| is_added(error.range.start().into())) {
            return Err(QuestionFault::Syntax(error.message.to_string()));
        }
        let schema = file.schema_at(&copy, (at as u32).into()).ok_or_else(not_whole)?;
        let item = |name: &str| schema.lookup(&copy, Name::new(name)).item().ok_or_else(not_whole);
        let holder = item(HOLDER)?;
        if usize::from(holder.range(&copy).end()) < at + added.len() {
            return Err(not_whole());
        }
        self.check_names(&copy, holder)?;

        let mut compiler = Compiler::new(&copy, schema, Coverage::Files(&[self.data]));
        compiler.want(holder);
        for (name, instance) in instances {
            let id = compiler.ids.algorithms[&item(&format!("{INSTANCE}{name}"))?];
            let value = model::Expr::Literal(Value::Instance(instance));
            compiler.out.algorithms[id].body = vec![model::Stmt::Return(Some(value))];
            compiler.out.algorithms[id].name = format!("#{name}");
            // Its written body is not wanted.
            compiler.wanted.insert(item(&format!("{INSTANCE}{name}"))?);
        }
        let id = compiler.ids.entities[&holder];
        let model = compiler.finish(Model::new).model;
        match model.entities[id].rules[..] {
            [rule] => match &model.rules[rule].test {
                RuleTest::Where(formula) => Ok((model.clone(), formula.clone())),
                _ => Err(not_whole()),
            },
            _ => Err(not_whole()),
        }
    }

    /// The text with a name for each `#12` outside strings, and those instances.
    fn with_instances_named(&self) -> Result<(String, Vec<(u64, Instance)>), QuestionFault> {
        let (mut text, mut instances) = (String::new(), Vec::new());
        for (index, piece) in self.text.trim().trim_end_matches(';').split('\'').enumerate() {
            text += if index > 0 { "'" } else { "" };
            let mut parts = piece.split('#');
            text += parts.next().unwrap_or_default();
            for part in parts {
                let digits = part.bytes().take_while(u8::is_ascii_digit).count();
                if index % 2 == 1 || digits == 0 {
                    text.extend(["#", part]);
                    continue;
                }
                let found = part[..digits]
                    .parse()
                    .ok()
                    .and_then(|name| Some((name, self.data.named(name)?)));
                let (name, instance) = found
                    .ok_or_else(|| QuestionFault::UnknownInstance(part[..digits].to_owned()))?;
                let _ = write!(text, " {INSTANCE}{name} {}", &part[digits..]);
                instances.push((name, instance));
            }
        }
        instances.sort_unstable();
        instances.dedup();
        Ok((text, instances))
    }

    fn supertypes(&self, db: &dyn Db, schema: Schema<'_>) -> String {
        let parts = self.this.map_or(&[][..], |this| self.data.form(this).parts());
        let is_visible = |name: &&str| {
            schema.lookup(db, Name::new(name)).item().is_some_and(|it| it.is_entity(db))
        };
        let names: Vec<_> =
            parts.iter().map(|(name, _)| name.as_str()).filter(is_visible).collect();
        if names.is_empty() { String::new() } else { format!(" SUBTYPE OF ({})", names.join(", ")) }
    }

    fn check_names<'db>(&self, db: &'db dyn Db, holder: Item<'db>) -> Result<(), QuestionFault> {
        let body = Meaning::of(db, holder).body;
        let text = |name: NameId| body[name].ident.as_str().to_owned();
        for fault in &body.faults {
            match *fault {
                NameFault::Missing { name, .. } => {
                    let visible = holder.schema(db).visible_items(db).into_iter().map(|it| it.0);
                    let own = holder.members(db).iter().map(|it| Ident::new(it.name().as_str()));
                    let near = closest(&text(name), visible.chain(own)).map(|it| it.to_string());
                    return Err(QuestionFault::UnknownName(text(name), near));
                }
                NameFault::UnknownItem { name, .. } => {
                    return Err(QuestionFault::UnknownName(text(name), None));
                }
                NameFault::WrongKind { name, .. } | NameFault::AmbiguousAttribute { name, .. }
                    if !matches!(body[name].target, Target::Misused(it) if it.kind(db).is_named_type()) =>
                {
                    return Err(QuestionFault::Misused(text(name)));
                }
                _ => {}
            }
        }
        body.exprs().try_for_each(|(_, expr)| match *expr {
            Expr::SelfValue if self.this.is_none() => Err(QuestionFault::NoSelf),
            Expr::Attribute { name: Some(name), .. } if entities_with(db, body[name].ident.name).is_empty() => {
                Err(QuestionFault::UnknownAttribute(text(name)))
            }
            Expr::Unresolved(name) if matches!(body[name].target, Target::Misused(it) if !it.is_entity(db)) => {
                Err(QuestionFault::Misused(text(name)))
            }
            Expr::Call { callee, name, arguments, .. } => {
                let wanted = match callee {
                    express_hir::body::Callee::BuiltIn(it) => Some(it.parameters().len()),
                    express_hir::body::Callee::Algorithm(it) => it.algorithm(db).map(|it| it.parameters.len()),
                    _ => None,
                };
                match wanted.filter(|&wanted| wanted != body[arguments].len()) {
                    Some(wanted) => Err(QuestionFault::ArgumentCount(text(name), wanted)),
                    None => Ok(()),
                }
            }
            _ => Ok(()),
        })
    }
}

#[salsa::db]
#[derive(Clone, Default)]
struct Scratch {
    storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Scratch {}

/// The schemas of `db`, with another text for one file.
fn copy_with(db: &dyn Db, changed: File, text: &str) -> Scratch {
    let schemas = input::files(db).iter().filter(|file| !file.schemas(db).is_empty());
    let set = |&file: &File| Change::Set {
        path: file.path(db).to_owned(),
        text: if file == changed { text } else { file.text(db) }.to_owned(),
        origin: file.origin(db),
    };
    let mut copy = Scratch::default();
    database::begin_frozen(&mut copy, Options::default(), schemas.map(set).collect());
    copy
}
