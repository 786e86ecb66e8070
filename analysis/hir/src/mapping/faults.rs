//! What is wrong with the names and steps of a mapping, as values. The checks put them into words.

use express_syntax::TextRange;
use express_syntax::path::TemplateKind;

use super::{
    Attempt, EntryId, Found, Notation, NotationId, Side, Station, StepFit, StepId, mapping,
    source_map, trail,
};
use crate::{Aggregate, Db, File, Ident, Item, Member, Ty};

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub enum MappingFault<'db> {
    /// The text is not in the notation. Its source has the error.
    Syntax,
    /// An operator with no name before it.
    NoLeftSide,
    /// An operator with no name after it.
    NoRightSide,
    /// A value that is compared with nothing.
    StrayValue,

    UnknownName {
        side: Side,
        name: Ident,
    },
    NotInterfaced {
        side: Side,
        name: Ident,
        item: Item<'db>,
    },
    UnknownAttribute {
        owner: Item<'db>,
        name: Ident,
    },
    UnknownRule {
        side: Side,
        name: Ident,
    },
    /// The rule's schema is not one that the module draws on.
    DistantRule {
        side: Side,
        rule: Item<'db>,
    },

    /// A link names a schema that does not have the item which its name means.
    WrongSchema {
        written: Ident,
        item: Item<'db>,
    },
    /// A link in prose names a schema that does not exist, for one that does.
    UnknownLinkedSchema {
        written: Ident,
        meant: crate::Schema<'db>,
    },
    UnknownLinkedItem {
        schema: crate::Schema<'db>,
        name: Ident,
    },
    UnknownLinkedMember {
        owner: Item<'db>,
        name: Ident,
    },

    /// `module` does not declare the item that the heading's name means.
    WrongModule {
        module: Ident,
        found: Found<'db>,
    },
    /// A heading qualifies an attribute by an entity that is no supertype.
    NotASupertype {
        entity: Item<'db>,
        other: Item<'db>,
    },
    /// A template's argument is not that relative of the entry's entity or target.
    NotARelative {
        kind: TemplateKind,
        item: Item<'db>,
        anchors: Vec<Item<'db>>,
    },
    /// The ARM attribute cannot hold what its heading says.
    CannotHold {
        member: Member<'db>,
        target: Item<'db>,
    },
    NotASelect(Item<'db>),
    /// The subtype constraint is for another entity than its heading says.
    OtherEntity {
        constraint: Item<'db>,
        meant: Item<'db>,
    },

    /// A step that does not hold as it is written.
    Step(Box<Attempt<'db>>),
    /// One alternative cannot go on as the others do.
    DeadEnd(Box<Attempt<'db>>),
    /// An aggregate is followed with this many indexes too few.
    MissingIndexes {
        holder: Box<Station<'db>>,
        count: usize,
    },
    NotAnAggregate {
        member: Option<Member<'db>>,
        ty: Ty<'db>,
    },
    /// A position in a SET or a BAG.
    Unordered {
        member: Option<Member<'db>>,
        aggregate: Aggregate<'db>,
        position: i32,
    },
    OutOfBounds {
        member: Option<Member<'db>>,
        aggregate: Aggregate<'db>,
        position: i32,
        bound: i32,
    },

    /// The left side can never have this value, or be of this simple type.
    Misfit(Box<Station<'db>>),
    UnknownItem {
        enumerations: Vec<Item<'db>>,
        name: Ident,
    },
    /// A string that spells an enumeration item, a logical value or a number.
    Quoted(super::Literal),
}

impl MappingFault<'_> {
    /// Whether it is about the notation, and so hides every other fault of its text.
    pub fn is_of_notation(&self) -> bool {
        use MappingFault::*;
        matches!(self, Syntax | NoLeftSide | NoRightSide | StrayValue)
    }

    /// Whether a path that has it can still be followed.
    pub fn is_readable(&self) -> bool {
        use MappingFault::*;
        match self {
            Step(attempt) => matches!(attempt.fit, StepFit::Needs(_)),
            NotInterfaced { .. } | WrongSchema { .. } | DeadEnd(_) | MissingIndexes { .. } => true,
            Unordered { .. } | Quoted(_) => true,
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum StepPart {
    Whole,
    Name,
    Attribute,
    Schema,
    /// One of a term's indexes, or of a group's labels.
    Mark(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum HeadingPart {
    /// The name that the entry is about.
    Subject,
    /// `assertion_to` or `extended_select`
    Target,
    /// Qualifiers, modules, rules and links.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum FaultSite {
    Heading(HeadingPart),
    Step(NotationId, StepId),
}

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct PlacedFault<'db> {
    pub fault: MappingFault<'db>,
    /// `None` for a link outside the entries.
    pub entry: Option<EntryId>,
    pub site: FaultSite,
    /// In the file.
    pub range: TextRange,
    /// The label of a link, which repeats the name at `range`.
    pub label: Option<TextRange>,
}

impl PlacedFault<'_> {
    /// Where the name at fault is written: itself, and its label.
    pub fn ranges(&self) -> Vec<TextRange> {
        [self.range].into_iter().chain(self.label).collect()
    }
}

/// Those of headings, then of MIM elements, then of paths.
pub fn faults<'db>(db: &'db dyn Db, file: File) -> Vec<PlacedFault<'db>> {
    let (entries, source) = (&mapping(db, file).entries, source_map(db, file));
    let mut placed = source.faults.clone();
    let mut place =
        |entry, notation: &Notation<'db>, faults: &[(StepId, StepPart, MappingFault<'db>)]| {
            let (entry, text) = (Some(entry), &source[notation.id]);
            if let Some((error, _)) = &text.error {
                let site = FaultSite::Step(notation.id, StepId::default());
                let range = text.text.in_file(error.range);
                placed.push(PlacedFault {
                    fault: MappingFault::Syntax,
                    entry,
                    site,
                    range,
                    label: None,
                });
            }
            placed.extend(faults.iter().filter(|_| !notation.is_malformed).map(
                |(step, part, fault)| PlacedFault {
                    fault: fault.clone(),
                    entry,
                    site: FaultSite::Step(notation.id, *step),
                    range: text.text.in_file(text[*step].part(*part)),
                    label: text[*step].label_of(*part).map(|it| text.text.in_file(it)),
                },
            ));
        };
    for entry in entries {
        entry.elements().for_each(|it| place(entry.id, &it.notation, &it.faults));
    }
    for entry in entries {
        entry.paths().for_each(|it| place(entry.id, &it.notation, &trail(db, file, it).faults));
    }
    placed
}
