//! The size of the second cache, which sets the size of blocks and tiles.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// For a CPU that does not say.
const COMMON_BYTES: usize = 1 << 20;

/// The size of the second cache of the core that first asks.
pub fn second_cache_bytes() -> usize {
    // Asking takes tens of microseconds in a virtual machine.
    static KNOWN: AtomicUsize = AtomicUsize::new(0);
    if KNOWN.load(Relaxed) == 0 {
        // The cores of one CPU may differ, and an FFT's bits depend on the size, so the first answer stays.
        _ = KNOWN.compare_exchange(0, reported().unwrap_or(COMMON_BYTES), Relaxed, Relaxed);
    }
    KNOWN.load(Relaxed)
}

#[cfg(all(target_arch = "x86_64", not(miri)))]
fn reported() -> Option<usize> {
    cpuid::second_cache(|leaf, subleaf| {
        let answer = core::arch::x86_64::__cpuid_count(leaf, subleaf);
        [answer.eax, answer.ebx, answer.ecx, answer.edx]
    })
}

#[cfg(not(all(target_arch = "x86_64", not(miri))))]
fn reported() -> Option<usize> {
    None
}

#[cfg(any(test, all(target_arch = "x86_64", not(miri))))]
mod cpuid {
    /// `eax`, `ebx`, `ecx` and `edx`.
    pub type Registers = [u32; 4];

    /// These two list the caches in one format, with a subleaf for each.
    pub const INTEL_LIST: u32 = 4;
    pub const AMD_LIST: u32 = 0x8000_001D;
    /// Gives the size in KiB. Many Intel cores answer 256 whatever they have, so it is the last resort.
    pub const SUMMARY: u32 = 0x8000_0006;
    pub const EXTENDED: u32 = 0x8000_0000;
    pub const EXTENDED_FEATURES: u32 = 0x8000_0001;
    /// The bit of `ecx` there by which AMD announces its list.
    pub const TOPOLOGY_EXTENSIONS: u32 = 1 << 22;

    /// `ask` takes a leaf and a subleaf.
    pub fn second_cache(ask: impl Fn(u32, u32) -> Registers) -> Option<usize> {
        let ([last, vendor, ..], [last_extended, ..]) = (ask(0, 0), ask(EXTENDED, 0));
        // A leaf past the last gives another's answer, and a hypervisor may make up Intel's list for an AMD core.
        let list = if matches!(&vendor.to_le_bytes(), b"Auth" | b"Hygo") {
            (last_extended >= AMD_LIST && ask(EXTENDED_FEATURES, 0)[2] & TOPOLOGY_EXTENSIONS != 0)
                .then_some(AMD_LIST)
        } else {
            (last >= INTEL_LIST).then_some(INTEL_LIST)
        };
        let summary = || (last_extended >= SUMMARY).then(|| (ask(SUMMARY, 0)[2] as usize >> 16) << 10);
        list.and_then(|leaf| listed(|subleaf| ask(leaf, subleaf))).or_else(summary).filter(|&bytes| bytes > 0)
    }

