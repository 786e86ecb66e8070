//! Global rules that say what TOTAL_OVER and REFERENCE said.

use express_hir::{Item, ItemKind};
use rustc_hash::FxHashSet;

use super::Conversion;

/// What follows the name of the function that the dependence rule calls. Instances that something
/// outside the set refers to are taken out of it until none is; what is left is held by nothing.
const DEPENDENCE_FUNCTION: &str = "(populations : LIST OF SET OF GENERIC:g) : BOOLEAN;
    LOCAL
      unheld : SET OF GENERIC:g := [];
      count : INTEGER := 0;
    END_LOCAL;
    REPEAT i := 1 TO SIZEOF(populations);
      unheld := unheld + populations[i];
    END_REPEAT;
    -- Take out what an instance outside the set refers to, until nothing changes.
    REPEAT WHILE SIZEOF(unheld) <> count;
      count := SIZEOF(unheld);
      unheld := QUERY(x <* unheld |
        SIZEOF(QUERY(user <* USEDIN(x, '') | NOT (user IN unheld))) = 0);
    END_REPEAT;
    RETURN (count = 0);
    END_FUNCTION;";

impl<'db> Conversion<'db, '_> {
    pub(super) fn total_over_rules(&mut self, entity: Item<'db>) {
        for (item, constraint) in self.constraints(entity) {
            if constraint.total_over.is_empty() {
                continue;
            }
            let subtypes =
                constraint.total_over.iter().copied().filter(|it| self.population.has(*it));
            let others = self.instances_but(entity, &subtypes.collect::<Vec<_>>());
            let name = self.names.fresh(&format!("total_over_{}", item.ident(self.db)));
            let (entity, schema) = (self.names.of(entity), item.schema(self.db).ident(self.db));
            let text = format!(
                "RULE {name} FOR ({entity}); WHERE WR1: SIZEOF({others}) = 0; END_RULE; -- {schema}"
            );
            self.declare(ItemKind::Rule, name, text);
        }
    }

    /// In the short form, an entity that is not declared or USEd has instances only as the value
    /// of an attribute (11.2), or as part of an instance of a subtype that is.
    pub(super) fn dependence_rule(&mut self) {
        let (db, population) = (self.db, self.population);
        let mut dependent: Vec<Item<'db>> = population.items.clone();
        dependent.retain(|&it| {
            it.is_entity(db) && !population.is_independent(it) && !self.is_abstract(it)
        });
        if dependent.is_empty() {
            return;
        }
        dependent.sort_by_cached_key(|&entity| self.names.of(entity).to_ascii_lowercase());
        let instances = |&entity: &Item<'db>| {
            let mut free = entity.descendants(db);
            free.retain(|&it| population.is_independent(it));
            let is_free: FxHashSet<Item<'db>> = free.iter().copied().collect();
            let is_below_another = |it: &Item<'db>| {
                it.lineage(db).iter().any(|above| above != it && is_free.contains(above))
            };
            let topmost: Vec<_> = free.iter().copied().filter(|it| !is_below_another(it)).collect();
            self.instances_but(entity, &topmost)
        };
        let populations = dependent.iter().map(instances).collect::<Vec<_>>().join(", ");
        let entities = dependent.iter().map(|&it| self.names.of(it)).collect::<Vec<_>>().join(", ");
        let rule = self.names.fresh("validate_dependently_instantiable_entity_data_types");
        let function = self.names.fresh("dependently_instantiated");
        let text = format!(
            "RULE {rule} FOR ({entities}); WHERE WR1: {function}([{populations}]); END_RULE;"
        );
        self.declare(ItemKind::Rule, rule, text);
        let text = format!("FUNCTION {function}{DEPENDENCE_FUNCTION}");
        self.declare(ItemKind::Function, function, text);
    }

    /// An expression for the instances of `entity` that are none of `subtypes`.
    fn instances_but(&self, entity: Item<'db>, subtypes: &[Item<'db>]) -> String {
        let entity = self.names.of(entity);
        if subtypes.is_empty() {
            return entity.to_owned();
        }
        let mut types: Vec<String> = subtypes.iter().map(|&it| self.names.literal(it)).collect();
        types.sort();
        let (x, types) = (self.names.unused("x"), types.join(", "));
        format!("QUERY({x} <* {entity} | SIZEOF([{types}] * TYPEOF({x})) = 0)")
    }
}
