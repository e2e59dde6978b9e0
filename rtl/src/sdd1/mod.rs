//! The S-DD1 decompressor: one bit a clock on any input.
//!
//! Even and odd planes take turns and never share a context, so a bit depends on the bit two
//! clocks before it at the nearest. That leaves room for four stages:
//!
//! | Clock | Stage   | Work |
//! |-------|---------|------|
//! | t - 2 | address | All of the context but the plane's latest bit goes to the probability RAM. |
//! | t - 1 | select  | That latest bit is resolved, and picks one of the two estimates read. |
//! | t     | issue   | The estimate's code order picks a bit generator, which may take a codeword. |
//! | t + 1 | resolve | The bit is known; the estimate evolves and is written back. |
//!
//! All stages move together when `step` is high. `step` is a register, decided a clock ahead.
//!
//! No path is more than four LUTs deep. To that end a late signal, such as `need`, may come as two
//! bits, which each user ORs in a LUT that has other work too.
//!
//! `clear` reaches more registers than it must. On the iCE40 only those with the same enable and
//! reset can share a tile, so this leaves the placer free.
//!
//! ```
//! let design = cartchip_rtl::Design::new("sdd1_core", cartchip_rtl::sdd1::Sdd1Core::default());
//! assert_eq!(design.ports.len(), 8);
//! ```

mod bit_generator;
mod byte_buffer;
mod code_order;
mod context_model;
mod core;
mod crossing;
mod cursor;
mod decompressor;
mod evolution;
mod generator_bank;
mod golomb_decoder;
mod input_manager;
mod output_logic;
mod plane_store;
mod probability_ram;
mod refill;
mod sequencer;
mod stride;
mod table;

pub use core::Sdd1Core;
pub(crate) use decompressor::Decompressor;
