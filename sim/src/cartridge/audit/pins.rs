//! Plays a log into the pins of the Verilog, leaving out repeats.
//!
//! The log is cut into passages, each ending with a DMA. One is a repeat if an earlier one, with a
//! gap no longer, stored to the same registers in the same order and took the same streams.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use cartchip_golden::chip::START_DMA;
use serde::Serialize;

use super::clock::Moment;
use super::place::Place;
use super::reads::LISTED;
use super::registers::{Channel, Registers};
use super::stream::Origin;
use crate::console::{Beat, Console, Fault, Timing};

/// A longer wait is cut to this, one scanline, which only leaves the chip less time.
const LONGEST_WAIT: u64 = crate::console::LINE_CLOCKS;
// The fewest master clocks that an access takes, with its instruction.
const SECOND_BYTE: u32 = 6;
const STORE: u32 = 18;
const LOAD: u32 = 24;
/// A plain DMA is cut to this many bytes.
const PLAIN_BYTES: u32 = 32;
/// A passage without a DMA ends after this many beats; in mid-stream, after the second number.
const PASSAGE_BEATS: [usize; 2] = [256, 1 << 17];
/// With this many passages remembered, all are forgotten.
const REMEMBERED: usize = 1 << 18;

/// How our chip's Verilog fared.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Replay {
    /// How many passages of the log were simulated. Each ends with a DMA, as a rule.
    pub simulated: u64,
    /// How many were left out as repeats.
    pub repeats: u64,
    /// In how many the Verilog failed.
    pub failed: u64,
    /// What went wrong in the first of those, each with its lines.
    pub faults: Vec<String>,
    /// The least time by which a byte of DMA beat the console's set-up time, in nanoseconds.
    pub dma_margin_ns: Option<u64>,
}

#[derive(Default)]
struct Passage {
    /// The chip's registers as it begins.
    start: Registers,
    lines: (u64, u64),
    beats: Vec<Beat>,
    /// Of all that tells it from another, but for `streams`.
    hasher: DefaultHasher,
    /// With the bytes taken of each.
    streams: Vec<(Origin, u32)>,
    /// The clocks to the DMA's first byte from the access before $420B, and from that store.
    gaps: [u32; 2],
    has_hdma: bool,
    /// The channel that is moving bytes.
    channel: Option<usize>,
    /// If the last beat is that channel's, whether its bytes are decoded.
    extends: Option<bool>,
}

#[derive(Default)]
pub(super) struct Pins<'rom> {
    /// Without one, nothing is kept or played.
    console: Option<Console<'rom>>,
    passage: Passage,
    /// The least gaps that each passage has been played with.
    played: HashMap<u64, [u32; 2]>,
    /// The Verilog has missed something since it was last played to.
    is_behind: bool,
    last_time: u64,
    last_address: u32,
    replay: Replay,
}

impl<'rom> Pins<'rom> {
    pub fn new(console: Option<Console<'rom>>) -> Self {
        Self {
            console,
            ..Self::default()
        }
    }

    fn clocks_until(&self, at: Moment) -> u32 {
        (at.time - self.last_time).min(LONGEST_WAIT) as u32
    }

    /// A store of `value`, or else a load.
    pub fn cpu(&mut self, at: Moment, address: u32, value: Option<u8>) {
        if self.console.is_none() {
            return;
        }
        let least = match value {
            _ if address == self.last_address + 1 => SECOND_BYTE,
            Some(_) => STORE,
            None => LOAD,
        };
        let clocks = self.clocks_until(at).max(least);
        (self.last_time, self.last_address) = (at.time, address);

        let passage = &mut self.passage;
        if passage.beats.is_empty() {
            passage.lines.0 = at.line;
        }
        passage.lines.1 = at.line;
        // A source or a count matters only through the stream that it names.
        let telling = value.filter(|_| !matches!(Place::of(address), Place::Channel(..)));
        (address, telling).hash(&mut passage.hasher);
        if address & 0xFFFF == START_DMA {
            passage.gaps[0] = clocks;
        }
        passage.beats.push(Beat::Cpu {
            clocks,
            address,
            value,
        });
    }

    /// The CPU or a DMA has taken `bytes` of a stream.
    pub fn decoded(&mut self, origin: Origin, bytes: u32) {
        match self.passage.streams.last_mut() {
            _ if self.console.is_none() => {}
            Some((last, taken)) if *last == origin => *taken += bytes,
            _ => self.passage.streams.push((origin, bytes)),
        }
    }

