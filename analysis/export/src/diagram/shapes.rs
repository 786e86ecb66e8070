//! The box that EXPRESS-G has for each kind of thing.

use express_layout::graph::Shape;

pub(super) const SCHEMA: Shape = Shape::Halved;
pub(super) const ENTITY: Shape = Shape::Solid;
pub(super) const SIMPLE: Shape = Shape::SolidBarRight;
pub(super) const DEFINED: Shape = Shape::Dashed;
pub(super) const SELECT: Shape = Shape::DashedBarLeft;
pub(super) const ENUMERATION: Shape = Shape::DashedBarRight;
pub(super) const CONSTRAINT: Shape = Shape::Ellipse;
/// An inter-schema reference to an item that is USEd.
pub(super) const USED: Shape = Shape::SolidReference;
/// An inter-schema reference to any other item.
pub(super) const REFERENCED: Shape = Shape::DashedReference;
