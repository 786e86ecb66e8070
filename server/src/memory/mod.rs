//! The allocator: mimalloc, with a region in front of it for commands that soon end.
//!
//! Nearly all the memory of a check is new, and a sixth of its time went to page faults. The region
//! asks for many pages at once, and hands out the block that was last freed, which is still in the
//! cache. It never gives memory back, so it is small and the server does without it.
#![expect(unsafe_code, reason = "an allocator; a check is a sixth faster than with mimalloc alone")]

mod region;

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

use std::ptr::{self, NonNull};

use mimalloc::MiMalloc;

use self::region::PAGE;
pub(crate) use self::region::expect_short_run;

/// What a thread takes at a time for its small blocks.
const CHUNK: usize = 16 * PAGE;
const LARGEST_IN_CHUNK: usize = CHUNK / 8;
/// Enough for the text of a long form.
const LARGEST_IN_REGION: usize = 4 << 20;
/// The alignment of every block, and the step between the sizes up to `FINELY_SIZED`.
const GRAIN: usize = 16;
const FINELY_SIZED: usize = 256;
const CLASSES: usize = Class::of(LARGEST_IN_REGION).index + 1;

thread_local! {
    static STOCK: Stock = const {
        Stock {
            freed: [const { Cell::new(ptr::null_mut()) }; CLASSES],
            unused: Cell::new(ptr::null_mut()),
            unused_size: Cell::new(0),
        }
    };
}

/// The parts of the region that one thread may hand out.
struct Stock {
    /// For each class a block, which begins with the address of the next.
    freed: [Cell<*mut u8>; CLASSES],
    /// The rest of its chunk.
    unused: Cell<*mut u8>,
    unused_size: Cell<usize>,
}

/// The blocks of one size.
#[derive(Clone, Copy)]
struct Class {
    index: usize,
    size: usize,
}

impl Class {
    /// Above `FINELY_SIZED` there are four to each doubling.
    #[inline]
    const fn of(size: usize) -> Class {
        if size <= FINELY_SIZED {
            return Class { index: size.div_ceil(GRAIN), size: size.next_multiple_of(GRAIN) };
        }
        let power = (size - 1).ilog2();
        let quarters = ((size - 1) >> (power - 2)) + 1;
        let doublings = (power - FINELY_SIZED.ilog2()) as usize;
        let index = FINELY_SIZED / GRAIN + 4 * doublings + quarters - 4;
        Class { index, size: quarters << (power - 2) }
    }
}

impl Stock {
    /// `None` when the region is used up.
    #[inline]
    fn take(&self, class: Class) -> Option<NonNull<u8>> {
        let Some(block) = NonNull::new(self.freed[class.index].get()) else {
            return self.cut(class.size).or_else(|| self.take_new(class.size));
        };
        // SAFETY: `give_back` wrote an address there, and nobody has had the block since.
        let next = unsafe { block.cast::<*mut u8>().read() };
        self.freed[class.index].set(next);
        #[cfg(target_arch = "x86_64")]
        // SAFETY: A prefetch takes any address, and every such processor has it.
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(next.cast());
        }
        Some(block)
    }

    #[inline]
    fn cut(&self, size: usize) -> Option<NonNull<u8>> {
        self.unused_size.set(self.unused_size.get().checked_sub(size)?);
        NonNull::new(self.unused.replace(self.unused.get().wrapping_add(size)))
    }

    #[cold]
    fn take_new(&self, size: usize) -> Option<NonNull<u8>> {
        if size > LARGEST_IN_CHUNK {
            return region::take(size.next_multiple_of(PAGE));
        }
        self.unused.set(region::take(CHUNK)?.as_ptr());
        self.unused_size.set(CHUNK);
        self.cut(size)
    }

    /// # Safety
    /// `block` is one of the region, of this class, and no longer in use.
    #[inline]
    unsafe fn give_back(&self, block: *mut u8, class: Class) {
        // SAFETY: Every block has the size and the alignment for an address.
        unsafe { block.cast::<*mut u8>().write(self.freed[class.index].replace(block)) };
    }
}

pub(crate) struct Allocator;

// SAFETY: A block of the region is cut once, has the size of its class, and is then either in use
// or in the list of one thread. Any other block is mimalloc's, which its address tells.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() <= LARGEST_IN_REGION
            && layout.align() <= GRAIN
            && region::is_open()
            && let Some(block) = STOCK.with(|stock| stock.take(Class::of(layout.size())))
        {
            return block.as_ptr();
        }
        // SAFETY: The caller's promises are passed on, as they are below.
        unsafe { MiMalloc.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if layout.size() > LARGEST_IN_CHUNK || !region::is_open() {
            return unsafe { MiMalloc.alloc_zeroed(layout) };
        }
        let block = unsafe { self.alloc(layout) };
        if !block.is_null() {
            // SAFETY: The block has that size.
            unsafe { block.write_bytes(0, layout.size()) };
        }
        block
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match region::holds(block) {
            // SAFETY: `realloc` keeps a block only if its new layout has the same class.
            true => STOCK.with(|stock| unsafe { stock.give_back(block, Class::of(layout.size())) }),
            false => unsafe { MiMalloc.dealloc(block, layout) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if !region::holds(block) {
            return unsafe { MiMalloc.realloc(block, layout, size) };
        }
        if Class::of(size).index == Class::of(layout.size()).index {
            return block;
        }
        // SAFETY: The caller promises a valid new layout, and both blocks have what is copied.
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_has_one_size_that_holds_each_of_its_blocks() {
        let mut last = Class::of(1);
        for size in 1..=LARGEST_IN_REGION {
            let class = Class::of(size);
            assert!(class.size >= size && class.size.is_multiple_of(GRAIN), "{size}");
            assert_eq!(class.index, last.index + usize::from(class.size != last.size), "{size}");
            last = class;
        }
        assert_eq!(last.index, CLASSES - 1);
    }

    #[test]
    fn blocks_keep_their_bytes_between_threads_and_past_the_end_of_the_region() {
        expect_short_run();
        let churn = |seed: u64, mut blocks: Vec<(u8, Vec<u8>)>| {
            let mut random = fastrand::Rng::with_seed(seed);
            for _ in 0..6000 {
                let (byte, bits) = (random.u8(..), random.u32(..20));
                let size = random.usize(..1 << bits);
                let mut block = match blocks.len() {
                    count if count > 0 && random.bool() => {
                        let (old, block) = blocks.swap_remove(random.usize(..count));
                        assert!(block == vec![old; block.len()]);
                        block
                    }
                    _ => vec![0; size / 2],
                };
                block.resize(size, 0);
                block.shrink_to_fit();
                block.fill(byte);
                blocks.push((byte, block));
            }
            blocks
        };
        let rounds = |first: u64| {
            move || {
                (first..first + 2).fold(Vec::new(), |blocks, seed| {
                    std::thread::spawn(move || churn(seed, blocks)).join().unwrap()
                })
            }
        };
        let threads = [0, 2].map(|first| std::thread::spawn(rounds(first)));
        let mut blocks: Vec<_> = threads.into_iter().flat_map(|it| it.join().unwrap()).collect();
        assert!(blocks.iter().all(|(byte, block)| *block == vec![*byte; block.len()]));
        blocks.retain(|it| (1..LARGEST_IN_CHUNK).contains(&it.1.len()));
        let inside = blocks.iter().filter(|it| region::holds(it.1.as_ptr().cast_mut())).count();
        assert!(0 < inside && inside < blocks.len(), "{inside} of {}", blocks.len());
    }
}
