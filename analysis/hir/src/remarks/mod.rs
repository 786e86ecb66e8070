//! Remarks that mean something: the tags and links of annotated EXPRESS.

mod annotations;
mod search;
mod tag;

pub use self::annotations::{Annotation, Annotations, annotations_in, tag_of};
pub use self::search::{content, remarks_with};
pub use self::tag::{Absence, Miss, tagged_members};
