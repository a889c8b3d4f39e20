//! The memory that a kernel works in.

use alloc::vec::Vec;

use crate::simd::aligned::before_cache_line;
use crate::simd::lanes::WIDEST;
use crate::threads::team::{Team, threads_for};
use crate::{Complex, Real, ShapeError, try_moa};

/// Elements of scratch.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    /// For all threads together.
    pub shared: usize,
    /// For each thread.
    pub own: usize,
}

impl Needs {
    pub fn and_shared(self, more: usize) -> Needs {
        Needs { shared: self.shared + more.next_multiple_of(WIDEST), ..self }
    }

    /// Enough for either.
    pub fn or(self, other: Needs) -> Needs {
        Needs { shared: self.shared.max(other.shared), own: self.own.max(other.own) }
    }

    /// With room to start each part on a cache line.
    #[inline]
    pub fn len(self, threads: usize) -> usize {
        match self.shared.next_multiple_of(WIDEST) + threads * self.own.next_multiple_of(WIDEST) {
            0 => 0,
            length => length + WIDEST,
        }
    }

    /// Divides `buffer`, which has at least [`Self::len`] elements.
    #[inline]
    pub fn lend<T: Real>(
        self,
        buffer: &mut [Complex<T>],
        threads: usize,
        work: impl FnOnce(&mut [Complex<T>], &mut Team<'_, Complex<T>>),
    ) {
        let start = before_cache_line(buffer).min(buffer.len());
        let (shared, own) = buffer[start..].split_at_mut(self.shared.next_multiple_of(WIDEST));
        work(shared, &mut Team::new(&mut own[..threads * self.own.next_multiple_of(WIDEST)], threads));
    }
}

/// Scratch that a plan keeps from one call to the next. A call that finds it in use allocates its own.
#[derive(Default)]
pub struct Scratch<T> {
    #[cfg(feature = "std")]
    kept: std::sync::Mutex<Vec<Complex<T>>>,
    #[cfg(not(feature = "std"))]
    kept: core::marker::PhantomData<Vec<Complex<T>>>,
}

impl<T: Default> Clone for Scratch<T> {
    fn clone(&self) -> Self {
        Scratch::default()
    }
}

impl<T: Real> Scratch<T> {
    /// The bytes that it holds.
    #[cfg(feature = "std")]
    pub fn bytes(&mut self) -> usize {
        size_of_val(&self.kept.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner())[..])
    }

    /// Runs `work` on `count` elements, with as many threads as pay. If it fails, `work` has not run.
    #[inline]
    pub fn with(
        &self,
        needs: Needs,
        count: usize,
        work: impl FnOnce(&mut [Complex<T>], &mut Team<'_, Complex<T>>),
    ) -> Result<(), ShapeError> {
        let threads = threads_for(count);
        let (length, mut fresh) = (needs.len(threads), Vec::new());
        #[cfg(feature = "std")]
        let mut kept = (length > 0).then(|| self.kept.try_lock().ok()).flatten();
        #[cfg(feature = "std")]
        let buffer = kept.as_deref_mut().unwrap_or(&mut fresh);
        #[cfg(not(feature = "std"))]
        let buffer = &mut fresh;
        if buffer.len() < length {
            *buffer = try_moa!(#![inline] length reshape { Complex::<T>::default() })?.into_vec();
        }
        needs.lend(buffer, threads, work);
        Ok(())
    }
}
