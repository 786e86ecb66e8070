//! What a name or a value in an exchange file is.

use express_analysis::Symbol;
use express_runtime::Instance;
use express_syntax::TextSize;

use super::Reading;
use super::spot::{Argument, Spot};
use crate::text::shortened;
use crate::understand::callable::attribute_type;
use crate::understand::page::{Block, Page};
use crate::understand::{Hover, describe};

const VALUE_WIDTH: usize = 100;
const RECORD_WIDTH: usize = 1000;

impl Reading<'_> {
    pub fn hover(self, offset: TextSize) -> Option<Hover> {
        let (range, spot) = Spot::at(self.exchange, offset)?;
        let about = |symbol| describe(self.db, symbol, self.schema);
        let page = match spot {
            Spot::Schema => about(Symbol::Schema(self.schema?)),
            Spot::Named => about(Symbol::Item(self.item(&self.exchange.text()[range])?)),
            Spot::Value(argument) => about(Symbol::Attribute(self.attribute(argument)?)),
            Spot::Instance { named, within, .. } => {
                let mut page = Page::of(named.map(|it| self.record(it)));
                page.section(within.and_then(|it| self.role(it)));
                page
            }
        };
        (!page.is_empty()).then_some(Hover { range, page })
    }

    /// Each value beside the name of its attribute, if all are known.
    fn record(self, record: Instance) -> Block {
        let (text, ranges) = (self.exchange.text(), self.exchange.ranges(record));
        let shown = |range: &std::ops::Range<usize>, width: usize| {
            let characters = text[range.clone()].chars().filter(|c| !matches!(c, '\n' | '\r'));
            shortened(characters.take(width + 1).collect(), width)
        };
        let names: Vec<&str> =
            self.attributes(record).iter().map(|it| it.ident(self.db).as_str()).collect();
        if names.is_empty() || names.len() != ranges.parameters.len() {
            return Block::Verbatim(shown(&ranges.whole, RECORD_WIDTH));
        }
        let entities: Vec<String> =
            ranges.entities.iter().map(|it| shown(it, VALUE_WIDTH)).collect();
        let mut lines = format!("#{} = {}", self.exchange.name(record), entities.join(", "));
        let width = names.iter().map(|name| name.len()).max().unwrap_or(0);
        for (name, value) in names.iter().zip(&ranges.parameters) {
            lines += &format!("\n  {name:width$} = {}", shown(value, VALUE_WIDTH));
        }
        Block::Verbatim(lines)
    }

    fn role(self, argument: Argument) -> Option<Block> {
        let (db, attribute) = (self.db, self.attribute(argument)?);
        let (entity, ty) =
            (attribute.entity.ident(db), attribute_type(db, attribute.signature(db)?));
        Some(Block::Express(format!("{entity}.{} : {ty}", attribute.ident(db))))
    }
}
