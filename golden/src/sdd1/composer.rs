//! Streams made to order.

use super::bits::StreamWriter;
use super::stages::Stages;
use super::{BitTrace, Codeword, Header, Prediction, Run};

/// Builds a stream by choosing each run at the moment when a decoder would ask for it.
///
/// Noise seldom reaches the high states; this goes straight there. Clone it to try two choices.
///
/// ```
/// use cartchip_golden::sdd1::{self, Composer, Header, Run};
///
/// // Full runs up to the top order, and there the longest codeword.
/// let mut composer = Composer::new(Header::new(0)?);
/// let choose = |next: sdd1::Prediction| match next.order {
///     7 => Run::LpsAfter(0),
///     _ => Run::Full,
/// };
/// let bits: Vec<_> = (0..1024).map(|_| composer.next_bit(choose)).collect();
/// assert!(bits.iter().any(|bit| bit.demand() == 8));
///
/// let plain: Vec<u8> = bits.iter().filter_map(|bit| bit.completes).collect();
/// assert_eq!(sdd1::decode(&composer.finish(), plain.len())?.data, plain);
/// # Ok::<(), cartchip_golden::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Composer {
    stages: Stages,
    writer: StreamWriter,
    input_bits: u64,
}

impl Composer {
    /// A stream that holds only its header.
    pub fn new(header: Header) -> Self {
        Self {
            stages: Stages::new(header),
            writer: StreamWriter::new(header),
            input_bits: Header::BITS.into(),
        }
    }

    /// Decodes one more bit. If that starts a run, `choose` says which, and the stream grows.
    pub fn next_bit(&mut self, choose: impl FnOnce(Prediction) -> Run) -> BitTrace {
        let trace = self.stages.next_bit(self.input_bits, |prediction| {
            let codeword = Codeword::of_run(choose(prediction), prediction.order);
            self.writer.push(codeword);
            Some(codeword)
        });
        let trace = trace.expect("a codeword is always given");
        self.input_bits = trace.input_bits;
        trace
    }

    /// The stream, padded with zeros to a whole byte.
    pub fn finish(self) -> Vec<u8> {
        self.writer.finish()
    }
}
