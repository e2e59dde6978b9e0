//! How deep a FIFO no stream can empty, at 16 input bits for each output byte.
//!
//! The bus brings 2 bits a clock, so call a run's *gain* its codeword's width less 2 for each bit
//! that it decodes. A FIFO must cover the greatest sum of gains over any stretch of clocks.
//!
//! Give each state a *potential* that is never negative, and that falls by at least the gain when a
//! run ends in that state. Charge each run to the context that ends it. Note too that a context
//! that starts a run is *pinned*: it cannot leave that order until the run ends. Over any stretch:
//!
//! - Runs wholly inside gain no more than the potential that the 32 contexts lose.
//! - A run left open at the end gains no more than an LPS at once would have, and the context that
//!   it pins still holds at least that much potential.
//! - A run already open at the start was paid for earlier. It takes at least a clock and may raise
//!   one context by a step. But the context that it pins starts that far below the top.
//!
//! So no stretch gains more than 32 times the top potential, plus whatever such steps are worth
//! beyond those shortfalls. A refresh brings input and uses none, so it adds nothing.

use cartchip_golden::sdd1::{CONTEXTS, EVOLUTION, Header, ORDERS, STATES, State};
use serde::Serialize;

/// Input bits a clock, at 16 for each output byte.
pub(super) const SUPPLY: i32 = 2;
/// Clocks from one fetch slot to the next, at that rate.
pub(super) const CADENCE: usize = 4;
/// The top of the ladder of states. Those above it adapt fast, and are passed only at the start.
pub(super) const TOP_STATE: u8 = 24;

/// A limit that holds for every stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Bound {
    /// The most that one context can add to the backlog, in bits.
    pub context_bits: u32,
    /// No backlog beyond 16 bits a byte is greater than this, in bits.
    pub backlog_bits: u32,
    /// A depth, in bytes, at which no stream underflows.
    pub depth: usize,
    /// The same on a 16-bit bus.
    pub depth_16_bit: usize,
}

/// The bound, worked out from the evolution table.
///
/// ```
/// assert_eq!(cartchip_sim::underflow::upper_bound().depth, 194);
/// ```
pub fn upper_bound() -> Bound {
    let potential = potentials();
    let of = |state: u8| potential[usize::from(state)];
    let top = potential.into_iter().fold(0, i32::max);
    let inherited = |order| {
        let (mut step, mut pinned) = (0, 0);
        for (row, before) in EVOLUTION.iter().zip(potential) {
            if row.order == order {
                step = step.max(of(row.after_mps).max(of(row.after_lps)) - before - SUPPLY);
                pinned = pinned.max(before);
            }
        }
        (step - (top - pinned)).max(0)
    };
    // A stretch from the very first clock inherits no runs, but reads the header.
    let inherited: i32 = (0..ORDERS as u8).map(inherited).sum();
    let backlog = CONTEXTS as i32 * top + inherited.max(Header::BITS.into());

    // Fetches arrive whole. A slot that finds no room for one is lost, and the next slot's can be
    // used only on the clock after it, so the supply lags by up to that many clocks.
    let depth = |bus_bytes: usize| {
        let lag = ((CADENCE * bus_bytes) as i32 + 1) * SUPPLY;
        let unfilled = bus_bytes - 1;
        ((backlog + lag) as usize).div_ceil(8) + unfilled
    };
    Bound {
        context_bits: top.unsigned_abs(),
        backlog_bits: backlog.unsigned_abs(),
        depth: depth(1),
        depth_16_bit: depth(2),
    }
}

/// For each state, a limit on what a context can still gain from there, in bits.
pub(super) fn potentials() -> [i32; STATES] {
    let mut potential = [0; STATES];
    relax(&mut potential);
    // A fast state gets the most that the ladder has at its order, which evens out their steps.
    for fast in usize::from(TOP_STATE) + 1..STATES {
        let same_order = |&state: &usize| EVOLUTION[state].order == EVOLUTION[fast].order;
        let peers = (0..STATES).filter(same_order);
        potential[fast] = peers.map(|state| potential[state]).fold(0, i32::max);
    }
    relax(&mut potential);
    potential
}

/// Raises potentials until each covers both of its state's transitions. This ends because every
/// cycle in the table loses.
fn relax(potential: &mut [i32; STATES]) {
    loop {
        let raised = std::array::from_fn(|state| {
            let row: State = EVOLUTION[state];
            let lps_at_once = i32::from(row.order) + 1 - SUPPLY;
            let full_run = 1 - (SUPPLY << row.order);
            potential[state]
                .max(lps_at_once + potential[usize::from(row.after_lps)])
                .max(full_run + potential[usize::from(row.after_mps)])
        });
        if std::mem::replace(potential, raised) == raised {
            return;
        }
    }
}

#[test]
fn a_new_stream_has_nothing_in_store() {
    let mut potential = [0; STATES];
    relax(&mut potential);
    assert_eq!(potential[0], 0);
}
