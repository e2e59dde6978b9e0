//! Finds promising slopes for a block.
//!
//! The error is a rough function of the slopes, with a dip wherever the steps happen to land on the
//! signal. So this breeds candidates at random, and narrows the spread with each generation.

use std::array;

use super::estimate::{self, Candidate};
use super::random::WyRand;
use super::{MAX_SLOPES, Path, Rules};

/// How many generations are bred for each slope that a block has.
const GENERATIONS_PER_SLOPE: usize = 5;
/// How far a child's slopes may stray from its parent's, as a share, at first and at last.
const FIRST_SPREAD: f32 = 0.5;
const LAST_SPREAD: f32 = 0.03;
/// The share of children that try another start than their parent's.
const NEW_STARTS: f32 = 0.3;
/// How many candidates may become parents, and how many of those go on to the trellis.
const ELITE: usize = 8;
const FINALISTS: usize = 3;

/// The best few candidates, best first. `starts` are sorted by cost.
pub(super) fn shortlist(rules: &Rules, block: &[f32], starts: &[Path]) -> Vec<Candidate> {
    let mut breeder = Breeder {
        rules,
        starts,
        rng: WyRand(block[0].to_bits().into()),
    };
    let guess = first_guess(rules, block, starts[0].state);
    let mut elite = vec![Candidate {
        slopes: guess,
        start: starts[0],
        cost: f32::INFINITY,
    }];
    let generations = GENERATIONS_PER_SLOPE * rules.mode.slopes();
    for generation in 0..generations {
        let remaining = 1.0 - generation as f32 / generations as f32;
        let spread = LAST_SPREAD + (FIRST_SPREAD - LAST_SPREAD) * remaining * remaining;
        let brood = array::from_fn(|_| breeder.child(&elite, spread));
        let costs = estimate::costs(rules, block, &brood);
        for (child, cost) in brood.into_iter().zip(costs) {
            admit(&mut elite, Candidate { cost, ..child });
        }
    }
    elite.retain(|member| member.cost.is_finite());
    elite.truncate(FINALISTS);
    elite
}

/// Slopes in proportion to the RMS change from sample to sample.
fn first_guess(rules: &Rules, block: &[f32], start: f32) -> [i32; MAX_SLOPES] {
    let before = std::iter::once(&start).chain(block);
    let power: f32 = block
        .iter()
        .zip(before)
        .map(|(now, before)| (now - before) * (now - before))
        .sum();
    let typical = (power / block.len() as f32).sqrt();
    let shape: &[f32] = match rules.mode.slopes() {
        1 => &[1.0],
        2 => &[0.5, 1.6],
        _ => &[0.25, 0.75, 1.4, 2.4],
    };
    array::from_fn(|index| {
        shape
            .get(index)
            .map_or(0, |share| (share * typical + 0.5) as i32)
    })
}

/// Puts `child` in its place among the elite, if it earns one. Equal slopes get only one place.
fn admit(elite: &mut Vec<Candidate>, child: Candidate) {
    let place = elite.partition_point(|member| member.cost <= child.cost);
    if place == ELITE {
        return;
    }
    match elite
        .iter()
        .position(|member| member.slopes == child.slopes)
    {
        Some(twin) if twin < place => return,
        Some(twin) => drop(elite.remove(twin)),
        None => elite.truncate(ELITE - 1),
    }
    elite.insert(place, child);
}

struct Breeder<'a> {
    rules: &'a Rules,
    starts: &'a [Path],
    rng: WyRand,
}

impl Breeder<'_> {
    fn child(&mut self, elite: &[Candidate], spread: f32) -> Candidate {
        let mut child = *self.favour_first(elite);
        if self.rng.share() < NEW_STARTS {
            child.start = *self.favour_first(self.starts);
        }
        let range = self.rules.depth.range();
        let steepest = range.end() - range.start();
        let slopes = &mut child.slopes[..self.rules.mode.slopes()];
        for slope in slopes.iter_mut() {
            let reach = *slope as f32 * spread + 1.0;
            let change = reach * (self.rng.share() - self.rng.share());
            *slope = ((*slope as f32 + change + 0.5) as i32).clamp(0, steepest);
        }
        slopes.sort_unstable();
        // So that from any state there is a step that stays in range.
        slopes[0] = slopes[0].min(steepest / 2);
        child
    }

    fn favour_first<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        let share = self.rng.share() * self.rng.share();
        &items[(share * items.len() as f32) as usize]
    }
}