    fn listed(entry: impl Fn(u32) -> Registers) -> Option<usize> {
        const END: u32 = 0;
        const INSTRUCTIONS: u32 = 2;
        /// In case a list has no end.
        const MOST_CACHES: u32 = 16;
        let (kind, level) = (|eax: u32| eax & 0x1F, |eax: u32| eax >> 5 & 7);
        let mut caches = (0..MOST_CACHES).map(entry).take_while(|&[eax, ..]| kind(eax) != END);
        let [_, ebx, sets, _] = caches.find(|&[eax, ..]| level(eax) == 2 && kind(eax) != INSTRUCTIONS)?;
        // Ways, partitions, bytes of a line and sets, each stored less one.
        let factors = [ebx >> 22, ebx >> 12 & 0x3FF, ebx & 0xFFF, sets];
        factors
            .into_iter()
            .try_fold(1_u32, |bytes, less| bytes.checked_mul(less.checked_add(1)?))
            .map(|bytes| bytes as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::cpuid::*;

    const INTEL: &[u8; 4] = b"Genu";
    const AMD: &[u8; 4] = b"Auth";
    /// 12 ways of 64 sets for data, and 8 for instructions, in lines of 64 bytes.
    const FIRST_LEVEL: [Registers; 2] = [[0x121, 0x02C0_003F, 63, 0], [0x122, 0x01C0_003F, 63, 0]];
    /// 20 ways of 1024 sets, which is 1280 KiB.
    const TWENTY_WAYS: Registers = [0x1C00_4143, 0x04C0_003F, 0x3FF, 0];
    /// 8 ways of 1024 sets, which is 512 KiB.
    const EIGHT_WAYS: Registers = [0x4143, 0x01C0_003F, 0x3FF, 2];
    const THIRD_LEVEL: Registers = [0x163, 0x03C0_003F, 0x7FFF, 1];

    /// The KiB found on a CPU whose summary says 256. `later` follows the first level in either list.
    fn kibibytes(
        vendor: &[u8; 4],
        [last, last_extended]: [u32; 2],
        features: u32,
        later: &[Registers],
    ) -> Option<usize> {
        let own_list = if vendor == AMD { AMD_LIST } else { INTEL_LIST };
        let bytes = second_cache(|leaf, subleaf| match leaf {
            0 => [last, u32::from_le_bytes(*vendor), 0, 0],
            EXTENDED => [last_extended, 0, 0, 0],
            _ if leaf > if leaf < EXTENDED { last } else { last_extended } => {
                panic!("there is no leaf {leaf:x}")
            }
            EXTENDED_FEATURES => [0, 0, features, 0],
            SUMMARY => [0, 0, 0x0100_6040, 0],
            _ if leaf == own_list => {
                *FIRST_LEVEL.iter().chain(later).nth(subleaf as usize).unwrap_or(&[0; 4])
            }
            _ => panic!("leaf {leaf:x} is not this vendor's"),
        });
        bytes.map(|bytes| bytes >> 10)
    }

    #[test]
    fn the_list_comes_before_the_summary() {
        assert_eq!(kibibytes(INTEL, [0x1B, 0x8000_0008], 0, &[TWENTY_WAYS, THIRD_LEVEL]), Some(1280));
        assert_eq!(
            kibibytes(AMD, [0x10, 0x8000_0023], TOPOLOGY_EXTENSIONS, &[EIGHT_WAYS, THIRD_LEVEL]),
            Some(512)
        );
    }

    #[test]
    fn partitions_count_and_instruction_caches_do_not() {
        let (instructions, two_partitions) = ([0x142, 0x01C0_003F, 63, 0], [0x141, 0x01C0_103F, 0x3FF, 0]);
        assert_eq!(kibibytes(INTEL, [4, EXTENDED], 0, &[instructions, two_partitions]), Some(1024));
    }

    #[test]
    fn the_summary_serves_where_no_list_does() {
        assert_eq!(kibibytes(AMD, [0x10, 0x8000_0023], 0, &[EIGHT_WAYS]), Some(256));
        assert_eq!(kibibytes(AMD, [0x10, 0x8000_001B], TOPOLOGY_EXTENSIONS, &[EIGHT_WAYS]), Some(256));
        assert_eq!(kibibytes(INTEL, [2, 0x8000_0008], 0, &[TWENTY_WAYS]), Some(256));
        assert_eq!(kibibytes(INTEL, [4, 0x8000_0008], 0, &[[0; 4], TWENTY_WAYS]), Some(256));
        assert_eq!(kibibytes(INTEL, [4, 0x8000_0008], 0, &[[0x143, u32::MAX, u32::MAX, 0]]), Some(256));
    }

    #[test]
    fn a_cpu_may_say_nothing() {
        assert_eq!(kibibytes(INTEL, [2, 0x8000_0004], 0, &[]), None);
        assert_eq!(second_cache(|leaf, _| [if leaf == EXTENDED { SUMMARY } else { 0 }, 0, 0, 0]), None);
        assert_eq!(second_cache(|_, _| FIRST_LEVEL[0]), None);
    }
}
