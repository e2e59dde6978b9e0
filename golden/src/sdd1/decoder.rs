//! The streaming decoder: the input manager, and behind it the stages or their fused form.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::bits::InputManager;
use super::fast::Fused;
use super::stages::Stages;
use super::{BitTrace, Header};

/// A streaming decoder that can report on every bit.
///
/// It does not own its input: each call pulls just the bytes that it needs from an iterator, which
/// for an emulator is [`std::iter::from_fn`] around a mapper read. If the input runs dry the call
/// returns `None`, and a later one carries on from there. The state is plain data: clone it
/// (under 4 KiB), or [`save`](Self::save) it as bytes.
///
/// ```
/// use cartchip_golden::sdd1::{self, Decoder};
///
/// let (_, stream) = sdd1::encode_best(b"tiles, tiles, tiles");
/// let mut input = stream.into_iter();
/// let mut decoder = Decoder::new();
/// assert_eq!(decoder.next_byte(&mut input), Some(b't'));
///
/// let mut copy = decoder.clone();
/// assert_eq!(copy.next_byte(&mut input.clone()), Some(b'i'));
/// assert_eq!(decoder.next_byte(&mut input), Some(b'i'));
/// ```
#[derive(Clone, Default)]
pub struct Decoder {
    input: InputManager,
    /// `None` until the header has been read.
    stages: Option<Stages>,
    /// While bytes are being asked for, this holds the runs and estimates, and those in `stages`
    /// are stale.
    fused: Option<Fused>,
}

impl Decoder {
    /// A decoder at the start of a stream.
    pub fn new() -> Self {
        Self::default()
    }

    /// The stream's header, once a byte has been pulled.
    pub fn header(&self) -> Option<Header> {
        self.stages.map(|stages| stages.model.planes.header)
    }

    /// How many input bits have been used, the header's included.
    pub fn input_bits(&self) -> u64 {
        self.input.used
    }

    /// Decodes up to the end of the next output byte.
    ///
    /// It is several times faster than [`next_bit`](Self::next_bit). The two may be mixed, and each
    /// change from one to the other costs about as much as a few bytes.
    #[inline]
    pub fn next_byte(&mut self, input: &mut impl Iterator<Item = u8>) -> Option<u8> {
        let stages = started(&mut self.stages, &mut self.input, input)?;
        let fused = match &mut self.fused {
            Some(fused) => fused,
            unfused => Fused::start(unfused, stages),
        };
        fused.next_byte(&mut stages.model.planes, &mut self.input, input)
    }

    /// Decodes one bit.
    #[inline]
    pub fn next_bit(&mut self, input: &mut impl Iterator<Item = u8>) -> Option<BitTrace> {
        let stages = started(&mut self.stages, &mut self.input, input)?;
        if let Some(fused) = &self.fused {
            fused.write_back(stages);
            self.fused = None;
        }
        stages.next_bit(self.input.used, |prediction| {
            self.input.codeword(prediction.order, input)
        })
    }

    /// The whole state, the same whichever calls led to it.
    pub(super) fn state(&self) -> (InputManager, Option<Stages>) {
        let mut stages = self.stages;
        if let (Some(fused), Some(stages)) = (&self.fused, &mut stages) {
            fused.write_back(stages);
        }
        (self.input, stages)
    }

    pub(super) fn resuming(input: InputManager, stages: Stages) -> Self {
        Self {
            input,
            stages: Some(stages),
            fused: None,
        }
    }
}

/// The stages, after reading the header if that is still to do.
#[inline]
fn started<'a>(
    stages: &'a mut Option<Stages>,
    manager: &mut InputManager,
    input: &mut impl Iterator<Item = u8>,
) -> Option<&'a mut Stages> {
    match stages {
        Some(stages) => Some(stages),
        unstarted => Some(unstarted.insert(Stages::new(manager.header(input)?))),
    }
}

impl PartialEq for Decoder {
    fn eq(&self, other: &Self) -> bool {
        self.state() == other.state()
    }
}

impl Eq for Decoder {}

impl Hash for Decoder {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.state().hash(hasher);
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (input, stages) = self.state();
        let mut fields = f.debug_struct("Decoder");
        fields.field("input", &input).field("stages", &stages);
        fields.finish()
    }
}
