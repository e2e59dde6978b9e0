//! The proofs hold, and faults planted in the Verilog break them. A soak runs all of both.

use cartchip_sim::formal::{PROOFS, Proof, Verdict};
use cartchip_testkit::is_soak;
use rayon::prelude::*;

use super::ends_of_the_ranges;

/// A change to one assignment, and what a proof must make of it.
struct Planted {
    proof: &'static str,
    signal: &'static str,
    /// Goes after the assignment's value.
    change: &'static str,
    property: &'static str,
    verdict: Verdict,
}

const QUICK_FAULTS: usize = 2;
#[rustfmt::skip]
const FAULTS: &[Planted] = &[
    // A FIFO that never gives is safe, and only its cover shows that it is useless.
    Planted {
        verdict: Verdict::Unreachable,
        ..refutes("fifo", "valid_d", "& 1'b0", "odd_stream_runs_dry")
    },
    refutes("fifo", "valid_d", "| fetched & ~restart & ~valid_q", "offer_is_fresh"),
    refutes("handshake", "room", "| 1'b1", "no_output_overrun"),
    refutes("progress", "allowed_d", "& count_q != 7'd3", "a_byte_within_40_clocks"),
    refutes("rom", "ending_d", "& 0 | stood_q == 12 & ~takes & ~again", "access_time_kept"),
    refutes("bus", "data_drive", "| ~write_n", "driven_only_in_our_reads"),
    refutes("answer", "low_bank", "^ 6'h20", "rom_address_is_the_page_map"),
    refutes("answer", "has_word_d", "| has_word_q & plain", "served_alone"),
    refutes("answer", "answered_d", "| answered_q & at_source & ~moves", "answer_is_for_this_address"),
    refutes("values", "still_clearing_d", "& (reset | ~count_q[1])", "sequencer_counts"),
    refutes("values", "model_d", "^ (bytes_both[7:4] == 4'h9)", "header_is_the_first_four_bits"),
    refutes("values", "incoming_d", "& 8'hFE", "codewords_are_the_next_bits"),
    refutes("values", "start", "| 7'h1", "runs_are_their_codewords"),
    refutes("values", "grown", "& 8'hFE", "contexts_are_the_histories"),
    refutes("values", "after_lps", "& 7'h3F", "estimates_evolve_by_the_table"),
    refutes("values", "other_d", "& 7'h7E", "bits_land_in_their_bytes"),
];

const fn refutes(
    proof: &'static str,
    signal: &'static str,
    change: &'static str,
    property: &'static str,
) -> Planted {
    Planted {
        proof,
        signal,
        change,
        property,
        verdict: Verdict::Refuted,
    }
}

fn proof(name: &str) -> &'static Proof {
    PROOFS.iter().find(|it| it.name == name).unwrap()
}

#[test]
fn every_assertion_is_proved_and_every_cover_reached() {
    let chip = cartchip_rtl::chip::design();
    for proof in PROOFS
        .iter()
        .filter(|it| is_soak() || ["progress", "answer"].contains(&it.name))
    {
        let findings = proof.check(&chip).unwrap();
        let (first, last) = (&findings[0], findings.last().unwrap());
        assert_eq!(last.verdict, Verdict::Reached, "{}", last.property);
        assert_eq!(first.verdict, Verdict::Proved);
    }
}

#[test]
fn the_rom_is_given_its_time_in_every_build() {
    for build in ends_of_the_ranges() {
        let findings = proof("rom")
            .check_for(build, &build.design(), || ())
            .unwrap();
        let last = findings.last().unwrap();
        assert_eq!(
            last.verdict,
            Verdict::Reached,
            "{build:?}: {}",
            last.property
        );
    }
}

#[test]
fn planted_faults_are_caught() {
    let count = if is_soak() {
        FAULTS.len()
    } else {
        QUICK_FAULTS
    };
    let outcome = |fault: &Planted| {
        let mut chip = cartchip_rtl::chip::design();
        let target = format!("assign {} =", fault.signal);
        assert_eq!(chip.verilog.matches(&target).count(), 1, "{target}");
        let (before, rest) = chip.verilog.split_once(&target).unwrap();
        let (value, after) = rest.split_once(';').unwrap();
        chip.verilog = format!("{before}{target} ({value}) {};{after}", fault.change);

        let last = proof(fault.proof).check(&chip).unwrap().pop().unwrap();
        assert_eq!(last.trace.is_some(), last.verdict == Verdict::Refuted);
        (last.property, last.verdict)
    };
    let wanted = FAULTS[..count].iter().map(|it| (it.property, it.verdict));
    let outcomes: Vec<_> = FAULTS[..count].par_iter().map(outcome).collect();
    assert_eq!(outcomes, Vec::from_iter(wanted));
}
