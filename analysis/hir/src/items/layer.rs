//! The part that a schema plays in the modular architecture, which its name says.

use crate::{Db, Schema};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// The requirements of a module, or their long form.
    Arm,
    /// Their interpretation in the resources, or its long form.
    Mim,
    /// Any other schema.
    Resource,
}

impl Layer {
    /// The layer of a schema with this name, in any case, and what precedes its suffix.
    pub fn split(name: &str) -> (Layer, &str) {
        let short = without_suffix(name, "_lf").unwrap_or(name);
        let module = |layer, suffix| Some((layer, without_suffix(short, suffix)?));
        module(Layer::Arm, "_arm").or(module(Layer::Mim, "_mim")).unwrap_or((Layer::Resource, name))
    }
}

fn without_suffix<'a>(name: &'a str, suffix: &str) -> Option<&'a str> {
    let (stem, end) = name.split_at_checked(name.len().checked_sub(suffix.len())?)?;
    end.eq_ignore_ascii_case(suffix).then_some(stem)
}

#[doc(hidden)]
impl<'db> Schema<'db> {
    pub fn layer(self, db: &'db dyn Db) -> Layer {
        Layer::split(self.name(db).as_str()).0
    }

    pub fn is_arm(self, db: &'db dyn Db) -> bool {
        self.layer(db) == Layer::Arm
    }

    /// The module whose ARM or MIM it is, in lower case.
    pub fn module_name(self, db: &'db dyn Db) -> Option<&'static str> {
        let (layer, module) = Layer::split(self.name(db).as_str());
        (layer != Layer::Resource).then_some(module)
    }
}
