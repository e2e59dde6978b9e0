//! Encoding with the original chip in mind.

use cartchip_golden::fifo::{self, Outcome, Params};
use cartchip_golden::sdd1::{self, Header};
use cartchip_golden::{Error, Result};
use rayon::prelude::*;

use super::Encoded;

/// Encodes `plain` with the given header or the best, and warns if the stream would underflow the
/// modelled original chip. With `safe`, only streams that do not are considered.
pub(super) fn encode(plain: &[u8], header: Option<Header>, safe: bool) -> Result<Encoded> {
    let params = Params::default();
    let (chosen, stream) = match header {
        Some(header) => (header, sdd1::encode(plain, header)),
        None => sdd1::encode_best(plain),
    };
    let report = fifo::run(&stream, plain.len(), params)?;
    let Some(first) = report.underflows.first() else {
        return Ok(labelled(chosen, stream));
    };

    let effect = match report.outcome {
        Outcome::Hang => "hang",
        _ => "use an input byte twice",
    };
    let fault = format!(
        "with header {chosen} the modelled original chip ({params}) would underflow its FIFO at \
         output byte {} and {effect}",
        first.output_byte
    );
    match (safe, header) {
        (false, _) => {
            let warning = format!("{fault}; --safe looks for a header that avoids this");
            Ok(Encoded {
                warnings: vec![warning],
                ..labelled(chosen, stream)
            })
        }
        (true, Some(_)) => Err(Error::Unsupported(format!(
            "{fault}; without --header, --safe tries all 16"
        ))),
        (true, None) => smallest_safe(plain, params),
    }
}

fn smallest_safe(plain: &[u8], params: Params) -> Result<Encoded> {
    let measure = |header| {
        let stream = sdd1::encode(plain, header);
        let depth = fifo::depth_needed(&stream, plain.len(), params)?;
        // All safe streams rank equal on depth, and so by size.
        Ok((depth.max(params.depth()), stream.len(), header, stream))
    };
    let headers: Vec<_> = Header::all().collect();
    let ranks: Result<Vec<_>> = headers.into_par_iter().map(measure).collect();
    let (depth, _, header, stream) = ranks?.into_iter().min().expect("there are headers");
    if depth > params.depth() {
        return Err(Error::Unsupported(format!(
            "no safe header exists: all 16 underflow the modelled original chip ({params}); \
             header {header} comes closest, and needs a depth of {depth}"
        )));
    }
    Ok(labelled(header, stream))
}

fn labelled(header: Header, stream: Vec<u8>) -> Encoded {
    Encoded::new(stream).fact("header", header.number())
}
