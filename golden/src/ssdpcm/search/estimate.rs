//! A cheap forecast of the error that a set of slopes will give.
//!
//! It is a trellis of just two paths: the best that last took the step below the ideal one, and the
//! best that took the step above. That needs no branches, so the compiler can run many candidates
//! side by side in vector registers.

use std::array;

use super::{GROUP_SAMPLES, MAX_SLOPES, Mode, Path, Rules};

/// How many candidates are judged at once.
const LANES: usize = 16;

type Lanes = [f32; LANES];

/// A set of slopes in ascending order, and the path that it is tried from.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidate {
    pub slopes: [i32; MAX_SLOPES],
    pub start: Path,
    /// The cost forecast for the end of the block.
    pub cost: f32,
}

/// The cost that each candidate reaches by the end of `block`.
pub(super) fn costs(rules: &Rules, block: &[f32], candidates: &[Candidate; LANES]) -> Lanes {
    let slope = |index: usize| {
        candidates
            .each_ref()
            .map(|candidate| candidate.slopes[index] as f32)
    };
    let start = Paths {
        state: candidates.each_ref().map(|candidate| candidate.start.state),
        cost: candidates.each_ref().map(|candidate| candidate.start.cost),
    };
    let mut pair = [start; 2];
    if rules.grouped {
        let (first, second) = ([slope(0)], [slope(1)]);
        for group in block.chunks(GROUP_SAMPLES) {
            let by_first = follow::<1, false, false>(pair, group, &first);
            let by_second = follow::<1, false, false>(pair, group, &second);
            pair = array::from_fn(|side| by_first[side].cheaper(&by_second[side]));
        }
    } else {
        pair = match rules.mode {
            Mode::Ss1 => follow::<1, false, false>(pair, block, &array::from_fn(slope)),
            Mode::Ss1c => follow::<1, false, true>(pair, block, &array::from_fn(slope)),
            Mode::Ss1_6 => follow::<1, true, false>(pair, block, &array::from_fn(slope)),
            Mode::Ss2 => follow::<2, false, false>(pair, block, &array::from_fn(slope)),
            Mode::Ss2_3 => follow::<2, true, false>(pair, block, &array::from_fn(slope)),
            Mode::Ss3 => follow::<4, false, false>(pair, block, &array::from_fn(slope)),
        };
    }
    pair[0].cheaper(&pair[1]).cost
}

/// One path for each candidate.
#[derive(Clone, Copy)]
struct Paths {
    state: Lanes,
    cost: Lanes,
}

impl Paths {
    fn cheaper(&self, other: &Self) -> Self {
        let pick = |ours: &Lanes, theirs: &Lanes| {
            array::from_fn(|lane| {
                select(self.cost[lane] < other.cost[lane], ours[lane], theirs[lane])
            })
        };
        Self {
            state: pick(&self.state, &other.state),
            cost: pick(&self.cost, &other.cost),
        }
    }
}

/// Takes both paths through `targets`. `slopes` ascend; `LEVEL` adds a step of zero to them.
#[inline(never)] // Each variant must be vectorised on its own.
fn follow<const SLOPES: usize, const LEVEL: bool, const COMB: bool>(
    mut pair: [Paths; 2],
    targets: &[f32],
    slopes: &[Lanes; SLOPES],
) -> [Paths; 2] {
    for &target in targets {
        for lane in 0..LANES {
            let slopes: [f32; SLOPES] = array::from_fn(|index| slopes[index][lane]);
            let children = |path: &Paths| {
                let (state, cost) = (path.state[lane], path.cost[lane]);
                let child = |step: f32| {
                    let miss = if COMB { step / 2.0 } else { step } - (target - state);
                    (state + step, cost + miss * miss)
                };
                let (below, above) = steps_around::<SLOPES, LEVEL>(target - state, slopes);
                [child(below), child(above)]
            };
            let (ours, theirs) = (children(&pair[0]), children(&pair[1]));
            for side in 0..2 {
                let wins = ours[side].1 < theirs[side].1;
                pair[side].state[lane] = select(wins, ours[side].0, theirs[side].0);
                pair[side].cost[lane] = select(wins, ours[side].1, theirs[side].1);
            }
        }
    }
    pair
}

/// The steps on either side of `ideal`, or the two nearest to it.
#[inline(always)]
fn steps_around<const SLOPES: usize, const LEVEL: bool>(
    ideal: f32,
    slopes: [f32; SLOPES],
) -> (f32, f32) {
    let (mut inner, mut outer) = (if LEVEL { 0.0 } else { -slopes[0] }, slopes[0]);
    if SLOPES == 1 && !LEVEL {
        return (inner, outer);
    }
    for index in 1..SLOPES {
        // Sums of masked terms take fewer instructions than choices between two values.
        let if_beyond = |gain| select(ideal.abs() > slopes[index - 1], gain, 0.0);
        let passed = match index {
            1 if LEVEL => 0.0,
            1 => -slopes[0],
            _ => slopes[index - 2],
        };
        inner += if_beyond(slopes[index - 1] - passed);
        outer += if_beyond(slopes[index] - slopes[index - 1]);
    }
    let sign = 1.0_f32.copysign(ideal);
    let (inner, outer) = (inner * sign, outer * sign);
    (
        select(inner < outer, inner, outer),
        select(inner > outer, inner, outer),
    )
}

#[inline(always)]
fn select(condition: bool, then: f32, otherwise: f32) -> f32 {
    std::hint::select_unpredictable(condition, then, otherwise)
}
