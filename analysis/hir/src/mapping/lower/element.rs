//! The MIM element of an entry.

use express_syntax::mapping::Text;
use express_syntax::path::Keyword;

use super::Lowering;
use crate::mapping::follow::Terms;
use crate::mapping::{
    Element, ElementName, MappingFault, Notation, Step, StepId, StepPart, Subject,
};

impl<'db> Lowering<'db> {
    pub(in crate::mapping) fn element(
        &mut self,
        subject: Subject<'db>,
        text: &Text,
    ) -> Element<'db> {
        let notation = self.notation(text, true);
        let mut element = Element {
            notation: Notation::default(),
            names: Vec::new(),
            templates: Vec::new(),
            is_path: false,
            is_identical: false,
            is_partial: notation.is_malformed || self.mim.is_none(),
            faults: Vec::new(),
        };
        if let Some(mim) = self.mim {
            let mut terms = Terms::new(mim, subject, &notation);
            let stray = element.collect(&notation.top, &mut terms);
            element.is_partial |= stray.is_some();
            let stray = stray.map(|step| vec![(step, StepPart::Whole, MappingFault::StrayValue)]);
            element.faults = stray.unwrap_or(terms.faults);
        }
        Element { notation, ..element }
    }
}

impl<'db> Element<'db> {
    /// Returns the first value that stands where a name should.
    fn collect(&mut self, steps: &[StepId], terms: &mut Terms<'_, 'db>) -> Option<StepId> {
        let notation = terms.notation;
        let mut stray = None;
        for (at, &step) in steps.iter().enumerate() {
            let is_operand = at > 0 && matches!(notation[steps[at - 1]], Step::Operator(..));
            match &notation[step] {
                // `e.a = value` and the like say more than an element should, but are readable.
                Step::Term(term) if is_operand && term.found.item().is_none() => {}
                Step::Term(term) => match terms.station(step, term) {
                    Some(it) => {
                        self.names.push(ElementName { item: it.item, member: it.member(), step })
                    }
                    None => self.is_partial = true,
                },
                Step::Template(kind, term) => match terms.template(step, *kind, term) {
                    Some(entity) => self.templates.push(entity),
                    None => self.is_partial = true,
                },
                Step::Group(group) => stray = stray.or(self.collect(&group.steps, terms)),
                Step::Keyword(Keyword::Path) => self.is_path = true,
                Step::Keyword(Keyword::IdenticalMapping) => self.is_identical = true,
                Step::Literal(_) if !is_operand => stray = stray.or(Some(step)),
                _ => {}
            }
        }
        stray
    }
}
