//! Which attribute each value of a record is for.

use express_analysis::Attribute;
use express_runtime::Instance;
use express_runtime::exchange::RecordForm;

use super::Reading;
use super::spot::Argument;
use crate::understand::written_members;

impl<'db> Reading<'db> {
    /// Each as the record's entity last declares it. In a complex record the list ends with the
    /// first part that does not fit, since later values could only be guessed at.
    pub(super) fn attributes(self, record: Instance) -> Vec<Attribute<'db>> {
        let form = self.exchange.form(record);
        let mut attributes = Vec::new();
        for (name, count) in form.parts() {
            let Some(entity) = self.item(name) else { break };
            let mut members = written_members(self.db, entity);
            members
                .retain(|it| matches!(form, RecordForm::Simple(_)) || it.original.entity == entity);
            attributes.extend(members.iter().take(*count).map(|it| it.refined));
            if members.len() < *count {
                break;
            }
        }
        attributes
    }

    pub(super) fn attribute(self, Argument { record, index }: Argument) -> Option<Attribute<'db>> {
        self.attributes(record).get(index).copied()
    }
}
