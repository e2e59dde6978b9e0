//! Seeded stalls on the two sides of a core.

use fastrand::Rng;

/// When the two sides of a core stall. The same pacing gives the same run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pacing {
    /// How often `in_valid` is low although there is input.
    pub input: Stalls,
    /// How often `out_ready` is low.
    pub output: Stalls,
    /// Picks the clocks, and the junk that `in_data` carries while it is not valid.
    pub seed: u64,
}

/// How one side stalls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stalls {
    /// The share of clocks that stall, below 100.
    pub percent: u8,
    /// Stalling, or not, is decided for 1 to this many clocks at a time.
    pub burst: u8,
}

impl Pacing {
    /// No stalls.
    pub const FULL_SPEED: Self = Self {
        input: Stalls::NONE,
        output: Stalls::NONE,
        seed: 0,
    };
}

impl Stalls {
    /// No stalls.
    pub const NONE: Self = Self {
        percent: 0,
        burst: u8::MAX,
    };

    /// Whether the side is willing, clock after clock.
    pub(super) fn willing(self, mut rng: Rng) -> impl FnMut() -> bool {
        let (mut willing, mut left) = (true, 0);
        move || {
            if left == 0 {
                willing = rng.u8(..100) >= self.percent.min(99);
                left = rng.u8(1..=self.burst.max(1));
            }
            left -= 1;
            willing
        }
    }
}