    /// Channel `n` moves `bytes`, out of the stream at `origin` if there is one.
    pub fn transfer(
        &mut self,
        at: Moment,
        n: usize,
        channel: Channel,
        bytes: u32,
        origin: Option<Origin>,
    ) {
        if self.console.is_none() {
            return;
        }
        if self.passage.channel != Some(n) {
            self.begin_channel(at, n);
        }
        self.last_time = at.time;
        if let Some(origin) = origin {
            self.decoded(origin, bytes);
        }
        let passage = &mut self.passage;
        let most = origin.map_or(PLAIN_BYTES, |_| u32::MAX);
        let extends = passage.extends.replace(origin.is_some()) == Some(origin.is_some());
        match passage.beats.last_mut() {
            // The cartridge sees no read in a DMA that runs the other way.
            _ if !channel.reads() => {}
            Some(Beat::Bytes { count, .. }) if extends => *count = (*count + bytes).min(most),
            _ => passage.beats.push(Beat::Bytes {
                address: channel.source,
                stride: channel.stride(),
                count: bytes.min(most),
            }),
        }
    }

    fn begin_channel(&mut self, at: Moment, n: usize) {
        let logged = self.clocks_until(at);
        let passage = &mut self.passage;
        passage.extends = None;
        if passage.channel.replace(n).is_some() {
            return passage.beats.push(Beat::NextChannel);
        }
        let before = passage.gaps[0];
        let least = Timing::CONSOLE_START_GAP.max(Timing::CONSOLE_GAP.saturating_sub(before));
        let clocks = logged.max(least);
        passage.gaps = [before + clocks, clocks];
        passage.beats.push(Beat::StartDma { clocks });
    }

    /// One line's HDMA, in the middle of a DMA.
    pub fn hdma(&mut self, addresses: &[u32]) {
        let passage = &mut self.passage;
        if self.console.is_none() || passage.beats.len() >= PASSAGE_BEATS[1] {
            return;
        }
        (passage.has_hdma, passage.extends) = (true, None);
        passage.beats.push(Beat::StartHdma);
        passage
            .beats
            .extend(addresses.iter().map(|&address| Beat::Bytes {
                address,
                stride: 0,
                count: 1,
            }));
    }

    /// `now` is always the chip's registers after all that has been passed on.
    pub fn end_dma(&mut self, now: &Registers) {
        if self.console.is_some() {
            self.passage.beats.push(Beat::EndDma);
            self.play(now);
        }
    }

    pub fn play_if_long(&mut self, now: &Registers, in_stream: bool) {
        if self.passage.beats.len() >= PASSAGE_BEATS[usize::from(in_stream)] {
            self.play(now);
        }
    }

    pub fn reset(&mut self, now: &Registers) {
        self.play(now);
        self.is_behind = true;
    }

    fn play(&mut self, now: &Registers) {
        let next = Passage {
            start: *now,
            ..Passage::default()
        };
        let mut passage = std::mem::replace(&mut self.passage, next);
        let Some(console) = self.console.as_mut().filter(|_| !passage.beats.is_empty()) else {
            return;
        };
        if self.played.len() == REMEMBERED {
            self.played.clear();
        }
        (&passage.streams, passage.has_hdma).hash(&mut passage.hasher);
        let least = (self.played.entry(passage.hasher.finish())).or_insert([u32::MAX; 2]);
        let tighter = [0, 1].map(|n| least[n].min(passage.gaps[n]));
        if std::mem::replace(least, tighter) == tighter {
            self.replay.repeats += 1;
            self.is_behind = true;
            return;
        }

        self.replay.simulated += 1;
        let outcome = simulate(console, &passage, self.is_behind);
        self.is_behind = outcome.is_err();
        if let Err(fault) = outcome {
            self.replay.failed += 1;
            if self.replay.faults.len() < LISTED {
                let (first, last) = passage.lines;
                (self.replay.faults).push(format!("lines {first}-{last}: {fault}"));
            }
        }
    }

    pub fn into_replay(self) -> Option<Replay> {
        Some(Replay {
            dma_margin_ns: self.console?.margins().dma_ns,
            ..self.replay
        })
    }
}

fn simulate(console: &mut Console, passage: &Passage, is_behind: bool) -> Result<(), Fault> {
    if is_behind {
        console.reset()?;
        console.run(&passage.start.stores())?;
    }
    console.play(&passage.beats)
}
