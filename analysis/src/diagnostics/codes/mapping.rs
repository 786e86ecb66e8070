//! Faults in mapping files.

codes! {}
