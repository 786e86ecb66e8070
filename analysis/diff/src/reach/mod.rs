//! Where a difference leads: to rules that read it, to users that name it, and to new errors.

mod errors;
mod readers;
mod users;

use self::readers::Readers;
use self::users::Users;
use crate::Compatibility::{Compatible, Review};
use crate::NewError;
use crate::compare::Traced;
use crate::pairing::Pairing;

/// Fills in what each difference reaches, and makes its verdicts worse where that demands it.
pub(crate) fn follow(pairing: &Pairing<'_, '_>, found: &mut [Traced]) -> Vec<NewError> {
    if found.is_empty() {
        return Vec::new();
    }
    let mut readers = [Readers::of(pairing, pairing.old), Readers::of(pairing, pairing.new)];
    let users = Users::of(pairing.old);
    for traced in found.iter_mut() {
        let mut rules = readers[0].rules(&traced.disturbs);
        rules.extend(readers[1].rules(&traced.strands));
        rules.sort();
        rules.dedup();
        let (schemas, mappings) = users.of_change(traced);
        let difference = &mut traced.difference;
        if !rules.is_empty() && difference.data == Compatible {
            difference.data = Review;
        }
        difference.reached = crate::Reached { rules, schemas, mappings, errors: Vec::new() };
    }
    errors::new_errors(pairing, &users, found)
}
