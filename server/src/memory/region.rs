//! One stretch of memory that is handed out from its start, and how its pages are asked for.

use std::alloc::{GlobalAlloc, Layout};
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use mimalloc::MiMalloc;

pub(super) const PAGE: usize = 4 << 10;
const HUGE_PAGE: usize = 2 << 20;
const SIZE: usize = 48 << 20;
/// Small pages come sooner than a huge one that the system must first compact, or get from its host.
const SLOW_HUGE_PAGE: Duration = Duration::from_micros(1500);

/// Null until [`expect_short_run`].
static START: AtomicPtr<u8> = AtomicPtr::new(ptr::null_mut());
/// It starts late in a huge page that is never asked for, so that a small job waits for none.
static TAKEN: AtomicUsize = AtomicUsize::new(HUGE_PAGE * 5 / 8);

/// Opens the region. Only the first call counts.
pub(crate) fn expect_short_run() {
    let Ok(layout) = Layout::from_size_align(SIZE, HUGE_PAGE) else { return };
    // SAFETY: The size is not zero.
    let start = unsafe { MiMalloc.alloc(layout) };
    if start.is_null() {
        return;
    }
    advise(start, HUGE_PAGE, Advice::SmallPages);
    advise(start.wrapping_add(HUGE_PAGE), SIZE - HUGE_PAGE, Advice::HugePages);
    let _ = START.compare_exchange(ptr::null_mut(), start, Ordering::Release, Ordering::Relaxed);
}

#[inline]
pub(super) fn is_open() -> bool {
    !START.load(Ordering::Acquire).is_null()
}

#[inline]
pub(super) fn holds(block: *mut u8) -> bool {
    let start = START.load(Ordering::Relaxed);
    !start.is_null() && block.addr().wrapping_sub(start.addr()) < SIZE
}

/// So many bytes of the open region, a whole number of pages, that were never handed out.
pub(super) fn take(size: usize) -> Option<NonNull<u8>> {
    let grown = |taken: usize| Some(taken + size).filter(|&end| end <= SIZE);
    let offset = TAKEN.fetch_update(Ordering::Relaxed, Ordering::Relaxed, grown).ok()?;
    let (start, asked) = (START.load(Ordering::Relaxed), Instant::now());
    let pages = start.wrapping_add(offset);
    advise(pages, size, Advice::Populate);
    if asked.elapsed() > SLOW_HUGE_PAGE {
        advise(start, SIZE, Advice::SmallPages);
    }
    NonNull::new(pages)
}

enum Advice {
    HugePages,
    SmallPages,
    Populate,
}

/// A system that does not take it gives small pages, one by one.
#[cfg(target_os = "linux")]
fn advise(start: *mut u8, size: usize, advice: Advice) {
    use rustix::mm;
    let advice = match advice {
        Advice::HugePages => mm::Advice::LinuxHugepage,
        Advice::SmallPages => mm::Advice::LinuxNoHugepage,
        Advice::Populate => mm::Advice::LinuxPopulateWrite,
    };
    // SAFETY: None of these changes a byte of memory, or what may be done with it.
    let _ = unsafe { mm::madvise(start.cast(), size, advice) };
}

#[cfg(not(target_os = "linux"))]
fn advise(_start: *mut u8, _size: usize, _advice: Advice) {}
