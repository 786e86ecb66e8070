//! What keeps time, memory and stack bounded on any input. `docs/limits.md` lists them.

/// Bytes in an exchange file, once unpacked.
pub const FILE_SIZE: usize = 2 << 30;
/// An archive may unpack to this many times its size, or to [`SMALL_UNPACKED`] bytes.
pub const UNPACK_RATIO: usize = 100;
pub const SMALL_UNPACKED: usize = 64 << 20;
/// Bytes in one record.
pub const RECORD_SIZE: usize = 1 << 27;
/// Parts of a complex record.
pub const RECORD_PARTS: usize = 1_000;
/// Lists inside lists, in a record or in a computed value.
pub const VALUE_NESTING: usize = 64;
/// Calls, statements and expressions being evaluated, one inside the other.
pub const EVALUATION_DEPTH: u32 = 50_000;
/// The steps that one rule may take, and how many more for each value in the file.
pub const STEPS: u64 = 20_000_000;
pub const STEPS_PER_VALUE: u64 = 500;
/// A rule that has met a limit gets this fraction of its steps on the instances that follow.
pub const STEPS_AFTER_LIMIT: u64 = 1_000;
/// Elements of a repeat, or bytes of a computed string. An aggregate may also be as large as the
/// number of values in the file.
pub const VALUE_SIZE: usize = 4_000_000;
