//! The names in strings: those of TYPEOF, USEDIN and ROLESOF.

use super::*;

impl Model {
    pub(super) fn index_names(&mut self) {
        let mut by_name = FxHashMap::default();
        let mut other_names: FxHashMap<Box<str>, Vec<Named>> = FxHashMap::default();
        by_name.reserve(self.holders.len());
        for named in (0..self.holders.len()).map(|bit| self.named_at(bit)) {
            let name: Box<str> = self.name_of(named).to_ascii_lowercase().into();
            let is_hidden = matches!(named, Named::Entity(e) if !self.entities[e].is_in_schema);
            if is_hidden || by_name.contains_key(&name) {
                other_names.entry(name).or_default().push(named);
            } else {
                by_name.insert(name, named);
            }
            for alias in self.qualified(named).iter().filter_map(|name| name.alias.as_ref()) {
                other_names.entry(alias.to_ascii_lowercase().into()).or_default().push(named);
            }
        }
        (self.by_name, self.other_names) = (by_name, other_names);
    }

    fn qualified(&self, named: Named) -> &[QualifiedName] {
        match named {
            Named::Entity(entity) => &self.entities[entity].qualified,
            Named::Type(defined) => &self.types[defined].qualified,
        }
    }

    /// Each schema that has it, and its name there.
    fn spellings(&self, named: Named) -> impl Iterator<Item = (&str, &str)> {
        self.qualified(named).iter().map(move |name| {
            let schema = self.schemas[name.schema as usize].as_str();
            (schema, name.alias.as_deref().unwrap_or(self.name_of(named)))
        })
    }

    /// The strings under which TYPEOF lists it.
    pub(crate) fn qualified_names(&self, named: Named) -> impl Iterator<Item = String> {
        self.spellings(named).map(|(schema, name)| format!("{schema}.{name}").to_ascii_uppercase())
    }

    /// What `SCHEMA.NAME` means, in any case.
    pub(crate) fn find_qualified(&self, text: &str) -> Option<Named> {
        let (schema, name) = text.split_once('.')?;
        let is_spelt_so = |named: &Named| {
            let mut spellings = self.spellings(*named);
            spellings.any(|(s, n)| s.eq_ignore_ascii_case(schema) && n.eq_ignore_ascii_case(name))
        };
        self.named(name).filter(is_spelt_so).or_else(|| {
            let others = self.other_names.get(name.to_ascii_lowercase().as_str())?;
            others.iter().copied().find(is_spelt_so)
        })
    }

    pub(crate) fn role(&self, text: &str) -> Role {
        let find = || {
            let (entity, attribute) = text.rsplit_once('.')?;
            let Named::Entity(entity) = self.find_qualified(entity)? else { return None };
            let attribute = self.attribute(entity, attribute)?;
            Some(Role::Attribute(entity, self.attributes[attribute].original))
        };
        if text.is_empty() { Role::Any } else { find().unwrap_or(Role::Unknown) }
    }
}
