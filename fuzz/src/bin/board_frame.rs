//! Frames from the bench board.

#![no_main]

#[path = "../../../sim/src/cores/board/frame.rs"]
mod frame;
#[path = "../../../sim/src/cores/board/message.rs"]
#[allow(dead_code)]
mod message;

use cartchip_sim::board::Error;

type Result<T> = std::result::Result<T, Error>;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    frame::unwrap(data);
    let line = frame::wrap(data);
    assert_eq!(frame::unwrap(&line[1..line.len() - 1]).unwrap(), data);
    if let Ok(reply) = message::Reply::parse(data, 1) {
        assert!(data.ends_with(&reply.output));
    }
});
