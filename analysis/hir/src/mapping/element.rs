//! The MIM element of an entry.

use express_syntax::TextRange;
use express_syntax::mapping::Row;
use express_syntax::path::{Keyword, Path, Step};

use super::report::Report;
use super::scope::Scope;
use super::terms::{Subject, Terms};
use crate::diagnostics::codes::mapping as codes;
use crate::{Item, Member, Symbol};

#[derive(Debug, Default, PartialEq, salsa::SalsaValue)]
pub(super) struct Element<'db> {
    pub(super) names: Vec<Named<'db>>,
    /// The ARM entities whose mappings it stands for.
    pub(super) templates: Vec<Item<'db>>,
    pub(super) is_path: bool,
    pub(super) is_identical: bool,
    /// Whether some part of it does not resolve.
    pub(super) is_partial: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub(super) struct Named<'db> {
    pub(super) item: Item<'db>,
    pub(super) member: Option<Member<'db>>,
    /// In the file.
    pub(super) range: TextRange,
}

impl<'db> Named<'db> {
    pub(super) fn symbol(&self) -> Symbol<'db> {
        self.member.map_or(Symbol::Item(self.item), |member| Symbol::Attribute(member.declared))
    }
}

impl<'db> Element<'db> {
    pub(super) fn resolve(
        mim: Option<Scope<'db>>,
        subject: Subject<'db>,
        row: &Row,
        report: &mut Report<'db>,
    ) -> Element<'db> {
        let mut element = Element::default();
        let (Some(mim), Some(text)) = (mim, &row.element) else { return element };
        let path = Path::parse_element(text.as_str());
        let before = report.findings.len();
        let mut terms = Terms::new(mim, subject, text, report);
        let stray = element.collect(&path.steps(), &mut terms);
        let stray = stray.map(|range| (range, "expected an entity, an attribute or `PATH`".into()));
        if let Some((range, message)) =
            path.error().map(|it| (it.range, it.message.clone())).or(stray)
        {
            let finding = terms.finding(codes::PATH_SYNTAX, range, message);
            report.findings.truncate(before);
            report.add(finding);
            element.is_partial = true;
        }
        if let (Some(schema), [only]) = (&row.schema, &element.names[..]) {
            mim.linked_schema(schema, only.item, report);
        }
        element
    }

    /// Returns the first value that stands where a name should.
    fn collect(&mut self, steps: &[Step], terms: &mut Terms<'_, 'db>) -> Option<TextRange> {
        let mut stray = None;
        for (at, step) in steps.iter().enumerate() {
            let is_operand = at > 0 && matches!(steps[at - 1], Step::Operator(_));
            match step {
                // `e.a = value` and the like say more than an element should, but are readable.
                Step::Term(term)
                    if is_operand && terms.mim.find(term.name.text()).item().is_none() => {}
                Step::Term(term) => match terms.place(term) {
                    Some(place) => {
                        let range = terms.text.in_file(term.range);
                        self.names.push(Named { item: place.item, member: place.member(), range });
                    }
                    None => self.is_partial = true,
                },
                Step::Template(template) => match terms.template(template) {
                    Some(entity) => self.templates.push(entity),
                    None => self.is_partial = true,
                },
                Step::Group(group) => stray = stray.or(self.collect(&group.steps, terms)),
                Step::Keyword(Keyword::Path, _) => self.is_path = true,
                Step::Keyword(Keyword::IdenticalMapping, _) => self.is_identical = true,
                Step::Literal(_) if !is_operand => stray = stray.or(Some(step.range())),
                _ => {}
            }
        }
        stray
    }
}
